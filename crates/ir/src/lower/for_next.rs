//! `FOR` and `NEXT`, in the three ways that dialects have them.
//!
//! * [`Loops::Paired`]: `FOR` looks for its `NEXT` in the text, and only that `NEXT` can continue the loop. It then
//!   runs that `NEXT` once without adding the step, which is how a loop can make no trip at all.
//! * [`Loops::Dynamic`]: a `NEXT` continues whichever loop has its counter. It is lowered for the likeliest `FOR`,
//!   and any other is left to the interpreter.
//! * [`Loops::Static`]: the limit and step are hidden variables, and the loop is only jumps.

use super::{Ended, Lowered, Lowerer, Value};
use crate::{Access, Direction, Fault, IntegerOp, Jump, LoopKey, Op, Position, Relation, Site, Slot, Variable};
use mundart_dialect::{ErrorKind, Loops, Quirk};
use mundart_numbers::{Function, Operator, Word};
use mundart_syntax::ast::Type::{Double, Integer, Single, Text};
use mundart_syntax::ast::{Expr, ExprKind, For, Place, Statement, StatementKind};

/// A `FOR` as its `NEXT` sees it.
#[derive(Clone, Copy)]
struct Loop<'a> {
    start: Position,
    header: &'a For,
    counter: Value,
}

impl<'a> Lowerer<'a> {
    fn loops(&self) -> Loops {
        self.script.dialect.rules.loops
    }

    pub(super) fn for_loop(&mut self, header: &For) -> Lowered {
        let (here, counter) = (self.here(), self.create(&header.counter));
        let first = self.typed(&header.start, counter.ty).and_then(|first| self.settle(first))?;
        if counter.ty == Text || counter.ty == Double && self.loops() != Loops::Static {
            return Err(self.raise(ErrorKind::TypeMismatch, "a counter cannot have this type"));
        }
        if self.loops() == Loops::Dynamic {
            self.set(counter, first.slot);
        }
        let limit =
            self.typed(&header.limit, counter.ty).and_then(|limit| self.settle_by(Function::SettleLimit, limit))?;
        let step = match &header.step {
            Some(step) => self.typed(step, counter.ty).and_then(|step| self.settle(step))?,
            None => self.constant(1),
        };
        self.site.at = self.script.statement(here).map_or(0, |statement| statement.at);
        self.expect_room(Access::Loop);
        if self.loops() == Loops::Dynamic {
            let counter = self.stray_counter(header).unwrap_or(counter);
            return self.push_loop(here.next(), counter, limit, step);
        }

        let end = self.script.partner(here).ok_or_else(|| self.raise(ErrorKind::ForWithoutNext, "no NEXT follows"))?;
        let site = self.site;
        let (this_loop, _) = self.loop_ending_at(end)?;
        let next_site = std::mem::replace(&mut self.site, site);
        if self.loops() == Loops::Static {
            for (part, value) in [("limit", limit), ("step", step)] {
                let (hidden, value) = (self.hidden(this_loop, part), self.convert(value, counter.ty)?);
                self.set(hidden, value.slot);
            }
        } else {
            self.push_loop(end, counter, limit, step)?;
        }
        self.site = next_site;
        self.set(counter, first.slot);
        Err(self.test_first_trip(this_loop, end))
    }

    fn push_loop(&mut self, place: Position, counter: Value, limit: Value, step: Value) -> Lowered {
        let (limit, step) = (self.convert(limit, Single)?.slot, self.convert(step, Single)?.slot);
        self.emit(Op::PushLoop { key: LoopKey { place, counter: Some(counter.slot) }, limit, step });
        Ok(())
    }

    /// The variable that holds the limit or step of a static loop. No program can spell its name.
    fn hidden(&mut self, Loop { start, counter, .. }: Loop, part: &str) -> Value {
        let variable = Variable { name: format!("{part} {}", start.0).into(), ty: counter.ty };
        Value::new(self.symbols.variable(&variable), counter.ty)
    }

    pub(super) fn next(&mut self, named: Option<&Place>) -> Lowered {
        let end = self.here();
        if self.loops() == Loops::Dynamic && self.script.partner(end).is_none() {
            return Err(self.next_of_unknown_loop(named));
        }
        let this_loop = self.find_loop(end)?;
        if !self.has(Quirk::TinyLoops) || this_loop.counter.ty != Integer {
            return self.step_loop(this_loop, end);
        }
        let (step, one) = (self.step_of(this_loop), self.constant(1).slot);
        let step = self.convert(step, Integer)?.slot;
        let a = self.integer_op(IntegerOp::Add, this_loop.counter.slot, step).slot;
        let b = self.integer_op(IntegerOp::WrappingMultiply, a, one).slot;
        let yes = self.side_block(|this| this.step_loop(this_loop, end).map_or(Ended, |()| Ended));
        let no = self.side_block(|this| {
            this.emit(Op::PopLoop);
            this.finish_at(end)
        });
        Err(self.end(Jump::Branch { relation: Relation::EQUAL, ty: crate::Type::Int, a, b, yes, no }))
    }

    fn step_of(&mut self, this_loop: Loop) -> Value {
        let counter = this_loop.counter;
        match self.constant_step(this_loop) {
            _ if self.loops() == Loops::Static && counter.ty == Double => self.hidden(this_loop, "step"),
            Some(word) => Value::new(self.symbols.constant(word), Single),
            None if self.loops() == Loops::Static => self.hidden(this_loop, "step"),
            None => {
                let step = self.compute(Single, |to| Op::LoopStep { to });
                self.guess(step)
            }
        }
    }

    fn step_loop(&mut self, this_loop: Loop, end: Position) -> Lowered {
        let (counter, step) = (this_loop.counter, self.step_of(this_loop));
        let sum = if counter.ty == Integer {
            let step = self.convert(step, Integer)?.slot;
            let sum = self.integer_op(IntegerOp::Add, counter.slot, step);
            let fault = Fault::new(ErrorKind::Overflow, "the counter leaves the range of an integer");
            self.check(sum.slot, (i16::MIN.into(), i16::MAX.into()), fault);
            sum
        } else {
            self.arithmetic(Operator::Add, counter, step).and_then(|sum| self.settle(sum))?
        };
        self.set(counter, sum.slot);
        Err(self.test(this_loop, |this| this.finish_at(end)))
    }

    /// No `FOR` before it fits, but one may be running all the same. No loop has the key that is looked for.
    fn next_of_unknown_loop(&mut self, named: Option<&Place>) -> Ended {
        let counter = match named.map(|place| self.plain_counter(place)).transpose() {
            Ok(counter) => counter.map_or(Slot(0), |counter| self.symbols.variable(&counter)),
            Err(ended) => return ended,
        };
        self.emit(Op::FindLoop {
            key: LoopKey { place: Position(u32::MAX), counter: Some(counter) },
            named: named.is_some(),
        });
        self.finish_at(self.here())
    }

    fn plain_counter(&mut self, place: &Place) -> Lowered<Variable> {
        if !place.subscripts.is_empty() {
            self.fetch(place)?;
            return Err(self.raise(ErrorKind::NextWithoutFor, "an array element cannot be a counter"));
        }
        Ok(self.environment.resolve(&place.name))
    }

    /// Blames what follows on the `NEXT` at `end`, and gives its loop and whether it names the counter.
    fn loop_ending_at(&mut self, end: Position) -> Lowered<(Loop<'a>, bool)> {
        let script = self.script;
        let mut named = None;
        if let Some(Statement { kind: StatementKind::Next(place), at, .. }) = script.statement(end) {
            self.site = Site { statement: end, at: *at };
            named = place.as_ref().map(|place| self.plain_counter(place)).transpose()?;
        }
        let opener = script.partner(end).and_then(|start| Some((start, &script.statement(start)?.kind)));
        let Some((start, StatementKind::For(header))) = opener else {
            return Err(self.raise(ErrorKind::NextWithoutFor, "every FOR before this NEXT has a NEXT of its own"));
        };
        let counter = self.environment.resolve(&header.counter);
        if named.as_ref().is_some_and(|named| *named != counter) {
            return Err(self.raise(ErrorKind::NextWithoutFor, format!("the FOR that ends here counts with {counter}")));
        }
        Ok((Loop { start, header, counter: Value::new(self.symbols.variable(&counter), counter.ty) }, named.is_some()))
    }

    fn find_loop(&mut self, end: Position) -> Lowered<Loop<'a>> {
        let (this_loop, named) = self.loop_ending_at(end)?;
        let place = match (self.loops(), this_loop.counter.ty) {
            (Loops::Static, Integer | Single | Double) => return Ok(this_loop),
            (_, Double | Text) => {
                return Err(self.raise(ErrorKind::NextWithoutFor, "the FOR that ends here cannot start"));
            }
            (Loops::Dynamic, _) => this_loop.start.next(),
            (Loops::Paired, _) => end,
        };
        self.emit(Op::FindLoop { key: LoopKey { place, counter: Some(this_loop.counter.slot) }, named });
        Ok(this_loop)
    }

    /// Assigns to a plain variable.
    pub(super) fn set(&mut self, variable: Value, from: Slot) {
        self.emit(Op::Move { to: variable.slot, from, ty: self.held(variable.ty) });
    }

    /// The step as a single, if it is a plain constant.
    fn constant_step(&mut self, Loop { start, header, counter }: Loop) -> Option<Word> {
        let Some(step) = &header.step else { return Some(Word::from_f64(1.0)) };
        let is_number = |expr: &Expr| matches!(expr.kind, ExprKind::Number(_));
        if !(is_number(step) || matches!(&step.kind, ExprKind::Negate(inner) if is_number(inner))) {
            return None;
        }
        let site = std::mem::replace(&mut self.site, Site { statement: start, at: step.at });
        let value = self.expression(step).ok();
        self.site = site;
        let (word, ty) = value.and_then(|value| Some((self.symbols.value(value.slot)?, value.ty)))?;
        let format = self.format(Single);
        let single = match ty {
            Integer => format.from_int(word.int()),
            _ => format.apply(Function::Settle, self.format(ty).convert(word, format).ok()?).ok()?,
        };
        if counter.ty == Integer { Some(format.from_int(format.round_to_int(single)?.into())) } else { Some(single) }
    }

    fn test(&mut self, this_loop: Loop, done: impl FnOnce(&mut Self) -> Ended) -> Ended {
        let direction = match self.constant_step(this_loop).map(Word::f64) {
            Some(step) if step > 0.0 => Direction::Up,
            Some(step) if step < 0.0 => Direction::Down,
            _ => Direction::ByStep,
        };
        let (body, done) = (self.block_for(this_loop.start.next()), self.side_block(done));
        let (counter, ty) = (this_loop.counter.slot, self.held(this_loop.counter.ty));
        if self.loops() != Loops::Static {
            return self.end(Jump::Loop { counter, ty, direction, body, done });
        }
        let (limit, step) = (self.hidden(this_loop, "limit").slot, self.hidden(this_loop, "step").slot);
        let goes_on_if = |relation| Jump::Branch { relation, ty, a: counter, b: limit, yes: body, no: done };
        match direction {
            Direction::Up => self.end(goes_on_if(Relation::AT_MOST)),
            Direction::Down => self.end(goes_on_if(Relation::AT_LEAST)),
            Direction::ByStep => {
                let [yes, no] =
                    [Relation::AT_LEAST, Relation::AT_MOST].map(|it| self.side_block(|this| this.end(goes_on_if(it))));
                let zero = self.symbols.constant(Word::ZERO);
                self.end(Jump::Branch { relation: Relation::LESS, ty, a: step, b: zero, yes, no })
            }
        }
    }

    /// After a paired loop with no trips, the original goes on through `NEXT J,I` still without adding a step: it
    /// gives each further counter the start value of that loop.
    fn test_first_trip(&mut self, this_loop: Loop, end: Position) -> Ended {
        self.test(this_loop, |this| {
            let is_in_list = |next: &Statement| next.joined && matches!(next.kind, StatementKind::Next(_));
            if this.loops() == Loops::Static || !this.script.statement(end.next()).is_some_and(is_in_list) {
                return this.finish_at(end);
            }
            let Ok(outer) = this.find_loop(end.next()) else { return Ended };
            let Ok(first) = this.convert(this_loop.counter, outer.counter.ty) else { return Ended };
            this.set(outer.counter, first.slot);
            this.test_first_trip(outer, end.next())
        })
    }
}
