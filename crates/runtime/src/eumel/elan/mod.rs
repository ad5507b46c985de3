//! What ELAN's standard procedures cannot do in ELAN.

mod dialogue;
mod errors;
mod files;
mod folder;
mod patterns;
mod values;

use crate::{Done, Machine, Stop};
use mundart_dialect::ErrorKind;
use mundart_numbers::Word;
use mundart_syntax::ast::Elan;

#[derive(Default)]
pub(super) struct State {
    dialogue: dialogue::Dialogue,
    errors: errors::Noted,
    files: Vec<files::Association>,
    search: patterns::Search,
}

/// What an operation gives.
enum Answer {
    Nothing,
    Whole(i64),
    Truth(bool),
    Number(Word),
    Text(Vec<u8>),
}

impl Answer {
    /// A number of lines, or a position.
    fn count(count: usize) -> Done<Answer> {
        let too_many = |_| Stop::error(ErrorKind::Overflow, format!("{count} is too large for an INT"));
        Ok(Answer::Whole(i16::try_from(count).map_err(too_many)?.into()))
    }
}

impl Machine {
    pub(super) fn elan(&mut self, operation: Elan, arguments: &[Word]) -> Done<Word> {
        type Group = fn(&mut Machine, Elan, &[Word]) -> Done<Option<Answer>>;
        let groups: [Group; 7] = [
            Self::elan_text,
            Self::elan_number,
            Self::elan_dialogue,
            Self::elan_file,
            Self::elan_folder,
            Self::elan_pattern,
            Self::elan_error,
        ];
        let answer = groups.into_iter().find_map(|group| group(self, operation, arguments).transpose());
        let unknown = || Stop::error(ErrorKind::Internal, format!("the runtime has no {operation:?} of this form"));
        Ok(match answer.ok_or_else(unknown)?? {
            Answer::Nothing => Word::ZERO,
            Answer::Whole(value) => Word::from_int(value),
            Answer::Truth(holds) => super::truth(holds),
            Answer::Number(word) => word,
            Answer::Text(text) => return super::texts::check_length(text.len()).and_then(|()| self.new_text(&text)),
        })
    }
}
