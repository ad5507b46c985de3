//! Hears samples as they come, from a file or a microphone, and gives each recording as soon as it is complete.

use super::audio::RATES;
use super::block::Block;
use super::files::Assembler;
use super::signal::{Signal, time_of};
use super::{Recording, TapeError, Time, aim65, basicode};

/// Further channels are ignored.
const MOST_CHANNELS: usize = 8;
/// Longer pieces are heard bit by bit, which keeps the window on the signal short.
const LONGEST_PIECE: usize = 1 << 14;

/// Listens for recordings of every format. It keeps only the one that it is hearing, so it can listen for ever.
///
/// ```
/// use mundart_media::tape::Listener;
///
/// let mut listener = Listener::default();
/// for samples in [[0.0; 128]; 10] {
///     assert!(listener.hear(&samples, 48_000)?.is_empty());
/// }
/// assert!(listener.finish().is_empty());
/// # Ok::<(), mundart_media::tape::TapeError>(())
/// ```
#[derive(Default)]
pub struct Listener {
    channels: Vec<Channel>,
    assembler: Assembler,
    seconds: f64,
}

impl Listener {
    /// Takes the next samples of a single channel, at any level, and gives the recordings that they complete.
    ///
    /// # Errors
    ///
    /// Fails if `rate`, the samples a second, is too low for the tones or absurdly high. It may change between calls.
    pub fn hear(&mut self, samples: &[f32], rate: u32) -> Result<Vec<Recording>, TapeError> {
        self.hear_channels(&[samples], rate)
    }

    /// Like [`Listener::hear`], with equally many samples for each of several channels. Their number may change too.
    ///
    /// # Errors
    ///
    /// As for [`Listener::hear`].
    pub fn hear_channels(&mut self, channels: &[impl AsRef<[f32]>], rate: u32) -> Result<Vec<Recording>, TapeError> {
        if !RATES.contains(&rate) {
            return Err(TapeError::SampleRate(rate));
        }
        let Some(first) = channels.first() else { return Ok(Vec::new()) };
        self.keep_channels(channels.len().min(MOST_CHANNELS));
        for (channel, samples) in self.channels.iter_mut().zip(channels) {
            for piece in samples.as_ref().chunks(LONGEST_PIECE) {
                channel.signal.extend(piece, rate);
                channel.catch_up(&mut self.assembler);
            }
        }
        self.seconds += first.as_ref().len() as f64 / f64::from(rate);
        Ok(self.assembler.settle(self.horizon()))
    }

    /// How much it has heard.
    pub fn heard(&self) -> Time {
        Time(self.seconds)
    }

    /// Whether a recording has begun and is not yet complete.
    pub fn is_receiving(&self) -> bool {
        !self.assembler.is_empty() || self.channels.iter().any(Channel::is_receiving)
    }

    /// Ends the audio, and gives the recordings that were still open.
    pub fn finish(mut self) -> Vec<Recording> {
        self.keep_channels(0);
        self.assembler.settle(self.horizon())
    }

    fn keep_channels(&mut self, count: usize) {
        for channel in self.channels.drain(count.min(self.channels.len())..) {
            channel.finish(&mut self.assembler);
        }
        self.channels.resize_with(count, || Channel { since: self.seconds, ..Channel::default() });
    }

    /// The earliest time at which a block that is yet to come can begin.
    fn horizon(&self) -> Time {
        let of = |it: &Channel| it.since + time_of(it.basicode.open_since().min(it.aim65.open_since())).0;
        Time(self.channels.iter().map(of).fold(f64::INFINITY, f64::min))
    }
}

/// One channel of the audio, and the receivers that listen to it.
#[derive(Default)]
struct Channel {
    /// The seconds of audio before it was first heard.
    since: f64,
    signal: Signal,
    basicode: basicode::Receiver,
    aim65: aim65::Receiver,
}

impl Channel {
    fn is_receiving(&self) -> bool {
        self.basicode.is_receiving() || self.aim65.is_receiving()
    }

    fn catch_up(&mut self, assembler: &mut Assembler) {
        let mut blocks: Vec<Block> = Vec::new();
        self.basicode.listen(&self.signal, &mut blocks);
        self.aim65.listen(&self.signal, &mut blocks);
        self.signal.forget_before(self.basicode.position().min(self.aim65.position()));
        blocks.into_iter().for_each(|block| assembler.add(block.later_by(self.since)));
    }

    /// Receivers end a block when its tones stop, so silence brings out whatever the end of the audio cut short.
    fn finish(mut self, assembler: &mut Assembler) {
        const STEP: f64 = 0.25;
        for _ in 0..((basicode::LONGEST_DROPOUT + 1.0) / STEP) as usize {
            self.signal.extend_with_silence(STEP);
            self.catch_up(assembler);
            if !self.is_receiving() {
                break;
            }
        }
    }
}
