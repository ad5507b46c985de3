//! How Microsoft's formats get to and from decimal: by one rounded factor of ten at a time.
//!
//! To print, a number is scaled until its whole part has just the digits to be shown. To read, the digits
//! are gathered into a whole number and scaled the other way. Every step rounds, so the last digit may be
//! off, and `3.141592653589793` comes back ending in 4. Being exact means taking the same steps.

use crate::arithmetic::Arithmetic;
use crate::decimal::{Decimal, Numeral, Precision};
use crate::{Outcome, Release, Word, regardless};

/// The steps that a format scales with. All operands are positive or zero.
pub(crate) trait Scaling: Arithmetic {
    /// The least number that counts as having a full set of digits.
    const FULL: Word;
    /// The least number that counts as having a digit too many.
    const OVERFULL: Word;

    fn times_ten(x: Word) -> Outcome;
    fn tenth(x: Word) -> Word;
    /// The whole part of `x + .5`, for `x` below [`Self::OVERFULL`].
    fn nearest_whole(x: Word) -> u64;

    /// Brings a small number closer to [`Self::FULL`] in longer strides. Returns it with the power of ten
    /// that it must be multiplied by.
    fn head_start(x: Word) -> (Word, i32) {
        (x, 0)
    }
}

/// The digits of the magnitude of `x`.
pub(crate) fn to_decimal<S: Scaling>(x: Word, precision: Precision) -> Decimal {
    let mut magnitude = S::to_binary(x);
    magnitude.negative = false;
    let (mut x, mut exponent) = match regardless(S::from_binary(magnitude)) {
        Word::ZERO => (Word::ZERO, 0),
        x => fill::<S>(x),
    };
    for _ in 0..precision.surplus(&S::STYLE, exponent) {
        x = S::tenth(x);
        exponent += 1;
    }
    Decimal { digits: S::nearest_whole(x), exponent }
}

/// Scales a positive number to a full set of digits. Returns it with the power of ten that it lost.
fn fill<S: Scaling>(x: Word) -> (Word, i32) {
    let (mut x, mut exponent) = S::head_start(x);
    while S::compare(x, S::FULL).is_lt() {
        x = regardless(S::times_ten(x));
        exponent -= 1;
    }
    while S::compare(x, S::OVERFULL).is_ge() {
        x = S::tenth(x);
        exponent += 1;
    }
    (x, exponent)
}

/// Gives `whole`, the digits of `numeral` without their point, the size that point and exponent call for.
pub(crate) fn place_point<S: Scaling>(release: Release, whole: Word, numeral: Numeral) -> Outcome {
    // The originals take any exponent of three digits for one of their own, and count the steps in one signed byte:
    // `1.25E-127` wraps round and overflows.
    let longest = if release == Release::V451 { 50 } else { 127 };
    let written = if numeral.exponent.abs() < 100 { numeral.exponent } else { longest * numeral.exponent.signum() };
    let steps = written.wrapping_sub(numeral.decimals) as i8;
    if steps < 0 {
        Ok((steps..0).fold(whole, |x, _| S::tenth(x)))
    } else {
        (0..steps).try_fold(whole, |x, _| S::times_ten(x))
    }
}
