//! The number formats of the original interpreters, bit for bit.
//!
//! A number is a [`Word`]: 64 bits that mean nothing without their [`Format`]. The format does the
//! arithmetic, the functions and the printing. A dialect picks a pair of [`Formats`], which reads numbers
//! from text. Nothing here knows BASIC's grammar, does I/O or panics.
//!
//! ```
//! use mundart_numbers::{Format, Operator, Release};
//!
//! let single = Format::Mbf32(Release::V521);
//! let third = single.operate(Operator::Divide, single.from_int(1), single.from_int(3)).unwrap();
//! let mut text = Vec::new();
//! single.print(third, &mut text);
//! assert_eq!(text, b" .333333");
//! ```
//!
//! Each format is a module that implements one private trait, `Arithmetic`. Formats meet the shared code
//! in two neutral shapes: `Binary` for conversions, and `Decimal` for everything that is text.

mod arithmetic;
mod basic80;
mod binary;
mod checked;
mod decimal;
mod denary;
mod format;
mod formats;
mod ieee;
pub mod mbf32;
pub mod mbf40;
pub mod mbf48;
mod mbf64;
mod picture;
mod print;
mod random;
mod read;
mod release;
mod routine;
mod scaling;
mod series;
mod wide;

pub use format::{Digits, Format};
pub use formats::{Formats, Notation};
pub use picture::{Picture, SignStyle};
pub use random::Random;
pub use read::{Number, ReadAs, Reading};
pub use release::Release;
pub use routine::{DECLINED, Routine};

/// The bits of one number. Their meaning depends on the [`Format`], which the caller keeps track of.
#[repr(transparent)]
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash, Debug)]
pub struct Word(pub u64);

impl Word {
    /// Zero in every format.
    pub const ZERO: Self = Self(0);

    /// The word with the bits of `x`.
    #[inline(always)]
    pub const fn from_f64(x: f64) -> Self {
        Self(x.to_bits())
    }

    /// The bits as an `f64`. That is the number's value in every format but [`Format::Mbf64`]. In the
    /// decimal formats it is the nearest `f64`, within the limits that [`Format::Decimal10`] states.
    #[inline(always)]
    pub const fn f64(self) -> f64 {
        f64::from_bits(self.0)
    }

    /// The word with the bits of `n`. To convert its value, see [`Format::from_int`].
    #[inline(always)]
    pub const fn from_int(n: i64) -> Self {
        Self(n as u64)
    }

    /// The bits as an integer.
    #[inline(always)]
    pub const fn int(self) -> i64 {
        self.0 as i64
    }
}

/// Why an operation has no proper result. Only version 5 of BASIC-80 goes on after these, so the values mean
/// nothing in the other originals' formats.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Exception {
    /// The original prints `Overflow` and goes on with this value.
    Overflow(Word),
    /// The original prints `Division by zero` and goes on with this value.
    DivisionByZero(Word),
    /// The original stops with `Illegal function call`.
    Domain,
}

impl Exception {
    /// The value that the original goes on with, if it does.
    pub const fn substitute(self) -> Option<Word> {
        match self {
            Self::Overflow(x) | Self::DivisionByZero(x) => Some(x),
            Self::Domain => None,
        }
    }
}

/// The result of an operation.
pub type Outcome = Result<Word, Exception>;

/// The result, or the value that stands in for it.
fn regardless(outcome: Outcome) -> Word {
    outcome.unwrap_or_else(|exception| exception.substitute().unwrap_or_default())
}

/// Feeds a result, or its substitute, to the next step. Only the first exception is reported, with the
/// value that comes out at the end.
fn chain(first: Outcome, next: impl FnOnce(Word) -> Outcome) -> Outcome {
    let (x, exception): (_, fn(Word) -> Exception) = match first {
        Ok(x) => return next(x),
        Err(Exception::Domain) => return first,
        Err(Exception::Overflow(x)) => (x, Exception::Overflow),
        Err(Exception::DivisionByZero(x)) => (x, Exception::DivisionByZero),
    };
    match next(x) {
        Err(Exception::Domain) => Err(Exception::Domain),
        last => Err(exception(regardless(last))),
    }
}

/// An operation on two numbers of one format.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Operator {
    /// `+`
    Add,
    /// `-`
    Subtract,
    /// `*`
    Multiply,
    /// `/`
    Divide,
    /// `^`
    Power,
}

/// An operation on one number.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Function {
    /// Unary `-`
    Negate,
    /// `ABS`
    Abs,
    /// `INT`
    Floor,
    /// `FIX`
    Truncate,
    /// `SQR`
    Sqrt,
    /// `LOG`
    Log,
    /// `EXP`
    Exp,
    /// `SIN`
    Sin,
    /// `COS`
    Cos,
    /// `TAN`
    Tan,
    /// `ATN`
    Atan,
    /// `COT`. This and the next five are EUMEL's. The binary formats round the host's value.
    Cot,
    /// `ASN`
    Asin,
    /// `ACS`
    Acos,
    /// `LGT`
    Log10,
    /// `DEG`: from radians to degrees.
    Degrees,
    /// `RAD`: from degrees to radians.
    Radians,
    /// Rounds the guard byte away, as storing a number does. It changes nothing unless [`Format::has_guard`].
    Settle,
    /// [`Self::Settle`] for the limit of a `FOR` loop, where the PC 100 gets one case wrong.
    SettleLimit,
    /// [`Self::Settle`] on the way to a `%` variable, where the PC 100 leaves part of the guard byte behind. The
    /// result is meant for [`Format::round_to_int`] only.
    SettleInteger,
}

impl Function {
    /// Whether it is one of EUMEL's, which the binary formats borrow from the host.
    const fn is_borrowed(self) -> bool {
        matches!(self, Self::Cot | Self::Asin | Self::Acos | Self::Log10 | Self::Degrees | Self::Radians)
    }
}
