//! What tells one BASIC from another.
//!
//! A [`Dialect`] is plain data: its keywords, number formats, limits, messages and console habits. The
//! other crates read that data and never ask which dialect it describes. Each dialect has one module here.

mod error;
mod keyword;
mod scp;

pub use error::{ErrorKind, Message};
pub use keyword::{Keyword, Role, Spelling};
pub use scp::SCP;

use mundart_numbers::Formats;

/// Every dialect, the default one first.
pub static DIALECTS: &[&Dialect] = &[&SCP];

/// The description of one BASIC.
#[derive(Debug)]
pub struct Dialect {
    /// The name that `-d` takes.
    pub name: &'static str,
    /// What the original was called.
    pub title: &'static str,
    /// The reserved words and operators. Of two spellings of a keyword, listings use the first.
    pub keywords: &'static [Spelling],
    /// The original's number formats.
    pub formats: Formats,
    /// The error numbers and their texts.
    pub messages: &'static [Message],
    /// The other fixed texts.
    pub texts: Texts,
    /// How output is laid out.
    pub layout: Layout,
    /// The limits that programs can observe.
    pub limits: Limits,
}

/// What an interpreter says in its own voice.
#[derive(Debug)]
pub struct Texts {
    /// The line that invites a command.
    pub ready: &'static str,
    /// Announces `STOP` or Ctrl-C.
    pub stopped: &'static str,
    /// Stands between a message and its line number.
    pub in_line: &'static str,
    /// The message for an error number that has none.
    pub unknown_error: &'static str,
    /// What `RENUM` says of a reference that leads nowhere.
    pub undefined_line: &'static str,
    /// Rejects an answer to `INPUT`.
    pub redo: &'static str,
    /// Asks for the seed that `RANDOMIZE` was not given.
    pub seed_question: &'static str,
}

/// Line widths and print zones, in columns.
#[derive(Debug)]
pub struct Layout {
    /// The console's width at start-up.
    pub console_width: u8,
    /// The printer's width at start-up.
    pub printer_width: u8,
    /// The width of the zones that a comma in `PRINT` steps through.
    pub zone: u8,
}

/// Limits of the original that are part of its language.
#[derive(Debug)]
pub struct Limits {
    /// The highest line number.
    pub line_number: u16,
    /// The most characters in a typed line.
    pub typed_line: usize,
    /// The most bytes in a typed line once it is tokenised.
    pub tokenised_line: usize,
    /// The most characters in a name.
    pub name: usize,
    /// The most characters in a string.
    pub text: u16,
    /// The most intermediate strings that one expression can hold at once.
    pub temporary_texts: usize,
    /// The highest subscript of an array that has no `DIM`.
    pub default_subscript: u16,
}

impl Dialect {
    /// Finds a dialect by the name that `-d` takes.
    pub fn named(name: &str) -> Option<&'static Dialect> {
        DIALECTS.iter().copied().find(|dialect| dialect.name.eq_ignore_ascii_case(name))
    }

    /// How this dialect writes and stores `keyword`, if it has it.
    pub fn spelling(&self, keyword: Keyword) -> Option<&'static Spelling> {
        self.keywords.iter().find(|spelling| spelling.keyword == keyword)
    }

    /// The number that `ERR` gives for `kind`.
    pub fn error_number(&self, kind: ErrorKind) -> u8 {
        match kind {
            ErrorKind::Numbered(number) => number,
            _ => self.messages.iter().find(|message| message.kind == kind).map_or(0, |message| message.number),
        }
    }

    /// The error that `ERROR number` raises.
    pub fn error_kind(&self, number: u8) -> ErrorKind {
        self.messages.iter().find(|message| message.number == number).map_or(ErrorKind::Numbered(number), |m| m.kind)
    }

    /// The original's text for `kind`.
    pub fn error_text(&self, kind: ErrorKind) -> &'static str {
        self.messages.iter().find(|message| message.kind == kind).map_or(self.texts.unknown_error, |m| m.text)
    }
}
