//! From bytes and a name to a program. Every way of loading one comes through here, so a file means the same to the
//! command line, to `LOAD`, to the compiler, to the language server and to the library.
//!
//! ```text
//! bytes ─▶ container ─▶ one file ─┬▶ listing ─▶ detect the dialect ─┬▶ lines ─▶ Source
//!                                 └▶ tokenised: ours or foreign ────┘
//! ```
//!
//! Nothing here knows a path, prints a warning or runs anything. Warnings gather in the [`Alphabet`] that the program
//! is read into.

#[cfg(feature = "media")]
mod container;
mod foreign;
mod listing;
mod places;
mod snapshot;
mod source;

#[cfg(feature = "media")]
pub use container::{Container, Item};
pub use mundart_text::{Alphabet, Charset, Warning};
pub use places::Places;
pub use source::{Care, Intake, Source, text_of};

use std::fmt;

/// The most bytes in a file that is read whole. The largest floppy image has a few million.
pub const LARGEST_FILE: u64 = 64 << 20;

/// Fails if a file of `size` bytes is more than that.
pub fn expect_size(size: u64) -> Result<(), String> {
    if size > LARGEST_FILE { Err(format!("it is larger than {} MB", LARGEST_FILE >> 20)) } else { Ok(()) }
}

/// Why a file gives no program. It displays as a line that starts with the file's name.
#[derive(Clone, Debug, PartialEq)]
pub struct Refusal {
    /// The name of the file.
    pub file: String,
    /// The row and column at fault, counted from 1.
    pub place: Option<(usize, usize)>,
    /// What is wrong.
    pub cause: String,
    /// The file is what it seems to be, but has a fault.
    pub is_damage: bool,
}

impl Refusal {
    fn new(file: &str, cause: impl fmt::Display) -> Self {
        Self { file: file.into(), place: None, cause: cause.to_string(), is_damage: false }
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let place = self.place.map(|(row, column)| format!(":{row}:{column}")).unwrap_or_default();
        write!(f, "{}{place}: {}", self.file, self.cause)
    }
}

impl std::error::Error for Refusal {}
