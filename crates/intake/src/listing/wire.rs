//! What a paper tape, a serial line or WordStar adds to the bytes of a text: blank tape, and a top bit.

use super::{code, number};
use mundart_syntax::file::END_MARK;
use std::borrow::Cow;

/// Blank tape, and rubbed-out tape.
const FILLERS: [u8; 2] = [0x00, 0x7F];

/// The text without them, and a note if it had top bits. What is not a listing then stays as it is.
pub(super) fn undo(bytes: &[u8]) -> (Cow<'_, [u8]>, Option<&'static str>) {
    let text = bytes.split(|&byte| byte == END_MARK).next().unwrap_or_default();
    if text.iter().all(|byte| byte.is_ascii() && !FILLERS.contains(byte)) || mundart_text::is_utf16(bytes) {
        return (bytes.into(), None);
    }
    let punched: Vec<u8> = text.iter().copied().filter(|&byte| byte != 0).collect();
    let is_filler = |byte: &u8| FILLERS.contains(&(byte & 0x7F)) || byte & 0x7F == END_MARK;
    let start = punched.iter().position(|byte| !is_filler(byte)).unwrap_or(0);
    let inner = &punched[start..punched.iter().rposition(|byte| !is_filler(byte)).map_or(start, |last| last + 1)];
    let (undone, change) = match top_bits(inner) {
        Some(change) => {
            (inner.iter().map(|byte| byte & 0x7F).filter(|byte| !FILLERS.contains(byte)).collect(), Some(change))
        }
        None if matches!(bytes, [0xFE | 0xFF, ..]) => return (bytes.into(), None),
        None if text.iter().any(|byte| FILLERS.contains(byte)) => (without_rub_outs(&punched), None),
        None => return (bytes.into(), None),
    };
    if is_listing(&undone) { (undone.into(), change) } else { (bytes.into(), None) }
}

/// Rubbed-out tape counts only between the rows, since a string may have that code.
fn without_rub_outs(text: &[u8]) -> Vec<u8> {
    let rows = text.split_inclusive(|byte| b"\r\n".contains(byte));
    rows.flat_map(|row| row.iter().skip_while(|byte| FILLERS.contains(byte))).copied().collect()
}

fn is_listing(text: &[u8]) -> bool {
    let shown = String::from_utf8_lossy(text);
    let rows: Vec<_> = shown.split(['\r', '\n']).filter(|row| !row.trim().is_empty()).collect();
    mundart_text::stray_controls(text) <= 2 + text.len() / 20
        && 2 * rows.iter().filter_map(|row| number(row)).count() > rows.len()
}

/// What the top bits of `text` are, if they are no part of its characters.
fn top_bits(text: &[u8]) -> Option<&'static str> {
    if std::str::from_utf8(text).is_ok() {
        return None;
    }
    let odd = text.iter().filter(|byte| byte.count_ones() % 2 == 1).count();
    if text.len() >= 8 && (odd == 0 || odd == text.len() || !text.iter().any(u8::is_ascii)) {
        return Some("the top bits were taken as parity, and left out");
    }
    // WordStar marks the last letter of a word, and the blanks and line ends that it has put in itself.
    let plain: String = text.iter().map(|byte| char::from(byte & 0x7F)).collect();
    let is_mark =
        |at: usize| matches!(text[at], 0x8A | 0x8D | 0xA0) || text.get(at + 1).is_none_or(|next| next & 0x7F <= b' ');
    let (marks, others): (Vec<_>, Vec<_>) =
        (0..text.len()).filter(|&at| !text[at].is_ascii()).partition(|&at| is_mark(at));
    let (mut start, mut is_in_code) = (0, false);
    for row in plain.split_inclusive(['\r', '\n']) {
        let has_quotes = text[start..start + row.len()].iter().any(|byte| matches!(byte, 0x84 | 0x91..=0x94));
        let is_marked =
            |(at, character): (usize, char)| character.is_ascii_alphanumeric() && !text[start + at].is_ascii();
        is_in_code |= number(row).is_some() && !has_quotes && code(row).any(is_marked);
        start += row.len();
    }
    (is_in_code && others.len() * 9 <= marks.len()).then_some("the top bits were taken as WordStar's, and left out")
}
