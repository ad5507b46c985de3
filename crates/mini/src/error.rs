//! Why a file is no program.

use std::fmt;

/// A place in a file, counted from 1. Raw bytes are all in row 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    /// The row.
    pub row: usize,
    /// The byte in that row.
    pub column: usize,
}

/// The first mistake in a file. It displays as `row:column: problem`, to follow the file's name.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    /// Where it is.
    pub position: Position,
    /// What it is.
    pub problem: Problem,
}

/// What can be wrong.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Problem {
    /// A word is not a letter and two hexadecimal digits.
    NoInstruction(String),
    /// No instruction has this letter.
    UnknownLetter(u8),
    /// The raw bytes end after a letter.
    NoOperand,
    /// A jump goes to this address, in the middle of an instruction.
    OddJump(u8),
    /// There are more than 128 instructions.
    TooLong,
    /// An instruction follows the end mark.
    AfterEnd,
    /// There is no instruction.
    Empty,
    /// `DATA` has no address.
    NoAddress,
    /// A word after `DATA` is not two hexadecimal digits.
    NoByte(String),
    /// A text lacks its closing quote.
    OpenQuote,
    /// The data go beyond the last cell.
    TooMuchData,
}

impl Problem {
    pub(crate) fn at(self, position: Position) -> Error {
        Error { position, problem: self }
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::NoInstruction(word) => {
                write!(f, "`{word}` is no instruction: write a letter and two hexadecimal digits, such as L00")
            }
            Self::UnknownLetter(letter) => {
                write!(f, "`{}` is none of the instructions L S A N J I O G C Z H", letter.escape_ascii())
            }
            Self::NoOperand => f.write_str("the last instruction lacks its second byte"),
            Self::OddJump(address) => write!(f, "a jump cannot go to {address:02X}: instructions have even addresses"),
            Self::TooLong => f.write_str("there is room for only 128 instructions"),
            Self::AfterEnd => f.write_str("an instruction cannot follow the end mark E"),
            Self::Empty => f.write_str("there is no instruction"),
            Self::NoAddress => f.write_str("DATA needs an address of two hexadecimal digits"),
            Self::NoByte(word) => write!(f, "`{word}` is no byte: write two hexadecimal digits, or a text in quotes"),
            Self::OpenQuote => f.write_str("this text has no closing quote"),
            Self::TooMuchData => f.write_str("the data go beyond address FF"),
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}:{}: {}", self.position.row, self.position.column, self.problem)
    }
}

impl std::error::Error for Error {}
