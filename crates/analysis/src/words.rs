//! The part of a line that is code, in the dialects that have a table of keywords.

use mundart_dialect::{Dialect, Keyword as K, Spelling};
use mundart_syntax::ast::Offset;
use mundart_syntax::{Line, Token, tokens};
use std::ops::Range;

/// The tokens of `line`, each with its place, without blanks and the insides of strings, remarks, images and `DATA`.
pub fn code_tokens(dialect: &Dialect, line: &Line) -> Vec<(usize, Token)> {
    let (mut found, mut is_quoted, mut awaits_colon) = (Vec::new(), false, false);
    for (bytes, token) in tokens(dialect, line.code()) {
        let is_inside = is_quoted;
        is_quoted ^= token.char() == Some(b'"');
        awaits_colon &= is_inside || token.char() != Some(b':');
        if is_inside || awaits_colon || matches!(token.char(), Some(b' ' | b'\t' | b'\n')) {
            continue;
        }
        found.push((bytes.start, token));
        match token.keyword() {
            Some(K::Rem | K::Apostrophe | K::Image) => break,
            Some(K::Data | K::Remark) => awaits_colon = true,
            _ => {}
        }
    }
    found
}

/// Where the stored byte `at` is in the line as its author wrote it.
pub fn column(dialect: &Dialect, line: &Line, at: usize) -> usize {
    line.locate(dialect, at as Offset).1
}

/// The keywords of `line`, each with its place.
pub fn spellings(dialect: &Dialect, line: &Line) -> impl Iterator<Item = (usize, &'static Spelling)> + use<> {
    let tokens = code_tokens(dialect, line).into_iter();
    tokens.filter_map(|(at, token)| if let Token::Keyword(spelling) = token { Some((at, spelling)) } else { None })
}

/// The keywords and operators of `line`, each with the bytes that it takes in the line as its author wrote it.
pub fn keywords(dialect: &Dialect, line: &Line) -> Vec<(Range<usize>, &'static Spelling)> {
    let placed = spellings(dialect, line).map(|(at, spelling)| (column(dialect, line, at), spelling));
    placed.map(|(start, spelling)| (start..start + spelling.text.len(), spelling)).collect()
}

/// The runs of letters and digits in `text` outside strings, each with its `$`.
pub fn runs(text: &[u8]) -> Vec<Range<usize>> {
    let (mut found, mut at, mut is_quoted) = (Vec::new(), 0, false);
    for run in text.chunk_by(|a, b| a.is_ascii_alphanumeric() && (b.is_ascii_alphanumeric() || *b == b'$')) {
        is_quoted ^= run == b"\"";
        if !is_quoted && run.first().is_some_and(u8::is_ascii_alphanumeric) {
            found.push(at..at + run.len());
        }
        at += run.len();
    }
    found
}

/// The part `range` of `text`, in capitals.
pub fn capitals(text: &[u8], range: Range<usize>) -> String {
    String::from_utf8_lossy(text.get(range).unwrap_or_default()).to_ascii_uppercase()
}
