//! What tells one BASIC from another.
//!
//! A [`Dialect`] is plain data: its keywords, number formats, limits, messages and console habits. The
//! other crates read that data and never ask which dialect it describes. Each dialect, or family of them, has one module here.

mod basic80;
mod basicode;
mod error;
mod eumel;
mod keyword;
mod memory;
mod mini;
mod pc100;
mod rdk;
mod rules;
mod table;
mod tdl;

pub use basic80::{BASC, BASC_DEBUG, MBASIC, MBASIC4, SCP};
pub use basicode::{BASICODE, Edition, Routine};
pub use error::{ErrorKind, Message};
pub use eumel::EUMEL;
pub use keyword::{Keyword, Role, Spelling};
pub use memory::{Cell, Entries, FileBlocks, Map, Memory, Start, TinyMap, Top, Usr};
pub use mini::MINI;
pub use pc100::PC100;
pub use rdk::{RDK, RDK_DECIMAL, RDK_EXTENDED, RDK_Z8000};
pub use rules::{Answers, Integers, KeyAction, Lexis, Loops, Processor, Quirk, Quirks, Rounding, Rules};
pub use table::Keywords;
pub use tdl::TDL;

use mundart_numbers::Formats;

/// The dialects that a user can choose. Where a program suits several, the earlier one is taken.
pub static DIALECTS: &[&Dialect] = &[&SCP, &MBASIC, &PC100, &MBASIC4, &TDL, &EUMEL, &RDK, &RDK_Z8000, &BASICODE, &MINI];

/// The description of one BASIC.
#[derive(Clone, Copy, Debug)]
pub struct Dialect {
    /// The name that `-d` takes.
    pub name: &'static str,
    /// What the original was called.
    pub title: &'static str,
    /// The reserved words and operators. Of two spellings of a keyword, listings use the first.
    pub keywords: &'static Keywords,
    /// The original's number formats.
    pub formats: Formats,
    /// How it reads and runs a program.
    pub rules: Rules,
    /// The error numbers and their texts.
    pub messages: &'static [Message],
    /// The other fixed texts.
    pub texts: Texts,
    /// How output is laid out.
    pub layout: Layout,
    /// The keys that edit a line.
    pub keys: Keys,
    /// The limits that programs can observe.
    pub limits: Limits,
    /// Where it keeps things in guest memory.
    pub memory: Memory,
}

/// What an interpreter says in its own voice.
#[derive(Clone, Copy, Debug)]
pub struct Texts {
    /// What invites a command. Here and below, a line feed ends a line.
    pub ready: &'static str,
    /// Stands before each line that is typed at the prompt.
    pub prompt: &'static str,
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
    /// Says that an answer had more items than `INPUT` took.
    pub extra: &'static str,
    /// Stands before and after a line number that is traced.
    pub trace: [&'static str; 2],
    /// Tells a user at a terminal how to leave.
    pub leave: &'static str,
    /// Is shown for Ctrl-C.
    pub break_echo: &'static str,
    /// Ends the output of a run that no prompt follows.
    pub farewell: &'static str,
    /// Asks for the seed that `RANDOMIZE` was not given.
    pub seed_question: &'static str,
}

/// Line widths and print zones, in columns.
#[derive(Clone, Copy, Debug)]
pub struct Layout {
    /// The console's width at start-up.
    pub console_width: u8,
    /// The printer's width at start-up.
    pub printer_width: u8,
    /// The width of the zones that a comma in `PRINT` steps through.
    pub zone: u8,
    /// The least width that a program can set.
    pub narrowest: u8,
}

/// The keys that edit a line.
#[derive(Clone, Copy, Debug)]
pub struct Keys {
    /// Those that act while it is typed.
    pub typing: &'static [(u8, KeyAction)],
    /// The command of `EDIT` that looks for a character.
    pub find: u8,
    /// The command of `EDIT` that types over characters.
    pub change: u8,
}

/// Limits of the original that are part of its language.
#[derive(Clone, Copy, Debug)]
pub struct Limits {
    /// The highest line number.
    pub line_number: u16,
    /// The most characters in a typed line.
    pub typed_line: usize,
    /// The most bytes in a typed line once it is tokenised.
    pub tokenised_line: usize,
    /// The characters of a name that count. With [`Lexis::Words`] it cannot have more.
    pub name: usize,
    /// The characters that can end a name and give its type.
    pub suffixes: &'static [u8],
    /// The most values after `CLEAR`.
    pub clear_values: usize,
    /// The address at which the first line is kept, which shows in saved programs.
    pub program_address: u16,
    /// The most characters in a string.
    pub text: u16,
    /// The most intermediate strings that one expression can hold at once.
    pub temporary_texts: usize,
    /// The highest subscript of an array that has no `DIM`.
    pub default_subscript: u16,
}

impl Dialect {
    /// Finds a dialect by its name.
    pub fn named(name: &str) -> Option<&'static Dialect> {
        DIALECTS
            .iter()
            .copied()
            .chain([&BASC, &BASC_DEBUG, &RDK_EXTENDED, &RDK_DECIMAL])
            .find(|dialect| dialect.name.eq_ignore_ascii_case(name))
    }

    /// Does it have `quirk`?
    #[inline]
    pub fn has(&self, quirk: Quirk) -> bool {
        self.rules.quirks.has(quirk)
    }

    /// Can lines be typed at it, or does it only take whole files?
    pub fn has_prompt(&self) -> bool {
        !self.has(Quirk::ChecksFirst) && !self.has(Quirk::Translated)
    }

    /// Can its statements tell it from the others? If not, it borrows the grammar of one of those.
    pub fn has_own_grammar(&self) -> bool {
        let borrows =
            [Quirk::StandardRoutines, Quirk::Translated, Quirk::SharesGrammar].into_iter().any(|it| self.has(it));
        !borrows && self.rules.processor != Processor::Z8002
    }

    /// What `key` does while a line is being typed, if it is more than a character.
    pub fn action(&self, key: u8) -> Option<KeyAction> {
        self.keys.typing.iter().find(|&&(other, _)| other == key).map(|&(_, action)| action)
    }

    /// How this dialect writes and stores `keyword`, if it has it.
    pub fn spelling(&self, keyword: Keyword) -> Option<&'static Spelling> {
        self.keywords.iter().find(|spelling| spelling.keyword == keyword)
    }

    /// The number that `ERR` gives for `kind`.
    pub fn error_number(&self, kind: ErrorKind) -> u8 {
        match kind {
            ErrorKind::Numbered(number) => number,
            _ => self.message(kind).map_or(0, |message| message.number),
        }
    }

    /// The error that `ERROR number` raises.
    pub fn error_kind(&self, number: u8) -> ErrorKind {
        self.messages.iter().find(|message| message.number == number).map_or(ErrorKind::Numbered(number), |m| m.kind)
    }

    /// The original's text for `kind`.
    pub fn error_text(&self, kind: ErrorKind) -> &'static str {
        self.message(kind).map_or(self.texts.unknown_error, |message| message.text)
    }

    fn message(&self, kind: ErrorKind) -> Option<&'static Message> {
        let find = |kind| self.messages.iter().find(|message| message.kind == kind);
        find(kind).or_else(|| find(kind.broader()?))
    }
}
