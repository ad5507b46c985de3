//! The screen and keyboard.

mod carriage;
mod editor;
mod typing;

pub(crate) use carriage::Carriage;
pub use editor::Typed;

use crate::{Halt, Host};
use mundart_dialect::{Dialect, Quirk};
use std::time::Duration;

const CTRL_C: u8 = 0x03;

/// The host's console, with the column and the habits of the original.
pub struct Console {
    /// The host itself.
    pub host: Box<dyn Host>,
    pub(crate) carriage: Carriage,
    dialect: &'static Dialect,
    /// The last line typed, which Ctrl-A brings back.
    last_line: Vec<u8>,
    /// What the host has asked for and the program has not yet obeyed.
    halt: Option<Halt>,
    /// A key that has been looked at but not taken.
    waiting: Option<u8>,
    scratch: Vec<u8>,
}

impl Console {
    pub(crate) fn new(dialect: &'static Dialect, host: Box<dyn Host>, width: u8) -> Self {
        let carriage = Carriage::new(dialect, width);
        Self { host, carriage, dialect, last_line: Vec::new(), halt: None, waiting: None, scratch: Vec::new() }
    }

    /// Shows `text`, breaking the line where it is full.
    pub fn show(&mut self, text: &[u8]) {
        self.send(|carriage, out| carriage.put(text, out));
    }

    pub(crate) fn send(&mut self, lay_out: impl FnOnce(&mut Carriage, &mut Vec<u8>)) {
        self.scratch.clear();
        lay_out(&mut self.carriage, &mut self.scratch);
        let mut bytes = std::mem::take(&mut self.scratch);
        self.cut_to_size(&mut bytes);
        self.host.write(&bytes);
        self.scratch = bytes;
    }

    /// Drops the top bit where the original's console had none.
    pub(crate) fn cut_to_size(&self, bytes: &mut [u8]) {
        if self.dialect.has(Quirk::SevenBits) {
            bytes
                .iter_mut()
                .filter(|byte| !byte.is_ascii() && !self.host.is_letter(**byte))
                .for_each(|byte| *byte &= 0x7F);
        }
    }

    /// Sets the width, and the column from which a comma starts a new line if that does not follow from it.
    pub fn set_width(&mut self, width: u8, last_zone: Option<u8>) {
        (self.carriage.width, self.carriage.last_zone) = (width, last_zone);
    }

    /// Shows a line of a program or a message, in which a line feed starts a new row.
    pub fn show_listing(&mut self, text: &[u8]) {
        self.send(|carriage, out| carriage.put_rows(text, out));
    }

    /// Shows `text` and ends the line.
    pub fn say(&mut self, text: &str) {
        self.show(text.as_bytes());
        self.new_line();
    }

    /// Ends the line.
    pub fn new_line(&mut self) {
        self.send(Carriage::new_line);
    }

    /// Ends the line unless it is empty.
    pub fn fresh_line(&mut self) {
        if self.carriage.column != 0 {
            self.new_line();
        }
    }

    fn echo_break(&mut self) {
        self.show_listing(self.dialect.texts.break_echo.as_bytes());
    }

    /// Asks the host whether the program must stop, and remembers the answer.
    pub fn watch(&mut self) {
        if self.halt.is_none() {
            self.halt = self.host.check().err();
        }
    }

    /// Is a stop waiting to be obeyed?
    pub fn has_halted(&self) -> bool {
        self.halt.is_some()
    }

    /// Why the program must stop, if it must. A break is echoed.
    pub fn take_halt(&mut self) -> Option<Halt> {
        if self.halt == Some(Halt::Break) {
            self.echo_break();
        }
        self.halt.take()
    }

    /// A key for the program, which never sees Ctrl-C.
    pub fn key(&mut self) -> Result<u8, Halt> {
        let key = self.any_key();
        self.unless_break(key)
    }

    fn any_key(&mut self) -> Result<u8, Halt> {
        self.waiting.take().map_or_else(|| self.host.key(), Ok)
    }

    pub(crate) fn has_key(&mut self) -> Result<bool, Halt> {
        self.waiting = self.poll_key()?;
        Ok(self.waiting.is_some())
    }

    pub(crate) fn poll_key(&mut self) -> Result<Option<u8>, Halt> {
        self.waiting
            .take()
            .map(Ok)
            .or_else(|| self.host.poll_key().transpose())
            .map(|key| self.unless_break(key))
            .transpose()
    }

    pub(crate) fn wait_for_key(&mut self, duration: Duration) -> Result<(Option<u8>, Duration), Halt> {
        let (key, left) = self.host.wait_for_key(duration).or_else(|halt| self.obey(halt))?;
        Ok((key.map(|key| self.unless_break(Ok(key))).transpose()?, left))
    }

    /// Fails with `halt`, after echoing a break.
    pub(crate) fn obey<T>(&mut self, halt: Halt) -> Result<T, Halt> {
        if halt == Halt::Break {
            self.echo_break();
        }
        Err(halt)
    }

    fn unless_break(&mut self, key: Result<u8, Halt>) -> Result<u8, Halt> {
        if matches!(key, Ok(CTRL_C) | Err(Halt::Break)) { self.obey(Halt::Break) } else { key }
    }
}
