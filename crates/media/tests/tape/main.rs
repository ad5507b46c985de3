//! Reads audio that the tests make themselves. The expectations are our own, from the formats' descriptions.

mod aim65;
mod audio;
mod basicode;
mod damage;
mod files;
mod hostile;
mod limits;
mod listener;
mod studio;
mod titles;
mod wear;
mod writing;

use std::io::Cursor;

use mundart_media::tape::{self, Recording, TapeError};
use studio::Sound;

/// Reads the bytes of an audio file.
fn read_file(file: &[u8]) -> Result<Vec<Recording>, TapeError> {
    tape::read(Cursor::new(file), |_| {})
}

/// Reads a sound that must hold something.
#[track_caller]
fn read(sound: &Sound) -> Vec<Recording> {
    read_file(&studio::wav(&[sound])).expect("there is a recording")
}

/// Reads a sound that must hold exactly one recording.
#[track_caller]
fn read_one(sound: &Sound) -> Recording {
    let [only] = read(sound).try_into().expect("there is one recording");
    only
}

/// The text of a recording.
fn text(recording: &Recording) -> String {
    String::from_utf8_lossy(&recording.text).into_owned()
}

/// The lines of damage of a recording.
fn report(recording: &Recording) -> Vec<String> {
    recording.damage.iter().map(ToString::to_string).collect()
}

/// Checks that the recordings have these texts, and report nothing.
#[track_caller]
fn assert_sound(recordings: &[Recording], texts: &[&str]) {
    assert_eq!(recordings.iter().flat_map(report).collect::<Vec<_>>(), [""; 0]);
    assert_eq!(recordings.iter().map(text).collect::<Vec<_>>(), texts);
}
