//! Expressions, and conversions between types.

use super::{Lowered, Lowerer, Value};
use crate::{Fault, IntegerOp, Kind, Op, Slot, Type};
use mundart_dialect::ErrorKind;
use mundart_numbers::{Format, Function, Number, Operator, ReadAs, Word};
use mundart_syntax::ast::Type::{Double, Integer, Single, Text};
use mundart_syntax::ast::{self, Binary, Expr, ExprKind, Offset};
use std::rc::Rc;

impl Lowerer<'_> {
    pub(super) fn expression(&mut self, expr: &Expr) -> Lowered<Value> {
        self.point_at(expr.at);
        let value = match &expr.kind {
            ExprKind::Number(number) => self.number(*number, expr.at),
            ExprKind::Text(text) => Value { intermediate: true, ..self.literal(text) },
            ExprKind::Place(place) => self.fetch(place)?,
            ExprKind::Negate(operand) => self.expression(operand).and_then(|it| self.apply(Function::Negate, it))?,
            ExprKind::Not(operand) => self.integer(operand).map(|operand| self.complement(operand))?,
            ExprKind::Binary(..) => self.chain(expr)?,
            ExprKind::Function(keyword, arguments) => self.function(*keyword, arguments)?,
            ExprKind::Defined(name, arguments) => self.call_defined(name, arguments)?,
            ExprKind::Usr(number, argument) => self.usr(*number, argument)?,
            ExprKind::FileNumber(_) => return Err(self.raise(ErrorKind::Syntax, "a file number does not belong here")),
            ExprKind::Flawed(before, flaw) => {
                before.as_ref().map(|before| self.expression(before)).transpose()?;
                return Err(self.raise_flaw(flaw));
            }
        };
        self.point_at(expr.at);
        let most = self.script.dialect.limits.temporary_texts;
        if value.intermediate && self.intermediates >= most {
            let cause = format!("an expression can hold {most} unfinished strings at once");
            return Err(self.raise(ErrorKind::StringFormulaTooComplex, cause));
        }
        Ok(value)
    }

    /// Lowers what comes next while `waiting` is held.
    pub(super) fn holding<T>(&mut self, waiting: Value, next: impl FnOnce(&mut Self) -> Lowered<T>) -> Lowered<T> {
        self.intermediates += usize::from(waiting.intermediate);
        let result = next(self)?;
        self.intermediates -= usize::from(waiting.intermediate);
        Ok(result)
    }

    pub(super) fn literal(&mut self, text: &Rc<[u8]>) -> Value {
        Value::new(self.symbols.intern(Kind::Literal(text.clone())), Text)
    }

    pub(super) fn constant(&mut self, value: i64) -> Value {
        Value::new(self.symbols.integer(value), Integer)
    }

    fn number(&mut self, stored: Number, at: Offset) -> Value {
        let (ty, word) = match self.in_current_format(stored, at) {
            Number::Integer(value) => (Integer, Word::from_int(value.into())),
            Number::Single(word) => (Single, word),
            Number::Double(word) => (Double, word),
        };
        Value::new(self.symbols.constant(word), ty)
    }

    /// A constant is stored in the original's format. For another format its digits are read again, so that `.1`
    /// is as near to a tenth as that format allows.
    fn in_current_format(&self, stored: Number, at: Offset) -> Number {
        let (dialect, formats) = (self.script.dialect, self.symbols.formats);
        match self.script.line(self.calls.text().unwrap_or(self.site.statement)) {
            Some(line) if formats != dialect.formats && !matches!(stored, Number::Integer(_)) => {
                let (text, column) = line.locate(dialect, at);
                formats.read(&text[column..], ReadAs::Written).value
            }
            _ => stored,
        }
    }

    /// A run of operators, which leans left and can be as long as the line, so it is walked in a loop.
    fn chain(&mut self, mut expr: &Expr) -> Lowered<Value> {
        let mut steps = Vec::new();
        while let ExprKind::Binary(binary, left, right) = &expr.kind {
            steps.push((*binary, right, expr.at));
            expr = left;
        }
        let first = self.expression(expr)?;
        steps.into_iter().rev().try_fold(first, |left, (binary, right, at)| self.binary(binary, left, right, at))
    }

    fn binary(&mut self, binary: Binary, left: Value, right: &Expr, at: Offset) -> Lowered<Value> {
        self.point_at(at);
        let left = match binary {
            Binary::Compare(_) | Binary::Arithmetic(Operator::Add) => left,
            Binary::Arithmetic(Operator::Power) => self.convert(left, Single)?,
            Binary::Arithmetic(_) => self.numeric(left)?,
            _ => self.convert(left, Integer)?,
        };
        let right = self.holding(left, |this| this.expression(right))?;
        self.point_at(at);
        let op = match binary {
            Binary::Arithmetic(Operator::Add) if left.ty == Text => {
                let b = self.convert(right, Text)?.slot;
                return Ok(self.compute(Text, |to| Op::Join { to, a: left.slot, b }));
            }
            Binary::Arithmetic(op) => return self.arithmetic(op, left, right),
            Binary::Compare(relation) => {
                let ty = if left.ty == Text || right.ty == Text { left.ty } else { left.ty.max(right.ty) };
                let (a, b, ty) = (self.convert(left, ty)?.slot, self.convert(right, ty)?.slot, self.held(ty));
                return Ok(self.compute(Integer, |to| Op::Compare { relation, ty, to, a, b }));
            }
            Binary::IntegerDivide => IntegerOp::Divide,
            Binary::Mod => IntegerOp::Remainder,
            Binary::And => IntegerOp::And,
            Binary::Or | Binary::Imp => IntegerOp::Or,
            Binary::Xor | Binary::Eqv => IntegerOp::Xor,
        };
        let b = self.convert(right, Integer)?.slot;
        let a = if matches!(binary, Binary::Imp | Binary::Eqv) { self.complement(left.slot) } else { left }.slot;
        let result = self.integer_op(op, a, b);
        // -32768 \ -1 is the one quotient that is too large for an integer.
        if op == IntegerOp::Divide { self.spill(result) } else { Ok(result) }
    }

    pub(super) fn integer_op(&mut self, op: IntegerOp, a: Slot, b: Slot) -> Value {
        self.compute(Integer, |to| Op::Integer { op, to, a, b })
    }

    fn complement(&mut self, operand: Slot) -> Value {
        let all_bits = self.constant(-1).slot;
        self.integer_op(IntegerOp::Xor, operand, all_bits)
    }

    /// Integer arithmetic spills into singles, so it is done in singles from the start. The tuner undoes the cost.
    fn spill(&mut self, value: Value) -> Lowered<Value> {
        let value = self.numeric(value)?;
        Ok(Value { whole: value.whole || value.ty == Integer, ..self.convert(value, value.ty.max(Single))? })
    }

    pub(super) fn arithmetic(&mut self, op: Operator, left: Value, right: Value) -> Lowered<Value> {
        let (left, right) = (self.spill(left)?, self.spill(right)?);
        let ty = if op == Operator::Power { Single } else { left.ty.max(right.ty) };
        let (a, b, format) = (self.convert(left, ty)?.slot, self.convert(right, ty)?.slot, self.format(ty));
        let whole = left.whole && right.whole && !matches!(op, Operator::Divide | Operator::Power);
        // An integer 0 is converted on top of the divisor, and takes over its sign bit.
        let negative_zero =
            op == Operator::Divide && format == Format::Mbf32 && if left.whole { right.signed } else { left.signed };
        let signed = op == Operator::Subtract && !whole;
        Ok(Value { whole, signed, ..self.compute(ty, |to| Op::Real { op, format, to, a, b, negative_zero }) })
    }

    /// `function(operand)` in the operand's own format.
    pub(super) fn apply(&mut self, function: Function, operand: Value) -> Lowered<Value> {
        let Value { slot: from, ty, whole, .. } = self.spill(operand)?;
        let format = self.format(ty);
        let value = match self.symbols.value(from).map(|word| format.apply(function, word)) {
            Some(Ok(word)) => Value::new(self.symbols.constant(word), ty),
            _ => self.compute(ty, |to| Op::Function { function, format, to, from }),
        };
        Ok(Value { whole, signed: function == Function::Negate && !whole, ..value })
    }

    /// The format of a single or double.
    pub(super) fn format(&self, ty: ast::Type) -> Format {
        if ty == Double { self.symbols.formats.double } else { self.symbols.formats.single }
    }

    pub(super) fn numeric(&mut self, value: Value) -> Lowered<Value> {
        if value.ty == Text { self.convert(value, Single) } else { Ok(value) }
    }

    pub(super) fn convert(&mut self, value: Value, ty: ast::Type) -> Lowered<Value> {
        self.convert_for(value, ty, false)
    }

    fn convert_for(&mut self, value: Value, ty: ast::Type, rechecked: bool) -> Lowered<Value> {
        let (from, known) = (value.slot, self.symbols.value(value.slot));
        let (held, format) = ((self.held(value.ty), self.held(ty)), self.format(ty));
        let mut fold = |word: Option<Word>| word.map(|word| Value::new(self.symbols.constant(word), ty));
        Ok(match held {
            (source, target) if source == target => Value { ty, whole: value.whole && ty == value.ty, ..value },
            (Type::Text, _) => return Err(self.raise(ErrorKind::TypeMismatch, "a number is needed, not a string")),
            (_, Type::Text) => return Err(self.raise(ErrorKind::TypeMismatch, "a string is needed, not a number")),
            (Type::Real(source), Type::Real(target)) => fold(known.and_then(|word| source.convert(word, target).ok()))
                .unwrap_or_else(|| self.compute(ty, |to| Op::Convert { source, target, to, from })),
            (Type::Real(format), Type::Int) => {
                fold(known.and_then(|word| format.round_to_int(word)).map(|int| Word::from_int(int.into())))
                    .unwrap_or_else(|| self.compute(ty, |to| Op::Round { format, to, from, rechecked }))
            }
            (Type::Int, _) => fold(known.map(|word| format.from_int(word.int())))
                .unwrap_or_else(|| self.compute(ty, |to| Op::Float { format, to, from })),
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
        let value = self.convert(value, Integer)?.slot;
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
