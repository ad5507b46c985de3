//! Turns the stored form back into text, as `LIST` shows it.

use crate::token::{Token, Verbatim, tokens};
use mundart_dialect::{Dialect, Keyword, Lexis};
use mundart_numbers::Number;

/// The text of a stored line, and where in it each word starts. A name, a string or a remark is one word.
pub(crate) fn words(dialect: &Dialect, code: &[u8]) -> (Vec<u8>, Vec<usize>) {
    let ((text, columns), mut verbatim, mut starts, mut in_name) =
        (list(dialect, code), Verbatim::default(), Vec::new(), false);
    for (bytes, token) in tokens(dialect, code) {
        let is_name = token.char().is_some_and(|it| it.is_ascii_alphanumeric() || b".$%!#".contains(&it));
        if !(verbatim.is_on() || is_name && in_name) {
            starts.push(columns[bytes.start].into());
        }
        in_name = is_name;
        verbatim.pass(token);
    }
    (text, starts)
}

/// The text of a stored line, and for each stored byte the place in that text where it shows.
pub(crate) fn list(dialect: &Dialect, code: &[u8]) -> (Vec<u8>, Vec<u16>) {
    let all: Vec<_> = tokens(dialect, code).collect();
    let keyword_at = |index: Option<usize>| index.and_then(|i| all.get(i)).and_then(|(_, token)| token.keyword());
    let (mut text, mut columns) = (Vec::new(), Vec::new());
    let mut joint = Joint::Closed;
    for (index, (bytes, token)) in all.iter().enumerate() {
        let (before, after) = (keyword_at(index.checked_sub(1)), keyword_at(Some(index + 1)));
        let hidden = match (token.char(), token.keyword()) {
            _ if dialect.rules.lexis == Lexis::Crunched => false,
            (Some(b':'), _) => after == Some(Keyword::Else) || keyword_at(Some(index + 2)) == Some(Keyword::Apostrophe),
            (_, Some(Keyword::Rem)) => after == Some(Keyword::Apostrophe),
            // Files of one release get to the others, so it is hidden in all.
            (_, Some(Keyword::Plus)) => before == Some(Keyword::While),
            _ => false,
        };
        let shown = if hidden { Vec::new() } else { show(dialect, *token) };
        if dialect.rules.lexis == Lexis::Words && joint.needs_blank(*token, &shown) {
            text.push(b' ');
        }
        columns.resize(bytes.end, text.len() as u16);
        joint = Joint::after(*token, &shown);
        text.extend(shown);
    }
    (text, columns)
}

/// How a token ended. A blank is added where two tokens would otherwise read as one word.
#[derive(Clone, Copy, PartialEq)]
enum Joint {
    Closed,
    /// A letter or digit that was stored as text.
    Name,
    /// A keyword or a constant.
    Word,
}

impl Joint {
    fn after(token: Token, shown: &[u8]) -> Self {
        match token {
            Token::Char(_) if shown.last().is_some_and(u8::is_ascii_alphanumeric) => Joint::Name,
            Token::Char(_) => Joint::Closed,
            Token::Keyword(spelling) if matches!(spelling.keyword, Keyword::Fn | Keyword::Usr) => Joint::Closed,
            Token::Keyword(_) if !shown.last().is_some_and(u8::is_ascii_alphabetic) => Joint::Closed,
            Token::Keyword(_) => Joint::Word,
            _ => Joint::Name,
        }
    }

    fn needs_blank(self, next: Token, shown: &[u8]) -> bool {
        let wordy = shown.first().is_some_and(u8::is_ascii_alphanumeric);
        match next {
            Token::Keyword(_) => wordy && self != Joint::Closed,
            Token::Char(_) => wordy && self == Joint::Word,
            _ => self == Joint::Word,
        }
    }
}

fn show(dialect: &Dialect, token: Token) -> Vec<u8> {
    match token {
        Token::Keyword(spelling) => spelling.text.replace(' ', "").into(),
        Token::Char(byte) => vec![byte],
        Token::Hex(value) => format!("&H{value:X}").into(),
        Token::Octal(value) => format!("&O{value:o}").into(),
        Token::LineNumber(number) => number.to_string().into(),
        Token::Number(number) => show_number(dialect, number),
    }
}

/// A constant is printed from its value, with a suffix where the digits alone would not give its type.
fn show_number(dialect: &Dialect, number: Number) -> Vec<u8> {
    let (format, value, suffix, telling): (_, _, _, &[u8]) = match number {
        Number::Integer(value) => return value.to_string().into(),
        Number::Single(value) => (dialect.formats.single, value, b'!', b".E"),
        Number::Double(value) => (dialect.formats.double, value, b'#', b"D"),
    };
    let mut text = Vec::new();
    format.print(value, &mut text);
    text.retain(|&byte| byte != b' ');
    if !text.iter().any(|byte| telling.contains(byte)) {
        text.push(suffix);
    }
    text
}
