//! Text as people have it, and as a BASIC needs it: one byte for each character.

mod alphabet;
mod decode;
mod foreign;
mod tidy;

pub use alphabet::{Charset, choose, code_of, encoded, letter, shown};
pub use decode::stray_controls;
pub use foreign::foreign_basic;
pub use tidy::Numbering;

use crate::report;
use decode::{Decoded, Doubt};
use mundart_runtime::Contents;
use mundart_syntax::file::END_MARK;
use tidy::Tidied;

/// A program file in this process's alphabet. One that is not a text stays as it is.
pub fn program(name: &str, bytes: Vec<u8>, numbering: Numbering) -> Vec<u8> {
    read(name, bytes, Doubt::Guess, |text| tidy::listing(text, numbering))
}

/// Any text from a file. Unless it plainly is text, it stays as it is.
pub fn data(bytes: Vec<u8>, contents: Contents) -> Vec<u8> {
    const NAME: &str = "a data file";
    let untouched = |text: &str| Tidied::from(text);
    let is_padded = bytes.last() == Some(&0);
    match contents {
        Contents::Program(name) => program(name, bytes, Numbering::Required),
        _ if bytes.is_ascii() && !bytes.iter().take(2).any(|&byte| byte == 0) && !is_padded => bytes,
        Contents::Line => read(NAME, bytes, Doubt::Leave, untouched),
        // What a program has written has an end mark, and must come back as it was.
        Contents::Items if !bytes.contains(&END_MARK) => read(NAME, bytes, Doubt::WordsOnly, tidy::items),
        Contents::Items | Contents::Data => read(NAME, bytes, Doubt::WordsOnly, untouched),
    }
}

fn read(name: &str, bytes: Vec<u8>, doubt: Doubt, tidy: impl Fn(&str) -> Tidied) -> Vec<u8> {
    let Some(Decoded { text, guess }) = decode::decode(&bytes, doubt) else { return bytes };
    if let Some(guess) = guess {
        report::note(&format!("{name}: warning: not UTF-8, so it was read as {guess}; --charset says otherwise"));
    }
    let Tidied { text, changes } = tidy(&text);
    changes.iter().for_each(|(change, row)| report::note(&format!("{name}:{row}: warning: {change}")));
    alphabet::spell(&text)
}
