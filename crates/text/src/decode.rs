//! Finding out how a file is encoded.

use crate::{Charset, END_MARK};

pub(crate) struct Decoded {
    pub text: String,
    /// The code page that it seemed to be in.
    pub guess: Option<&'static str>,
}

/// What to do with bytes that are not Unicode, if no character set has been chosen.
#[derive(Clone, Copy, PartialEq)]
pub enum Doubt {
    /// Take the likelier code page.
    Guess,
    /// Guess only if each of them is then a letter in a word.
    WordsOnly,
    /// They are no text.
    Leave,
}

/// What a freshly formatted disk is full of.
const UNWRITTEN: u8 = 0xE5;

/// The characters that speak for the code page in which a byte becomes one of them.
const COMMON: &str = "äöüÄÖÜßéèëïç°§„“”’–\u{A0}─│┌┐└┘═║█";

/// `None` unless it is a text.
pub(crate) fn decode(bytes: &[u8], doubt: Doubt, charset: Option<Charset>) -> Option<Decoded> {
    let known = |text: &str| Decoded { text: text.trim_start_matches('\u{FEFF}').into(), guess: None };
    if let Some(text) = utf16(bytes) {
        return Some(known(text.split(char::from(END_MARK)).next()?.trim_end_matches('\0')));
    }
    let marked = bytes.iter().position(|&byte| byte == END_MARK).map(|end| &bytes[..end]);
    let text = marked.unwrap_or(if doubt == Doubt::Leave { bytes } else { unpadded(bytes) });
    let controls = stray_controls(unpadded(text));
    if matches!(bytes, [0xFE | 0xFF, ..]) || controls > if doubt == Doubt::Guess { 2 + text.len() / 20 } else { 0 } {
        return None;
    }
    let with =
        |charset: Charset| text.iter().map(|&byte| charset.letter(byte).unwrap_or(byte.into())).collect::<String>();
    match (std::str::from_utf8(text), charset) {
        (Ok(text), _) => Some(known(text)),
        (_, Some(_)) => None,
        _ if doubt == Doubt::Leave => None,
        _ => {
            let score = |text: &String| text.chars().filter(|&it| COMMON.contains(it)).count();
            let pages = [(with(Charset::Cp437), "cp437"), (with(Charset::Windows1252), "windows-1252")];
            // Where 84H and 94H are all there is, they are more often ä and ö than quotation marks.
            let (text, name) = pages
                .into_iter()
                .rev()
                .max_by_key(|(text, name)| (score(text), *name == "cp437" && score(text) > 0))?;
            (doubt == Doubt::Guess || is_words(&text)).then_some(Decoded { text, guess: Some(name) })
        }
    }
}

/// The number of control characters that no listing has.
pub fn stray_controls(text: &[u8]) -> usize {
    text.iter().filter(|&&byte| byte < b' ' && !b"\t\n\r\x07\x0C\x1B".contains(&byte)).count()
}

/// `text` without what fills its last sector. A lone E5H at the end of a line may be a letter.
fn unpadded(text: &[u8]) -> &[u8] {
    let end = text.iter().rposition(|byte| ![0, UNWRITTEN].contains(byte)).map_or(0, |last| last + 1);
    let is_letter = text[end..] == [UNWRITTEN] && !matches!(text[..end], [.., b'\n' | b'\r']);
    if is_letter { text } else { &text[..end] }
}

fn is_words(text: &str) -> bool {
    let is_word = |word: &str| word.is_ascii() || word.contains(|it: char| it.is_ascii_alphabetic());
    text.split(|it: char| !it.is_alphabetic()).all(is_word)
        && text.chars().all(|it| it.is_ascii() || COMMON.contains(it))
}

/// Are `bytes` a text in UTF-16?
pub fn is_utf16(bytes: &[u8]) -> bool {
    utf16(bytes).is_some()
}

/// With or without its mark, UTF-16 shows in that every second byte of a listing is 0. A tokenised program can start
/// with the same two bytes as the mark.
fn utf16(bytes: &[u8]) -> Option<String> {
    [u16::from_le_bytes, u16::from_be_bytes].into_iter().find_map(|unit| {
        let pairs = bytes.as_chunks().0.iter().take_while(|&&pair| pair != [END_MARK; 2] && pair != [UNWRITTEN; 2]);
        let units: Vec<u16> = pairs.copied().map(unit).collect();
        let is_ascii = |&&unit: &&u16| matches!(unit, 0x09 | 0x0A | 0x0D | 0x20..0x7F);
        let share = if units.first() == Some(&0xFEFF) { 3 } else { 8 };
        let is_text = units.len() > 1
            && units.iter().filter(is_ascii).count() * 10 >= units.iter().filter(|&&it| it != 0).count().max(2) * share;
        is_text.then(|| String::from_utf16(&units).ok()).flatten()
    })
}
