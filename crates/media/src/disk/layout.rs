//! A format as it lies on one image, and the ways in which it might.
//!
//! Where sectors have addresses, the image tells how they are numbered. A raw image tells nothing, and whoever made it
//! had choices: the sides may alternate or follow each other, and boot tracks or a header may move the data area.

use std::fmt;

use super::container::Medium;
use super::entry::EXTENT_RECORDS;
use super::format::{Format, RECORD, SideOrder};
use super::sectors::{Address, Geometry};

/// The bytes that boot tracks of another shape may hold.
const BOOT_TRACK_SIZES: [usize; 3] = [26 * 128, 16 * 128, 16 * 256];
/// How many cylinders a drive can reach beyond its format's last.
pub const SPARE_CYLINDERS: usize = 7;
const LONGEST_HEADER: usize = 4096;

/// Says where each record of the data area is found.
#[derive(Clone, Copy)]
pub struct Layout<'a> {
    /// The file system.
    pub format: &'a Format,
    /// The tracks that it lies on.
    pub geometry: Geometry,
    /// The extents that an entry maps. Some systems use only the first of those that it has room for.
    pub entry_extents: usize,
    /// The order of the tracks in a raw image.
    pub raw_order: SideOrder,
    /// How much further on the data area lies than the system tracks alone would put it.
    shift: isize,
    /// Whether the user named the format.
    pub is_named: bool,
    /// Whether such images are seldom met.
    pub is_rare: bool,
}

impl<'a> Layout<'a> {
    /// The layout of a new raw image.
    pub fn plain(format: &'a Format) -> Layout<'a> {
        let (sides, (boot_tracks, boot_size)) = (format.sides.unwrap_or(1), format.boot_tracks);
        let (sectors, size) = (format.skew.len(), format.sector_size);
        Layout {
            format,
            geometry: Geometry { cylinders: format.tracks / sides, sides, sectors, size, first: [1, 1] },
            entry_extents: format.entry_extents,
            raw_order: SideOrder::Alternating,
            shift: format.offset.cast_signed() - (boot_tracks * (format.track_size() - boot_size)).cast_signed(),
            is_named: false,
            is_rare: format.is_rare,
        }
    }

    /// The ways in which `format` can lie on `medium`, whose tracks have the shapes `found`.
    pub fn all(format: &'a Format, medium: &Medium, found: &[Geometry], is_named: bool) -> Vec<Layout<'a>> {
        let plain = Layout { is_named, ..Layout::plain(format) };
        let mut layouts = match medium {
            Medium::Raw(image) => plain.in_raw_image(image.len()),
            Medium::Addressed { .. } => plain.on_tracks(found),
        };
        if format.most_entry_extents() > 1 && !is_named {
            let entry_extents = if format.entry_extents == 1 { format.most_entry_extents() } else { 1 };
            layouts.extend(layouts.clone().into_iter().map(|layout| Layout { entry_extents, is_rare: true, ..layout }));
        }
        layouts
    }

    fn in_raw_image(self, size: usize) -> Vec<Self> {
        let mut layouts = vec![self];
        // A diskdef describes the image itself, and leaves nothing open.
        if self.format.sides.is_none() {
            return layouts;
        }
        let (track_size, rare) = (self.format.track_size(), Layout { is_rare: true, ..self });
        let system_tracks = self.format.system_sectors / self.geometry.sectors;
        let boot_sizes = BOOT_TRACK_SIZES.into_iter().filter(|&boot_size| boot_size < track_size);
        let mixes = boot_sizes.flat_map(|boot_size| (0..=system_tracks).map(move |n| n * (track_size - boot_size)));
        let mut mixed = mixes.map(|lack| Layout { shift: -lack.cast_signed(), ..rare });
        layouts.extend(mixed.find(|layout| layout.shift != self.shift && layout.has_whole_cylinders(size)));
        if self.geometry.sides == 2 && self.shift == 0 && size >= self.raw_size() {
            let spare = if self.has_whole_cylinders(size) { (size - self.raw_size()) / (2 * track_size) } else { 0 };
            let geometry = Geometry { cylinders: self.geometry.cylinders + spare, ..self.geometry };
            layouts.extend([SideOrder::OutOut, SideOrder::OutBack].map(|raw_order| Layout {
                raw_order,
                geometry,
                ..rare
            }));
        }
        if let Some(header @ 1..=LONGEST_HEADER) = size.checked_sub(self.raw_size()) {
            layouts.push(Layout { shift: self.shift + header.cast_signed(), ..rare });
        }
        layouts.retain(|layout| self.is_named || size <= layout.raw_size() + SPARE_CYLINDERS * self.cylinder_size());
        layouts
    }

    fn on_tracks(self, found: &[Geometry]) -> Vec<Self> {
        let own = self.geometry;
        let same = found.iter().find(|found| (found.sectors, found.size) == (own.sectors, own.size));
        if self.format.sides.is_some() {
            let first = same.map(|same| same.first).or(self.is_named.then_some(own.first));
            return Vec::from_iter(first.map(|first| Layout { geometry: Geometry { first, ..own }, shift: 0, ..self }));
        }
        // A diskdef may call a whole cylinder a track, and its offset may stand for boot tracks of smaller sectors.
        let Some(&found) = same.or(found.first()) else { return Vec::new() };
        let skipped = self.format.offset.div_ceil(found.track_size());
        let tracks = (self.format.tracks * self.format.track_size()).div_ceil(found.track_size()) + skipped;
        let sides = if tracks > found.cylinders + SPARE_CYLINDERS { found.sides } else { 1 };
        let geometry = Geometry { cylinders: tracks.div_ceil(sides), sides, ..found };
        let shifts = (skipped..=skipped + usize::from(skipped > 0)).map(|tracks| tracks * found.track_size());
        shifts.map(|shift| Layout { geometry, shift: shift.cast_signed(), ..self }).collect()
    }

    /// Records per block.
    pub fn block_records(&self) -> usize {
        self.format.block_size / RECORD
    }

    /// The records that a full entry maps.
    pub fn entry_records(&self) -> usize {
        self.entry_extents * EXTENT_RECORDS
    }

    /// The size of a complete raw image.
    pub fn raw_size(&self) -> usize {
        (self.geometry.cylinders * self.cylinder_size()).saturating_add_signed(self.shift)
    }

    /// Whether a raw image of this size is complete, and has only whole cylinders to spare.
    pub fn has_whole_cylinders(&self, size: usize) -> bool {
        let cylinder = self.cylinder_size();
        size.checked_sub(self.raw_size())
            .is_some_and(|spare| spare % cylinder == 0 && spare / cylinder <= SPARE_CYLINDERS)
    }

    fn cylinder_size(&self) -> usize {
        self.geometry.sides * self.geometry.track_size()
    }

    /// The sector that holds a record of the data area, and the record's offset in it.
    pub fn locate(&self, record: usize) -> (Address, usize) {
        let Geometry { sectors, size, first, .. } = self.geometry;
        let position =
            self.position(record) + if self.format.sides.is_none() { self.shift.max(0).cast_unsigned() } else { 0 };
        let (cylinder, side) = self.place_of(position / size / sectors);
        (Address { cylinder, side, number: first[side] + position / size % sectors, size }, position % size)
    }

    /// Where a record of the data area lies in a raw image.
    pub fn raw_offset(&self, record: usize) -> usize {
        let (position, track_size) = (self.position(record), self.geometry.track_size());
        let track = self.track_at(self.place_of(position / track_size), self.raw_order);
        (track * track_size + position % track_size).saturating_add_signed(self.shift)
    }

    /// Whether a sector lies in the system tracks.
    pub fn is_system(&self, address: Address) -> bool {
        let track = self.track_at((address.cylinder, address.side), self.format.side_order);
        address.side < self.geometry.sides
            && track < self.format.system_sectors * self.format.sector_size / self.geometry.track_size()
    }

    /// How many bytes come before a record, if all tracks are alike and in CP/M's order.
    fn position(&self, record: usize) -> usize {
        let Format { sector_size: size, system_sectors, ref skew, .. } = *self.format;
        let sector = system_sectors + record * RECORD / size;
        (sector - sector % skew.len() + skew[sector % skew.len()]) * size + record * RECORD % size
    }

    /// The cylinder and side of the track that CP/M knows by this number.
    fn place_of(&self, track: usize) -> (usize, usize) {
        let Geometry { cylinders, sides, .. } = self.geometry;
        match self.format.side_order {
            SideOrder::Alternating => (track / sides, track % sides),
            _ if track < cylinders || sides == 1 => (track, 0),
            SideOrder::OutOut => (track - cylinders, 1),
            SideOrder::OutBack => ((2 * cylinders - 1).saturating_sub(track), 1),
        }
    }

    /// The number of the track at a cylinder and side, when they are counted in `order`.
    fn track_at(&self, (cylinder, side): (usize, usize), order: SideOrder) -> usize {
        let Geometry { cylinders, sides, .. } = self.geometry;
        match order {
            SideOrder::Alternating => cylinder * sides + side,
            SideOrder::OutBack if side == 1 => (2 * cylinders - 1).saturating_sub(cylinder),
            _ => side * cylinders + cylinder,
        }
    }
}

/// Prints the format's name, and the order of the sides if that is not the usual one.
impl fmt::Display for Layout<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.format.name())?;
        if self.raw_order == SideOrder::Alternating { Ok(()) } else { f.write_str(" with one side after the other") }
    }
}
