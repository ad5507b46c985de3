//! What a CP/M system had to know about a disk, since the disk does not say.
//!
//! CP/M sees a disk as a row of tracks; on two sides they mostly alternate, so track 5 is cylinder 2, side 1. The first
//! few hold the system. The rest is the *data area*: 128-byte records, grouped into blocks, of which the first are the
//! directory.
//!
//! ```text
//! │ system tracks │ block 0 │ block 1 │ block 2 │ block 3 │ …
//!                 │     directory     │ files
//! ```
//!
//! Within a track the sectors may be used out of order, with a *skew*, to give a slow machine time between them.
//!
//! A boot ROM wants the first tracks in its own shape, whatever the rest of the disk has. That makes no difference
//! where sectors have addresses, but in a raw image it moves the data area.

mod diskdef;
mod table;

use std::fmt;

pub use diskdef::FormatError;
pub(super) use diskdef::define;

use super::entry::EXTENT_RECORDS;

/// The unit in which CP/M reads and measures files.
pub const RECORD: usize = 128;

/// The shape of a disk's tracks and of its file system.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Format {
    /// At least one.
    names: Vec<String>,
    description: String,
    machine: Option<&'static str>,
    terminal: Option<Terminal>,
    /// The tracks of all sides together.
    pub(super) tracks: usize,
    /// A diskdef does not say.
    pub(super) sides: Option<usize>,
    pub(super) side_order: SideOrder,
    pub(super) sector_size: usize,
    /// The places of a track's sectors in the order of use, counted from 0.
    pub(super) skew: Vec<usize>,
    /// The sectors before the data area.
    pub(super) system_sectors: usize,
    /// How many of the first tracks have another shape, and the bytes in each.
    pub(super) boot_tracks: (usize, usize),
    /// The bytes of an image before the first track.
    pub(super) offset: usize,
    pub(super) block_size: usize,
    /// The number of blocks, the directory's included.
    pub(super) blocks: usize,
    /// The slots of the directory.
    pub(super) entries: usize,
    /// The blocks kept from files, which may be more than the slots need.
    pub(super) directory_blocks: usize,
    /// The extents that an entry maps.
    pub(super) entry_extents: usize,
    /// Whether its images have the Altair's frames around their sectors.
    pub(super) is_framed: bool,
    /// Whether its files end with a whole record, whatever their entries say.
    pub(super) has_whole_records: bool,
    pub(super) is_rare: bool,
}

/// The order in which the tracks of two sides follow each other.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum SideOrder {
    Alternating,
    /// All of side 0, and then all of side 1.
    OutOut,
    /// All of side 0, and then side 1 from its last cylinder back.
    OutBack,
}

/// The control codes that the screen of a machine obeyed, and that the programs on its disks will send.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Terminal {
    /// Those of Robotron's SCP.
    Scp,
    /// Those of the Lear Siegler ADM-3A, which the Kaypro extends.
    Adm3a,
    /// Those of the Osborne 1, a part of the TeleVideo 920's.
    Osborne,
    /// Those of the DEC VT52.
    Vt52,
    /// Those of the DEC VT100.
    Vt100,
}

impl Format {
    /// Every known format.
    pub fn all() -> &'static [Format] {
        &table::FORMATS
    }

    /// The known format that has this name or description. Case, spaces and punctuation play no part.
    pub fn named(name: &str) -> Option<&'static Format> {
        let plain = |name: &str| name.replace(|c: char| !c.is_alphanumeric(), "").to_lowercase();
        let wanted = plain(name);
        let by_name = Self::all().iter().find(|format| format.names.iter().any(|name| plain(name) == wanted));
        by_name.or_else(|| Self::all().iter().find(|format| plain(&format.description) == wanted))
    }

    /// Reads a definition in the language of cpmtools' `diskdefs`: the one called `name`, or else the only one in
    /// `text`. A single one may lack `diskdef NAME` and `end`.
    ///
    /// # Errors
    ///
    /// Fails if there is no such definition, or if it describes no possible disk.
    pub fn from_diskdef(text: &str, name: Option<&str>) -> Result<Format, FormatError> {
        diskdef::find(text, name)
    }

    /// The name to ask for it by, such as `kaypro-2`.
    pub fn name(&self) -> &str {
        &self.names[0]
    }

    /// All of its names.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// The maker or family of the machines that used it, such as `Kaypro`, unless many did.
    pub fn machine(&self) -> Option<&'static str> {
        self.machine
    }

    /// The screen of those machines, if they had one of their own.
    pub fn terminal(&self) -> Option<Terminal> {
        self.terminal
    }

    /// Cylinders, sides, sectors and bytes, such as `80x2x5x1024`.
    pub fn shape(&self) -> String {
        let sides = self.sides.unwrap_or(1);
        format!("{}x{sides}x{}x{}", self.tracks / sides, self.skew.len(), self.sector_size)
    }

    /// The definition with which cpmtools reads a raw image of this format, where its language suffices.
    pub fn to_diskdef(&self) -> Option<String> {
        diskdef::write(self)
    }

    /// Bytes per data track.
    pub(super) fn track_size(&self) -> usize {
        self.skew.len() * self.sector_size
    }

    /// The bytes of a block number in an entry.
    pub(super) fn block_number_size(&self) -> usize {
        if self.blocks > 256 { 2 } else { 1 }
    }

    /// The extents that an entry has room for.
    pub(super) fn most_entry_extents(&self) -> usize {
        16 / self.block_number_size() * self.block_size / (EXTENT_RECORDS * RECORD)
    }
}

/// Prints the description, such as `Kaypro II`.
impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.description)
    }
}
