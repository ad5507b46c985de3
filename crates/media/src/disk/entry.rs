//! One slot of a CP/M 2.2 directory.
//!
//! ```text
//!  0       1          9      12   13   14   15   16                               32
//! │ status │ name     │ type │ EX │ S1 │ S2 │ RC │ 16 block numbers, or 8 of 16 bits │
//!
//! status      the user number; E5 if the slot is free
//! name, type  padded with spaces; the top bits are attributes, such as read-only
//! EX, S2      the extent, S2 × 32 + EX: which 16K of the file this entry ends in
//! S1          the bytes used in the file's last record, or 0 for all; CP/M 3 and cpmtools set it
//! RC          the records in this extent, up to 128
//! blocks      0 where nothing was written; 16 bits wide if the disk has more than 256
//! ```
//!
//! Where the block list has room for more than 16K, an entry maps several extents. EX then names the last of them that
//! is in use, and RC counts only its records. A slot has no checksum, so telling a damaged entry from
//! garbage is a matter of how many of its parts make sense.

use super::layout::Layout;

/// The size of a slot in bytes.
pub const SLOT: usize = 32;
/// The records in an extent.
pub const EXTENT_RECORDS: usize = 128;
/// What formatting fills a disk with, and so the status of a free slot.
pub const FREE: u8 = 0xE5;

/// More blocks than any floppy has. A layout's own limit would let one bad number speak for a larger format.
const MAX_BLOCKS: usize = 1024;
/// The highest user number.
pub const MAX_USER: u8 = 31;
const LABEL: u8 = 0x20;
const TIME_STAMPS: u8 = 0x21;
const CDOS_LABEL: u8 = 0x81;

/// A name and type as they stand in the directory, less the attribute bits.
pub type Name = [u8; 11];

/// What a slot holds.
pub enum Slot {
    /// Nothing, or nothing that was ever an entry.
    Blank,
    /// An extent of a file.
    Live(Entry),
    /// An extent of a file that has been erased.
    Deleted(Entry),
    /// A label, a password or time stamps, which later systems keep among the entries.
    Extension,
    /// Bytes that are no entry.
    Garbage,
    /// Bytes that the image lacks, or that failed their check and are no entry.
    Unreadable,
}

/// One part of one file: an extent, or on some disks several.
pub struct Entry {
    /// The user number, unless the entry is deleted or damaged.
    pub status: u8,
    /// The file's name.
    pub name: Name,
    /// Which part of the file this is.
    pub extent: usize,
    /// Whether `extent` is all that EX and S2 say, with no stray bit masked off.
    pub has_valid_extent: bool,
    /// S1, as found.
    pub last_record_bytes: usize,
    /// RC, as found.
    pub record_count: usize,
    /// The records that the entry maps.
    pub records: usize,
    /// The block numbers, as found.
    pub blocks: Vec<usize>,
    /// Whether the extent is valid, the blocks end where the records do, and their numbers are plausible.
    pub is_consistent: bool,
    is_sound: bool,
}

impl Slot {
    /// Interprets the bytes of the slot with the given index.
    pub fn parse(bytes: &[u8; SLOT], index: usize, layout: &Layout) -> Slot {
        if *bytes == [FREE; SLOT] {
            return Slot::Blank;
        }
        let entry = Entry::parse(bytes, layout);
        let [ex, s2, rc] = [bytes[12], bytes[14], bytes[15]];
        let wild_numbers = u8::from(ex > 31) + u8::from(s2 > 15) + u8::from(rc > 128);
        let is_nameless_void = entry.name == [0; 11] && entry.records == 0;
        let is_entry = (entry.is_consistent && !is_nameless_void) || (entry.has_plain_name() && wild_numbers <= 1);
        match entry.status {
            FREE if entry.is_consistent => Slot::Deleted(entry),
            FREE => Slot::Blank,
            LABEL | CDOS_LABEL if entry.name[0].is_ascii_graphic() && !entry.is_sound() => Slot::Extension,
            TIME_STAMPS if index % 4 == 3 && !entry.is_sound() => Slot::Extension,
            // A password entry has the user number plus 16, and its mode in the top bits of EX.
            16..=MAX_USER if entry.has_plain_name() && ex != 0 && ex % 32 == 0 => Slot::Extension,
            0..=MAX_USER if is_entry => Slot::Live(entry),
            _ if entry.is_sound() => Slot::Live(entry),
            _ => Slot::Garbage,
        }
    }

    /// The slot's entry, whether live or deleted.
    pub fn entry(&self) -> Option<&Entry> {
        match self {
            Slot::Live(entry) | Slot::Deleted(entry) => Some(entry),
            _ => None,
        }
    }

    /// Whether an entry may have been lost here.
    pub fn is_lost(&self) -> bool {
        matches!(self, Slot::Garbage | Slot::Unreadable)
    }
}

impl Entry {
    fn parse(bytes: &[u8; SLOT], layout: &Layout) -> Entry {
        let [ex, s1, s2, rc] = [12, 13, 14, 15].map(|i| usize::from(bytes[i]));
        let extent = s2 % 16 * 32 + ex % 32;
        let little_endian = |number: &[u8]| number.iter().rfold(0, |high, &low| high << 8 | usize::from(low));
        let mut entry = Entry {
            status: bytes[0],
            name: std::array::from_fn(|i| bytes[1 + i] & 0x7F),
            extent: extent / layout.entry_extents,
            has_valid_extent: ex < 32 && s2 < 16,
            last_record_bytes: s1,
            record_count: rc,
            records: extent % layout.entry_extents * EXTENT_RECORDS + rc,
            blocks: bytes[16..].chunks(layout.format.block_number_size()).map(little_endian).collect(),
            is_consistent: false,
            is_sound: false,
        };
        let plausible = layout.format.directory_blocks.min(2)..layout.format.blocks.max(MAX_BLOCKS);
        entry.is_consistent = entry.has_valid_extent
            && rc <= EXTENT_RECORDS
            && entry.mapped_blocks() == entry.records.div_ceil(layout.block_records())
            && entry.used_blocks().all(|block| plausible.contains(&block));
        let repeats = |(index, block): (usize, &usize)| *block != 0 && entry.blocks[..index].contains(block);
        entry.is_sound = entry.is_consistent
            && entry.records > 0
            && entry.has_plain_name()
            && !entry.blocks.iter().enumerate().any(repeats);
        entry
    }

    /// The user number, if the status is one.
    pub fn user(&self) -> Option<u8> {
        (self.status <= MAX_USER).then_some(self.status)
    }

    /// The block numbers other than 0.
    pub fn used_blocks(&self) -> impl Iterator<Item = usize> {
        self.blocks.iter().copied().filter(|&block| block != 0)
    }

    /// How many places of the block list come before its unused end.
    pub fn mapped_blocks(&self) -> usize {
        self.blocks.iter().rposition(|&block| block != 0).map_or(0, |last| last + 1)
    }

    /// Whether the name is printable and does not begin with a space.
    pub fn has_plain_name(&self) -> bool {
        self.name[0] != b' ' && self.name.iter().all(|byte| (b' '..=b'~').contains(byte))
    }

    /// Whether the entry maps data and makes sense in every part, which chance hardly ever brings about.
    pub fn is_sound(&self) -> bool {
        self.is_sound
    }
}
