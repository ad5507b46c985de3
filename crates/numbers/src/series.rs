//! `^` and the mathematical functions, as far as the PC 100, TDL and BASIC-80 4.51 find them by the same methods.
//!
//! Each reduces its argument and evaluates a polynomial by Horner's rule, in the format's own arithmetic. The
//! errors of that are part of the result. Once an argument is reduced no step can leave the range, so none
//! checks for it.
//!
//! The order of operands matters on the PC 100, where only the right one keeps its guard byte.

use crate::Exception;
use crate::binary::power_of_two;
use crate::checked::{Checked, flush};
use crate::mbf32::{BIAS, exponent};

/// A format's constants and steps, and the functions that follow from them. Coefficients are listed from the
/// highest power down.
pub(crate) trait Series {
    const ROOT_HALF: f64;
    const LN_2: f64;
    const HALF_PI: f64;
    /// log₂((1 + x) / (1 − x)) / x, in powers of x².
    const LOG: &[f64];
    /// 2ˣ on `[0, 1]`.
    const EXP: &[f64];
    /// sin(2πx) / x on `[-.25, .25]`, in powers of x².
    const SIN: &[f64];
    /// atan(x) / x on `[0, 1]`, in powers of x².
    const ATAN: &[f64];

    // Steps that are known to stay in range.

    /// `x` as a variable would hold it.
    #[inline(always)]
    fn stored(x: f64) -> f64 {
        x
    }

    fn sum(a: f64, b: f64) -> f64;
    fn product(a: f64, b: f64) -> f64;
    fn quotient(a: f64, b: f64) -> f64;
    fn floor(x: f64) -> f64;

    // Steps that can fail.

    #[inline(always)]
    fn settle(x: f64) -> Checked {
        Ok(x)
    }

    fn multiply(a: f64, b: f64) -> Checked;
    fn divide(a: f64, b: f64) -> Checked;
    fn exp(x: f64) -> Checked;
    /// Whether the original takes the whole number `n` for odd.
    fn is_odd(n: f64) -> bool;

    #[inline(always)]
    fn polynomial(coefficients: &[f64], x: f64) -> f64 {
        let x = Self::stored(x);
        let mut value = Self::sum(coefficients[1], Self::product(coefficients[0], x));
        // With `fold`, the compiler would not see that the coefficients are constants.
        for &next in &coefficients[2..] {
            value = Self::sum(next, Self::product(x, value));
        }
        value
    }

    #[inline(always)]
    fn odd_polynomial(coefficients: &[f64], x: f64) -> f64 {
        let x = Self::stored(x);
        Self::product(x, Self::polynomial(coefficients, Self::product(x, x)))
    }

    fn log(x: f64) -> Checked {
        if x <= 0.0 {
            return Err(Exception::Domain);
        }
        let binade = exponent(x) - BIAS;
        let fraction = x * power_of_two(-binade);
        // This is (f − √½) / (f + √½), which is small on both sides of zero.
        let ratio = Self::sum(1.0, -Self::quotient(2.0 * Self::ROOT_HALF, Self::sum(Self::ROOT_HALF, fraction)));
        let of_fraction = Self::sum(-0.5, Self::odd_polynomial(Self::LOG, ratio));
        Ok(Self::product(Self::LN_2, Self::sum(Self::stored(of_fraction), binade.into())))
    }

    /// `EXP(y*LOG(x))`, even for a whole `y`. Zero to a negative power is zero.
    fn power(x: f64, y: f64) -> Checked {
        if y == 0.0 {
            return Ok(1.0);
        }
        if x == 0.0 {
            return Ok(0.0);
        }
        let y = Self::settle(y)?;
        if x < 0.0 && Self::floor(y) != y {
            return Err(Exception::Domain);
        }
        let magnitude = Self::exp(Self::multiply(y, Self::log(x.abs())?)?)?;
        Ok(if x < 0.0 && Self::is_odd(y) { -magnitude } else { magnitude })
    }

    fn sqrt(x: f64) -> Checked {
        Self::power(Self::settle(x)?, 0.5)
    }

    /// The angle within a quarter turn of zero that has the same sine as `x`.
    #[inline(always)]
    fn reduce(x: f64) -> Result<Angle, Exception> {
        let turns = Self::stored(Self::divide(Self::settle(x)?, 4.0 * Self::HALF_PI)?);
        let to_peak = Self::sum(0.25, -Self::sum(turns, -Self::floor(turns)));
        if to_peak >= 0.0 {
            return Ok(Angle { turns: Self::sum(0.25, -to_peak), mirrored: false });
        }
        let to_trough = Self::sum(0.5, to_peak);
        Ok(Angle { turns: -Self::sum(0.25, -to_trough.abs()), mirrored: to_trough >= 0.0 })
    }

    fn sin(x: f64) -> Checked {
        Ok(Self::odd_polynomial(Self::SIN, Self::reduce(x)?.turns))
    }

    fn cos(x: f64) -> Checked {
        Self::sin(Self::sum(Self::HALF_PI, x))
    }

    fn atan(x: f64) -> Checked {
        let angle = if x.abs() < 1.0 {
            flush(Self::odd_polynomial(Self::ATAN, x.abs()))
        } else {
            Self::sum(Self::HALF_PI, -Self::odd_polynomial(Self::ATAN, Self::divide(1.0, x.abs())?))
        };
        Ok(angle.copysign(x))
    }
}

/// An angle brought into `[-.25, .25]` turns.
pub(crate) struct Angle {
    pub turns: f64,
    /// Whether that changed the sign of its cosine.
    pub mirrored: bool,
}
