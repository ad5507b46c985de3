//! The disk calls of CP/M 2.2, on the same drives that BASIC's own statements use.
//!
//! ```text
//! control block   │ drive │ name : 8 │ type : 3 │ extent │ · │ module │ records │ … : 16 │ record │ random record : 3 │
//!                   0       1                     12           14       15        16       32       33
//! ```
//!
//! A control block holds all that is known of an open file, so each call finds the file by its name.

use crate::files::{RECORD, host_error};
use crate::memory::Mark;
use crate::{Done, File, FileName, Machine};
use mundart_syntax::file::END_MARK;
use std::io::{self, Seek, SeekFrom, Write};

const EXTENT: u16 = 12;
const MODULE: u16 = 14;
const RECORD_COUNT: u16 = 15;
const NEW_NAME: u16 = 16;
const NEXT_RECORD: u16 = 32;
const RANDOM_RECORD: u16 = 33;
const RECORDS_PER_EXTENT: usize = 128;
const EXTENTS_PER_MODULE: usize = 32;
const DIRECTORY_ENTRY: usize = 32;
const UNUSED_ENTRY: u8 = 0xE5;

const NOT_FOUND: u16 = 0xFF;
const END_OF_FILE: u16 = 1;
const OUT_OF_RANGE: u16 = 6;

const USUAL_BUFFER: u16 = 0x80;
/// Where page zero shows the current drive and user.
const CURRENT: usize = 4;
/// The description of a disk, and its map of used blocks: those of an empty 8-inch floppy.
const PARAMETERS: u16 = 0xF340;
const EIGHT_INCH: [u8; 15] = [26, 0, 3, 7, 0, 242, 0, 63, 0, 0xC0, 0, 16, 0, 2, 0];
const ALLOCATION: u16 = 0xF350;

#[derive(Default)]
pub(super) struct Disk {
    /// Where records go, unless that is the usual place.
    buffer: Option<u16>,
    drive: u8,
    user: u8,
    /// What a search has still to give, the last first.
    found: Vec<FileName>,
    /// The file that was last read or written, so that a row of calls opens it once.
    read: Option<(FileName, Vec<u8>)>,
    written: Option<(FileName, Box<dyn File>)>,
}

impl Machine {
    pub(super) fn prepare_disk(&mut self) {
        self.provide(PARAMETERS, &EIGHT_INCH, Mark::Plain);
        self.provide(ALLOCATION, &[&[EIGHT_INCH[9]][..], &[0; 30]].concat(), Mark::Plain);
    }

    /// BASIC is about to use a drive itself, so what machine code has read may be out of date.
    pub(crate) fn forget_system_files(&mut self) {
        (self.processor.disk.read, self.processor.disk.written) = (None, None);
    }

    /// Carries out system call `function`, whose argument is in DE, and gives its result.
    pub(super) fn disk_call(&mut self, function: u8, argument: u16) -> Done<u16> {
        let disk = &mut self.processor.disk;
        match (function, argument as u8) {
            (13, _) => (disk.buffer, disk.drive) = (None, 0),
            (14, drive) => disk.drive = drive % 16,
            (15..=17 | 19..=23 | 30 | 33..=36 | 40, _) => return self.file_call(function, argument),
            (18, _) => return self.next_entry(),
            (24, _) => return Ok(1 | 1 << disk.drive),
            (25, _) => return Ok(disk.drive.into()),
            (26, _) => disk.buffer = Some(argument),
            (27, _) => return Ok(ALLOCATION),
            (31, _) => return Ok(PARAMETERS),
            (32, 0xFF) => return Ok(disk.user.into()),
            (32, user) => disk.user = user % 16,
            // No drive needs to be protected or logged in again.
            (28 | 29 | 37, _) => {}
            _ => self.warn_once("system call", || {
                format!("machine code makes system call {function}, which CP/M 2.2 does not have")
            }),
        }
        self.image()[CURRENT] = self.processor.disk.user << 4 | self.processor.disk.drive;
        Ok(0)
    }

    /// The name in the control block at `block`, if a file can have it. The top bits of its letters are attributes.
    fn name_at(&mut self, block: u16) -> Option<FileName> {
        let bytes: Vec<u8> = self.read_bytes(block, 12).into_iter().map(|byte| byte & 0x7F).collect();
        let drive = if (1..=16).contains(&bytes[0]) { bytes[0] - 1 } else { self.processor.disk.drive };
        FileName::parse(&[&[b'A' + drive, b':'], bytes[1..9].trim_ascii_end(), b".", &bytes[9..]].concat(), "").ok()
    }

    fn file_call(&mut self, function: u8, block: u16) -> Done<u16> {
        let field = |offset: u16| block.wrapping_add(offset);
        let [extent, module, record] =
            [EXTENT, MODULE, NEXT_RECORD].map(|offset| usize::from(self.read(field(offset))));
        let next = (module % 64 * EXTENTS_PER_MODULE + extent % EXTENTS_PER_MODULE) * RECORDS_PER_EXTENT + record;
        let chosen =
            self.read_bytes(field(RANDOM_RECORD), 3).into_iter().rfold(0, |sum, byte| sum << 8 | usize::from(byte));
        let is_transfer = matches!(function, 20 | 21 | 33 | 34 | 40);
        let name = self.name_at(block).filter(|name| matches!(function, 15 | 17 | 19) || !name.has_wildcards());
        let Some(name) = name else { return Ok(if is_transfer { END_OF_FILE } else { NOT_FOUND }) };
        if !is_transfer {
            self.flush_files()?;
        }
        let mut found = if is_transfer { Vec::new() } else { self.matching(&name).unwrap_or_default() };
        let failed = |error| host_error(&name, &error);
        match function {
            20 | 21 => return self.transfer_record(&name, block, next, function == 21, next + 1),
            33 | 34 | 40 if chosen > u16::MAX.into() => return Ok(OUT_OF_RANGE),
            33 | 34 | 40 => return self.transfer_record(&name, block, chosen, function != 33, chosen),
            17 => {
                found.reverse();
                self.processor.disk.found = found;
                return self.next_entry();
            }
            22 => {
                self.host.drives.open(&name, true).map_err(failed)?;
                self.write_bytes(field(MODULE), &[0, 0]);
            }
            35 | 36 => {
                let number = if function == 35 { self.records_in(&name) } else { next };
                self.write_bytes(field(RANDOM_RECORD), &(number as u32).to_le_bytes()[..3]);
            }
            _ if found.is_empty() => return Ok(NOT_FOUND),
            15 => {
                let records = self.records_in(&found[0]).saturating_sub(extent * RECORDS_PER_EXTENT);
                self.write_bytes(field(1), &found[0].control_block()[1..]);
                self.write_bytes(field(MODULE), &[0, records.min(RECORDS_PER_EXTENT) as u8]);
            }
            19 => found.iter().try_for_each(|name| self.host.drives.remove(name)).map_err(failed)?,
            23 => {
                let new = self.name_at(field(NEW_NAME)).filter(|new| !new.has_wildcards());
                let new = new.map(|mut new| (new.drive = name.drive, new).1).filter(|new| self.matching(new).is_err());
                let Some(new) = new else { return Ok(NOT_FOUND) };
                self.host.drives.rename(&name, &new).map_err(failed)?;
            }
            // A file needs no closing, and has no attributes.
            _ => {}
        }
        Ok(0)
    }

    fn file_bytes(&mut self, name: &FileName) -> &[u8] {
        let read = self.processor.disk.read.take().filter(|(known, _)| known == name);
        let read = read.unwrap_or_else(|| (name.clone(), self.host.drives.read(name).unwrap_or_default()));
        &self.processor.disk.read.insert(read).1
    }

    fn records_in(&mut self, name: &FileName) -> usize {
        self.file_bytes(name).len().div_ceil(RECORD)
    }

    /// Gives the next file of a search, as the first entry of a directory's record.
    fn next_entry(&mut self) -> Done<u16> {
        let Some(name) = self.processor.disk.found.pop() else { return Ok(NOT_FOUND) };
        let mut record = [UNUSED_ENTRY; RECORD];
        record[..DIRECTORY_ENTRY].fill(0);
        record[1..12].copy_from_slice(&name.control_block()[1..]);
        record[usize::from(RECORD_COUNT)] = self.records_in(&name).min(RECORDS_PER_EXTENT) as u8;
        self.write_bytes(self.processor.disk.buffer.unwrap_or(USUAL_BUFFER), &record);
        Ok(0)
    }

    /// Reads or writes record `number`, and makes the control block point to `next`.
    fn transfer_record(&mut self, name: &FileName, block: u16, number: usize, writes: bool, next: usize) -> Done<u16> {
        let buffer = self.processor.disk.buffer.unwrap_or(USUAL_BUFFER);
        if writes {
            let record = self.read_bytes(buffer, RECORD);
            if self.processor.disk.written.as_ref().is_none_or(|(known, _)| known != name)
                && self.matching(name).is_err()
            {
                return Ok(END_OF_FILE);
            }
            self.write_record(name, number, &record).map_err(|error| host_error(name, &error))?;
        } else {
            let Some(bytes) = self.file_bytes(name).chunks(RECORD).nth(number) else { return Ok(END_OF_FILE) };
            let mut record = [END_MARK; RECORD];
            record[..bytes.len()].copy_from_slice(bytes);
            self.write_bytes(buffer, &record);
        }
        let extent = next / RECORDS_PER_EXTENT;
        for (offset, value) in [
            (NEXT_RECORD, next % RECORDS_PER_EXTENT),
            (EXTENT, extent % EXTENTS_PER_MODULE),
            (MODULE, extent / EXTENTS_PER_MODULE),
        ] {
            self.write(block.wrapping_add(offset), value as u8);
        }
        Ok(0)
    }

    fn write_record(&mut self, name: &FileName, number: usize, record: &[u8]) -> io::Result<()> {
        let disk = &mut self.processor.disk;
        disk.read.take_if(|(known, _)| known == name);
        let written = match disk.written.take().filter(|(known, _)| known == name) {
            Some(written) => written,
            None => (name.clone(), self.host.drives.open(name, false)?),
        };
        let (_, file) = disk.written.insert(written);
        file.seek(SeekFrom::Start((number * RECORD) as u64))?;
        file.write_all(record)
    }
}
