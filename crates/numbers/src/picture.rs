//! The numeric fields of `PRINT USING`.
//!
//! ```text
//!   picture   **$##,###  .##       ^^^^      -
//!             before     decimals  exponent  sign
//!
//!   output    ****  -$      123    .45       E+00      -
//!             fill  prefix  whole  decimals  exponent  trailing sign
//! ```
//!
//! The number is rounded to the field and split at the point. Whatever stands left of the point is then
//! right-aligned in the `before` columns, or marked with `%` if it does not fit. Places beyond the format's
//! precision are zeros.

use crate::arithmetic::Arithmetic;
use crate::binary::Binary;
use crate::decimal::{Decimal, Digits, Precision, Style, push_exponent, push_zeros};
use crate::{Function, Word, print, regardless};

/// A numeric field of a format string.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash, Debug)]
pub struct Picture {
    /// All columns left of the point: `#`, commas, `$$`, `**` and a leading `+`.
    pub before: u8,
    /// The `#` after the point, or `None` if there is no point.
    pub decimals: Option<u8>,
    /// Whether there is a comma left of the point, which groups the digits in threes.
    pub commas: bool,
    /// Whether `$` precedes the digits: `$$` or `**$`.
    pub dollar: bool,
    /// Whether `*` fills the unused columns: `**` or `**$`.
    pub stars: bool,
    /// Where the sign goes.
    pub sign: SignStyle,
    /// Whether the field has `^^^^`.
    pub exponent: bool,
    /// TDL's `PRECISION`, or 0. It counts only for a number so large that it is shown in the free format.
    pub digits: u8,
}

/// How a [`Picture`] shows the sign.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash, Debug)]
pub enum SignStyle {
    /// A minus before negative numbers.
    #[default]
    Minus,
    /// Plus or minus before the number.
    LeadingPlus,
    /// Plus or minus after the number.
    TrailingPlus,
    /// Blank or minus after the number.
    TrailingMinus,
}

impl SignStyle {
    /// The characters before and after a number.
    fn marks(self, negative: bool) -> (Option<u8>, Option<u8>) {
        let or_minus = |positive| Some(if negative { b'-' } else { positive });
        match self {
            Self::Minus => (negative.then_some(b'-'), None),
            Self::LeadingPlus => (or_minus(b'+'), None),
            Self::TrailingPlus => (None, or_minus(b'+')),
            Self::TrailingMinus => (None, or_minus(b' ')),
        }
    }
}

/// From here on, only a field with an exponent is filled in.
const TOO_LARGE: i64 = 10_i64.pow(16);

pub(crate) fn print<A: Arithmetic>(x: Word, picture: &Picture, out: &mut Vec<u8>) {
    let magnitude = regardless(A::apply(Function::Abs, x));
    // The sign is that of the unrounded number, so -.4 can show as -0.
    let (leading, trailing) = picture.sign.marks(A::compare(x, Word::ZERO).is_lt());
    let field = Field { picture, leading, decimals: picture.decimals.unwrap_or(0).into() };

    if picture.exponent {
        // One column stays free for a leading sign, even if there is none to show or no column to spare.
        let whole = i32::from(picture.before) - i32::from(trailing.is_none());
        let number = A::to_decimal(x, Precision::Digits(whole + field.decimals));
        field.push_scientific(number, whole, magnitude == Word::ZERO, &A::STYLE, out);
    } else if A::compare(magnitude, regardless(A::from_binary(Binary::from_int(TOO_LARGE)))).is_lt() {
        field.push_fixed(A::to_decimal(x, Precision::Decimals(field.decimals)), out);
    } else {
        // The original falls back on the free format, and loses the sign on the way.
        out.push(b'%');
        return print_digits::<A>(magnitude, picture.digits, out);
    }
    out.extend(trailing.map(|mark| if mark == b' ' && picture.stars && A::STYLE.starred_sign { b'*' } else { mark }));
}

/// With fewer digits than its own, TDL shows a number plainly only from .1 up to the largest that they can
/// spell. Any other goes into a field like `##.###^^^^`, so it keeps its trailing zeros, and a carry in
/// rounding takes the column of the sign.
pub(crate) fn print_digits<A: Arithmetic>(x: Word, digits: u8, out: &mut Vec<u8>) {
    if digits == 0 || i32::from(digits) >= A::STYLE.digits || A::compare(x, Word::ZERO).is_eq() {
        return print::print::<A>(x, out);
    }
    let whole = A::STYLE.digits + A::to_decimal(x, Precision::Full).exponent;
    if (0..=digits.into()).contains(&whole) {
        print::print_rounded::<A>(x, Precision::Digits(digits.into()), out);
    } else {
        let decimals = (digits > 1).then_some(digits - 1);
        print::<A>(x, &Picture { before: 2, decimals, exponent: true, ..Picture::default() }, out);
    }
}

/// A picture about to be filled in.
struct Field<'a> {
    picture: &'a Picture,
    leading: Option<u8>,
    decimals: i32,
}

impl Field<'_> {
    /// Appends `number` with `whole` digits before the point, and the exponent that makes up for it.
    /// A carry in rounding adds a digit instead of raising the exponent: `10.000E+00`.
    fn push_scientific(&self, number: Decimal, whole: i32, zero: bool, style: &Style, out: &mut Vec<u8>) {
        let padding = (whole + self.decimals - style.digits).max(0);
        let mantissa = Decimal { digits: number.digits, exponent: padding - self.decimals };
        if whole < 0 && self.decimals > style.digits {
            // The point would come before the first place that the original writes, so it never does.
            out.push(b'%');
            out.extend(self.leading);
            out.extend(Digits::of(number.digits).as_bytes());
            push_zeros(if zero { 1 } else { padding }, out);
        } else {
            Field { picture: &Picture { commas: false, ..*self.picture }, ..*self }.push_fixed(mantissa, out);
        }
        push_exponent(style, if zero { 0 } else { number.exponent - mantissa.exponent }, out);
    }

    /// Appends `number`, which has no digit beyond the field's decimals.
    fn push_fixed(&self, number: Decimal, out: &mut Vec<u8>) {
        let digits = Digits::of(number.digits);
        let digits = digits.as_bytes();
        // The digit that counts 10^place.
        let digit = |place: i32| {
            let from_right = usize::try_from(place - number.exponent).ok();
            from_right.and_then(|n| digits.iter().rev().nth(n)).copied().unwrap_or(b'0')
        };
        let whole = if digits.is_empty() { 0 } else { (digits.len() as i32 + number.exponent).max(0) };
        let prefix = self.leading.into_iter().chain(self.picture.dollar.then_some(b'$'));
        let room = i32::from(self.picture.before) - prefix.clone().count() as i32;

        // A lone zero before the point gives way if there is no room for it and a digit follows.
        let whole = if whole == 0 && (room > 0 || self.decimals == 0) { 1 } else { whole };
        let commas = if self.picture.commas { (whole - 1) / 3 } else { 0 };
        match room - whole - commas {
            ..0 => out.push(b'%'),
            spare => out.extend((0..spare).map(|_| if self.picture.stars { b'*' } else { b' ' })),
        }
        out.extend(prefix);
        for place in (0..whole).rev() {
            out.push(digit(place));
            if self.picture.commas && place > 0 && place % 3 == 0 {
                out.push(b',');
            }
        }
        out.extend(self.picture.decimals.map(|_| b'.'));
        out.extend((1..=self.decimals).map(|place| digit(-place)));
    }
}
