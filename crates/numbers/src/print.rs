//! The free format of `PRINT`, `STR$` and `LIST`.
//!
//! A number is shown without an exponent from .01 up to the largest that its digits can spell, and below
//! .01 if it has few enough decimals. Trailing zeros and the zero before the point are left out.

use crate::decimal::{Decimal, Digits, Precision, Style, push_exponent, push_zeros};
use crate::format::Arithmetic;
use crate::{Picture, Word, picture};

/// From this many zeros after the point on, there is always an exponent: `1D-16`, but `.000000000000001`.
const TOO_MANY_ZEROS: i32 = 15;

pub(crate) fn print<A: Arithmetic>(x: Word, out: &mut Vec<u8>) {
    push_sign::<A>(x, out);
    push_magnitude(A::to_decimal(x, Precision::Full), &A::STYLE, out);
}

/// With fewer digits than its own, TDL shows a number plainly only from .1 up to the largest that they can
/// spell. Any other goes into a field like `##.###^^^^`, so it keeps its trailing zeros, and a carry in
/// rounding takes the column of the sign.
pub(crate) fn print_digits<A: Arithmetic>(x: Word, digits: u8, out: &mut Vec<u8>) {
    if digits == 0 || i32::from(digits) >= A::STYLE.digits || A::compare(x, Word::ZERO).is_eq() {
        return print::<A>(x, out);
    }
    let whole = A::STYLE.digits + A::to_decimal(x, Precision::Full).exponent;
    if (0..=digits.into()).contains(&whole) {
        push_sign::<A>(x, out);
        push_magnitude(A::to_decimal(x, Precision::Digits(digits.into())), &A::STYLE, out);
    } else {
        let decimals = (digits > 1).then_some(digits - 1);
        picture::print::<A>(x, &Picture { before: 2, decimals, exponent: true, ..Picture::default() }, out);
    }
}

fn push_sign<A: Arithmetic>(x: Word, out: &mut Vec<u8>) {
    out.push(if A::compare(x, Word::ZERO).is_lt() { b'-' } else { b' ' });
}

fn push_magnitude(number: Decimal, style: &Style, out: &mut Vec<u8>) {
    let digits = Digits::of(number.digits);
    let all = digits.as_bytes();
    let Some(last) = all.iter().rposition(|&digit| digit != b'0') else {
        return out.push(b'0');
    };
    let digits = &all[..=last];
    // Places before the point; if negative, zeros after it.
    let whole = all.len() as i32 + number.exponent;
    let decimals = digits.len() as i32 - whole;

    let plain = match -whole {
        ..=1 => whole <= style.digits,
        zeros => zeros < TOO_MANY_ZEROS && decimals <= style.most_decimals,
    };
    if plain {
        push_with_point(digits, whole, out);
    } else {
        push_with_point(digits, 1, out);
        push_exponent(style, whole - 1, out);
    }
}

/// Appends `digits` with `whole` places before the point, and no point if nothing would follow it.
fn push_with_point(digits: &[u8], whole: i32, out: &mut Vec<u8>) {
    let (before, after) = digits.split_at(whole.clamp(0, digits.len() as i32) as usize);
    out.extend(before);
    push_zeros(whole - digits.len() as i32, out);
    if !after.is_empty() {
        out.push(b'.');
        push_zeros(-whole, out);
        out.extend(after);
    }
}
