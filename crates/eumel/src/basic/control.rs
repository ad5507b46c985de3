//! Jumps, loops and functions, and the rules for how they nest.

use super::Basic;
use super::names::{heading, list};
use super::routine::Open;
use crate::builder::Label;
use crate::cursor::{Cursor, Read};
use crate::scan::Spot;
use crate::value::{Ty, Value};
use crate::variable::Target;
use mundart_dialect::{ErrorKind, Keyword};
use mundart_numbers::Operator;
use mundart_syntax::ast::{Binary, Command, PrintItem, Relation, StatementKind as S};
use std::collections::HashMap;

/// The function and the loops that a line is in, each known by where it starts.
#[derive(Clone, Default)]
struct Nest {
    function: Option<Spot>,
    loops: Vec<Spot>,
}

/// A loop whose `FOR` has been read. If that was faulty, only the counter's name is known.
struct Loop {
    counter: String,
    parts: Option<LoopParts>,
}

struct LoopParts {
    counter: Target,
    limit: Value,
    step: Value,
    body: Label,
    done: Label,
}

#[derive(Default)]
pub(super) struct Structure {
    nest: Nest,
    loops: Vec<Loop>,
    /// The function being read, with how many loops were open before it.
    function: Option<(Open, usize)>,
    lines: HashMap<i16, Nest>,
    /// Each with its target, where it is, and whether it comes back.
    jumps: Vec<(i16, Nest, Spot, bool)>,
}

fn is_past(value: &Value, LoopParts { limit, step, .. }: &LoopParts) -> Value {
    let beyond = |relation| value.clone().compared(relation, limit.clone());
    let toward =
        |relation| step.clone().compared(relation, Value::int(0)).binary(Binary::And, beyond(relation), Ty::Bool);
    match step.constant() {
        Some(1..) => beyond(Relation::GREATER),
        Some(..=-1) => beyond(Relation::LESS),
        _ => toward(Relation::LESS).binary(Binary::Or, toward(Relation::GREATER), Ty::Bool),
    }
}

impl Basic<'_> {
    pub(super) fn begin_line(&mut self, number: i16) {
        self.structure.lines.insert(number, self.structure.nest.clone());
        self.out.place(number as Label);
    }

    pub(super) fn control(&mut self, keyword: &str) -> Option<Read> {
        Some(match keyword {
            "goto" => self.line(false).map(|line| self.out.goto(line)),
            "gosub" => self.line(true).map(|line| self.out.gosub(line)),
            "return" => self.end().map(|()| self.out.emit(S::Return)),
            "if" => self.condition(),
            "on" => self.on(),
            "for" => self.for_loop(),
            "next" => self.next(),
            "def" => self.def(),
            "fnend" => self.end_function(),
            "chain" => self.typed(Ty::Text).map(|name| {
                self.out.emit(S::Command(Command::Load { run: true, keep_files: false }, vec![name.expr]));
            }),
            _ => return None,
        })
    }

    pub(super) fn stop(&mut self) {
        let is_begun =
            Value::function(Keyword::Pos, Ty::Int, [Value::int(0)]).compared(Relation::GREATER, Value::int(1));
        self.out.only_if(is_begun, S::Print(mundart_syntax::ast::Channel::Console, vec![PrintItem::NewLine]));
        self.out.show(PrintItem::Value(Value::text("ERROR: stop").expr));
        self.out.emit(S::Command(Command::End, Vec::new()));
    }

    /// The target of a jump.
    pub(super) fn line(&mut self, comes_back: bool) -> Read<Label> {
        let (spot, number) = (self.cursor.spot(), self.cursor.whole_number()?);
        self.structure.jumps.push((number, self.structure.nest.clone(), spot, comes_back));
        Ok(number as Label)
    }

    fn condition(&mut self) -> Read {
        let condition = self.typed(Ty::Bool)?;
        self.cursor.expect("then")?;
        self.line(false).map(|line| self.out.goto_if(condition, line))
    }

    /// A selector that fits no line goes on with the next statement.
    fn on(&mut self) -> Read {
        let selector = self.such(Value::number).map(|value| self.out.pin(value.real()))?;
        self.cursor.eat("go");
        let word = self
            .cursor
            .eat_any(&["goto", "to", "gosub", "sub"])
            .ok_or_else(|| self.cursor.expected("GOTO or GOSUB"))?;
        let (comes_back, mut lines) = (word.ends_with("sub"), Vec::new());
        while lines.is_empty() || lines.len() < 254 && self.cursor.eat(",") {
            lines.push(self.line(comes_back)?);
        }
        let next = self.out.label();
        self.out.goto_if(selector.clone().compared(Relation::LESS, Value::int(0)), next);
        self.out.goto_if(selector.clone().compared(Relation::GREATER, Value::int(255)), next);
        self.out.note_call();
        self.out.emit(S::On(selector.expr, if comes_back { Keyword::Gosub } else { Keyword::Goto }, lines));
        self.out.place(next);
        Ok(())
    }

    /// A loop that does not run leaves its counter alone.
    fn for_loop(&mut self) -> Read {
        let (spot, name) = (self.cursor.spot(), self.cursor.word(0).to_owned());
        let is_taken = self.open_loops().iter().any(|it| it.counter == name);
        self.structure.nest.loops.push(self.out.spot);
        self.structure.loops.push(Loop { counter: name.clone(), parts: None });
        let counter = self.target_such(Value::number)?;
        if is_taken || !counter.subscripts.is_empty() {
            return Err(spot.fault(ErrorKind::Structure, "a loop needs a plain variable of its own as its counter"));
        }
        let ty = counter.variable.ty;
        let part = |this: &mut Self, word| {
            this.cursor.expect(word)?;
            let value =
                this.such(
                    |value, spot| {
                        if value.constant().is_some() { value.number(spot) } else { value.converted(ty, spot) }
                    },
                )?;
            Ok(this.out.pin(value))
        };
        let (first, limit) = (part(self, "=")?.converted(ty, spot)?, part(self, "to")?);
        let step = if self.cursor.is_at_end() { Value::int(1) } else { part(self, "step")? };
        let parts = LoopParts { counter, limit, step, body: self.out.label(), done: self.out.label() };
        self.out.goto_if(is_past(&first, &parts), parts.done);
        self.out.assign(&parts.counter, first);
        self.out.place(parts.body);
        self.structure.loops.last_mut().into_iter().zip([parts]).for_each(|(open, parts)| open.parts = Some(parts));
        Ok(())
    }

    /// Those of the function being read, or else of the main program.
    fn open_loops(&self) -> &[Loop] {
        &self.structure.loops[self.structure.function.as_ref().map_or(0, |&(_, outer)| outer)..]
    }

    fn next(&mut self) -> Read {
        let (spot, name) = (self.out.spot, if self.cursor.is_at_end() { None } else { Some(self.cursor.name()?) });
        let fits = |it: &Loop| name.as_ref().is_none_or(|name| *name == it.counter);
        let inner = self.open_loops().iter().rev().position(fits);
        let inner = inner.ok_or_else(|| spot.fault(ErrorKind::Structure, "no open FOR has this counter"))?;
        let index = self.structure.loops.len() - 1 - inner;
        self.structure.nest.loops.remove(index);
        if let Some(parts) = self.structure.loops.remove(index).parts {
            let counter = &parts.counter;
            self.out.emit(counter.assignment(counter.value().with(Operator::Add, parts.step.clone())));
            self.out.goto_unless(is_past(&counter.value(), &parts), parts.body);
            self.out.place(parts.done);
        }
        if inner == 0 {
            Ok(())
        } else {
            Err(spot.fault(ErrorKind::Structure, "the loops cross: an inner one is still open"))
        }
    }

    fn def(&mut self) -> Read {
        let (name, parameters) = heading(&mut self.cursor)?;
        if self.structure.function.is_some() {
            return Err(self.out.spot.fault(ErrorKind::Structure, "the function before this one has no FNEND"));
        }
        let Some(routine) = self.names.functions.get(&name).cloned() else { return self.skip() };
        let open = self.out.open(routine, &name, &parameters);
        self.names.locals.clone_from(&open.parameters);
        (self.structure.nest.function, self.structure.function) =
            (Some(self.out.spot), Some((open, self.structure.loops.len())));
        if self.cursor.eat("=") {
            let value = self.function_value();
            return self.end_function().and(value);
        }
        for name in if self.cursor.is_at_end() { Vec::new() } else { list(&mut self.cursor, Cursor::name)? } {
            self.names.locals.push(self.out.private(&name, self.names.ty(&name), &[], true));
        }
        Ok(())
    }

    /// What follows `FN*=`.
    pub(super) fn function_value(&mut self) -> Read {
        let outside = || self.out.spot.fault(ErrorKind::Structure, "FN* belongs between DEF and FNEND");
        let result = self.structure.function.as_ref().ok_or_else(outside)?.0.result.whole();
        self.typed(result.variable.ty).map(|value| self.out.assign(&result, value))
    }

    fn end_function(&mut self) -> Read {
        let stray = || self.out.spot.fault(ErrorKind::Structure, "no DEF is open");
        let (open, outer) = self.structure.function.take().ok_or_else(stray)?;
        self.close_loops(outer);
        self.out.close(open);
        (self.names.locals, self.structure.nest.function) = Default::default();
        Ok(())
    }

    fn close_loops(&mut self, kept: usize) {
        self.structure.loops.truncate(kept);
        for spot in self.structure.nest.loops.split_off(kept) {
            self.out.report(spot.fault(ErrorKind::Structure, "the loop has no NEXT"));
        }
    }

    pub(super) fn check_structure(&mut self) {
        self.close_loops(0);
        if let Some(spot) = self.structure.nest.function {
            self.out.report(spot.fault(ErrorKind::Structure, "the function has no FNEND"));
        }
        for (number, from, spot, comes_back) in &self.structure.jumps {
            let (kind, cause) = match self.structure.lines.get(number) {
                None => (ErrorKind::UndefinedLine, "there is no such line"),
                Some(to) if to.function.is_some() && to.function != from.function => {
                    (ErrorKind::Structure, "the jump leads into a function")
                }
                Some(to) if to.function != from.function && !comes_back => {
                    (ErrorKind::Structure, "the jump leaves its function")
                }
                Some(to) if !from.loops.starts_with(&to.loops) => (ErrorKind::Structure, "the jump leads into a loop"),
                Some(_) => continue,
            };
            self.out.report(spot.fault(kind, cause));
        }
    }
}
