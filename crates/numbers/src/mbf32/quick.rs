//! The four operations as one hardware instruction and a few integer ones.
//!
//! With `bits` the bits of the `f64` result, and all integer arithmetic wrapping and unsigned:
//!
//! ```text
//!   raised   = bits + HALF_PLACE
//!   result   = raised & KEPT_BITS
//!   in range = (raised << RANGE_SHIFT) - RANGE_START < RANGE_LENGTH
//!   doubtful = ((raised + DOUBT_STEP) ^ raised) & DOUBT_BITS != LAST_PLACE      (sums only)
//! ```
//!
//! The result stands if it is in range and not doubtful, and the divisor is not zero. Neither test lies on
//! the path from operands to result. The constants are public so that a compiler can emit the same.

use super::{EXPONENT_OFFSET, SPARE_BITS, TOP_EXPONENT};
use crate::binary::F64_FRACTION_BITS;

/// One unit in the last place of a single, in the bits of an `f64`: 2²⁹.
pub const LAST_PLACE: u64 = 1 << SPARE_BITS;
/// Added before truncating, so that halves go away from zero: 2²⁸.
pub const HALF_PLACE: u64 = LAST_PLACE / 2;
/// The sign, the exponent and the 23 fraction bits of a single.
pub const KEPT_BITS: u64 = !(LAST_PLACE - 1);

/// Shifts out the sign and the top bit of the exponent. Zero then looks like 2.0 and passes the range test,
/// while no other result of two singles is far enough out to be mistaken.
pub const RANGE_SHIFT: u32 = 2;
/// The lowest exponent that the original is sure to get right, shifted: stored 3, or 2⁻¹²⁶.
pub const RANGE_START: u64 = ((EXPONENT_OFFSET + 3) as u64) << (F64_FRACTION_BITS + RANGE_SHIFT);
/// How many exponents it is sure to get right, shifted: up to stored 254, or below 2¹²⁶.
pub const RANGE_LENGTH: u64 = ((TOP_EXPONENT - 3) as u64) << (F64_FRACTION_BITS + RANGE_SHIFT);

/// A last place and 1/128 of one. Adding it to a rounded sum normally flips [`LAST_PLACE`] and leaves the
/// exponent alone. It does otherwise just where the original's short subtraction can matter: if the sum was
/// within 1/128 below a tie, or is the last single below a power of two.
pub const DOUBT_STEP: u64 = LAST_PLACE + LAST_PLACE / 128;
/// The two bits that [`DOUBT_STEP`] is watched in: the last place, and the lowest of the exponent.
pub const DOUBT_BITS: u64 = LAST_PLACE | (1 << F64_FRACTION_BITS);

#[inline(always)]
fn raised(x: f64) -> u64 {
    x.to_bits().wrapping_add(HALF_PLACE)
}

/// `x` rounded to 24 bits, halves away from zero, whatever its size.
#[inline(always)]
pub fn round(x: f64) -> f64 {
    f64::from_bits(raised(x) & KEPT_BITS)
}

#[inline(always)]
fn is_in_range(x: f64) -> bool {
    (raised(x) << RANGE_SHIFT).wrapping_sub(RANGE_START) < RANGE_LENGTH
}

#[inline(always)]
pub(super) fn is_doubtful_sum(x: f64) -> bool {
    (raised(x).wrapping_add(DOUBT_STEP) ^ raised(x)) & DOUBT_BITS != LAST_PLACE
}

/// `a + b` for singles, or `None` if [`general::add`](super::general::add) must decide.
#[inline(always)]
pub fn quick_add(a: f64, b: f64) -> Option<f64> {
    let x = a + b;
    (is_in_range(x) && !is_doubtful_sum(x)).then(|| round(x))
}

/// `a - b` for singles, or `None` if [`general::add`](super::general::add) must decide on `a` and `-b`.
#[inline(always)]
pub fn quick_subtract(a: f64, b: f64) -> Option<f64> {
    quick_add(a, -b)
}

/// `a * b` for singles, or `None` if [`general::multiply`](super::general::multiply) must decide.
#[inline(always)]
pub fn quick_multiply(a: f64, b: f64) -> Option<f64> {
    let x = a * b;
    is_in_range(x).then(|| round(x))
}

/// `a / b` for singles, or `None` if [`general::divide`](super::general::divide) must decide.
#[inline(always)]
pub fn quick_divide(a: f64, b: f64) -> Option<f64> {
    // Infinity and NaN would pass the range test, as zero does.
    let x = a / b;
    (b != 0.0 && is_in_range(x)).then(|| round(x))
}
