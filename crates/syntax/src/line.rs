//! One line of a program, and what a typed line can be.

use crate::crunch::crunch;
use crate::tokenise::{Tokenised, check_line_number, is_blank, line_number, tokenise};
use crate::{Fault, list};
use mundart_dialect::{Dialect, ErrorKind, Lexis, Quirk};
use std::rc::Rc;

/// The most characters in a line of a text file. The originals stop at about 255.
pub(crate) const LONGEST_LINE: usize = 2000;

/// A line in the stored form. A direct command is a line with no number.
#[derive(Clone, Debug)]
pub struct Line {
    /// Its line number.
    pub number: Option<u16>,
    /// Where it was loaded from, unless it was typed.
    pub origin: Option<Origin>,
    code: Box<[u8]>,
    typed: Option<Typed>,
}

/// A place in a file.
#[derive(Clone, Debug, PartialEq)]
pub struct Origin {
    /// The name of the file.
    pub file: Rc<str>,
    /// The row, counted from 1, if the file is a text.
    pub row: Option<usize>,
}

/// The text that a line was made from, which diagnostics quote.
#[derive(Clone, Debug)]
struct Typed {
    text: Box<[u8]>,
    /// For each stored byte, where it came from in `text`.
    columns: Box<[u16]>,
}

/// A typed line, taken apart.
#[derive(Debug)]
pub struct Entry {
    /// The line. If it has a number and is empty, it asks for that line to be deleted.
    pub line: Line,
    /// How many of its constants were too large. The original says `Overflow` for each and goes on.
    pub overflows: usize,
}

impl Entry {
    /// Tokenises a line as the prompt does. It fails only for a number that cannot be stored.
    pub fn read(dialect: &'static Dialect, text: &[u8]) -> Result<Entry, Fault> {
        Entry::split(dialect, text, !dialect.has(Quirk::CapitalsOnly))
    }

    /// The same for a line whose number is given apart from its statements, as in `AUTO` and `EDIT`.
    pub fn numbered(dialect: &'static Dialect, number: u16, statements: &[u8]) -> Result<Entry, Fault> {
        let label = format!("{number} ");
        Entry::new(dialect, Some(number), &[label.as_bytes(), statements].concat(), label.len(), true)
    }

    /// With `folds`, small letters count as capitals.
    pub(crate) fn split(dialect: &'static Dialect, text: &[u8], folds: bool) -> Result<Entry, Fault> {
        if dialect.rules.lexis == Lexis::Eumel {
            let digits: String =
                text.trim_ascii().iter().take_while(|byte| byte.is_ascii_digit()).map(|&it| char::from(it)).collect();
            return Entry::new(dialect, digits.parse().ok(), text, 0, folds);
        }
        if dialect.rules.lexis == Lexis::Tiny {
            let digits = text.trim_ascii_start().iter().take_while(|byte| byte.is_ascii_digit()).count();
            let (number, rest) = text.trim_ascii_start().split_at(digits);
            let too_large = |_| Fault::new(ErrorKind::Overflow, "line numbers go up to 32767");
            let number = format!("0{}", String::from_utf8_lossy(number)).parse::<i16>().map_err(too_large)? as u16;
            return Entry::new(
                dialect,
                Some(number).filter(|&it| it > 0),
                text,
                text.len() - rest.trim_ascii_start().len(),
                folds,
            );
        }
        let Some((number, end)) = line_number(dialect, text) else { return Entry::new(dialect, None, text, 0, folds) };
        check_line_number(dialect, &text[end..])?;
        let blanks = text[end..].iter().take_while(|&&byte| byte == b' ').count();
        Entry::new(
            dialect,
            Some(number),
            text,
            end + if dialect.has(Quirk::TrimsLines) { blanks } else { blanks.min(1) },
            folds,
        )
    }

    fn new(
        dialect: &'static Dialect,
        number: Option<u16>,
        text: &[u8],
        start: usize,
        folds: bool,
    ) -> Result<Entry, Fault> {
        let longest = LONGEST_LINE.max(dialect.limits.typed_line);
        if text.len() > longest {
            let cause = format!("a line can have {longest} characters, and this one has {}", text.len());
            return Err(Fault::new(ErrorKind::LineBufferOverflow, cause));
        }
        let tokenised = match dialect.rules.lexis {
            Lexis::Words | Lexis::Crowded => tokenise(dialect, text, start)?,
            Lexis::Eumel | Lexis::Tiny => Tokenised {
                code: if folds && dialect.rules.lexis == Lexis::Tiny {
                    crate::tiny::in_capitals(&text[start..])
                } else {
                    text[start..].into()
                },
                columns: (start as u16..text.len() as u16).collect(),
                overflows: 0,
            },
            Lexis::Crunched => crunch(dialect, text, start, folds),
        };
        let typed = Typed { text: text.into(), columns: tokenised.columns.into() };
        let line = Line { number, origin: None, code: tokenised.code.into(), typed: Some(typed) };
        Ok(Entry { line, overflows: tokenised.overflows })
    }
}

impl Line {
    /// A line from its stored form.
    pub fn stored(number: u16, code: &[u8]) -> Line {
        Line { number: Some(number), origin: None, code: code.into(), typed: None }
    }

    /// The stored form, without the line number.
    pub fn code(&self) -> &[u8] {
        &self.code
    }

    /// Does it hold nothing but blanks?
    pub fn is_empty(&self) -> bool {
        self.code.iter().all(|&byte| is_blank(byte))
    }

    /// The statements as `LIST` shows them.
    pub fn text(&self, dialect: &Dialect) -> Vec<u8> {
        list::list(dialect, &self.code).0
    }

    /// The whole line as `LIST` shows it.
    pub fn listing(&self, dialect: &Dialect) -> Vec<u8> {
        match (dialect.rules.lexis, self.number) {
            (Lexis::Eumel, _) => return self.code.to_vec(),
            (Lexis::Tiny, Some(number)) => return [format!("{number:4} ").as_bytes(), &self.code].concat(),
            _ => {}
        }
        let text = self.text(dialect);
        [self.label(&text).as_bytes(), &text].concat()
    }

    /// The line as its author wrote it, or else as listed, and where the stored byte `offset` is in that text.
    pub fn locate(&self, dialect: &Dialect, offset: u16) -> (Vec<u8>, usize) {
        let column = |columns: &[u16], end: usize| columns.get(usize::from(offset)).map_or(end, |&at| at.into());
        if let Some(typed) = &self.typed {
            return (typed.text.to_vec(), column(&typed.columns, typed.text.len()));
        }
        let (text, columns) = list::list(dialect, &self.code);
        let label = self.label(&text);
        ([label.as_bytes(), &text].concat(), label.len() + column(&columns, text.len()))
    }

    /// Its keywords, names, constants and signs, one by one.
    pub fn words(&self, dialect: &'static Dialect) -> Vec<String> {
        let (text, starts) = match dialect.rules.lexis {
            Lexis::Tiny => (self.code.to_vec(), crate::tiny::word_starts(dialect, &self.code, self.number.is_none())),
            _ => list::words(dialect, &self.code),
        };
        let ends = starts.iter().copied().skip(1).chain([text.len()]);
        let words = starts
            .iter()
            .zip(ends)
            .map(|(&start, end)| String::from_utf8_lossy(text[start..end].trim_ascii()).into_owned());
        words.filter(|word| !word.is_empty()).collect()
    }

    fn label(&self, text: &[u8]) -> String {
        let gap = if text.starts_with(b"\t") { "" } else { " " };
        self.number.map(|number| format!("{number}{gap}")).unwrap_or_default()
    }
}
