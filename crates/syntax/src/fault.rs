//! Errors, as values.

use mundart_dialect::ErrorKind;
use mundart_numbers::Reading;
use std::borrow::Cow;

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
