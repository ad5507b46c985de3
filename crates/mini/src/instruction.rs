//! The eleven instructions.

use std::fmt;

/// What an instruction does. Its code is its letter in ASCII, and "the cell" is the byte of data that it addresses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub enum Operation {
    /// Copies the cell to the accumulator.
    Load = b'L',
    /// Copies the accumulator to the cell.
    Store = b'S',
    /// Adds the cell to the accumulator. A carry is lost.
    Add = b'A',
    /// Inverts each bit of the accumulator.
    Negate = b'N',
    /// Goes on at the address in the program.
    Jump = b'J',
    /// Jumps unless the accumulator is zero.
    JumpIfNotZero = b'I',
    /// Prints the cell as two hexadecimal digits.
    OutHex = b'O',
    /// Reads two hexadecimal digits into the cell.
    GetHex = b'G',
    /// Ends the line.
    NewLine = b'C',
    /// Prints the cell as a character.
    Character = b'Z',
    /// Ends the run.
    Halt = b'H',
}

/// The letter that ends a program. It is a word to the compiler, and no instruction.
pub(crate) const END_MARK: u8 = b'E';

impl Operation {
    /// All eleven, in the book's order.
    pub const ALL: [Self; 11] = {
        use Operation::*;
        [Load, Store, Add, Negate, Jump, JumpIfNotZero, OutHex, GetHex, NewLine, Character, Halt]
    };

    /// The operation with this capital letter.
    pub fn of(letter: u8) -> Option<Self> {
        Self::ALL.into_iter().find(|&operation| operation as u8 == letter)
    }

    /// Its name in the book.
    pub fn name(self) -> &'static str {
        match self {
            Self::Load => "LOAD",
            Self::Store => "STORE",
            Self::Add => "ADD",
            Self::Negate => "NEG",
            Self::Jump => "JUMP",
            Self::JumpIfNotZero => "JMPNZ",
            Self::OutHex => "OUTHEX",
            Self::GetHex => "GETHEX",
            Self::NewLine => "CRLF",
            Self::Character => "ZEICH",
            Self::Halt => "HALT",
        }
    }

    pub(crate) fn is_jump(self) -> bool {
        matches!(self, Self::Jump | Self::JumpIfNotZero)
    }

    pub(crate) fn ignores_operand(self) -> bool {
        matches!(self, Self::Negate | Self::NewLine | Self::Halt)
    }
}

/// Two bytes of a program. It displays as it is written: `L00`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Instruction {
    /// The first byte.
    pub operation: Operation,
    /// The second: an address, which is there even if the operation needs none.
    pub operand: u8,
}

impl fmt::Display for Instruction {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}{:02X}", char::from(self.operation as u8), self.operand)
    }
}
