//! The commands that read a program without running it: `check`, `xref` and `lsp`.

use crate::cli::{Format, Options};
use crate::load::Found;
use crate::{Refusal, Status, report};
use mundart_check::{Finding, Severity};
use mundart_dialect::{Dialect, Edition};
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
        let Found { source: Source { name, loaded, .. }, alphabet, .. } = match Found::at(file, options) {
            Ok(found) => found,
            Err(refusal) => {
                report::note(&refusal.reason);
                status = status.max(refusal.status);
                continue;
            }
        };
        let dialect = target.unwrap_or(loaded.program.dialect);
        let edition = edition.unwrap_or_else(|| mundart_check::edition_of(&loaded.program));
        let findings =
            target.map_or_else(|| mundart_check::check(&loaded, edition), |to| mundart_check::portability(&loaded, to));
        let errors = findings.iter().filter(|finding| finding.rule.severity() == Severity::Error).count();
        status = status.max(if errors > 0 { Status::Fault } else { Status::Success });
        if format == Format::Json {
            entries.extend(findings.iter().map(|finding| entry(&name, dialect, finding)));
            continue;
        }
        text.extend(findings.iter().map(|finding| report::finding(dialect, finding, &alphabet) + "\n\n"));
        let [errors, warnings] = [(errors, "error"), (findings.len() - errors, "warning")]
            .map(|(count, noun)| format!("{count} {noun}{}", if count == 1 { "" } else { "s" }));
        text += &format!("{}: {errors} and {warnings} as {}\n", report::printable(&name), dialect.name);
    }
    if format == Format::Json {
        text = format!("{:#}\n", Value::Array(entries));
    }
    super::print(text.as_bytes(), status)
}

pub fn xref(file: &Path, options: &Options) -> Result<Status, Refusal> {
    let program = Found::at(file, options)?.warned().source.loaded.program;
    super::print_foreign(mundart_check::cross_references(&program).as_bytes(), Status::Success)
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
