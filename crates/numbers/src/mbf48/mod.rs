//! TDL's numbers: 40 significant bits. Every result is rounded at once, with halves away from zero.
//!
//! ```text
//!            47       40  39  38        0
//!   stored   │ exponent │ │s│ │ fraction │            exponent last in memory
//!
//!            63  62       52  51       13  12        0
//!   Word     │s│ │ exponent │ │ fraction │ │ all zero │
//! ```

mod arithmetic;
mod functions;

pub(crate) use arithmetic::{product, sum};

use crate::binary::power_of_two;
use crate::checked::{Checked, below_limit};
use crate::decimal::{Decimal, Numeral, Precision, Style};
use crate::scaling::{self, Scaling};
use crate::series::Series;
use crate::wide::format::Wide;
use crate::wide::{self, Width};
use crate::{Outcome, Word};
use arithmetic::{add, divide};
use std::cmp::Ordering;

pub(crate) const STORED: Width = Width(40);
/// The last place, among the bits of an `f64`.
pub const LAST_PLACE: u64 = STORED.place();
/// What the adder cuts off lifts a difference by less than this, in the same bits.
pub const MOST_LIFT: u64 = 2 * arithmetic::ADDER.place();
/// From here on, all numbers are whole.
const ALL_WHOLE: f64 = power_of_two(STORED.0 as i32 - 1);
/// A whole number with this many digits needs no rounding.
const EXACT_DIGITS: usize = 12;

#[inline(always)]
fn floor(x: f64) -> f64 {
    wide::floor(x, ALL_WHOLE)
}

/// Unlike a product, this reaches the very top of the range.
fn times_ten(x: f64) -> Checked {
    below_limit(STORED.round(x * 10.0))
}

pub(crate) struct Mbf48;

impl Wide for Mbf48 {
    const STYLE: Style = Style { starred_sign: true, ..Style::with_digits(11) };
    const STORED: Width = STORED;
    const EXPONENT_FIRST: bool = false;

    #[inline(always)]
    fn add(a: f64, b: f64) -> Checked {
        add(a, b)
    }

    fn tan(x: f64) -> Checked {
        divide(Self::sin(x)?, Self::cos(x)?)
    }

    #[inline(always)]
    fn compare(a: f64, b: f64) -> Ordering {
        a.partial_cmp(&b).unwrap_or(Ordering::Equal)
    }

    /// The low 16 bits of the floor. The original also lets -65536 through, and takes it for -32768.
    #[inline]
    fn round_to_int(x: f64) -> Option<i16> {
        if x.abs() < 65536.0 { Some(floor(x) as i32 as i16) } else { (x == -65536.0).then_some(i16::MIN) }
    }

    fn to_decimal(x: f64, precision: Precision) -> Decimal {
        scaling::to_decimal::<Self>(Word::from_f64(x), precision)
    }

    /// The point moves left by a single division, so `1E-39` overflows in making the divisor. The places are
    /// counted in one signed byte, which makes `1E250` a millionth.
    fn from_numeral(numeral: Numeral) -> Checked {
        let whole = wide::gather_digits(numeral, EXACT_DIGITS, |x, digit| add(times_ten(x)?, digit))?;
        let places = numeral.exponent.wrapping_sub(numeral.decimals) as i8;
        let raised = |x| (0..places.unsigned_abs()).try_fold(x, |x, _| times_ten(x));
        if places < 0 { divide(whole, raised(1.0)?) } else { raised(whole) }
    }
}

impl Scaling for Mbf48 {
    const FULL: Word = Word::from_f64(9_999_999_999.953_125);
    const OVERFULL: Word = Word::from_f64(99_999_999_999.5);

    fn times_ten(x: Word) -> Outcome {
        times_ten(x.f64()).map(Word::from_f64)
    }

    fn tenth(x: Word) -> Word {
        Word::from_f64(divide(x.f64(), 10.0).unwrap_or_default())
    }

    fn nearest_whole(x: Word) -> u64 {
        sum(x.f64(), 0.5) as u64
    }
}
