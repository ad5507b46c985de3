//! The screen, the keyboard and the clock.

use super::Answer;
use super::files::word_of;
use crate::{Done, Machine, Stop};
use mundart_dialect::ErrorKind;
use mundart_display::{Action, Part};
use mundart_numbers::Word;
use mundart_syntax::ast::Elan as E;
use std::time::Duration;

/// The code that a row and a column follow.
const POSITION: u8 = 6;

#[derive(Default)]
pub(super) struct Dialogue {
    /// What is left of the line that `get` last read.
    typed: Vec<u8>,
    /// The file that `sysout` has named.
    redirected: Option<Word>,
    /// What has come so far after [`POSITION`].
    address: Option<Vec<u8>>,
}

/// What a code does on an EUMEL terminal, where that is not what it does on any.
fn control(code: u8) -> Option<Action> {
    Some(match code {
        1 => Action::Place(0, 0),
        2 => Action::Across(1),
        3 => Action::Down(-1),
        4 => Action::EraseScreen(Part::Rest),
        5 => Action::EraseRow(Part::Rest),
        14 => Action::Look(27),
        15 => Action::Look(7),
        _ => return None,
    })
}

impl Machine {
    pub(super) fn elan_dialogue(&mut self, operation: E, arguments: &[Word]) -> Done<Option<Answer>> {
        let is_dialogue = arguments.first().is_some_and(|file| file.int() == E::DIALOGUE.into());
        match (operation, arguments) {
            (E::Put | E::Write | E::NextLine, [_, rest @ ..]) if is_dialogue => {
                match self.eumel.elan.dialogue.redirected {
                    Some(file) => return self.elan_file(operation, &[&[file], rest].concat()),
                    None if rest.is_empty() => self.console.new_line(),
                    None => self.out(&[self.text(rest[0]), if operation == E::Put { b" " } else { b"" }].concat()),
                }
            }
            (E::Redirect, &[file]) => self.eumel.elan.dialogue.redirected = Some(file).filter(|_| !is_dialogue),
            (E::Out, &[text]) => self.out(&self.characters(text)),
            (E::Offer, &[text]) => {
                let text = self.console.alphabet.text(self.text(text));
                let shown = text.chars().filter(|it| !it.is_control());
                self.console
                    .act(&shown.clone().map(Action::Print).chain(shown.map(|_| Action::Back)).collect::<Vec<_>>());
            }
            (E::Cursor, [x, y]) => self.steer(Action::Place(x.int().max(1) as u16 - 1, y.int().max(1) as u16 - 1)),
            (E::TrackCursor, []) => self.console.keep_screen(),
            (E::Printer, &[channel]) => self.eumel.prints_on_console = channel == Word::ZERO,
            _ => return self.elan_question(operation, arguments),
        }
        Ok(Some(Answer::Nothing))
    }

    fn elan_question(&mut self, operation: E, arguments: &[Word]) -> Done<Option<Answer>> {
        Ok(Some(match (operation, arguments) {
            (E::CursorPlace, &[wants_row]) => {
                let (column, row) = self.console.display().map_or((0, 0), |display| display.screen().cursor());
                Answer::count(1 + if wants_row == Word::ZERO { column } else { row })?
            }
            (E::AskWord, &[separator, most]) => Answer::Text(self.ask_word(&self.characters(separator), most.int())?),
            (E::Key, []) => Answer::Text(vec![self.console.key()?]),
            (E::KeyWithin, &[tenths]) => {
                let (key, _) = self.console.wait_for_key(Duration::from_millis(tenths.int().max(0) as u64 * 100))?;
                Answer::Text(key.into_iter().collect())
            }
            (E::Clock, []) => {
                let now =
                    self.host.clock.now().ok_or_else(|| Stop::error(ErrorKind::DiskFault, "there is no clock"))?;
                let seconds = format!("{}.{:03}", now.as_secs(), now.subsec_millis());
                Answer::Number(self.whole_text_number(seconds.as_bytes()).unwrap_or_default())
            }
            _ => return Ok(None),
        }))
    }

    /// Like `page`, the codes that steer the cursor reach the screen and not a pipe.
    fn out(&mut self, text: &[u8]) {
        let mut plain = Vec::new();
        for &byte in text {
            let address = &mut self.eumel.elan.dialogue.address;
            let action = match (address.take().as_deref(), byte) {
                (Some(&[row]), column) => Some(Action::Place(column.into(), row.into())),
                (Some(_), row) => address.replace(vec![row]).and(None),
                (None, POSITION) => address.replace(Vec::new()).and(None),
                (None, _) => control(byte).or_else(|| {
                    plain.push(byte);
                    None
                }),
            };
            if let Some(action) = action {
                self.console.show(&std::mem::take(&mut plain));
                self.steer(action);
            }
        }
        self.console.send(|carriage, out| carriage.item(&plain, false, out));
    }

    fn steer(&mut self, action: Action) {
        let carriage = &mut self.console.carriage;
        match action {
            Action::Place(column, _) => carriage.column = column.min(carriage.width.saturating_sub(1).into()) as u8,
            Action::Across(_) => carriage.column = carriage.column.saturating_add(1).min(carriage.width),
            _ => {}
        }
        self.console.act(&[action]);
    }

    /// Lines are read whole, so that they can be corrected, and one can hold several words.
    fn ask_word(&mut self, separator: &[u8], most: i64) -> Done<Vec<u8>> {
        loop {
            let typed = &mut self.eumel.elan.dialogue.typed;
            let (word, used) = word_of(typed, separator, most);
            typed.drain(..used);
            if let Some(word) = word {
                return Ok(word);
            }
            self.eumel.elan.dialogue.typed = self.answer_line(b"", false)?;
            if self.eumel.elan.dialogue.typed.is_empty() && separator != b" " {
                return Ok(Vec::new());
            }
        }
    }
}
