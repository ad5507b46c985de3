//! `link`: the SCP linker with its own command line. It joins one BASIC program and any C-ABI routines into an
//! executable for this computer.

use super::basc::file_name;
use crate::cli::Options;
use crate::host::{Folders, Routines, Scratch};
use crate::standalone::{Blank, Payload, Stored};
use crate::{Refusal, Status};
use mundart_basc::{Link, Object};
use mundart_runtime::Drives;
use std::io;
use std::process::Command;

/// The types that a module's name is tried with.
const MODULE_TYPES: [&str; 8] = ["REL", "O", "A", "SO", "DYL", "OBJ", "LIB", "DLL"];
/// The original's run-time libraries, whose work mundart's own run-time part does.
const BUILT_IN: [&str; 2] = ["BASLIB", "OBSLIB"];

enum Module {
    Basic(Object),
    /// An object file or an archive, with the ending that a C compiler knows it by.
    Static(&'static str, Vec<u8>),
    Shared(Vec<u8>),
}

pub fn run(words: &[String], options: &Options) -> Result<Status, Refusal> {
    let Link { modules, program, runs } = Link::parse(&words.join(" ")).map_err(Refusal::new)?;
    let mut drives = Folders::new(options)?;
    let (mut main, mut unlinked, mut libraries) = (None, Vec::new(), Vec::new());
    for name in modules.iter().filter(|name| !BUILT_IN.iter().any(|it| name.eq_ignore_ascii_case(it))) {
        match find(name, &mut drives).map_err(|error| Refusal::of(name, error))? {
            Module::Basic(_) if main.is_some() => {
                return Err(Refusal::of(name, "only one module can be BASIC; %INCLUDE or CHAIN joins two programs"));
            }
            Module::Basic(object) => main = Some((name, object)),
            Module::Static(ending, bytes) => unlinked.push((ending, bytes)),
            Module::Shared(bytes) => libraries.push(bytes),
        }
    }
    let (name, object) = main.ok_or_else(|| Refusal::new("none of the modules comes from `mundart basc`"))?;
    if !unlinked.is_empty() {
        libraries.push(
            share(&unlinked).map_err(|error| Refusal::new(format!("the object files cannot be linked: {error}")))?,
        );
    }
    let routines = Routines::load(&libraries)?;
    let missing: Vec<_> = object.externals().into_iter().filter(|name| !routines.has(name)).collect();
    if !missing.is_empty() {
        let names = missing.join(", ");
        crate::report::note(&format!("{name}: undefined global {names}; name the object file or library that has it"));
        return Ok(Status::Fault);
    }

    let stored = Stored { name: name.clone(), dialect: object.dialect().name.into(), bytes: object.text, libraries };
    let (payload, blank) = (Payload::new(stored, options), Blank::own()?);
    let program = blank.name_for(program.as_ref()).display().to_string();
    drives.write_executable(&program, &payload.executable(blank)?).map_err(|error| Refusal::of(&program, error))?;
    if runs { payload.run() } else { Ok(Status::Success) }
}

fn find(name: &str, drives: &mut Folders) -> io::Result<Module> {
    let mut reads = MODULE_TYPES.into_iter().map(|ty| drives.read(&file_name(name, ty)?));
    let read = reads.find(|read| !read.as_ref().is_err_and(|error| error.kind() == io::ErrorKind::NotFound));
    let bytes = read.unwrap_or_else(|| Err(io::Error::other("there is no such .REL file, object file or library")))?;
    // Byte 16 of an ELF file and byte 12 of a Mach-O file are 1 if it has not been linked.
    match bytes[..] {
        [b'!', b'<', b'a', b'r', b'c', b'h', b'>', ..] => Ok(Module::Static("a", bytes)),
        [0x7F, b'E', b'L', b'F', ..] if bytes.get(16) == Some(&1) => Ok(Module::Static("o", bytes)),
        [0xCF, 0xFA, 0xED, 0xFE, ..] if bytes.get(12) == Some(&1) => Ok(Module::Static("o", bytes)),
        // A COFF object starts with its processor.
        [0x64, 0x86 | 0xAA, ..] if cfg!(windows) => Ok(Module::Static("o", bytes)),
        [b'M', b'Z', ..] if cfg!(windows) => Ok(Module::Shared(bytes)),
        [0x7F, b'E', b'L', b'F', ..] | [0xCF, 0xFA, 0xED, 0xFE, ..] => Ok(Module::Shared(bytes)),
        _ => Object::read(&bytes).map(Module::Basic).ok_or_else(|| {
            io::Error::other(
                "it is neither from `mundart basc` nor an object file for this computer; Z80 code cannot be linked",
            )
        }),
    }
}

/// Has this computer's C compiler make one shared library of object files and archives.
fn share(modules: &[(&str, Vec<u8>)]) -> io::Result<Vec<u8>> {
    let (scratch, compiler) =
        (Scratch::new()?, std::env::var("CC").unwrap_or(if cfg!(windows) { "gcc" } else { "cc" }.into()));
    let (before, after): (&[&str], &[&str]) = match std::env::consts::OS {
        "macos" => (&["-Wl,-all_load"], &[]),
        "windows" => (&["-Wl,--export-all-symbols", "-Wl,--whole-archive"], &["-Wl,--no-whole-archive"]),
        _ => (&["-Wl,-Bsymbolic", "-Wl,--whole-archive"], &["-Wl,--no-whole-archive", "-lm"]),
    };
    // As for `make`, it may have flags after it.
    let words = shlex::split(&compiler)
        .filter(|_| !std::path::Path::new(&compiler).is_file())
        .unwrap_or(vec![compiler.clone()]);
    let (program, flags) = words.split_first().map_or(("cc", &[][..]), |(program, flags)| (program, flags));
    let (mut command, library) = (Command::new(program), Routines::file_in(&scratch));
    command.args(flags).args(["-shared", "-o"]).arg(&library).args(before);
    for (index, (ending, bytes)) in modules.iter().enumerate() {
        let path = scratch.path().join(format!("{index}.{ending}"));
        std::fs::write(&path, bytes)?;
        command.arg(path);
    }
    let status = command.args(after).status().map_err(|error| io::Error::other(format!("`{compiler}`: {error}")))?;
    if status.success() { std::fs::read(library) } else { Err(io::Error::other(format!("`{compiler}` failed"))) }
}
