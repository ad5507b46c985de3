//! Gathers frames into bursts.
//!
//! A burst begins with a clear frame, and ends at a trailer or when no clear frame has come for a while. It does not
//! end at an `ETX`, which noise can forge, and does not wait for a leader, which may be lost.

use super::frames::{Demodulator, Frame, Heard, REACH};
use super::{MOST_BYTES, burst};
use crate::tape::block::Block;
use crate::tape::resample::RATE;
use crate::tape::signal::Signal;

/// The longest dropout that a burst outlasts, in seconds.
pub const LONGEST_DROPOUT: f64 = 3.0;
/// The high tone is a trailer or leader once it has lasted this many seconds.
const SHORTEST_TRAILER: f64 = 0.2;
/// The dropout that each clear frame entitles a burst to, in seconds. One that noise began is thus soon over.
const CREDIT: f64 = 0.05;
/// The longest burst, with room for its markers.
const MOST_FRAMES: usize = MOST_BYTES + 64;

/// Listens for BASICODE on one channel.
#[derive(Default)]
pub struct Receiver {
    demodulator: Demodulator,
    burst: Vec<Frame>,
    /// The position at which the burst is given up, unless a clear frame comes first.
    deadline: f64,
    clear_frames: usize,
    /// The samples of high tone since the last frame.
    tone: f64,
}

impl Receiver {
    /// The earliest position that it still needs.
    pub fn position(&self) -> f64 {
        self.demodulator.position()
    }

    /// The earliest position at which a block that it has yet to give can begin.
    pub fn open_since(&self) -> f64 {
        self.burst.first().map_or(self.position() - REACH, |frame| frame.position)
    }

    /// Whether it is within a burst that is more than a trick of noise.
    pub fn is_receiving(&self) -> bool {
        self.clear_frames >= burst::SOLID
    }

    /// Goes as far as the signal reaches, and adds the blocks that end on the way.
    pub fn listen(&mut self, signal: &Signal, blocks: &mut Vec<Block>) {
        while signal.reaches(self.position() + REACH) {
            match self.demodulator.next(signal) {
                Heard::Tone(samples) => self.tone += samples,
                Heard::Noise => {}
                Heard::Frame(frame) => self.add(frame),
            }
            let is_over = self.tone > SHORTEST_TRAILER * RATE || self.position() > self.deadline;
            if is_over && !self.burst.is_empty() || self.burst.len() >= MOST_FRAMES {
                blocks.extend(burst::to_block(&self.burst));
                self.burst.clear();
                self.clear_frames = 0;
                self.demodulator.start_afresh();
            }
        }
    }

    fn add(&mut self, frame: Frame) {
        self.tone = 0.0;
        if frame.is_clear {
            self.clear_frames += 1;
            self.deadline = frame.position + (self.clear_frames as f64 * CREDIT).min(LONGEST_DROPOUT) * RATE;
        }
        match self.clear_frames {
            0 => self.demodulator.relax(),
            _ => self.burst.push(frame),
        }
    }
}
