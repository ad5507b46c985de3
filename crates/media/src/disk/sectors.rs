//! The sectors that a container yields, filed by address.
//!
//! A sector is filed as a controller would look for it: under the cylinder and number in its own header, wherever it
//! was met. Interleave, a head that stepped wrongly and tracks read twice then need no further thought. The side is the
//! physical one, because not every formatter writes it into the header.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::fmt;
use std::ops::Range;

/// No drive steps further than this.
pub const MAX_CYLINDERS: usize = 84;
/// The largest sector of any known format.
pub const MAX_SECTOR_SIZE: usize = 1024;
/// More sectors than any floppy has.
const MAX_SECTORS: usize = 20_000;

/// What identifies a sector.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Address {
    /// Counted from 0.
    pub cylinder: usize,
    /// 0 or 1.
    pub side: usize,
    /// Mostly counted from 1.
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
    /// The container fails a checksum that covers all of it.
    Unverified,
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
    /// The part of the image that stands for the sector, if it can be replaced on its own.
    pub stored: Option<Range<usize>>,
}

/// The shape of the tracks that have sectors of one size.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Geometry {
    /// The number of cylinders, up to the last that has such a track.
    pub cylinders: usize,
    /// 1 or 2.
    pub sides: usize,
    /// Sectors per track.
    pub sectors: usize,
    /// Bytes per sector.
    pub size: usize,
    /// The lowest sector number on each side. Kaypro counts from 0 and goes on with 10, Amstrad from 41H or C1H.
    pub first: [usize; 2],
}

impl Sector {
    /// A reading that cannot be replaced in its image.
    pub fn new(data: Vec<u8>, fault: Option<Fault>) -> Sector {
        Sector { data, fault, stored: None }
    }

    /// The same reading, as one that these bytes of the image stand for.
    pub fn stored_at(self, span: Range<usize>) -> Sector {
        Sector { stored: Some(span), ..self }
    }
}

impl Geometry {
    /// Bytes per track.
    pub fn track_size(&self) -> usize {
        self.sectors * self.size
    }
}

/// The best reading of each sector of a disk.
#[derive(Default)]
pub struct Sectors(BTreeMap<Address, Sector>);

impl Sectors {
    /// Files a reading. What no floppy could hold is dropped, which bounds the memory an image can claim.
    pub fn insert(&mut self, address: Address, new: Sector) {
        if address.cylinder >= MAX_CYLINDERS
            || !(1..=MAX_SECTOR_SIZE).contains(&address.size)
            || self.0.len() == MAX_SECTORS
        {
            return;
        }
        match self.0.entry(address) {
            Entry::Vacant(place) => _ = place.insert(new),
            Entry::Occupied(place) if new.fault.is_none() => {
                let old = place.into_mut();
                match old.fault {
                    None if old.data != new.data => old.fault = Some(Fault::Conflict),
                    None | Some(Fault::Conflict) => old.stored = None,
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

    /// Charges a fault to every sector that has none.
    pub fn distrust(&mut self, fault: Fault) {
        self.0.values_mut().for_each(|sector| _ = sector.fault.get_or_insert(fault));
    }

    /// The shapes that occur, first the one that holds most.
    pub fn geometries(&self) -> Vec<Geometry> {
        let mut found: Vec<Geometry> =
            [128, 256, 512, 1024].into_iter().filter_map(|size| self.geometry(size)).collect();
        found.sort_by_key(|it| std::cmp::Reverse(it.cylinders * it.sides * it.track_size()));
        found
    }

    /// A sector number belongs to the shape if a good share of the tracks have it, so strays and losses do not count.
    fn geometry(&self, size: usize) -> Option<Geometry> {
        let (mut counts, mut cylinders) = ([[0_usize; 256]; 2], 0);
        for address in self.0.keys().filter(|address| address.size == size) {
            *counts.get_mut(address.side)?.get_mut(address.number)? += 1;
            cylinders = address.cylinder + 1;
        }
        let most = *counts.as_flattened().iter().max()?;
        let [front, back] = counts.map(|counts| {
            let is_common = |&count: &usize| count * 4 > most;
            Some(counts.iter().position(is_common)?..counts.iter().rposition(is_common)? + 1)
        });
        let front = front?;
        let back_first = back.as_ref().map(|back| back.start).filter(|first| !front.contains(first));
        let first = [front.start, back_first.unwrap_or(front.start)];
        Some(Geometry { cylinders, sides: 1 + usize::from(back.is_some()), sectors: front.len(), size, first })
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
            Self::Unverified => "in an image with a bad checksum",
            Self::Missing => "missing",
            Self::CutOff => "past the end of the image",
        })
    }
}
