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
use crate::load::Source;
use crate::{Refusal, Status, commands, host};
use clap::{Args, FromArgMatches};
use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::path::Path;

const MARK: [u8; 8] = *b"\0mundart";
const TRAILER: i64 = 16;

pub fn compile(file: &Path, output: &Path, options: &Options) -> Result<Status, Refusal> {
    let mut source = Source::find(file, options)?;
    source.load_whole(options)?;
    if std::fs::canonicalize(file).is_ok_and(|file| std::fs::canonicalize(output).is_ok_and(|output| file == output)) {
        return Err(Refusal::of(output, "the executable would replace its own source"));
    }
    source.name = file.file_name().unwrap_or_default().display().to_string();
    let options = Options { engine: options.engine.or(Some(Engine::Native)), ..options.clone() };
    let payload = postcard::to_stdvec(&(options, source)).map_err(|error| Refusal::of(file, error))?;
    let runtime =
        std::env::current_exe().and_then(std::fs::read).map_err(|error| Refusal::of("mundart's own file", error))?;
    let executable = [&runtime[..], &payload, &(payload.len() as u64).to_le_bytes(), &MARK].concat();
    host::write_file(output, &executable, true).map_err(|error| Refusal::of(output, error))?;
    Ok(Status::Success)
}

/// Runs the program that this executable carries, if it carries one. Options on its command line override its own.
pub fn run_payload() -> Option<Result<Status, Refusal>> {
    let payload = read_payload().ok()??;
    let Ok((mut options, source)) = postcard::from_bytes::<(Options, Source)>(&payload) else {
        return Some(Err(Refusal("this executable is damaged; compile it again".into())));
    };
    let command =
        Options::augment_args(clap::Command::new("program")).about(format!("{}, compiled by mundart", source.name));
    if let Err(error) = options.update_from_arg_matches(&command.get_matches()) {
        error.exit();
    }
    Some(commands::run::source(&source, &options))
}

fn read_payload() -> io::Result<Option<Vec<u8>>> {
    let mut file = File::open(std::env::current_exe()?)?;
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
