//! A program as raw bytes, the way it lay in the memory of the book's interpreter.
//!
//! ```text
//! 0                                             256           512
//! | letter, operand | letter, operand | ... end | data ...    |
//! ```
//!
//! The file may stop after any instruction.

use crate::instruction::END_MARK;
use crate::tokens::END_OF_FILE;
use crate::{Error, Instruction, Operation, PAGE, Position, Problem, Program};

/// Does it hold control characters that no text would?
pub(crate) fn is_binary(file: &[u8]) -> bool {
    file.iter().any(|&byte| byte < b' ' && !byte.is_ascii_whitespace() && byte != END_OF_FILE)
}

pub(crate) fn read(file: &[u8]) -> Result<Program, Error> {
    let at = |offset: usize| Position { row: 1, column: offset + 1 };
    let (code, data) = file.split_at(file.len().min(PAGE));
    let mut program = Program::EMPTY;
    for pair in code.chunks(2) {
        let pushed = match *pair {
            [END_MARK | END_OF_FILE | 0, ..] => break,
            [letter, operand] => Operation::of(letter)
                .ok_or(Problem::UnknownLetter(letter))
                .and_then(|operation| program.push(Instruction { operation, operand }, 1)),
            _ => Err(Problem::NoOperand),
        };
        pushed.map_err(|problem| problem.at(at(program.end())))?;
    }
    program.data.get_mut(..data.len()).ok_or(Problem::TooMuchData.at(at(2 * PAGE)))?.copy_from_slice(data);
    if program.instructions.is_empty() { Err(Problem::Empty.at(at(0))) } else { Ok(program) }
}
