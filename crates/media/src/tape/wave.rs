//! Draws half-waves, and wraps them as a WAV file.
//!
//! Half-waves are halves of a sine and alternate in sign. Their ends fall between samples, so no timing error adds up.

use std::f64::consts::PI;
use std::io::Cursor;

use super::TapeError;

/// The longest recording that is written.
pub const MOST_MINUTES: usize = 90;

const RATE: u32 = 22_050;
const PEAK: f64 = 0.7 * i16::MAX as f64;
const PAUSE_SECONDS: f64 = 0.5;

/// Audio in the making.
#[derive(Default)]
pub struct Wave {
    samples: Vec<i16>,
    /// Where the last half-wave ended, in samples.
    end: f64,
    is_negative: bool,
}

impl Wave {
    /// Appends `count` half-waves that last `seconds` each.
    pub fn halves(&mut self, count: usize, seconds: f64) -> Result<(), TapeError> {
        for _ in 0..count {
            self.arch(seconds, if self.is_negative { -PEAK } else { PEAK })?;
            self.is_negative = !self.is_negative;
        }
        Ok(())
    }

    /// Appends the silence that follows a recording.
    pub fn pause(&mut self) -> Result<(), TapeError> {
        self.arch(PAUSE_SECONDS, 0.0)
    }

    /// The bytes of a WAV file: one channel of 16 bits.
    pub fn into_wav(self) -> Vec<u8> {
        let mut file = Cursor::new(Vec::new());
        self.write_wav(&mut file).expect("writing to memory does not fail");
        file.into_inner()
    }

    fn arch(&mut self, seconds: f64, height: f64) -> Result<(), TapeError> {
        let (start, len) = (self.end, seconds * f64::from(RATE));
        self.end += len;
        let span = self.samples.len()..self.end.ceil() as usize;
        if span.end > MOST_MINUTES * 60 * RATE as usize {
            return Err(TapeError::TapeFull);
        }
        self.samples.extend(span.map(|at| (height * (PI * (at as f64 - start) / len).sin()) as i16));
        Ok(())
    }

    fn write_wav(&self, file: &mut Cursor<Vec<u8>>) -> hound::Result<()> {
        let sample_format = hound::SampleFormat::Int;
        let spec = hound::WavSpec { channels: 1, sample_rate: RATE, bits_per_sample: 16, sample_format };
        let mut writer = hound::WavWriter::new(file, spec)?;
        self.samples.iter().try_for_each(|&sample| writer.write_sample(sample))?;
        writer.finalize()
    }
}
