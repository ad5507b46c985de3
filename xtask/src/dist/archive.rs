//! The forms of archives. A `time` is in seconds since 1970.

use super::Entry;
use crate::tools::Result;
use chrono::{Datelike, Timelike};
use flate2::{Compression, write::GzEncoder};
use std::collections::BTreeSet;
use std::io::{Cursor, Write};
use tar::{EntryType, Header};
use zip::{DateTime, ZipWriter, write::SimpleFileOptions};

pub fn gzip(bytes: &[u8]) -> Result<Vec<u8>> {
    let mut packer = GzEncoder::new(Vec::new(), Compression::best());
    packer.write_all(bytes)?;
    Ok(packer.finish()?)
}

/// Each folder comes before its files, which `dpkg` insists on.
pub fn tar_gz(entries: &[Entry], time: u64) -> Result<Vec<u8>> {
    let mut tar = tar::Builder::new(Vec::new());
    let mut add = |path: &str, kind, mode, contents: &[u8]| {
        let mut header = Header::new_gnu();
        header.set_entry_type(kind);
        header.set_mode(mode);
        header.set_uid(0);
        header.set_gid(0);
        header.set_mtime(time);
        header.set_size(contents.len() as u64);
        tar.append_data(&mut header, path, contents)
    };
    let folders = entries.iter().flat_map(|it| it.path.match_indices('/').map(|(slash, _)| &it.path[..=slash]));
    for folder in BTreeSet::from_iter(folders) {
        add(folder, EntryType::Directory, 0o755, &[])?;
    }
    for entry in entries {
        add(&entry.path, EntryType::Regular, entry.mode(), &entry.contents)?;
    }
    gzip(&tar.into_inner()?)
}

pub fn zip(entries: &[Entry], time: u64) -> Result<Vec<u8>> {
    let time = chrono::DateTime::from_timestamp(time.try_into()?, 0).ok_or("the commit has no sound time")?;
    let [month, day, hour, minute] = [time.month(), time.day(), time.hour(), time.minute()].map(|it| it as u8);
    let time = DateTime::from_date_and_time(time.year().try_into()?, month, day, hour, minute, 0)?;
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    for entry in entries {
        let options = SimpleFileOptions::default().last_modified_time(time).unix_permissions(entry.mode());
        zip.start_file(&entry.path, options)?;
        zip.write_all(&entry.contents)?;
    }
    Ok(zip.finish()?.into_inner())
}
