//! The PC 100's numbers: 32 significant bits in a variable, and 40 in the accumulator.
//!
//! ```text
//!            39       32  31  30        0
//!   stored   │ exponent │ │s│ │ fraction │            exponent first in memory
//!
//!            63  62       52  51       21  20    13  12        0
//!   Word     │s│ │ exponent │ │ fraction │ │ guard │ │ all zero │
//! ```
//!
//! Every result, and every number read from text, comes with a guard byte. It is rounded away when the number
//! is stored or set aside as a left operand, which is [`Function::Settle`]. Right operands, the arguments of
//! functions and `PRINT` see all 40 bits. So `A=1/3` and `1/3` can behave differently.

mod arithmetic;
mod functions;

pub(crate) use arithmetic::{product, sum};

use crate::binary::{Binary, power_of_two};
use crate::decimal::{Decimal, Numeral, Precision, Style};
use crate::format::Arithmetic;
use crate::wide::series::Series;
use crate::wide::{self, Checked, LIMIT, OVERFLOW, Width, below_limit, binade, flush};
use crate::{Function, Operator, Outcome, Word};
use arithmetic::{add, compare, divide, multiply, settle};
use std::cmp::Ordering;

const GUARD_BITS: u32 = 8;
pub(crate) const STORED: Width = Width(32);
pub(crate) const ACCUMULATOR: Width = Width(STORED.0 + GUARD_BITS);
const BYTES: usize = 5;
const MAX: f64 = LIMIT - LIMIT * power_of_two(-(STORED.0 as i32));

/// Settling adds this to the bits of a number, and then clears the bits below twice this.
pub const HALF_PLACE: u64 = STORED.place() / 2;
/// A number of a smaller magnitude cannot overflow by being settled.
pub const SAFE_TO_SETTLE: f64 = MAX;

/// Printing scales a number until it is above the first of these and not above the second.
const NINE_DIGITS: (f64, f64) = (99_999_999.906_25, 999_999_999.25);
/// What the original compares with to let -32768 through. Its last byte belongs to something else.
const LOWEST_INTEGER: f64 = STORED.decode(0x90_8000_0020);

/// A number whose stored bits are all whole keeps its guard byte, even if that holds a fraction.
#[inline(always)]
fn floor(x: f64) -> f64 {
    wide::floor(x, power_of_two(STORED.0 as i32 - 1))
}

/// `x` settled, or the largest number if that overflows.
fn saturated(x: f64) -> f64 {
    STORED.round(x).clamp(-MAX, MAX)
}

/// The sign takes the place of the leading one before the limit is rounded. So a carry all the way up makes a
/// positive limit negative, where it should raise the exponent.
#[inline]
fn settle_limit(x: f64) -> Checked {
    if x > 0.0 && STORED.round(x) == 2.0 * binade(x) { Ok(-binade(x)) } else { settle(x) }
}

/// Rounding only shifts the top bit out of the guard byte, and the floor that follows sees the rest. So a number
/// a hair below -4 rounds to -4 and still becomes -5.
#[inline]
fn settle_integer(x: f64) -> Checked {
    let settled = settle(x)?;
    let rest = x.to_bits() % (STORED.place() / 2);
    // A carry into the exponent shifts the rest back again.
    let leftover = if binade(settled) == binade(x) { 2 * rest } else { rest };
    Ok(f64::from_bits(settled.to_bits() + leftover))
}

fn times_ten(x: f64) -> Checked {
    below_limit(STORED.round(x) * 10.0)
}

fn tenth(x: f64) -> f64 {
    divide(saturated(x), 10.0).unwrap_or_default()
}

pub(crate) struct Mbf40;

impl Arithmetic for Mbf40 {
    const STYLE: Style = Style::with_digits(9);

    #[inline(always)]
    fn operate(operator: Operator, a: Word, b: Word) -> Outcome {
        let (a, b) = (a.f64(), b.f64());
        match operator {
            Operator::Add => add(a, b),
            Operator::Subtract => add(a, -b),
            Operator::Multiply => multiply(a, b),
            Operator::Divide => divide(a, b),
            Operator::Power => Self::power(a, b),
        }
        .map(Word::from_f64)
    }

    #[inline(always)]
    fn apply(function: Function, x: Word) -> Outcome {
        let x = x.f64();
        match function {
            Function::Settle => settle(x),
            Function::SettleLimit => settle_limit(x),
            Function::SettleInteger => settle_integer(x),
            Function::Negate => Ok(0.0 - x),
            Function::Abs => Ok(x.abs()),
            Function::Floor => Ok(floor(x)),
            Function::Truncate => Ok(floor(x.abs()).copysign(x)),
            Function::Sqrt => Self::sqrt(x),
            Function::Log => Self::log(x),
            Function::Exp => Self::exp(x),
            Function::Sin => Self::sin(x),
            Function::Cos => Self::cos(x),
            Function::Tan => functions::tan(x),
            Function::Atan => Self::atan(x),
            Function::Cot
            | Function::Asin
            | Function::Acos
            | Function::Log10
            | Function::Degrees
            | Function::Radians => return crate::ieee::borrow::<Self>(function, Word::from_f64(x)),
        }
        .map(Word::from_f64)
    }

    #[inline(always)]
    fn compare(a: Word, b: Word) -> Ordering {
        compare(a.f64(), b.f64())
    }

    /// The one number beyond the range that passes wraps round to 32767.
    #[inline]
    fn round_to_int(x: Word) -> Option<i16> {
        let x = x.f64();
        (x.abs() < 32768.0 || compare(LOWEST_INTEGER, x).is_eq()).then(|| floor(x) as i32 as i16)
    }

    fn to_bytes(x: Word) -> Vec<u8> {
        STORED.encode(saturated(x.f64())).to_be_bytes()[size_of::<u64>() - BYTES..].to_vec()
    }

    fn from_bytes(bytes: &[u8]) -> Word {
        let bytes = bytes.get(..BYTES).unwrap_or_default();
        Word::from_f64(STORED.decode(bytes.iter().fold(0, |stored, &byte| (stored << u8::BITS) | u64::from(byte))))
    }

    #[inline]
    fn to_binary(x: Word) -> Binary {
        Binary::from_f64(x.f64())
    }

    #[inline]
    fn from_binary(x: Binary) -> Outcome {
        STORED.fit(x).map(Word::from_f64)
    }

    /// A number below 1 is first multiplied by 10⁹ in one step.
    fn to_decimal(x: Word, precision: Precision) -> Decimal {
        let (mut x, mut exponent) = match flush(x.f64().abs().min(LIMIT)) {
            0.0 => return Decimal { digits: 0, exponent: precision.surplus(&Self::STYLE, 0) },
            x @ ..1.0 => (product(1e9, x), -9),
            x => (x, 0),
        };
        while compare(NINE_DIGITS.1, x).is_lt() {
            (x, exponent) = (tenth(x), exponent + 1);
        }
        while compare(NINE_DIGITS.0, x).is_ge() {
            (x, exponent) = (times_ten(x).unwrap_or(MAX), exponent - 1);
        }
        for _ in 0..precision.surplus(&Self::STYLE, exponent) {
            (x, exponent) = (tenth(x), exponent + 1);
        }
        Decimal { digits: sum(0.5, x) as u64, exponent }
    }

    /// An exponent of three digits overflows, or counts as -100. The steps are counted in one signed byte.
    fn from_numeral(numeral: Numeral) -> Outcome {
        let exact = Self::STYLE.digits as usize;
        let whole = wide::gather_digits(numeral, exact, |x, digit| add(settle(times_ten(x)?)?, digit))?;
        if numeral.exponent >= 100 {
            return Err(OVERFLOW);
        }
        let steps = numeral.exponent.max(-100).wrapping_sub(numeral.decimals) as i8;
        if steps < 0 {
            (steps..0).try_fold(whole, |x, _| divide(settle(x)?, 10.0))
        } else {
            (0..steps).try_fold(whole, |x, _| times_ten(x))
        }
        .map(Word::from_f64)
    }
}
