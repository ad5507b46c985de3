//! ZIP, with members that are stored, deflated, or shrunk, reduced or imploded as by PKZIP 1.
//!
//! The list of members stands at the end, which a broken download lacks. The members are then read from the front.

use std::io::{Cursor, Read};

use zip::ZipArchive;
use zip::read::{ZipFile, read_zipfile_from_stream};
use zip::result::ZipError;

use super::{ArchiveError, CUT_SHORT, MOST_MEMBERS, Unpacking};

/// Where macOS keeps the attributes of the other members.
const ATTRIBUTES_FOLDER: &str = "__MACOSX/";

/// Unpacks every member that is a file.
pub fn read(bytes: &[u8], unpacking: &mut Unpacking) -> Result<(), ArchiveError> {
    let Ok(mut zip) = ZipArchive::new(Cursor::new(bytes)) else { return salvage(bytes, unpacking) };
    if zip.len() > MOST_MEMBERS {
        return Err(ArchiveError::TooManyMembers);
    }
    if zip.decompressed_size().is_some_and(|size| size > unpacking.room as u128) {
        return Err(ArchiveError::TooLarge);
    }
    for index in 0..zip.len() {
        let name = zip.name_for_index(index).unwrap_or_default().to_owned();
        match zip.by_index(index) {
            Ok(file) => add(file, unpacking)?,
            Err(error) => unpacking.add(&name, Vec::new(), Some(&why_unreadable(&error)))?,
        }
    }
    Ok(())
}

fn salvage(mut bytes: &[u8], unpacking: &mut Unpacking) -> Result<(), ArchiveError> {
    while let Ok(Some(file)) = read_zipfile_from_stream(&mut bytes) {
        add(file, unpacking)?;
    }
    unpacking.archive.damage.push("the list of files at its end is lost, so some may be missing".to_owned());
    if unpacking.archive.members.is_empty() { Err(unpacking.malformed()) } else { Ok(()) }
}

fn add(file: ZipFile<impl Read>, unpacking: &mut Unpacking) -> Result<(), ArchiveError> {
    let name = file.name().to_owned();
    if !file.is_file() || name.starts_with(ATTRIBUTES_FOLDER) {
        return Ok(());
    }
    if file.size() > unpacking.room as u64 {
        return Err(ArchiveError::TooLarge);
    }
    unpacking.add_stream(&name, file)
}

fn why_unreadable(error: &ZipError) -> String {
    match *error {
        ZipError::UnsupportedArchive(ZipError::PASSWORD_REQUIRED) => "it needs a password".to_owned(),
        ZipError::CompressionMethodNotSupported(method) => {
            let name = match method {
                9 => "Deflate64",
                12 => "bzip2",
                14 => "LZMA",
                93 => "Zstandard",
                95 => "XZ",
                98 => "PPMd",
                _ => &format!("method {method}"),
            };
            format!("it is packed with {name}, which is not supported")
        }
        _ => CUT_SHORT.to_owned(),
    }
}
