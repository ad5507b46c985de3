//! Conversions between types, and the rounding that goes with storing a number.

use super::{Lowered, Lowerer, Value};
use crate::{Fault, Op, Slot, Type, floor_integer};
use mundart_dialect::{ErrorKind, Rounding};
use mundart_numbers::{Format, Function, Word};
use mundart_syntax::ast::Type::{Double, Integer, Single, Text};
use mundart_syntax::ast::{self, Expr};

impl Lowerer<'_> {
    /// The format of a single or double.
    pub(super) fn format(&self, ty: ast::Type) -> Format {
        if ty == Double { self.symbols.formats.double } else { self.symbols.formats.single }
    }

    pub(super) fn numeric(&mut self, value: Value) -> Lowered<Value> {
        if value.ty == Text { self.convert(value, Single) } else { Ok(value) }
    }

    /// Rounds away the guard byte, as the original does when a value leaves its accumulator.
    pub(super) fn settle(&mut self, value: Value) -> Lowered<Value> {
        self.settle_by(Function::Settle, value)
    }

    pub(super) fn settle_by(&mut self, rounding: Function, value: Value) -> Lowered<Value> {
        if value.unsettled { Ok(Value { unsettled: false, ..self.apply(rounding, value)? }) } else { Ok(value) }
    }

    pub(super) fn convert(&mut self, value: Value, ty: ast::Type) -> Lowered<Value> {
        let integer = self.convert_for(value, ty, false)?;
        let Rounding::Down(most) = self.script.dialect.rules.rounding else { return Ok(integer) };
        if ty != Integer || value.ty == Integer {
            return Ok(integer);
        }
        let fault =
            Fault::new(ErrorKind::IllegalFunctionCall, format!("a number from -{most} to {most} is needed here"));
        self.check(integer.slot, (-i32::from(most), most.into()), fault);
        Ok(if i16::try_from(most).is_ok() { integer } else { self.wrapped(integer) })
    }

    /// An integer that is `rechecked` goes to an operation that tests its range.
    fn convert_for(&mut self, value: Value, ty: ast::Type, rechecked: bool) -> Lowered<Value> {
        if self.script.dialect.rules.rounding == Rounding::Floor && ty == Integer && matches!(value.ty, Single | Double)
        {
            let single = self.convert_plainly(value, Single, false)?;
            let floor = self.convert_plainly(single, Integer, false)?;
            let fault = Fault::new(ErrorKind::Overflow, "a number from -32768 to 32767 is needed here");
            self.check(floor.slot, (i16::MIN.into(), i16::MAX.into()), fault);
            return Ok(floor);
        }
        self.convert_plainly(value, ty, rechecked)
    }

    fn convert_plainly(&mut self, value: Value, ty: ast::Type, rechecked: bool) -> Lowered<Value> {
        let (from, known) = (value.slot, self.symbols.value(value.slot));
        let (held, format, rounding) =
            ((self.held(value.ty), self.held(ty)), self.format(ty), self.script.dialect.rules.rounding);
        let mut fold = |word: Option<Word>| word.map(|word| Value::new(self.symbols.constant(word), ty));
        Ok(match held {
            (source, target) if source == target => Value { ty, whole: value.whole && ty == value.ty, ..value },
            (Type::Text, _) => return Err(self.raise(ErrorKind::TypeMismatch, "a number is needed, not a string")),
            (_, Type::Text) => return Err(self.raise(ErrorKind::TypeMismatch, "a string is needed, not a number")),
            (Type::Real(source), Type::Real(target)) => fold(known.and_then(|word| source.convert(word, target).ok()))
                .unwrap_or_else(|| self.compute(ty, |to| Op::Convert { source, target, to, from })),
            (Type::Real(format), Type::Int) if rounding == Rounding::Nearest => {
                fold(known.and_then(|word| format.round_to_int(word)).map(|int| Word::from_int(int.into())))
                    .unwrap_or_else(|| self.compute(ty, |to| Op::Round { format, to, from, rechecked }))
            }
            (Type::Real(format), Type::Int) => fold(known.map(|word| floor_integer(format, word)))
                .unwrap_or_else(|| self.compute(ty, |to| Op::Floor { format, to, from })),
            (Type::Int, _) => fold(known.map(|word| format.from_int(word.int())))
                .unwrap_or_else(|| Value::new(self.compute(ty, |to| Op::Float { format, to, from }).slot, ty)),
        })
    }

    /// The value of `expr` as a `ty`.
    pub(super) fn typed(&mut self, expr: &Expr, ty: ast::Type) -> Lowered<Value> {
        self.expression(expr).and_then(|value| self.convert(value, ty))
    }

    pub(super) fn integer(&mut self, expr: &Expr) -> Lowered<Slot> {
        Ok(self.typed(expr, Integer)?.slot)
    }

    /// An integer for an operation that checks its range itself.
    pub(super) fn index(&mut self, expr: &Expr) -> Lowered<Slot> {
        let value = self.expression(expr)?;
        Ok(self.convert_for(value, Integer, true)?.slot)
    }

    pub(super) fn byte(&mut self, expr: &Expr) -> Lowered<Slot> {
        self.expression(expr).and_then(|value| self.byte_from(value))
    }

    pub(super) fn byte_from(&mut self, value: Value) -> Lowered<Slot> {
        let value = self.convert_for(value, Integer, false)?.slot;
        self.check(value, (0, 255), Fault::new(ErrorKind::IllegalFunctionCall, "this value must be from 0 to 255"));
        Ok(value)
    }

    /// Marks a number that comes from outside the program's own arithmetic.
    pub(super) fn guess(&mut self, value: Value) -> Value {
        match self.held(value.ty) {
            Type::Real(format) => self.compute(value.ty, |to| Op::Guess { format, to, from: value.slot }),
            _ => value,
        }
    }
}
