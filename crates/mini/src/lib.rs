//! The teaching machine from Rolf-Dieter Klein's book on BASIC interpreters.
//!
//! It has one accumulator, 256 bytes of program and, apart from them, 256 bytes of data. An [`Instruction`] is two
//! bytes: a letter and an address. That is little enough to show a whole compiler, one stage to a file:
//!
//! ```text
//! text -> tokens.rs -> text.rs -+              +-> basic.rs      BASIC, which mundart runs or compiles
//!                               +-> Program -> +
//! bytes ------------> image.rs -+              +-> assembly.rs   8080 assembly for CP/M
//! ```
//!
//! Nothing here runs a program or calls the operating system.
//!
//! ```
//! use mundart_mini::Program;
//!
//! let program = Program::read(b"G00 G01 L00 A01 S00 O00 H00 ; add two bytes")?;
//!
//! assert!(program.to_basic().contains("1006 A=(A+M(&H01)) AND 255"));
//! assert!(program.to_8080().contains("L0004H:\tlda 1100H\n\tsta akku"));
//! # Ok::<(), mundart_mini::Error>(())
//! ```

mod assembly;
mod basic;
mod error;
mod image;
mod instruction;
mod listing;
mod references;
mod text;
mod tokens;

pub use basic::{address_of_line, expression, line_of_address};
pub use error::{Error, Position, Problem};
pub use instruction::{Instruction, Operation};

/// What the machine says at an `H`.
const HALTED: &str = "HALT RESET=Y";
/// What it says when it runs or jumps past the last instruction.
const ASTRAY: &str = "UNDEFINED OP CODE";

/// The size of the program memory, and of the data memory.
const PAGE: usize = 256;

/// Up to 128 instructions, whose jumps all go to even addresses, and the data that they start with.
#[derive(Clone, Debug)]
pub struct Program {
    instructions: Vec<Instruction>,
    rows: Vec<usize>,
    data: [u8; PAGE],
}

/// How the file was laid out does not count.
impl PartialEq for Program {
    fn eq(&self, other: &Self) -> bool {
        (&self.instructions, self.data) == (&other.instructions, other.data)
    }
}

impl Program {
    const EMPTY: Self = Self { instructions: Vec::new(), rows: Vec::new(), data: [0; PAGE] };

    /// Reads a text, or else the raw bytes.
    pub fn read(bytes: &[u8]) -> Result<Self, Error> {
        match text::read(bytes) {
            Err(_) if image::is_binary(bytes) => image::read(bytes),
            Err(error) => image::read(bytes).map_err(|_| error),
            program => program,
        }
    }

    /// Is this meant as a text for the machine? Its first word tells, so a later mistake is still ours to report. No
    /// BASIC listing begins with such a word.
    pub fn recognises(bytes: &[u8]) -> bool {
        text::recognises(bytes)
    }

    /// Are these the raw bytes of a program, rather than a text in any encoding?
    pub fn is_image(bytes: &[u8]) -> bool {
        std::str::from_utf8(bytes).map_or(true, |_| image::is_binary(bytes)) && image::read(bytes).is_ok()
    }

    /// The instructions. The address of each is twice its index.
    pub fn instructions(&self) -> &[Instruction] {
        &self.instructions
    }

    /// The row of the file that each instruction is in.
    pub fn rows(&self) -> &[usize] {
        &self.rows
    }

    /// The data memory at the start.
    pub fn data(&self) -> &[u8; PAGE] {
        &self.data
    }

    fn push(&mut self, instruction: Instruction, row: usize) -> Result<(), Problem> {
        if self.end() == PAGE {
            return Err(Problem::TooLong);
        }
        if instruction.operation.is_jump() && !instruction.operand.is_multiple_of(2) {
            return Err(Problem::OddJump(instruction.operand));
        }
        self.instructions.push(instruction);
        self.rows.push(row);
        Ok(())
    }

    /// The instructions with their addresses.
    fn placed(&self) -> impl Iterator<Item = (usize, Instruction)> {
        (0..).step_by(2).zip(self.instructions.iter().copied())
    }

    /// The cells that do not start as zero, with their addresses.
    fn preset(&self) -> impl Iterator<Item = (usize, u8)> {
        self.data.into_iter().enumerate().filter(|&(_, value)| value != 0)
    }

    /// The address after the last instruction.
    fn end(&self) -> usize {
        2 * self.instructions.len()
    }

    /// Where a jump lands. Beyond the program, one address is as good as another.
    fn target(&self, operand: u8) -> usize {
        self.end().min(operand.into())
    }
}
