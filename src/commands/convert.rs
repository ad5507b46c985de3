//! `list` and `convert`. Both open a protected program.

use crate::cli::Options;
use crate::load::Source;
use crate::{Refusal, Status, host};
use mundart_dialect::{SCP, TDL};
use mundart_runtime::fill_last_record;
use mundart_syntax::Program;
use mundart_syntax::file::{self, Form, Loaded};
use std::path::Path;

pub(super) fn load(source: &Source) -> Result<(Loaded, Status), Refusal> {
    let loaded = source.load()?;
    let status = if loaded.rejected.is_empty() { Status::Success } else { Status::Fault };
    Ok((loaded, status))
}

pub fn list(path: &Path, options: &Options) -> Result<Status, Refusal> {
    let source = Source::find(path, options)?;
    if let Some(program) = source.mini()? {
        return super::print_foreign(program.listing().as_bytes(), Status::Success);
    }
    let (Loaded { program, .. }, status) = load(&source)?;
    print(&program, status)
}

pub(super) fn print(program: &Program, status: Status) -> Result<Status, Refusal> {
    let mut text = Vec::new();
    for (_, line) in program.lines() {
        text.extend(line.listing(program.dialect).into_iter().filter(|&byte| byte != b'\r'));
        text.push(b'\n');
    }
    super::print_foreign(&crate::text::shown(&text), status)
}

/// The name of a program on paper tape.
fn letter(path: &Path) -> u8 {
    let name = path.file_name().unwrap_or_default().as_encoded_bytes();
    name.iter().find(|byte| byte.is_ascii_alphabetic()).map_or(b'P', u8::to_ascii_uppercase)
}

pub fn convert(path: &Path, form: Form, output: &Path, options: &Options) -> Result<Status, Refusal> {
    let (loaded, status) = load(&Source::find(path, options)?)?;
    write(loaded.program, path, form, output, status)
}

/// The binary forms come out as `SAVE` writes them. A text stops at its end mark, so that it can be edited.
pub(super) fn write(
    mut program: Program,
    path: &Path,
    form: Form,
    output: &Path,
    status: Status,
) -> Result<Status, Refusal> {
    program.recode(|line| crate::text::encoded(&line).into());
    let (program, dialect) = (&program, program.dialect);
    let mut bytes = file::write(program, form);
    match form {
        Form::Text => {}
        Form::Tokenised if dialect.name == TDL.name => bytes = file::punch(program, Some(letter(output))),
        _ if dialect.name == SCP.name => fill_last_record(&mut bytes),
        _ => return Err(Refusal::of(path, format!("it was read as {}, which has no such form", dialect.name))),
    }
    if status != Status::Success && output.exists() {
        return Err(Refusal::of(output, "it exists, and will not be replaced by a program with parts left out"));
    }
    host::write_file(output, &bytes, false).map_err(|error| Refusal::of(output, error))?;
    Ok(status)
}
