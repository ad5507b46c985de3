//! Converts between the host's text and the tape's, where CR ends a line.

use super::{Kind, TapeError};

/// The text with `line_end` after each line that had an end.
///
/// Fails on a byte that is not ASCII or is one of the format's `markers`.
pub fn to_tape(text: &[u8], kind: Kind, markers: &[u8], line_end: &[u8]) -> Result<Vec<u8>, TapeError> {
    let (mut bytes, mut line) = (Vec::new(), 1);
    for byte in with_lf(text) {
        match byte {
            b'\n' => {
                bytes.extend(line_end);
                line += 1;
            }
            _ if byte.is_ascii() && !markers.contains(&byte) => bytes.push(byte),
            _ => return Err(TapeError::BadByte { kind, line, byte }),
        }
    }
    Ok(bytes)
}

/// The text with LF for each CR or CR LF.
pub fn with_lf(text: &[u8]) -> impl Iterator<Item = u8> {
    let kept = (0..text.len()).filter(|&index| !text[..=index].ends_with(b"\r\n"));
    kept.map(|index| if text[index] == b'\r' { b'\n' } else { text[index] })
}

/// Where each line begins. Even an empty text has one.
pub fn line_starts(text: &[u8]) -> Vec<usize> {
    let follows_end = |&at: &usize| text[at - 1] == b'\n' || text[at - 1] == b'\r' && text[at] != b'\n';
    [0].into_iter().chain((1..text.len()).filter(follows_end)).collect()
}

/// Whether a byte is printable or ends a line.
pub fn is_text(byte: u8) -> bool {
    matches!(byte, b' '..=b'~' | b'\r' | b'\n')
}

/// The BASIC line number that a line starts with, if `line` goes on beyond it.
pub fn label(line: &[u8]) -> Option<u32> {
    let line = line.trim_ascii_start();
    let digits = line.iter().position(|byte| !byte.is_ascii_digit())?;
    str::from_utf8(&line[..digits]).ok()?.parse().ok()
}
