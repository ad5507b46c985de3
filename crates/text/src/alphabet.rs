//! Which character each byte stands for.
//!
//! With a [`Charset`] that is a fixed table. Without, it grows: a character gets a byte when it first comes from a
//! program, a data file or the keyboard, and that is its Latin-1 code if it has one. A byte that no character has
//! asked for stays a plain byte, so `CHR$(200)` sends what the original sent.

use crate::decode::{Decoded, decode};
use crate::{Charset, Doubt, Tidied, Warning};
use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};

/// The codes below it are the SCP screen's controls and BASICODE's function keys.
const FIRST_SPARE: u8 = 0x8A;

/// The characters of one interpreter.
#[derive(Clone, Debug)]
pub struct Alphabet {
    charset: Option<Charset>,
    letters: Box<[Option<char>; 256]>,
    has_lost: bool,
    /// Not even the encoding of a data file is undone.
    pub(crate) is_verbatim: bool,
    /// What has been guessed, changed or lost, until its owner takes it.
    pub warnings: Vec<Warning>,
}

impl Default for Alphabet {
    fn default() -> Self {
        Self::new(None)
    }
}

impl Alphabet {
    /// The alphabet of `charset`, or else one that grows.
    pub fn new(charset: Option<Charset>) -> Self {
        let letters = Box::new(std::array::from_fn(|byte| charset.and_then(|it| it.letter(byte as u8))));
        Self { charset, letters, has_lost: false, is_verbatim: false, warnings: Vec::new() }
    }

    /// An alphabet with no characters, under which data files stay exactly as they are.
    pub fn verbatim() -> Self {
        Self { is_verbatim: true, ..Self::new(Some(Charset::Bytes)) }
    }

    /// The character that `byte` stands for, unless it is ASCII or a plain byte.
    pub fn letter(&self, byte: u8) -> Option<char> {
        self.letters[usize::from(byte)]
    }

    /// The bytes for `text`. A first text with more characters than there are codes stays UTF-8.
    pub fn spell(&mut self, text: &str) -> Vec<u8> {
        let others: BTreeSet<_> = text.chars().filter(|it| !it.is_ascii()).collect();
        let is_blank = self.charset.is_none() && self.letters.iter().all(Option::is_none);
        if others.len() > (FIRST_SPARE..=u8::MAX).len() && is_blank {
            self.warnings
                .push(Warning::new("there are too many different characters, so lengths count the bytes of UTF-8"));
            self.charset = Some(Charset::Bytes);
        }
        if others.is_empty() || self.charset == Some(Charset::Bytes) {
            return text.into();
        }
        // Latin-1 sorts first, and so keeps its own codes.
        let codes: BTreeMap<_, _> = others.into_iter().map(|it| (it, self.code_of(it))).collect();
        text.chars().map(|character| codes.get(&character).copied().unwrap_or(character as u8)).collect()
    }

    fn code_of(&mut self, character: char) -> u8 {
        if let Some(known) = (0..=u8::MAX).find(|&byte| self.letter(byte) == Some(character)) {
            return known;
        }
        let mut candidates = u8::try_from(character).into_iter().chain(FIRST_SPARE..=u8::MAX);
        let Some(free) = candidates.find(|&byte| self.letter(byte).is_none()) else {
            if !std::mem::replace(&mut self.has_lost, true) {
                let text = format!("no code is left for `{character}`, so it becomes `?`; see --charset bytes");
                self.warnings.push(Warning::new(text));
            }
            return b'?';
        };
        self.letters[usize::from(free)] = Some(character).filter(|it| !it.is_control());
        free
    }

    /// The file `name` in this alphabet, after `tidy` has seen its text and whether the code page is a guess.
    /// `None` unless it is a text.
    pub fn read(
        &mut self,
        name: &str,
        bytes: &[u8],
        doubt: Doubt,
        tidy: impl FnOnce(&str, bool) -> Tidied,
    ) -> Option<Vec<u8>> {
        let Decoded { text, guess } = decode(bytes, doubt, self.charset)?;
        let guessed =
            |page| Warning::about(name, None, format!("not UTF-8, so it was read as {page}; --charset says otherwise"));
        self.warnings.extend(guess.map(guessed));
        let Tidied { text, changes } = tidy(&text, guess.is_some());
        self.warnings.extend(changes.into_iter().map(|(change, row)| Warning::about(name, Some(row), change)));
        Some(self.spell(&text))
    }

    /// `bytes` with their characters in UTF-8. Plain bytes stay as they are.
    pub fn shown<'a>(&self, bytes: &'a [u8]) -> Cow<'a, [u8]> {
        if bytes.iter().all(|&byte| self.letter(byte).is_none()) {
            return bytes.into();
        }
        bytes.iter().flat_map(|&byte| self.letter(byte).map_or(vec![byte], |it| it.to_string().into())).collect()
    }

    /// `bytes` for a person to read. Plain bytes count as UTF-8 where they can, and else as Latin-1.
    pub fn text(&self, bytes: &[u8]) -> String {
        let shown = self.shown(bytes);
        shown
            .utf8_chunks()
            .flat_map(|it| it.valid().chars().chain(it.invalid().iter().map(|&byte| byte.into())))
            .collect()
    }

    /// `bytes` for a file: in the chosen character set, or else in UTF-8.
    pub fn encoded<'a>(&self, bytes: &'a [u8]) -> Cow<'a, [u8]> {
        if self.charset.is_some() { bytes.into() } else { self.shown(bytes) }
    }
}
