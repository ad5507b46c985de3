//! `list` and `convert`. Both open a protected program.

use crate::cli::Options;
use crate::load::Found;
use crate::{Refusal, Status, host};
use mundart_dialect::{Quirk, TDL};
use mundart_runtime::fill_last_record;
use mundart_syntax::file::{self, Form};
use std::path::Path;

/// A command has found a fault if a part of its program had to be left out.
fn status(found: &Found) -> Status {
    if found.source.loaded.rejected.is_empty() { Status::Success } else { Status::Fault }
}

pub fn list(path: &Path, options: &Options) -> Result<Status, Refusal> {
    print(&Found::at(path, options)?.warned())
}

pub(super) fn print(found: &Found) -> Result<Status, Refusal> {
    super::print_foreign(&found.alphabet.shown(&found.source.listing()), status(found))
}

/// The name of a program on paper tape.
fn letter(path: &Path) -> u8 {
    let name = path.file_name().unwrap_or_default().as_encoded_bytes();
    name.iter().find(|byte| byte.is_ascii_alphabetic()).map_or(b'P', u8::to_ascii_uppercase)
}

pub fn convert(path: &Path, form: Form, output: &Path, options: &Options) -> Result<Status, Refusal> {
    write(Found::at(path, options)?.warned(), form, output)
}

/// The binary forms come out as `SAVE` writes them. A text stops at its end mark, so that it can be edited.
pub(super) fn write(found: Found, form: Form, output: &Path) -> Result<Status, Refusal> {
    let (status, Found { mut source, alphabet, .. }) = (status(&found), found);
    source.loaded.program.recode(|line| alphabet.encoded(&line).into());
    let (program, dialect) = (&source.loaded.program, source.dialect());
    let mut bytes = file::write(program, form);
    match form {
        // In a log, the end mark would hide what comes after it.
        Form::Text if host::is_log(output) => drop(bytes.pop_if(|last| *last == file::END_MARK)),
        Form::Text => {}
        Form::Tokenised if dialect.name == TDL.name => bytes = file::punch(program, Some(letter(output))),
        Form::Tokenised if dialect.rules.lexis.is_basic80() => fill_last_record(&mut bytes),
        Form::Protected if dialect.has(Quirk::ProtectsPrograms) => fill_last_record(&mut bytes),
        _ => return Err(Refusal::of(&source.name, format!("it was read as {}, which has no such form", dialect.name))),
    }
    if status != Status::Success && output.exists() {
        return Err(Refusal::of(output, "it exists, and will not be replaced by a program with parts left out"));
    }
    host::write_file(output, &bytes, false).map_err(|error| Refusal::of(output, error))?;
    Ok(status)
}
