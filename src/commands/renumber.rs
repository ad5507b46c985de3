//! `renumber`.

use super::convert::{print, write};
use crate::cli::Options;
use crate::load::Found;
use crate::{Refusal, Status, report};
use mundart_dialect::{Quirk, Routine};
use mundart_syntax::{Program, Renumbering};
use std::path::Path;

/// BASICODE fixes the numbers of a program's first two lines.
fn past_fixed_lines(program: &Program) -> Renumbering {
    let from = program.lines().map(|(number, _)| number).find(|&number| number > Routine::SECOND_LINE);
    Renumbering { first: Routine::SECOND_LINE + 10, from: from.or(Some(u16::MAX)), ..Renumbering::default() }
}

pub fn run(
    path: &Path,
    (start, step, from): (Option<u16>, u16, Option<u16>),
    output: Option<&Path>,
    options: &Options,
) -> Result<Status, Refusal> {
    let mut found = Found::at(path, options)?.warned();
    let (form, program) = (found.source.loaded.form, &mut found.source.loaded.program);
    if program.dialect.keywords.is_empty() || program.dialect.has(Quirk::Translated) {
        let name = program.dialect.name;
        return Err(Refusal::of(path, format!("it was read as {name}, whose programs cannot be renumbered")));
    }
    let has_routines = program.dialect.has(Quirk::StandardRoutines);
    let usual = if has_routines { past_fixed_lines(program) } else { Renumbering::default() };
    let plan = Renumbering { first: start.unwrap_or(usual.first), step, from: from.or(usual.from) };
    let mut missing = program.renumber(plan).map_err(|fault| Refusal::of(path, fault.cause))?;
    missing.retain(|it| !has_routines || it.target >= Routine::FIRST_LINE);
    for it in &missing {
        report::note(&format!("{}: there is no line {}, which line {} names", found.source.name, it.target, it.line));
    }
    let written = match output {
        Some(output) => write(found, form, output)?,
        None => print(&found)?,
    };
    Ok(if missing.is_empty() { written } else { written.max(Status::Fault) })
}
