//! One module for each command.

pub mod basi;
pub mod convert;
pub mod disk;
pub mod run;

use crate::{Refusal, Status};
use std::io::{self, Write};

/// Writes a command's whole result to standard output.
fn print(bytes: &[u8], status: Status) -> Result<Status, Refusal> {
    match io::stdout().write_all(bytes).and_then(|()| io::stdout().flush()) {
        Ok(()) => Ok(status),
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(Status::BrokenPipe),
        Err(error) => Err(Refusal::of("standard output", error)),
    }
}
