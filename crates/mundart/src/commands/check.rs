//! `check`.

use crate::cli::{Format, Options};
use crate::load::Source;
use crate::{Refusal, Status, report};
use mundart_check::{Finding, Severity};
use mundart_dialect::{Dialect, Edition};
use serde_json::{Value, json};
use std::path::PathBuf;

/// A file that cannot be read does not keep the others from being checked.
pub fn run(files: &[PathBuf], format: Format, edition: Edition, options: &Options) -> Result<Status, Refusal> {
    let (mut status, mut text, mut entries) = (Status::Success, String::new(), Vec::new());
    for file in files {
        let (name, loaded) = match Source::find(file, options).and_then(|it| Ok((it.read()?, it))) {
            Ok((loaded, source)) => (source.name, loaded),
            Err(refusal) => {
                report::note(&refusal.reason);
                status = status.max(refusal.status);
                continue;
            }
        };
        let (findings, dialect) = (mundart_check::check(&loaded, edition), loaded.program.dialect);
        let errors = findings.iter().filter(|finding| finding.rule.severity() == Severity::Error).count();
        status = status.max(if errors > 0 { Status::Fault } else { Status::Success });
        if format == Format::Json {
            entries.extend(findings.iter().map(|finding| entry(&name, dialect, finding)));
            continue;
        }
        text.extend(findings.iter().map(|finding| report::finding(dialect, finding) + "\n\n"));
        let [errors, warnings] = [(errors, "error"), (findings.len() - errors, "warning")]
            .map(|(count, noun)| format!("{count} {noun}{}", if count == 1 { "" } else { "s" }));
        text += &format!("{}: {errors} and {warnings} as {}\n", report::printable(&name), dialect.name);
    }
    if format == Format::Json {
        text = format!("{:#}\n", Value::Array(entries));
    }
    super::print(text.as_bytes(), status)
}

fn entry(file: &str, dialect: &Dialect, finding: &Finding) -> Value {
    json!({
        "file": file,
        "row": finding.origin.as_ref().and_then(|origin| origin.row),
        "column": finding.place.as_ref().map(|(line, at)| line.locate(dialect, *at).1 + 1),
        "line": finding.place.as_ref().and_then(|(line, _)| line.number),
        "dialect": dialect.name,
        "severity": if finding.rule.severity() == Severity::Error { "error" } else { "warning" },
        "code": finding.rule.code(),
        "message": finding.reason,
        "remedy": finding.rule.remedy(),
    })
}
