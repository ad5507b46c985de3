//! `basc`: the SCP compiler with its own command line.

use crate::cli::Options;
use crate::host::{Folders, Printer};
use crate::text::Numbering;
use crate::{Refusal, Status, report, text};
use mundart_basc::{Compilation, Compile, Device};
use mundart_runtime::{Drives, FileName};
use std::io;

pub fn run(words: &[String], options: &Options) -> Result<Status, Refusal> {
    let Compile { object, listing, source, switches } = Compile::parse(&words.join(" ")).map_err(Refusal::new)?;
    let mut drives = Folders::new(options)?;
    let numbering = if switches.unnumbered { Numbering::Optional } else { Numbering::Required };
    let compilation = Compilation::new(&source, switches, &mut |name| {
        drives.read(&file_name(name, "BAS")?).map(|bytes| text::program(name, bytes, numbering))
    })
    .map_err(|error| Refusal::of(&source, error))?;

    let mut write = |name: &str, default_type, contents: &[u8]| {
        let file = file_name(name, default_type).map_err(|error| Refusal::of(name, error))?;
        if file_name(&source, "BAS").is_ok_and(|source| source.name() == file.name()) {
            return Err(Refusal::of(name, "it would replace the source"));
        }
        drives.replace(&file, &text::encoded(contents)).map_err(|error| Refusal::of(file.name(), error))
    };
    if let Some((name, object)) = object.zip(compilation.object()) {
        write(&name, "REL", &object.write())?;
    }
    match &listing {
        Some(Device::File(name)) => write(name, "PRN", &compilation.listing())?,
        Some(Device::Printer) => {
            Printer::new(options).print(&compilation.listing()).map_err(|error| Refusal::of("the printer", error))?;
        }
        Some(Device::Console) | None => {}
    }

    let shown = if listing == Some(Device::Console) { compilation.listing() } else { compilation.summary() };
    let status = if compilation.object().is_some() { Status::Success } else { Status::Fault };
    let status = super::print_foreign(&text::shown(&shown), status)?;
    for finding in &compilation.findings {
        let (file, row) = compilation.origin(finding).unwrap_or((&source, 0));
        let level = if finding.code.is_fatal() { "error" } else { "warning" };
        report::note(&format!("{file}:{row}: {level} {}: {}", finding.code.letters(), finding.cause));
    }
    Ok(status)
}

pub(super) fn file_name(name: &str, default_type: &str) -> io::Result<FileName> {
    let parsed = FileName::parse(name.as_bytes(), default_type).ok().filter(|name| !name.has_wildcards());
    parsed.ok_or_else(|| io::Error::other("it is not the name of a file on a drive"))
}
