//! `IF`, `SELECT`, the loops and `LEAVE`.

use super::{Elan, Exit};
use crate::cursor::Read;
use crate::scan::Spot;
use crate::value::{Ty, Value};
use mundart_dialect::ErrorKind;
use mundart_numbers::Operator;
use mundart_syntax::ast::Relation;

impl Elan<'_> {
    /// Reads a construct whose `branches` all come together after it, and gives what they yield.
    pub(super) fn with_exit(&mut self, name: &str, branches: impl FnOnce(&mut Self) -> Read) -> Read<Value> {
        let label = self.out.label();
        self.exits.push(Exit { name: name.into(), label, result: None });
        self.out.effects += 1;
        branches(self)?;
        self.out.place(label);
        let result = self.exits.pop().and_then(|exit| exit.result);
        Ok(result.map_or_else(Value::nothing, |result| self.out.fetch(&result.whole())))
    }

    /// A section that ends the innermost construct.
    pub(super) fn branch(&mut self) -> Read {
        let (spot, value) = (self.cursor.spot(), self.section()?);
        self.leave_with(self.exits.len() - 1, value, spot)
    }

    pub(super) fn leave_with(&mut self, exit: usize, value: Value, spot: Spot) -> Read {
        let exit = &mut self.exits[exit];
        if value.ty != Ty::Nothing {
            let result = exit.result.get_or_insert_with(|| self.out.private("the-result", value.ty, &[], true));
            self.out.assign(&result.whole(), value.exactly(result.ty, spot)?);
        }
        self.out.goto(exit.label);
        Ok(())
    }

    pub(super) fn leave(&mut self) -> Read<Value> {
        let (spot, name) = (self.cursor.spot(), self.cursor.name()?);
        let outside =
            || spot.fault(ErrorKind::Structure, format!("this is not inside a refinement or procedure {name}"));
        let exit = self.exits.iter().rposition(|exit| exit.name == name).ok_or_else(outside)?;
        let value = if self.cursor.eat("WITH") { self.unit()? } else { Value::nothing() };
        self.leave_with(exit, value, spot).map(|()| Value::nothing())
    }

    fn part(&mut self, ty: Ty) -> Read<Value> {
        let spot = self.cursor.spot();
        self.section()?.exactly(ty, spot)
    }

    pub(super) fn choice(&mut self) -> Read {
        loop {
            let (condition, otherwise) = (self.part(Ty::Bool)?, self.out.label());
            self.expect("THEN")?;
            self.out.goto_unless(condition, otherwise);
            self.branch()?;
            self.out.place(otherwise);
            if !self.cursor.eat("ELIF") {
                break;
            }
        }
        if self.cursor.eat("ELSE") {
            self.branch()?;
        }
        self.expect_end(&["IF"], "FI")
    }

    pub(super) fn select(&mut self) -> Read {
        let selector = self.part(Ty::Int).map(|selector| self.out.pin(selector))?;
        self.expect("OF")?;
        while self.cursor.eat("CASE") {
            let (body, next) = (self.out.label(), self.out.label());
            loop {
                let case = self.whole_denoter()?;
                self.out.goto_if(selector.clone().compared(Relation::EQUAL, Value::int(case)), body);
                if !self.cursor.eat(",") {
                    break;
                }
            }
            self.expect(":")?;
            self.out.goto(next);
            self.out.place(body);
            self.branch()?;
            self.out.place(next);
        }
        if self.cursor.eat("OTHERWISE") {
            self.cursor.eat(":");
            self.branch()?;
        }
        self.expect_end(&["SELECT"], "ENDSELECT")
    }

    /// `[FOR i FROM a] [UPTO b | DOWNTO b] [WHILE c] REP … [UNTIL d] PER`
    pub(super) fn repetition(&mut self) -> Read<Value> {
        let done = self.out.label();
        let mut counter = None;
        if self.cursor.eat("FOR") {
            let (spot, target) = (self.cursor.spot(), self.changeable()?);
            target.value().exactly(Ty::Int, spot)?;
            let first = self.expect("FROM").and_then(|()| self.part(Ty::Int))?;
            counter = Some((target, self.out.pin(first)));
        }
        let direction = self.cursor.eat_any(&["UPTO", "DOWNTO"]);
        let limit = direction.map(|_| self.part(Ty::Int).map(|limit| self.out.pin(limit))).transpose()?;
        let counter =
            counter.or_else(|| direction.map(|_| (self.out.private("", Ty::Int, &[], false).whole(), Value::int(1))));
        let (past, step) = if direction == Some("DOWNTO") { (Relation::LESS, -1) } else { (Relation::GREATER, 1) };
        counter.iter().for_each(|(target, first)| self.out.assign(target, first.clone()));

        let again = self.out.here();
        if let (Some((counter, _)), Some(limit)) = (&counter, limit) {
            self.out.goto_if(counter.value().compared(past, limit), done);
        }
        if self.cursor.eat("WHILE") {
            self.part(Ty::Bool).map(|condition| self.out.goto_unless(condition, done))?;
        }
        self.cursor.eat_any(&["REP", "REPEAT"]).ok_or_else(|| self.unexpected("`REP`"))?;
        self.part(Ty::Nothing)?;
        if self.cursor.eat("UNTIL") {
            self.part(Ty::Bool).map(|condition| self.out.goto_if(condition, done))?;
        }
        counter
            .iter()
            .for_each(|(it, _)| self.out.emit(it.assignment(it.value().with(Operator::Add, Value::int(step)))));
        self.out.goto(again);
        self.out.place(done);
        self.expect_end(&["REP", "REPEAT"], "PER").map(|()| Value::nothing())
    }
}
