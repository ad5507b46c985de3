//! `renumber`.

use super::convert::{print, write};
use crate::cli::Options;
use crate::load::Found;
use crate::{Refusal, Status, report};
use mundart_dialect::Quirk;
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
    if program.dialect.has(Quirk::Translated) {
        return Err(Refusal::of(path, format!("it was read as {}, which has no line numbers", program.dialect.name)));
    }
    let usual = Renumbering::usual(program).unwrap_or_default();
    let plan = Renumbering { first: start.unwrap_or(usual.first), step, from: from.or(usual.from) };
    let missing = mundart_analysis::renumber(program, plan).map_err(|fault| Refusal::of(path, fault.cause))?;
    let calculated = mundart_analysis::calculated_jumps(program);
    for it in &missing {
        report::note(&format!("{}: there is no line {}, which line {} names", found.source.name, it.target, it.line));
    }
    for line in &calculated {
        report::note(&format!(
            "{}: the new line {line} works out its jump, which must be mended by hand",
            found.source.name
        ));
    }
    let written = match output {
        Some(output) if !calculated.is_empty() && output.is_file() => {
            return Err(Refusal::of(output, "it exists, and will not be replaced by a program whose jumps go astray"));
        }
        Some(output) => write(found, form, output)?,
        None => print(&found)?,
    };
    Ok(if missing.is_empty() && calculated.is_empty() { written } else { written.max(Status::Fault) })
}
