//! The values that the callers of running functions are waiting to take back.

use crate::{Done, Machine, Stop};
use mundart_dialect::ErrorKind;
use mundart_ir::Frame;
use mundart_numbers::Word;
use mundart_syntax::ast::Type;

const MOST_KEPT: usize = 4 << 20;

/// A value, with its type if it has one. A function that returns nothing gives 0 or the empty string.
pub(crate) type Kept = (Word, Option<Type>);

impl Machine {
    /// A string in guest memory could be overwritten meanwhile, so it is kept outside.
    fn keep(&mut self, value: Word, ty: Option<Type>) -> Done {
        let value = if ty == Some(Type::Text) { self.outside(value)? } else { value };
        self.kept.push((value, ty));
        Ok(())
    }

    pub(crate) fn frame_step(&mut self, step: Frame, value: Word) -> Done<Word> {
        match step {
            Frame::Keep(_) if self.kept.len() == MOST_KEPT => {
                return Err(Stop::error(ErrorKind::OutOfMemory, "functions call each other too deeply"));
            }
            Frame::Keep(ty) => self.keep(value, Some(ty))?,
            Frame::Enter => self.push_function(self.kept.len())?,
            Frame::Leave(ty) => {
                let height = self.pop_function()?;
                self.kept.truncate(height);
                self.keep(value, ty)?;
            }
            Frame::Result(wanted) => match self.kept.pop().unwrap_or_default() {
                (_, Some(ty)) if ty != wanted => {
                    return Err(Stop::error(ErrorKind::TypeMismatch, "the function gives a value of the other kind"));
                }
                (word, _) => return Ok(word),
            },
            Frame::Recall => return Ok(self.kept.pop().unwrap_or_default().0),
        }
        Ok(Word::ZERO)
    }
}
