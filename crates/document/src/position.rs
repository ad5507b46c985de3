//! Places in a text, as editors count them.

/// A line and a column, both from 0. CR, LF and CR LF end a line, and columns are units of UTF-16.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
#[expect(missing_docs, reason = "the type says it")]
pub struct Position {
    pub line: u32,
    pub column: u32,
}

/// From one place up to another.
pub type Range = std::ops::Range<Position>;

pub(crate) fn touches(range: &Range, position: Position) -> bool {
    (range.start..=range.end).contains(&position)
}

/// How far into the text a line starts.
#[derive(Clone, Copy, Default)]
pub(crate) struct Start {
    pub byte: usize,
    pub unit: u32,
}

pub(crate) fn starts(text: &str) -> Vec<Start> {
    let (mut starts, mut unit) = (vec![Start::default()], 0);
    for (at, character) in text.char_indices() {
        unit += character.len_utf16() as u32;
        if character == '\n' || character == '\r' && !text[at..].starts_with("\r\n") {
            starts.push(Start { byte: at + 1, unit });
        }
    }
    starts
}
