//! Reads and writes cassette recordings: BASICODE programs and data files, and the text files of the AIM 65 and PC 100.
//!
//! Audio streams through once. Each channel is heard on its own, by one receiver for each format:
//!
//! ```text
//!                                   ┌▶ basicode ─┐
//! audio ─┬▶ resample ─▶ signal ─────┴▶ aim65 ────┴▶ blocks ─┬▶ files ─▶ recordings
//!        └▶ the same for every other channel ───────────────┘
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
mod resample;
mod signal;
mod signature;
mod text;
mod tones;
mod wave;

use std::fmt;
use std::io::{Read, Seek};

use audio::Audio;
use block::Block;
pub use damage::{Cause, Damage, Place, Time};
pub use error::TapeError;
use signal::Signal;
pub use signature::{SIGNATURE_LEN, is_audio};
use wave::Wave;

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
    /// The length that the audio file claims to have, if it states one.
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

/// Finds every recording in WAV, FLAC, MP3 or Ogg Vorbis audio, in the order of the tape.
///
/// `progress` is called after every second of audio, and at the end. A damaged recording gives all that can be saved:
/// see [`Recording::damage`].
///
/// # Errors
///
/// Fails if `source` cannot be read as audio, or holds no recording.
pub fn read(
    source: impl Read + Seek + Send + Sync,
    mut progress: impl FnMut(Progress),
) -> Result<Vec<Recording>, TapeError> {
    let mut audio = Audio::open(source)?;
    let mut listeners: Vec<Listener> = Vec::new();
    let mut blocks = Vec::new();
    let mut reported = 0.0;
    while let Some(chunk) = audio.next_chunk()? {
        while listeners.len() < chunk.channels.len() {
            listeners.push(Listener::default());
        }
        for (listener, samples) in listeners.iter_mut().zip(chunk.channels) {
            listener.hear(samples, chunk.rate, &mut blocks);
        }
        if audio.progress().done.0 >= reported + 1.0 {
            reported = audio.progress().done.0;
            progress(audio.progress());
        }
    }
    listeners.into_iter().for_each(|listener| listener.finish(&mut blocks));
    progress(audio.progress());

    let recordings = files::assemble(blocks);
    if recordings.is_empty() { Err(TapeError::NothingFound(audio.progress().done)) } else { Ok(recordings) }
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

/// One channel of the audio, and the receivers that listen to it.
#[derive(Default)]
struct Listener {
    signal: Signal,
    basicode: basicode::Receiver,
    aim65: aim65::Receiver,
}

impl Listener {
    fn hear(&mut self, samples: &[f32], rate: u32, blocks: &mut Vec<Block>) {
        self.signal.extend(samples, rate);
        self.catch_up(blocks);
    }

    fn catch_up(&mut self, blocks: &mut Vec<Block>) {
        self.basicode.listen(&self.signal, blocks);
        self.aim65.listen(&self.signal, blocks);
        self.signal.forget_before(self.basicode.position().min(self.aim65.position()));
    }

    /// Receivers end a block when its tones stop, so silence brings out whatever the end of the audio cut short.
    fn finish(mut self, blocks: &mut Vec<Block>) {
        self.signal.extend_with_silence(basicode::LONGEST_DROPOUT + 1.0);
        self.catch_up(blocks);
    }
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
