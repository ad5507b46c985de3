//! The copy of mundart that a program is put into: this one, or the same release for another system.

use super::{LARGEST_EXECUTABLE, carrier, signature};
use crate::{Refusal, host};
use mundart_media::archive;
use std::env::consts::{ARCH, EXE_SUFFIX, OS};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

const VERSION: &str = env!("CARGO_PKG_VERSION");
/// The systems that a release has an archive for, with the archive's type.
const RELEASED: [(&str, &str); 3] =
    [("windows-x86_64", "zip"), ("linux-x86_64", "tar.gz"), ("linux-aarch64", "tar.gz")];
const PROGRAM_NAMES: [&str; 2] = ["mundart", "mundart.exe"];

pub struct Blank {
    executable: Vec<u8>,
    is_for_windows: bool,
}

impl Blank {
    pub fn own() -> Result<Self, Refusal> {
        let executable = carrier::own_file().map_err(|error| Refusal::of("mundart's own file", error))?;
        Ok(Self { executable, is_for_windows: cfg!(windows) })
    }

    /// `target` is a system, whose release is looked for, or a release: its archive, its folder or its executable.
    pub fn for_target(target: &Path) -> Result<Self, Refusal> {
        let word = if target == "windows" { Path::new(RELEASED[0].0) } else { target };
        if word == format!("{OS}-{ARCH}").as_str() {
            return Self::own();
        }
        let path = match RELEASED.iter().find(|(system, _)| word == *system) {
            Some((system, kind)) => find_release(system, kind)?,
            None if target.exists() => target.into(),
            None => {
                let systems = RELEASED.map(|(system, _)| system).join(", ");
                return Err(Refusal::of(target, format!("it is neither a file nor one of the systems {systems}")));
            }
        };
        let executable = program_in(&path).map_err(|error| Refusal::of(&path, error))?;
        // Another release may store the options in another way.
        match carrier::release_of(&executable) {
            Some(VERSION) => Ok(Self { is_for_windows: executable.starts_with(b"MZ"), executable }),
            Some(other) => Err(Refusal::of(path, format!("it is mundart {other}, and this one needs {VERSION}"))),
            None => Err(Refusal::of(path, format!("it is no release of mundart {VERSION}"))),
        }
    }

    /// The name to give a program that is to be called `name`. Windows runs a file only if its type says so.
    pub fn name_for(&self, name: &Path) -> PathBuf {
        let has_type = name.extension().is_some_and(|it| ["exe", "com"].iter().any(|ty| it.eq_ignore_ascii_case(ty)));
        let stays = !self.is_for_windows || has_type || !name.is_dir() && host::is_no_plain_file(name);
        if stays { name.into() } else { name.with_added_extension("exe") }
    }

    /// The executable that carries `payload`.
    pub(super) fn filled(self, payload: &[u8]) -> Result<Vec<u8>, Refusal> {
        let refusal = |reason| Refusal::of(format!("mundart{EXE_SUFFIX}"), reason);
        let mut executable = carrier::load(self.executable, payload)
            .ok_or_else(|| refusal("it has been packed, and cannot be copied"))?;
        signature::renew(&mut executable)
            .ok_or_else(|| refusal("a copy cannot have its signature; `codesign -f -s -` gives it one that will do"))?;
        Ok(executable)
    }
}

/// It may lie in the current folder, beside mundart or beside mundart's folder, unpacked or not.
fn find_release(system: &str, kind: &str) -> Result<PathBuf, Refusal> {
    let (folder, own) = (format!("mundart-{VERSION}-{system}"), std::env::current_exe().unwrap_or_default());
    let archive = format!("{folder}.{kind}");
    let places = [Path::new("")].into_iter().chain(own.ancestors().skip(1).take(2));
    places.flat_map(|place| [place.join(&folder), place.join(&archive)]).find(|path| path.exists()).ok_or_else(|| {
        Refusal::new(format!("{archive} is needed; put it here or beside mundart, or give its path to --target"))
    })
}

fn read_all(reader: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    reader.take(LARGEST_EXECUTABLE).read_to_end(&mut bytes).map(|_| bytes)
}

fn program_in(release: &Path) -> io::Result<Vec<u8>> {
    let lack = || io::Error::other("mundart is not in it");
    if release.is_dir() {
        // Windows unpacks an archive into a further folder of the same name.
        let folders = [release.into(), release.join(release.file_name().unwrap_or_default())];
        let mut paths = folders.iter().flat_map(|folder| PROGRAM_NAMES.map(|name| folder.join(name)));
        return read_all(std::fs::File::open(paths.find(|path| path.is_file()).ok_or_else(lack)?)?);
    }
    let bytes = read_all(std::fs::File::open(release)?)?;
    let Some(archive) = archive::open("", &bytes).transpose().map_err(io::Error::other)? else { return Ok(bytes) };
    if archive.is_damaged() {
        return Err(io::Error::other("the archive is damaged"));
    }
    let program = archive.members.into_iter().find_map(|member| match PROGRAM_NAMES.contains(&member.file_name()) {
        true => Some(member.data),
        false => program_in_tar(&member.data),
    });
    program.ok_or_else(lack)
}

fn program_in_tar(bytes: &[u8]) -> Option<Vec<u8>> {
    let is_program = |path: &Path| PROGRAM_NAMES.iter().any(|name| path.ends_with(name));
    let mut tar = tar::Archive::new(bytes);
    let mut files = tar.entries().ok()?.map_while(Result::ok).filter(|it| it.header().entry_type().is_file());
    read_all(files.find(|file| file.path().is_ok_and(|path| is_program(&path)))?).ok()
}
