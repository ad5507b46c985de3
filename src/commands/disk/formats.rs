//! `disk formats`, and what `--format` may be.

use crate::commands::print;
use crate::{Refusal, Status, load};
use mundart_media::disk::{Format, FormatError};
use std::path::Path;

/// Where cpmtools looks for its definitions, as its packages and its own makefile install it.
const DISKDEFS: [&str; 5] = [
    "diskdefs",
    "/etc/cpmtools/diskdefs",
    "/usr/share/diskdefs",
    "/usr/local/share/diskdefs",
    "/opt/homebrew/share/diskdefs",
];

pub fn list(name: Option<&str>) -> Result<Status, Refusal> {
    let row = |format: &Format| format!("{:22}{:15}{format}\n", format.names().join(", "), format.shape());
    let text = match name {
        None => Format::all().iter().map(row).collect(),
        Some(name) => find(name)?.to_diskdef().ok_or_else(|| Refusal::of(name, "cpmtools cannot read this format"))?,
    };
    print(text.as_bytes(), Status::Success)
}

/// The format that the user means by `wish`.
pub fn find(wish: &str) -> Result<Format, Refusal> {
    let is_file = |path: &str| Path::new(path).is_file();
    let in_file = |path: &str, name| {
        let text = load::read_file(path.as_ref()).map_err(|error| Refusal::of(path, error))?;
        Ok::<_, Refusal>(Format::from_diskdef(&String::from_utf8_lossy(&text), name))
    };
    let defined = if let Some(known) = Format::named(wish) {
        Ok(known.clone())
    } else if is_file(wish) {
        in_file(wish, None)?
    } else if let Some((path, name)) = wish.rsplit_once(':').filter(|(path, _)| is_file(path)) {
        in_file(path, Some(name))?
    } else if wish.split_whitespace().any(|word| word == "seclen") {
        Format::from_diskdef(wish, None)
    } else {
        let mut found = DISKDEFS.iter().filter_map(|path| in_file(path, Some(wish)).ok());
        let unknown = || Refusal::of(wish, "there is no such format; `mundart disk formats` lists the known ones");
        found.find(|format| *format != Err(FormatError::NotFound)).ok_or_else(unknown)?
    };
    defined.map_err(|error| Refusal::new(format!("--format: {error}")))
}
