//! Streams the samples of an audio file, a packet at a time, through `symphonia`.
//!
//! A broken packet becomes silence of the same length. The rest keeps its time, and the receivers see a dropout where
//! they might have overlooked a seamless cut.

use std::io::{self, Read, Seek};
use std::ops::RangeInclusive;
use std::panic::{AssertUnwindSafe, catch_unwind};

use symphonia::core::codecs::audio::well_known::CODEC_ID_MP3;
use symphonia::core::codecs::audio::{AudioCodecParameters, AudioDecoder, AudioDecoderOptions};
use symphonia::core::errors::Error;
use symphonia::core::formats::{FormatReader, TrackType};
use symphonia::core::io::MediaSourceStream;
use symphonia::core::packet::Packet;

use super::parts::{Part, read_at};
use super::{SIGNATURE_LEN, TapeError, Time, is_audio};

/// The sample rates that are accepted. The lowest can just hold the high tone.
pub const RATES: RangeInclusive<u32> = 5_000..=768_000;
/// The most silence that stands in for one run of lost packets, in samples.
const LONGEST_GAP: i64 = 1 << 18;

/// An audio file that is being read.
pub struct Audio<'a> {
    format: Box<dyn FormatReader + 'a>,
    track: Track,
    channels: Vec<Vec<f32>>,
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
    pub fn open(mut part: Part<impl Read + Seek + Send + Sync + 'a>) -> Result<Audio<'a>, TapeError> {
        let start = read_at(&mut part, 0, SIGNATURE_LEN as u64).map_err(unreadable)?;
        part.rewind().map_err(unreadable)?;
        let stream = MediaSourceStream::new(Box::new(part), Default::default());
        let format = contain_panics(|| {
            let probe = symphonia::default::get_probe();
            probe.probe(&Default::default(), stream, Default::default(), Default::default()).map_err(unreadable)
        });
        let format = format.map_err(|error| if is_audio(&start) { error } else { TapeError::NotAudio })?;
        let track = contain_panics(|| Track::open(&*format))?;
        Ok(Audio { format, track, channels: Vec::new() })
    }

    /// The next samples, or `None` at the end.
    pub fn next_chunk(&mut self) -> Result<Option<Chunk<'_>>, TapeError> {
        let rate = contain_panics(|| self.decode())?;
        Ok(rate.map(|rate| Chunk { rate, channels: &self.channels }))
    }

    /// The length that the file claims to have.
    pub fn length(&self) -> Option<Time> {
        self.track.length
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
            let Some(rate) = self.track.decode(&packet, &mut self.channels) else { continue };

            let begins = packet.pts.get();
            let lost = self.track.due.map_or(0, |due| begins.saturating_sub(due).clamp(0, LONGEST_GAP));
            self.track.due = Some(begins.saturating_add_unsigned(packet.block_dur().get()));
            for samples in &mut self.channels {
                samples.splice(..0, std::iter::repeat_n(0.0, lost as usize));
            }
            return Ok(Some(rate));
        }
    }
}

impl Track {
    fn open(format: &dyn FormatReader) -> Result<Track, TapeError> {
        let track = format.default_track(TrackType::Audio).ok_or_else(unsupported)?;
        let codec = track.codec_params.as_ref().and_then(|codec| codec.audio()).ok_or_else(unsupported)?;
        let length = track.num_frames.zip(codec.sample_rate).map(|(len, rate)| Time(len as f64 / f64::from(rate)));
        Ok(Track { id: track.id, decoder: make_decoder(codec)?, length, due: None })
    }

    /// Fills `channels` from a packet, and returns their sample rate.
    fn decode(&mut self, packet: &Packet, channels: &mut Vec<Vec<f32>>) -> Option<u32> {
        let mut decode_with = |decoder: &mut dyn AudioDecoder| {
            let decoded = decoder.decode(packet).ok()?;
            decoded.copy_to_vecs_planar(channels);
            Some(decoded.spec().rate())
        };
        decode_with(&mut *self.decoder).or_else(|| {
            // Joined MP3 files may differ in rate or channels, and a decoder keeps to those that it first met.
            let codec = Some(self.decoder.codec_params()).filter(|codec| codec.codec == CODEC_ID_MP3)?;
            let mut fresh = make_decoder(codec).ok()?;
            let rate = decode_with(&mut *fresh)?;
            self.decoder = fresh;
            Some(rate)
        })
    }
}

fn make_decoder(codec: &AudioCodecParameters) -> Result<Box<dyn AudioDecoder>, TapeError> {
    // Gapless decoding drops all that lies beyond the length in the header, which may be a guess or the first file's.
    let options = AudioDecoderOptions::default().gapless(false);
    match symphonia::default::get_codecs().make_audio_decoder(codec, &options) {
        Err(Error::Unsupported(_)) => Err(unsupported()),
        decoder => decoder.map_err(unreadable),
    }
}

fn unsupported() -> TapeError {
    unreadable("its encoding is not PCM, FLAC, MP3, AAC-LC, ALAC or Vorbis")
}

/// The error for audio that cannot be read, for this reason.
pub fn unreadable(why: impl ToString) -> TapeError {
    TapeError::Unreadable(why.to_string())
}

/// The decoders trust some numbers in a header, and can panic on a malformed one.
fn contain_panics<T>(call: impl FnOnce() -> Result<T, TapeError>) -> Result<T, TapeError> {
    catch_unwind(AssertUnwindSafe(call)).unwrap_or_else(|_| Err(unreadable("it is malformed")))
}
