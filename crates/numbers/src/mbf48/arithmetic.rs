//! TDL's `+ - * /`.
//!
//! A product or quotient is the exact one, rounded with halves away from zero. The `f64` operation followed by
//! a second rounding gives the same unless the first lands on a half, which is then looked at more closely.

use super::STORED;
use crate::binary::power_of_two;
use crate::checked::{Checked, DIVISION_BY_ZERO, LIMIT, OVERFLOW, below_limit, flush};
use crate::mbf32::{MIN_POSITIVE, exponent};
use crate::wide::{Width, aligned_sum, binade};
use std::hint::select_unpredictable;

/// The adder has one byte more than a stored number.
pub const ADDER: Width = Width(STORED.0 + u8::BITS);
/// An operand more binary places than this below the other is ignored. That shows only at one place more.
const REACH: u32 = STORED.0;
/// How far below a half an `f64` sum must lie, in its own last places, for the adder's cut not to lift it over.
const SAFE_DISTANCE: u64 = 4 * ADDER.place();

/// The smaller operand is cut off at the adder's last place, and the sum is rounded. That is the same as
/// rounding the `f64` sum, unless something was cut off and that sum lies on a half or just below.
#[inline(always)]
pub fn sum(a: f64, b: f64) -> f64 {
    let (nearest, apart) = (a + b, exponent(a).abs_diff(exponent(b)));
    let below_half = (STORED.place() / 2).wrapping_sub(nearest.to_bits()) % STORED.place();
    let is_doubtful = below_half < select_unpredictable(apart > u8::BITS, SAFE_DISTANCE, 0);
    if is_doubtful || apart == REACH + 1 { doubtful_sum(a, b, apart) } else { STORED.round(nearest) }
}

#[cold]
fn doubtful_sum(a: f64, b: f64, apart: u32) -> f64 {
    match apart {
        ..=REACH => STORED.round(aligned_sum(a, b, ADDER).0),
        _ if a.abs() > b.abs() => a,
        _ => b,
    }
}

/// A sum that is too small for the range is exact, so it does not matter that it is rounded first.
#[inline(always)]
pub fn add(a: f64, b: f64) -> Checked {
    below_limit(flush(sum(a, b)))
}

#[inline(always)]
fn is_half(x: f64) -> bool {
    x.to_bits() % STORED.place() == STORED.place() / 2
}

/// Whether neither end of the range has a say in a product or quotient of this size.
#[inline(always)]
fn is_ordinary(x: f64) -> bool {
    (4.0 * MIN_POSITIVE..LIMIT / 4.0).contains(&x.abs()) || x == 0.0
}

/// The `f64` next to the exact result on the side of zero, given the nearest one and what that is short by.
fn toward_zero(nearest: f64, shortfall: f64) -> f64 {
    if shortfall * nearest < 0.0 { f64::from_bits(nearest.to_bits() - 1) } else { nearest }
}

#[cold]
fn cut_product(a: f64, b: f64) -> f64 {
    toward_zero(a * b, a.mul_add(b, -(a * b)))
}

#[cold]
fn cut_quotient(a: f64, b: f64) -> f64 {
    toward_zero(a / b, (a / b).mul_add(-b, a) / b)
}

#[inline(always)]
pub fn product(a: f64, b: f64) -> f64 {
    STORED.round(if is_half(a * b) { cut_product(a, b) } else { a * b })
}

#[inline(always)]
pub fn quotient(a: f64, b: f64) -> f64 {
    STORED.round(if is_half(a / b) { cut_quotient(a, b) } else { a / b })
}

#[inline(always)]
pub fn multiply(a: f64, b: f64) -> Checked {
    if is_ordinary(a * b) { Ok(product(a, b)) } else { extreme_product(a, b) }
}

/// Overflow is judged by the exponents alone, as if the significands were as large as can be.
#[cold]
fn extreme_product(a: f64, b: f64) -> Checked {
    if (binade(a) * binade(b)).abs() >= LIMIT / 2.0 {
        return Err(OVERFLOW);
    }
    below_limit(STORED.round(flush(cut_product(a, b))))
}

#[inline(always)]
pub fn divide(a: f64, b: f64) -> Checked {
    if is_ordinary(a / b) { Ok(quotient(a, b)) } else { extreme_quotient(a, b) }
}

/// The original gives up early on small quotients. It misses some overflows, because the exponent wraps round.
#[cold]
fn extreme_quotient(a: f64, b: f64) -> Checked {
    if b == 0.0 {
        return Err(DIVISION_BY_ZERO);
    }
    let (quotient, scale) = (quotient(a, b), (binade(a) / binade(b)).abs());
    if scale < 4.0 * MIN_POSITIVE {
        Ok(0.0)
    } else if scale <= 2.0 * LIMIT && quotient.abs() >= scale.max(LIMIT) {
        Ok(flush(quotient * power_of_two(-256)))
    } else {
        below_limit(quotient)
    }
}
