//! The notations of the PC 100 and TDL, which have one type of number.
//!
//! ```text
//!   [+|-] digits [. digits] [E [+|-] digits]                & hex   (TDL only)
//! ```
//!
//! Every part may be missing, and blanks may stand anywhere. Letters must be capitals.

use super::{Number, ReadAs, Reading, Scanner};
use crate::{Format, Function, Notation, Outcome, checked, regardless};

pub(super) fn read(mut scanner: Scanner, format: Format, mode: ReadAs) -> Reading {
    let is_tdl = scanner.notation == Notation::Tdl;
    // TDL's `VAL` looks for a sign or `&` in the very first place only.
    let may_have_prefix = !(is_tdl && mode == ReadAs::Val && scanner.after_blanks() > 0);
    let prefix = if may_have_prefix { scanner.take(if is_tdl { b"+-&" } else { b"+-" }) } else { None };
    let outcome = match prefix {
        Some(b'&') => hexadecimal(&mut scanner, format),
        Some(b'-') => decimal(&mut scanner, format).and_then(|x| format.apply(Function::Negate, x)),
        _ => decimal(&mut scanner, format),
    };
    Reading { overflows: outcome.is_err().into(), ..scanner.reading(Number::Single(regardless(outcome))) }
}

fn decimal(scanner: &mut Scanner, format: Format) -> Outcome {
    let (mut numeral, _) = scanner.numeral();
    if scanner.take(b"E").is_some() {
        numeral.exponent = scanner.exponent();
    }
    format.evaluate(numeral)
}

/// From 0 to 65535, with any number of leading zeros.
fn hexadecimal(scanner: &mut Scanner, format: Format) -> Outcome {
    let digits = std::iter::from_fn(|| char::from(scanner.take(b"0123456789ABCDEF")?).to_digit(16));
    let value = digits.fold(0_u32, |value, digit| value.saturating_mul(16).saturating_add(digit));
    u16::try_from(value).map(|value| format.from_int(value.into())).map_err(|_| checked::OVERFLOW)
}
