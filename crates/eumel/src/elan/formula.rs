//! Assignments, operators and operands.

use super::{Elan, Meaning, beyond};
use crate::basic::LONGEST_CHAIN;
use crate::cursor::Read;
use crate::routine::Routine;
use crate::scan::{Spot, Token};
use crate::value::{RELATIONS, Ty, Value};
use crate::variable::Target;
use mundart_dialect::{ErrorKind, Keyword};
use mundart_numbers::Operator;
use mundart_syntax::ast::{Binary, Eumel};

/// The operators, from the weakest to the strongest.
const LEVELS: [&[&str]; 7] =
    [&["SUB", "XOR"], &["OR", "COR"], &["AND", "CAND"], &RELATIONS, &["+", "-"], &["*", "/", "DIV", "MOD"], &["**"]];
const CHANGES: [&str; 4] = [":=", "INCR", "DECR", "CAT"];

impl Elan<'_> {
    pub(super) fn nested(&mut self, inner: impl FnOnce(&mut Self) -> Read<Value>) -> Read<Value> {
        self.out.descend(self.cursor.spot())?;
        let value = inner(self);
        self.out.rise();
        value
    }

    pub(super) fn unit(&mut self) -> Read<Value> {
        if !self.sees_change() {
            return self.formula();
        }
        let (target, spot) = (self.changeable()?, self.cursor.spot());
        match self.cursor.eat_any(&CHANGES) {
            Some(":=") => self.give(&target)?,
            word => {
                let (other, old) = (self.formula()?, self.element(&target, spot)?);
                let old = if word == Some("CAT") { old.exactly(Ty::Text, spot) } else { old.number(spot) }?;
                let other = other.exactly(old.ty, spot)?;
                self.out.assign(
                    &target,
                    old.with(if word == Some("DECR") { Operator::Subtract } else { Operator::Add }, other),
                );
            }
        }
        self.out.effects += 1;
        Ok(Value::nothing())
    }

    /// Is a name ahead, with its subscripts and then an operator that changes it?
    fn sees_change(&self) -> bool {
        let mut rest = self.cursor.clone();
        rest.index += if rest.word(0) == "common" && rest.word(1) == "." { 2 } else { 0 };
        let (is_name, mut depth) = (rest.name().is_ok(), 0);
        while is_name && !rest.is_at_end() && (depth > 0 || ["(", "["].contains(&rest.word(0))) {
            depth += i32::from(["(", "["].contains(&rest.word(0))) - i32::from([")", "]"].contains(&rest.word(0)));
            rest.take();
        }
        is_name && CHANGES.contains(&rest.word(0))
    }

    pub(super) fn changeable(&mut self) -> Read<Target> {
        let (spot, name) = (self.cursor.spot(), self.cursor.word(0).to_owned());
        match self.object()? {
            Some((target, true)) => Ok(target),
            Some(_) => Err(spot.fault(ErrorKind::TypeMismatch, format!("{name} is a CONST, and cannot be changed"))),
            None => Err(spot.fault(ErrorKind::Syntax, format!("expected a variable, and `{name}` is none"))),
        }
    }

    /// The variable at the cursor with its subscripts, if it is one, and whether it can be changed.
    pub(super) fn object(&mut self) -> Read<Option<(Target, bool)>> {
        let is_common = self.cursor.word(0) == "common" && self.cursor.word(1) == ".";
        let Some(Token::Name(name)) = self.cursor.ahead(if is_common { 2 } else { 0 }) else { return Ok(None) };
        let found = match self.scope.0.get(name).filter(|_| !is_common) {
            Some((Meaning::Variable(variable), _)) => Some((variable.clone(), true)),
            Some((Meaning::Constant(variable), _)) => Some((variable.clone(), false)),
            Some(_) => None,
            None => self.names.for_elan(self.out, name, is_common).map(|variable| (variable, true)),
        };
        let Some((variable, is_changeable)) = found else { return Ok(None) };
        self.cursor.index += if is_common { 3 } else { 1 };
        let mut target = variable.whole();
        while target.subscripts.len() < variable.extents.len()
            && let Some(opener) = self.cursor.eat_any(&["(", "["])
        {
            let (spot, subscript) = (self.cursor.spot(), self.formula()?);
            self.out.subscript(&mut target, subscript.exactly(Ty::Int, spot)?);
            self.expect(if opener == "(" { ")" } else { "]" })?;
        }
        Ok(Some((target, is_changeable)))
    }

    pub(super) fn element(&mut self, target: &Target, spot: Spot) -> Read<Value> {
        match target.subscripts.len() == target.variable.extents.len() {
            true => Ok(self.out.fetch(target)),
            false => Err(spot.fault(ErrorKind::TypeMismatch, "a whole ROW cannot be used here")),
        }
    }

    pub(super) fn formula(&mut self) -> Read<Value> {
        self.nested(|this| this.level(0))
    }

    fn level(&mut self, level: usize) -> Read<Value> {
        let Some(signs) = LEVELS.get(level) else { return self.operand() };
        let mut value = self.level(level + 1)?;
        for count in 1.. {
            let spot = self.cursor.spot();
            let Some(sign) = self.cursor.eat_any(signs) else { break };
            value = if sign.starts_with('C') {
                self.short_circuit(value.exactly(Ty::Bool, spot)?, sign == "CAND", level, spot)?
            } else {
                let left = self.out.pending(value);
                let right = self.level(level + 1)?;
                let left = self.out.settle(left);
                self.operate(left, sign, right, spot)?
            };
            if count % LONGEST_CHAIN == 0 {
                value = self.out.pin(value);
            }
        }
        Ok(value)
    }

    fn short_circuit(&mut self, left: Value, is_and: bool, level: usize, spot: Spot) -> Read<Value> {
        let (result, done) = (self.out.temporary(left), self.out.label());
        if is_and {
            self.out.goto_unless(result.value(), done)
        } else {
            self.out.goto_if(result.value(), done)
        }
        let right = self.level(level + 1)?.exactly(Ty::Bool, spot)?;
        self.out.assign(&result.whole(), right);
        self.out.place(done);
        Ok(result.value())
    }

    /// ELAN converts nothing by itself.
    fn operate(&mut self, a: Value, sign: &str, b: Value, spot: Spot) -> Read<Value> {
        match (a.ty, sign, b.ty) {
            (Ty::Int, "*", Ty::Text) => Ok(Value::of(Eumel::Repeat, Ty::Text, [b, a])),
            (Ty::Text, "SUB", Ty::Int) => {
                let index = self.out.pin(b);
                Ok(Value::of(Eumel::Subtext, Ty::Text, [a, index.clone(), index]))
            }
            (Ty::Int, "DIV", Ty::Int) => Ok(a.binary(Binary::IntegerDivide, b, Ty::Int)),
            (Ty::Int, "MOD", Ty::Int) | (Ty::Real, "MOD", Ty::Real) => {
                let (ty, a, b) = (a.ty, self.out.pin(a.real()), self.out.pin(b.real()));
                let times = Value::function(Keyword::Int, Ty::Real, [a.clone().with(Operator::Divide, b.clone())]);
                a.with(Operator::Subtract, times.with(Operator::Multiply, b)).converted(ty, spot)
            }
            (Ty::Int, "**", Ty::Int) => a.operate(sign, b, spot).map(Value::rounded),
            (Ty::Real, "**", Ty::Int) => a.operate(sign, b, spot),
            (Ty::Int, "/", Ty::Int) => Err(spot.fault(ErrorKind::TypeMismatch, "INTs are divided with DIV")),
            (_, "SUB" | "DIV" | "MOD", _) => {
                Err(spot.fault(ErrorKind::TypeMismatch, format!("{sign} does not take these types")))
            }
            (ty, ..) => a.operate(sign, b.exactly(ty, spot)?, spot),
        }
    }

    pub(super) fn operand(&mut self) -> Read<Value> {
        let spot = self.cursor.spot();
        if ["FOR", "UPTO", "WHILE", "REP", "REPEAT"].contains(&self.cursor.word(0)) {
            return self.repetition();
        }
        let words = ["-", "+", "NOT", "ABS", "SIGN", "LENGTH", "(", "TRUE", "FALSE", "IF", "SELECT", "LEAVE"];
        match self.cursor.eat_any(&words) {
            Some("-") => self.nested(Self::operand)?.negated(spot),
            Some("+") => self.nested(Self::operand)?.number(spot),
            Some("NOT") => self.nested(Self::operand)?.not(spot),
            Some("(") => self.section().and_then(|value| self.expect(")").map(|()| value)),
            Some("IF") => self.with_exit("", Self::choice),
            Some("SELECT") => self.with_exit("", Self::select),
            Some("LEAVE") => self.leave(),
            Some(word @ ("TRUE" | "FALSE")) => Ok(Value::truth(word == "TRUE")),
            Some(word) => {
                self.nested(Self::operand).and_then(|it| self.standard(&word.to_ascii_lowercase(), vec![it], spot))
            }
            None => match self.cursor.ahead(0).cloned() {
                Some(Token::Name(name)) => self.named(&name, spot),
                Some(Token::Number(digits)) => self.out.numeral(&digits, spot).inspect(|_| self.cursor.index += 1),
                Some(Token::Text(text)) => Ok(Value::text(text)).inspect(|_| self.cursor.index += 1),
                _ => Err(self.unexpected("a value or a statement")),
            },
        }
    }

    fn named(&mut self, name: &str, spot: Spot) -> Read<Value> {
        let meaning = self.scope.0.get(name).map(|(meaning, _)| meaning.clone());
        let refinement = self.refinements.get(name).copied();
        let is_standard = meaning.is_none() && super::library::is_known(name, self.cursor.word(1) == "(");
        if refinement.is_none()
            && !is_standard
            && let Some((target, _)) = self.object()?
        {
            return self.element(&target, spot);
        }
        self.cursor.take();
        match (refinement, meaning) {
            (Some(start), _) => self.apply_refinement(name, start, spot),
            (_, Some(Meaning::Denoter(value))) => Ok(value),
            (_, Some(Meaning::Procedure(routine, changes))) => self.call(name, &routine, &changes, spot),
            _ if is_standard => self.library(name, spot),
            _ => Err(beyond(spot, &format!("`{name}` is not declared, or"))),
        }
    }

    /// A `VAR` parameter is copied in and back.
    fn call(&mut self, name: &str, routine: &Routine, changes: &[bool], spot: Spot) -> Read<Value> {
        let is_own = |variable: &crate::variable::Variable| !variable.extents.is_empty();
        if self.exits.first().is_some_and(|exit| exit.name == name) && self.out.frame.privates.iter().any(is_own) {
            return Err(beyond(spot, "a ROW in a PROC that calls itself"));
        }
        let (mut values, mut changed) = (Vec::new(), Vec::new());
        for (argument, &is_changed) in routine.arguments.iter().zip(changes) {
            self.expect(if values.is_empty() { "(" } else { "," })?;
            let spot = self.cursor.spot();
            let value = match is_changed.then(|| self.changeable()).transpose()? {
                Some(target) if target.subscripts.len() < target.variable.extents.len() => {
                    self.element(&target, spot)?
                }
                Some(target) => {
                    changed.push((target.clone(), argument.value()));
                    target.value()
                }
                None => self.formula()?,
            };
            values.push(self.out.pending(value.exactly(argument.ty, spot)?));
        }
        if !values.is_empty() {
            self.expect(")")?;
        }
        let values = self.out.settle_all(values);
        let result = self.out.call(routine, values);
        changed.into_iter().for_each(|(target, value)| self.out.assign(&target, value));
        Ok(result)
    }
}
