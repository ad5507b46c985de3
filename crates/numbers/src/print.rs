//! The free format of `PRINT`, `STR$` and `LIST`.
//!
//! A number is shown without an exponent from .01 up to the largest that its digits can spell, and below
//! .01 if it has few enough decimals. Trailing zeros and the zero before the point are left out.

use crate::Word;
use crate::arithmetic::Arithmetic;
use crate::decimal::{Decimal, Digits, Precision, Style, push_exponent, push_zeros};

/// From this many zeros after the point on, there is always an exponent: `1D-16`, but `.000000000000001`.
const TOO_MANY_ZEROS: i32 = 15;

pub(crate) fn print<A: Arithmetic>(x: Word, out: &mut Vec<u8>) {
    print_rounded::<A>(x, Precision::Full, out);
}

pub(crate) fn print_rounded<A: Arithmetic>(x: Word, precision: Precision, out: &mut Vec<u8>) {
    out.push(if A::compare(x, Word::ZERO).is_lt() { b'-' } else { b' ' });
    push_magnitude(A::to_decimal(x, precision), &A::STYLE, out);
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
