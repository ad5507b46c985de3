//! Why audio cannot be read, or a file cannot be recorded.

use std::fmt;

use super::{Kind, MOST_HOURS, Time, audio, wave};

/// Why [`read`](super::read) or [`write`](super::write()) gave nothing.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum TapeError {
    /// The source is no audio of a supported kind.
    NotAudio,
    /// The source failed, or its audio cannot be decoded, for the reason given.
    Unreadable(String),
    /// The audio has this many samples a second, which is too few for the tones or absurdly many.
    SampleRate(u32),
    /// The audio is far longer than any tape.
    AudioTooLong,
    /// The audio, of this length, holds no recording.
    NothingFound(Time),
    /// The name does not suit an AIM 65 file.
    BadName(String),
    /// The text holds a byte that its format cannot carry.
    BadByte {
        /// The format.
        kind: Kind,
        /// The line of the text, counted from 1.
        line: usize,
        /// The byte.
        byte: u8,
    },
    /// The text is longer than its format allows.
    TextTooLong {
        /// The format.
        kind: Kind,
        /// The most bytes that it holds.
        limit: usize,
    },
    /// The recordings do not fit on a cassette.
    TapeFull,
}

impl fmt::Display for TapeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NotAudio => write!(f, "not WAV, AIFF, FLAC, MP3, M4A or Ogg Vorbis audio"),
            Self::Unreadable(why) => write!(f, "the audio cannot be read: {why}"),
            Self::SampleRate(rate) => {
                let (least, most) = audio::RATES.into_inner();
                write!(f, "the sample rate is {rate} Hz, but must be from {least} to {most} Hz")
            }
            Self::AudioTooLong => write!(f, "the audio is longer than {MOST_HOURS} hours; split it"),
            Self::NothingFound(length) => write!(f, "no BASICODE or AIM 65 recording found in {length} of audio"),
            Self::BadName(name) => write!(
                f,
                "an AIM 65 file name has at most 5 ASCII characters and no space, so \"{}\" will not do",
                name.escape_default()
            ),
            Self::BadByte { kind, line, byte } => {
                let why = if byte.is_ascii() { "reserves it as a marker" } else { "carries only ASCII" };
                write!(f, "line {line} holds the byte {byte:02X}H, but the {kind} format {why}")
            }
            Self::TextTooLong { kind, limit } => write!(f, "the {kind} format holds at most {limit} bytes"),
            Self::TapeFull => write!(f, "the recording would be longer than {} minutes", wave::MOST_MINUTES),
        }
    }
}

impl std::error::Error for TapeError {}
