//! Decides which frames of a burst cannot be believed.
//!
//! The checksum is one parity bit for each column of bits. It catches one wrong bit in a column, but not two:
//!
//! ```text
//!            7 6 5 4 3 2 1 0
//! frame 17   . . . ? . . . .     one weak bit in column 4: if the checksum fits, it is right
//! frame 52   . . . . . . ? .
//! frame 90   . . . . . . ? .     two in column 1: both may be wrong, and the checksum would still fit
//! ```
//!
//! So a burst is believed only if no column has two bits that could both be wrong, and no frames can have dropped out.
//! What "could be wrong" means depends on the tape, and is learnt from the grades of all its bits. Nothing is ever
//! corrected: that would spend the only check there is.

use super::INVERTED_BIT;
use super::frames::{Frame, Grade};
use crate::tape::{Cause, text};

/// The natural logarithm of the odds, in steady noise, that must stand against two bits being both wrong.
const LEAST_LOG_ODDS: f32 = 10.0;
/// Steady noise does not lower a margin by this many standard deviations, so something else has struck.
const OUTLIER: f32 = 5.0;
/// A margin above this share of the usual one is never an outlier.
const SAFE_MARGIN: f32 = 0.5;
/// Steady noise does not distort a bit by this many times what 99% of the bits stay below.
const OUTLYING_DISTORTION: f32 = 1.6;
/// So little distortion is never an outlier.
const SAFE_DISTORTION: f32 = 0.35;
/// A frame that comes this many bits sooner or later than usual is out of step.
const SLIP: f32 = 0.55;
/// After a disturbance, this many frames can look right although they are read at the wrong place.
const AFTERMATH: usize = 3;

/// The XOR of the frames: a bit is set for each column that holds an odd number of errors.
pub fn syndrome(frames: &[Frame]) -> u8 {
    frames.iter().fold(0, |sum, frame| sum ^ frame.sent)
}

/// The indices of the frames to distrust, in order, each with the reason.
///
/// With no `fault`, these are the ones that might have fooled the checksum. With one, they are its likely causes.
pub fn suspects(frames: &[Frame], fault: Option<Cause>) -> Vec<(usize, Cause)> {
    let noise = Noise::of(frames);
    let mut causes = vec![None; frames.len()];
    for index in slips(frames) {
        causes[index] = Some(Cause::OutOfStep);
    }
    let mut blame = |index: usize| causes[index] = Some(Cause::Unclear);

    if fault.is_some() {
        for (index, frame) in frames.iter().enumerate() {
            if !frame.is_clear {
                (index..frames.len()).take(1 + AFTERMATH).for_each(&mut blame);
            } else if (0..8).any(|column| noise.trust(frame, column) == 0.0) || is_stray(frames, index) {
                blame(index);
            }
        }
    }
    // Once frames are garbage, the syndrome says nothing about the others.
    let is_telling = fault == Some(Cause::BadChecksum) && frames.iter().all(|frame| frame.is_clear);
    let odd_columns = if is_telling { syndrome(frames) } else { 0 };
    for column in 0..8 {
        weak_bits(frames, &noise, column, odd_columns >> column & 1 == 1).into_iter().for_each(&mut blame);
    }
    causes.into_iter().enumerate().filter_map(|(index, cause)| Some((index, cause?))).collect()
}

/// The frames whose bit in `column` may be wrong, given whether the column holds an odd number of errors.
fn weak_bits(frames: &[Frame], noise: &Noise, column: usize, is_odd: bool) -> Vec<usize> {
    // The first frame is read before the tape's sound is known, but being a header vouches for it.
    let trusts = || (1..frames.len()).map(|index| (index, noise.trust(&frames[index], column)));
    let weakest = trusts().map(|(_, trust)| trust).fold(f32::INFINITY, f32::min);
    // A single error is the weakest bit, or one about as weak. Otherwise errors come in pairs.
    let (limit, least_count) = match is_odd {
        true => ((weakest + noise.least_pair / 2.0).min(SAFE_MARGIN), 1),
        false => (noise.least_pair - weakest, 2),
    };
    let weak: Vec<usize> = trusts().filter(|&(_, trust)| trust < limit).map(|(index, _)| index).collect();
    if weak.len() >= least_count { weak } else { Vec::new() }
}

/// Whether a frame between the markers holds neither text nor padding.
fn is_stray(frames: &[Frame], index: usize) -> bool {
    let byte = frames[index].sent ^ INVERTED_BIT;
    (2..frames.len() - 2).contains(&index) && !text::is_text(byte) && byte != super::EOT
}

/// The frames that break an otherwise steady beat. A machine may pause next to a marker or between lines.
fn slips(frames: &[Frame]) -> Vec<usize> {
    let usual = quantile(&mut frames.iter().map(|frame| frame.delay).collect::<Vec<_>>(), 0.5);
    let off_beat = |&index: &usize| (frames[index].delay - usual).abs() > SLIP;
    let follows_line = |&index: &usize| frames[index - 1].sent ^ INVERTED_BIT == b'\r';
    let (line_starts, others): (Vec<usize>, Vec<usize>) = (3..frames.len() - 2).partition(follows_line);

    let exceptions = |indices: Vec<usize>| {
        let slips: Vec<usize> = indices.iter().copied().filter(off_beat).collect();
        let is_habit = slips.len() > 1 && slips.len() * 4 > indices.len();
        if is_habit { Vec::new() } else { slips }
    };
    [exceptions(line_starts), exceptions(others)].concat()
}

/// What the grades of a burst say about its noise.
struct Noise {
    /// The median margin.
    usual: f32,
    /// Below this share of it, a margin is an outlier.
    floor: f32,
    /// Above this, a distortion is an outlier.
    ceiling: f32,
    /// Two bits whose trust adds up to less than this could both be wrong.
    least_pair: f32,
}

impl Noise {
    fn of(frames: &[Frame]) -> Noise {
        let grades = || frames.iter().filter(|frame| frame.is_clear).flat_map(|frame| frame.grades);
        let distortion = quantile(&mut grades().map(|grade| grade.distortion).collect::<Vec<_>>(), 0.99);
        let ceiling = (OUTLYING_DISTORTION * distortion).max(SAFE_DISTORTION);

        let mut margins: Vec<f32> = grades().map(|grade| grade.margin).collect();
        let usual = quantile(&mut margins, 0.5).max(f32::MIN_POSITIVE);
        // In a normal distribution, 16% lie more than one standard deviation below the median.
        let deviation = (1.0 - quantile(&mut margins, 0.16) / usual).max(0.05);
        // Margins scatter around 1 if the bit is right and around -1 if not, so the log odds are 2 m / deviation².
        let least_pair = LEAST_LOG_ODDS * deviation * deviation / 2.0;
        Noise { usual, floor: (1.0 - OUTLIER * deviation).min(SAFE_MARGIN), ceiling, least_pair }
    }

    /// A bit's margin as a share of the usual one, or 0 if more than steady noise has struck it.
    fn trust(&self, frame: &Frame, column: usize) -> f32 {
        let Grade { margin, distortion } = frame.grades[column];
        let share = margin / self.usual;
        if frame.is_clear && share >= self.floor && distortion <= self.ceiling { share } else { 0.0 }
    }
}

/// The value that this share of `values` lies below. Reorders them.
fn quantile(values: &mut [f32], share: f32) -> f32 {
    match values.len() {
        0 => 0.0,
        len => *values.select_nth_unstable_by((len as f32 * share) as usize, f32::total_cmp).1,
    }
}
