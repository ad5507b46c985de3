//! Splitting rows into tokens. The two languages differ in their words, strings and comments.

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

fn span(text: &[u8], fits: impl Fn(&u8) -> bool) -> usize {
    text.iter().take_while(|byte| fits(byte)).count()
}

fn string(bytes: &[u8]) -> String {
    String::from_utf8_lossy(bytes).into()
}

/// In ELAN a point that no digit follows ends a refinement.
fn number(text: &[u8], is_elan: bool) -> (Token, usize) {
    let digits = |from: usize| from + span(&text[from..], u8::is_ascii_digit);
    let mut end = digits(0);
    if text.get(end) == Some(&b'.') && (!is_elan || digits(end + 1) > end + 1) {
        end = digits(end + 1);
    }
    if matches!(text.get(end), Some(b'e' | b'E')) {
        let start = end + 1 + usize::from(matches!(text.get(end + 1), Some(b'+' | b'-')));
        end = if digits(start) > start { digits(start) } else { end };
    }
    (Token::Number(string(&text[..end])), end)
}

fn sign(text: &[u8]) -> (Token, usize) {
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
            [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => number(rest, false),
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

/// The tokens of some rows of ELAN, each given with its index and the byte to start at.
pub(crate) fn elan<'a>(rows: impl Iterator<Item = (usize, &'a [u8], usize)>) -> Vec<(Token, Spot)> {
    let (mut tokens, mut comment) = (Vec::new(), None::<(&[u8], Spot)>);
    for (row, text, mut at) in rows {
        while at < text.len() {
            let (rest, spot) = (&text[at..], Spot { row, at: at as Offset });
            at += match rest {
                _ if let Some((end, _)) = comment => {
                    comment.take_if(|_| rest.starts_with(end)).map_or(1, |_| end.len())
                }
                [b'(', b'*', ..] => comment.insert((b"*)", spot)).0.len(),
                [b'{', ..] => comment.insert((b"}", spot)).0.len(),
                [b'#', ..] => comment.insert((b"#", spot)).0.len(),
                [first, ..] if first.is_ascii_whitespace() => 1,
                _ => {
                    let (token, length) = elan_token(rest);
                    tokens.push((token, spot));
                    length
                }
            };
        }
    }
    tokens.extend(comment.map(|(_, spot)| (Token::Bad("the comment is not closed"), spot)));
    tokens
}

fn elan_token(text: &[u8]) -> (Token, usize) {
    match text[0] {
        b'0'..=b'9' => number(text, true),
        b'"' => denoter(text),
        b'A'..=b'Z' => {
            let length = span(text, u8::is_ascii_uppercase);
            (Token::Sign(string(&text[..length])), length)
        }
        b'a'..=b'z' => {
            let length = span(text, |byte| matches!(byte, b'a'..=b'z' | b'0'..=b'9' | b' '));
            (Token::Name(string(&text[..length]).replace(' ', "")), length)
        }
        _ => sign(text),
    }
}

/// Inside a text, `""` is a quotation mark and `"13"` is the character with that code.
fn denoter(text: &[u8]) -> (Token, usize) {
    let (mut characters, mut at) = (Vec::new(), 1);
    while let Some(&byte) = text.get(at) {
        at += 1;
        let digits = span(&text[at..], u8::is_ascii_digit);
        let code = if digits == 0 { Some(b'"') } else { string(&text[at..at + digits]).parse().ok() };
        match code.filter(|_| text.get(at + digits) == Some(&b'"')) {
            _ if byte != b'"' => characters.push(byte),
            Some(code) => {
                characters.push(code);
                at += digits + 1;
            }
            None => return (Token::Text(characters), at),
        }
    }
    (Token::Bad("the text is not closed"), at)
}
