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
//! is stored or set aside as a left operand, which is [`Settle`](crate::Function::Settle). Right operands, the arguments of
//! functions and `PRINT` see all 40 bits. So `A=1/3` and `1/3` can behave differently.

mod arithmetic;
mod functions;

pub(crate) use arithmetic::{product, sum};

use crate::binary::power_of_two;
use crate::checked::{Checked, LIMIT, OVERFLOW, below_limit, flush};
use crate::decimal::{Decimal, Numeral, Precision, Style};
use crate::wide::format::Wide;
use crate::wide::{self, Width, binade};
use arithmetic::{add, compare, divide, settle};
use std::cmp::Ordering;

const GUARD_BITS: u32 = 8;
pub(crate) const STORED: Width = Width(32);
pub(crate) const ACCUMULATOR: Width = Width(STORED.0 + GUARD_BITS);

/// Settling adds this to the bits of a number, and then clears the bits below twice this.
pub const HALF_PLACE: u64 = STORED.place() / 2;
/// The last place of the guard byte, among those bits.
pub const GUARD_PLACE: u64 = ACCUMULATOR.place();
/// The last place of a quotient that is at least the ratio of its operands' binades. A smaller one has a bit less.
pub const QUOTIENT_PLACE: u64 = Width(arithmetic::QUOTIENT_BITS as u32).place();
/// From here on, the stored bits of a number are all whole.
pub const ALL_WHOLE: f64 = power_of_two(STORED.0 as i32 - 1);

/// Printing scales a number until it is above the first of these and not above the second.
const NINE_DIGITS: (f64, f64) = (99_999_999.906_25, 999_999_999.25);
/// What the original compares with to let -32768 through. Its last byte belongs to something else.
const LOWEST_INTEGER: f64 = STORED.decode(0x90_8000_0020);

/// A number whose stored bits are all whole keeps its guard byte, even if that holds a fraction.
#[inline(always)]
fn floor(x: f64) -> f64 {
    wide::floor(x, ALL_WHOLE)
}

fn times_ten(x: f64) -> Checked {
    below_limit(STORED.round(x) * 10.0)
}

fn tenth(x: f64) -> f64 {
    divide(STORED.saturate(x), 10.0).unwrap_or_default()
}

pub(crate) struct Mbf40;

impl Wide for Mbf40 {
    const STYLE: Style = Style::with_digits(9);
    const STORED: Width = STORED;
    const EXPONENT_FIRST: bool = true;

    #[inline(always)]
    fn add(a: f64, b: f64) -> Checked {
        add(a, b)
    }

    fn tan(x: f64) -> Checked {
        functions::tan(x)
    }

    #[inline(always)]
    fn compare(a: f64, b: f64) -> Ordering {
        compare(a, b)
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

    /// The one number beyond the range that passes wraps round to 32767.
    #[inline]
    fn round_to_int(x: f64) -> Option<i16> {
        (x.abs() < 32768.0 || compare(LOWEST_INTEGER, x).is_eq()).then(|| floor(x) as i32 as i16)
    }

    /// A number below 1 is first multiplied by 10⁹ in one step.
    fn to_decimal(x: f64, precision: Precision) -> Decimal {
        let (mut x, mut exponent) = match flush(x.abs().min(LIMIT)) {
            0.0 => return Decimal { digits: 0, exponent: precision.surplus(&Self::STYLE, 0) },
            x @ ..1.0 => (product(1e9, x), -9),
            x => (x, 0),
        };
        while compare(NINE_DIGITS.1, x).is_lt() {
            (x, exponent) = (tenth(x), exponent + 1);
        }
        while compare(NINE_DIGITS.0, x).is_ge() {
            (x, exponent) = (times_ten(x).unwrap_or(STORED.largest()), exponent - 1);
        }
        for _ in 0..precision.surplus(&Self::STYLE, exponent) {
            (x, exponent) = (tenth(x), exponent + 1);
        }
        Decimal { digits: sum(0.5, x) as u64, exponent }
    }

    /// An exponent of three digits overflows, or counts as -100. The steps are counted in one signed byte.
    fn from_numeral(numeral: Numeral) -> Checked {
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
    }
}
