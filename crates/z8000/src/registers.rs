//! Sixteen words, seen as bytes, words, pairs or quadruples.
//!
//! ```text
//! | RH0 RL0 | RH1 RL1 | RH2 RL2 | RH3 RL3 | ...   bytes: 0 to 7 are RH0 to RH7, 8 to 15 are RL0 to RL7
//! |   R0    |   R1    |   R2    |   R3    | ...   words
//! |        RR0        |        RR2        | ...   long words
//! |                  RQ0                  | ...   quadruple words
//! ```

use std::fmt;
use std::ops::Range;

/// The register that calls and returns use as their stack pointer.
pub(crate) const STACK: u8 = 15;

/// The size of an operand. A value of any size travels in the low bits of a `u64`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Size {
    Byte = 1,
    Word = 2,
    Long = 4,
    Quad = 8,
}

impl Size {
    pub(crate) fn bytes(self) -> u16 {
        self as u16
    }

    pub(crate) fn bits(self) -> u32 {
        8 * self as u32
    }

    pub(crate) fn all_ones(self) -> u64 {
        u64::MAX >> (64 - self.bits())
    }

    pub(crate) fn sign_bit(self) -> u64 {
        1 << (self.bits() - 1)
    }

    /// `value` as a number in two's complement.
    pub(crate) fn signed(self, value: u64) -> i64 {
        let unused = 64 - self.bits();
        (value << unused) as i64 >> unused
    }

    /// Can a signed operand of this size hold `number`?
    pub(crate) fn holds(self, number: i128) -> bool {
        i128::from(self.signed(number as u64)) == number
    }

    /// The size of a product or a dividend.
    pub(crate) fn doubled(self) -> Self {
        match self {
            Self::Byte => Self::Word,
            Self::Word => Self::Long,
            Self::Long | Self::Quad => Self::Quad,
        }
    }
}

/// What a program in normal mode can see of the processor.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Registers {
    /// R0 to R15.
    pub words: [u16; 16],
    /// From bit 7 down to bit 2: carry, zero, sign, parity or overflow, decimal adjust and half carry.
    pub flags: u8,
    /// The address of the next instruction.
    pub counter: u16,
}

impl Registers {
    pub(crate) fn word(&self, number: u8) -> u16 {
        self.words[usize::from(number)]
    }

    /// Adds `distance` to a word register, with no effect on the flags, and gives the sum.
    pub(crate) fn advance(&mut self, number: u8, distance: i16) -> u16 {
        let word = &mut self.words[usize::from(number)];
        *word = word.wrapping_add_signed(distance);
        *word
    }

    pub(crate) fn get(&self, size: Size, number: u8) -> u64 {
        match size {
            Size::Byte => self.word(number % 8).to_be_bytes()[usize::from(number / 8)].into(),
            _ => self.words[span(size, number)].iter().fold(0, |value, &word| value << 16 | u64::from(word)),
        }
    }

    pub(crate) fn set(&mut self, size: Size, number: u8, value: u64) {
        if size == Size::Byte {
            let mut halves = self.word(number % 8).to_be_bytes();
            halves[usize::from(number / 8)] = value as u8;
            self.words[usize::from(number % 8)] = u16::from_be_bytes(halves);
        } else {
            for (index, word) in self.words[span(size, number)].iter_mut().rev().enumerate() {
                *word = (value >> (16 * index)) as u16;
            }
        }
    }
}

/// The words of a register. A number in the middle of a pair or quadruple stands for the whole.
fn span(size: Size, number: u8) -> Range<usize> {
    let count = usize::from(size.bytes() / 2);
    let first = usize::from(number) / count * count;
    first..first + count
}

/// The monitor's table. It begins and ends with CR LF.
impl fmt::Display for Registers {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        const HEADINGS: [&str; 2] =
            ["R0   R1   R2   R3   R4   R5   R6   R7 ", "R8   R9   R10  R11  R12  R13  R14  R15"];
        write!(f, "\r\nFCW : {:04X} \r\n", self.flags)?;
        for (heading, words) in HEADINGS.iter().zip(self.words.chunks(8)) {
            write!(f, "{heading}\r\n")?;
            words.iter().try_for_each(|word| write!(f, "{word:04X} "))?;
            f.write_str("\r\n")?;
        }
        Ok(())
    }
}
