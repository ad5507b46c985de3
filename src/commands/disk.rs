//! `disk list` and `disk get`.

use crate::cli::DiskAction;
use crate::{Refusal, Status, host, report};
use mundart_media::disk::{Disk, DiskFile};
use mundart_runtime::FileName;
use std::fmt::Write;
use std::path::Path;

pub fn run(action: DiskAction) -> Result<Status, Refusal> {
    match action {
        DiskAction::List { image } => list(&read_disk(&image)?),
        DiskAction::Get { image, names, output } => get(&read_disk(&image)?, &names, &output),
    }
}

fn read_disk(path: &Path) -> Result<Disk, Refusal> {
    let image = crate::load::read_file(path).map_err(|error| Refusal::of(path, error))?;
    Disk::read(&image).map_err(|error| Refusal::of(path, error))
}

/// Tells of the damage to the disk and to these files.
fn assess(disk: &Disk, files: &[&DiskFile]) -> Status {
    let of_files = files.iter().flat_map(|file| file.damage.iter().map(|damage| format!("{}: {damage}", file.name)));
    let damage: Vec<String> = disk.damage.iter().cloned().chain(of_files).collect();
    damage.iter().for_each(|line| report::note(line));
    if damage.is_empty() { Status::Success } else { Status::Fault }
}

fn list(disk: &Disk) -> Result<Status, Refusal> {
    let mut text = format!("{}: {} files\n", disk.description, disk.files.len());
    for file in &disk.files {
        let user = if file.user == 0 { String::new() } else { format!("  user {}", file.user) };
        let damaged = if file.damage.is_empty() { "" } else { "  damaged" };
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
        target
            .replace(file.name.as_ref(), &file.data, false)
            .map_err(|error| Refusal::of(folder.join(&file.name), error))?;
    }
    Ok(assess(disk, &chosen))
}
