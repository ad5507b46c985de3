//! The sectors that a container yields, filed by address.
//!
//! A sector is filed as a controller would look for it: under the cylinder and number in its own header, wherever it
//! was met. Interleave, a head that stepped wrongly and tracks read twice then need no further thought. The side is the
//! physical one, because not every formatter writes it into the header.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::fmt;

/// No drive steps further than this.
pub const MAX_CYLINDERS: usize = 84;
/// The largest sector of any known format.
pub const MAX_SECTOR_SIZE: usize = 1024;
/// The highest sector number of any known format.
const MAX_SECTOR_NUMBER: usize = 26;

/// What identifies a sector.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Address {
    /// Counted from 0.
    pub cylinder: usize,
    /// 0 or 1.
    pub side: usize,
    /// Counted from 1.
    pub number: usize,
    /// In bytes.
    pub size: usize,
}

/// Why a sector cannot be trusted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    /// The data is there, but fails its checksum.
    BadCrc,
    /// The sector was read twice without error, with different data.
    Conflict,
    /// The container is malformed around the sector, so its bytes may have slipped.
    Garbled,
    /// The image has no data for the sector.
    Missing,
    /// The image ends before the sector does.
    CutOff,
}

/// One reading of a sector.
pub struct Sector {
    /// The bytes; fewer than the address says if the image ends among them.
    pub data: Vec<u8>,
    /// What is wrong with them.
    pub fault: Option<Fault>,
}

/// The best reading of each sector of a disk.
#[derive(Default)]
pub struct Sectors(BTreeMap<Address, Sector>);

impl Sectors {
    /// Files a reading. Addresses that no known format uses are dropped, which bounds the memory an image can claim.
    pub fn insert(&mut self, address: Address, new: Sector) {
        if address.cylinder >= MAX_CYLINDERS || address.number > MAX_SECTOR_NUMBER || address.size > MAX_SECTOR_SIZE {
            return;
        }
        match self.0.entry(address) {
            Entry::Vacant(place) => _ = place.insert(new),
            Entry::Occupied(place) if new.fault.is_none() => {
                let old = place.into_mut();
                match old.fault {
                    None if old.data != new.data => old.fault = Some(Fault::Conflict),
                    None | Some(Fault::Conflict) => {}
                    Some(_) => *old = new,
                }
            }
            Entry::Occupied(_) => {}
        }
    }

    /// The sector at `address`, if it was found.
    pub fn get(&self, address: Address) -> Option<&Sector> {
        self.0.get(&address)
    }

    /// All sectors, in order of address.
    pub fn iter(&self) -> impl Iterator<Item = (Address, &Sector)> {
        self.0.iter().map(|(&address, sector)| (address, sector))
    }

    /// Whether no sector was found.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

/// The size in bytes that a sector header's size code stands for.
pub fn size_from_code(code: u8) -> Option<usize> {
    (code <= 6).then(|| 128 << code)
}

impl fmt::Display for Address {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "cylinder {}, side {}, sector {}", self.cylinder, self.side, self.number)
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::BadCrc => "bad CRC",
            Self::Conflict => "two readings that differ",
            Self::Garbled => "in a malformed part of the image",
            Self::Missing => "missing",
            Self::CutOff => "past the end of the image",
        })
    }
}
