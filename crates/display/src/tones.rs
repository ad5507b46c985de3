//! A recording of everything that a program played.
//!
//! It keeps the score, not the sound: samples are made only as the file is written. A program may beep for ever, so
//! the score has a limit in notes, which bounds memory, and one in time, which bounds the file.

use crate::Tone;
use std::io::{self, Seek, Write};
use std::time::Duration;

/// At 32 bytes each, these are 4 MB.
const MAX_TONES: usize = 1 << 17;

/// Tones and silences, one after another.
#[derive(Clone, Debug, Default)]
pub struct Tones {
    score: Vec<Tone>,
    duration: Duration,
    truncated: bool,
}

impl Tones {
    /// Samples a second.
    pub const RATE: u32 = 44_100;
    /// The length of the longest recording, whose file has about 80 MB.
    pub const MAX_DURATION: Duration = Duration::from_secs(15 * 60);

    /// Adds a [`Tone`], or as much of it as there is room for.
    pub fn play(&mut self, frequency: f64, duration: Duration, volume: f64) {
        let room = if self.score.len() < MAX_TONES { Self::MAX_DURATION - self.duration } else { Duration::ZERO };
        self.truncated |= duration > room;
        let duration = duration.min(room);
        self.duration += duration;
        match self.score.last_mut() {
            _ if duration.is_zero() => {}
            Some(last) if last.volume == 0.0 && volume == 0.0 => last.duration += duration,
            _ => self.score.push(Tone { frequency, duration, volume }),
        }
    }

    /// Adds a silence.
    pub fn rest(&mut self, duration: Duration) {
        self.play(0.0, duration, 0.0);
    }

    /// How long the recording lasts.
    pub fn duration(&self) -> Duration {
        self.duration
    }

    /// Whether something was left out for lack of room.
    pub fn is_truncated(&self) -> bool {
        self.truncated
    }

    /// The sound, at [`RATE`](Self::RATE).
    pub fn samples(&self) -> impl Iterator<Item = i16> {
        let samples = self.score.iter().flat_map(|tone| tone.samples(Self::RATE));
        samples.map(|sample| (sample * f32::from(i16::MAX)) as i16)
    }

    /// Writes a WAV file of one channel and 16 bits. It does its own buffering.
    pub fn write_wav(&self, file: impl Write + Seek) -> io::Result<()> {
        self.encode(io::BufWriter::new(file)).map_err(|error| match error {
            hound::Error::IoError(error) => error,
            other => io::Error::other(other),
        })
    }

    fn encode(&self, file: impl Write + Seek) -> hound::Result<()> {
        let sample_format = hound::SampleFormat::Int;
        let spec = hound::WavSpec { channels: 1, sample_rate: Self::RATE, bits_per_sample: 16, sample_format };
        let mut writer = hound::WavWriter::new(file, spec)?;
        self.samples().try_for_each(|sample| writer.write_sample(sample))?;
        writer.finalize()
    }
}
