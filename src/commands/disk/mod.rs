//! The `disk` commands. Those that only read are here.

mod formats;
mod put;

use crate::cli::{DiskAction, Image};
use crate::{Refusal, Status, host, load, report};
use mundart_media::disk::{Disk, DiskFile, Format};
use mundart_runtime::FileName;
use std::fmt::Write;
use std::path::Path;

pub fn run(action: DiskAction) -> Result<Status, Refusal> {
    match action {
        DiskAction::List { image } => list(&read(&image)?),
        DiskAction::Get { image, names, output } => get(&read(&image)?, &names, &output),
        DiskAction::Put { image, additions } => put::put(&image, &additions),
        DiskAction::New { image, additions } => put::new(&image, &additions),
        DiskAction::Formats { name } => formats::list(name.as_deref()),
    }
}

/// The bytes of an image, and its format if the user has named one.
fn open(Image { path, format }: &Image) -> Result<(Vec<u8>, Option<Format>), Refusal> {
    let format = format.as_deref().map(formats::find).transpose()?;
    Ok((load::read_file(path).map_err(|error| Refusal::of(path, error))?, format))
}

fn read(image: &Image) -> Result<Disk, Refusal> {
    let (bytes, format) = open(image)?;
    Disk::read_as(&bytes, format.as_ref()).map_err(|error| Refusal::of(&image.path, error))
}

/// Tells of a guessed format, and of the damage to the disk and to these files.
fn assess(disk: &Disk, files: &[&DiskFile]) -> Status {
    let doubt = disk.doubt.iter().map(|doubt| format!("{doubt}; any file may be wrong, and --format names the format"));
    let of_files = files.iter().flat_map(|file| file.faults().map(|fault| format!("{}: {fault}", file.name)));
    let damage: Vec<String> = doubt.chain(disk.damage.iter().cloned()).chain(of_files).collect();
    damage.iter().for_each(|line| report::note(line));
    if damage.is_empty() { Status::Success } else { Status::Fault }
}

fn list(disk: &Disk) -> Result<Status, Refusal> {
    let mut text = format!("{}: {} files\n", disk.description, disk.files.len());
    for file in &disk.files {
        let user = if file.user == 0 { String::new() } else { format!("  user {}", file.user) };
        let damaged = match disk.doubt {
            Some(_) => "  may be damaged",
            None if file.damage.is_empty() => "",
            None => "  damaged",
        };
        _ = writeln!(text, "{:14} {:7}{user}{damaged}", file.name, file.data.len());
    }
    let status = super::print(text.as_bytes(), Status::Success)?;
    Ok(if status == Status::Success { assess(disk, &disk.files.iter().collect::<Vec<_>>()) } else { status })
}

fn get(disk: &Disk, patterns: &[String], folder: &Path) -> Result<Status, Refusal> {
    let fits = |pattern: &str, file: &DiskFile| {
        let names = FileName::of_host_file(b'A', pattern)
            .filter(FileName::has_wildcards)
            .zip(FileName::of_host_file(b'A', &file.name));
        file.name.eq_ignore_ascii_case(pattern) || names.is_some_and(|(pattern, name)| pattern.matches(&name))
    };
    if let Some(missing) = patterns.iter().find(|pattern| !disk.files.iter().any(|file| fits(pattern, file))) {
        return Err(Refusal::of(missing, "the disk has no such file"));
    }
    let chosen: Vec<_> =
        disk.files.iter().filter(|file| patterns.is_empty() || patterns.iter().any(|it| fits(it, file))).collect();
    let target = std::fs::create_dir_all(folder)
        .and_then(|()| host::Folder::open(folder))
        .map_err(|error| Refusal::of(folder, error))?;
    for file in &chosen {
        let path = folder.join(&file.name);
        let is_other = path.is_file() && !load::read_file(&path).is_ok_and(|old| old == file.data);
        // A link is replaced itself, so the file that it leads to is not at risk.
        if is_other && !path.is_symlink() {
            host::keep_file(&path, "it differs from the file on the disk")
                .map_err(|error| Refusal::of(&path, error))?;
        }
        target.replace(file.name.as_ref(), &file.data, false).map_err(|error| Refusal::of(&path, error))?;
    }
    Ok(assess(disk, &chosen))
}
