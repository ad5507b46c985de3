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
//! the few cases where the original does something else, which [`general`] then decides. Only there do the
//! releases differ.

pub mod general;
mod quick;
pub(crate) mod steps;

pub use quick::*;

use crate::binary::{F64_FRACTION_BITS, power_of_two};
use crate::{Outcome, Release, Word};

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

/// Whether the originals take the whole number `n` for odd. In a large one they look at the last bit, whatever that
/// counts.
pub(crate) fn is_odd(n: f64) -> bool {
    if n.abs() < steps::ALL_EVEN { n as i32 % 2 != 0 } else { n.to_bits() & LAST_PLACE != 0 }
}

#[inline(always)]
pub(crate) fn add(a: f64, b: f64) -> Outcome {
    quick_add(a, b).map_or_else(|| general::add(a, b), |x| Ok(Word::from_f64(x)))
}

#[inline(always)]
pub(crate) fn multiply(a: f64, b: f64) -> Outcome {
    quick_multiply(a, b).map_or_else(|| general::multiply(a, b), |x| Ok(Word::from_f64(x)))
}

#[inline(always)]
pub(crate) fn divide(release: Release, a: f64, b: f64) -> Outcome {
    quick_divide(a, b).map_or_else(|| general::divide(release, a, b), |x| Ok(Word::from_f64(x)))
}
