//! Streams the samples of an audio file, a packet at a time. All use of `symphonia` is here.
//!
//! A broken packet becomes silence of the same length. The rest keeps its time, and the receivers see a dropout where
//! they might have overlooked a seamless cut.

use std::io::{self, Read, Seek, SeekFrom};
use std::ops::RangeInclusive;
use std::panic::{AssertUnwindSafe, catch_unwind};

use symphonia::core::codecs::audio::AudioDecoder;
use symphonia::core::errors::Error;
use symphonia::core::formats::{FormatReader, TrackType};
use symphonia::core::io::{MediaSource, MediaSourceStream};

use super::{Progress, SIGNATURE_LEN, TapeError, Time, is_audio};

/// The sample rates that are accepted. The lowest can just hold the high tone.
pub const RATES: RangeInclusive<u32> = 5_000..=768_000;
/// A few compressed bytes can stand for days of silence, so the length is limited.
pub const MOST_HOURS: u32 = 6;
/// Further channels are ignored.
const MOST_CHANNELS: usize = 8;
/// The most silence that stands in for one run of lost packets, in samples.
const LONGEST_GAP: i64 = 1 << 18;

/// An audio file that is being read.
pub struct Audio<'a> {
    format: Box<dyn FormatReader + 'a>,
    track: Track,
    channels: Vec<Vec<f32>>,
    seconds: f64,
}

/// The next samples of every channel.
pub struct Chunk<'a> {
    /// Samples a second.
    pub rate: u32,
    /// The samples, equally many for each channel.
    pub channels: &'a [Vec<f32>],
}

/// The stream that is being decoded. A chained Ogg file has several, one after another.
struct Track {
    id: u32,
    decoder: Box<dyn AudioDecoder>,
    length: Option<Time>,
    /// The timestamp that the next packet has if none is lost.
    due: Option<i64>,
}

impl<'a> Audio<'a> {
    /// Reads the headers, telling the container from the content.
    pub fn open(mut reader: impl Read + Seek + Send + Sync + 'a) -> Result<Audio<'a>, TapeError> {
        let (len, start) = len_and_start(&mut reader).map_err(unreadable)?;
        let stream = MediaSourceStream::new(Box::new(Source { reader, len }), Default::default());
        let format = contain_panics(|| {
            let probe = symphonia::default::get_probe();
            probe.probe(&Default::default(), stream, Default::default(), Default::default()).map_err(unreadable)
        });
        let format = format.map_err(|error| if is_audio(&start) { error } else { TapeError::NotAudio })?;
        let track = contain_panics(|| Track::open(&*format))?;
        Ok(Audio { format, track, channels: Vec::new(), seconds: 0.0 })
    }

    /// The next samples, or `None` at the end.
    pub fn next_chunk(&mut self) -> Result<Option<Chunk<'_>>, TapeError> {
        let Some(rate) = contain_panics(|| self.decode())? else { return Ok(None) };
        if !RATES.contains(&rate) {
            return Err(TapeError::SampleRate(rate));
        }
        self.seconds += self.channels.first().map_or(0, Vec::len) as f64 / f64::from(rate);
        if self.seconds > f64::from(MOST_HOURS * 3600) {
            return Err(TapeError::AudioTooLong);
        }
        Ok(Some(Chunk { rate, channels: &self.channels }))
    }

    /// How much has been delivered.
    pub fn progress(&self) -> Progress {
        Progress { done: Time(self.seconds), total: self.track.length }
    }

    /// Fills `channels` from the next sound packet, and returns their sample rate.
    fn decode(&mut self) -> Result<Option<u32>, TapeError> {
        loop {
            let packet = match self.format.next_packet() {
                Ok(Some(packet)) if packet.track_id == self.track.id => packet,
                Ok(Some(_)) => continue,
                Err(Error::ResetRequired) => {
                    self.track = Track { length: None, ..Track::open(&*self.format)? };
                    continue;
                }
                Err(Error::IoError(error)) if error.kind() == io::ErrorKind::UnexpectedEof => return Ok(None),
                Ok(None) => return Ok(None),
                Err(error) => return Err(unreadable(error)),
            };
            let Ok(decoded) = self.track.decoder.decode(&packet) else { continue };
            decoded.copy_to_vecs_planar(&mut self.channels);
            self.channels.truncate(MOST_CHANNELS);

            let begins = packet.pts.get();
            let lost = self.track.due.map_or(0, |due| begins.saturating_sub(due).clamp(0, LONGEST_GAP));
            self.track.due = Some(begins.saturating_add_unsigned(packet.block_dur().get()));
            for samples in &mut self.channels {
                samples.splice(..0, std::iter::repeat_n(0.0, lost as usize));
            }
            return Ok(Some(decoded.spec().rate()));
        }
    }
}

impl Track {
    fn open(format: &dyn FormatReader) -> Result<Track, TapeError> {
        let unsupported = || unreadable("its encoding is not PCM, FLAC, MP3 or Vorbis");
        let track = format.default_track(TrackType::Audio).ok_or_else(unsupported)?;
        let codec = track.codec_params.as_ref().and_then(|codec| codec.audio()).ok_or_else(unsupported)?;
        let decoder = match symphonia::default::get_codecs().make_audio_decoder(codec, &Default::default()) {
            Err(Error::Unsupported(_)) => return Err(unsupported()),
            decoder => decoder.map_err(unreadable)?,
        };
        let length = track.num_frames.zip(codec.sample_rate).map(|(len, rate)| Time(len as f64 / f64::from(rate)));
        Ok(Track { id: track.id, decoder, length, due: None })
    }
}

fn len_and_start(reader: &mut (impl Read + Seek)) -> io::Result<(u64, Vec<u8>)> {
    let len = reader.seek(SeekFrom::End(0))?;
    let mut start = Vec::new();
    reader.rewind()?;
    reader.by_ref().take(SIGNATURE_LEN as u64).read_to_end(&mut start)?;
    reader.rewind()?;
    Ok((len, start))
}

fn unreadable(why: impl ToString) -> TapeError {
    TapeError::Unreadable(why.to_string())
}

/// The decoders trust some numbers in a header, and can panic on a malformed one.
fn contain_panics<T>(call: impl FnOnce() -> Result<T, TapeError>) -> Result<T, TapeError> {
    catch_unwind(AssertUnwindSafe(call)).unwrap_or_else(|_| Err(unreadable("it is malformed")))
}

/// Any reader, in the form that `symphonia` asks for.
struct Source<R> {
    reader: R,
    len: u64,
}

impl<R: Read> Read for Source<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.reader.read(buffer)
    }
}

impl<R: Seek> Seek for Source<R> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.reader.seek(to)
    }
}

impl<R: Read + Seek + Send + Sync> MediaSource for Source<R> {
    fn is_seekable(&self) -> bool {
        true
    }

    fn byte_len(&self) -> Option<u64> {
        Some(self.len)
    }
}
