//! The line editor of `EDIT` and Ctrl-A.
//!
//! It was made for paper: it shows only the text that the cursor passes, and never its own commands. Most commands
//! take a count before them.

use super::typing::{BACKSPACE, BELL, DELETE};
use super::{Console, Wait};
use crate::Done;
use crate::stop::keep_if_waiting;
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

/// What the next key is for.
#[derive(Clone, Copy)]
enum Awaited {
    /// A command, or more of its count, which is kept in one byte.
    Command(u8),
    /// A character to type over the one under the cursor, up to this place.
    Change(usize),
    /// The character to look for so many times, and whether all before it is to go.
    Sought(usize, bool),
    /// A character to insert, up to Escape or Return.
    Insertion,
}

const COMMAND: Awaited = Awaited::Command(0);

/// A line in the editor.
pub(super) struct Editor {
    text: Vec<u8>,
    cursor: usize,
    awaited: Awaited,
}

impl Console {
    /// Lets the user edit `original`, with `label` at the start of each row.
    pub fn edit(&mut self, label: &str, original: &[u8]) -> Done<Typed> {
        let mut editor = self.editor.take().unwrap_or_else(|| {
            self.show(label.as_bytes());
            Editor { text: original.to_vec(), cursor: 0, awaited: COMMAND }
        });
        let mut run = || loop {
            let key = self.any_key(Wait::Edit)?;
            if let Some(typed) = editor.press(key, self, label, original) {
                return Ok(typed);
            }
        };
        keep_if_waiting(run(), editor, &mut self.editor)
    }
}

impl Editor {
    fn press(&mut self, key: u8, console: &mut Console, label: &str, original: &[u8]) -> Option<Typed> {
        self.awaited = match (self.awaited, key.to_ascii_uppercase()) {
            (Awaited::Command(count), b'0'..=b'9') => Awaited::Command(count.wrapping_mul(10).wrapping_add(key - b'0')),
            (Awaited::Command(_), b'Q') => return Some(Typed::Abandoned),
            (Awaited::Command(_), command @ (b'E' | b'\r')) | (Awaited::Insertion, command @ b'\r') => {
                self.pass(if command == b'E' { 0 } else { usize::MAX }, console);
                console.new_line();
                return Some(Typed::Line(std::mem::take(&mut self.text)));
            }
            (Awaited::Command(_), command @ (b'L' | b'A')) => {
                if command == b'L' {
                    self.pass(usize::MAX, console);
                } else {
                    self.text = original.to_vec();
                }
                self.cursor = 0;
                console.new_line();
                console.show(label.as_bytes());
                COMMAND
            }
            (Awaited::Command(count), command) => self.command(command, count.max(1).into(), console),
            (Awaited::Change(end), _) => self.change(key, end, console),
            (Awaited::Sought(count, kill), _) => self.search(key, count, kill, console),
            (Awaited::Insertion, _) => self.insert(key, console),
        };
        None
    }

    fn command(&mut self, command: u8, count: usize, console: &mut Console) -> Awaited {
        let (Keys { find, change, .. }, backs_up) = (console.dialect.keys, console.dialect.action(BACKSPACE).is_some());
        match command {
            b' ' => self.pass(count, console),
            DELETE | BACKSPACE if command == DELETE || backs_up => self.back(count, command, console),
            _ if self.cursor == self.text.len() && (command == change || command == b'D') => {}
            _ if command == change => return Awaited::Change(self.ahead(count).end),
            b'D' => self.strike(count, console),
            _ if command == find || command == b'K' => return Awaited::Sought(count, command == b'K'),
            b'I' => {}
            b'X' => self.pass(usize::MAX, console),
            b'H' => self.text.truncate(self.cursor),
            _ => console.show(&[BELL]),
        }
        if matches!(command, b'I' | b'X' | b'H') { Awaited::Insertion } else { COMMAND }
    }

    fn ahead(&self, count: usize) -> std::ops::Range<usize> {
        self.cursor..self.cursor.saturating_add(count).min(self.text.len())
    }

    fn pass(&mut self, count: usize, console: &mut Console) {
        let passed = self.ahead(count);
        self.cursor = passed.end;
        console.show_listing(&self.text[passed]);
    }

    fn back(&mut self, count: usize, key: u8, console: &mut Console) {
        for _ in 0..count.min(self.cursor) {
            self.cursor -= 1;
            console.show_listing(&[if key == BACKSPACE { key } else { self.text[self.cursor] }]);
        }
    }

    fn change(&mut self, key: u8, end: usize, console: &mut Console) -> Awaited {
        if console.is_text(key) {
            self.text[self.cursor] = key;
            self.pass(1, console);
        } else {
            console.show(&[BELL]);
        }
        if self.cursor < end { Awaited::Change(end) } else { COMMAND }
    }

    /// Removes characters, and shows them between backslashes.
    fn strike(&mut self, count: usize, console: &mut Console) {
        let gone: Vec<u8> = self.text.drain(self.ahead(count)).collect();
        console.show_listing(&[b"\\", &gone[..], b"\\"].concat());
    }

    /// Goes to just before the `count`th next place where `wanted` stands, not counting the one under the cursor.
    fn search(&mut self, wanted: u8, count: usize, kill: bool, console: &mut Console) -> Awaited {
        let mut places = (self.cursor + 1..self.text.len()).filter(|&at| self.text[at] == wanted);
        let distance = places.nth(count - 1).unwrap_or(self.text.len()) - self.cursor;
        if kill {
            self.strike(distance, console)
        } else {
            self.pass(distance, console)
        }
        COMMAND
    }

    fn insert(&mut self, key: u8, console: &mut Console) -> Awaited {
        match key {
            ESCAPE => return COMMAND,
            DELETE | BACKSPACE | b'_' if self.cursor > 0 => {
                self.cursor -= 1;
                let erased = self.text.remove(self.cursor);
                let mark = if console.dialect.has(Quirk::EditorShowsErased) { erased } else { b'_' };
                console.show(&[if key == BACKSPACE { key } else { mark }]);
            }
            DELETE | BACKSPACE | b'_' => console.show(&[BELL]),
            _ if !console.is_text(key) => {}
            _ if self.text.len() >= console.dialect.limits.typed_line => console.show(&[BELL]),
            _ => {
                self.text.insert(self.cursor, key);
                self.pass(1, console);
            }
        }
        Awaited::Insertion
    }
}
