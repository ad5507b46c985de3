//! Finding the program that a command names, and handing its bytes to the intake.

use crate::cli::Options;
use crate::host::{Beside, Folders};
use crate::{Refusal, audio, menu, report};
use mundart_dialect::Dialect;
use mundart_intake::{Alphabet, Container, Intake, Item, LARGEST_FILE, Source, expect_size};
use mundart_runtime::{Drives, FileName};
use std::io::{self, Read};
use std::path::Path;

/// A program, with the characters that it has brought and the place that it comes from.
pub struct Found {
    pub source: Source,
    pub alphabet: Alphabet,
    pub beside: Option<Beside>,
    /// The name of the terminal that its floppy belongs to.
    pub terminal: Option<&'static str>,
}

/// All that `reader` has, unless that is more than [`LARGEST_FILE`].
pub fn read_all(reader: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    expect_size(reader.take(LARGEST_FILE + 1).read_to_end(&mut bytes)? as u64).map_err(io::Error::other)?;
    Ok(bytes)
}

pub fn read_file(path: &Path) -> io::Result<Vec<u8>> {
    read_all(std::fs::File::open(path)?)
}

impl Found {
    /// Reads the file `path`, or one of the programs in it. If there is no such file, it reads the program of that name
    /// on one of the drives.
    pub fn at(path: &Path, options: &Options) -> Result<Self, Refusal> {
        let (name, dialect) = (path.display().to_string(), options.named_dialect()?);
        if audio::is_recording(path) {
            let recordings = audio::listen(path).map_err(|error| Refusal::of(path, error))?;
            return Self::within(&Container::of_cassette(recordings), &name, dialect, options);
        }
        let bytes = match read_file(path) {
            Err(missing) if missing.kind() == io::ErrorKind::NotFound => return Self::on_drive(path, missing, options),
            read => read.map_err(|error| Refusal::of(path, error))?,
        };
        match Container::open(&name, &bytes).transpose()? {
            Some(container) => Self::within(&container, &name, dialect, options),
            None => {
                Ok(Self { beside: Beside::folder_of(path), ..Self::new(Intake::new(dialect), &name, &bytes, options)? })
            }
        }
    }

    fn on_drive(path: &Path, missing: io::Error, options: &Options) -> Result<Self, Refusal> {
        let name = FileName::parse(path.as_os_str().as_encoded_bytes(), "BAS");
        let (Ok(name), Ok(mut drives)) = (name, Folders::new(options)) else { return Err(Refusal::of(path, missing)) };
        let bytes = drives
            .read(&name)
            .map_err(|error| Refusal::of(path, if error.kind() == missing.kind() { missing } else { error }))?;
        // The run mounts the drive again, and says then what is wrong with it.
        drives.take_warnings();
        let found = Self::new(Intake::new(options.named_dialect()?), &path.display().to_string(), &bytes, options)?;
        Ok(Self { beside: Some(Beside::Drive(name.drive)), terminal: drives.terminal(name.drive), ..found })
    }

    fn within(
        container: &Container,
        name: &str,
        dialect: Option<&'static Dialect>,
        options: &Options,
    ) -> Result<Self, Refusal> {
        report::warnings(container.warnings.iter().cloned());
        let item @ Item { terminal, .. } = menu::choose(container, name, options.program.as_deref())?;
        let (kind, name) = if container.is_cassette {
            ("tape decode", name.into())
        } else {
            ("disk get", format!("{name}/{}", item.name))
        };
        let bytes = item.sound_data().map_err(|refusal| {
            let remedy = if container.is_cassette || terminal.is_some() {
                format!("; `mundart {kind}` saves what is left")
            } else {
                String::new()
            };
            Refusal::of(&name, refusal.cause + &remedy).for_damage()
        })?;
        let found = Self::new(Intake::new(dialect.or(item.dialect)), &name, bytes, options)?;
        let beside =
            if container.is_cassette { Beside::Cassette(name.into()) } else { Beside::Files(container.beside(item)) };
        Ok(Self { beside: Some(beside), terminal: *terminal, ..found })
    }

    /// Fails if the file plainly is no program.
    pub fn new(intake: Intake, name: &str, bytes: &[u8], options: &Options) -> Result<Self, Refusal> {
        let mut alphabet = options.alphabet();
        let source = intake.read(name, bytes, &mut alphabet)?;
        source.expect_program()?;
        report::warnings(alphabet.warnings.drain(..));
        Ok(Self { source, alphabet, beside: None, terminal: None })
    }

    /// The same, after a word on a dialect that is not obvious, and a warning for each part that had to be left out.
    pub fn warned(self) -> Self {
        let Source { name, reason, .. } = &self.source;
        if let Some(reason) = reason {
            report::note(&format!(
                "{name}: read as {}, because {reason}; -d names another dialect",
                self.source.dialect().name
            ));
        }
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
