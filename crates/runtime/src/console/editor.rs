//! The line editor of `EDIT` and Ctrl-A.
//!
//! It was made for paper: it shows only the text that the cursor passes, and never its own commands. Most commands
//! take a count before them.

use super::Console;
use super::typing::{BACKSPACE, BELL, DELETE};
use crate::Halt;
use mundart_dialect::{Keys, Quirk};

const ESCAPE: u8 = 0x1B;

/// How editing ended.
#[derive(Debug, PartialEq)]
pub enum Typed {
    /// With this text.
    Line(Vec<u8>),
    /// With `Q`, which keeps the old text.
    Abandoned,
}

struct Editor<'a> {
    console: &'a mut Console,
    text: Vec<u8>,
    cursor: usize,
}

impl Console {
    /// Lets the user edit `original`, with `label` at the start of each row.
    pub fn edit(&mut self, label: &str, original: &[u8]) -> Result<Typed, Halt> {
        self.show(label.as_bytes());
        let (Keys { find, change, .. }, backs_up) = (self.dialect.keys, self.dialect.action(BACKSPACE).is_some());
        let mut editor = Editor { console: self, text: original.to_vec(), cursor: 0 };
        loop {
            let (count, command) = editor.command()?;
            let mut entered = command == b'\r';
            match command {
                b' ' => editor.pass(count),
                DELETE | BACKSPACE if command == DELETE || backs_up => editor.back(count, command),
                _ if command == change => editor.change(count)?,
                b'D' => editor.delete(count),
                _ if command == find || command == b'K' => editor.search(count, command == b'K')?,
                b'I' | b'X' | b'H' => {
                    match command {
                        b'X' => editor.pass(usize::MAX),
                        b'H' => editor.text.truncate(editor.cursor),
                        _ => {}
                    }
                    entered = editor.insert()?;
                }
                b'L' | b'A' => {
                    if command == b'L' {
                        editor.pass(usize::MAX);
                    } else {
                        editor.text = original.to_vec();
                    }
                    editor.cursor = 0;
                    editor.console.new_line();
                    editor.console.show(label.as_bytes());
                }
                b'Q' => return Ok(Typed::Abandoned),
                b'E' | b'\r' => {}
                _ => editor.console.show(&[BELL]),
            }
            if entered {
                editor.pass(usize::MAX);
            }
            if entered || command == b'E' {
                editor.console.new_line();
                return Ok(Typed::Line(editor.text));
            }
        }
    }
}

impl Editor<'_> {
    fn key(&mut self) -> Result<u8, Halt> {
        self.console.any_key()
    }

    /// The next command in capitals, with its count, which is kept in one byte.
    fn command(&mut self) -> Result<(usize, u8), Halt> {
        let mut count = 0_u8;
        loop {
            match self.key()? {
                digit @ b'0'..=b'9' => count = count.wrapping_mul(10).wrapping_add(digit - b'0'),
                key => return Ok((count.max(1).into(), key.to_ascii_uppercase())),
            }
        }
    }

    fn ahead(&self, count: usize) -> std::ops::Range<usize> {
        self.cursor..self.cursor.saturating_add(count).min(self.text.len())
    }

    fn pass(&mut self, count: usize) {
        let passed = self.ahead(count);
        self.cursor = passed.end;
        self.console.show_listing(&self.text[passed]);
    }

    fn back(&mut self, count: usize, key: u8) {
        for _ in 0..count.min(self.cursor) {
            self.cursor -= 1;
            self.console.show_listing(&[if key == BACKSPACE { key } else { self.text[self.cursor] }]);
        }
    }

    fn change(&mut self, count: usize) -> Result<(), Halt> {
        let end = self.ahead(count).end;
        while self.cursor < end {
            match self.key()? {
                key if self.console.is_text(key) => {
                    self.text[self.cursor] = key;
                    self.pass(1);
                }
                _ => self.console.show(&[BELL]),
            }
        }
        Ok(())
    }

    fn delete(&mut self, count: usize) {
        if self.cursor < self.text.len() {
            self.strike(count);
        }
    }

    /// Removes characters, and shows them between backslashes.
    fn strike(&mut self, count: usize) {
        let gone: Vec<u8> = self.text.drain(self.ahead(count)).collect();
        self.console.show_listing(&[b"\\", &gone[..], b"\\"].concat());
    }

    /// Goes to just before the `count`th next place where a character stands, not counting the one under the cursor.
    fn search(&mut self, count: usize, kill: bool) -> Result<(), Halt> {
        let wanted = self.key()?;
        let mut places = (self.cursor + 1..self.text.len()).filter(|&at| self.text[at] == wanted);
        let distance = places.nth(count - 1).unwrap_or(self.text.len()) - self.cursor;
        if kill {
            self.strike(distance)
        } else {
            self.pass(distance)
        }
        Ok(())
    }

    /// Inserts up to Escape or Return, and says whether it was Return.
    fn insert(&mut self) -> Result<bool, Halt> {
        loop {
            match self.key()? {
                key @ (ESCAPE | b'\r') => return Ok(key == b'\r'),
                key @ (DELETE | BACKSPACE | b'_') if self.cursor > 0 => {
                    self.cursor -= 1;
                    let erased = self.text.remove(self.cursor);
                    let mark = if self.console.dialect.has(Quirk::EditorShowsErased) { erased } else { b'_' };
                    self.console.show(&[if key == BACKSPACE { key } else { mark }]);
                }
                DELETE | BACKSPACE | b'_' => self.console.show(&[BELL]),
                key if !self.console.is_text(key) => {}
                _ if self.text.len() >= self.console.dialect.limits.typed_line => self.console.show(&[BELL]),
                key => {
                    self.text.insert(self.cursor, key);
                    self.pass(1);
                }
            }
        }
    }
}
