//! Images, section 2.27 of the manual. Every field for a number keeps one place for its sign.

use super::decimal::Decimal;
use super::texts::{check_length, right_or_stars};
use crate::{Done, Stop};
use mundart_dialect::ErrorKind;
use mundart_numbers::Digits;

const EXPONENT: &[u8] = b"^^^^";

pub(super) enum Datum {
    Number(Decimal),
    Text(Vec<u8>),
}

/// An image, and the text that has been made of it so far.
#[derive(Default)]
pub(super) struct Filling {
    image: Vec<u8>,
    at: usize,
    /// `PRINT` repeats an image on a new line, and fills the fields that are left over with blanks.
    is_print: bool,
    text: Vec<u8>,
}

fn run(text: &[u8], byte: u8) -> usize {
    text.iter().take_while(|&&other| other == byte).count()
}

/// The length of the field at the start of `image`, or 0.
fn field_length(image: &[u8]) -> usize {
    match image {
        [b'\'', letter @ (b'L' | b'R' | b'C'), ..] => 1 + run(&image[1..], *letter),
        [b'\'', ..] => 1,
        _ => {
            let dollars = run(image, b'$');
            let whole = dollars + run(&image[dollars..], b'#');
            let decimals =
                if whole > 0 && image.get(whole) == Some(&b'.') { run(&image[whole + 1..], b'#') } else { 0 };
            let length = whole + if decimals > 0 { 1 + decimals } else { 0 };
            let exponent = if decimals > 0 && image[length..].starts_with(EXPONENT) { EXPONENT.len() } else { 0 };
            if length < 2 { 0 } else { length + exponent }
        }
    }
}

fn text_field(field: &[u8], text: &[u8]) -> Vec<u8> {
    let text = &text[..text.len().min(field.len())];
    let spare = field.len() - text.len();
    let before = match field.get(1) {
        Some(b'R') => spare,
        Some(b'C') => spare / 2,
        _ => 0,
    };
    [&vec![b' '; before], text, &vec![b' '; spare - before]].concat()
}

fn number_field(field: &[u8], number: &Decimal) -> Vec<u8> {
    let mantissa = field.strip_suffix(EXPONENT).unwrap_or(field);
    let point = mantissa.iter().position(|&byte| byte == b'.');
    let (places, decimals) = point.map_or((mantissa.len(), 0), |point| (point, mantissa.len() - point - 1));
    let dollars = run(field, b'$');
    let (mut shown, mut tail) = (number.clone(), String::new());
    if mantissa.len() < field.len() {
        let before = (places - 1).saturating_sub(dollars.min(1)) as i32;
        let rounded = number.rounded(before + decimals as i32);
        let exponent = if rounded.0.digits.is_empty() { 0 } else { rounded.0.exponent - before };
        (shown, tail) = (
            Decimal(Digits { exponent: before, ..rounded.0 }),
            format!("E{:>3}", format!("{}{:02}", if exponent < 0 { "-" } else { "" }, exponent.abs())),
        );
    }
    let (whole, _) = shown.parts();
    let digits = match point {
        Some(_) => shown.fixed(decimals),
        None => format!("{}{whole:0>1}", if whole.is_empty() { "" } else { shown.sign() }),
    };
    let (sign, digits) = digits.strip_prefix('-').map_or((" ", &digits[..]), |digits| ("-", digits));
    let digits = if places == 1 { digits.strip_prefix('0').unwrap_or(digits) } else { digits };
    let text = match dollars {
        0 => format!("{sign}{digits}{tail}"),
        1 => format!("${:>1$}", format!("{sign}{digits}{tail}"), (field.len() - 1).min(u16::MAX.into())),
        _ => format!("{sign}${digits}{tail}"),
    };
    right_or_stars(&text, field.len())
}

impl Filling {
    pub(super) fn new(image: &[u8], is_print: bool) -> Self {
        Self { image: image.into(), is_print, ..Self::default() }
    }

    /// Copies the text up to the next field, and gives that.
    fn next_field(&mut self) -> Option<Vec<u8>> {
        while let rest @ [first, ..] = &self.image[self.at..] {
            let length = field_length(rest);
            self.at += length.max(1);
            if length > 0 {
                return Some(rest[..length].into());
            }
            self.text.push(*first);
        }
        None
    }

    pub(super) fn put(&mut self, datum: Datum) -> Done {
        let field = self.next_field().or_else(|| {
            self.at = 0;
            self.text.extend(if self.is_print { &b"\r\n"[..] } else { b"" });
            self.next_field()
        });
        let field = field.ok_or_else(|| Stop::illegal("the image has no field"))?;
        self.text.extend(match (datum, field[0] == b'\'') {
            (Datum::Text(text), true) => text_field(&field, &text),
            (Datum::Number(number), false) => number_field(&field, &number),
            _ => return Err(Stop::error(ErrorKind::TypeMismatch, "the image's next field is for the other type")),
        });
        check_length(self.text.len())
    }

    pub(super) fn finish(&mut self) -> Vec<u8> {
        while let Some(field) = self.next_field().filter(|_| self.is_print) {
            self.text.extend(vec![b' '; field.len()]);
        }
        std::mem::take(&mut self.text)
    }
}
