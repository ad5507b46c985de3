//! Reads and writes cassette recordings: BASICODE programs and data files, and the text files of the AIM 65 and PC 100.
//!
//! Audio streams through once. Each channel is heard on its own, by one receiver for each format:
//!
//! ```text
//!                                                    ┌▶ basicode ─┐
//! parts ─▶ audio ─▶ listener ─┬▶ resample ─▶ signal ─┴▶ aim65 ────┴▶ blocks ─┬▶ files ─▶ recordings
//!                             └▶ the same for every other channel ───────────┘
//! ```
//!
//! Both formats are made of the same two `tones`. A receiver turns them into blocks, each the stretch that one checksum
//! covers. `files` keeps the best copy of every block and joins them. Since channels are never mixed, one that is dead,
//! noisy or inverted does no harm. Writing is the short way back: a format spells its bytes as half-waves of a `wave`.
//!
//! Damage is a result, not an error. Every bit travels with the margin by which its tone won, so that a block can be
//! doubted although its checksum fits, and the doubt can be pinned to a line.

mod aim65;
mod audio;
mod basicode;
mod block;
mod damage;
mod error;
mod files;
mod listener;
mod parts;
mod resample;
mod signal;
mod signature;
mod text;
mod title;
mod tones;
mod wave;

use std::fmt;
use std::io::{Read, Seek};

use audio::Audio;
pub use damage::{Cause, Damage, Place, Time};
pub use error::TapeError;
pub use listener::Listener;
use parts::Part;
pub use signature::{SIGNATURE_LEN, is_audio};
use wave::Wave;

/// A few compressed bytes can stand for days of silence, so the length of a file is limited.
const MOST_HOURS: u32 = 6;

/// The format of a recording.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// A BASICODE program.
    BasicodeProgram,
    /// A BASICODE data file.
    BasicodeData,
    /// A text file in the format of the AIM 65's monitor, which the PC 100 shares.
    Aim65,
}

/// One file on a tape.
#[derive(Clone, Debug, PartialEq)]
pub struct Recording {
    /// Its format.
    pub kind: Kind,
    /// Its name, which only AIM 65 files have. One that was read has passed through [`host_name`].
    pub name: Option<String>,
    /// Where its first block begins.
    pub start: Time,
    /// The text, with LF line ends. In a damaged part, `?` stands for each byte that cannot be text.
    pub text: Vec<u8>,
    /// Every reason to distrust `text`.
    pub damage: Vec<Damage>,
}

/// How far [`read`] has come.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Progress {
    /// The audio heard so far.
    pub done: Time,
    /// The length that the audio file claims to have, if it states one and has not outlasted it.
    pub total: Option<Time>,
}

impl Recording {
    /// A recording to [`write()`]. Its lines may end with LF, CR or both.
    pub fn new(kind: Kind, name: Option<&str>, text: impl Into<Vec<u8>>) -> Recording {
        Recording { kind, name: name.map(str::to_owned), start: Time(0.0), text: text.into(), damage: Vec::new() }
    }

    /// Whether the text may be wrong or incomplete.
    pub fn is_damaged(&self) -> bool {
        !self.damage.is_empty()
    }

    /// What a program calls itself in its first lines, as printable ASCII. A data file has no title.
    pub fn title(&self) -> Option<String> {
        if self.kind == Kind::BasicodeData { None } else { title::of(&self.text) }
    }

    /// A file name for the tape's `number`th recording, such as `01.bas`, `02.damaged.dat` or `03-PNAME.bas`.
    pub fn file_name(&self, number: usize) -> String {
        let name = self.name.as_ref().map(|name| format!("-{}", host_name(name.as_bytes()))).unwrap_or_default();
        let warning = if self.is_damaged() { ".damaged" } else { "" };
        let extension = if self.kind == Kind::BasicodeData { "dat" } else { "bas" };
        format!("{number:02}{name}{warning}.{extension}")
    }
}

/// The form of an AIM 65 file name that is safe to print and to create on any host.
///
/// To find a file by the name that a user typed, compare this form of it with [`Recording::name`].
pub fn host_name(name: &[u8]) -> String {
    crate::host_name::safe_stem(name.trim_ascii_end())
}

/// The name that an AIM 65 file gets by default, from the `stem` of a file's name.
pub fn tape_name(stem: &str) -> String {
    stem.to_ascii_uppercase().chars().filter(char::is_ascii_alphanumeric).take(5).collect()
}

/// Finds every recording in WAV, AIFF, FLAC, MP3, M4A or Ogg Vorbis audio, in the order of the tape.
///
/// `progress` is called after every second of audio, and at the end. A damaged recording gives all that can be saved:
/// see [`Recording::damage`].
///
/// # Errors
///
/// Fails if `source` cannot be read as audio, or holds no recording.
pub fn read(
    mut source: impl Read + Seek + Send + Sync,
    mut progress: impl FnMut(Progress),
) -> Result<Vec<Recording>, TapeError> {
    let (mut listener, mut recordings) = (Listener::default(), Vec::new());
    let mut reported = Progress { done: Time(0.0), total: None };
    let spans = parts::find(&mut source).map_err(audio::unreadable)?;
    for span in &spans {
        let mut audio = Audio::open(Part::open(&mut source, span.clone()).map_err(audio::unreadable)?)?;
        while let Some(chunk) = audio.next_chunk()? {
            recordings.extend(listener.hear_channels(chunk.channels, chunk.rate)?);
            let done = listener.heard();
            if done.0 > f64::from(MOST_HOURS * 3600) {
                return Err(TapeError::AudioTooLong);
            }
            reported.total = audio.length().filter(|&total| spans.len() == 1 && done.0 < total.0 + 1.0);
            if done.0 >= reported.done.0 + 1.0 {
                reported.done = done;
                progress(reported);
            }
        }
    }
    reported.done = listener.heard();
    progress(reported);
    recordings.extend(listener.finish());
    if recordings.is_empty() { Err(TapeError::NothingFound(reported.done)) } else { Ok(recordings) }
}

/// Records the files one after another, and returns the bytes of a WAV file. `start` and `damage` play no part, and
/// neither does the name of a BASICODE file.
///
/// # Errors
///
/// Fails if a name, a character or the length is more than its format can carry.
pub fn write(recordings: &[Recording]) -> Result<Vec<u8>, TapeError> {
    let mut wave = Wave::default();
    for Recording { kind, name, text, .. } in recordings {
        match kind {
            Kind::BasicodeProgram => basicode::write_program(text, &mut wave)?,
            Kind::BasicodeData => basicode::write_data(text, &mut wave)?,
            Kind::Aim65 => aim65::write(name.as_deref().unwrap_or_default(), text, &mut wave)?,
        }
        wave.pause()?;
    }
    Ok(wave.into_wav())
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::BasicodeProgram => "BASICODE program",
            Self::BasicodeData => "BASICODE data file",
            Self::Aim65 => "AIM 65 file",
        })
    }
}
