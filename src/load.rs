//! Finding and reading the program that a command names.

use crate::cli::{MINI, Options};
use crate::host::Folders;
use crate::{Refusal, audio, report, text};
use mundart_dialect::{BASICODE, Dialect, PC100, SCP};
use mundart_media::tape::{Kind, Recording};
use mundart_runtime::{Contents, Drives, FileName};
use mundart_session::best_dialect;
use mundart_syntax::file::{self, Form, Loaded, OnReject};
use serde::{Deserialize, Serialize};
use std::io::{self, Read};
use std::path::Path;

/// The most bytes in a file that is read whole. The largest floppy image has a few million.
pub const LARGEST_FILE: u64 = 64 << 20;

/// A program file that has been read.
#[derive(Clone, Serialize, Deserialize)]
pub struct Source {
    pub name: String,
    /// The name of the dialect that was given or detected.
    pub dialect: String,
    pub bytes: Vec<u8>,
    /// The shared libraries that were linked with it.
    pub libraries: Vec<Vec<u8>>,
}

/// All that `reader` has, unless that is more than [`LARGEST_FILE`].
pub fn read_all(reader: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    if reader.take(LARGEST_FILE + 1).read_to_end(&mut bytes)? as u64 > LARGEST_FILE {
        return Err(io::Error::other(format!("it is larger than {} MB", LARGEST_FILE >> 20)));
    }
    Ok(bytes)
}

pub fn read_file(path: &Path) -> io::Result<Vec<u8>> {
    read_all(std::fs::File::open(path)?)
}

/// A program file in this process's alphabet, unless it is some other BASIC's.
pub fn program(name: &str, bytes: Vec<u8>) -> io::Result<Vec<u8>> {
    let bytes = text::program(name, bytes, text::Numbering::Required);
    match text::foreign_basic(&bytes) {
        Some(basic) => Err(io::Error::other(format!("it is a tokenised program of {basic}; save it there as text"))),
        None => Ok(bytes),
    }
}

impl Source {
    /// The same for another process, whose alphabet may differ.
    pub fn encoded(&self) -> Source {
        let bytes = if self.is_text() { text::encoded(&self.bytes).into() } else { self.bytes.clone() };
        Source { bytes, ..self.clone() }
    }

    /// The reverse.
    pub fn spelt(self) -> Source {
        Source { bytes: text::data(self.bytes, Contents::Line), ..self }
    }

    fn is_text(&self) -> bool {
        !matches!(self.bytes[..], [0xFE | 0xFF, ..])
    }

    /// Reads the file `path`, or if there is none, the program of that name on one of the drives.
    pub fn find(path: &Path, options: &Options) -> Result<Source, Refusal> {
        if audio::is_recording(path) {
            return Source::from_tape(path, options);
        }
        let on_drive = |missing: io::Error| {
            let name = FileName::parse(path.as_os_str().as_encoded_bytes(), "BAS").ok();
            let found = name.zip(Folders::new(options).ok()).map(|(name, mut drives)| drives.read(&name));
            found
                .filter(|read| !read.as_ref().is_err_and(|error| error.kind() == missing.kind()))
                .unwrap_or(Err(missing))
        };
        let bytes = read_file(path)
            .or_else(|error| if error.kind() == io::ErrorKind::NotFound { on_drive(error) } else { Err(error) });
        // The raw bytes of a program for the teaching machine can look like UTF-16, or like a padded text.
        let is_raw = |bytes: &[u8]| options.dialect.as_deref() == Some(MINI) && mundart_mini::Program::is_image(bytes);
        let bytes = bytes
            .and_then(|bytes| if is_raw(&bytes) { Ok(bytes) } else { program(&path.display().to_string(), bytes) })
            .map_err(|error| Refusal::of(path, error))?;
        let dialect = options
            .dialect(|| if mundart_mini::Program::recognises(&bytes) { MINI } else { best_dialect(&bytes).name })?;
        Ok(Source { name: path.display().to_string(), dialect, bytes, libraries: Vec::new() })
    }

    /// The first sound program on a cassette.
    fn from_tape(path: &Path, options: &Options) -> Result<Source, Refusal> {
        let mut programs = audio::listen(path).map_err(|error| Refusal::of(path, error))?;
        programs.retain(|recording| recording.kind != Kind::BasicodeData);
        let count = programs.len();
        let Some(index) = programs.iter().position(|recording| !recording.is_damaged()) else {
            let Some(damage) = programs.iter().flat_map(|recording| &recording.damage).next() else {
                return Err(Refusal::of(path, "the tape has data files, but no program"));
            };
            return Err(Refusal::of(path, format!("{damage}; `mundart tape decode` saves what is left")).for_damage());
        };
        let Recording { kind, text, start, .. } = programs.swap_remove(index);
        if count > 1 {
            report::note(&format!("taking the program at {start}; `mundart tape decode` saves all {count}"));
        }
        let own = if kind == Kind::Aim65 { PC100.name } else { BASICODE.name };
        let dialect = options.dialect(|| own)?;
        Ok(Source { name: path.display().to_string(), dialect, bytes: text, libraries: Vec::new() })
    }

    /// The program, with a warning for each part that had to be left out.
    pub fn load(&self) -> Result<Loaded, Refusal> {
        self.read().inspect(|loaded| loaded.rejected.iter().for_each(report::rejected))
    }

    /// The program for the teaching machine, if it is one.
    pub fn mini(&self) -> Result<Option<mundart_mini::Program>, Refusal> {
        let program = (self.dialect == MINI).then(|| mundart_mini::Program::read(&self.bytes)).transpose();
        program.map_err(|error| Refusal::new(format!("{}:{error}", self.name)).for_damage())
    }

    /// The program, unless the file plainly is none.
    pub fn read(&self) -> Result<Loaded, Refusal> {
        if let Some(program) = self.mini()? {
            return Ok(file::read(&SCP, &self.name, program.to_basic().as_bytes(), OnReject::Stop));
        }
        let mut loaded =
            file::read(Dialect::named(&self.dialect).unwrap_or(&SCP), &self.name, &self.bytes, OnReject::Skip);
        if loaded.form != Form::Text {
            loaded.program.recode(|line| text::data(line, Contents::Line));
        }
        let lines = loaded.program.lines().count();
        let is_binary = loaded.form == Form::Text && is_binary(&self.bytes);
        if is_binary || loaded.rejected.len() > lines + lines / 2 || lines == 0 && loaded.form == Form::Text {
            let reason = match (loaded.form, lines) {
                (Form::Text, _) if is_binary => "it is neither text nor a tokenised program",
                (Form::Text, 0) => "it has no numbered lines",
                (Form::Text, _) => "most of its lines have no number",
                (Form::Protected, _) => {
                    "it starts like a protected program, but holds no line; GW-BASIC's cannot be read"
                }
                _ => "it starts like a tokenised program, but holds no line",
            };
            return Err(Refusal::of(&self.name, format!("not a BASIC program: {reason}")));
        }
        Ok(loaded)
    }

    /// The program, unless it is a tokenised one that has lost its end.
    pub fn load_whole(&self) -> Result<Loaded, Refusal> {
        let loaded = self.load()?;
        if loaded.form != Form::Text && !loaded.rejected.is_empty() {
            return Err(Refusal::of(&self.name, "it will not be run; `mundart list` shows what is left of it"));
        }
        Ok(loaded)
    }
}

/// Is more than one byte in twenty a control character that no listing has?
fn is_binary(bytes: &[u8]) -> bool {
    let text = bytes.split(|&byte| byte == file::END_MARK).next().unwrap_or_default();
    let text = &text[..text.iter().rposition(|&byte| byte != 0).map_or(0, |last| last + 1)];
    text::stray_controls(text) > 2 + text.len() / 20
}
