//! Splitting rows of ELAN into tokens.
//!
//! Blanks inside a name or a number do not count. A word that has several spellings gets the shortest, so that
//! `END REPEAT` is `PER`.

use crate::scan::{Spot, Token, sign, span, string};
use mundart_syntax::ast::Offset;

/// A row's index, its text, and the byte to start at.
pub(crate) type Row<'a> = (usize, &'a [u8], usize);

/// The columns that a row of ELAN leaves free.
const MARGIN: usize = 5;
const COMMENTS: [(&[u8], &[u8]); 3] = [(b"(*", b"*)"), (b"{", b"}"), (b"#", b"#")];
const SPELLINGS: [(&str, &str); 8] = [
    ("REPEAT", "REP"),
    ("PROCEDURE", "PROC"),
    ("OPERATOR", "OP"),
    ("ENDIF", "FI"),
    ("ENDREP", "PER"),
    ("ENDREPEAT", "PER"),
    ("ENDPROCEDURE", "ENDPROC"),
    ("ENDOPERATOR", "ENDOP"),
];

const OPEN_TEXT: Token = Token::Bad("the text is not closed");

/// A text can run over several rows. If one then never closes, each ends with its row, which shows where the fault is.
pub(crate) fn scan(rows: &[Row]) -> Vec<(Token, Spot)> {
    let (mut text, mut spots) = (Vec::new(), Vec::new());
    for &(row, bytes, start) in rows {
        text.extend(bytes[start..].iter().chain(b"\n"));
        spots.extend((start..=bytes.len()).map(|at| Spot { row, at: at as Offset }));
    }
    let whole = tokens(&text, &spots, true);
    if whole.last().is_some_and(|(token, _)| *token == OPEN_TEXT) { tokens(&text, &spots, false) } else { whole }
}

fn tokens(text: &[u8], spots: &[Spot], has_long_texts: bool) -> Vec<(Token, Spot)> {
    let (mut tokens, mut at, mut nests) = (Vec::<(Token, Spot)>::new(), 0, true);
    while let rest @ [first, ..] = &text[at..] {
        let (token, length) = match COMMENTS.iter().find(|(opener, _)| rest.starts_with(opener)) {
            Some(&brackets) => match comment(rest, brackets, &mut nests) {
                Some(length) => (None, length),
                None => (Some(Token::Bad("the comment is not closed")), rest.len()),
            },
            None if first.is_ascii_whitespace() => (None, 1),
            None => {
                let (token, length) = token(rest, has_long_texts);
                (Some(token), length)
            }
        };
        match (tokens.last_mut(), token) {
            (Some((Token::Sign(end), _)), Some(Token::Sign(word))) if end == "END" && is_bold(&word) => {
                *end = shortest(format!("END{word}"))
            }
            (_, token) => tokens.extend(token.map(|token| (token, spots[at]))),
        }
        at += length;
    }
    tokens
}

/// Is it a word in capitals?
pub(super) fn is_bold(word: &str) -> bool {
    word.starts_with(|first: char| first.is_ascii_uppercase())
}

fn shortest(word: String) -> String {
    SPELLINGS.iter().find(|(long, _)| *long == word).map_or(word, |(_, short)| (*short).into())
}

/// The length of the comment that starts `text`. Comments nest, until one turns out not to close that way.
fn comment(text: &[u8], (opener, closer): (&[u8], &[u8]), nests: &mut bool) -> Option<usize> {
    let (mut depth, mut at) = (1, opener.len());
    while depth > 0 {
        match &text[at..] {
            [] => return std::mem::take(nests).then(|| comment(text, (opener, closer), nests))?,
            rest if rest.starts_with(closer) => (depth, at) = (depth - 1, at + closer.len()),
            rest if *nests && rest.starts_with(opener) && !rest.starts_with(b"(*)") => {
                (depth, at) = (depth + 1, at + opener.len())
            }
            _ => at += 1,
        }
    }
    Some(at)
}

fn token(text: &[u8], has_long_texts: bool) -> (Token, usize) {
    match text[0] {
        b'0'..=b'9' => number(text),
        b'"' => denoter(text, has_long_texts),
        b'A'..=b'Z' => {
            let length = span(text, u8::is_ascii_uppercase);
            (Token::Sign(shortest(string(&text[..length]))), length)
        }
        // Umlauts are letters too.
        b'a'..=b'z' | 0x80.. => {
            let length = span(text, |byte| matches!(byte, b'a'..=b'z' | b'0'..=b'9' | b' ' | 0x80..));
            (Token::Name(text[..length].iter().filter(|&&it| it != b' ').map(|&it| char::from(it)).collect()), length)
        }
        _ => sign(text),
    }
}

/// A point that no digit follows ends a refinement.
fn number(text: &[u8]) -> (Token, usize) {
    let digits = |from: usize| from + span(&text[from..], |byte| matches!(byte, b'0'..=b'9' | b' '));
    let mut end = digits(0);
    if let [b'.', b'0'..=b'9', ..] = text[end..] {
        end = digits(end + 1);
    }
    match text[end..] {
        [b'e' | b'E', b'0'..=b'9', ..] => end = digits(end + 1),
        [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => end = digits(end + 2),
        _ => {}
    }
    (Token::Number(string(&text[..end]).replace(' ', "")), end)
}

/// Inside a text, `""` is a quotation mark and `"13"` is the character with that code.
fn denoter(text: &[u8], may_be_long: bool) -> (Token, usize) {
    let (mut characters, mut at) = (Vec::new(), 1);
    while let Some(&byte) = text.get(at) {
        at += 1;
        let rest = &text[at..];
        match byte {
            b'"' => {
                let digits = span(rest, u8::is_ascii_digit);
                let code = if digits == 0 { Some(b'"') } else { string(&rest[..digits]).parse().ok() };
                let Some(code) = code.filter(|_| rest.get(digits) == Some(&b'"')) else {
                    return (Token::Text(characters), at);
                };
                characters.push(code);
                at += digits + 1;
            }
            b'\n' if may_be_long => at += span(rest, |&it| it == b' ').min(MARGIN),
            b'\n' => break,
            _ => characters.push(byte),
        }
    }
    (OPEN_TEXT, at)
}
