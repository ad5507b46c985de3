//! `^` and the functions of the decimal formats.
//!
//! The host's functions have three digits to spare, but a word differs a little from the decimal that it stands
//! for. Where a function magnifies that difference, it is put back in.

use super::powers::{self, WHOLE};
use super::{Denary, NEAR, Parts};
use crate::binary::Binary;
use crate::{Exception, Outcome, Word};
use std::f64::consts::{FRAC_PI_2, LN_10, LOG10_E};

/// The decimals of 2/π, as many as the largest angle needs.
const TWO_OVER_PI: &[u8] = b"\
    636619772367581343075535053490057448137838582961825794990669376235587190536906140360455211\
    065012343824291370907031832147571647384458314611511869642926799356916959867749636310292310\
    985587701230754869571584869590646773449560966894516047329520456890799022863761847560347610\
    695824481957643747751376342114892399785773600994689390957838443593292387132299624667945851";

/// Below this, `SIN`, `TAN` and their inverses equal their argument in all digits.
const TINY: f64 = 1e-20;
/// From here on, an angle is reduced in decimal.
const LARGE_ANGLE: f64 = 100.0;

impl<const N: u32, const LOW: i32, const HIGH: i32, const CUT: bool> Denary<N, LOW, HIGH, CUT> {
    /// The host's result, rounded. `None` is an illegal argument.
    pub(super) fn result(x: Option<f64>) -> Outcome {
        Self::round_shifted(Binary::from_f64(x.ok_or(Exception::Domain)?), 0)
    }

    /// The decimal value is `x × (1 + excess(x))`, unless it is far.
    fn excess(x: f64) -> f64 {
        let Parts { digits, exponent, .. } = Self::unpack(x);
        if NEAR.contains(&x.abs()) { powers::excess(digits, exponent) } else { 0.0 }
    }

    /// A function that is close to its argument near zero.
    pub(super) fn odd(x: f64, function: impl FnOnce(f64) -> Option<f64>) -> Outcome {
        if x.abs() < TINY { Ok(Word::from_f64(x)) } else { Self::result(function(x)) }
    }

    /// A function that multiplies by a constant.
    pub(super) fn scale(x: f64, function: fn(f64) -> f64) -> Outcome {
        let Parts { digits, exponent, .. } = Self::unpack(x);
        Self::round_shifted(Binary::from_f64(function(digits as f64).copysign(x)), exponent)
    }

    pub(super) fn sqrt(x: f64) -> Outcome {
        let Parts { negative: false, digits, exponent } = Self::unpack(x) else { return Err(Exception::Domain) };
        let shift = N as i32 + 1 + ((exponent + N as i32 + 1) & 1);
        let digits = (u128::from(digits) * u128::from(WHOLE[shift as usize])).isqrt() as u64;
        Self::round(Parts { negative: false, digits, exponent: (exponent - shift) / 2 })
    }

    /// The natural logarithm of a positive number.
    fn ln(x: f64) -> f64 {
        if NEAR.contains(&x) {
            return x.ln() + Self::excess(x);
        }
        let Parts { digits, exponent, .. } = Self::unpack(x);
        (digits as f64).ln() + f64::from(exponent) * LN_10
    }

    pub(super) fn log(x: f64, factor: f64) -> Outcome {
        Self::result((x > 0.0).then(|| Self::ln(x) * factor))
    }

    /// `sign × e^x` for a result at or beyond the ends of an `f64`. It is good for 11 digits.
    fn far_exp(sign: f64, x: f64) -> Outcome {
        let decades = (x * LOG10_E).clamp((2 * LOW).into(), (2 * HIGH).into());
        Self::round_shifted(Binary::from_f64(sign * 10_f64.powf(decades.fract())), decades as i32)
    }

    pub(super) fn exp(x: f64) -> Outcome {
        let size = x.exp() * (1.0 + x * Self::excess(x));
        if NEAR.contains(&size) { Self::result(Some(size)) } else { Self::far_exp(1.0, x) }
    }

    pub(super) fn power(x: f64, y: f64) -> Outcome {
        if y == 0.0 {
            return Ok(Word::from_f64(1.0));
        } else if x == 0.0 {
            return if y < 0.0 { Err(Exception::DivisionByZero(Self::largest(false))) } else { Ok(Word::ZERO) };
        } else if x < 0.0 && y.fract() != 0.0 {
            return Err(Exception::Domain);
        }
        let negative = x < 0.0 && y % 2.0 != 0.0;
        let (x, sign) = (x.abs(), if negative { -1.0 } else { 1.0 });
        if let Some(exact) = Self::exact_power(x, y) {
            return Self::round(Parts { negative, ..exact });
        }
        let ln = Self::ln(x);
        let size = x.powf(y) * (y * (Self::excess(x) + ln * Self::excess(y))).exp();
        // If the logarithm is in range, so are both factors.
        if NEAR.contains(&x) && (y * ln).abs() < (f64::from(powers::NORMAL) - 30.0) * LN_10 {
            Self::result(Some(sign * size))
        } else {
            Self::far_exp(sign, y * ln)
        }
    }

    /// A whole power of a positive number, if it has few digits. That settles the exact halves.
    fn exact_power(x: f64, y: f64) -> Option<Parts> {
        let count = y as u8;
        if f64::from(count) != y {
            return None;
        }
        let Parts { negative, mut digits, mut exponent } = Self::unpack(x);
        while digits >= 10 && digits % 10 == 0 {
            (digits, exponent) = (digits / 10, exponent + 1);
        }
        let digits = digits.checked_pow(count.into()).filter(|&digits| digits < WHOLE[19])?;
        Some(Parts { negative, digits, exponent: exponent * i32::from(count) })
    }

    /// `None` for an angle beyond the range of an `f64`.
    pub(super) fn sin_cos(x: f64) -> Option<(f64, f64)> {
        if x.abs() < LARGE_ANGLE {
            let ((sin, cos), rest) = (x.sin_cos(), x * Self::excess(x));
            return Some((sin + rest * cos, cos - rest * sin));
        }
        let (quadrant, angle) = (x.abs() < NEAR.end).then(|| reduce(Self::unpack(x)))?;
        let (sin, cos) = angle.sin_cos();
        let (sin, cos) = [(sin, cos), (cos, -sin), (-sin, -cos), (-cos, sin)][quadrant];
        Some((sin * x.signum(), cos))
    }

    pub(super) fn cot(x: f64) -> Outcome {
        if x == 0.0 {
            Err(Exception::DivisionByZero(Self::largest(false)))
        } else if x.abs() < TINY {
            let Parts { digits, exponent, .. } = Self::unpack(x);
            Self::round_shifted(Binary::from_f64(x.signum() / digits as f64), -exponent)
        } else {
            Self::result(Self::sin_cos(x).map(|(sin, cos)| cos / sin))
        }
    }

    /// `SQR(1 - x^2)`, if there is one.
    pub(super) fn other_leg(x: f64) -> Option<f64> {
        let x = x.abs();
        (x <= 1.0).then(|| ((1.0 - x - x * Self::excess(x)) * (1.0 + x)).sqrt())
    }
}

/// The nearest number of right angles in a magnitude, modulo 4, and the angle that is left.
fn reduce(Parts { digits, exponent, .. }: Parts) -> (usize, f64) {
    /// The decimals of the quotient that are kept, and those that are calculated.
    const KEPT: i32 = 36;
    const CALCULATED: i32 = KEPT + 15;
    const ONE: u128 = 10_u128.pow(KEPT as u32);

    // Long multiplication by 2/π, up to the tens: hundreds of right angles are whole turns.
    let (mut carry, mut quotient, mut unit) = (0, 0, 1);
    for place in -CALCULATED..=1 {
        let factor = usize::try_from(exponent - place - 1).ok().and_then(|at| TWO_OVER_PI.get(at));
        carry += factor.map_or(0, |digit| digits * u64::from(digit - b'0'));
        if place >= -KEPT {
            quotient += u128::from(carry % 10) * unit;
            unit *= 10;
        }
        carry /= 10;
    }
    let whole = (quotient + ONE / 2) / ONE;
    (whole as usize % 4, (quotient as i128 - (whole * ONE) as i128) as f64 / ONE as f64 * FRAC_PI_2)
}
