//! Hover and completion.

use crate::{Document, Position, Range, Row, touches};
use mundart_check::{Subject, keywords};
use mundart_dialect::Lexis;
use mundart_help::{Entry, entries, entry};
use mundart_syntax::Line;
use std::collections::BTreeSet;

/// What there is to say about a word.
#[derive(Debug)]
pub struct Help {
    /// Where the word is.
    pub range: Range,
    /// How it is written, or the line that it leads to.
    pub code: String,
    /// What it does, in Markdown with no markup but code spans.
    pub meaning: Option<&'static str>,
}

impl Help {
    fn of(range: Range, entry: Entry) -> Self {
        Self { range, code: entry.form.into(), meaning: Some(entry.meaning) }
    }
}

/// A word that could be typed.
#[derive(Debug)]
pub enum Completion {
    /// One of the dialect's.
    Keyword(Entry),
    /// One of the program's, and what it names.
    Name(String, &'static str),
}

impl Completion {
    /// What the name of a function names.
    pub const FUNCTION: &str = "function";
}

impl Document {
    /// The help for a keyword or a subroutine, or the line that a jump leads to.
    pub fn help(&self, position: Position) -> Option<Help> {
        let mention = self.mention_at(position).and_then(|it| Some((self.range_of(it)?, &it.subject)));
        match mention.filter(|(range, _)| position < range.end) {
            Some((range, &Subject::Line(number))) => self.target(range, number),
            Some(_) => None,
            None => self.keyword_at(position),
        }
    }

    /// The dialect's keywords, and the program's names but for the one that is being typed.
    pub fn completions(&self, position: Position) -> Vec<Completion> {
        let words = entries(self.dialect()).into_iter().filter(|it| it.word.starts_with(char::is_alphabetic));
        let others = self.mentions.iter().filter(|it| self.range_of(it).is_none_or(|range| !touches(&range, position)));
        let names = others.filter_map(|it| match it.subject {
            Subject::Line(_) => None,
            Subject::Variable(_) => Some((&it.written, "variable")),
            Subject::Array(_) => Some((&it.written, "array")),
            Subject::Function(_) => Some((&it.written, Completion::FUNCTION)),
        });
        let names = BTreeSet::from_iter(names).into_iter().map(|(name, what)| Completion::Name(name.clone(), what));
        words.map(Completion::Keyword).chain(names).collect()
    }

    fn target(&self, range: Range, number: u16) -> Option<Help> {
        match entry(self.dialect(), &number.to_string()) {
            Some(entry) => Some(Help::of(range, entry)),
            None => Some(Help { range, code: self.places.text(&self.line(number)?.text), meaning: None }),
        }
    }

    fn keyword_at(&self, position: Position) -> Option<Help> {
        let (line, row) = self.line_at(position)?;
        let words = self.words(line, row).into_iter().map(|(bytes, entry)| Help::of(row.range(bytes), entry));
        words.rev().find(|help| touches(&help.range, position))
    }

    /// The keywords of a line, each with its bytes in the row.
    pub(crate) fn words(&self, line: &Line, row: &Row) -> Vec<(std::ops::Range<usize>, Entry)> {
        let words = match self.dialect().rules.lexis {
            Lexis::Eumel | Lexis::Tiny => plain_words(row),
            _ => keywords(self.dialect(), line).into_iter().map(|(bytes, it)| (bytes, it.text.into())).collect(),
        };
        words.into_iter().filter_map(|(bytes, word)| Some((bytes, entry(self.dialect(), &word)?))).collect()
    }
}

/// The words of a row that is kept as text, up to a remark. One before a colon comes without it and then with it.
fn plain_words(row: &Row) -> Vec<(std::ops::Range<usize>, String)> {
    let (mut words, mut start, mut is_quoted) = (Vec::new(), 0, false);
    for run in row.text.chunk_by(|a, b| a.is_ascii_alphabetic() && (b.is_ascii_alphabetic() || *b == b'$')) {
        let (bytes, word) = (start..start + run.len(), String::from_utf8_lossy(run));
        (start, is_quoted) = (bytes.end, is_quoted ^ (run == b"\""));
        if is_quoted || run[0].is_ascii_digit() {
            continue;
        }
        words.push((bytes.clone(), word.to_string()));
        words.extend(row.text[start..].starts_with(b":").then(|| (bytes, format!("{word}:"))));
        if word.eq_ignore_ascii_case("REM") {
            break;
        }
    }
    words
}
