//! The functions of 4.51. Its methods are those of the small Microsoft BASICs, with shorter polynomials.

use crate::binary::power_of_two;
use crate::checked::Checked;
use crate::mbf32::{self, steps};
use crate::series::Series;
use crate::{Function, Release, Word};
use std::f32::consts::{FRAC_1_SQRT_2, FRAC_PI_2, LN_2, LOG2_E};

struct Version4;

/// An `f32` has the precision of a single, so each literal is exactly the original's constant.
const fn widened<const N: usize>(singles: [f32; N]) -> [f64; N] {
    let (mut values, mut index) = ([0.0; N], 0);
    while index < N {
        values[index] = singles[index] as f64;
        index += 1;
    }
    values
}

impl Series for Version4 {
    const ROOT_HALF: f64 = FRAC_1_SQRT_2 as f64;
    const LN_2: f64 = LN_2 as f64;
    const HALF_PI: f64 = FRAC_PI_2 as f64;
    const LOG: &[f64] = &widened([0.598_978_64, 0.961_470_66, 2.885_392_4]);
    /// Not 2ˣ, but e⁻ˣ on `[0, ln 2]`.
    const EXP: &[f64] = &widened([
        -0.000_141_316_1,
        0.001_329_882_1,
        -0.008_301_360_5,
        0.041_657_35,
        -0.166_665_32,
        0.499_999_97,
        -1.0,
        1.0,
    ]);
    const SIN: &[f64] = &widened([39.710_67, -76.574_98, 81.602_234, -41.341_675, std::f32::consts::TAU.next_down()]);
    const ATAN: &[f64] = &widened(super::version5::ATAN);

    #[inline(always)]
    fn sum(a: f64, b: f64) -> f64 {
        steps::sum(a, b)
    }

    #[inline(always)]
    fn product(a: f64, b: f64) -> f64 {
        steps::product(a, b)
    }

    #[inline(always)]
    fn quotient(a: f64, b: f64) -> f64 {
        steps::rounded(a / b)
    }

    #[inline(always)]
    fn floor(x: f64) -> f64 {
        steps::floor(x)
    }

    #[inline(always)]
    fn multiply(a: f64, b: f64) -> Checked {
        mbf32::multiply(a, b).map(Word::f64)
    }

    #[inline(always)]
    fn divide(a: f64, b: f64) -> Checked {
        mbf32::divide(Release::V451, a, b).map(Word::f64)
    }

    /// It comes down from the next power of two.
    fn exp(x: f64) -> Checked {
        let binary = Self::multiply(x, LOG2_E.into())?;
        if binary >= 126.0 {
            return Err(crate::checked::OVERFLOW);
        }
        if binary <= -128.0 {
            return Ok(0.0);
        }
        let above = Self::floor(binary) + 1.0;
        let excess = Self::sum(Self::product(above, Self::LN_2), -x);
        Self::multiply(Self::polynomial(Self::EXP, excess), power_of_two(above as i32))
    }

    fn is_odd(n: f64) -> bool {
        mbf32::is_odd(n)
    }
}

#[inline(always)]
pub(super) fn apply(function: Function, x: f64) -> Checked {
    match function {
        Function::Sqrt => Version4::sqrt(x),
        Function::Log => Version4::log(x),
        Function::Exp => Version4::exp(x),
        Function::Sin => Version4::sin(x),
        Function::Cos => Version4::cos(x),
        Function::Tan => Version4::divide(Version4::sin(x)?, Version4::cos(x)?),
        _ => Version4::atan(x),
    }
}

pub(super) fn power(base: f64, power: f64) -> Checked {
    if base == 0.0 && power < 0.0 { Err(crate::checked::DIVISION_BY_ZERO) } else { Version4::power(base, power) }
}
