//! Stand-alone executables.
//!
//! One is this executable with a program and its options appended. It makes its machine code when it starts, for
//! the processor that it then finds. It could not do without the compiler anyway: `DEFINT`, `DEF FN` and `CHAIN`
//! change what a program means while it runs.
//!
//! ```text
//! │ executable │ payload │ length of the payload : 8 bytes │ MARK │
//! ```

use crate::cli::{Engine, Options};
use crate::load::Found;
use crate::{Refusal, Status, commands, host, report};
use clap::{Args, FromArgMatches};
use mundart_analysis::certain_faults;
use mundart_dialect::{Dialect, Quirk};
use mundart_intake::{Care, Intake};
use serde::{Deserialize, Serialize};
use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::path::Path;

const MARK: [u8; 8] = *b"\0mundart";
const TRAILER: i64 = 16;

/// A program as an executable carries it. Every later release must be able to read this as it is.
#[derive(Serialize, Deserialize)]
pub struct Stored {
    pub name: String,
    pub dialect: String,
    /// The file, for [`Care::Stored`].
    pub bytes: Vec<u8>,
    /// The shared libraries that were linked with it.
    pub libraries: Vec<Vec<u8>>,
}

/// The program comes first, so that `CHAIN` can read it from an executable whose options it does not know.
#[derive(Serialize, Deserialize)]
pub struct Payload {
    stored: Stored,
    options: Options,
}

impl Payload {
    pub fn new(stored: Stored, options: &Options) -> Self {
        Self { stored, options: Options { engine: options.engine.or(Some(Engine::Native)), ..options.clone() } }
    }

    pub fn run(&self) -> Result<Status, Refusal> {
        let Stored { name, dialect, bytes, libraries } = &self.stored;
        let intake = Intake { care: Care::Stored, ..Intake::new(Dialect::named(dialect)) };
        commands::run::program(Found::new(intake, name, bytes, &self.options)?, libraries, &self.options)
    }

    pub fn executable(&self) -> Result<Vec<u8>, Refusal> {
        let payload = postcard::to_stdvec(self).map_err(|error| Refusal::of(&self.stored.name, error))?;
        let own =
            std::env::current_exe().and_then(std::fs::read).map_err(|it| Refusal::of("mundart's own file", it))?;
        Ok([&own[..], &payload, &(payload.len() as u64).to_le_bytes(), &MARK].concat())
    }
}

pub fn compile(file: &Path, output: &Path, options: &Options) -> Result<Status, Refusal> {
    let Found { source, alphabet } = Found::at(file, options)?.whole()?;
    let faults =
        if source.dialect().has(Quirk::ChecksFirst) { certain_faults(&source.loaded.program) } else { Vec::new() };
    if !faults.is_empty() {
        faults.iter().for_each(|fault| report::diagnostic(fault, &alphabet));
        return Ok(Status::Fault);
    }
    commands::expect_apart(file, output)?;
    let (name, bytes) = (file.file_name().unwrap_or_default().display().to_string(), source.stored(&alphabet));
    let stored = Stored { name, dialect: source.dialect().name.into(), bytes, libraries: Vec::new() };
    let executable = Payload::new(stored, options).executable()?;
    host::write_file(output, &executable, true).map_err(|error| Refusal::of(output, error))?;
    Ok(Status::Success)
}

/// Runs the program that this executable carries, if it carries one. Options on its command line override its own.
pub fn run_payload() -> Option<Result<Status, Refusal>> {
    let payload = std::env::current_exe().and_then(File::open).and_then(read_payload).ok()??;
    let Ok(mut payload) = postcard::from_bytes::<Payload>(&payload) else {
        return Some(Err(Refusal::new("this executable is damaged; compile it again")));
    };
    let command = Options::augment_args(clap::Command::new("program"))
        .about(format!("{}, compiled by mundart", payload.stored.name));
    if let Err(error) = payload.options.update_from_arg_matches(&command.get_matches()) {
        error.exit();
    }
    Some(payload.run())
}

/// The program in another stand-alone executable.
pub fn source_of(executable: impl Read + Seek) -> Option<Stored> {
    postcard::from_bytes(&read_payload(executable).ok()??).ok()
}

fn read_payload(mut file: impl Read + Seek) -> io::Result<Option<Vec<u8>>> {
    let (mut length, mut mark) = ([0; 8], [0; 8]);
    let end = file.seek(SeekFrom::End(-TRAILER))?;
    file.read_exact(&mut length)?;
    file.read_exact(&mut mark)?;
    if mark != MARK {
        return Ok(None);
    }
    let mut payload = vec![0; u64::from_le_bytes(length).min(end) as usize];
    file.seek(SeekFrom::Start(end - payload.len() as u64))?;
    file.read_exact(&mut payload)?;
    Ok(Some(payload))
}
