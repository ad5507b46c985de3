//! The tokens of both languages, and splitting a row of BASIC into them.

use mundart_syntax::ast::Offset;

/// A place in the source.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Spot {
    pub row: usize,
    pub at: Offset,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Token {
    /// A name in small letters. In BASIC it may end in `$`, and may be a keyword.
    Name(String),
    /// One of ELAN's words in capitals, or a sign.
    Sign(String),
    Number(String),
    Text(Vec<u8>),
    /// What cannot be read, and why.
    Bad(&'static str),
}

const PAIRS: [&[u8]; 6] = [b"**", b"<>", b"<=", b">=", b":=", b"::"];

pub(crate) fn span(text: &[u8], fits: impl Fn(&u8) -> bool) -> usize {
    text.iter().take_while(|byte| fits(byte)).count()
}

pub(crate) fn string(bytes: &[u8]) -> String {
    String::from_utf8_lossy(bytes).into()
}

fn number(text: &[u8]) -> (Token, usize) {
    let digits = |from: usize| from + span(&text[from..], u8::is_ascii_digit);
    let mut end = digits(0);
    if text.get(end) == Some(&b'.') {
        end = digits(end + 1);
    }
    if matches!(text.get(end), Some(b'e' | b'E')) {
        let start = end + 1 + usize::from(matches!(text.get(end + 1), Some(b'+' | b'-')));
        end = if digits(start) > start { digits(start) } else { end };
    }
    (Token::Number(string(&text[..end])), end)
}

pub(crate) fn sign(text: &[u8]) -> (Token, usize) {
    let length = if PAIRS.iter().any(|pair| text.starts_with(pair)) { 2 } else { 1 };
    (Token::Sign(string(&text[..length])), length)
}

/// The tokens of a row of BASIC, from the byte `at` on.
pub(crate) fn basic(text: &[u8], row: usize, mut at: usize) -> Vec<(Token, Spot)> {
    let mut tokens = Vec::new();
    loop {
        at += span(&text[at..], u8::is_ascii_whitespace);
        let rest = &text[at..];
        let (token, length) = match rest {
            [] => return tokens,
            [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => number(rest),
            [b'"', inside @ ..] => match inside.iter().position(|&byte| byte == b'"') {
                Some(length) => (Token::Text(inside[..length].into()), length + 2),
                None => (Token::Bad("the string is not closed"), rest.len()),
            },
            [first, ..] if first.is_ascii_alphabetic() => {
                let stem = span(rest, u8::is_ascii_alphanumeric);
                let length = stem + usize::from(rest.get(stem) == Some(&b'$'));
                (Token::Name(string(&rest[..length]).to_ascii_lowercase()), length)
            }
            _ => sign(rest),
        };
        tokens.push((token, Spot { row, at: at as Offset }));
        at += length;
    }
}
