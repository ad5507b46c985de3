//! The screen and keyboard.

mod carriage;
mod editor;
mod typing;

pub(crate) use carriage::Carriage;
pub use editor::Typed;

use crate::{Halt, Host};

const CTRL_C: u8 = 0x03;

/// The host's console, with the column and the habits of the original.
pub struct Console {
    /// The host itself.
    pub host: Box<dyn Host>,
    pub(crate) carriage: Carriage,
    /// The most characters in a typed line.
    longest_line: usize,
    /// The last line typed, which Ctrl-A brings back.
    last_line: Vec<u8>,
    /// What the host has asked for and the program has not yet obeyed.
    halt: Option<Halt>,
    /// A key that has been looked at but not taken.
    waiting: Option<u8>,
    scratch: Vec<u8>,
}

impl Console {
    pub(crate) fn new(host: Box<dyn Host>, width: u8, longest_line: usize) -> Self {
        let carriage = Carriage::new(width);
        Self { host, carriage, longest_line, last_line: Vec::new(), halt: None, waiting: None, scratch: Vec::new() }
    }

    /// Shows `text`, breaking the line where it is full.
    pub fn show(&mut self, text: &[u8]) {
        self.send(|carriage, out| carriage.put(text, out));
    }

    pub(crate) fn send(&mut self, lay_out: impl FnOnce(&mut Carriage, &mut Vec<u8>)) {
        self.scratch.clear();
        lay_out(&mut self.carriage, &mut self.scratch);
        self.host.write(&self.scratch);
    }

    /// Shows a line of a program, in which a line feed starts a new row.
    pub fn show_listing(&mut self, text: &[u8]) {
        self.show(&with_rows(text));
    }

    /// Shows `text` and ends the line.
    pub fn say(&mut self, text: &str) {
        self.show(text.as_bytes());
        self.new_line();
    }

    /// Ends the line.
    pub fn new_line(&mut self) {
        self.show(b"\r\n");
    }

    /// Ends the line unless it is empty.
    pub fn fresh_line(&mut self) {
        if self.carriage.column != 0 {
            self.new_line();
        }
    }

    /// Shows a control key as `^X`, and ends the line.
    pub fn echo_control(&mut self, key: u8) {
        self.show(&[b'^', key + b'@']);
        self.new_line();
    }

    /// Shows that Ctrl-C has been pressed.
    pub fn echo_break(&mut self) {
        self.echo_control(CTRL_C);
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
    pub(crate) fn key(&mut self) -> Result<u8, Halt> {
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

    fn unless_break(&mut self, key: Result<u8, Halt>) -> Result<u8, Halt> {
        if matches!(key, Ok(CTRL_C) | Err(Halt::Break)) {
            self.echo_break();
            return Err(Halt::Break);
        }
        key
    }
}

/// `text` with a carriage return after each line feed.
pub(crate) fn with_rows(text: &[u8]) -> Vec<u8> {
    text.split(|&byte| byte == b'\n').collect::<Vec<_>>().join(&b"\n\r"[..])
}
