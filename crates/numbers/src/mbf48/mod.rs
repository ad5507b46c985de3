//! TDL's numbers: 40 significant bits. Every result is rounded at once, with halves away from zero.
//!
//! ```text
//!            47       40  39  38        0
//!   stored   │ exponent │ │s│ │ fraction │            exponent last in memory
//!
//!            63  62       52  51       13  12        0
//!   Word     │s│ │ exponent │ │ fraction │ │ all zero │
//! ```

mod arithmetic;
mod functions;

pub(crate) use arithmetic::{product, sum};

use crate::binary::{Binary, power_of_two};
use crate::decimal::{Decimal, Numeral, Precision, Style};
use crate::format::Arithmetic;
use crate::scaling::{self, Scaling};
use crate::wide::series::Series;
use crate::wide::{self, Checked, Width, below_limit};
use crate::{Function, Operator, Outcome, Word};
use arithmetic::{add, divide, multiply};
use std::cmp::Ordering;

pub(crate) const STORED: Width = Width(40);
const BYTES: usize = 6;
/// From here on, all numbers are whole.
const ALL_WHOLE: f64 = power_of_two(STORED.0 as i32 - 1);
/// A whole number with this many digits needs no rounding.
const EXACT_DIGITS: usize = 12;

#[inline(always)]
fn floor(x: f64) -> f64 {
    wide::floor(x, ALL_WHOLE)
}

/// Unlike a product, this reaches the very top of the range.
fn times_ten(x: f64) -> Checked {
    below_limit(STORED.round(x * 10.0))
}

pub(crate) struct Mbf48;

impl Arithmetic for Mbf48 {
    const STYLE: Style = Style { starred_sign: true, ..Style::with_digits(11) };

    #[inline(always)]
    fn operate(operator: Operator, a: Word, b: Word) -> Outcome {
        let (a, b) = (a.f64(), b.f64());
        match operator {
            Operator::Add => add(a, b),
            Operator::Subtract => add(a, -b),
            Operator::Multiply => multiply(a, b),
            Operator::Divide => divide(a, b),
            Operator::Power => Self::power(a, b),
        }
        .map(Word::from_f64)
    }

    #[inline(always)]
    fn apply(function: Function, x: Word) -> Outcome {
        let x = x.f64();
        match function {
            Function::Settle | Function::SettleLimit | Function::SettleInteger => Ok(x),
            Function::Negate => Ok(0.0 - x),
            Function::Abs => Ok(x.abs()),
            Function::Floor => Ok(floor(x)),
            Function::Truncate => Ok(floor(x.abs()).copysign(x)),
            Function::Sqrt => Self::sqrt(x),
            Function::Log => Self::log(x),
            Function::Exp => Self::exp(x),
            Function::Sin => Self::sin(x),
            Function::Cos => Self::cos(x),
            Function::Tan => functions::tan(x),
            Function::Atan => Self::atan(x),
            Function::Cot
            | Function::Asin
            | Function::Acos
            | Function::Log10
            | Function::Degrees
            | Function::Radians => return crate::ieee::borrow::<Self>(function, Word::from_f64(x)),
        }
        .map(Word::from_f64)
    }

    #[inline(always)]
    fn compare(a: Word, b: Word) -> Ordering {
        a.f64().partial_cmp(&b.f64()).unwrap_or(Ordering::Equal)
    }

    /// The low 16 bits of the floor. The original also lets -65536 through, and takes it for -32768.
    #[inline]
    fn round_to_int(x: Word) -> Option<i16> {
        let x = x.f64();
        if x.abs() < 65536.0 { Some(floor(x) as i32 as i16) } else { (x == -65536.0).then_some(i16::MIN) }
    }

    fn to_bytes(x: Word) -> Vec<u8> {
        STORED.encode(x.f64()).to_le_bytes()[..BYTES].to_vec()
    }

    fn from_bytes(bytes: &[u8]) -> Word {
        let bytes = bytes.get(..BYTES).unwrap_or_default();
        Word::from_f64(STORED.decode(bytes.iter().rfold(0, |stored, &byte| (stored << u8::BITS) | u64::from(byte))))
    }

    #[inline]
    fn to_binary(x: Word) -> Binary {
        Binary::from_f64(x.f64())
    }

    #[inline]
    fn from_binary(x: Binary) -> Outcome {
        STORED.fit(x).map(Word::from_f64)
    }

    fn to_decimal(x: Word, precision: Precision) -> Decimal {
        scaling::to_decimal::<Self>(x, precision)
    }

    /// The point moves left by a single division, so `1E-39` overflows in making the divisor. The places are
    /// counted in one signed byte, which makes `1E250` a millionth.
    fn from_numeral(numeral: Numeral) -> Outcome {
        let whole = wide::gather_digits(numeral, EXACT_DIGITS, |x, digit| add(times_ten(x)?, digit))?;
        let places = numeral.exponent.wrapping_sub(numeral.decimals) as i8;
        let raised = |x| (0..places.unsigned_abs()).try_fold(x, |x, _| times_ten(x));
        if places < 0 { divide(whole, raised(1.0)?) } else { raised(whole) }.map(Word::from_f64)
    }
}

impl Scaling for Mbf48 {
    const FULL: Word = Word::from_f64(9_999_999_999.953_125);
    const OVERFULL: Word = Word::from_f64(99_999_999_999.5);

    fn times_ten(x: Word) -> Outcome {
        times_ten(x.f64()).map(Word::from_f64)
    }

    fn tenth(x: Word) -> Word {
        Word::from_f64(divide(x.f64(), 10.0).unwrap_or_default())
    }

    fn nearest_whole(x: Word) -> u64 {
        sum(x.f64(), 0.5) as u64
    }
}
