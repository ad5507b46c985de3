//! The keys that have been typed and that the program has not yet asked for. However many come, none is lost.

use super::input::{Ended, Input};
use super::keys::first_key;
use super::signals;
use mundart_dialect::Dialect;
use mundart_runtime::{Console, Key, Reflexes, Wait};
use std::collections::VecDeque;
use std::time::{Duration, Instant};

/// How long the rest of a key's sequence, or of a character, may take to come.
const GAP: Duration = Duration::from_millis(40);

pub(super) struct Keyboard {
    dialect: &'static Dialect,
    pub input: Input,
    /// The start of a key's sequence, and when it came.
    partial: (Vec<u8>, Instant),
    keys: VecDeque<Key>,
    has_ended: bool,
    /// The last byte was CR, so an LF would be part of the same Return.
    follows_return: bool,
    /// They act only on a terminal.
    pub reflexes: Reflexes,
    /// `--capitals`.
    is_shifted: bool,
    /// A window has been asked for, so there is a person whatever standard input is.
    pub is_in_window: bool,
    /// A person has typed a small letter.
    pub has_typed_small: bool,
    /// A person has pressed Ctrl-C.
    pub has_broken: bool,
}

impl Keyboard {
    pub(super) fn new(dialect: &'static Dialect, is_shifted: bool) -> Self {
        Self {
            dialect,
            input: Input::new(),
            partial: (Vec::new(), Instant::now()),
            keys: VecDeque::new(),
            has_ended: false,
            follows_return: false,
            reflexes: Reflexes::default(),
            is_shifted,
            is_in_window: false,
            has_typed_small: false,
            has_broken: false,
        }
    }

    pub(super) fn is_terminal(&self) -> bool {
        self.input.is_terminal() || self.is_in_window
    }

    /// The next key, which stays where it is.
    pub(super) fn peek(&self) -> Option<Key> {
        let is_rest_of_return = self.follows_return && self.keys.front() == Some(&Key::Byte(b'\n'));
        self.keys.get(is_rest_of_return.into()).copied()
    }

    pub(super) fn has_keys(&self) -> bool {
        !self.keys.is_empty()
    }

    /// Is there no key, and will none come?
    pub(super) fn is_exhausted(&self) -> bool {
        self.has_ended && self.keys.is_empty() && !self.is_in_window
    }

    /// Takes in what has been typed, and waits up to `patience` for that.
    pub(super) fn fetch(&mut self, patience: Duration) {
        let patience = if self.partial.0.is_empty() { patience } else { patience.min(GAP) };
        let bytes = self.input.receive(patience).unwrap_or_else(|Ended| {
            self.has_ended = true;
            std::thread::sleep(if self.is_in_window { patience } else { Duration::ZERO });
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
        self.keys.extend(self.reflexes.press(key, self.dialect));
        if std::mem::take(&mut self.reflexes.is_breaking) {
            self.has_broken = true;
            signals::interrupt();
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
        Some(match self.unshifted_key()? {
            Key::Byte(byte) if self.is_shifted => Key::Byte(byte.to_ascii_uppercase()),
            Key::Letter(letter)
                if self.is_shifted
                    && let [capital] = letter.to_uppercase().collect::<Vec<_>>()[..] =>
            {
                capital.into()
            }
            key => {
                self.has_typed_small |= self.is_terminal() && matches!(key, Key::Byte(b'a'..=b'z'));
                key
            }
        })
    }

    fn unshifted_key(&mut self) -> Option<Key> {
        let key = self.keys.pop_front()?;
        match (std::mem::replace(&mut self.follows_return, key == Key::Byte(b'\r')), key) {
            (true, Key::Byte(b'\n')) => self.unshifted_key(),
            (_, Key::Byte(b'\n')) => Some(Key::Byte(b'\r')),
            (_, Key::Byte(first)) => Some(self.rest_of_character(first).map_or(key, Key::Letter)),
            _ => Some(key),
        }
    }

    /// The character in UTF-8 that the key `first` has started, if it has started one.
    fn rest_of_character(&mut self, first: u8) -> Option<char> {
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
            match key {
                Key::Byte(byte) if !self.is_terminal() => console.type_keys(&[byte]),
                _ if !console.press(key, wait) => continue,
                _ => {}
            }
            has_fed = true;
            if self.is_terminal() || !matches!(wait, Wait::Line(_)) || key == Key::Byte(b'\r') {
                break;
            }
        }
        has_fed
    }
}
