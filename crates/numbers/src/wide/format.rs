//! The part of [`Arithmetic`] that is the same for both formats.

use super::Width;
use crate::arithmetic::Arithmetic;
use crate::binary::Binary;
use crate::checked::Checked;
use crate::decimal::{Decimal, Numeral, Precision, Style};
use crate::series::Series;
use crate::{Function, Operator, Outcome, Word, ieee};
use std::cmp::Ordering;

/// What is left for a format to say. The methods of [`Arithmetic`] with the same names state the contracts.
pub(crate) trait Wide: Series {
    const STYLE: Style;
    /// The significant bits of a variable.
    const STORED: Width;
    /// Whether the exponent comes first in memory, and not last.
    const EXPONENT_FIRST: bool;

    fn add(a: f64, b: f64) -> Checked;
    fn tan(x: f64) -> Checked;
    fn compare(a: f64, b: f64) -> Ordering;
    fn round_to_int(x: f64) -> Option<i16>;
    fn to_decimal(x: f64, precision: Precision) -> Decimal;
    fn from_numeral(numeral: Numeral) -> Checked;

    #[inline(always)]
    fn settle_limit(x: f64) -> Checked {
        Self::settle(x)
    }

    #[inline(always)]
    fn settle_integer(x: f64) -> Checked {
        Self::settle(x)
    }
}

impl<W: Wide> Arithmetic for W {
    const STYLE: Style = <W as Wide>::STYLE;

    #[inline(always)]
    fn operate(operator: Operator, a: Word, b: Word) -> Outcome {
        let (a, b) = (a.f64(), b.f64());
        match operator {
            Operator::Add => W::add(a, b),
            Operator::Subtract => W::add(a, -b),
            Operator::Multiply => W::multiply(a, b),
            Operator::Divide => W::divide(a, b),
            Operator::Power => W::power(a, b),
        }
        .map(Word::from_f64)
    }

    #[inline(always)]
    fn apply(function: Function, x: Word) -> Outcome {
        let x = x.f64();
        match function {
            Function::Settle => W::settle(x),
            Function::SettleLimit => W::settle_limit(x),
            Function::SettleInteger => W::settle_integer(x),
            Function::Negate => Ok(0.0 - x),
            Function::Abs => Ok(x.abs()),
            Function::Floor => Ok(W::floor(x)),
            Function::Truncate => Ok(W::floor(x.abs()).copysign(x)),
            Function::Sqrt => W::sqrt(x),
            Function::Log => W::log(x),
            Function::Exp => W::exp(x),
            Function::Sin => W::sin(x),
            Function::Cos => W::cos(x),
            Function::Tan => W::tan(x),
            Function::Atan => W::atan(x),
            _ => return ieee::borrow::<W>(function, Word::from_f64(x)),
        }
        .map(Word::from_f64)
    }

    #[inline(always)]
    fn compare(a: Word, b: Word) -> Ordering {
        <W as Wide>::compare(a.f64(), b.f64())
    }

    #[inline]
    fn round_to_int(x: Word) -> Option<i16> {
        <W as Wide>::round_to_int(x.f64())
    }

    fn to_bytes(x: Word) -> Vec<u8> {
        let mut bytes = W::STORED.encode(W::STORED.saturate(x.f64())).to_le_bytes()[..W::STORED.bytes()].to_vec();
        if W::EXPONENT_FIRST {
            bytes.reverse();
        }
        bytes
    }

    fn from_bytes(bytes: &[u8]) -> Word {
        let bytes = bytes.get(..W::STORED.bytes()).unwrap_or_default().iter();
        let append = |stored, &byte| (stored << u8::BITS) | u64::from(byte);
        Word::from_f64(W::STORED.decode(if W::EXPONENT_FIRST { bytes.fold(0, append) } else { bytes.rfold(0, append) }))
    }

    #[inline]
    fn to_binary(x: Word) -> Binary {
        Binary::from_f64(x.f64())
    }

    #[inline]
    fn from_binary(x: Binary) -> Outcome {
        W::STORED.fit(x).map(Word::from_f64)
    }

    fn to_decimal(x: Word, precision: Precision) -> Decimal {
        <W as Wide>::to_decimal(x.f64(), precision)
    }

    fn from_numeral(numeral: Numeral) -> Outcome {
        <W as Wide>::from_numeral(numeral).map(Word::from_f64)
    }
}
