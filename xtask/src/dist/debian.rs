//! A Debian package: an `ar` archive of its format's version, its description and its files.

use super::archive::{gzip, tar_gz};
use super::{Entry, VERSION, entries_of, git};
use crate::systems::System;
use crate::tools::{Result, finish, text_of};
use std::process::Command;

const COMPLETIONS: [(&str, &str); 3] = [
    ("bash", "usr/share/bash-completion/completions/mundart"),
    ("fish", "usr/share/fish/vendor_completions.d/mundart.fish"),
    ("zsh", "usr/share/zsh/vendor-completions/_mundart"),
];
/// They are loaded only when a window opens.
const FOR_THE_WINDOW: &str =
    "libwayland-client0, libx11-6, libx11-xcb1, libxcursor1, libxi6, libxkbcommon-x11-0, libxkbcommon0";

pub fn package(machine: &str, program: &Entry, papers: &[Entry], time: u64) -> Result<Vec<u8>> {
    let mut files = vec![program.within("usr/bin")];
    files.extend(papers.iter().map(|paper| paper.within("usr/share/doc/mundart")));
    files.extend(self_descriptions()?);
    let licence = "mundart is under the licence in LICENSE-MIT or that in LICENSE-APACHE, at your option.\n\
                   THIRD-PARTY.txt has the licences of the libraries in it.\n";
    files.push(Entry::plain("usr/share/doc/mundart/copyright", licence));

    let control = format!(
        "Package: mundart\nVersion: {VERSION}\nArchitecture: {machine}\nMaintainer: {}\nInstalled-Size: {}\n\
         Depends: libc6 (>= 2.{}), libgcc-s1\nRecommends: {FOR_THE_WINDOW}\nSection: interpreters\nPriority: optional\n\
         Description: runs, checks and compiles classic German BASICs\n \
         Programs print what the original interpreters printed, and run as native code.\n \
         They can come from text files, floppy images and cassette recordings.\n",
        text_of(git().args(["log", "-1", "--format=%cn <%ce>"]))?.trim(),
        files.iter().map(|file| file.contents.len().div_ceil(1024)).sum::<usize>(),
        newest_glibc(&program.contents).ok_or("the program names no version of the C library")?,
    );
    let members = [
        ("debian-binary", b"2.0\n".to_vec()),
        ("control.tar.gz", tar_gz(&[Entry::plain("control", control)], time)?),
        ("data.tar.gz", tar_gz(&files, time)?),
    ];
    let mut package = ar::Builder::new(Vec::new());
    for (name, contents) in members {
        let mut header = ar::Header::new(name.into(), contents.len() as u64);
        header.set_mode(0o100644);
        header.set_mtime(time);
        package.append(&header, &contents[..])?;
    }
    Ok(package.into_inner()?)
}

/// The man pages and the completions, which this computer's mundart writes.
fn self_descriptions() -> Result<Vec<Entry>> {
    let (mundart, pages) = (System::host()?.build()?, tempfile::tempdir()?);
    finish(Command::new(&mundart).args(["man", "-o"]).arg(pages.path()))?;
    let pages = entries_of(pages.path())?.into_iter();
    let pages =
        pages.map(|page| Ok(Entry::plain(format!("usr/share/man/man1/{}.gz", page.path), gzip(&page.contents)?)));
    let script = |shell| text_of(Command::new(&mundart).args(["completions", shell]));
    pages.chain(COMPLETIONS.map(|(shell, path)| Ok(Entry::plain(path, script(shell)?)))).collect()
}

/// The highest N of the versions `GLIBC_2.N` that `program` asks for.
fn newest_glibc(program: &[u8]) -> Option<u32> {
    let versions = program.split(|&byte| byte == 0).filter_map(|name| name.strip_prefix(b"GLIBC_2."));
    versions.filter_map(|version| str::from_utf8(version).ok()?.split('.').next()?.parse().ok()).max()
}
