//! The functions of BASC's library. Singles and doubles mostly share a method, and differ in its constants.
//!
//! Every step is rounded. Once an argument is reduced no step can leave the range, so none checks for it.
//! Coefficients are listed from the highest power down.

mod doubles;
mod singles;

pub(super) use doubles::Doubles;
pub(super) use singles::Singles;

use crate::checked::DIVISION_BY_ZERO;
use crate::{Exception, Function, Outcome, Word};

/// The step that comes just before a division. It decides how a double quotient is rounded.
#[derive(Clone, Copy)]
pub(super) enum After {
    Exact,
    Sum(Word, Word),
    Product(Word, Word),
}

/// The constants and steps of one precision, and the functions that follow from them.
pub(super) trait Library {
    const QUARTER: Word;
    const HALF: Word;
    const ONE: Word;
    const ROOT_THREE: Word;
    const HALF_PI: Word;
    const SIXTH_OF_PI: Word;
    /// About tan(π/12). From here on, `ATN` turns its angle back by π/6.
    const TURNING_POINT: Word;
    /// What an angle counts as that is reduced to zero.
    const VANISHED: Word;
    /// sin(2πx) / x on `[-.25, .25]`, in powers of x².
    const SIN: &[Word];
    /// atan(x) / x up to [`Self::TURNING_POINT`], in powers of x².
    const ATAN: &[Word];
    /// The rounds of Newton's method that `SQR` makes.
    const ROUNDS: usize;

    fn sum(a: Word, b: Word) -> Word;
    fn product(a: Word, b: Word) -> Word;
    fn quotient(a: Word, b: Word, after: After) -> Word;
    fn negated(x: Word) -> Word;
    fn floor(x: Word) -> Word;
    fn is_negative(x: Word) -> bool;
    fn is_zero(x: Word) -> bool;
    /// Whether the original takes the whole number `n` for odd.
    fn is_odd(n: Word) -> bool;
    /// The `n` for which a positive `x / 2ⁿ` is in `[.5, 1)`.
    fn binade(x: Word) -> i32;
    /// `x × 2ⁿ`, for a positive `x`.
    fn scaled(x: Word, n: i32) -> Word;

    fn divide(a: Word, b: Word, after: After) -> Outcome;
    /// An angle in turns, unless it is too large. `of_cosine` is what `COS` made it from.
    fn turns(x: Word, of_cosine: Option<Word>) -> Outcome;
    /// The logarithm of a positive `x`.
    fn log(x: Word) -> Word;
    fn exp(x: Word) -> Outcome;
    fn positive_power(base: Word, power: Word) -> Outcome;

    #[inline(always)]
    fn difference(a: Word, b: Word) -> Word {
        Self::sum(a, Self::negated(b))
    }

    #[inline(always)]
    fn magnitude(x: Word) -> Word {
        Self::negated_if(Self::is_negative(x), x)
    }

    #[inline(always)]
    fn negated_if(condition: bool, x: Word) -> Word {
        if condition { Self::negated(x) } else { x }
    }

    #[inline(always)]
    fn polynomial(coefficients: &[Word], x: Word) -> Word {
        coefficients[1..].iter().fold(coefficients[0], |value, &next| Self::sum(Self::product(value, x), next))
    }

    #[inline(always)]
    fn odd_polynomial(coefficients: &[Word], x: Word) -> Word {
        Self::product(Self::polynomial(coefficients, Self::product(x, x)), x)
    }

    /// The argument is brought into `[.5, 2)`, and is its own first guess.
    fn sqrt(x: Word) -> Word {
        let half_binade = Self::binade(x) >> 1;
        let square = Self::scaled(x, -2 * half_binade);
        let improve = |guess, _| Self::scaled(Self::sum(Self::quotient(square, guess, After::Exact), guess), -1);
        Self::scaled((0..Self::ROUNDS).fold(square, improve), half_binade)
    }

    /// The two factors of a sine. Even a small angle is measured from the peak of the wave, and so loses its low bits.
    #[inline(always)]
    fn wave(x: Word, of_cosine: Option<Word>) -> Result<(Word, Word), Exception> {
        if Self::is_zero(x) {
            return Ok((Word::ZERO, Word::ZERO));
        }
        let turns = Self::turns(x, of_cosine)?;
        let past_peak = Self::difference(Self::difference(turns, Self::floor(turns)), Self::QUARTER);
        let angle = if Self::is_negative(past_peak) {
            Self::sum(past_peak, Self::QUARTER)
        } else {
            Self::difference(Self::magnitude(Self::difference(past_peak, Self::HALF)), Self::QUARTER)
        };
        let slope = Self::polynomial(Self::SIN, Self::product(angle, angle));
        Ok((slope, if Self::is_zero(angle) { Self::VANISHED } else { angle }))
    }

    fn sin(x: Word) -> Outcome {
        Self::wave(x, None).map(|(slope, angle)| Self::product(slope, angle))
    }

    fn cos(x: Word) -> Outcome {
        Self::wave(Self::sum(x, Self::HALF_PI), Some(x)).map(|(slope, angle)| Self::product(slope, angle))
    }

    fn tan(x: Word) -> Outcome {
        let (cosine, (slope, angle)) = (Self::cos(x)?, Self::wave(x, None)?);
        Self::divide(Self::product(slope, angle), cosine, After::Product(slope, angle))
    }

    fn atan(x: Word) -> Word {
        // Positive numbers of either precision have the order of their words.
        let up_to_one = |x: Word| {
            if x.0 < Self::TURNING_POINT.0 {
                return Self::odd_polynomial(Self::ATAN, x);
            }
            let (stretched, less_one) = (Self::product(x, Self::ROOT_THREE), Self::negated(Self::ONE));
            let (rise, run) = (Self::sum(stretched, less_one), Self::sum(x, Self::ROOT_THREE));
            let turned = Self::quotient(rise, run, After::Sum(stretched, less_one));
            Self::sum(Self::odd_polynomial(Self::ATAN, turned), Self::SIXTH_OF_PI)
        };
        let angle = match Self::magnitude(x) {
            slope if slope.0 < Self::ONE.0 => up_to_one(slope),
            slope => Self::difference(Self::HALF_PI, up_to_one(Self::quotient(Self::ONE, slope, After::Exact))),
        };
        Self::negated_if(Self::is_negative(x), angle)
    }

    #[inline(always)]
    fn apply(function: Function, x: Word) -> Outcome {
        match function {
            Function::Sqrt | Function::Atan if Self::is_zero(x) => Ok(Word::ZERO),
            Function::Sqrt | Function::Log if Self::is_zero(x) || Self::is_negative(x) => Err(Exception::Domain),
            Function::Sqrt => Ok(Self::sqrt(x)),
            Function::Log => Ok(Self::log(x)),
            Function::Exp => Self::exp(x),
            Function::Sin => Self::sin(x),
            Function::Cos => Self::cos(x),
            Function::Tan => Self::tan(x),
            _ => Ok(Self::atan(x)),
        }
    }

    fn power(base: Word, power: Word) -> Outcome {
        if Self::is_zero(power) {
            Ok(Self::ONE)
        } else if Self::is_zero(base) {
            if Self::is_negative(power) { Err(DIVISION_BY_ZERO) } else { Ok(Word::ZERO) }
        } else if !Self::is_negative(base) {
            Self::positive_power(base, power)
        } else if Self::floor(power) == power {
            Ok(Self::negated_if(Self::is_odd(power), Self::positive_power(Self::negated(base), power)?))
        } else {
            Err(Exception::Domain)
        }
    }
}
