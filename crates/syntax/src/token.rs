//! The stored form of a line, and how to read it.
//!
//! Keywords and constants are encoded. Everything else, blanks too, stays as text.
//!
//! ```text
//! 0B nn nn   octal constant       0F nn      integer 10 to 255      1D + 4 bytes   single
//! 0C nn nn   hex constant         11 … 1A    integer 0 to 9         1F + 8 bytes   double
//! 0E nn nn   line number          1C nn nn   any other integer      81 … FD, FF xx keyword
//! ```
//!
//! Quoted strings, remarks and `DATA` items are never encoded, so there any byte is a character.

use mundart_dialect::{Dialect, Keyword, Spelling};
use mundart_numbers::{Formats, Number};
use std::ops::Range;

const OCTAL: u8 = 0x0B;
const HEX: u8 = 0x0C;
const LINE_NUMBER: u8 = 0x0E;
const BYTE: u8 = 0x0F;
const ZERO: u8 = 0x11;
const TEN: u8 = ZERO + 10;
const INTEGER: u8 = 0x1C;
const SINGLE: u8 = 0x1D;
const DOUBLE: u8 = 0x1F;
const TWO_BYTE_KEYWORD: u8 = 0xFF;

/// One unit of a stored line.
#[derive(Clone, Copy, Debug)]
pub enum Token {
    /// A reserved word or operator.
    Keyword(&'static Spelling),
    /// A decimal constant, in the dialect's own number format.
    Number(Number),
    /// A constant written with `&H`.
    Hex(u16),
    /// A constant written with `&O` or `&`.
    Octal(u16),
    /// A reference to a line.
    LineNumber(u16),
    /// Anything else.
    Char(u8),
}

impl Token {
    /// The keyword, if this is one.
    pub fn keyword(self) -> Option<Keyword> {
        match self {
            Token::Keyword(spelling) => Some(spelling.keyword),
            _ => None,
        }
    }

    /// The character, if this is one.
    pub fn char(self) -> Option<u8> {
        match self {
            Token::Char(byte) => Some(byte),
            _ => None,
        }
    }

    /// A character outside quotes and remarks. A stray control or 8-bit one would read back as a token, so it is
    /// replaced.
    pub(crate) fn plain(byte: u8) -> Token {
        Token::Char(if byte.is_ascii_graphic() || matches!(byte, 0x07 | b'\t' | b'\n' | b' ') { byte } else { b'~' })
    }

    /// Appends the stored form.
    pub(crate) fn encode(self, code: &mut Vec<u8>) {
        let mut put = |mark: u8, value: &[u8]| {
            code.push(mark);
            code.extend(value);
        };
        match self {
            Token::Keyword(spelling) => match spelling.token.to_be_bytes() {
                [0, only] => put(only, &[]),
                [first, second] => put(first, &[second]),
            },
            Token::Number(Number::Integer(digit @ 0..=9)) => put(ZERO + digit as u8, &[]),
            Token::Number(Number::Integer(byte @ 10..=255)) => put(BYTE, &[byte as u8]),
            Token::Number(Number::Integer(value)) => put(INTEGER, &value.to_le_bytes()),
            Token::Number(Number::Single(value)) => put(SINGLE, &Formats::MBF.single.to_bytes(value)),
            Token::Number(Number::Double(value)) => put(DOUBLE, &Formats::MBF.double.to_bytes(value)),
            Token::Hex(value) => put(HEX, &value.to_le_bytes()),
            Token::Octal(value) => put(OCTAL, &value.to_le_bytes()),
            Token::LineNumber(number) => put(LINE_NUMBER, &number.to_le_bytes()),
            Token::Char(byte) => put(byte, &[]),
        }
    }

    /// The token that `code` starts with, and its length. Bytes that encode nothing are characters.
    fn decode(dialect: &Dialect, code: &[u8]) -> Option<(Token, usize)> {
        let keyword = |token| dialect.keywords.stored_as(token).map(Token::Keyword);
        let integer = |value: i16| Token::Number(Number::Integer(value));
        let encoded = match *code {
            [OCTAL, low, high, ..] => Some((Token::Octal(u16::from_le_bytes([low, high])), 3)),
            [HEX, low, high, ..] => Some((Token::Hex(u16::from_le_bytes([low, high])), 3)),
            [LINE_NUMBER, low, high, ..] => Some((Token::LineNumber(u16::from_le_bytes([low, high])), 3)),
            [INTEGER, low, high, ..] => Some((integer(i16::from_le_bytes([low, high])), 3)),
            [BYTE, value, ..] => Some((integer(value.into()), 2)),
            [digit @ ZERO..=TEN, ..] => Some((integer((digit - ZERO).into()), 1)),
            [SINGLE, ..] => {
                code.get(1..5).map(|b| (Token::Number(Number::Single(Formats::MBF.single.from_bytes(b))), 5))
            }
            [DOUBLE, ..] => {
                code.get(1..9).map(|b| (Token::Number(Number::Double(Formats::MBF.double.from_bytes(b))), 9))
            }
            [TWO_BYTE_KEYWORD, second, ..] => keyword(u16::from_be_bytes([TWO_BYTE_KEYWORD, second])).map(|k| (k, 2)),
            [only @ 0x80..=0xFF, ..] => keyword(only.into()).map(|keyword| (keyword, 1)),
            _ => None,
        };
        encoded.or(code.first().map(|&byte| (Token::Char(byte), 1)))
    }
}

/// Follows a line from left to right and knows whether the next byte is plain text.
#[derive(Default)]
pub(crate) struct Verbatim {
    quoted: bool,
    data: bool,
    remark: bool,
    /// In a remark that the next colon ends.
    aside: bool,
}

impl Verbatim {
    pub(crate) fn is_on(&self) -> bool {
        self.quoted || self.data || self.remark || self.aside
    }

    pub(crate) fn pass(&mut self, token: Token) {
        match (token.char(), token.keyword()) {
            (byte, _) if self.aside => self.aside = byte != Some(b':'),
            (_, Some(Keyword::Remark)) => self.aside = true,
            (Some(b'"'), _) => self.quoted = !self.quoted,
            (Some(b':'), _) if !self.quoted => self.data = false,
            (_, Some(Keyword::Data)) => self.data = true,
            (_, Some(Keyword::Rem | Keyword::Image)) => self.remark = true,
            _ => {}
        }
    }
}

/// The tokens of a stored line, each with the bytes that it takes. A zero outside a constant ends the line.
pub fn tokens<'a>(dialect: &'a Dialect, code: &'a [u8]) -> impl Iterator<Item = (Range<usize>, Token)> + 'a {
    let mut at = 0;
    let mut verbatim = Verbatim::default();
    let mut after_rem = false;
    std::iter::from_fn(move || {
        let rest = code.get(at..)?;
        let first = *rest.first().filter(|&&byte| byte != 0)?;
        let (mut token, mut length) = Token::decode(dialect, rest)?;
        if verbatim.is_on() && !(after_rem && token.keyword() == Some(Keyword::Apostrophe)) {
            (token, length) = (Token::Char(first), 1);
        }
        after_rem = token.keyword() == Some(Keyword::Rem);
        verbatim.pass(token);
        at += length;
        Some((at - length..at, token))
    })
}
