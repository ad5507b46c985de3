//! The error that a program with `disable stop` can ask about. It is given EUMEL's own codes and words, since programs
//! compare those.

use super::Answer;
use crate::{Done, Machine, Stop};
use mundart_dialect::ErrorKind as K;
use mundart_ir::{Fault, NOT_AN_INTEGER, Site};
use mundart_numbers::Word;
use mundart_syntax::ast::Elan as E;

#[derive(Default)]
pub(super) struct Noted {
    error: Option<(Fault, Site)>,
    line: i16,
    wording: Wording,
    /// That of the error which is being raised, if it has its own.
    coming: Option<Wording>,
}

/// A code and a message.
type Wording = (i64, Vec<u8>);

fn wording(fault: &Fault) -> Wording {
    let (code, message) = match fault.kind {
        K::Overflow if fault.cause == NOT_AN_INTEGER || fault.cause.contains("INT") => (4, "INT-Ueberlauf"),
        K::Overflow => (6, "REAL-Ueberlauf"),
        K::DivisionByZero => (5, "DIV durch 0"),
        K::StringTooLong => (7, "TEXT-Ueberlauf"),
        K::SubscriptOutOfRange if fault.cause == E::BELOW_ONE => (10, "Unterlauf bei Subskription"),
        K::SubscriptOutOfRange => (9, "Ueberlauf bei Subskription"),
        K::OutOfStringSpace => (3, "Heap-Ueberlauf"),
        _ => (0, &*fault.cause),
    };
    (code, message.into())
}

impl Machine {
    /// An error with a `cause` for the user, and EUMEL's `message` for the program.
    pub(super) fn worded(&mut self, kind: K, cause: String, message: &str) -> Box<Stop> {
        self.eumel.elan.errors.coming = Some((0, self.console.alphabet.spell(message)));
        Stop::error(kind, cause)
    }

    pub(super) fn elan_error(&mut self, operation: E, arguments: &[Word]) -> Done<Option<Answer>> {
        let noted = &mut self.eumel.elan.errors;
        Ok(Some(match (operation, arguments) {
            (E::Fail, &[code, message]) => {
                self.eumel.elan.errors.coming = Some((code.int(), self.text(message).into()));
                return Err(Stop::error(K::Raised, self.console.alphabet.text(self.text(message))));
            }
            (E::NoteError, &[is_pending]) => {
                let (Some((_, fault, site)), coming) = (&self.trap.active, noted.coming.take()) else {
                    return Ok(None);
                };
                if is_pending == Word::ZERO {
                    noted.wording = coming.unwrap_or_else(|| wording(fault));
                    (noted.error, noted.line) = (Some((fault.clone(), *site)), self.trap.line.try_into().unwrap_or(0));
                }
                // A call that has found no room has kept only a part of its caller's variables.
                Answer::Truth(!matches!(fault.kind, K::OutOfMemory | K::Internal))
            }
            (E::RaiseAgain, []) => {
                let Some((fault, site)) = noted.error.clone() else { return Ok(None) };
                return Err(Stop::Error(fault, Some(site)).into());
            }
            (E::ErrorMessage, []) => Answer::Text(noted.wording.1.clone()),
            (E::ErrorCode, []) => Answer::Whole(noted.wording.0),
            (E::ErrorLine, []) => Answer::Whole(noted.line.into()),
            _ => return Ok(None),
        }))
    }
}
