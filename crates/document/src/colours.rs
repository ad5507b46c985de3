//! Which parts of a text an editor colours.

use crate::{Document, Range, Row};
use mundart_check::Subject;
use mundart_dialect::{Lexis, Quirk};
use mundart_syntax::Line;

/// What a part of a line is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Colour {
    /// The number of a line, at its start or in a jump.
    Label,
    /// A word of the dialect.
    Keyword,
    /// A numeric constant.
    Number,
    /// A string with its quotes.
    Text,
    /// A remark with the word that starts it.
    Remark,
}

impl Document {
    /// The parts that have a colour, in the order of the text.
    pub fn colours(&self) -> Vec<(Range, Colour)> {
        let mut paint: std::collections::BTreeMap<_, _> =
            self.rows.iter().map(|(&number, row)| (number, self.first_coat(row))).collect();
        for (_, line) in self.loaded.program.lines() {
            if let Some((row, bytes)) = self.row_of(line).and_then(|row| Some((row, paint.get_mut(&row.number)?))) {
                self.paint_words(line, row, bytes);
            }
        }
        for mention in &self.mentions {
            let bytes = self.row_of(&mention.line).and_then(|row| paint.get_mut(&row.number));
            let colour = matches!(mention.subject, Subject::Line(_)).then_some(Colour::Label);
            bytes.and_then(|bytes| bytes.get_mut(mention.columns.clone())).into_iter().for_each(|it| it.fill(colour));
        }
        let mut parts = Vec::new();
        for (row, bytes) in self.rows.values().zip(paint.values()) {
            let mut start = 0;
            for run in bytes.chunk_by(|a, b| a == b) {
                parts.extend(run[0].map(|colour| (row.range(start..start + run.len()), colour)));
                start += run.len();
            }
        }
        parts
    }

    /// The colour of each byte, as far as that needs no keywords.
    fn first_coat(&self, row: &Row) -> Vec<Option<Colour>> {
        let is_mini = self.dialect().has(Quirk::Translated);
        let quotes: &[u8] = if self.dialect().rules.lexis == Lexis::Tiny { b"\"'" } else { b"\"" };
        let (mut quote, mut is_remark) = (None, false);
        let colour = |(at, &byte): (usize, &u8)| {
            is_remark |= is_mini && quote.is_none() && byte == b';';
            match quote {
                _ if is_remark => return Some(Colour::Remark),
                Some(open) => quote = (open != byte).then_some(open),
                None if quotes.contains(&byte) => quote = Some(byte),
                None if is_mini => return None,
                None if row.label().contains(&at) => return Some(Colour::Label),
                None => return (byte.is_ascii_digit() || byte == b'.').then_some(Colour::Number),
            }
            Some(Colour::Text)
        };
        row.text.iter().enumerate().map(colour).collect()
    }

    fn paint_words(&self, line: &Line, row: &Row, bytes: &mut [Option<Colour>]) {
        for (place, entry) in self.words(line, row) {
            let (place, colour) = match entry.word {
                "REM" | "'" => (place.start..bytes.len(), Colour::Remark),
                word if word.starts_with(char::is_alphabetic) => (place, Colour::Keyword),
                _ => continue,
            };
            if let Some(part) = bytes.get_mut(place).filter(|part| part.first() != Some(&Some(Colour::Text))) {
                part.fill(Some(colour));
            }
        }
    }
}
