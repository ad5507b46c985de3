//! Finds the header, the payload and the checksum in a burst of frames.
//!
//! A burst has frayed ends: a click in the leader makes a frame, and so does the noise after a cut-off trailer. The
//! markers are therefore looked for near the ends, and only there, so that a forged one cannot shorten the text.

use super::frames::Frame;
use super::{BLOCK_LEN, EOT, ETX, INVERTED_BIT, SOH, STX, doubt};
use crate::tape::block::{Block, Doubt};
use crate::tape::signal::time_of;
use crate::tape::{Cause, Kind};

/// How many stray frames may lie before the header.
const FRAYED_START: usize = 16;
/// A header follows at least this many bits of leader.
const LEAST_LEADER: f32 = 8.0;
/// So many clear frames in a row are no accident.
pub const SOLID: usize = 4;
/// Without a header, it takes so many clear frames in a row to tell a recording from music or another format.
const SOLID_WITHOUT_HEADER: usize = 32;

/// The block that a burst holds, unless it is only noise.
pub fn to_block(burst: &[Frame]) -> Option<Block> {
    let is_header = |frame: &Frame| matches!(byte(frame), STX | SOH) && frame.delay >= LEAST_LEADER;
    let header = burst.iter().take(FRAYED_START).position(is_header);
    if header.is_none() {
        last_solid_end(burst, SOLID_WITHOUT_HEADER)?;
    }
    let burst = &burst[header.unwrap_or(0)..];
    let solid_end = last_solid_end(burst, SOLID)?;
    let etx = find_etx(burst, solid_end);
    let frames = &burst[..etx.map_or(solid_end, |etx| etx + 2)];
    let payload_end = etx.unwrap_or(solid_end);

    let (kind, number, payload_start) = match header.map(|_| byte(&frames[0])) {
        Some(STX) => (Kind::BasicodeProgram, None, 1),
        Some(_) => (Kind::BasicodeData, Some(byte(&frames[1])), 2),
        None => (guess_kind(&frames[..payload_end]), None, 0),
    };
    let payload = frames.get(payload_start..payload_end)?;
    let fault = match (header, etx) {
        (None, _) => Some(Cause::NoStart),
        (_, None) => Some(Cause::NoEnd),
        _ if doubt::syndrome(frames) != 0 => Some(Cause::BadChecksum),
        _ if kind == Kind::BasicodeData && payload.len() != BLOCK_LEN => Some(Cause::WrongLength),
        _ => None,
    };

    let mut doubts: Vec<Doubt> = Vec::new();
    for (index, cause) in doubt::suspects(frames, fault) {
        // Doubt about a marker or the checksum falls on the nearest byte of the payload.
        let at = index.saturating_sub(payload_start).min(payload.len().saturating_sub(1));
        match doubts.last_mut() {
            Some(doubt) if doubt.bytes.end >= at => doubt.bytes.end = at + 1,
            _ => doubts.push(Doubt { bytes: at..at + 1, time: time_of(frames[index].position), cause }),
        }
    }
    let span = time_of(frames[0].position)..time_of(frames[frames.len() - 1].position);
    Some(Block { kind, number, span, bytes: payload.iter().map(byte).collect(), fault, doubts })
}

fn byte(frame: &Frame) -> u8 {
    frame.sent ^ INVERTED_BIT
}

/// Where the last run of `len` clear frames ends.
fn last_solid_end(frames: &[Frame], len: usize) -> Option<usize> {
    frames.windows(len).rposition(|run| run.iter().all(|frame| frame.is_clear)).map(|start| start + len)
}

/// The `ETX` that ends the payload. It has a checksum after it, and then nothing solid.
fn find_etx(frames: &[Frame], solid_end: usize) -> Option<usize> {
    let near_end = solid_end.saturating_sub(SOLID).max(1)..(solid_end + 2 * SOLID).min(frames.len() - 1);
    let mut candidates = near_end.filter(|&index| byte(&frames[index]) == ETX);
    // A block's payload may end with the same byte, and so may the checksum.
    candidates.clone().rfind(|&index| doubt::syndrome(&frames[..index + 2]) == 0).or_else(|| candidates.next())
}

/// Tells the formats apart without a header: a block is short, and is padded or has lines without numbers.
fn guess_kind(frames: &[Frame]) -> Kind {
    let bytes: Vec<u8> = frames.iter().map(byte).collect();
    let lines = || bytes.split(|&byte| byte == b'\r').skip(1).filter(|line| !line.is_empty());
    let is_statement = |line: &&[u8]| line[0].is_ascii_digit() && line.iter().any(u8::is_ascii_uppercase);
    let looks_like_data = bytes.ends_with(&[EOT]) || 2 * lines().filter(is_statement).count() < lines().count();
    if bytes.len() <= BLOCK_LEN + 2 && looks_like_data { Kind::BasicodeData } else { Kind::BasicodeProgram }
}
