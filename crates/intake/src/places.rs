//! From a place in a program's line back to the text that an editor has, before it was tidied.

use crate::Alphabet;

/// The rows of a text, by the numbers that the origins of its lines give.
pub struct Places {
    /// Each with the editor's line that it is.
    rows: Vec<(u32, String)>,
    alphabet: Alphabet,
}

impl Places {
    /// For `text`, which has been read into `alphabet`.
    pub fn new(mut text: &str, alphabet: Alphabet) -> Self {
        let (mut rows, mut line) = (Vec::new(), 0);
        loop {
            let (row, rest) = text.split_at(text.find(['\n', '\r']).unwrap_or(text.len()));
            rows.push((line, row.into()));
            // LF CR ends one row, but is two line ends to an editor.
            let (length, lines) = match rest.as_bytes() {
                [] => return Self { rows, alphabet },
                [b'\n', b'\r', ..] => (2, 2),
                [b'\r', b'\n', ..] => (2, 1),
                _ => (1, 1),
            };
            (text, line) = (&rest[length..], line + lines);
        }
    }

    /// The alphabet that the text has been read into.
    pub fn alphabet(&self) -> &Alphabet {
        &self.alphabet
    }

    /// `bytes` of a line for a person to read.
    pub fn text(&self, bytes: &[u8]) -> String {
        self.alphabet.text(bytes)
    }

    /// The editor's line and column, counted from 0 and in units of UTF-16, of `byte` in the line `tidied` that starts
    /// in `row`. If tidying has changed the row's length, what follows the first change is counted from the end.
    pub fn position(&self, row: usize, tidied: &[u8], byte: usize) -> (u32, u32) {
        let (before, after) = tidied.split_at(byte.min(tidied.len()));
        let row = row + before.iter().filter(|&&byte| byte == b'\n').count();
        let Some((line, original)) = self.rows.get(row.saturating_sub(1)) else { return (0, 0) };
        let before = self.text(before.rsplit(|&byte| byte == b'\n').next().unwrap_or_default());
        let after = self.text(after.split(|&byte| byte == b'\n').next().unwrap_or_default());
        let marks = usize::from(original.starts_with('\u{FEFF}'));
        let characters = match original.trim_start_matches('\u{FEFF}').starts_with(&before) {
            true => marks + before.chars().count(),
            false => original.chars().count().saturating_sub(after.chars().count()),
        };
        (*line, original.chars().take(characters).map(char::len_utf16).sum::<usize>() as u32)
    }
}
