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
mod fault;
pub mod file;
mod line;
mod list;
mod parse;
mod program;
mod protect;
mod renumber;
mod script;
pub mod tiny;
mod token;
mod tokenise;
mod walk;

pub use ast::Renumbering;
pub use fault::Fault;
pub use line::{Entry, Line, Origin};
pub use program::Program;
pub use renumber::Unresolved;
pub use script::{Piece, Position, Script};
pub use token::{Token, tokens};
pub use tokenise::is_blank;
pub use walk::Part;

use mundart_dialect::Dialect;
use std::rc::Rc;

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
