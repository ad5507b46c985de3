//! Finds a run of `SYN` bytes, and learns from it how this tape sounds.
//!
//! The run repeats itself with every byte, so the delay at which the signal best matches itself gives the speed. Laying
//! a few bytes on top of each other thins the noise. The `SYN` pattern is then slid along that one byte: where it fits,
//! a byte begins, and the tones there show what a 0 and a 1 look like after the recorder has shifted or inverted them.

use num_complex::Complex32;

use super::{SYN, bits, points_in};
use crate::tape::resample::dot;
use crate::tape::signal::Signal;
use crate::tape::tones::{LEAST_STEP, MOST_STEP, Tones};

/// The length of a `SYN`, which has three 1s and five 0s.
const SYN_POINTS: usize = 3 * points_in(true) + 5 * points_in(false);
/// How many bytes are laid on top of each other.
const FOLDED: usize = 3;
/// How many samples are compared with their delayed selves.
const COMPARED: usize = 384;
/// How far [`find`] looks ahead, in samples.
pub const REACH: f64 = ((FOLDED + 1) * SYN_POINTS) as f64 * MOST_STEP;

/// What it takes to read the bits that follow.
pub struct Lock {
    /// The position of the window of a byte's first bit.
    pub position: f64,
    /// The step between points.
    pub step: f64,
    /// Each tone as it appears in the window of its own bit.
    pub model: Tones,
}

/// Locks on to the `SYN` bytes at `position`, if there are any.
pub fn find(signal: &Signal, position: f64) -> Option<Lock> {
    let step = period(signal.samples_from(position))? / SYN_POINTS as f64;
    let points: [f32; FOLDED * SYN_POINTS] = signal.points(position, step);
    let folded: [f32; SYN_POINTS] =
        std::array::from_fn(|index| points[index..].iter().step_by(SYN_POINTS).sum::<f32>() / FOLDED as f32);
    let windows: [Tones; SYN_POINTS] =
        std::array::from_fn(|first| Tones::of(std::array::from_fn(|index| folded[(first + index) % SYN_POINTS])));

    // The windows of a SYN that begins at `start`, each with the bit that it should hold.
    let syn_at = |mut start: usize| {
        bits(SYN).map(|bit| {
            let window = windows[start % SYN_POINTS];
            start += points_in(bit);
            (bit, window)
        })
    };
    let agreement = |(bit, window): (bool, Tones)| if bit { window.balance() } else { -window.balance() };
    let fits: [f32; SYN_POINTS] = std::array::from_fn(|start| syn_at(start).map(agreement).iter().sum());
    // The fit is nearly flat around its best place, and only the middle of that leaves room for error on both sides.
    let blurred = |start: usize| (0..5).map(|near| fits[(start + near + SYN_POINTS - 2) % SYN_POINTS]).sum::<f32>();
    let start = (0..SYN_POINTS).max_by(|&a, &b| blurred(a).total_cmp(&blurred(b)))?;

    let syn = syn_at(start);
    let total: f32 = syn.iter().map(|(_, window)| window.total()).sum();
    let sum = |wanted| syn.iter().filter(|(bit, _)| *bit == wanted).map(|(_, window)| window.tone(wanted)).sum();
    let (low, high): (Complex32, Complex32) = (sum(false), sum(true));
    let model = Tones { low: low / 5.0, high: high / 3.0 };
    let has_both_tones = model.balance().abs() < 0.8 * model.total();
    (fits[start] > 0.5 * total && has_both_tones).then_some(Lock {
        position: position + start as f64 * step,
        step,
        model,
    })
}

/// The delay, of about one `SYN`, after which the samples repeat. `None` if they do not.
fn period(samples: &[f32]) -> Option<f64> {
    let delays = (SYN_POINTS as f64 * LEAST_STEP) as usize..=(SYN_POINTS as f64 * MOST_STEP) as usize;
    let likeness = |delay: usize| dot(&samples[..COMPARED], &samples[delay..][..COMPARED]);
    let (delay, peak) = delays.map(|delay| (delay, likeness(delay))).max_by(|a, b| a.1.total_cmp(&b.1))?;
    let (before, after) = (likeness(delay - 1), likeness(delay + 1));
    // The top of the parabola through the three values.
    let fraction = 0.5 * (after - before) / (2.0 * peak - before - after);
    (peak > 0.5 * likeness(0) && fraction.abs() <= 0.5).then_some(delay as f64 + f64::from(fraction))
}
