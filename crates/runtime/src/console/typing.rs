//! Reading a line key by key, with the control keys of a printing terminal.

use super::editor::Typed;
use super::{CTRL_C, Console};
use crate::{Halt, Purpose};
use mundart_ir::Entered;

const CTRL_A: u8 = 0x01;
pub(super) const BELL: u8 = 0x07;
pub(super) const BACKSPACE: u8 = 0x08;
const CTRL_O: u8 = 0x0F;
const CTRL_R: u8 = 0x12;
const CTRL_U: u8 = 0x15;
const CTRL_X: u8 = 0x18;
pub(super) const DELETE: u8 = 0x7F;

/// Is it a key that becomes part of a line?
pub(super) fn is_text(key: u8) -> bool {
    key >= b' ' || matches!(key, BELL | b'\t' | b'\n')
}

impl Console {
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
        let mut line = Vec::new();
        // Characters that DEL removes are shown between backslashes.
        let mut rubbing = false;
        let mut is_first = true;
        loop {
            let key = self.any_key().or_else(|halt| if halt == Halt::Break { Ok(CTRL_C) } else { Err(halt) })?;
            if key != DELETE && key != CTRL_A && std::mem::take(&mut rubbing) {
                self.show(b"\\");
            }
            match key {
                b'\r' => {
                    if entered == Entered::NewLine {
                        self.new_line();
                    }
                    return Ok(line);
                }
                CTRL_A => {
                    self.new_line();
                    let text = if is_first { self.last_line.clone() } else { line };
                    return match self.edit("! ", &text)? {
                        Typed::Line(line) => Ok(line),
                        Typed::Abandoned => Err(Halt::Break),
                    };
                }
                CTRL_C => {
                    self.echo_break();
                    return Err(Halt::Break);
                }
                CTRL_O => self.echo_control(key),
                CTRL_R => {
                    self.new_line();
                    self.show_listing(&line);
                }
                CTRL_U => {
                    self.echo_control(key);
                    line.clear();
                }
                CTRL_X => {
                    self.say("#");
                    line.clear();
                }
                BACKSPACE if line.pop().is_some() => self.show(&[BACKSPACE, b' ', BACKSPACE]),
                DELETE => self.rub_out(&mut line, &mut rubbing),
                b'\n' if line.is_empty() => {}
                _ if !is_text(key) => {}
                _ if line.len() >= self.longest_line => self.show(&[BELL]),
                _ => {
                    line.push(key);
                    self.show_listing(&[key]);
                }
            }
            is_first = false;
        }
    }

    fn rub_out(&mut self, line: &mut Vec<u8>, rubbing: &mut bool) {
        match line.pop() {
            Some(last) if std::mem::replace(rubbing, true) => self.show(&[last]),
            Some(last) => self.show(&[b'\\', last]),
            None if std::mem::take(rubbing) => self.say("\\"),
            None => {}
        }
    }
}
