//! The known formats, and the ways in which each can be laid out.
//!
//! CP/M sees a disk as a row of tracks; on two sides they alternate, so track 5 is cylinder 2, side 1. The first few
//! hold the system. The rest is the *data area*: 128-byte records, grouped into blocks, of which the first are the
//! directory.
//!
//! ```text
//! │ system tracks │ block 0 │ block 1 │ block 2 │ block 3 │ …
//!                 │     directory     │ files
//! ```
//!
//! A boot ROM wants the first tracks in its own shape, whatever the rest of the disk has. That makes no difference
//! where sectors have addresses, but in a raw image it moves the data area.

use std::fmt;

use super::sectors::Address;

/// The unit in which CP/M reads and measures files.
pub const RECORD: usize = 128;

/// The shape of a disk's data tracks and of its blocks.
pub struct Format {
    /// What it is called with system tracks.
    name: &'static str,
    /// What it is called without them.
    data_disk_name: &'static str,
    /// The number of cylinders.
    pub cylinders: usize,
    /// The number of sides.
    pub sides: usize,
    /// Sectors per track.
    pub sectors: usize,
    /// Bytes per sector.
    pub sector_size: usize,
    /// The sector numbers in the order of use, or nothing if that is 1, 2, 3, …
    skew: &'static [u8],
    /// Bytes per block.
    pub block_size: usize,
    /// The directory takes two blocks or more, up to this many.
    pub max_directory_blocks: usize,
    /// Whether the format is so rare, and so like another, that any garbage in the directory rules it out.
    pub needs_clean_directory: bool,
    /// The numbers of system tracks that occur, the commonest first.
    system_tracks: &'static [usize],
    /// The bytes that boot tracks of another shape may hold.
    boot_track_sizes: &'static [usize],
    /// The total sizes of mixed system tracks that real disks are known to have.
    known_mixes: &'static [usize],
}

const IBM_3740: Format = Format {
    name: "IBM 3740",
    data_disk_name: "IBM 3740",
    cylinders: 77,
    sides: 1,
    sectors: 26,
    sector_size: 128,
    skew: &[1, 7, 13, 19, 25, 5, 11, 17, 23, 3, 9, 15, 21, 2, 8, 14, 20, 26, 6, 12, 18, 24, 4, 10, 16, 22],
    block_size: 1024,
    max_directory_blocks: 2,
    needs_clean_directory: false,
    system_tracks: &[2],
    boot_track_sizes: &[],
    known_mixes: &[],
};

/// Some copying programs write the sectors in the order of use.
const IBM_3740_UNSKEWED: Format =
    Format { name: "IBM 3740 without skew", skew: &[], needs_clean_directory: true, ..IBM_3740 };

const SCP_624K: Format = Format {
    name: "SCP 624K",
    data_disk_name: "SCP 640K",
    cylinders: 80,
    sides: 2,
    sectors: 16,
    sector_size: 256,
    skew: &[],
    block_size: 2048,
    max_directory_blocks: 4,
    needs_clean_directory: false,
    system_tracks: &[4, 2, 0],
    boot_track_sizes: &[26 * 128, 16 * 128],
    // SCP 1700 boots from one FM track.
    known_mixes: &[16 * 128 + 3 * 4096],
};

const SCP_780K: Format = Format {
    name: "SCP 780K",
    data_disk_name: "SCP 800K",
    sectors: 5,
    sector_size: 1024,
    boot_track_sizes: &[26 * 128, 16 * 128, 16 * 256],
    // CP/A boots from three tracks of small sectors, SCPX from two tracks of the 624K shape.
    known_mixes: &[3 * 26 * 128 + 5120, 2 * 16 * 256 + 2 * 5120],
    ..SCP_624K
};

/// Every known format. Where the evidence is equal, the earlier one is taken.
pub static FORMATS: [Format; 4] = [IBM_3740, SCP_624K, SCP_780K, IBM_3740_UNSKEWED];

impl Format {
    /// Bytes per data track.
    pub fn track_size(&self) -> usize {
        self.sectors * self.sector_size
    }

    /// The layouts with all tracks of one shape.
    pub fn plain_layouts(&'static self) -> impl Iterator<Item = Layout> {
        self.system_tracks.iter().map(move |&system_tracks| Layout {
            format: self,
            system_tracks,
            raw_start: system_tracks * self.track_size(),
            is_known: true,
        })
    }

    /// The layouts whose system tracks begin with one or more boot tracks of another shape.
    pub fn mixed_layouts(&'static self) -> Vec<Layout> {
        let mut layouts = Vec::new();
        for plain in self.plain_layouts() {
            for boot_track_size in self.boot_track_sizes {
                for boot_tracks in 1..=plain.system_tracks {
                    let raw_start = plain.raw_start - boot_tracks * (self.track_size() - boot_track_size);
                    let is_known = plain.system_tracks == 4 && self.known_mixes.contains(&raw_start);
                    layouts.push(Layout { raw_start, is_known, ..plain });
                }
            }
        }
        layouts
    }
}

/// A format together with the place where its data area begins.
#[derive(Clone, Copy)]
pub struct Layout {
    /// The shape of the data area.
    pub format: &'static Format,
    /// The tracks before it.
    pub system_tracks: usize,
    /// The bytes before it in a raw image.
    raw_start: usize,
    /// Whether disks like this are known to exist, as opposed to merely possible.
    pub is_known: bool,
}

impl Layout {
    /// The number of blocks, the directory's included.
    pub fn blocks(&self) -> usize {
        self.data_size() / self.format.block_size
    }

    /// Records per block.
    pub fn block_records(&self) -> usize {
        self.format.block_size / RECORD
    }

    /// The size of a complete raw image.
    pub fn raw_size(&self) -> usize {
        self.raw_start + self.data_size()
    }

    /// The sector that holds a record of the data area, and the record's offset in it.
    pub fn locate(&self, record: usize) -> (Address, usize) {
        let Format { sides, sectors, sector_size: size, skew, .. } = *self.format;
        let sector = record * RECORD / size;
        let (track, index) = (self.system_tracks + sector / sectors, sector % sectors);
        let number = skew.get(index).map_or(index + 1, |&number| number.into());
        (Address { cylinder: track / sides, side: track % sides, number, size }, record * RECORD % size)
    }

    /// Where a record of the data area lies in a raw image.
    pub fn raw_offset(&self, record: usize) -> usize {
        let (address, offset) = self.locate(record);
        let track = self.track_of(address) - self.system_tracks;
        self.raw_start + track * self.format.track_size() + (address.number - 1) * address.size + offset
    }

    /// The number by which CP/M knows a sector's track.
    pub fn track_of(&self, address: Address) -> usize {
        address.cylinder * self.format.sides + address.side
    }

    fn data_size(&self) -> usize {
        (self.format.cylinders * self.format.sides - self.system_tracks) * self.format.track_size()
    }
}

impl fmt::Display for Layout {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.system_tracks {
            0 => f.write_str(self.format.data_disk_name),
            tracks if tracks == self.format.system_tracks[0] => f.write_str(self.format.name),
            tracks => write!(f, "{} with {tracks} system tracks", self.format.name),
        }
    }
}
