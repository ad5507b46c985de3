//! LBR: CP/M files in a row, behind a directory. All is measured in records of 128 bytes, low byte first.
//!
//! ```text
//!  0       1      9      12      14       16    18       26        27      32
//! │ status │ name │ type │ start │ length │ CRC │ dates  │ padding │ unused │
//!
//! status    0 for a file, FE if it was deleted, FF if the entry was never used
//! CRC       XMODEM's, over whole records; 0 in libraries older than the field
//! padding   the bytes of the last record that are no part of the file
//! ```
//!
//! The first entry has no name and describes the directory itself. Its CRC is computed with zeros in its own place.

use crc::{CRC_16_XMODEM, Crc};

use super::{ArchiveError, BAD_CHECKSUM, CUT_SHORT, Unpacking};

static CRC: Crc<u16> = Crc::<u16>::new(&CRC_16_XMODEM);

const RECORD: usize = 128;
const ENTRY: usize = 32;
const FILE: u8 = 0;

/// Whether `start` is a directory's own entry.
pub fn has_signature(start: &[u8]) -> bool {
    // No directory is longer than 255 records, which sets this entry apart from a nameless one on a disk.
    matches!(start.strip_prefix(b"\0           \0\0"), Some([1..=255, 0, ..]))
}

/// Takes out every file.
pub fn read(bytes: &[u8], unpacking: &mut Unpacking) -> Result<(), ArchiveError> {
    let own = Entry(bytes.first_chunk().ok_or(unpacking.malformed())?);
    let directory = bytes.get(..own.length()).ok_or(unpacking.malformed())?;
    if !own.vouches_for(&[&directory[..16], &[0, 0], &directory[18..]].concat()) {
        unpacking.archive.damage.push(format!("directory: {BAD_CHECKSUM}"));
    }
    for entry in directory.as_chunks().0.iter().skip(1).filter(|entry| entry[0] == FILE).map(Entry) {
        let rest = bytes.get(entry.start()..).unwrap_or_default();
        let (data, fault) = match rest.get(..entry.length()) {
            Some(records) => {
                let fault = (!entry.vouches_for(records)).then_some(BAD_CHECKSUM);
                (&records[..records.len().saturating_sub(entry.padding())], fault)
            }
            None => (rest, Some(CUT_SHORT)),
        };
        let name = unpacking.cpm_name(&[&entry.0[1..9], b".", &entry.0[9..12]].concat());
        unpacking.add(&name, data.to_vec(), fault)?;
    }
    Ok(())
}

struct Entry<'a>(&'a [u8; ENTRY]);

impl Entry<'_> {
    fn word(&self, at: usize) -> u16 {
        u16::from_le_bytes([self.0[at], self.0[at + 1]])
    }

    fn start(&self) -> usize {
        usize::from(self.word(12)) * RECORD
    }

    fn length(&self) -> usize {
        usize::from(self.word(14)) * RECORD
    }

    fn padding(&self) -> usize {
        Some(self.0[26].into()).filter(|&bytes| bytes < RECORD).unwrap_or(0)
    }

    fn vouches_for(&self, records: &[u8]) -> bool {
        self.word(16) == 0 || self.word(16) == CRC.checksum(records)
    }
}
