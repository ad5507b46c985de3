//! `VAR`, `CONST`, `LET`, `ROW` and `PROC`.

use super::{Elan, Exit, Meaning, beyond};
use crate::cursor::Read;
use crate::scan::Spot;
use crate::value::{Ty, Value};
use crate::variable::Target;
use mundart_dialect::ErrorKind;
use mundart_syntax::ast::ExprKind;

const TYPES: [(&str, Ty); 4] = [("INT", Ty::Int), ("REAL", Ty::Real), ("TEXT", Ty::Text), ("BOOL", Ty::Bool)];
const MOST_DIMENSIONS: usize = 8;

impl Elan<'_> {
    pub(super) fn sees_declaration(&self) -> bool {
        let word = self.cursor.word(0);
        ["LET", "ROW", "PROC"].contains(&word) || TYPES.iter().any(|&(name, _)| name == word)
    }

    fn bind(&mut self, name: String, meaning: Meaning, spot: Spot) -> Read {
        match self.scope.0.insert(name, (meaning, spot)) {
            Some((_, earlier)) if earlier >= self.start && earlier != spot => {
                Err(spot.fault(ErrorKind::DuplicateDefinition, "the name has been declared already"))
            }
            _ => Ok(()),
        }
    }

    /// A constant, or a name that `LET` has given one.
    pub(super) fn whole_denoter(&mut self) -> Read<i16> {
        let spot = self.cursor.spot();
        let value = self.operand()?.exactly(Ty::Int, spot)?;
        value.constant().ok_or_else(|| spot.fault(ErrorKind::Syntax, "expected a constant"))
    }

    /// `ROW 3 ROW 4 INT`
    fn ty(&mut self) -> Read<(Ty, Vec<i16>)> {
        let mut extents = Vec::new();
        while extents.len() < MOST_DIMENSIONS && self.cursor.eat("ROW") {
            let (spot, extent) = (self.cursor.spot(), self.whole_denoter()?);
            extents.push(
                Some(extent)
                    .filter(|&it| it > 0)
                    .ok_or_else(|| spot.fault(ErrorKind::Syntax, "a ROW cannot be empty"))?,
            );
        }
        let found = TYPES.iter().find(|(name, _)| self.cursor.eat(name));
        found.map(|&(_, ty)| (ty, extents)).ok_or_else(|| self.unexpected("a type"))
    }

    /// Is it `VAR`?
    fn access(&mut self) -> Read<bool> {
        self.cursor.eat_any(&["VAR", "CONST"]).map(|word| word == "VAR").ok_or_else(|| self.unexpected("VAR or CONST"))
    }

    pub(super) fn declaration(&mut self) -> Read {
        if self.cursor.eat("PROC") {
            return self.procedure(Ty::Nothing);
        }
        if self.cursor.eat("LET") {
            return self.denoters();
        }
        let (ty, extents) = self.ty()?;
        if extents.is_empty() && self.cursor.eat("PROC") {
            return self.procedure(ty);
        }
        let is_variable = self.access()?;
        loop {
            let (spot, name) = (self.cursor.spot(), self.cursor.name()?);
            let variable = match self.scope.0.get(&name) {
                Some((Meaning::Variable(same) | Meaning::Constant(same), earlier)) if *earlier == spot => same.clone(),
                _ => self.out.private(&name, ty, &extents, extents.is_empty()),
            };
            if self.cursor.eat_any(&["::", ":="]).is_some() {
                self.give(&variable.whole())?;
            } else if !is_variable {
                return Err(self.cursor.expected("`::` and the constant's value"));
            }
            self.bind(name, if is_variable { Meaning::Variable(variable) } else { Meaning::Constant(variable) }, spot)?;
            if !self.cursor.eat(",") {
                return Ok(());
            }
            if self.sees_declaration() {
                return self.nested(|this| this.declaration().map(|()| Value::nothing())).map(drop);
            }
        }
    }

    /// Reads what `target` is to get: a value, or for a row another row, `ROW n T: (…)` or `[…]`.
    pub(super) fn give(&mut self, target: &Target) -> Read {
        let (spot, rest) = (self.cursor.spot(), &target.variable.extents[target.subscripts.len()..]);
        let Some(&extent) = rest.first() else {
            return self.formula()?.exactly(target.variable.ty, spot).map(|value| self.out.assign(target, value));
        };
        let misfit = || spot.fault(ErrorKind::TypeMismatch, "a ROW of the same size and type is needed here");
        let closer = if self.cursor.eat("[") {
            "]"
        } else if self.cursor.word(0) == "ROW" {
            Some(self.ty()?).filter(|(ty, extents)| *ty == target.variable.ty && extents == rest).ok_or_else(misfit)?;
            self.expect(":").and_then(|()| self.expect("(")).map(|()| ")")?
        } else {
            let fits = |it: &Target| {
                it.variable.ty == target.variable.ty && it.variable.extents[it.subscripts.len()..] == *rest
            };
            let source = self.object()?.map(|(source, _)| source).filter(fits).ok_or_else(misfit)?;
            self.out.each_element(target, &mut |out, element| {
                let mut other = source.clone();
                other.subscripts.extend_from_slice(&element.subscripts[target.subscripts.len()..]);
                let value = out.fetch(&other);
                out.assign(element, value);
            });
            return Ok(());
        };
        (1..=extent).try_for_each(|index| {
            let mut element = target.clone();
            element.subscripts.push(Value::int(index));
            self.give(&element).and_then(|()| self.expect(if index == extent { closer } else { "," }))
        })
    }

    fn denoters(&mut self) -> Read {
        loop {
            let spot = self.cursor.spot();
            let name = self.cursor.name().map_err(|_| beyond(spot, "LET for a type"))?;
            let value = self.expect("=").and_then(|()| self.operand())?;
            if !value
                .expr
                .descendants()
                .all(|it| matches!(it.kind, ExprKind::Number(_) | ExprKind::Text(_) | ExprKind::Negate(_)))
            {
                return Err(spot.fault(ErrorKind::Syntax, "LET names a constant"));
            }
            self.bind(name, Meaning::Denoter(value), spot)?;
            if !self.cursor.eat(",") {
                return Ok(());
            }
        }
    }

    fn parameters(&mut self) -> Read<Vec<(String, Ty, bool, Spot)>> {
        let mut parameters: Vec<(String, Ty, bool, Spot)> = Vec::new();
        if !self.cursor.eat("(") {
            return Ok(parameters);
        }
        while parameters.is_empty() || self.cursor.eat(",") {
            let spot = self.cursor.spot();
            let (ty, is_variable) = match parameters.last().filter(|_| self.cursor.clone().name().is_ok()) {
                Some(&(_, ty, is_variable, _)) => (ty, is_variable),
                None if self.cursor.word(0) == "ROW" => return Err(beyond(spot, "a ROW as a parameter")),
                None => (self.ty()?.0, self.access()?),
            };
            parameters.push((self.cursor.name()?, ty, is_variable, spot));
        }
        self.expect(")").map(|()| parameters)
    }

    fn procedure(&mut self, result: Ty) -> Read {
        let (spot, name, parameters) = (self.cursor.spot(), self.cursor.name()?, self.parameters()?);
        if !self.exits.is_empty() {
            return Err(beyond(spot, "a PROC inside another construct"));
        }
        self.expect(":")?;
        let routine = self.out.routine(parameters.iter().map(|it| it.1), result);
        let procedure = Meaning::Procedure(routine.clone(), parameters.iter().map(|it| it.2).collect());
        self.bind(name.clone(), procedure, spot).map_err(|_| beyond(spot, "a second meaning for a PROC's name"))?;

        let open = self.out.open(routine, &name, &parameters.iter().map(|it| it.0.clone()).collect::<Vec<_>>());
        let outer = (self.scope.clone(), std::mem::replace(&mut self.start, Spot { at: spot.at + 1, ..spot }));
        for ((name, _, is_variable, spot), variable) in parameters.into_iter().zip(open.parameters.clone()) {
            self.bind(name, if is_variable { Meaning::Variable(variable) } else { Meaning::Constant(variable) }, spot)?;
        }
        self.exits.push(Exit { name: name.clone(), label: open.exit, result: Some(open.result.clone()) });
        let value = self.body()?;
        self.leave_with(0, value, self.out.spot)?;
        self.exits.clear();
        self.out.close(open);
        (*self.scope, self.start) = outer;
        self.expect_end(&["PROC"], "ENDPROC")?;
        self.expect(&name)
    }
}
