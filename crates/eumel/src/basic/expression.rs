//! Expressions, the standard functions, and the places that statements assign to.

use super::Basic;
use super::functions::{PI, elementary, parameters};
use super::names::is_function;
use crate::cursor::Read;
use crate::scan::{Spot, Token};
use crate::value::{LONGEST_CHAIN, RELATIONS, Ty, Value};
use crate::variable::Target;
use mundart_dialect::{ErrorKind, Keyword as K};
use mundart_syntax::ast::{Eumel, Primitive};

/// The operators, from the weakest to the strongest.
const LEVELS: [&[&str]; 6] = [&["or"], &["and"], &RELATIONS, &["+", "-"], &["*", "/"], &["^", "**"]];
const POWERS: usize = 5;

impl Basic<'_> {
    pub(super) fn expression(&mut self) -> Read<Value> {
        self.nested(|this| this.level(0))
    }

    fn nested(&mut self, inner: impl FnOnce(&mut Self) -> Read<Value>) -> Read<Value> {
        self.out.descend(self.cursor.spot())?;
        let value = inner(self);
        self.out.rise();
        value
    }

    /// An expression that `convert` accepts.
    pub(super) fn such(&mut self, convert: impl FnOnce(Value, Spot) -> Read<Value>) -> Read<Value> {
        let spot = self.cursor.spot();
        convert(self.expression()?, spot)
    }

    pub(super) fn typed(&mut self, ty: Ty) -> Read<Value> {
        self.such(|value, spot| value.converted(ty, spot))
    }

    /// A number, rounded.
    pub(super) fn whole(&mut self) -> Read<Value> {
        self.such(Value::number).map(Value::rounded)
    }

    /// A number or a string.
    pub(super) fn datum(&mut self) -> Read<Value> {
        self.such(|value, spot| if value.ty == Ty::Text { Ok(value) } else { value.number(spot) })
    }

    fn level(&mut self, level: usize) -> Read<Value> {
        let Some(signs) = LEVELS.get(level) else { return self.operand() };
        let mut value = self.level(level + 1)?;
        for count in 1.. {
            let spot = self.cursor.spot();
            let Some(sign) = self.cursor.eat_any(signs) else { break };
            let left = self.out.pending(value);
            let right = self.level(level + 1)?;
            value = self.out.settle(left).operate(sign, right, spot)?;
            if count % LONGEST_CHAIN == 0 {
                value = self.out.pin(value);
            }
        }
        Ok(value)
    }

    fn operand(&mut self) -> Read<Value> {
        let spot = self.cursor.spot();
        match self.cursor.eat_any(&["not", "-", "+", "("]) {
            Some("not") => return self.nested(Self::operand)?.not(spot),
            Some("-") => return self.nested(|this| this.level(POWERS))?.negated(spot),
            Some("+") => return self.nested(|this| this.level(POWERS))?.number(spot),
            Some(_) => return self.expression().and_then(|value| self.cursor.expect(")").map(|()| value)),
            None => {}
        }
        let value = match self.cursor.ahead(0).cloned() {
            Some(Token::Number(digits)) => Value::numeral(self.out.dialect, &digits, spot)?,
            Some(Token::Text(text)) => Value::text(text),
            Some(Token::Name(name)) if is_function(&name) => return self.call_function(&name, spot),
            Some(Token::Name(name)) => {
                if let Some(types) = parameters(&name).filter(|it| it.is_empty() || self.cursor.word(1) == "(") {
                    return self.standard_function(&name, types, spot).map(|value| value.at(spot.at));
                }
                let target = self.target()?;
                return Ok(self.blamed_on(spot, |this| this.out.fetch(&target)));
            }
            _ => return Err(self.cursor.expected("a value")),
        };
        self.cursor.take();
        Ok(value)
    }

    fn blamed_on<T>(&mut self, spot: Spot, emit: impl FnOnce(&mut Self) -> T) -> T {
        let statement = std::mem::replace(&mut self.out.spot, spot);
        let result = emit(self);
        self.out.spot = statement;
        result
    }

    /// The values in brackets after the name at the cursor, if there are any.
    fn arguments(&mut self) -> Read<Vec<(Value, Spot)>> {
        let (mut values, mut spots) = (Vec::new(), Vec::new());
        self.cursor.take();
        if self.cursor.eat("(") {
            while values.is_empty() || self.cursor.eat(",") {
                spots.push(self.cursor.spot());
                let value = self.expression()?;
                values.push(self.out.pending(value));
            }
            self.cursor.expect(")")?;
        }
        Ok(self.out.settle_all(values).into_iter().zip(spots).collect())
    }

    fn counted_arguments(&mut self, name: &str, count: usize, spot: Spot) -> Read<Vec<(Value, Spot)>> {
        let miscount = || {
            spot.fault(ErrorKind::Syntax, format!("{name} takes {count} argument{}", if count == 1 { "" } else { "s" }))
        };
        Some(self.arguments()?).filter(|arguments| arguments.len() == count).ok_or_else(miscount)
    }

    fn call_function(&mut self, name: &str, spot: Spot) -> Read<Value> {
        let undefined = || spot.fault(ErrorKind::UndefinedFunction, format!("no DEF defines {name}"));
        let routine = self.names.functions.get(name).cloned().ok_or_else(undefined)?;
        let arguments =
            self.counted_arguments(name, routine.arguments.len(), spot)?.into_iter().zip(&routine.arguments);
        let values = arguments.map(|((value, spot), it)| value.converted(it.ty, spot)).collect::<Read<_>>()?;
        Ok(self.out.call(&routine, values))
    }

    fn standard_function(&mut self, name: &str, types: &[Ty], spot: Spot) -> Read<Value> {
        if types == [Ty::Text]
            && let Some(length) = self.length_of_common()?
        {
            return Ok(length);
        }
        let convert = |((value, spot), &ty): ((Value, Spot), &Ty)| match ty {
            Ty::Nothing => value.number(spot),
            Ty::Int => value.number(spot).map(Value::rounded),
            _ => value.converted(ty, spot),
        };
        let values: Vec<_> = self
            .counted_arguments(name, types.len(), spot)?
            .into_iter()
            .zip(types)
            .map(convert)
            .collect::<Read<_>>()?;
        let ty = values.first().map_or(Ty::Real, |value| value.ty);
        let mut values = values.into_iter();
        let mut next = || values.next().unwrap_or_else(Value::nothing);
        Ok(match (name, elementary(name)) {
            (_, Some(function)) => Value::primitive(Primitive::Apply(function), ty, [next()]),
            ("pi", _) => Value::numeral(self.out.dialect, PI, spot)?,
            ("rnd", _) => Value::function(K::Rnd, ty, []),
            ("abs", _) => Value::function(K::Abs, ty, [next()]),
            ("sgn", _) => Value::function(K::Sgn, Ty::Int, [next()]),
            ("ent" | "int", _) => Value::function(K::Int, ty, [next()]),
            ("chr$", _) => Value::function(K::Chr, Ty::Text, [next()]),
            ("scn", _) => Value::of(Eumel::Scan, Ty::Int, [next(), next(), next(), next()]),
            ("ext$", _) => Value::of(Eumel::Extract, ty, [next(), next(), next()]),
            ("rep$", _) => Value::of(Eumel::Replace, ty, [next(), next(), next(), next(), next()]),
            _ => Value::function(K::Len, Ty::Int, [next()]),
        })
    }

    /// `LEN`, if its whole argument is a string in `COMMON`, which need not have a value.
    fn length_of_common(&mut self) -> Read<Option<Value>> {
        let (name, mut after, mut depth) = (self.cursor.word(2), 3, 0);
        while self.cursor.ahead(after).is_some() && (depth > 0 || self.cursor.word(after) == "(") {
            depth += i32::from(self.cursor.word(after) == "(") - i32::from(self.cursor.word(after) == ")");
            after += 1;
        }
        if !self.names.is_common(name) || self.cursor.word(after) != ")" {
            return Ok(None);
        }
        self.cursor.index += 2;
        let target = self.text_target()?;
        self.cursor.expect(")").map(|()| Some(self.out.length(&target)))
    }

    /// A variable or an element.
    pub(super) fn target(&mut self) -> Read<Target> {
        let (spot, name) = (self.cursor.spot(), self.cursor.clone().name()?);
        if name.starts_with("fn") || parameters(&name).is_some_and(<[Ty]>::is_empty) {
            return Err(spot.fault(ErrorKind::Syntax, format!("{name} is a function, not a variable")));
        }
        let subscripts = self.arguments()?;
        let mut target = self.names.variable(self.out, &name, subscripts.len()).whole();
        match (target.variable.extents.len(), subscripts.len()) {
            (rank, given) if rank == given => {}
            (0, _) | (_, 0) => {
                return Err(spot
                    .fault(ErrorKind::DuplicateDefinition, format!("{name} cannot be both an array and a variable")));
            }
            (rank, _) => {
                return Err(spot.fault(
                    ErrorKind::SubscriptOutOfRange,
                    format!("{name} has {rank} dimensions, and at most 2 are allowed"),
                ));
            }
        }
        for (subscript, spot) in subscripts {
            let subscript = subscript.number(spot)?.rounded();
            self.blamed_on(spot, |this| this.out.subscript(&mut target, subscript));
        }
        Ok(target)
    }

    pub(super) fn target_such(&mut self, convert: impl FnOnce(Value, Spot) -> Read<Value>) -> Read<Target> {
        let (spot, target) = (self.cursor.spot(), self.target()?);
        convert(target.value(), spot).map(|_| target)
    }

    pub(super) fn text_target(&mut self) -> Read<Target> {
        self.target_such(|value, spot| value.exactly(Ty::Text, spot))
    }
}
