//! The cassette format of BASICODE.
//!
//! Every bit lasts 1/1200 s:
//!
//! ```text
//! 0   ‾‾‾‾____    one wave of 1200 Hz
//! 1   ‾‾__‾‾__    two waves of 2400 Hz
//! ```
//!
//! A byte travels in a frame of eleven bits, lowest first and with bit 7 inverted. The line idles at 1:
//!
//! ```text
//! ┌───┬────┬────┬────┬────┬────┬────┬────┬─────┬───┬───┐
//! │ 0 │ b0 │ b1 │ b2 │ b3 │ b4 │ b5 │ b6 │ ¬b7 │ 1 │ 1 │
//! └───┴────┴────┴────┴────┴────┴────┴────┴─────┴───┴───┘
//! ```
//!
//! A program is one burst of frames, and a data file one burst for each block. CR ends a line. The last block of a file
//! is filled up with at least one `EOT`. The checksum is the XOR of all bytes before it as they were sent, and is itself
//! sent as it is:
//!
//! ```text
//! program   leader │ STX │ text                │ ETX │ checksum │ trailer
//! block     leader │ SOH │ number │ 1024 bytes │ ETX │ checksum │ trailer
//! ```
//!
//! Reading takes four steps: `frames` turns tones into bytes, `receiver` gathers them into bursts, `burst` finds the
//! parts above, and `doubt` decides what to believe.

mod burst;
mod doubt;
mod frames;
mod receiver;

pub use receiver::{LONGEST_DROPOUT, Receiver};

use super::wave::Wave;
use super::{Kind, TapeError, text};

/// The byte that ends a data file.
pub const END_OF_DATA: [u8; 1] = [EOT];

const SOH: u8 = 1;
const STX: u8 = 2;
const ETX: u8 = 3;
const EOT: u8 = 4;
const INVERTED_BIT: u8 = 0x80;
const BLOCK_LEN: usize = 1024;
/// The most bytes in a file: as many blocks as can be numbered, less the `EOT`. Programs get the same limit.
const MOST_BYTES: usize = 256 * BLOCK_LEN - 1;

const BIT_SECONDS: f64 = 1.0 / 1200.0;
/// Five seconds, for the trailer too.
const LEADER_BITS: usize = 6000;

/// Records a program.
pub fn write_program(text: &[u8], wave: &mut Wave) -> Result<(), TapeError> {
    let mut bytes = text::to_tape(text, Kind::BasicodeProgram, &[STX, ETX], b"\r")?;
    if !bytes.ends_with(b"\r") {
        bytes.push(b'\r');
    }
    check_length(Kind::BasicodeProgram, &bytes)?;
    write_burst(&[STX], &bytes, wave)
}

/// Records a data file.
pub fn write_data(text: &[u8], wave: &mut Wave) -> Result<(), TapeError> {
    let mut bytes = text::to_tape(text, Kind::BasicodeData, &END_OF_DATA, b"\r")?;
    check_length(Kind::BasicodeData, &bytes)?;
    bytes.resize((bytes.len() + 1).next_multiple_of(BLOCK_LEN), EOT);
    bytes.chunks(BLOCK_LEN).zip(0..=u8::MAX).try_for_each(|(block, number)| write_burst(&[SOH, number], block, wave))
}

fn check_length(kind: Kind, bytes: &[u8]) -> Result<(), TapeError> {
    if bytes.len() > MOST_BYTES { Err(TapeError::TextTooLong { kind, limit: MOST_BYTES }) } else { Ok(()) }
}

fn write_burst(header: &[u8], payload: &[u8], wave: &mut Wave) -> Result<(), TapeError> {
    let mut sent: Vec<u8> = [header, payload, &[ETX]].concat().iter().map(|byte| byte ^ INVERTED_BIT).collect();
    sent.push(sent.iter().fold(0, |sum, byte| sum ^ byte));

    let frame = |byte: u8| [false].into_iter().chain((0..8).map(move |bit| byte >> bit & 1 == 1)).chain([true, true]);
    let idle = || std::iter::repeat_n(true, LEADER_BITS);
    idle().chain(sent.into_iter().flat_map(frame)).chain(idle()).try_for_each(|bit| {
        let halves = if bit { 4 } else { 2 };
        wave.halves(halves, BIT_SECONDS / halves as f64)
    })
}
