//! The cassette format of the AIM 65's monitor, which the PC 100 shares.
//!
//! A bit is four half-waves. The first is always short; the others are short for a 1 and long for a 0:
//!
//! ```text
//! 1   ‾‾__‾‾__          4 × 210 µs
//! 0   ‾‾____‾‾‾‾____    210 µs + 3 × 418 µs
//! ```
//!
//! A byte is eight bits, lowest first, with no start or stop bit. So every block begins with a run of `SYN` bytes, by
//! which the reader falls into step:
//!
//! ```text
//! ┌─────────┬───┬────────┬──────────┬─────────┬──────────┬───────┐
//! │ SYN ... │ # │ number │ 79 bytes │ sum low │ sum high │ spare │    the sum covers the number and the 79 bytes
//! └─────────┴───┴────────┴──────────┴─────────┴──────────┴───────┘
//! ```
//!
//! Numbers count from 0 and wrap round. Joined, the blocks of a file that BASIC saved hold:
//!
//! ```text
//! ┌───────────────┬───────┬───────┬──────────────────┬───────┬────┬───────────┐
//! │ name, 5 bytes │ space │ CR LF │ lines with CR LF │ CR LF │ ^Z │ NUL ...   │
//! └───────────────┴───────┴───────┴──────────────────┴───────┴────┴───────────┘
//! ```
//!
//! The editor ends its lines with a lone CR, and its text with an empty line. A memory dump has CR in place of the space.

mod receiver;
mod sync;

pub use receiver::Receiver;

use super::wave::Wave;
use super::{Kind, TapeError, host_name, text};

/// Either byte ends a text: BASIC's ^Z, or the padding.
pub const END_OF_TEXT: [u8; 2] = [CONTROL_Z, 0];
/// The end of the editor's text, which shows when there is no room for padding.
pub const EDITOR_END: &[u8] = b"\r\r";

const SYN: u8 = 0x16;
const BLOCK_MARK: u8 = b'#';
const CONTROL_Z: u8 = 0x1A;
const PAYLOAD_LEN: usize = 79;
const NAME_LEN: usize = 5;

/// BASIC digests each block while the tape runs on, so the PC 100's manual asks for at least this many.
const SYNS_WRITTEN: usize = 256;
const SHORT_HALF: f64 = 210e-6;
const LONG_HALF: f64 = 418e-6;

/// Records a text as BASIC's `SAVE` does.
pub fn write(name: &str, text: &[u8], wave: &mut Wave) -> Result<(), TapeError> {
    if name.len() > NAME_LEN || !name.bytes().all(|byte| byte.is_ascii_graphic()) {
        return Err(TapeError::BadName(name.to_owned()));
    }
    let mut file = format!("{name:NAME_LEN$} \r\n").into_bytes();
    file.extend(text::to_tape(text, Kind::Aim65, &END_OF_TEXT, b"\r\n")?);
    if !file.ends_with(b"\n") {
        file.extend(b"\r\n");
    }
    file.extend([b'\r', b'\n', CONTROL_Z]);
    file.resize(file.len().next_multiple_of(PAYLOAD_LEN), 0);

    for (index, payload) in file.chunks(PAYLOAD_LEN).enumerate() {
        let summed = [&[index as u8], payload].concat();
        let block = [&[SYN; SYNS_WRITTEN][..], &[BLOCK_MARK], &summed, &checksum(&summed), &[0]].concat();
        for bit in block.into_iter().flat_map(bits) {
            wave.halves(1, SHORT_HALF)?;
            wave.halves(3, if bit { SHORT_HALF } else { LONG_HALF })?;
        }
    }
    Ok(())
}

/// Whether the joined blocks of a file are a memory dump, whose records start with a semicolon.
pub fn is_dump(file: &[u8]) -> bool {
    file.get(NAME_LEN..).is_some_and(|rest| rest.starts_with(b"\r;"))
}

/// Takes the joined blocks of a file apart. The empty lines around the text belong to the format.
pub fn name_and_text(file: &[u8]) -> (Option<String>, Vec<u8>) {
    let (name, rest) = file.split_at(NAME_LEN.min(file.len()));
    let rest = rest.strip_prefix(b" ").unwrap_or(rest);
    let mut text: Vec<u8> = text::with_lf(rest).skip_while(|&byte| byte == b'\n').collect();
    while text.ends_with(b"\n\n") {
        text.pop();
    }
    ((!name.trim_ascii().is_empty()).then(|| host_name(name)), text)
}

fn checksum(bytes: &[u8]) -> [u8; 2] {
    bytes.iter().map(|&byte| u16::from(byte)).sum::<u16>().to_le_bytes()
}

fn bits(byte: u8) -> [bool; 8] {
    std::array::from_fn(|index| byte >> index & 1 == 1)
}

/// The length of a bit, in the points of `tones`. A short half-wave is two.
const fn points_in(bit: bool) -> usize {
    if bit { 8 } else { 14 }
}
