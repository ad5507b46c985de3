//! One module for each command.

pub mod about;
pub mod basc;
pub mod basi;
pub mod check;
pub mod convert;
pub mod debug;
pub mod disk;
pub mod emit;
pub mod link;
pub mod renumber;
pub mod run;
pub mod tape;

use crate::{Refusal, Status, report};
use std::io::{self, IsTerminal, Write};
use std::path::Path;

/// Refuses to write over the file that is being read.
pub fn expect_apart(input: &Path, output: &Path) -> Result<(), Refusal> {
    match input.canonicalize().is_ok_and(|input| output.canonicalize().is_ok_and(|output| input == output)) {
        true => Err(Refusal::of(output, "it would replace its own source")),
        false => Ok(()),
    }
}

/// Whether the name ends with one of these extensions, in any case.
fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    path.extension().is_some_and(|own| extensions.iter().any(|it| own.eq_ignore_ascii_case(it)))
}

/// Writes text from a user's file, which must not control the terminal.
fn print_foreign(text: &[u8], status: Status) -> Result<Status, Refusal> {
    if !io::stdout().is_terminal() {
        return print(text, status);
    }
    print(report::printable_rows(text).as_bytes(), status)
}

/// Writes a command's whole result to standard output.
fn print(bytes: &[u8], status: Status) -> Result<Status, Refusal> {
    match io::stdout().write_all(bytes).and_then(|()| io::stdout().flush()) {
        Ok(()) => Ok(status),
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(Status::BrokenPipe),
        Err(error) => Err(Refusal::of("standard output", error)),
    }
}
