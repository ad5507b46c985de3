//! BASC's constants for singles, and the functions that it finds for them alone.

use super::{After, Library};
use crate::basic80::version5;
use crate::binary::power_of_two;
use crate::mbf32::{self, BIAS, steps};
use crate::{Exception, Outcome, Release, Word};
use std::f32::consts::{FRAC_PI_2, FRAC_PI_6, LN_2, TAU};

pub struct Singles;

/// An `f32` has the precision of a single, so each literal is exactly the original's constant.
const fn word(x: f32) -> Word {
    Word::from_f64(x as f64)
}

/// log₂ x on `[.5, 1)`.
const LOG: &[Word] = &[
    word(-2.327_077_9),
    word(15.854_165),
    word(-47.899_89),
    word(84.448_204),
    word(-96.221_756),
    word(74.291_855),
    word(-40.029_976),
    word(16.309_9),
    word(-4.425_419_3),
];

#[inline(always)]
fn log2(x: Word) -> f64 {
    let binade = Singles::binade(x);
    steps::sum(Singles::polynomial(LOG, Singles::scaled(x, -binade)).f64(), binade.into())
}

impl Library for Singles {
    const QUARTER: Word = word(0.25);
    const HALF: Word = word(0.5);
    const ONE: Word = word(1.0);
    const ROOT_THREE: Word = word(1.732_050_8);
    const HALF_PI: Word = word(FRAC_PI_2);
    const SIXTH_OF_PI: Word = word(FRAC_PI_6);
    const TURNING_POINT: Word = word(0.268_010_23);
    /// The last product takes the bytes of a zero for a number.
    const VANISHED: Word = Word::from_f64(mbf32::MIN_POSITIVE / 2.0);
    const SIN: &[Word] = &[word(39.710_92), word(-76.574_98), word(81.602_234), word(-41.341_68), word(TAU)];
    const ATAN: &[Word] = &[word(-0.128_133_33), word(0.199_357_27), word(-0.333_324_22), word(1.0)];
    const ROUNDS: usize = 4;

    #[inline(always)]
    fn sum(a: Word, b: Word) -> Word {
        Word::from_f64(steps::sum(a.f64(), b.f64()))
    }

    #[inline(always)]
    fn product(a: Word, b: Word) -> Word {
        Word::from_f64(steps::product(a.f64(), b.f64()))
    }

    #[inline(always)]
    fn quotient(a: Word, b: Word, _: After) -> Word {
        Word::from_f64(steps::rounded(a.f64() / b.f64()))
    }

    #[inline(always)]
    fn negated(x: Word) -> Word {
        Word::from_f64(-x.f64())
    }

    #[inline(always)]
    fn floor(x: Word) -> Word {
        Word::from_f64(steps::floor(x.f64()))
    }

    #[inline(always)]
    fn is_negative(x: Word) -> bool {
        x.f64() < 0.0
    }

    #[inline(always)]
    fn is_zero(x: Word) -> bool {
        x.f64() == 0.0
    }

    fn is_odd(n: Word) -> bool {
        mbf32::is_odd(n.f64())
    }

    #[inline(always)]
    fn binade(x: Word) -> i32 {
        mbf32::exponent(x.f64()) - BIAS
    }

    #[inline(always)]
    fn scaled(x: Word, n: i32) -> Word {
        Word::from_f64(x.f64() * power_of_two(n))
    }

    #[inline(always)]
    fn divide(a: Word, b: Word, _: After) -> Outcome {
        mbf32::divide(Release::Compiled, a.f64(), b.f64())
    }

    /// An argument of `COS` that π/2 adds nothing to slips past the test.
    #[inline(always)]
    fn turns(x: Word, of_cosine: Option<Word>) -> Outcome {
        let slips = of_cosine.is_some_and(|it| it.f64().abs() >= 2.0 * steps::ALL_EVEN);
        let is_allowed = slips || x.f64().abs() < steps::ALL_EVEN;
        if is_allowed { Ok(Self::product(x, word(version5::TURNS_PER_RADIAN))) } else { Err(Exception::Domain) }
    }

    fn log(x: Word) -> Word {
        Word::from_f64(steps::product(log2(x), LN_2.into()))
    }

    fn exp(x: Word) -> Outcome {
        version5::exp(x.f64())
    }

    fn positive_power(base: Word, power: Word) -> Outcome {
        version5::exp2(mbf32::multiply(log2(base), power.f64())?.f64())
    }
}
