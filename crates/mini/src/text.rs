//! The second stage: making a program of the words.
//!
//! ```text
//! row         = { instruction } [ "DATA" byte { byte | '"' characters '"' } ]
//! instruction = letter byte
//! byte        = two hexadecimal digits
//! ```

use crate::instruction::END_MARK;
use crate::tokens::{self, Token};
use crate::{Error, Instruction, Operation, Position, Problem, Program};

pub(crate) fn read(file: &[u8]) -> Result<Program, Error> {
    let (mut program, mut has_ended) = (Program::EMPTY, false);
    for row in tokens::rows(file) {
        let (code, data) = row.split_at(row.iter().position(is_data).unwrap_or(row.len()));
        for token in code {
            let here = |problem: Problem| problem.at(token.position);
            match instruction(token).map_err(here)? {
                None => has_ended = true,
                Some(_) if has_ended => return Err(here(Problem::AfterEnd)),
                Some(instruction) => program.push(instruction, token.position.row).map_err(here)?,
            }
        }
        if let [keyword, items @ ..] = data {
            preset(&mut program.data, keyword, items)?;
        }
    }
    if program.instructions.is_empty() { Err(Problem::Empty.at(Position { row: 1, column: 1 })) } else { Ok(program) }
}

/// In BASIC without line numbers, `A10 = 1` and `DATA 10` could begin a text. So an instruction must not be followed
/// by `=` or `(`, and data must lead to an instruction.
pub(crate) fn recognises(file: &[u8]) -> bool {
    let first = tokens::rows(file).find(|row| row.first().is_some_and(|token| !is_data(token)));
    let Some([first, rest @ ..]) = first.as_deref() else { return false };
    matches!(instruction(first), Ok(Some(_))) && rest.first().is_none_or(|next| !matches!(next.text, [b'=' | b'(', ..]))
}

fn is_data(token: &Token) -> bool {
    token.text.eq_ignore_ascii_case(b"DATA")
}

/// An instruction, or nothing for the end mark.
fn instruction(token: &Token) -> Result<Option<Instruction>, Problem> {
    let parts = token.text.split_first().and_then(|(letter, digits)| Some((letter, byte(digits)?)));
    let (letter, operand) = parts.ok_or_else(|| Problem::NoInstruction(token.shown()))?;
    match letter.to_ascii_uppercase() {
        END_MARK => Ok(None),
        capital => {
            let operation = Operation::of(capital).ok_or(Problem::UnknownLetter(*letter))?;
            Ok(Some(Instruction { operation, operand }))
        }
    }
}

/// Fills cells from the items of a `DATA`, of which the first is an address.
fn preset(data: &mut [u8], keyword: &Token, items: &[Token]) -> Result<(), Error> {
    let address = items.first().and_then(|item| byte(item.text));
    let mut cells = data.iter_mut().skip(address.ok_or(Problem::NoAddress.at(keyword.position))?.into());
    for item in items.iter().skip(1) {
        let values = match item.text {
            [b'"', characters @ .., b'"'] => characters.to_vec(),
            [b'"', ..] => return Err(Problem::OpenQuote.at(item.position)),
            digits => vec![byte(digits).ok_or_else(|| Problem::NoByte(item.shown()).at(item.position))?],
        };
        for value in values {
            *cells.next().ok_or(Problem::TooMuchData.at(item.position))? = value;
        }
    }
    Ok(())
}

fn byte(digits: &[u8]) -> Option<u8> {
    let &[high, low] = digits else { return None };
    Some((char::from(high).to_digit(16)? * 16 + char::from(low).to_digit(16)?) as u8)
}
