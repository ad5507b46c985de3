//! Measures the two tones that both formats are made of.
//!
//! A window of eight points spans one wave of the low tone (1200 Hz) and two of the high one (2400 Hz). Over that span
//! neither tone leaks into the other, whatever its phase:
//!
//! ```text
//! point   0 1 2 3 4 5 6 7
//! low     ‾‾‾‾‾‾‾‾________
//! high    ‾‾‾‾____‾‾‾‾____
//! ```
//!
//! A receiver follows the tape's speed by changing the step between the points, so the window always fits the waves.

use std::f32::consts::FRAC_1_SQRT_2;

use num_complex::Complex32;

use super::resample::RATE;

/// The points in a window.
pub const WINDOW: usize = 8;
/// The step between points, in samples, when the tape runs at its proper speed.
pub const NOMINAL_STEP: f64 = RATE / 1200.0 / WINDOW as f64;
/// The smallest step that a receiver follows.
pub const LEAST_STEP: f64 = NOMINAL_STEP / 1.2;
/// The largest step that a receiver follows.
pub const MOST_STEP: f64 = NOMINAL_STEP / 0.8;

/// The strength and phase of each tone in one window. The later the window, the further the phase has turned.
#[derive(Clone, Copy, Default)]
pub struct Tones {
    /// The tone of a 0.
    pub low: Complex32,
    /// The tone of a 1.
    pub high: Complex32,
}

impl Tones {
    /// Bins 1 and 2 of the window's Fourier transform.
    pub fn of([a, b, c, d, e, f, g, h]: [f32; WINDOW]) -> Tones {
        let (rising, falling) = ((b - f) * FRAC_1_SQRT_2, (d - h) * FRAC_1_SQRT_2);
        Tones {
            low: Complex32::new(a - e + rising - falling, g - c - rising - falling),
            high: Complex32::new(a - c + e - g, d - b + h - f),
        }
    }

    /// The tone that stands for `bit`.
    pub fn tone(&self, bit: bool) -> Complex32 {
        if bit { self.high } else { self.low }
    }

    /// By how much the high tone is the stronger.
    pub fn balance(&self) -> f32 {
        strength(self.high) - strength(self.low)
    }

    /// The strength of both tones together.
    pub fn total(&self) -> f32 {
        strength(self.high) + strength(self.low)
    }
}

/// The magnitude of a tone. `norm` guards against an overflow that cannot happen here, and is much slower.
pub fn strength(tone: Complex32) -> f32 {
    tone.norm_sqr().sqrt()
}

/// How many points it takes the tone of `bit` to turn by the angle of `turn`.
pub fn points_to_turn(bit: bool, turn: Complex32) -> f64 {
    let waves = if bit { 2.0 } else { 1.0 };
    f64::from(turn.arg()) / std::f64::consts::TAU / waves * WINDOW as f64
}
