//! Expressions.

use super::{Lowered, Lowerer, Value};
use crate::{IntegerOp, Kind, Op, Slot, Type};
use mundart_dialect::{ErrorKind, Integers, Quirk};
use mundart_numbers::{Format, Function, Number, Operator, ReadAs, Word};
use mundart_syntax::ast::Type::{Double, Integer, Single, Text};
use mundart_syntax::ast::{self, Binary, Expr, ExprKind, Offset, StatementKind};
use std::rc::Rc;

impl Lowerer<'_> {
    pub(super) fn expression(&mut self, expr: &Expr) -> Lowered<Value> {
        self.point_at(expr.at);
        let value = match &expr.kind {
            ExprKind::Number(number) => self.number(*number, expr.at),
            ExprKind::Text(text) => Value { intermediate: true, ..self.quoted(text, expr.at) },
            ExprKind::Place(place) => self.fetch(place)?,
            ExprKind::Negate(operand) => self.expression(operand).and_then(|it| self.negate(it))?,
            ExprKind::Not(operand) => self.integer(operand).map(|operand| self.complement(operand))?,
            ExprKind::Binary(Binary::Arithmetic(op), ..)
                if *op != Operator::Power && self.has(Quirk::RearrangesFormulas) =>
            {
                self.formula(expr)?
            }
            ExprKind::Binary(..) => self.chain(expr)?,
            ExprKind::Function(keyword, arguments) => self.function(*keyword, arguments)?,
            ExprKind::Defined(name, arguments) => self.call_defined(name, arguments)?,
            ExprKind::Primitive(primitive, arguments) => self.primitive(*primitive, arguments)?,
            ExprKind::Within(operand, range, fault) => {
                let slot = self.integer(operand)?;
                self.point_at(expr.at);
                self.check(slot, ((*range.start()).into(), (*range.end()).into()), (**fault).clone());
                Value::new(slot, Integer)
            }
            ExprKind::Usr(number, argument) => self.usr(*number, argument)?,
            ExprKind::Image(line) => self.image(*line)?,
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
        let bytes = self.bytes_to_hold(waiting);
        self.waiting_bytes += bytes;
        let result = next(self)?;
        self.waiting_bytes = self.waiting_bytes.saturating_sub(bytes);
        self.intermediates -= usize::from(waiting.intermediate);
        Ok(result)
    }

    pub(super) fn literal(&mut self, text: &Rc<[u8]>) -> Value {
        Value::new(self.symbols.intern(Kind::Literal(text.clone())), Text)
    }

    fn image(&mut self, line: u16) -> Lowered<Value> {
        let start = self.line_start(line)?;
        match self.script.statement(start).map(|statement| &statement.kind) {
            Some(StatementKind::Image(text)) => Ok(self.literal(text)),
            _ => Err(self.raise(ErrorKind::IllegalFunctionCall, format!("line {line} does not start with `!`"))),
        }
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
        self.known(word, ty)
    }

    pub(super) fn known(&mut self, word: Word, ty: ast::Type) -> Value {
        let unsettled = ty == Single && self.format(ty).apply(Function::Settle, word) != Ok(word);
        Value { unsettled, ..Value::new(self.symbols.constant(word), ty) }
    }

    /// A constant is stored in the original's format. For another format its digits are read again, so that `.1`
    /// is as near to a tenth as that format allows.
    fn in_current_format(&self, stored: Number, at: Offset) -> Number {
        let (dialect, formats) = (self.script.dialect, self.symbols.formats);
        match self.script.line(self.calls.text().unwrap_or(self.site.statement)) {
            Some(line)
                if formats != dialect.formats
                    && !dialect.keywords.is_empty()
                    && !matches!(stored, Number::Integer(_)) =>
            {
                let (text, column) = line.locate(dialect, at);
                formats.read(&text[column..].to_ascii_uppercase(), ReadAs::Written).value
            }
            _ => stored,
        }
    }

    /// A run of operators, which leans left and can be as long as the line, so it is walked in a loop.
    fn chain(&mut self, mut expr: &Expr) -> Lowered<Value> {
        let mut steps = Vec::new();
        while let ExprKind::Binary(binary, left, right) = &expr.kind
            && (steps.is_empty() || !self.has(Quirk::RearrangesFormulas))
        {
            steps.push((*binary, right, expr.at));
            expr = left;
        }
        let first = self.expression(expr)?;
        steps.into_iter().rev().try_fold(first, |left, (binary, right, at)| self.binary(binary, left, right, at))
    }

    fn binary(&mut self, binary: Binary, left: Value, right: &Expr, at: Offset) -> Lowered<Value> {
        self.point_at(at);
        let left = self.settle(left)?;
        let left = match binary {
            Binary::Compare(_) | Binary::Arithmetic(Operator::Add) => left,
            Binary::Arithmetic(Operator::Power) if !self.has(Quirk::DoubleFunctions) => self.convert(left, Single)?,
            Binary::Arithmetic(_) => self.numeric(left)?,
            _ => self.convert(left, Integer)?,
        };
        let right = self.holding(left, |this| this.expression(right))?;
        self.point_at(at);
        let op = match binary {
            Binary::Arithmetic(Operator::Add) if left.ty == Text => return self.join(left, right),
            Binary::Arithmetic(op) => return self.arithmetic(op, left, right),
            Binary::Compare(relation) => {
                let ty = if left.ty == Text || right.ty == Text { left.ty } else { left.ty.max(right.ty) };
                let (a, b) = (self.convert(left, ty)?.slot, self.convert(right, ty)?.slot);
                let ty = if right.unsettled { self.held(ty) } else { self.plainly_compared(ty) };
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
        match op {
            IntegerOp::Divide if self.has(Quirk::RearrangesFormulas) => Ok(self.wrapped(result)),
            IntegerOp::Divide => self.spill(result),
            _ => Ok(result),
        }
    }

    pub(super) fn join(&mut self, left: Value, right: Value) -> Lowered<Value> {
        let b = self.convert(right, Text)?.slot;
        Ok(self.compute(Text, |to| Op::Join { to, a: left.slot, b }))
    }

    /// The type to compare two values as if they have no guard byte. Then they are just two `f64`s.
    pub(super) fn plainly_compared(&self, ty: ast::Type) -> Type {
        if self.held(ty).is_float() { Type::Real(Format::Ieee) } else { self.held(ty) }
    }

    pub(super) fn integer_op(&mut self, op: IntegerOp, a: Slot, b: Slot) -> Value {
        self.compute(Integer, |to| Op::Integer { op, to, a, b })
    }

    /// The low 16 bits of an integer.
    pub(super) fn wrapped(&mut self, value: Value) -> Value {
        let one = self.constant(1).slot;
        self.integer_op(IntegerOp::WrappingMultiply, value.slot, one)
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
        let integers = self.script.dialect.rules.integers;
        let stays_integer = integers != Integers::Spill && (left.ty, right.ty) == (Integer, Integer);
        let (a, mut b) = (left.slot, right.slot);
        match op {
            Operator::Add | Operator::Subtract | Operator::Multiply if stays_integer && integers == Integers::Wrap => {
                let a = match op {
                    Operator::Multiply => a,
                    _ => {
                        let op = if op == Operator::Add { IntegerOp::Add } else { IntegerOp::Subtract };
                        let one = self.constant(1).slot;
                        self.integer_op(op, a, std::mem::replace(&mut b, one)).slot
                    }
                };
                Ok(self.integer_op(IntegerOp::WrappingMultiply, a, b))
            }
            Operator::Add | Operator::Subtract | Operator::Multiply if stays_integer => {
                self.real_arithmetic(op, left, right).and_then(|result| self.convert(result, Integer))
            }
            _ => self.real_arithmetic(op, left, right),
        }
    }

    fn real_arithmetic(&mut self, op: Operator, left: Value, right: Value) -> Lowered<Value> {
        let (left, right) = (self.spill(left)?, self.spill(right)?);
        let ty =
            if op == Operator::Power && !self.has(Quirk::DoubleFunctions) { Single } else { left.ty.max(right.ty) };
        let (a, b, format) = (self.convert(left, ty)?.slot, self.convert(right, ty)?.slot, self.format(ty));
        let whole = left.whole && right.whole && !matches!(op, Operator::Divide | Operator::Power);
        // An integer 0 is converted on top of the divisor, and takes over its sign bit.
        let negative_zero = op == Operator::Divide
            && matches!(format, Format::Mbf32(_))
            && if left.whole { right.signed } else { left.signed };
        let signed = op == Operator::Subtract && !whole;
        Ok(Value { whole, signed, ..self.compute(ty, |to| Op::Real { op, format, to, a, b, negative_zero }) })
    }

    /// A compiler keeps the type of an integer.
    fn negate(&mut self, operand: Value) -> Lowered<Value> {
        match self.symbols.value(operand.slot) {
            _ if operand.ty != Integer || !self.has(Quirk::RearrangesFormulas) => self.apply(Function::Negate, operand),
            Some(word) => Ok(self.constant((word.int() as i16).wrapping_neg().into())),
            None => {
                let zero = self.constant(0);
                self.arithmetic(Operator::Subtract, zero, operand)
            }
        }
    }

    /// `function(operand)` as a compiler has it: for an integer, `ABS`, `INT` and `FIX` give an integer.
    pub(super) fn compiled_function(&mut self, function: Function, operand: Value) -> Lowered<Value> {
        match (function, operand.ty) {
            (Function::Floor | Function::Truncate, Integer) => Ok(operand),
            (Function::Abs, Integer) => self.apply(function, operand).and_then(|it| self.convert(it, Integer)),
            _ => Ok(Value { whole: false, ..self.apply(function, operand)? }),
        }
    }

    /// `function(operand)` in the operand's own format.
    pub(super) fn apply(&mut self, function: Function, operand: Value) -> Lowered<Value> {
        let Value { slot: from, ty, whole, .. } = self.spill(operand)?;
        let format = self.format(ty);
        let value = match self.symbols.value(from).map(|word| format.apply(function, word)) {
            Some(Ok(word)) => self.known(word, ty),
            _ => self.compute(ty, |to| Op::Function { function, format, to, from }),
        };
        Ok(Value { whole, signed: function == Function::Negate && !whole, ..value })
    }
}
