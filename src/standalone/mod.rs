//! Stand-alone executables.
//!
//! One is this executable with a program and its options in it. It makes its machine code when it starts, for
//! the processor that it then finds. It could not do without the compiler anyway: `DEFINT`, `DEF FN` and `CHAIN`
//! change what a program means while it runs.

mod blank;
mod carrier;
mod signature;

pub use blank::Blank;

use crate::cli::{self, Engine, Options};
use crate::load::Found;
use crate::{Refusal, Status, commands, host, report};
use clap::{Args, FromArgMatches};
use mundart_analysis::certain_faults;
use mundart_check::{Rule, Severity};
use mundart_dialect::{Dialect, Quirk};
use mundart_intake::{Care, Intake};
use serde::{Deserialize, Serialize};
use std::io::Read;
use std::path::Path;

/// Not even one that is built for debugging is larger.
const LARGEST_EXECUTABLE: u64 = 1 << 30;
/// The most faults that `compile` warns of.
const MOST_MENTIONED: usize = 5;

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

    pub fn executable(&self, blank: Blank) -> Result<Vec<u8>, Refusal> {
        blank.filled(&postcard::to_stdvec(self).map_err(|error| Refusal::of(&self.stored.name, error))?)
    }
}

pub fn compile(file: &Path, output: &Path, target: Option<&Path>, options: &Options) -> Result<Status, Refusal> {
    let blank = target.map_or_else(Blank::own, Blank::for_target)?;
    let output = &blank.name_for(output);
    let Found { source, alphabet, .. } = Found::at(file, options)?.whole()?;
    let faults =
        if source.dialect().has(Quirk::ChecksFirst) { certain_faults(&source.loaded.program) } else { Vec::new() };
    if !faults.is_empty() {
        faults.iter().for_each(|fault| report::diagnostic(fault, &alphabet));
        return Ok(Status::Fault);
    }
    let findings = mundart_check::check(&source.loaded, None);
    // A row that is left out has been named already.
    let mut errors = findings.iter().filter(|it| it.rule.severity() == Severity::Error && it.rule != Rule::Unreadable);
    errors.by_ref().take(MOST_MENTIONED).for_each(|finding| report::mention(&source.name, finding));
    if let more @ 1.. = errors.count() {
        report::note(&format!("{}: warning: `mundart check` shows {more} more", source.name));
    }
    commands::expect_apart(file, output)?;
    let (name, bytes) = (file.file_name().unwrap_or_default().display().to_string(), source.stored(&alphabet));
    let stored = Stored { name, dialect: source.dialect().name.into(), bytes, libraries: Vec::new() };
    let executable = Payload::new(stored, options).executable(blank)?;
    if std::fs::File::open(output)
        .is_ok_and(|old| old.metadata().is_ok_and(|it| it.is_file()) && source_of(old).is_none())
    {
        host::keep_file(output, "it was no compiled program").map_err(|error| Refusal::of(output, error))?;
    }
    host::write_file(output, &executable, true).map_err(|error| Refusal::of(output, error))?;
    Ok(Status::Success)
}

/// Runs the program that this executable carries, if it carries one. Options on its command line override its own.
pub fn run_payload() -> Option<Result<Status, Refusal>> {
    let payload = carrier::own()?;
    let Ok(mut payload) = postcard::from_bytes::<Payload>(&payload) else {
        return Some(Err(Refusal::new(
            "this executable has lost its program, as a large one does to `strip`; compile it again",
        )));
    };
    let command = Options::augment_args(clap::Command::new("program"))
        .about(format!("{}, compiled by mundart", payload.stored.name));
    if let Err(error) = command.try_get_matches().and_then(|given| payload.options.update_from_arg_matches(&given)) {
        cli::exit(&error);
    }
    Some(payload.run())
}

/// The program in another stand-alone executable.
pub fn source_of(executable: impl Read) -> Option<Stored> {
    let mut bytes = Vec::new();
    executable.take(LARGEST_EXECUTABLE).read_to_end(&mut bytes).ok()?;
    postcard::from_bytes(carrier::payload_of(&bytes)?).ok()
}
