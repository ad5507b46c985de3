//! Builds what a release offers into `target/dist`: for each system an archive, for Linux also a Debian package, the
//! web page, and the checksums of all these.
//!
//! Usage: `cargo xtask dist [PART...]`, where a part is a system or `web`. Without one it starts afresh and builds all.

mod archive;
mod debian;
mod notices;

use crate::systems::{SYSTEMS, System};
use crate::tools::{Result, root, text_of};
use crate::{Ending, web};
use sha2::{Digest, Sha256};
use std::fs;
use std::path::Path;
use std::process::{Command, ExitCode};

const VERSION: &str = env!("CARGO_PKG_VERSION");
const CHECKSUMS: &str = "SHA256SUMS";
/// What goes with the program, as far as Git knows it.
const PAPERS: [&str; 5] = ["README.md", "LICENSE-MIT", "LICENSE-APACHE", "docs", "examples"];

/// A file in an archive or a package.
#[derive(Clone)]
struct Entry {
    /// With `/` after each folder.
    path: String,
    contents: Vec<u8>,
    is_executable: bool,
}

impl Entry {
    fn plain(path: impl Into<String>, contents: impl Into<Vec<u8>>) -> Self {
        Self { path: path.into(), contents: contents.into(), is_executable: false }
    }

    fn within(&self, folder: &str) -> Self {
        Self { path: format!("{folder}/{}", self.path), ..self.clone() }
    }

    fn mode(&self) -> u32 {
        if self.is_executable { 0o755 } else { 0o644 }
    }
}

pub fn run(parts: &[String]) -> Ending {
    let folder = root().join("target/dist");
    parts.iter().filter(|part| *part != "web").try_for_each(|part| System::named(part).map(drop))?;
    if parts.is_empty() && folder.exists() {
        fs::remove_dir_all(&folder)?;
    }
    fs::create_dir_all(&folder)?;
    let is_wanted = |name: &str| parts.is_empty() || parts.iter().any(|part| part == name);
    for system in SYSTEMS.iter().filter(|system| is_wanted(system.name)) {
        for (name, contents) in downloads(system)? {
            fs::write(folder.join(name), contents)?;
        }
    }
    if is_wanted("web") {
        fs::copy(web::build()?, folder.join(format!("mundart-{VERSION}.html")))?;
    }
    let checksums = checksums(&folder)?;
    fs::write(folder.join(CHECKSUMS), &checksums)?;
    print!("{checksums}");
    Ok(ExitCode::SUCCESS)
}

/// The files for `system`, with their names.
fn downloads(system: &System) -> Result<Vec<(String, Vec<u8>)>> {
    let program = Entry {
        path: format!("mundart{}", system.suffix()),
        contents: fs::read(system.build()?)?,
        is_executable: true,
    };
    let names = text_of(git().arg("ls-files").args(PAPERS))?;
    let papers = names.lines().map(|name| Ok(Entry::plain(name, fs::read(root().join(name))?)));
    let papers = papers.chain([notices::of(system)]).collect::<Result<Vec<_>>>()?;
    // Each file has the time of the last commit, so that a second run gives the same checksums.
    let time = text_of(git().args(["log", "-1", "--format=%ct"]))?.trim().parse()?;

    let name = format!("mundart-{VERSION}-{}", system.name);
    let entries: Vec<_> = [&program].into_iter().chain(&papers).map(|entry| entry.within(&name)).collect();
    Ok(match system.debian {
        Some(machine) => vec![
            (format!("{name}.tar.gz"), archive::tar_gz(&entries, time)?),
            (format!("mundart_{VERSION}_{machine}.deb"), debian::package(machine, &program, &papers, time)?),
        ],
        None => vec![(format!("{name}.zip"), archive::zip(&entries, time)?)],
    })
}

fn git() -> Command {
    let mut git = Command::new("git");
    git.current_dir(root());
    git
}

/// All the files of a folder, in the order of their names.
fn entries_of(folder: &Path) -> Result<Vec<Entry>> {
    let mut paths = fs::read_dir(folder)?.map(|file| Ok(file?.path())).collect::<Result<Vec<_>>>()?;
    paths.sort();
    let entry = |path: &Path| Ok(Entry::plain(path.file_name().unwrap_or_default().to_string_lossy(), fs::read(path)?));
    paths.iter().filter(|path| path.is_file()).map(|path| entry(path)).collect()
}

/// In the form that `sha256sum --check` reads.
fn checksums(folder: &Path) -> Result<String> {
    let files = entries_of(folder)?.into_iter().filter(|file| file.path != CHECKSUMS);
    Ok(files.map(|file| format!("{:x}  {}\n", Sha256::digest(&file.contents), file.path)).collect())
}
