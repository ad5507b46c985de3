//! The word that a misread statement starts with, and what it may have been meant for.

use mundart_dialect::{Dialect, Lexis};
use mundart_syntax::Line;
use mundart_syntax::ast::Offset;

/// For a syntax error at the stored byte `at` of `line`.
pub fn advice(dialect: &Dialect, line: &Line, at: Offset) -> Option<String> {
    let (text, column) = line.locate(dialect, at);
    let text = String::from_iter(
        text.iter().map(|&byte| if byte.is_ascii() { char::from(byte.to_ascii_uppercase()) } else { '?' }),
    );
    let separator = if dialect.rules.lexis == Lexis::Tiny { ";" } else { ":" };
    let ends = [separator, "THEN", "ELSE"].into_iter().flat_map(|word| text[..column].match_indices(word));
    let is_in_code = |&(start, _): &(usize, &str)| text[..start].matches('"').count().is_multiple_of(2);
    let start = ends.filter(is_in_code).map(|(start, word)| start + word.len()).max().unwrap_or(0);
    let statement = text[start..].trim_start_matches(|it: char| it.is_ascii_digit() || it.is_whitespace());
    let (word, rest) =
        statement.split_at(statement.find(|it: char| !it.is_ascii_alphabetic()).unwrap_or(statement.len()));
    let is_assignment =
        rest.trim_start_matches(|it: char| it.is_ascii_digit() || " $%!#".contains(it)).starts_with('=');
    (!word.is_empty() && !is_assignment).then(|| mundart_help::advice(dialect, word, line.number.is_none()))?
}
