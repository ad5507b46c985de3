//! The keys that have been typed and that the program has not yet asked for. However many come, none is lost.
//!
//! On a terminal some act at once, and are not for the program: Ctrl-C or F1, Ctrl-S, Ctrl-Q, Ctrl-O and Ctrl-T.

use super::input::{Ended, Input};
use super::keys::{BACKSPACE, Key, RUB_OUT, control, first_key};
use super::signals;
use mundart_dialect::{Dialect, Quirk};
use mundart_runtime::{Console, FIRST_FUNCTION_KEY, Wait};
use std::collections::VecDeque;
use std::time::{Duration, Instant};

/// How long the rest of a key's sequence, or of a character, may take to come.
const GAP: Duration = Duration::from_millis(40);
/// A guarded program ignores Ctrl-C, but not so many times in a row: nobody is to be locked in.
const GUARDED_PRESSES: u8 = 3;

pub(super) struct Keyboard {
    dialect: &'static Dialect,
    pub input: Input,
    /// The start of a key's sequence, and when it came.
    partial: (Vec<u8>, Instant),
    keys: VecDeque<Key>,
    has_ended: bool,
    /// The last byte was CR, so an LF would be part of the same Return.
    follows_return: bool,
    /// How often Ctrl-C has been pressed in a row.
    presses: u8,
    pub is_guarded: bool,
    /// Ctrl-S is in force.
    pub is_paused: bool,
    /// Ctrl-O is in force.
    pub is_muted: bool,
    /// Ctrl-T has been pressed.
    pub is_enquiring: bool,
}

impl Keyboard {
    pub(super) fn new(dialect: &'static Dialect) -> Self {
        Self {
            dialect,
            input: Input::new(),
            partial: (Vec::new(), Instant::now()),
            keys: VecDeque::new(),
            has_ended: false,
            follows_return: false,
            presses: 0,
            is_guarded: false,
            is_paused: false,
            is_muted: false,
            is_enquiring: false,
        }
    }

    pub(super) fn is_terminal(&self) -> bool {
        self.input.is_terminal()
    }

    pub(super) fn has_keys(&self) -> bool {
        !self.keys.is_empty()
    }

    /// Is there no key, and will none come?
    pub(super) fn is_exhausted(&self) -> bool {
        self.has_ended && self.keys.is_empty()
    }

    /// Takes in what has been typed, and waits up to `patience` for that.
    pub(super) fn fetch(&mut self, patience: Duration) {
        let patience = if self.partial.0.is_empty() { patience } else { patience.min(GAP) };
        let bytes = self.input.receive(patience).unwrap_or_else(|Ended| {
            self.has_ended = true;
            Vec::new()
        });
        if !self.is_terminal() {
            return self.keys.extend(bytes.into_iter().map(Key::Byte));
        }
        if !bytes.is_empty() {
            self.partial = ([&self.partial.0, &bytes[..]].concat(), Instant::now());
        } else if self.partial.0.is_empty() || self.partial.1.elapsed() < GAP && !self.has_ended {
            return;
        }
        let (is_over, sent) = (bytes.is_empty(), std::mem::take(&mut self.partial.0));
        let mut rest = &sent[..];
        while let Some((key, length)) =
            first_key(rest).or(rest.first().filter(|_| is_over).map(|&it| (Some(Key::Byte(it)), 1)))
        {
            key.into_iter().for_each(|key| self.press(key));
            rest = &rest[length..];
        }
        self.partial.0 = rest.into();
    }

    /// Takes a key from a person.
    pub(super) fn press(&mut self, key: Key) {
        let (was_paused, presses) = (std::mem::take(&mut self.is_paused), std::mem::take(&mut self.presses) + 1);
        let is_f1 = key == Key::Function(1) && !self.dialect.has(Quirk::StandardRoutines);
        let Key::Byte(byte) = (if is_f1 { Key::Byte(control(b'C')) } else { key }) else {
            return self.keys.push_back(key);
        };
        match byte.is_ascii_control().then_some(byte ^ 0x40) {
            Some(b'C') if self.is_guarded && presses < GUARDED_PRESSES => self.presses = presses,
            Some(b'C') => signals::interrupt(),
            Some(b'S') => self.is_paused = !was_paused,
            Some(b'Q') => {}
            Some(b'O') => self.is_muted = !self.is_muted,
            Some(b'T') if self.dialect.has(Quirk::TellsLine) => self.is_enquiring = true,
            _ if self.dialect.has(Quirk::CapitalsOnly) => self.keys.push_back(Key::Byte(byte.to_ascii_uppercase())),
            _ => self.keys.push_back(key),
        }
    }

    /// After a break, what a person has typed ahead no longer fits.
    pub(super) fn discard_typed(&mut self) {
        if self.is_terminal() {
            self.keys.clear();
        }
    }

    /// The next key. LF and CR LF are Return.
    pub(super) fn next_key(&mut self) -> Option<Key> {
        let key = self.keys.pop_front()?;
        match (std::mem::replace(&mut self.follows_return, key == Key::Byte(b'\r')), key) {
            (true, Key::Byte(b'\n')) => self.next_key(),
            (_, Key::Byte(b'\n')) => Some(Key::Byte(b'\r')),
            _ => Some(key),
        }
    }

    /// The character in UTF-8 that the key `first` has started, if it has started one.
    pub(super) fn rest_of_character(&mut self, first: u8) -> Option<char> {
        let rest = (first.leading_ones() as usize).checked_sub(1).filter(|rest| (1..4).contains(rest))?;
        if self.keys.len() < rest {
            self.fetch(GAP);
        }
        let following =
            self.keys.iter().take(rest).map_while(|key| if let Key::Byte(byte) = key { Some(*byte) } else { None });
        let character = String::from_utf8([first].into_iter().chain(following).collect()).ok()?.chars().next()?;
        self.keys.drain(..rest);
        Some(character)
    }

    /// Gives the program its next key, and says whether there was one. From a pipe, a line goes as a whole.
    pub(super) fn feed(&mut self, console: &mut Console, wait: Wait) -> bool {
        let mut has_fed = false;
        while let Some(key) = if wait == Wait::Byte { self.keys.pop_front() } else { self.next_key() } {
            let codes = self.codes(key, console, wait);
            console.type_keys(&codes);
            has_fed |= !codes.is_empty();
            if has_fed && (self.is_terminal() || !matches!(wait, Wait::Line(_)) || codes == b"\r") {
                break;
            }
        }
        has_fed
    }

    fn codes(&mut self, key: Key, console: &mut Console, wait: Wait) -> Vec<u8> {
        let [left, right, up, down] = console.terminal().cursor_keys;
        let has_routines = self.dialect.has(Quirk::StandardRoutines);
        match key {
            Key::Byte(byte) if wait == Wait::Byte => vec![byte],
            // Within a line, the key that erases must not show what it has erased, as it did on paper.
            Key::Byte(RUB_OUT) if self.is_terminal() && !has_routines && matches!(wait, Wait::Line(_) | Wait::Edit) => {
                vec![BACKSPACE]
            }
            Key::Byte(byte) => {
                self.rest_of_character(byte).map_or(vec![byte], |it| console.alphabet.spell(&it.to_string()))
            }
            Key::Left => left.into(),
            Key::Right => right.into(),
            Key::Up => up.into(),
            Key::Down => down.into(),
            Key::Delete => vec![RUB_OUT],
            Key::Function(number @ 1..=10) if has_routines => vec![FIRST_FUNCTION_KEY + (number - 1)],
            Key::Function(_) | Key::Home | Key::End => Vec::new(),
        }
    }
}
