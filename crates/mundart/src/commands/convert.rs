//! `list` and `convert`. Both open a protected program.

use crate::cli::Options;
use crate::load::Source;
use crate::{Refusal, Status, host, report};
use mundart_runtime::fill_last_record;
use mundart_syntax::file::{self, Form, Loaded};
use std::io::IsTerminal;
use std::path::Path;

fn load(path: &Path, options: &Options) -> Result<(Loaded, Status), Refusal> {
    let loaded = Source::find(path, options)?.load(options)?;
    let status = if loaded.rejected.is_empty() { Status::Success } else { Status::Fault };
    Ok((loaded, status))
}

pub fn list(path: &Path, options: &Options) -> Result<Status, Refusal> {
    let (Loaded { program, .. }, status) = load(path, options)?;
    let mut text = Vec::new();
    for (_, line) in program.lines() {
        text.extend(line.listing(program.dialect).into_iter().filter(|&byte| byte != b'\r'));
        text.push(b'\n');
    }
    if std::io::stdout().is_terminal() {
        let rows = String::from_utf8_lossy(&text).split('\n').map(report::printable).collect::<Vec<_>>();
        text = rows.join("\n").into();
    }
    super::print(&text, status)
}

/// The binary forms come out as `SAVE` writes them. A text stops at its end mark, so that it can be edited.
pub fn convert(path: &Path, form: Form, output: &Path, options: &Options) -> Result<Status, Refusal> {
    let (loaded, status) = load(path, options)?;
    let mut bytes = file::write(&loaded.program, form);
    if form != Form::Text {
        fill_last_record(&mut bytes);
    }
    if status != Status::Success && output.exists() {
        return Err(Refusal::of(output, "it exists, and will not be replaced by a program with parts left out"));
    }
    host::write_file(output, &bytes, false).map_err(|error| Refusal::of(output, error))?;
    Ok(status)
}
