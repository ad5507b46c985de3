//! Reading a number from text: program constants, `VAL`, `INPUT` and `READ`.
//!
//! This is BASIC-80's notation. [`untyped`] has the simpler ones.
//!
//! ```text
//!   [+|-] digits [. digits] [ (E|D) [+|-] digits | % | ! | # ]        &H hex      &O octal      & octal
//! ```
//!
//! Every part may be missing, and blanks may stand anywhere except among hexadecimal digits. Reading stops
//! at the first byte that does not fit, and never fails for that: the caller decides what may follow.

mod untyped;

use crate::decimal::Numeral;
use crate::{Format, Formats, Function, Notation, Release, Word, regardless};

/// A number with its type.
#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Number {
    /// A `%` value.
    Integer(i16),
    /// A `!` value, in the format [`Formats::single`].
    Single(Word),
    /// A `#` value, in the format [`Formats::double`].
    Double(Word),
}

/// What type a number without a suffix is read in.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum ReadAs {
    /// The narrowest that its spelling allows. For constants, and for `INPUT`, `INPUT#` and `READ` into an
    /// integer or a single.
    Written,
    /// Double. For `INPUT`, `INPUT#` and `READ` into a double.
    Double,
    /// The same for `VAL`, which in TDL and 4.51 takes no sign after a blank.
    Val,
}

/// What [`Formats::read`] found.
#[derive(Clone, Copy, PartialEq, Debug)]
pub struct Reading {
    /// The number; zero if there are no digits.
    pub value: Number,
    /// The bytes used. Trailing blanks count only after an octal number.
    pub length: usize,
    /// How often the original prints `Overflow` and goes on: once at most. The PC 100 and TDL stop instead.
    pub overflows: u8,
    /// Whether the original stops with `Overflow`, as for `40000%` or `&H10000`.
    pub fatal: bool,
    /// Whether the original stops with `Syntax error`, as for an 8 or 9 in an octal number.
    pub malformed: bool,
}

/// A number with more significant digits than this is a double.
const SINGLE_DIGITS: usize = 7;

#[derive(Clone, Copy, PartialEq)]
enum Type {
    Integer,
    Single,
    Double,
}

impl Formats {
    /// Reads the number at the start of `text`, after any blanks.
    pub fn read(self, text: &[u8], mode: ReadAs) -> Reading {
        let mut scanner = Scanner { text, used: 0, notation: self.notation };
        if !matches!(self.notation, Notation::Basic80(_)) {
            return untyped::read(scanner, self.single, mode);
        }
        // 4.51's `VAL` looks for a sign or `&` in the very first place only.
        let may_have_prefix = !(scanner.is_version_4() && mode == ReadAs::Val && scanner.after_blanks() > 0);
        let prefix = if may_have_prefix { scanner.take(b"+-&") } else { None };
        if prefix == Some(b'&') {
            return if scanner.take(b"H").is_some() { scanner.hexadecimal() } else { scanner.octal() };
        }
        let negative = prefix == Some(b'-');
        let (mut numeral, has_point) = scanner.numeral();
        let mut kind = if mode != ReadAs::Written || numeral.digits().nth(SINGLE_DIGITS).is_some() {
            Type::Double
        } else if has_point || whole_value(numeral) > i16::MAX.into() {
            Type::Single
        } else {
            Type::Integer
        };

        let mark = if scanner.at_keyword() { None } else { scanner.take(b"ED%!#") };
        match mark {
            Some(b'E') if kind == Type::Integer || scanner.is_version_4() => kind = Type::Single,
            Some(b'!') => kind = Type::Single,
            Some(b'D' | b'#') => kind = Type::Double,
            _ => {}
        }
        if let Some(b'E' | b'D') = mark {
            numeral.exponent = scanner.exponent();
        }

        let format = match kind {
            Type::Integer => return scanner.integer(whole_value(numeral) as i16 * if negative { -1 } else { 1 }),
            Type::Single => self.single,
            Type::Double => self.double,
        };
        let outcome = format.evaluate(numeral);
        let magnitude = regardless(outcome);
        let x = if negative { regardless(format.apply(Function::Negate, magnitude)) } else { magnitude };
        let reading = if mark == Some(b'%') && scanner.is_version_4() {
            scanner.malformed()
        } else if mark == Some(b'%') {
            format.round_to_int(x).map_or_else(|| scanner.overflow(), |n| scanner.integer(n))
        } else {
            scanner.reading(typed(kind, format, x))
        };
        Reading { overflows: outcome.is_err().into(), ..reading }
    }
}

/// The value of at most [`SINGLE_DIGITS`] digits.
fn whole_value(numeral: Numeral) -> i32 {
    numeral.digits().fold(0, |n, digit| n * 10 + i32::from(digit))
}

fn typed(kind: Type, format: Format, x: Word) -> Number {
    match kind {
        Type::Double => Number::Double(x),
        // The one integer whose digits alone make a single.
        _ if x == format.from_int(i16::MIN.into()) => Number::Integer(i16::MIN),
        _ => Number::Single(x),
    }
}

#[derive(Clone, Copy)]
struct Scanner<'a> {
    text: &'a [u8],
    /// Bytes up to and including the last one taken.
    used: usize,
    notation: Notation,
}

impl<'a> Scanner<'a> {
    fn is_version_4(&self) -> bool {
        self.notation == Notation::Basic80(Release::V451)
    }

    /// Tabs and line feeds count as blanks, except on the PC 100.
    fn after_blanks(&self) -> usize {
        let is_blank = |byte: u8| byte == b' ' || (matches!(byte, b'\t' | b'\n') && self.notation != Notation::Pc100);
        self.used + self.text[self.used..].iter().take_while(|&&byte| is_blank(byte)).count()
    }

    /// Takes the next byte that is not a blank, if it is among `wanted`. Only BASIC-80 from version 5 on takes
    /// small letters for capitals.
    fn take(&mut self, wanted: &[u8]) -> Option<u8> {
        let at = self.after_blanks();
        let byte = *self.text.get(at)?;
        let byte = if matches!(self.notation, Notation::Basic80(_)) && !self.is_version_4() {
            byte.to_ascii_uppercase()
        } else {
            byte
        };
        wanted.contains(&byte).then(|| {
            self.used = at + 1;
            byte
        })
    }

    fn digit(&mut self) -> Option<u8> {
        self.take(b"0123456789").map(|byte| byte - b'0')
    }

    /// Whether `EL` or `EQ` comes next. The original leaves that `E` to `ELSE`, and version 5 to `EQV`.
    fn at_keyword(mut self) -> bool {
        self.take(b"E").is_some() && self.take(if self.is_version_4() { b"L" } else { b"LQ" }).is_some()
    }

    /// Takes digits with at most one point, and says whether there was one.
    fn numeral(&mut self) -> (Numeral<'a>, bool) {
        let start = self.used;
        while self.digit().is_some() {}
        let has_point = self.take(b".").is_some();
        let mut decimals = 0_i32;
        while self.digit().is_some() {
            decimals = decimals.saturating_add(1);
        }
        (Numeral { text: &self.text[start..self.used], decimals, exponent: 0 }, has_point)
    }

    fn exponent(&mut self) -> i32 {
        let negative = self.take(b"+-") == Some(b'-');
        let mut exponent = 0_i32;
        while let Some(digit) = self.digit() {
            exponent = exponent.saturating_mul(10).saturating_add(digit.into());
        }
        if negative { -exponent } else { exponent }
    }

    /// A fifth digit overflows even if the first ones are zeros.
    fn hexadecimal(mut self) -> Reading {
        if self.notation == Notation::Basic80(Release::Compiled) {
            return self.in_base(16);
        }
        let text = self.text[self.used..].iter().take_while(|byte| !(byte.is_ascii_lowercase() && self.is_version_4()));
        let digits = text.map_while(|&byte| char::from(byte).to_digit(16));
        let (count, value) = digits.fold((0, 0), |(count, value), digit| (count + 1, (value << 4) | digit));
        self.used += count;
        if count > 4 { self.overflow() } else { self.integer(value as i16) }
    }

    fn octal(mut self) -> Reading {
        self.take(b"O");
        if self.notation == Notation::Basic80(Release::Compiled) {
            return self.in_base(8);
        }
        let mut value = 0_u16;
        while let Some(digit) = self.digit() {
            if digit >= 8 {
                return self.malformed();
            }
            let Some(shifted) = value.checked_mul(8) else { return self.overflow() };
            value = shifted + u16::from(digit);
        }
        // The original swallows the blanks after an octal number, but no other.
        self.used = self.after_blanks();
        self.integer(value as i16)
    }

    /// BASC reads up to the first byte that is no digit, and minds only the size of the value.
    fn in_base(mut self, base: u32) -> Reading {
        let digits = self.text[self.used..].iter().map_while(|&byte| char::from(byte).to_digit(base));
        self.used += digits.clone().count();
        let value = digits.fold(0_u32, |value, digit| value.saturating_mul(base).saturating_add(digit));
        u16::try_from(value).map_or_else(|_| self.overflow(), |value| self.integer(value as i16))
    }

    fn malformed(&self) -> Reading {
        Reading { malformed: true, ..self.integer(0) }
    }

    fn reading(&self, value: Number) -> Reading {
        Reading { value, length: self.used, overflows: 0, fatal: false, malformed: false }
    }

    fn integer(&self, n: i16) -> Reading {
        self.reading(Number::Integer(n))
    }

    fn overflow(&self) -> Reading {
        Reading { fatal: true, ..self.integer(0) }
    }
}
