//! Finding the program that a command names, and handing its bytes to the intake.

use crate::cli::Options;
use crate::host::Folders;
use crate::{Refusal, audio, report};
use mundart_dialect::{BASICODE, PC100};
use mundart_intake::{Alphabet, Intake, LARGEST_FILE, Source};
use mundart_media::tape::{Kind, Recording};
use mundart_runtime::{Drives, FileName};
use std::io::{self, Read};
use std::path::Path;

/// A program, with the characters that it has brought.
pub struct Found {
    pub source: Source,
    pub alphabet: Alphabet,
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

impl Found {
    /// Reads the file `path`, or if there is none, the program of that name on one of the drives.
    pub fn at(path: &Path, options: &Options) -> Result<Self, Refusal> {
        let (name, named) = (path.display().to_string(), options.named_dialect()?);
        if audio::is_recording(path) {
            let Recording { kind, text, .. } = first_on_tape(path)?;
            let own = if kind == Kind::Aim65 { &PC100 } else { &BASICODE };
            return Self::new(Intake::new(named.or(Some(own))), &name, &text, options);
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
        Self::new(Intake::new(named), &name, &bytes.map_err(|error| Refusal::of(path, error))?, options)
    }

    /// Fails if the file plainly is no program.
    pub fn new(intake: Intake, name: &str, bytes: &[u8], options: &Options) -> Result<Self, Refusal> {
        let mut alphabet = options.alphabet();
        let source = intake.read(name, bytes, &mut alphabet);
        report::warnings(alphabet.warnings.drain(..));
        let source = source?;
        source.expect_program()?;
        Ok(Self { source, alphabet })
    }

    /// The same, after a warning for each part that had to be left out.
    pub fn warned(self) -> Self {
        report::warnings(self.source.omissions());
        self
    }

    /// The same, unless it is a tokenised program that has lost its end.
    pub fn whole(self) -> Result<Self, Refusal> {
        let found = self.warned();
        found.source.expect_whole()?;
        Ok(found)
    }
}

/// The first sound program on a cassette.
fn first_on_tape(path: &Path) -> Result<Recording, Refusal> {
    let mut programs = audio::listen(path).map_err(|error| Refusal::of(path, error))?;
    programs.retain(|recording| recording.kind != Kind::BasicodeData);
    let count = programs.len();
    let Some(index) = programs.iter().position(|recording| !recording.is_damaged()) else {
        let Some(damage) = programs.iter().flat_map(|recording| &recording.damage).next() else {
            return Err(Refusal::of(path, "the tape has data files, but no program"));
        };
        return Err(Refusal::of(path, format!("{damage}; `mundart tape decode` saves what is left")).for_damage());
    };
    let recording = programs.swap_remove(index);
    if count > 1 {
        report::note(&format!("taking the program at {}; `mundart tape decode` saves all {count}", recording.start));
    }
    Ok(recording)
}
