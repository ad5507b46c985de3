//! The cassette recorder, and the paper tape's reader and punch.

use super::{keep_file, write_file};
use crate::cli::Options;
use crate::{audio, load};
use mundart_media::tape::{self, Kind, Recording};
use mundart_runtime::{FileName, Medium};
use std::io::{self, Cursor};
use std::path::{Path, PathBuf};

pub(super) struct Deck {
    reader: Option<PathBuf>,
    punch: Option<PathBuf>,
    /// The cassette that the program has come from. It is played if it has what is wanted.
    own: Option<PathBuf>,
    /// How many data files have been played.
    played: usize,
}

impl Deck {
    pub(super) fn new(options: &Options, own: Option<PathBuf>) -> Self {
        Self {
            reader: options.tape.clone(),
            punch: options.punch.clone().or(options.tape.clone().filter(|_| !options.read_only)),
            own,
            played: 0,
        }
    }
}

impl mundart_runtime::Deck for Deck {
    fn record(&mut self, medium: Medium, name: &FileName, contents: &[u8]) -> Option<io::Result<()>> {
        Some(record(self.punch.as_ref()?, medium, name, contents))
    }

    fn play(&mut self, medium: Medium, name: &FileName) -> Option<io::Result<Vec<u8>>> {
        let path = self.reader.as_ref().or(self.own.as_ref())?;
        if !audio::is_recording(path) {
            return Some(load::read_file(path));
        }
        let wanted = tape::host_name(stem(name).as_bytes());
        let played = audio::listen(path).and_then(|all| {
            if medium == Medium::Data {
                self.played += 1;
                sound_text(all.into_iter().filter(|it| it.kind == Kind::BasicodeData).nth(self.played - 1))
            } else {
                sound_text(all.into_iter().rfind(|it| it.name.as_ref() == Some(&wanted)))
            }
        });
        Some(played)
            .filter(|it| self.reader.is_some() || !it.as_ref().is_err_and(|it| it.kind() == io::ErrorKind::NotFound))
    }
}

fn stem(name: &FileName) -> String {
    name.name().split('.').next().unwrap_or_default().to_owned()
}

/// Paper tape and audio are added to. A cassette that is a text holds one program.
fn record(path: &Path, medium: Medium, name: &FileName, contents: &[u8]) -> io::Result<()> {
    let old = match load::read_file(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Vec::new(),
        old => old?,
    };
    let is_audio = tape::is_audio(&old) || path.extension().is_some_and(|it| it.eq_ignore_ascii_case("wav"));
    let new = match medium {
        Medium::Paper if is_audio => return Err(io::Error::other("a paper tape cannot be audio")),
        Medium::Paper => [&old, contents].concat(),
        _ if is_audio => {
            let text = contents.strip_suffix(&[mundart_syntax::file::END_MARK]).unwrap_or(contents);
            let mut recordings = own_recordings(&old)?;
            let kind = if medium == Medium::Data { Kind::BasicodeData } else { Kind::Aim65 };
            recordings.push(Recording::new(kind, Some(&stem(name)), text));
            tape::write(&recordings).map_err(io::Error::other)?
        }
        Medium::Cassette if !old.is_empty() && old != contents => {
            keep_file(path, "a cassette that is a text holds only one program").map(|()| contents.into())?
        }
        _ => contents.into(),
    };
    write_file(path, &new, false)
}

/// What is on the cassette, if recording it again loses nothing.
fn own_recordings(audio: &[u8]) -> io::Result<Vec<Recording>> {
    if audio.is_empty() {
        return Ok(Vec::new());
    }
    let recordings = tape::read(Cursor::new(audio), |_| {}).ok();
    let own = recordings.filter(|recordings| tape::write(recordings).is_ok_and(|again| again == audio));
    own.ok_or_else(|| io::Error::other("mundart did not record this cassette, and will not change it; use --punch"))
}

fn sound_text(found: Option<Recording>) -> io::Result<Vec<u8>> {
    let found = found.ok_or_else(|| io::Error::new(io::ErrorKind::NotFound, "the cassette has no such recording"))?;
    match found.damage.first() {
        Some(damage) => Err(io::Error::other(format!("{damage}; `mundart tape decode` saves what is left"))),
        None => Ok(found.text),
    }
}
