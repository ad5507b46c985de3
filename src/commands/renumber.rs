//! `renumber`.

use super::convert::{load, print, write};
use crate::cli::{MINI, Options};
use crate::load::Source;
use crate::{Refusal, Status, report};
use mundart_dialect::{Quirk, Routine};
use mundart_syntax::Renumbering;
use mundart_syntax::file::Loaded;
use std::path::Path;

/// A BASICODE program starts at line 1000, and goes on at this one.
const LAST_FIXED_LINE: u16 = 1010;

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
    let first_free = program.lines().map(|(number, _)| number).find(|&number| number > LAST_FIXED_LINE);
    let plan = match has_routines {
        true => Renumbering {
            first: start.unwrap_or(LAST_FIXED_LINE + 10),
            step,
            from: from.or(first_free).or(Some(u16::MAX)),
        },
        false => Renumbering { first: start.unwrap_or(Renumbering::default().first), step, from },
    };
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
