//! `renumber`.

use super::convert::{print, write};
use crate::cli::Options;
use crate::load::Found;
use crate::{Refusal, Status, report};
use mundart_syntax::Renumbering;
use std::path::Path;

pub fn run(
    path: &Path,
    (start, step, from): (Option<u16>, u16, Option<u16>),
    output: Option<&Path>,
    options: &Options,
) -> Result<Status, Refusal> {
    let mut found = Found::at(path, options)?.warned();
    let (form, program) = (found.source.loaded.form, &mut found.source.loaded.program);
    let name = program.dialect.name;
    let usual = Renumbering::usual(program)
        .ok_or_else(|| Refusal::of(path, format!("it was read as {name}, whose programs cannot be renumbered")))?;
    let plan = Renumbering { first: start.unwrap_or(usual.first), step, from: from.or(usual.from) };
    let missing = program.renumber(plan).map_err(|fault| Refusal::of(path, fault.cause))?;
    for it in &missing {
        report::note(&format!("{}: there is no line {}, which line {} names", found.source.name, it.target, it.line));
    }
    let written = match output {
        Some(output) => write(found, form, output)?,
        None => print(&found)?,
    };
    Ok(if missing.is_empty() { written } else { written.max(Status::Fault) })
}
