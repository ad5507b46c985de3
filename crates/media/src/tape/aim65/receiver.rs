//! Reads AIM 65 blocks, bit by bit.
//!
//! The window of a bit opens after its first half-wave. It then holds one pure tone either way, because a 1 is always
//! followed by the short half-wave of the next bit:
//!
//! ```text
//! 1   ‾‾[__‾‾__‾‾]
//! 0   ‾‾[____‾‾‾‾]____
//! ```
//!
//! The tone that is more like its model wins and says where the next window lies. How far its phase is off the model's
//! corrects that position and the speed.

use super::sync::{self, Lock};
use super::{BLOCK_MARK, PAYLOAD_LEN, SYN, checksum, points_in};
use crate::tape::block::Block;
use crate::tape::resample::RATE;
use crate::tape::signal::{Signal, time_of};
use crate::tape::tones::{LEAST_STEP, MOST_STEP, Tones, points_to_turn};
use crate::tape::{Cause, Kind};

/// The distance between two attempts to lock, in samples. The monitor's default run of `SYN`s lasts 0.3 s.
const SEARCH_HOP: f64 = 0.04 * RATE;
/// The share of a timing error that is corrected at once.
const POSITION_GAIN: f64 = 0.3;
/// The change of speed for each point of timing error.
const SPEED_GAIN: f64 = 0.0015;
/// How quickly the level follows a fade.
const LEVEL_GAIN: f32 = 0.2;
/// A bit is a guess when it wins by less than this share of the level.
const LEAST_MARGIN: f32 = 0.15;
/// The `SYN`s that must be read after locking, for a `#` to count.
const LEAST_SYNS: usize = 2;

/// Listens for AIM 65 blocks on one channel.
#[derive(Default)]
pub struct Receiver {
    /// Where to search next.
    search: f64,
    reading: Option<Reading>,
}

/// A block from the lock on its `SYN`s to its checksum.
struct Reading {
    lock: Lock,
    /// The strength of the latest bits, relative to the model.
    level: f32,
    syns: usize,
    /// The position of the `#`, once it has come.
    start: Option<f64>,
    bytes: Vec<u8>,
    guesses: usize,
}

impl Receiver {
    /// The earliest position that it still needs.
    pub fn position(&self) -> f64 {
        self.reading.as_ref().map_or(self.search, |reading| reading.lock.position)
    }

    /// The earliest position at which a block that it has yet to give can begin.
    pub fn open_since(&self) -> f64 {
        self.reading.as_ref().and_then(|reading| reading.start).unwrap_or(self.position())
    }

    /// Whether it is within a block.
    pub fn is_receiving(&self) -> bool {
        self.reading.as_ref().is_some_and(|reading| reading.start.is_some())
    }

    /// Goes as far as the signal reaches, and adds the blocks that end on the way.
    pub fn listen(&mut self, signal: &Signal, blocks: &mut Vec<Block>) {
        while signal.reaches(self.position() + sync::REACH) {
            let Some(reading) = &mut self.reading else {
                self.reading = sync::find(signal, self.search).map(Reading::new);
                self.search += SEARCH_HOP;
                continue;
            };
            if !reading.advance(signal) {
                // Search beyond the spare byte, which would blur the next lock.
                self.search = reading.lock.position + (8 * points_in(false)) as f64 * reading.lock.step;
                blocks.extend(self.reading.take().and_then(Reading::into_block));
            }
        }
    }
}

impl Reading {
    fn new(lock: Lock) -> Reading {
        Reading { lock, level: 1.0, syns: 0, start: None, bytes: Vec::new(), guesses: 0 }
    }

    /// Reads a byte, and tells whether more is to come.
    fn advance(&mut self, signal: &Signal) -> bool {
        let position = self.lock.position;
        let byte = (0..8).fold(0, |byte, index| byte | u8::from(self.read_bit(signal)) << index);
        match (self.start, byte) {
            (None, SYN) => self.syns += 1,
            (None, BLOCK_MARK) if self.syns >= LEAST_SYNS => (self.start, self.guesses) = (Some(position), 0),
            (None, _) => return false,
            (Some(_), _) => self.bytes.push(byte),
        }
        self.bytes.len() < 1 + PAYLOAD_LEN + 2
    }

    fn read_bit(&mut self, signal: &Signal) -> bool {
        let Lock { position, step, model } = &mut self.lock;
        let heard = Tones::of(signal.points(*position, *step));
        let (low, high) = (heard.low / model.low, heard.high / model.high);
        let bit = high.re > low.re;
        let winner = if bit { high } else { low };

        self.guesses += usize::from((high.re - low.re).abs() <= LEAST_MARGIN * self.level);
        self.level = (self.level + LEVEL_GAIN * (winner.re - self.level)).max(0.02);

        let late = points_to_turn(bit, winner);
        *position += (points_in(bit) as f64 - POSITION_GAIN * late) * *step;
        *step = (*step * (1.0 - SPEED_GAIN * late)).clamp(LEAST_STEP, MOST_STEP);
        bit
    }

    fn into_block(self) -> Option<Block> {
        let span = time_of(self.start?)..time_of(self.lock.position);
        let (summed, sum) = self.bytes.split_last_chunk()?;
        let (&number, payload) = summed.split_first()?;
        // One wrong bit always changes the sum, but two can cancel out.
        let fault = match checksum(summed) == *sum {
            true => (self.guesses > 1).then_some(Cause::Unclear),
            false => Some(Cause::BadChecksum),
        };
        Some(Block {
            kind: Kind::Aim65,
            number: Some(number),
            span,
            bytes: payload.to_vec(),
            fault,
            doubts: Vec::new(),
        })
    }
}
