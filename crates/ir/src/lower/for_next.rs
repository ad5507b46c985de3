//! `FOR` and `NEXT`.
//!
//! `FOR` looks for its `NEXT` in the text before the first trip, and only that `NEXT` can continue the loop. It
//! then runs that `NEXT` once without adding the step, which is how a loop can make no trip at all.

use super::{Ended, Lowered, Lowerer, Value};
use crate::{Direction, Fault, IntegerOp, Jump, LoopKey, Op, Position, Site, Slot};
use mundart_dialect::ErrorKind;
use mundart_numbers::{Operator, Word};
use mundart_syntax::ast::Type::{Integer, Single};
use mundart_syntax::ast::{Expr, ExprKind, For, Place, Statement, StatementKind};

/// A `FOR` as its `NEXT` sees it.
#[derive(Clone, Copy)]
struct Loop<'a> {
    start: Position,
    header: &'a For,
    counter: Value,
}

impl<'a> Lowerer<'a> {
    pub(super) fn for_loop(&mut self, header: &For) -> Lowered {
        let (here, counter) = (self.here(), self.create(&header.counter));
        let first = self.typed(&header.start, counter.ty)?;
        if !matches!(counter.ty, Integer | Single) {
            return Err(self.raise(ErrorKind::TypeMismatch, "a counter must be an integer or a single"));
        }
        let limit = self.typed(&header.limit, counter.ty)?;
        let step = match &header.step {
            Some(step) => self.typed(step, counter.ty)?,
            None => self.constant(1),
        };
        let (limit, step) = (self.convert(limit, Single)?.slot, self.convert(step, Single)?.slot);
        self.site.at = self.script.statement(here).map_or(0, |statement| statement.at);
        let end = self.script.partner(here).ok_or_else(|| self.raise(ErrorKind::ForWithoutNext, "no NEXT follows"))?;
        self.emit(Op::PushLoop { key: LoopKey { end, counter: Some(counter.slot) }, limit, step });
        let (this_loop, _) = self.loop_ending_at(end)?;
        self.set_counter(counter, first.slot);
        Err(self.test_first_trip(this_loop, end))
    }

    pub(super) fn next(&mut self) -> Lowered {
        let end = self.here();
        let this_loop = self.find_loop(end)?;
        let counter = this_loop.counter;
        let step = match self.constant_step(this_loop) {
            Some(word) => Value::new(self.symbols.constant(word), Single),
            None => {
                let step = self.compute(Single, |to| Op::LoopStep { to });
                self.guess(step)
            }
        };
        let sum = if counter.ty == Integer {
            let step = self.convert(step, Integer)?.slot;
            let sum = self.integer_op(IntegerOp::Add, counter.slot, step);
            let fault = Fault::new(ErrorKind::Overflow, "the counter leaves the range of an integer");
            self.check(sum.slot, (i16::MIN.into(), i16::MAX.into()), fault);
            sum
        } else {
            self.arithmetic(Operator::Add, counter, step)?
        };
        self.set_counter(counter, sum.slot);
        Err(self.test(this_loop, |this| this.finish_at(end)))
    }

    /// Blames what follows on the `NEXT` at `end`, and gives its loop and whether it names the counter.
    fn loop_ending_at(&mut self, end: Position) -> Lowered<(Loop<'a>, bool)> {
        let script = self.script;
        let named = match script.statement(end) {
            Some(Statement { kind: StatementKind::Next(named), at, .. }) => {
                self.site = Site { statement: end, at: *at };
                named.as_ref()
            }
            _ => None,
        };
        if let Some(place @ Place { subscripts, .. }) = named
            && !subscripts.is_empty()
        {
            self.fetch(place)?;
            return Err(self.raise(ErrorKind::NextWithoutFor, "an array element cannot be a counter"));
        }
        let opener = script.partner(end).and_then(|start| Some((start, &script.statement(start)?.kind)));
        let Some((start, StatementKind::For(header))) = opener else {
            return Err(self.raise(ErrorKind::NextWithoutFor, "every FOR before this NEXT has a NEXT of its own"));
        };
        let counter = self.environment.resolve(&header.counter);
        if named.is_some_and(|place| self.environment.resolve(&place.name) != counter) {
            return Err(self.raise(ErrorKind::NextWithoutFor, format!("the FOR that ends here counts with {counter}")));
        }
        Ok((Loop { start, header, counter: Value::new(self.symbols.variable(&counter), counter.ty) }, named.is_some()))
    }

    fn find_loop(&mut self, end: Position) -> Lowered<Loop<'a>> {
        let (this_loop, named) = self.loop_ending_at(end)?;
        if !matches!(this_loop.counter.ty, Integer | Single) {
            return Err(self.raise(ErrorKind::NextWithoutFor, "the FOR that ends here cannot have started"));
        }
        self.emit(Op::FindLoop { key: LoopKey { end, counter: Some(this_loop.counter.slot) }, named });
        Ok(this_loop)
    }

    fn set_counter(&mut self, counter: Value, from: Slot) {
        self.emit(Op::Move { to: counter.slot, from, ty: self.held(counter.ty) });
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
            _ => self.format(ty).convert(word, format).ok()?,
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
        let Value { slot: counter, ty, .. } = this_loop.counter;
        self.end(Jump::Loop { counter, ty: self.held(ty), direction, body, done })
    }

    /// After a loop with no trips, the original goes on through `NEXT J,I` still without adding a step: it
    /// gives each further counter the start value of that loop.
    fn test_first_trip(&mut self, this_loop: Loop, end: Position) -> Ended {
        self.test(this_loop, |this| {
            let continues_list = this.script.statement(end.next()).is_some_and(|next| next.joined && is_next(next));
            if !continues_list {
                return this.finish_at(end);
            }
            let Ok(outer) = this.find_loop(end.next()) else { return Ended };
            let Ok(first) = this.convert(this_loop.counter, outer.counter.ty) else { return Ended };
            this.set_counter(outer.counter, first.slot);
            this.test_first_trip(outer, end.next())
        })
    }
}

fn is_next(statement: &Statement) -> bool {
    matches!(statement.kind, StatementKind::Next(_))
}
