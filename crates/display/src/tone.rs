//! One beep, as samples.
//!
//! The old machines made square waves. Ours has only the first few harmonics of one, which keeps the character without
//! the harshness, and leaves out any that the sample rate cannot carry. A wave that starts or stops abruptly clicks,
//! so each tone swells and fades over a few milliseconds. Tones can then simply follow one another.

use std::f64::consts::TAU;
use std::time::Duration;

const HARMONICS: [f64; 3] = [1.0, 3.0, 5.0];
/// The amplitude at full volume.
const LOUDEST: f64 = 0.5;
/// The seconds that a tone takes to swell, and to fade.
const RAMP: f64 = 0.004;

/// A sound of one pitch.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tone {
    /// In hertz. One that is not positive, or too high to be sampled, is silent.
    pub frequency: f64,
    /// How long it lasts.
    pub duration: Duration,
    /// From 0 for silence to 1 for the loudest. Others are clamped.
    pub volume: f64,
}

impl Tone {
    /// The tone's samples, at `rate` a second.
    pub fn samples(self, rate: u32) -> Samples {
        let rate = f64::from(rate);
        let audible = self.frequency > 0.0 && self.volume > 0.0;
        Samples {
            cycles_per_sample: self.frequency / rate,
            amplitude: if audible { LOUDEST * self.volume.min(1.0) } else { 0.0 },
            ramp: (RAMP * rate).max(1.0),
            position: 0,
            length: (self.duration.as_secs_f64() * rate).round() as u64,
        }
    }
}

/// The samples of a [`Tone`], between -1 and 1, computed as they are asked for.
#[derive(Clone, Debug)]
pub struct Samples {
    cycles_per_sample: f64,
    amplitude: f64,
    ramp: f64,
    position: u64,
    length: u64,
}

impl Samples {
    /// Ends the tone as soon as that can be done without a click.
    pub fn fade_out(&mut self) {
        self.length = self.length.min(self.position + self.ramp as u64);
    }

    fn wave(&self) -> f64 {
        let angle = TAU * self.cycles_per_sample * self.position as f64;
        let carried = HARMONICS.iter().filter(|&harmonic| harmonic * self.cycles_per_sample < 0.5);
        carried.map(|harmonic| (harmonic * angle).sin() / harmonic).sum()
    }
}

impl Iterator for Samples {
    type Item = f32;

    fn next(&mut self) -> Option<f32> {
        let remaining = (self.length - self.position).checked_sub(1)?;
        let level = self.amplitude * (self.position.min(remaining) as f64 / self.ramp).min(1.0);
        let sample = if level > 0.0 { level * self.wave() } else { 0.0 };
        self.position += 1;
        Some(sample as f32)
    }
}
