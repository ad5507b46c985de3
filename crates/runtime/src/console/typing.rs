//! Reading a line key by key, with the control keys of a printing terminal.

use super::editor::Typed;
use super::keyboard::CTRL_C;
use super::{Console, Purpose, Wait};
use crate::stop::keep_if_waiting;
use crate::{Done, Halt, Stop};
use mundart_dialect::{KeyAction, Quirk};
use mundart_ir::Entered;
use std::mem;

pub(super) const BELL: u8 = 0x07;
pub(super) const BACKSPACE: u8 = 0x08;
pub(super) const DELETE: u8 = 0x7F;

/// A line that is being typed.
#[derive(Default)]
pub(super) struct Typing {
    line: Vec<u8>,
    is_begun: bool,
    /// Characters that have been rubbed out are being shown.
    is_rubbing: bool,
    /// Ctrl-A has handed it to the editor.
    is_edited: bool,
    /// What has come of it in the front end's own editor.
    entered: Option<Result<Vec<u8>, Halt>>,
}

impl Console {
    /// Is it a key that becomes part of a line?
    pub(super) fn is_text(&self, key: u8) -> bool {
        match self.dialect.has(Quirk::EchoesControls) {
            true => matches!(key, BELL | b' '..=b'|' | 0x80..),
            false => matches!(key, BELL | b'\t' | b'\n' | b' '..),
        }
    }

    /// Shows `prompt`, and reads one line and echoes it.
    pub fn read_line(&mut self, prompt: &[u8], purpose: Purpose, entered: Entered) -> Done<Vec<u8>> {
        let mut typing = self.typing.take().unwrap_or_else(|| {
            self.is_muted = false;
            self.show(prompt);
            Typing::default()
        });
        let line = keep_if_waiting(self.type_line(&mut typing, purpose, entered), typing, &mut self.typing);
        self.draw_panel(self.is_reading());
        let line = line?;
        self.last_line.clone_from(&line);
        Ok(line)
    }

    /// Is an operation waiting for the rest of a line?
    pub(crate) fn is_reading(&self) -> bool {
        self.typing.is_some()
    }

    /// Ends a [`Wait::Line`] with what the front end's own editor has read, and has shown with its line end.
    pub fn enter_line(&mut self, line: Result<Vec<u8>, Halt>) {
        let shown = [line.as_deref().unwrap_or_default(), b"\r\n"].concat();
        self.mirror(&shown);
        self.copy.extend(shown.iter().filter(|_| self.is_copied));
        self.carriage.column = 0;
        if let Some(typing) = &mut self.typing {
            typing.entered = Some(line);
        }
    }

    fn type_line(&mut self, typing: &mut Typing, purpose: Purpose, entered: Entered) -> Done<Vec<u8>> {
        if let Some(line) = typing.entered.take() {
            return Ok(line?);
        }
        while !typing.is_edited {
            let is_fresh = entered == Entered::NewLine && !typing.is_begun && !self.has_panel();
            let (key, action) = match self.any_key(if is_fresh { Wait::Line(purpose) } else { Wait::Edit }) {
                Err(stop) if *stop == Stop::Halt(Halt::Break) => (CTRL_C, Some(KeyAction::Break)),
                key => key.map(|key| (key, self.dialect.action(key)))?,
            };
            if !matches!(action, Some(KeyAction::RubOut | KeyAction::Edit)) && mem::take(&mut typing.is_rubbing) {
                self.show(b"\\");
            }
            match action {
                None if key == b'\r' => {
                    if entered == Entered::NewLine {
                        self.new_line();
                    }
                    return Ok(mem::take(&mut typing.line));
                }
                None => self.type_key(key, &mut typing.line),
                Some(action) => self.obey_key(key, action, typing)?,
            }
            typing.is_begun = true;
        }
        match self.edit("! ", &typing.line)? {
            Typed::Line(line) => Ok(line),
            Typed::Abandoned => Err(Halt::Break.into()),
        }
    }

    fn obey_key(&mut self, key: u8, action: KeyAction, typing: &mut Typing) -> Done {
        let line = &mut typing.line;
        match action {
            KeyAction::Edit => {
                self.new_line();
                if !typing.is_begun {
                    line.clone_from(&self.last_line);
                }
                typing.is_edited = true;
            }
            KeyAction::Break => return self.obey(Halt::Break),
            KeyAction::Leave => return Err(Halt::Quit.into()),
            KeyAction::Note(text) => self.say(text),
            KeyAction::Mute(text) => {
                let was_muted = mem::take(&mut self.is_muted);
                self.say(text);
                self.is_muted = !was_muted;
            }
            KeyAction::Retype(text) => {
                self.say(text);
                self.show_listing(line);
            }
            KeyAction::Cancel(text) => {
                self.say(text);
                line.clear();
            }
            KeyAction::Erase => _ = line.pop().inspect(|_| self.show(&[BACKSPACE, b' ', BACKSPACE])),
            KeyAction::Retract if line.pop().is_none() => self.say(&char::from(key).to_string().repeat(2)),
            KeyAction::Retract => self.show(&[key]),
            KeyAction::Forget if line.pop().is_none() => self.new_line(),
            KeyAction::Forget => self.panel.iter_mut().for_each(|panel| panel.rub_out()),
            KeyAction::SwitchPrinter => {
                let was_on = mem::take(&mut self.is_copied);
                self.fresh_line();
                self.say(if was_on { "OFF" } else { "ON" });
                self.is_copied = !was_on;
                self.show_listing(line);
            }
            KeyAction::RubOut => self.rub_out(line, &mut typing.is_rubbing),
        }
        Ok(())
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
