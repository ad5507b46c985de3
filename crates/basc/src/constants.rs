//! Arithmetic on constants, which the compiler does itself and so finds its faults.

use mundart_dialect::{BASC, Keyword};
use mundart_numbers::{Number, Operator};
use mundart_syntax::ast::{Binary, Expr, ExprKind};

/// The first magnitude that is too large for a single or a double.
const TOO_LARGE: f64 = (1u128 << 127) as f64;

/// About what constants come to.
#[derive(Clone, Copy)]
pub(crate) struct Constant {
    pub value: f64,
    is_integer: bool,
}

impl Constant {
    /// The value of `expr`, if it is made of constants alone.
    pub(crate) fn of(expr: &Expr) -> Option<Self> {
        let real = |value| Self { value, is_integer: false };
        Some(match &expr.kind {
            ExprKind::Number(Number::Integer(n)) => Self { value: (*n).into(), is_integer: true },
            ExprKind::Number(Number::Single(word)) => real(BASC.formats.single.to_f64(*word)),
            ExprKind::Number(Number::Double(word)) => real(BASC.formats.double.to_f64(*word)),
            ExprKind::Negate(a) => Self::of(a).map(|a| Self { value: -a.value, ..a })?,
            ExprKind::Binary(Binary::Arithmetic(operator), a, b) => {
                let (b, a) = (Self::of(b)?, Self::of(a)?);
                let alike = |value| Self { value, is_integer: a.is_integer && b.is_integer };
                match operator {
                    Operator::Add => alike(a.value + b.value),
                    Operator::Subtract => alike(a.value - b.value),
                    Operator::Multiply => alike(a.value * b.value),
                    Operator::Divide if b.value != 0.0 => real(a.value / b.value),
                    _ => return None,
                }
            }
            _ => return None,
        })
    }

    pub(crate) fn fits_integer(self) -> bool {
        (-32768.0..=32767.0).contains(&self.value.round())
    }

    fn overflows(self) -> bool {
        if self.is_integer { !self.fits_integer() } else { self.value.abs() >= TOO_LARGE }
    }
}

/// Why the compiler cannot work out `expr`, if it is the first part of a formula that is too large.
pub(crate) fn overflow(expr: &Expr) -> Option<&'static str> {
    let too_large = |expr: &Expr| Constant::of(expr).filter(|it| it.overflows());
    let wants_integers = match &expr.kind {
        ExprKind::Binary(binary, ..) => !matches!(binary, Binary::Arithmetic(_) | Binary::Compare(_)),
        kind => matches!(kind, ExprKind::Not(_) | ExprKind::Function(Keyword::Cint, _)),
    };
    let operands = expr.operands();
    match too_large(expr) {
        _ if operands.iter().any(|it| too_large(it).is_some()) => None,
        Some(Constant { is_integer: true, .. }) => {
            Some("integers give an integer, and this is too large for one; put ! after a constant")
        }
        Some(_) => Some("the result is too large"),
        None => {
            let is_unfit = |it: &&Expr| Constant::of(it).is_some_and(|it| !it.fits_integer());
            (wants_integers && operands.iter().any(is_unfit)).then_some("the constant does not fit in an integer")
        }
    }
}

/// The divisor of `expr`, if that is a constant 0.
pub(crate) fn zero_divisor(expr: &Expr) -> Option<&Expr> {
    let ExprKind::Binary(Binary::Arithmetic(Operator::Divide), _, divisor) = &expr.kind else { return None };
    Constant::of(divisor).is_some_and(|it| it.value == 0.0).then_some(divisor)
}
