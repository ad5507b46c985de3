//! The keys of today's keyboards, and what a program gets for them.

use super::typing::{BACKSPACE, DELETE};
use super::{Console, Wait};
use crate::FIRST_FUNCTION_KEY;
use mundart_dialect::{Dialect, Quirk};

/// A guarded program ignores Ctrl-C, but not so many times in a row: nobody is to be locked in.
const GUARDED_PRESSES: u8 = 3;

/// A key press.
#[derive(Clone, Copy, Debug, PartialEq)]
#[expect(missing_docs, reason = "the names are the keys'")]
pub enum Key {
    /// A key with a code.
    Byte(u8),
    /// A character beyond ASCII.
    Letter(char),
    Left,
    Right,
    Up,
    Down,
    Home,
    End,
    Delete,
    Function(u8),
}

impl Key {
    /// Ctrl with a capital letter.
    pub const fn control(letter: u8) -> Self {
        Self::Byte(letter & 0x1F)
    }
}

impl From<char> for Key {
    fn from(character: char) -> Self {
        if character.is_ascii() { Self::Byte(character as u8) } else { Self::Letter(character) }
    }
}

/// The keys that act at once, and are not for the program: Ctrl-C or F1, Ctrl-S, Ctrl-Q, Ctrl-O and Ctrl-T.
#[derive(Default)]
pub struct Reflexes {
    /// How often Ctrl-C has been pressed in a row.
    presses: u8,
    /// See [`Console::is_guarded`].
    pub is_guarded: bool,
    /// Ctrl-C has been pressed, and is to be obeyed.
    pub is_breaking: bool,
    /// Ctrl-S is in force.
    pub is_paused: bool,
    /// Ctrl-O is in force.
    pub is_muted: bool,
    /// Ctrl-T has been pressed.
    pub is_enquiring: bool,
}

impl Reflexes {
    /// Takes a key from a person, and gives it back if it is for the program.
    pub fn press(&mut self, key: Key, dialect: &Dialect) -> Option<Key> {
        let (was_paused, presses) = (std::mem::take(&mut self.is_paused), std::mem::take(&mut self.presses) + 1);
        let is_f1 = key == Key::Function(1) && !dialect.has(Quirk::StandardRoutines);
        let Key::Byte(byte) = (if is_f1 { Key::control(b'C') } else { key }) else { return Some(key) };
        match byte.is_ascii_control().then_some(byte ^ 0x40) {
            Some(b'C') if self.is_guarded && presses < GUARDED_PRESSES => self.presses = presses,
            Some(b'C') => self.is_breaking = true,
            Some(b'S') => self.is_paused = !was_paused,
            Some(b'Q') => {}
            Some(b'O') => self.is_muted = !self.is_muted,
            Some(b'T') if dialect.has(Quirk::TellsLine) => self.is_enquiring = true,
            _ if dialect.has(Quirk::CapitalsOnly) => return Some(Key::Byte(byte.to_ascii_uppercase())),
            _ => return Some(key),
        }
        None
    }
}

impl Console {
    /// Gives a person's key to a program that has stopped for `wait`, and says whether the key has a code at all.
    pub fn press(&mut self, key: Key, wait: Wait) -> bool {
        let [left, right, up, down] = self.terminal().cursor_keys;
        let has_routines = self.dialect.has(Quirk::StandardRoutines);
        let codes = match key {
            // Within a line, the key that erases must not show what it has erased, as it did on paper.
            Key::Byte(DELETE) if !has_routines && matches!(wait, Wait::Line(_) | Wait::Edit) => vec![BACKSPACE],
            Key::Byte(byte) => vec![byte],
            Key::Letter(letter) => self.alphabet.spell(&letter.to_string()),
            Key::Left => left.into(),
            Key::Right => right.into(),
            Key::Up => up.into(),
            Key::Down => down.into(),
            Key::Delete => vec![DELETE],
            Key::Function(number @ 1..=10) if has_routines => vec![FIRST_FUNCTION_KEY + (number - 1)],
            Key::Function(_) | Key::Home | Key::End => Vec::new(),
        };
        self.type_keys(&codes);
        !codes.is_empty()
    }
}
