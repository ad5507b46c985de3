//! What the library hands to its user.

use std::fmt;
use std::time::Duration;

/// Where a program stands.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum State {
    /// It can go on.
    Paused,
    /// It can go on once it is given more keys.
    NeedsKeys,
    /// It can go on once so much time has passed, or perhaps at a key. Only [`Options::real_time`](crate::Options::real_time) leads here.
    NeedsTime(Duration),
    /// It has ended.
    Ended,
    /// An error has ended it.
    Failed(Error),
}

/// What a variable holds.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Value {
    /// A number of any type, as near as a double comes.
    Number(f64),
    /// A string.
    Text(Vec<u8>),
}

/// Why something could not be done.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Error {
    /// The cause, in English.
    pub cause: String,
    /// The BASIC line at fault, if there is one.
    pub line: Option<u16>,
}

/// The screen as it looks.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Picture {
    /// The number of pixels across.
    pub width: usize,
    /// The number of pixels down.
    pub height: usize,
    /// Red, green and blue, row by row from the top left.
    pub pixels: Vec<[u8; 3]>,
    /// It is a drawing, and not the text screen.
    pub is_drawing: bool,
}

/// A tone that the program has played.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Tone {
    /// In hertz.
    pub frequency: f64,
    /// How long it lasts.
    pub duration: Duration,
    /// From 0 to 1. A pause is a tone with no volume.
    pub volume: f64,
}

impl Error {
    pub(super) fn new(cause: impl Into<String>) -> Self {
        Self { cause: cause.into(), line: None }
    }

    pub(super) fn of(refusal: mundart_intake::Refusal) -> Self {
        Self::new(refusal.place.map_or(refusal.cause.clone(), |(row, _)| format!("row {row}: {}", refusal.cause)))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.line.iter().try_for_each(|line| write!(f, "line {line}: "))?;
        f.write_str(&self.cause)
    }
}

impl std::error::Error for Error {}
