//! A sliding window on one channel, which can be read between its samples.
//!
//! A position is a number of samples since the start of the audio, with a fraction.

use super::Time;
use super::resample::{RATE, Resampler};

/// How far a receiver may look back from its position.
const HISTORY: f64 = 128.0;

/// The part of a channel that some receiver still needs.
#[derive(Default)]
pub struct Signal {
    resampler: Option<Resampler>,
    samples: Vec<f32>,
    /// The position of the first of `samples`.
    origin: f64,
}

impl Signal {
    /// Appends audio of `rate` samples a second.
    pub fn extend(&mut self, samples: &[f32], rate: u32) {
        self.resampler.take_if(|resampler| resampler.rate() != rate);
        self.resampler.get_or_insert_with(|| Resampler::new(rate)).run(samples, &mut self.samples);
    }

    /// Appends silence, after what is still on its way through the filters.
    pub fn extend_with_silence(&mut self, seconds: f64) {
        if let Some(resampler) = &mut self.resampler {
            resampler.run(&vec![0.0; resampler.rate() as usize / 100], &mut self.samples);
        }
        self.samples.resize(self.samples.len() + (seconds * RATE) as usize, 0.0);
    }

    /// Lets go of what lies well before `position`.
    pub fn forget_before(&mut self, position: f64) {
        let count = ((position - HISTORY - self.origin) as usize).min(self.samples.len());
        self.samples.drain(..count);
        self.origin += count as f64;
    }

    /// Whether the audio has arrived up to `position`.
    pub fn reaches(&self, position: f64) -> bool {
        position + 2.0 < self.origin + self.samples.len() as f64
    }

    /// The samples from `position` on.
    pub fn samples_from(&self, position: f64) -> &[f32] {
        self.samples.get((position - self.origin) as usize..).unwrap_or_default()
    }

    /// The signal at `N` points that lie `step` apart, the first at `position`. Beyond the window it is zero.
    pub fn points<const N: usize>(&self, position: f64, step: f64) -> [f32; N] {
        std::array::from_fn(|index| {
            let at = position - self.origin + index as f64 * step;
            let whole = at as i32;
            match self.samples.get(whole as usize..) {
                Some([before, after, ..]) => before + (after - before) * (at - f64::from(whole)) as f32,
                _ => 0.0,
            }
        })
    }
}

/// The time on the tape of a position.
pub fn time_of(position: f64) -> Time {
    Time(position / RATE)
}
