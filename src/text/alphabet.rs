//! Which character each byte stands for. A process has one terminal, so it has one alphabet.
//!
//! With `--charset` that is a fixed table. Without, it grows: a character gets a byte when it first comes from a
//! program, a data file or the keyboard, and that is its Latin-1 code if it has one. A byte that no character has
//! asked for stays a plain byte, so `CHR$(200)` sends what the original sent.

use crate::report;
use clap::ValueEnum;
use serde::{Deserialize, Serialize};
use std::borrow::Cow;
use std::sync::{Mutex, MutexGuard, PoisonError};
use yore::code_pages::{CP437, CP1252};

/// The codes below it are the SCP screen's controls and BASICODE's function keys.
const FIRST_SPARE: u8 = 0x8A;
const GERMAN: [(u8, char); 8] =
    [(b'@', '§'), (b'[', 'Ä'), (b'\\', 'Ö'), (b']', 'Ü'), (b'{', 'ä'), (b'|', 'ö'), (b'}', 'ü'), (b'~', 'ß')];

#[derive(Clone, Copy, PartialEq, ValueEnum, Serialize, Deserialize)]
pub enum Charset {
    /// German 7-bit, with umlauts in place of the brackets
    #[value(aliases = ["din-66003", "german"])]
    Din66003,
    /// The IBM PC's
    Cp437,
    /// ISO 8859-1
    #[value(alias = "latin-1")]
    Latin1,
    /// Windows's
    #[value(name = "windows-1252", alias = "cp1252")]
    Windows1252,
    /// No translation at all
    Bytes,
}

struct Alphabet {
    charset: Option<Charset>,
    letters: [Option<char>; 256],
    has_lost: bool,
}

static ALPHABET: Mutex<Alphabet> = Mutex::new(Alphabet { charset: None, letters: [None; 256], has_lost: false });

fn alphabet() -> MutexGuard<'static, Alphabet> {
    ALPHABET.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Charset {
    /// What `byte` is, if that is not ASCII.
    pub(super) fn letter(self, byte: u8) -> Option<char> {
        match self {
            Charset::Din66003 => GERMAN.iter().find(|it| it.0 == byte).map(|it| it.1),
            Charset::Cp437 => CP437.decode(&[byte]).chars().next(),
            Charset::Latin1 => Some(byte.into()),
            Charset::Windows1252 => CP1252.decode(&[byte]).chars().next(),
            Charset::Bytes => None,
        }
        .filter(|letter| !letter.is_ascii() && !letter.is_control())
    }
}

impl Alphabet {
    fn code_of(&mut self, character: char) -> Option<u8> {
        let known = || (0..=u8::MAX).find(|&byte| self.letters[usize::from(byte)] == Some(character));
        let own = u8::try_from(character).ok();
        own.filter(u8::is_ascii).or_else(known).or_else(|| {
            let free =
                own.into_iter().chain(FIRST_SPARE..=u8::MAX).find(|&byte| self.letters[usize::from(byte)].is_none())?;
            self.letters[usize::from(free)] = Some(character).filter(|it| !it.is_control());
            Some(free)
        })
    }
}

pub fn choose(charset: Option<Charset>) {
    let letters = std::array::from_fn(|byte| charset.and_then(|it| it.letter(byte as u8)));
    *alphabet() = Alphabet { charset, letters, has_lost: false };
}

pub(super) fn charset() -> Option<Charset> {
    alphabet().charset
}

/// The character that `byte` stands for, unless it is ASCII or a plain byte.
pub fn letter(byte: u8) -> Option<char> {
    alphabet().letters[usize::from(byte)]
}

/// The bytes for a key.
pub fn code_of(character: char) -> Vec<u8> {
    let mut alphabet = alphabet();
    if alphabet.charset == Some(Charset::Bytes) {
        return character.to_string().into();
    }
    let code = alphabet.code_of(character);
    if code.is_none() && !std::mem::replace(&mut alphabet.has_lost, true) {
        report::note(&format!("warning: no code is left for `{character}`, so it becomes `?`; see --charset bytes"));
    }
    vec![code.unwrap_or(b'?')]
}

/// A first text with more characters than there are codes stays UTF-8.
pub(super) fn spell(text: &str) -> Vec<u8> {
    if text.is_ascii() {
        return text.into();
    }
    let others: std::collections::BTreeSet<_> = text.chars().filter(|it| !it.is_ascii()).collect();
    if others.len() > (FIRST_SPARE..=u8::MAX).len() && alphabet().letters.iter().all(Option::is_none) {
        report::note("warning: there are too many different characters, so lengths count the bytes of UTF-8");
        choose(Some(Charset::Bytes));
    }
    // Latin-1 sorts first, and so keeps its own codes.
    let codes: std::collections::BTreeMap<_, _> = others.into_iter().map(|it| (it, code_of(it))).collect();
    let mut bytes = Vec::new();
    for character in text.chars() {
        bytes.extend_from_slice(codes.get(&character).map_or(&[character as u8], Vec::as_slice));
    }
    bytes
}

/// `bytes` with their characters in UTF-8, for a person to read.
pub fn shown(bytes: &[u8]) -> Cow<'_, [u8]> {
    let alphabet = alphabet();
    let letter = |byte: &u8| alphabet.letters[usize::from(*byte)];
    if bytes.iter().all(|byte| letter(byte).is_none()) {
        return bytes.into();
    }
    bytes.iter().flat_map(|byte| letter(byte).map_or(vec![*byte], |it| it.to_string().into())).collect()
}

/// `bytes` for a file: in the chosen character set, or else in UTF-8.
pub fn encoded(bytes: &[u8]) -> Cow<'_, [u8]> {
    if charset().is_some() { bytes.into() } else { shown(bytes) }
}
