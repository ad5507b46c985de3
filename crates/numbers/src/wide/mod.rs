//! What the two formats wider than a single, [`mbf40`](crate::mbf40) and [`mbf48`](crate::mbf48), have in common.
//!
//! Both have the range of a single, and are held as the `f64` of the same value. That leaves at least 13 bits
//! to spare, so the hardware's result nearly always decides the original's, by way of a mask.
//!
//! ```text
//!   stored   │ exponent │ │s│ │ fraction │                 value = ±0.1fraction × 2^(exponent − 128)
//!
//!            63  62       52  51                    0
//!   Word     │s│ │ exponent │ │ fraction │ all zero │      -0.0 may occur, and acts as 0
//! ```

pub(crate) mod format;

use crate::binary::{Binary, power_of_two};
use crate::checked::{Checked, LIMIT, OVERFLOW, below_limit};
use crate::decimal::Numeral;
use crate::mbf32::steps::nearest;
use crate::mbf32::{BIAS, TOP_EXPONENT, exponent};

/// A number of significant bits.
#[derive(Clone, Copy)]
pub(crate) struct Width(pub u32);

impl Width {
    /// The last place, among the bits of an `f64`.
    #[inline(always)]
    pub const fn place(self) -> u64 {
        1 << (f64::MANTISSA_DIGITS - self.0)
    }

    /// `x` without the bits below the last place.
    #[inline(always)]
    pub const fn cut(self, x: f64) -> f64 {
        f64::from_bits(x.to_bits() & self.place().wrapping_neg())
    }

    /// The number of this width nearest to `x`. Halves go away from zero.
    #[inline(always)]
    pub const fn round(self, x: f64) -> f64 {
        self.cut(f64::from_bits(x.to_bits().wrapping_add(self.place() / 2)))
    }

    /// The largest number of this width.
    pub const fn largest(self) -> f64 {
        LIMIT - LIMIT * power_of_two(-(self.0 as i32))
    }

    /// `x` rounded, or the largest number if that overflows.
    pub fn saturate(self, x: f64) -> f64 {
        self.round(x).clamp(-self.largest(), self.largest())
    }

    /// The bytes of the stored form, with the exponent.
    pub const fn bytes(self) -> usize {
        (self.0 / u8::BITS) as usize + 1
    }

    /// The leading bits of a number other than zero, as a whole number.
    #[inline(always)]
    pub const fn significand(self, x: f64) -> u64 {
        (x.to_bits() / self.place()) % self.leading_one() + self.leading_one()
    }

    /// The top bit of a significand. The stored form has the sign there.
    #[inline(always)]
    const fn leading_one(self) -> u64 {
        1 << (self.0 - 1)
    }

    /// The stored form of `x`, as one integer.
    #[inline]
    pub fn encode(self, x: f64) -> u64 {
        let positive = if x > 0.0 { self.leading_one() } else { 0 };
        if x == 0.0 { 0 } else { (u64::from(exponent(x) as u8) << self.0) | (self.significand(x) - positive) }
    }

    /// The value of a stored form.
    pub const fn decode(self, stored: u64) -> f64 {
        let exponent = (stored >> self.0) as i32;
        let significand = stored % self.leading_one() + self.leading_one();
        let magnitude = significand as f64 * power_of_two(exponent - BIAS - self.0 as i32);
        match (exponent, stored & self.leading_one()) {
            (0, _) => 0.0,
            (_, 0) => magnitude,
            _ => -magnitude,
        }
    }

    /// The values of a table of stored forms.
    pub const fn decode_all<const N: usize>(self, stored: [u64; N]) -> [f64; N] {
        let (mut values, mut index) = ([0.0; N], 0);
        while index < N {
            values[index] = self.decode(stored[index]);
            index += 1;
        }
        values
    }

    /// `x` rounded to this width and held to the range.
    #[inline]
    pub fn fit(self, x: Binary) -> Checked {
        match x.exponent + BIAS {
            _ if x.significand == 0 => Ok(0.0),
            ..=0 => Ok(0.0),
            1..=TOP_EXPONENT => below_limit(self.round(x.truncated_to_f64())),
            _ => Err(OVERFLOW),
        }
    }
}

/// The power of two that leads `x`, with the sign of `x`; zero for zero.
#[inline(always)]
pub(crate) fn binade(x: f64) -> f64 {
    Width(1).cut(x)
}

/// The sum in an adder of `width` bits, and what the adder's last place counts. The larger operand fills the
/// adder and must not be zero; the smaller is cut off at that place.
pub(crate) fn aligned_sum(a: f64, b: f64, width: Width) -> (f64, f64) {
    let place = binade(a.abs().max(b.abs())) * power_of_two(1 - width.0 as i32);
    (((a / place).trunc() + (b / place).trunc()) * place, place)
}

/// The whole number at or below `x`. From `all_whole` on, `x` is left as it is.
#[inline(always)]
pub(crate) fn floor(x: f64, all_whole: f64) -> f64 {
    let whole = if x.abs() < all_whole { nearest(x) } else { x };
    whole - if whole > x { 1.0 } else { 0.0 }
}

/// The digits of a numeral as a whole number. The first `exact` of them fit the format, and `append` takes
/// each further one.
pub(crate) fn gather_digits(numeral: Numeral, exact: usize, append: impl Fn(f64, f64) -> Checked) -> Checked {
    let mut digits = numeral.digits().map(f64::from);
    let head = digits.by_ref().take(exact).fold(0.0, |x, digit| x * 10.0 + digit);
    digits.try_fold(head, append)
}
