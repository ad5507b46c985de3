//! Text as people have it, and as a BASIC needs it: one byte for each character.

mod alphabet;
mod decode;
mod foreign;
mod tidy;

pub use alphabet::{Charset, choose, code_of, encoded, letter, shown};
pub use foreign::foreign_basic;

use crate::report;
use decode::Decoded;
use mundart_runtime::Contents;

/// A program file in this process's alphabet. One that is not a text stays as it is.
pub fn program(name: &str, bytes: Vec<u8>) -> Vec<u8> {
    let Some(Decoded { text, guess }) = decode::decode(&bytes, decode::Doubt::Guess) else { return bytes };
    guess.inspect(|guess| warn_of_guess(name, guess));
    let (text, changes) = tidy::tidy(&text);
    changes.iter().for_each(|(row, change)| report::note(&format!("{name}:{row}: warning: {change}")));
    alphabet::spell(&text)
}

/// Other text from a file. Unless it plainly is text, it stays as it is.
pub fn data(bytes: Vec<u8>, contents: Contents) -> Vec<u8> {
    let doubt = if contents == Contents::Data { decode::Doubt::WordsOnly } else { decode::Doubt::Leave };
    let is_plain = bytes.is_ascii() && !bytes.iter().take(2).any(|&byte| byte == 0);
    let Some(Decoded { text, guess }) = (!is_plain).then(|| decode::decode(&bytes, doubt)).flatten() else {
        return bytes;
    };
    guess.inspect(|guess| warn_of_guess("a data file", guess));
    alphabet::spell(&text)
}

fn warn_of_guess(name: &str, guess: &str) {
    report::note(&format!("{name}: warning: not UTF-8, so it was read as {guess}; --charset says otherwise"));
}
