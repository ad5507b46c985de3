//! Typing a line with cursor keys and a history, which the originals lacked.
//!
//! The front end shows the [`Draft`] after whatever the program has put on the line, and the program gets only the
//! finished line. The original's own control keys are left to the console: the text so far is typed again there,
//! followed by the key.

use super::keyboard::CTRL_C;
use super::typing::{BACKSPACE, DELETE};
use super::{Console, Key, Purpose};
use crate::Halt;
use mundart_dialect::{Dialect, KeyAction};
use mundart_text::Warning;
use std::mem;

/// The most characters in a line.
const LONGEST: usize = 255;

/// A line that is being typed.
#[derive(Clone, Default, PartialEq)]
pub struct Draft {
    /// Its characters.
    pub text: Vec<char>,
    /// How many of them are before the cursor.
    pub cursor: usize,
}

impl Draft {
    /// `text`, with the cursor behind it.
    pub fn at_end(text: Vec<char>) -> Self {
        Self { cursor: text.len(), text }
    }

    /// Obeys a key that moves the cursor or erases.
    fn edit(&mut self, key: Key) {
        match key {
            Key::Byte(BACKSPACE | DELETE) if self.cursor > 0 => {
                self.cursor -= 1;
                self.text.remove(self.cursor);
            }
            Key::Delete if self.cursor < self.text.len() => _ = self.text.remove(self.cursor),
            Key::Left => self.cursor = self.cursor.saturating_sub(1),
            Key::Right => self.cursor = self.text.len().min(self.cursor + 1),
            Key::Home => self.cursor = 0,
            Key::End => self.cursor = self.text.len(),
            _ => {}
        }
    }
}

/// How the typing of a line has ended.
#[derive(Clone, Copy)]
pub enum Drafted {
    /// With Return.
    Entered,
    /// With a key that the console knows. The draft is to be taken off the screen.
    HandedOver(u8),
    /// With no line.
    Halted(Halt),
}

impl Drafted {
    /// What `halt` makes of a draft.
    pub fn by(halt: Halt, dialect: &Dialect) -> Self {
        match halt {
            Halt::Break if dialect.action(CTRL_C).is_some() => Self::HandedOver(CTRL_C),
            _ => Self::Halted(halt),
        }
    }
}

/// Answers a [`Wait::Line`](super::Wait::Line).
#[derive(Default)]
pub struct LineEditor {
    draft: Draft,
    /// Earlier lines. Commands and answers are kept apart.
    history: [Vec<Vec<char>>; 2],
    /// How far back in the history the draft is from, and what had been typed before that.
    recalled: (usize, Vec<char>),
    is_cut: bool,
}

impl LineEditor {
    /// The line so far.
    pub fn draft(&self) -> &Draft {
        &self.draft
    }

    /// Makes `text` the line so far.
    pub fn preset(&mut self, text: &str) {
        self.draft = Draft::at_end(text.chars().collect());
    }

    /// Puts the `commands` of earlier runs into the history, the oldest first.
    pub fn remember(&mut self, commands: &[String]) {
        self.history[shelf(Purpose::Command)].splice(..0, commands.iter().map(|it| it.chars().collect()));
    }

    /// Takes a key. If that ends the line, the front end must [`finish`](Self::finish) it.
    pub fn press(&mut self, key: Key, purpose: Purpose, dialect: &Dialect) -> Option<Drafted> {
        match key {
            Key::Byte(b'\r') => return Some(Drafted::Entered),
            _ if key == Key::control(b'D') && self.draft.text.is_empty() => {
                return Some(Drafted::Halted(Halt::OutOfKeys));
            }
            Key::Byte(DELETE) => self.draft.edit(key),
            Key::Byte(key) if dialect.action(key).map_or(b"\x07\t".contains(&key), |it| it != KeyAction::Erase) => {
                return Some(Drafted::HandedOver(key));
            }
            Key::Byte(byte @ b' '..) => self.insert(byte.into()),
            Key::Letter(letter) => self.insert(letter),
            Key::Up => self.recall(self.recalled.0 + 1, purpose),
            Key::Down => self.recall(self.recalled.0.saturating_sub(1), purpose),
            _ => self.draft.edit(key),
        }
        None
    }

    /// Gives the line to the program, and is ready for the next.
    pub fn finish(&mut self, end: Drafted, purpose: Purpose, console: &mut Console) {
        let cut = || Warning::new(format!("a typed line can have {LONGEST} characters, so this one has lost its end"));
        console.alphabet.warnings.extend(mem::take(&mut self.is_cut).then(cut));
        self.recalled.0 = 0;
        let (text, history) = (mem::take(&mut self.draft).text, &mut self.history[shelf(purpose)]);
        let bytes = console.alphabet.spell(&String::from_iter(&text));
        match end {
            Drafted::HandedOver(key) => console.type_keys(&[&bytes[..], &[key]].concat()),
            Drafted::Halted(halt) => console.enter_line(Err(halt)),
            Drafted::Entered => {
                if !text.is_empty() && history.last() != Some(&text) {
                    history.push(text);
                }
                console.enter_line(Ok(bytes));
            }
        }
    }

    /// Forgets the line so far, and keeps the history.
    pub fn discard(&mut self) {
        *self = Self { history: mem::take(&mut self.history), ..Self::default() };
    }

    fn insert(&mut self, character: char) {
        self.is_cut |= self.draft.text.len() == LONGEST;
        if self.draft.text.len() < LONGEST && !character.is_control() {
            self.draft.text.insert(self.draft.cursor, character);
            self.draft.cursor += 1;
        }
    }

    fn recall(&mut self, age: usize, purpose: Purpose) {
        let history = &self.history[shelf(purpose)];
        if self.recalled.0 == 0 {
            self.recalled.1 = mem::take(&mut self.draft.text);
        }
        self.recalled.0 = age.min(history.len());
        self.draft = Draft::at_end(history.get(history.len() - self.recalled.0).unwrap_or(&self.recalled.1).clone());
    }
}

fn shelf(purpose: Purpose) -> usize {
    (purpose != Purpose::Command).into()
}
