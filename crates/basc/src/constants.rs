//! Arithmetic on constants, which the compiler does itself and so finds its faults.

use mundart_dialect::BASC;
use mundart_numbers::{Number, Operator};
use mundart_syntax::ast::{Binary, Expr, ExprKind};

/// The first magnitude that is too large for a single or a double.
pub(crate) const TOO_LARGE: f64 = (1u128 << 127) as f64;

/// About what `expr` comes to, if it is made of constants alone.
pub(crate) fn value(expr: &Expr) -> Option<f64> {
    Some(match &expr.kind {
        ExprKind::Number(Number::Integer(n)) => (*n).into(),
        ExprKind::Number(Number::Single(word)) => BASC.formats.single.to_f64(*word),
        ExprKind::Number(Number::Double(word)) => BASC.formats.double.to_f64(*word),
        ExprKind::Negate(a) => -value(a)?,
        ExprKind::Binary(Binary::Arithmetic(operator), a, b) => match (operator, value(b)?, value(a)?) {
            (Operator::Add, b, a) => a + b,
            (Operator::Subtract, b, a) => a - b,
            (Operator::Multiply, b, a) => a * b,
            (Operator::Divide, b, a) if b != 0.0 => a / b,
            _ => return None,
        },
        _ => return None,
    })
}

/// The divisor of `expr`, if that is a constant 0.
pub(crate) fn zero_divisor(expr: &Expr) -> Option<&Expr> {
    let ExprKind::Binary(Binary::Arithmetic(Operator::Divide), _, divisor) = &expr.kind else { return None };
    (value(divisor) == Some(0.0)).then_some(divisor)
}
