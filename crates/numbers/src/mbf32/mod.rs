//! Microsoft binary format, single precision: 24 significant bits, from 2⁻¹²⁸ to just under 2¹²⁷.
//!
//! A single is held as the `f64` of the same value, so comparing, negating and converting are the
//! hardware's. It takes the original's shape only for `MKS$`, `RND` and memory.
//!
//! ```text
//!            31       24  23  22        0
//!   stored   │ exponent │ │s│ │ fraction │                 value = ±0.1fraction × 2^(exponent − 128)
//!
//!            63  62       52  51       29  28        0
//!   Word     │s│ │ exponent │ │ fraction │ │ all zero │    -0.0 may occur, and acts as 0
//! ```
//!
//! A stored exponent of 0 means zero. There are no subnormal numbers, infinities or NaNs.
//!
//! The original rounds halves away from zero. An `f64` operation followed by [`round`] does the same, and
//! that is what [`quick_add`], [`quick_subtract`], [`quick_multiply`] and [`quick_divide`] are. They decline
//! the few cases where the original does something else, which [`general`] then decides.

mod functions;
pub mod general;
mod quick;
pub(crate) mod steps;

pub use quick::*;

use crate::arithmetic::Arithmetic;
use crate::binary::{Binary, F64_FRACTION_BITS, power_of_two};
use crate::decimal::{Decimal, Numeral, Precision, Style};
use crate::scaling::{self, Scaling};
use crate::{Function, Operator, Outcome, Word, chain, mbf64, regardless};
use std::cmp::Ordering;
use steps::{floor, sum, truncate};

const SIGNIFICANT_BITS: u32 = 24;
/// The stored exponent of a number in `[.5, 1)`.
pub(crate) const BIAS: i32 = 128;
/// The largest stored exponent.
pub(crate) const TOP_EXPONENT: i32 = 255;
/// How much the exponent field of an `f64` exceeds the stored exponent of the same number.
const EXPONENT_OFFSET: i32 = 1022 - BIAS;
/// Bits of an `f64` below the last place of a single.
const SPARE_BITS: u32 = f64::MANTISSA_DIGITS - SIGNIFICANT_BITS;

/// The largest single, 1.70141E+38.
pub const MAX: f64 = power_of_two(127) - power_of_two(127 - SIGNIFICANT_BITS as i32);
/// The smallest positive single, 2.93874E-39.
pub const MIN_POSITIVE: f64 = power_of_two(-128);

/// The stored exponent of `x`. It is negative for zero.
#[inline(always)]
pub(crate) fn exponent(x: f64) -> i32 {
    (x.abs().to_bits() >> F64_FRACTION_BITS) as i32 - EXPONENT_OFFSET
}

/// The sign's place among the stored bits, just above the fraction.
const STORED_SIGN: u32 = 1 << (SIGNIFICANT_BITS - 1);

/// The stored bytes of `x`, lowest first.
#[inline]
pub(crate) fn encode(x: f64) -> [u8; 4] {
    if x == 0.0 {
        return [0; 4];
    }
    let sign = if x < 0.0 { STORED_SIGN } else { 0 };
    let fraction = (x.to_bits() >> SPARE_BITS) as u32 % STORED_SIGN;
    (((exponent(x) as u32) << SIGNIFICANT_BITS) | sign | fraction).to_le_bytes()
}

/// The value of stored bytes.
#[inline]
pub(crate) fn decode(bytes: [u8; 4]) -> f64 {
    let (stored, exponent) = (u32::from_le_bytes(bytes), i32::from(bytes[3]));
    if exponent == 0 {
        return 0.0;
    }
    let significand = f64::from(STORED_SIGN + stored % STORED_SIGN);
    let magnitude = significand * power_of_two(exponent - BIAS - SIGNIFICANT_BITS as i32);
    if stored & STORED_SIGN == 0 { magnitude } else { -magnitude }
}

/// The second half of `CINT`: the integer below `x + .5`. On the negative side the original takes the one
/// strictly below, and it counts zero to that side. So halves go away from zero.
#[inline]
pub(crate) fn integer_below(raised: f64) -> Option<i16> {
    (raised.abs() < 32768.0).then(|| raised as i16 - i16::from(raised <= 0.0))
}

pub(crate) struct Mbf32;

impl Arithmetic for Mbf32 {
    const STYLE: Style = Style { most_decimals: 7, ..Style::with_digits(6) };

    #[inline(always)]
    fn operate(operator: Operator, a: Word, b: Word) -> Outcome {
        let (a, b) = (a.f64(), b.f64());
        let quick = |x| Ok(Word::from_f64(x));
        match operator {
            Operator::Add => quick_add(a, b).map_or_else(|| general::add(a, b), quick),
            Operator::Subtract => quick_subtract(a, b).map_or_else(|| general::add(a, -b), quick),
            Operator::Multiply => quick_multiply(a, b).map_or_else(|| general::multiply(a, b), quick),
            Operator::Divide => quick_divide(a, b).map_or_else(|| general::divide(a, b), quick),
            Operator::Power => functions::power(a, b),
        }
    }

    #[inline(always)]
    fn apply(function: Function, x: Word) -> Outcome {
        let x = x.f64();
        Ok(Word::from_f64(match function {
            Function::Settle | Function::SettleLimit | Function::SettleInteger => x,
            Function::Negate => 0.0 - x,
            Function::Abs => x.abs(),
            Function::Floor => floor(x),
            Function::Truncate => truncate(x),
            Function::Sin => functions::sin(x),
            Function::Cos => functions::cos(x),
            Function::Atan => functions::atan(x),
            Function::Sqrt => return functions::sqrt(x),
            Function::Log => return functions::log(x),
            Function::Exp => return functions::exp(x),
            Function::Tan => return functions::tan(x),
            Function::Cot
            | Function::Asin
            | Function::Acos
            | Function::Log10
            | Function::Degrees
            | Function::Radians => return crate::ieee::borrow::<Self>(function, Word::from_f64(x)),
        }))
    }

    #[inline(always)]
    fn compare(a: Word, b: Word) -> Ordering {
        a.f64().partial_cmp(&b.f64()).unwrap_or(Ordering::Equal)
    }

    /// The sum is rounded like any other, so .49999997 goes up.
    #[inline]
    fn round_to_int(x: Word) -> Option<i16> {
        integer_below(sum(x.f64(), 0.5))
    }

    fn to_bytes(x: Word) -> Vec<u8> {
        encode(x.f64()).to_vec()
    }

    fn from_bytes(bytes: &[u8]) -> Word {
        Word::from_f64(bytes.first_chunk().map_or(0.0, |&bytes| decode(bytes)))
    }

    #[inline]
    fn to_binary(x: Word) -> Binary {
        Binary::from_f64(x.f64())
    }

    #[inline]
    fn from_binary(x: Binary) -> Outcome {
        match x.exponent + BIAS {
            _ if x.significand == 0 => Ok(Word::ZERO),
            ..=0 => Ok(Word::ZERO),
            1..=TOP_EXPONENT => general::finish(x.truncated_to_f64()),
            _ => general::overflow(x.negative),
        }
    }

    fn to_decimal(x: Word, precision: Precision) -> Decimal {
        scaling::to_decimal::<Self>(x, precision)
    }

    /// The digits of `123456789!` are gathered as a double, and rounded before the point is placed.
    fn from_numeral(numeral: Numeral) -> Outcome {
        let whole = match mbf64::gather_digits(numeral) {
            Ok(double) => Self::from_binary(mbf64::Mbf64::to_binary(double)),
            Err(_) => general::overflow(false),
        };
        chain(whole, |whole| scaling::place_point::<Self>(whole, numeral))
    }
}

impl Scaling for Mbf32 {
    const FULL: Word = Word::from_f64(99_999.945_312_5);
    const OVERFULL: Word = Word::from_f64(999_999.5);

    /// Unlike a product, this reaches the very top of the range.
    fn times_ten(x: Word) -> Outcome {
        general::finish(x.f64() * 10.0)
    }

    fn tenth(x: Word) -> Word {
        regardless(Self::operate(Operator::Divide, x, Word::from_f64(10.0)))
    }

    fn nearest_whole(x: Word) -> u64 {
        sum(x.f64(), 0.5) as u64
    }
}
