//! Text as people have it, and as a BASIC needs it: one byte for each character.
//!
//! An [`Alphabet`] says which character each byte stands for. Every interpreter has its own, which its program, its
//! data files and its keyboard all go through. Whatever had to be guessed or changed on the way is a [`Warning`].

mod alphabet;
mod charset;
mod data;
mod decode;
mod typography;

pub use alphabet::Alphabet;
pub use charset::Charset;
pub use data::Contents;
pub use decode::{Doubt, is_utf16, stray_controls};
pub use typography::{Tidied, straighten};

use std::fmt;

/// Ctrl-Z, which ends the text of a CP/M file.
const END_MARK: u8 = 0x1A;

/// Something that the user should know, though the work goes on.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Warning {
    /// The file that it concerns, if it concerns one.
    pub file: Option<String>,
    /// The row there, counted from 1.
    pub row: Option<usize>,
    /// What has happened.
    pub text: String,
}

impl Warning {
    /// A warning that concerns no file.
    pub fn new(text: impl Into<String>) -> Self {
        Self { file: None, row: None, text: text.into() }
    }

    /// A warning about `file`.
    pub fn about(file: &str, row: Option<usize>, text: impl Into<String>) -> Self {
        Self { file: Some(file.into()), row, text: text.into() }
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match (&self.file, self.row) {
            (Some(file), Some(row)) => write!(f, "{file}:{row}: ")?,
            (Some(file), None) => write!(f, "{file}: ")?,
            (None, _) => {}
        }
        write!(f, "warning: {}", self.text)
    }
}
