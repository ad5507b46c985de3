//! `disk put` and `disk new`. The image is changed in memory, and then replaced in one step.

use super::{formats, open};
use crate::cli::{Additions, Image};
use crate::commands::{expect_apart, has_extension};
use crate::{Refusal, Status, host, load, report};
use mundart_media::disk::{self, Disk, Format, NewFile, PutError};
use std::path::Path;

const USUAL_FORMAT: &str = "scp-780k";
/// The extensions that promise more than a raw image.
const CONTAINERS: [&str; 8] = ["imd", "hfe", "td0", "cqm", "edsk", "dump", "gz", "zip"];

pub fn put(image: &Image, additions: &Additions) -> Result<Status, Refusal> {
    let (old, format) = open(image)?;
    let new = add(&old, format.as_ref(), additions, &image.path)?;
    let files = |bytes| Disk::read_as(bytes, format.as_ref()).map(|disk| disk.files).unwrap_or_default();
    let kept = files(&new);
    let replaced: Vec<String> = files(&old).into_iter().filter(|file| !kept.contains(file)).map(|it| it.name).collect();
    let loss = (!replaced.is_empty()).then(|| format!("this replaces {}", replaced.join(", ")));
    replace(&image.path, &new, loss.as_deref())
}

pub fn new(Image { path, format }: &Image, additions: &Additions) -> Result<Status, Refusal> {
    if has_extension(path, &CONTAINERS) {
        return Err(Refusal::of(path, "a new image is raw, so call it .img or .dsk"));
    }
    let chosen = formats::find(format.as_deref().unwrap_or(USUAL_FORMAT))?;
    let new = add(&disk::blank(&chosen), Some(&chosen), additions, path)?;
    let is_other = path.is_file() && !load::read_file(path).is_ok_and(|old| old.is_empty() || old == new);
    replace(path, &new, is_other.then_some("it exists already"))?;
    if format.is_none() {
        report::note(&format!("{}: the format is {}; --format chooses another", path.display(), chosen.name()));
    }
    Ok(Status::Success)
}

/// Writes the image. If that means a `loss`, the old one is kept beside it.
fn replace(path: &Path, image: &[u8], loss: Option<&str>) -> Result<Status, Refusal> {
    let kept = loss.map_or(Ok(()), |reason| host::keep_file(path, reason));
    kept.and_then(|()| host::write_file(path, image, false)).map_err(|error| Refusal::of(path, error))?;
    Ok(Status::Success)
}

/// `image`, which belongs at `path`, with the files added.
fn add(image: &[u8], format: Option<&Format>, additions: &Additions, path: &Path) -> Result<Vec<u8>, Refusal> {
    let Additions { sources, name, user, text } = additions;
    if name.is_some() && sources.len() != 1 {
        return Err(Refusal::new("--name is for a single file"));
    }
    let read = |source: &Path| {
        expect_apart(source, path)?;
        let data = load::read_file(source).map_err(|error| Refusal::of(source, error))?;
        let name = name.clone().unwrap_or_else(|| source.file_name().unwrap_or_default().to_string_lossy().into());
        Ok((name, if *text { with_cr_lf(&data) } else { data }))
    };
    let contents = sources.iter().map(|source| read(source)).collect::<Result<Vec<_>, Refusal>>()?;
    let files: Vec<NewFile> = contents.iter().map(|(name, data)| NewFile { name, user: *user, data }).collect();
    let image = disk::put(image, format, &files).map_err(|error| {
        let remedy = match error {
            PutError::Unsettled(_) => " with --format",
            PutError::BadName(_) => "; --name gives it another",
            _ => "",
        };
        Refusal::of(path, format!("{error}{remedy}"))
    })?;
    for NewFile { name, .. } in files.iter().filter(|file| has_host_lines(file.data)) {
        report::note(&format!("{name}: warning: its lines end with LF alone, which CP/M cannot read; use --text"));
    }
    Ok(image)
}

fn has_host_lines(data: &[u8]) -> bool {
    data.contains(&b'\n') && !data.contains(&b'\r') && !data.contains(&0) && str::from_utf8(data).is_ok()
}

/// The text with a CR before each LF that lacks one. LF CR stays, since it continues a line of BASIC.
fn with_cr_lf(text: &[u8]) -> Vec<u8> {
    let is_bare = |at: usize| text[at] == b'\n' && !text[..at].ends_with(b"\r") && !text[at + 1..].starts_with(b"\r");
    (0..text.len()).flat_map(|at| is_bare(at).then_some(b'\r').into_iter().chain([text[at]])).collect()
}
