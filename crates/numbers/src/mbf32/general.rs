//! The four operations on any singles, with all that the original does at the ends of the range.
//!
//! Sums and products of singles are exact in an `f64`. A quotient is not, but it is never so close to a tie
//! that rounding it twice could matter.

use super::{BIAS, MAX, MIN_POSITIVE, SIGNIFICANT_BITS, SPARE_BITS, TOP_EXPONENT, exponent, round};
use crate::binary::{Binary, power_of_two};
use crate::{Exception, Outcome, Release, Word};

/// Bits that the original keeps below the last place of the larger operand of a sum.
const GUARD_BITS: u32 = 8;

pub(crate) fn largest(negative: bool) -> Word {
    Word::from_f64(if negative { -MAX } else { MAX })
}

#[cold]
pub(crate) fn overflow(negative: bool) -> Outcome {
    Err(Exception::Overflow(largest(negative)))
}

/// Rounds `x` to a single. What is too small before rounding becomes zero.
#[inline]
pub(crate) fn finish(x: f64) -> Outcome {
    if x.abs() < MIN_POSITIVE {
        Ok(Word::ZERO)
    } else if round(x).abs() <= MAX {
        Ok(Word::from_f64(round(x)))
    } else {
        overflow(x < 0.0)
    }
}

/// `x` rounded to a single.
#[inline]
pub(crate) fn from_binary(x: Binary) -> Outcome {
    match x.exponent + BIAS {
        _ if x.significand == 0 => Ok(Word::ZERO),
        ..=0 => Ok(Word::ZERO),
        1..=TOP_EXPONENT => finish(x.truncated_to_f64()),
        _ => overflow(x.negative),
    }
}

/// The sum that the original goes on to round. It cuts the smaller operand off after the guard bits, and
/// ignores it altogether if it lies more than 24 places lower. Both make a difference come out larger.
#[cold]
pub(super) fn inexact_sum(a: f64, b: f64) -> f64 {
    let (large, small) = if a.abs() >= b.abs() { (a, b) } else { (b, a) };
    let distance = exponent(large).abs_diff(exponent(small));
    if distance > SIGNIFICANT_BITS {
        return large;
    }
    let lost = SPARE_BITS + distance.saturating_sub(GUARD_BITS);
    large + f64::from_bits(small.to_bits() >> lost << lost)
}

/// `a + b`.
#[cold]
pub fn add(a: f64, b: f64) -> Outcome {
    finish(inexact_sum(a, b))
}

/// `a * b`.
#[cold]
pub fn multiply(a: f64, b: f64) -> Outcome {
    // The original judges by the exponents alone, so some products in the top binade overflow.
    if exponent(a) + exponent(b) - BIAS > TOP_EXPONENT { overflow(a * b < 0.0) } else { finish(a * b) }
}

/// `a / b`.
#[cold]
pub fn divide(release: Release, a: f64, b: f64) -> Outcome {
    if b == 0.0 {
        return Err(Exception::DivisionByZero(largest(a < 0.0)));
    }
    // The originals judge by the exponents alone, and err at both ends of the range.
    match (exponent(a) - exponent(b) + BIAS + 1, release) {
        (2 | 256, Release::Compiled) | (3..=TOP_EXPONENT, _) => finish(a / b),
        (..=2, _) => Ok(Word::ZERO),
        // It notices these narrow overflows only after it has discarded the signs.
        (256 | 257, Release::V521) => overflow(false),
        // These do not notice, and the exponent wraps round.
        (256 | 257, Release::V52 | Release::V451) if (a / b).abs() >= power_of_two(128) => {
            finish(a / b * power_of_two(-256))
        }
        (256, _) | (257, Release::V52) => finish(a / b).or(Ok(Word::ZERO)),
        _ => overflow(a / b < 0.0),
    }
}
