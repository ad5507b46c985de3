//! BASIC as text: how it is stored, listed and parsed. Nothing here runs a program.
//!
//! ```text
//! typed text ──tokenise──▶ Line (the original's bytes) ──parse──▶ statements
//!            ◀───list────        │      ▲
//!                                ▼      │
//!                        text, tokenised and protected files
//! ```
//!
//! A [`Program`] holds its lines exactly as the original held them in memory, so listing and saving agree
//! with it byte for byte. A [`Script`] is the parsed view of a program that the rest of the pipeline uses.

pub mod ast;
mod crunch;
pub mod file;
mod line;
mod list;
mod parse;
mod primitive;
mod program;
mod protect;
mod renumber;
mod script;
pub mod tiny;
mod token;
mod tokenise;
mod walk;

pub use line::{Entry, Line, Origin};
pub use program::Program;
pub use renumber::{Renumbering, Unresolved};
pub use script::{Piece, Position, Script};
pub use token::{Token, tokens};
pub use tokenise::is_blank;
pub use walk::Part;

use mundart_dialect::{Dialect, ErrorKind};
use mundart_numbers::Reading;
use std::borrow::Cow;
use std::rc::Rc;

/// A BASIC error, with our own explanation of it.
#[derive(Clone, Debug, PartialEq)]
pub struct Fault {
    /// The error as the dialect knows it.
    pub kind: ErrorKind,
    /// Why it arose, as a phrase for the diagnostic.
    pub cause: Cow<'static, str>,
}

impl Fault {
    /// An error of `kind` that arose because of `cause`.
    pub fn new(kind: ErrorKind, cause: impl Into<Cow<'static, str>>) -> Self {
        Self { kind, cause: cause.into() }
    }

    /// Fails if the original stops while it reads this number.
    pub fn check_reading(reading: &Reading) -> Result<(), Fault> {
        match reading {
            Reading { fatal: true, .. } => Err(Fault::new(ErrorKind::Overflow, "the number does not fit in 16 bits")),
            Reading { malformed: true, .. } => Err(Fault::new(ErrorKind::Syntax, "8 and 9 are not octal digits")),
            _ => Ok(()),
        }
    }
}

/// An error and where it arose, for explaining it to the user.
#[derive(Clone, Debug)]
pub struct Diagnostic {
    /// The dialect that found it.
    pub dialect: &'static Dialect,
    /// The error.
    pub fault: Fault,
    /// The line at fault, and the place in it.
    pub place: Option<(Rc<Line>, ast::Offset)>,
}
