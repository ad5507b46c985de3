//! What a receiver hands over: the stretch of tape that one checksum covers.

use std::ops::Range;

use super::{Cause, Kind, Time};

/// A block of a file, or a whole BASICODE program.
pub struct Block {
    /// Its format.
    pub kind: Kind,
    /// Its number in the file, modulo 256, unless it has none or that was lost.
    pub number: Option<u8>,
    /// Where it lies on the tape.
    pub span: Range<Time>,
    /// The payload, without markers and checksum.
    pub bytes: Vec<u8>,
    /// What is wrong with it as a whole.
    pub fault: Option<Cause>,
    /// The parts of the payload that are most likely wrong, in order.
    pub doubts: Vec<Doubt>,
}

/// Bytes that cannot be trusted.
pub struct Doubt {
    /// Their place in the payload.
    pub bytes: Range<usize>,
    /// Where the first lies on the tape.
    pub time: Time,
    /// Why they are in doubt.
    pub cause: Cause,
}

impl Block {
    /// The block as it lies on a tape that began so many seconds earlier.
    pub fn later_by(mut self, seconds: f64) -> Block {
        let times = self.doubts.iter_mut().map(|doubt| &mut doubt.time);
        times.chain([&mut self.span.start, &mut self.span.end]).for_each(|time| time.0 += seconds);
        self
    }

    /// Whether there is no reason to distrust it.
    pub fn is_sound(&self) -> bool {
        self.fault.is_none() && self.doubts.is_empty()
    }

    /// Orders copies of the same block: sound ones are best, and then those with the most bytes beyond doubt.
    pub fn merit(&self) -> (bool, usize) {
        let doubtful: usize = self.doubts.iter().map(|doubt| doubt.bytes.len()).sum();
        (self.is_sound(), self.bytes.len().saturating_sub(doubtful))
    }
}
