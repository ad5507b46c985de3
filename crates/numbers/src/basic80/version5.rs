//! `^` and the mathematical functions of 5.2 and 5.21.
//!
//! Each reduces its argument and evaluates a polynomial by Horner's rule, in single precision with every
//! step rounded. The errors of that, a few units in the last place and far more for large arguments, are
//! part of the result. Once an argument is reduced no step can leave the range, so none checks for it.
//!
//! Coefficients are listed from the highest power down. An `f32` has the precision of a single, so each
//! literal is exactly the original's constant.

use crate::binary::power_of_two;
use crate::mbf32::general::{self, largest, overflow};
use crate::mbf32::steps::{ALL_EVEN, floor, nearest, product, rounded, sum, truncate};
use crate::mbf32::{self, BIAS, exponent, quick_multiply};
use crate::{Exception, Function, Outcome, Release, Word, chain};
use std::f32::consts::{FRAC_PI_2, LN_2, LOG2_E, TAU};

/// log₂ x on `[.5, 1)` is the quotient of these two.
const LOG_NUMERATOR: [f32; 4] = [4.811_475, 6.105_852, -8.862_66, -2.054_666_8];
const LOG_DENOMINATOR: [f32; 4] = [1.0, 6.427_842, 4.545_171, 0.353_553_4];
/// 2ˣ on `[0, 1]`.
const EXP: [f32; 7] = [0.000_207_455_77, 0.001_271_005_7, 0.009_650_651, 0.055_496_566, 0.240_227_13, LN_2, 1.0];
/// sin(2πx) / x on `[-.25, .25]`, in powers of x².
const SIN: [f32; 5] = [39.710_92, -76.574_99, 81.602_234, -41.341_68, TAU];
/// atan(x) / x on `[0, 1]`, in powers of x².
pub(super) const ATAN: [f32; 9] = [
    0.002_866_225_8,
    -0.016_165_737,
    0.042_909_615,
    -0.075_289_64,
    0.106_562_644,
    -0.142_089_01,
    0.199_935_5,
    -0.333_331_47,
    1.0,
];
pub(super) const TURNS_PER_RADIAN: f32 = 0.159_154_94;

#[inline(always)]
fn polynomial(coefficients: &[f32], x: f64) -> f64 {
    coefficients[1..].iter().fold(coefficients[0].into(), |value, &next| sum(product(value, x), next.into()))
}

/// A polynomial whose terms are all positive, so that no sum can be doubtful.
#[inline(always)]
fn positive_polynomial(coefficients: &[f32], x: f64) -> f64 {
    coefficients[1..].iter().fold(coefficients[0].into(), |value, &next| rounded(product(value, x) + f64::from(next)))
}

#[inline(always)]
fn odd_polynomial(coefficients: &[f32], x: f64) -> f64 {
    product(polynomial(coefficients, product(x, x)), x)
}

/// The logarithm of a positive `x`.
#[inline(always)]
fn logarithm(x: f64) -> f64 {
    let binade = exponent(x) - BIAS;
    let fraction = x * power_of_two(-binade);
    let quotient = rounded(polynomial(&LOG_NUMERATOR, fraction) / positive_polynomial(&LOG_DENOMINATOR, fraction));
    product(sum(quotient, binade.into()), LN_2.into())
}

fn log(x: f64) -> Outcome {
    if x > 0.0 { Ok(Word::from_f64(logarithm(x))) } else { Err(Exception::Domain) }
}

/// 2ˣ, for `x` between -128 and 126.
#[inline(always)]
fn two_to_the(x: f64) -> f64 {
    if x.abs() < power_of_two(-25) {
        return 1.0;
    }
    let whole = nearest(x) - if nearest(x) > x { 1.0 } else { 0.0 };
    positive_polynomial(&EXP, sum(x, -whole)) * power_of_two(whole as i32)
}

#[inline(always)]
pub(super) fn exp2(x: f64) -> Outcome {
    if x >= 126.0 {
        // The last multiplication overflows a binade early, as products do.
        overflow(false)
    } else {
        Ok(if x > -128.0 { Word::from_f64(two_to_the(x)) } else { Word::ZERO })
    }
}

pub(super) fn exp(x: f64) -> Outcome {
    match product(x, LOG2_E.into()) {
        binary if binary > -128.0 => exp2(binary),
        // For a huge negative argument, the original complains about the first product and then gives zero.
        _ => chain(general::multiply(x, LOG2_E.into()), |_| Ok(Word::ZERO)),
    }
}

/// `SQR(x)` is `x^.5`.
fn sqrt(x: f64) -> Outcome {
    if x > 0.0 {
        Ok(Word::from_f64(two_to_the(product(logarithm(x) * 0.5, LOG2_E.into()))))
    } else if x == 0.0 {
        Ok(Word::ZERO)
    } else {
        Err(Exception::Domain)
    }
}

/// `EXP(LOG(base) * power)`, even for a small whole power.
pub(super) fn power(release: Release, base: f64, power: f64) -> Outcome {
    if power == 0.0 {
        Ok(Word::from_f64(1.0))
    } else if base > 0.0 {
        positive_power(base, power)
    } else if base == 0.0 {
        if power > 0.0 { Ok(Word::ZERO) } else { Err(Exception::DivisionByZero(largest(false))) }
    } else if truncate(power) != power || (release == Release::V521 && power.abs() >= ALL_EVEN) {
        // 5.21 also refuses a power so large that its last bit no longer says whether it is odd.
        Err(Exception::Domain)
    } else if !mbf32::is_odd(power) {
        positive_power(-base, power)
    } else {
        chain(positive_power(-base, power), |x| Ok(Word::from_f64(0.0 - x.f64())))
    }
}

fn positive_power(base: f64, power: f64) -> Outcome {
    let log = logarithm(base);
    quick_multiply(log, power).map_or_else(|| chain(general::multiply(log, power), |x| exp(x.f64())), exp)
}

#[inline]
fn sin(release: Release, x: f64) -> f64 {
    if x.abs() < power_of_two(-10) {
        return x;
    }
    let turns = product(x, TURNS_PER_RADIAN.into());
    // 5.2 keeps the sign, and so rounds the fraction of a small negative angle.
    let turns = if release == Release::V52 && turns < 0.0 { sum(turns, -floor(turns)) } else { turns };
    // These steps are exact. For a large argument few bits of the fraction are left, and in the end none.
    let turn = if turns.abs() < ALL_EVEN { turns - nearest(turns) } else { 0.0 };
    let (near, far) = (turn.abs(), 0.5 - turn.abs());
    let folded = if near < far { near } else { far };
    if folded == 0.0 {
        // The original's zero has a sign, which shows when `TAN` divides it by zero.
        let side = if release == Release::V52 { 1.0 } else { x };
        return 0.0_f64.copysign(if turn == 0.0 { -side } else { side });
    }
    odd_polynomial(&SIN, folded).copysign(turn)
}

#[inline]
fn cos(release: Release, x: f64) -> f64 {
    sin(release, sum(x, FRAC_PI_2.into()))
}

fn tan(release: Release, x: f64) -> Outcome {
    let (sine, cosine) = (sin(release, x), cos(release, x));
    if cosine == 0.0 {
        return Err(Exception::DivisionByZero(largest(sine.is_sign_negative())));
    }
    mbf32::divide(release, sine, cosine)
}

fn atan(x: f64) -> f64 {
    let angle = if x.abs() < 1.0 {
        odd_polynomial(&ATAN, x.abs())
    } else {
        sum(FRAC_PI_2.into(), -odd_polynomial(&ATAN, rounded(1.0 / x.abs())))
    };
    angle.copysign(x)
}

#[inline(always)]
pub(super) fn apply(release: Release, function: Function, x: f64) -> Outcome {
    match function {
        Function::Sqrt => sqrt(x),
        Function::Log => log(x),
        Function::Exp => exp(x),
        Function::Sin => Ok(Word::from_f64(sin(release, x))),
        Function::Cos => Ok(Word::from_f64(cos(release, x))),
        Function::Tan => tan(release, x),
        _ => Ok(Word::from_f64(atan(x))),
    }
}
