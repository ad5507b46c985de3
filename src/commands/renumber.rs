//! `renumber`.

use super::convert::{load, print, write};
use crate::cli::{MINI, Options};
use crate::load::Source;
use crate::{Refusal, Status, report};
use mundart_dialect::{Quirk, Routine};
use mundart_syntax::file::Loaded;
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
    let source = Source::find(path, options)?;
    let (Loaded { mut program, form, .. }, status) = load(&source)?;
    if program.dialect.keywords.is_empty() || source.dialect == MINI {
        return Err(Refusal::of(
            path,
            format!("it was read as {}, whose programs cannot be renumbered", source.dialect),
        ));
    }
    let has_routines = program.dialect.has(Quirk::StandardRoutines);
    let usual = if has_routines { past_fixed_lines(&program) } else { Renumbering::default() };
    let plan = Renumbering { first: start.unwrap_or(usual.first), step, from: from.or(usual.from) };
    let mut missing = program.renumber(plan).map_err(|fault| Refusal::of(path, fault.cause))?;
    missing.retain(|it| !has_routines || it.target >= Routine::FIRST_LINE);
    for it in &missing {
        report::note(&format!("{}: there is no line {}, which line {} names", source.name, it.target, it.line));
    }
    let written = match output {
        Some(output) => write(program, path, form, output, status)?,
        None => print(&program, status)?,
    };
    Ok(if missing.is_empty() { written } else { written.max(Status::Fault) })
}
