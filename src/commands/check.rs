//! The commands that read a program without running it: `check`, `xref` and `lsp`.

use crate::cli::{Format, Options};
use crate::load::Found;
use crate::{Refusal, Status, report};
use mundart_check::{Finding, Severity};
use mundart_dialect::{Dialect, Edition, Quirk};
use mundart_intake::Source;
use serde_json::{Value, json};
use std::path::{Path, PathBuf};

/// A file that cannot be read does not keep the others from being checked.
pub fn run(
    files: &[PathBuf],
    format: Format,
    edition: Option<Edition>,
    target: Option<&'static Dialect>,
    options: &Options,
) -> Result<Status, Refusal> {
    let (mut status, mut text, mut entries) = (Status::Success, String::new(), Vec::new());
    for file in files {
        let Found { source: Source { name, loaded, mini, .. }, alphabet, .. } = match Found::at(file, options) {
            Ok(found) => found,
            Err(refusal) => {
                report::note(&refusal.reason);
                status = status.max(refusal.status);
                continue;
            }
        };
        let dialect = target.unwrap_or(loaded.program.dialect);
        let findings = match (target, &mini) {
            (Some(target), _) => mundart_check::portability(&loaded, target),
            (None, Some(mini)) => mundart_check::check_mini(&name, mini),
            (None, None) => mundart_check::check(&loaded, edition),
        };
        let errors = findings.iter().filter(|finding| finding.rule.severity() == Severity::Error).count();
        status = status.max(if errors > 0 { Status::Fault } else { Status::Success });
        if format == Format::Json {
            entries.extend(findings.iter().map(|finding| entry(&name, dialect, finding)));
            continue;
        }
        text.extend(findings.iter().map(|finding| report::finding(dialect, finding, &alphabet) + "\n\n"));
        let [errors, warnings] = [(errors, "error"), (findings.len() - errors, "warning")]
            .map(|(count, noun)| format!("{count} {noun}{}", if count == 1 { "" } else { "s" }));
        let is_guessed = dialect.has(Quirk::StandardRoutines) && edition.is_none() && target.is_none();
        let guess = match is_guessed.then(|| mundart_check::edition_of(&loaded.program)) {
            Some(Edition::Two) => ", edition 2",
            Some(Edition::Colour) => ", edition 3C",
            _ => "",
        };
        text += &format!("{}: {errors} and {warnings} as {}{guess}\n", report::printable(&name), dialect.name);
    }
    if format == Format::Json {
        text = format!("{:#}\n", Value::Array(entries));
    }
    super::print(text.as_bytes(), status)
}

pub fn xref(file: &Path, options: &Options) -> Result<Status, Refusal> {
    let Source { loaded, mini, .. } = Found::at(file, options)?.warned().source;
    let table = mini.map_or_else(|| mundart_check::cross_references(&loaded.program), |it| it.cross_references());
    super::print_foreign(table.as_bytes(), Status::Success)
}

pub fn serve(options: &Options) -> Result<Status, Refusal> {
    let dialect = options.named_dialect()?.filter(|_| options.dialect.is_some());
    mundart_lsp::serve(dialect).map_err(|error| Refusal::of("the language server", error).for_damage())?;
    Ok(Status::Success)
}

fn entry(file: &str, dialect: &Dialect, finding: &Finding) -> Value {
    json!({
        "file": file,
        "row": finding.origin.as_ref().and_then(|origin| origin.row),
        "column": finding.column(dialect),
        "line": finding.line_number(),
        "dialect": dialect.name,
        "severity": if finding.rule.severity() == Severity::Error { "error" } else { "warning" },
        "code": finding.rule.code(),
        "message": finding.reason,
        "remedy": finding.rule.remedy(),
    })
}
