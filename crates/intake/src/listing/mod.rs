//! Undoing what paper tapes, modems, editors and web pages have done to a listing. Rows keep their numbers.
//!
//! ```text
//! bytes ─▶ wire ─▶ decode ─▶ rows ─▶ markup ─▶ heading ─▶ signs ─▶ folds ─▶ text
//! ```
//!
//! Each step acts only on evidence that a clean listing cannot give, or as the given dialect would. It notes what it
//! has changed.

mod folds;
mod heading;
mod markup;
mod rows;
mod signs;
mod wire;

use crate::{Alphabet, Warning};
use mundart_dialect::{Dialect, KeyAction};
use mundart_text::{Doubt, Tidied};
use rows::Rows;

/// The listing in `bytes`, in the alphabet. `None` unless it is a text. Unless each of its lines `is_numbered`, no row
/// is taken for a title or for the rest of another.
pub(crate) fn restore(
    name: &str,
    bytes: &[u8],
    dialect: Option<&'static Dialect>,
    is_numbered: bool,
    alphabet: &mut Alphabet,
) -> Option<Vec<u8>> {
    let (bytes, change) = wire::undo(bytes);
    alphabet.warnings.extend(change.map(|change| Warning::about(name, None, change)));
    alphabet.read(name, &bytes, Doubt::Guess, |text, is_guess| {
        let mut rows = Rows::new(text);
        markup::strip(&mut rows);
        if is_numbered {
            heading::skip(&mut rows);
        }
        signs::replace(&mut rows, is_guess);
        if is_numbered {
            folds::join(&mut rows, dialect);
        }
        if dialect.is_some_and(|it| it.keys.typing.contains(&(b'_', KeyAction::Retract))) {
            obey_underscores(&mut rows);
        }
        Tidied::from(rows)
    })
}

/// BASIC-80 4.51 reads a file as it reads the keyboard, where `_` takes back a character.
fn obey_underscores(rows: &mut Rows) {
    for index in 0..rows.rows.len() {
        let mut text = String::new();
        rows.rows[index].text.chars().for_each(|it| if it == '_' { _ = text.pop() } else { text.push(it) });
        rows.change(index, text, "`_` has taken back the character before it, as it does in BASIC-80 4.51");
    }
}

/// The number that `row` starts with.
fn number(row: &str) -> Option<u32> {
    let row = row.trim_start();
    row[..row.bytes().take_while(u8::is_ascii_digit).count()].parse().ok()
}

/// The parts of `row` that are code: neither in a string, nor after the start of a remark or of data.
fn code(row: &str) -> impl Iterator<Item = (usize, char)> {
    let (capitals, mut is_quoted) = (row.to_ascii_uppercase(), false);
    let marked = row.char_indices().map_while(move |(at, character)| {
        let is_inside = is_quoted || character == '"';
        is_quoted ^= character == '"';
        let ends = ["REM", "DATA", "'", "(*"].iter().any(|word| capitals[at..].starts_with(word));
        (is_inside || !ends).then_some((!is_inside).then_some((at, character)))
    });
    marked.flatten()
}
