//! Reading a line key by key, with the control keys of a printing terminal.

use super::editor::Typed;
use super::{CTRL_C, Console};
use crate::{Halt, Purpose};
use mundart_dialect::{KeyAction, Quirk};
use mundart_ir::Entered;
use std::mem;

pub(super) const BELL: u8 = 0x07;
pub(super) const BACKSPACE: u8 = 0x08;
pub(super) const DELETE: u8 = 0x7F;

impl Console {
    /// Is it a key that becomes part of a line?
    pub(super) fn is_text(&self, key: u8) -> bool {
        match self.dialect.has(Quirk::EchoesControls) {
            true => matches!(key, BELL | b' '..=b'|' | 0x80..),
            false => matches!(key, BELL | b'\t' | b'\n' | b' '..),
        }
    }

    /// Reads one line and echoes it.
    pub fn read_line(&mut self, purpose: Purpose, entered: Entered) -> Result<Vec<u8>, Halt> {
        let line = match (entered == Entered::NewLine).then(|| self.host.edit_line(purpose)).flatten() {
            Some(edited) => {
                self.carriage.column = 0;
                edited?
            }
            None => self.type_line(entered)?,
        };
        self.last_line.clone_from(&line);
        Ok(line)
    }

    fn type_line(&mut self, entered: Entered) -> Result<Vec<u8>, Halt> {
        let (mut line, mut is_first, mut rubbing) = (Vec::new(), true, false);
        loop {
            let (key, action) = match self.any_key() {
                Err(Halt::Break) => (CTRL_C, Some(KeyAction::Break)),
                key => key.map(|key| (key, self.dialect.action(key)))?,
            };
            if !matches!(action, Some(KeyAction::RubOut | KeyAction::Edit)) && mem::take(&mut rubbing) {
                self.show(b"\\");
            }
            match action {
                None if key == b'\r' => {
                    if entered == Entered::NewLine {
                        self.new_line();
                    }
                    return Ok(line);
                }
                None => self.type_key(key, &mut line),
                Some(KeyAction::Edit) => {
                    self.new_line();
                    let text = if is_first { self.last_line.clone() } else { line };
                    let Typed::Line(line) = self.edit("! ", &text)? else { return Err(Halt::Break) };
                    return Ok(line);
                }
                Some(KeyAction::Break) => {
                    self.echo_break();
                    return Err(Halt::Break);
                }
                Some(KeyAction::Leave) => return Err(Halt::Quit),
                Some(KeyAction::Note(text)) => self.say(text),
                Some(KeyAction::Retype(text)) => {
                    self.say(text);
                    self.show_listing(&line);
                }
                Some(KeyAction::Cancel(text)) => {
                    self.say(text);
                    line.clear();
                }
                Some(KeyAction::Erase) => _ = line.pop().inspect(|_| self.show(&[BACKSPACE, b' ', BACKSPACE])),
                Some(KeyAction::Forget) if line.pop().is_none() => self.new_line(),
                Some(KeyAction::Forget) => {}
                Some(KeyAction::RubOut) => self.rub_out(&mut line, &mut rubbing),
            }
            is_first = false;
        }
    }

    fn type_key(&mut self, key: u8, line: &mut Vec<u8>) {
        match self.is_text(key) {
            false if key < b' ' && self.dialect.has(Quirk::EchoesControls) => self.show(&[key]),
            false => {}
            true if key == b'\n' && line.is_empty() => {}
            true if line.len() >= self.dialect.limits.typed_line => self.show(&[BELL]),
            true => {
                line.push(key);
                self.show_listing(&[key]);
            }
        }
    }

    fn rub_out(&mut self, line: &mut Vec<u8>, rubbing: &mut bool) {
        match line.pop() {
            Some(last) if mem::replace(rubbing, true) => self.show(&[last]),
            Some(last) => self.show(&[b'\\', last]),
            None if mem::take(rubbing) => self.say("\\"),
            None => {}
        }
    }
}
