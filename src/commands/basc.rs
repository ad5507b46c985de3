//! `basc`: the SCP compiler with its own command line.

use crate::cli::Options;
use crate::host::{Folders, Printer};
use crate::{Refusal, Status, report};
use mundart_basc::{Compilation, Compile, Device};
use mundart_intake::Care;
use mundart_runtime::{Drives, FileName, Printer as _};
use std::io;

pub fn run(words: &[String], options: &Options) -> Result<Status, Refusal> {
    let Compile { object, listing, source, switches } = Compile::parse(&words.join(" ")).map_err(Refusal::new)?;
    let mut drives = Folders::new(options)?;
    let (care, mut alphabet) = (if switches.unnumbered { Care::Unnumbered } else { Care::Listing }, options.alphabet());
    let compilation = Compilation::new(&source, switches, &mut |name| {
        let bytes = drives.read(&file_name(name, "BAS")?)?;
        mundart_intake::text_of(name, &bytes, care, &mut alphabet).map_err(|refusal| io::Error::other(refusal.cause))
    });
    report::warnings(alphabet.warnings.drain(..));
    let compilation = compilation.map_err(|error| Refusal::of(&source, error))?;
    let full_listing =
        || compilation.listing(|program| mundart_session::machine_code(program).unwrap_or_else(|it| it.to_string()));

    let mut write = |name: &str, default_type, contents: &[u8]| {
        let file = file_name(name, default_type).map_err(|error| Refusal::of(name, error))?;
        if file_name(&source, "BAS").is_ok_and(|source| source.name() == file.name()) {
            return Err(Refusal::of(name, "it would replace the source"));
        }
        drives.replace(&file, &alphabet.encoded(contents)).map_err(|error| Refusal::of(file.name(), error))
    };
    if let Some((name, object)) = object.zip(compilation.object()) {
        write(&name, "REL", &object.write())?;
    }
    match &listing {
        Some(Device::File(name)) => write(name, "PRN", &full_listing())?,
        Some(Device::Printer) => {
            Printer::new(options)
                .print(&alphabet.shown(&full_listing()))
                .map_err(|error| Refusal::of("the printer", error))?;
        }
        Some(Device::Console) | None => {}
    }

    let shown = if listing == Some(Device::Console) { full_listing() } else { compilation.summary() };
    let status = if compilation.object().is_some() { Status::Success } else { Status::Fault };
    let status = super::print_foreign(&alphabet.shown(&shown), status)?;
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
