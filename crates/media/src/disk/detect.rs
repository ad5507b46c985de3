//! Chooses the layout under which the directory makes most sense.
//!
//! Every layout is tried. Those whose directory is not credible drop out, and the rest are ranked:
//!
//! 1. By the number of sound entries, live or deleted. Garbage costs nothing, or a layout that skips a damaged start
//!    would beat the true one. Lesser entries only set a directory above an empty one, because the file control blocks
//!    inside programs look just like them.
//! 2. By whether the image has the layout's geometry: its sectors, or its size if it is raw.
//! 3. By whether the first slot is in use. CP/M fills a directory from the front, so a layout that starts too early
//!    sees the same entries, but behind blanks or boot code.
//! 4. By whether such disks are known to exist.
//! 5. By how few block numbers lie beyond the disk, and then by the order of the format table.
//!
//! The size of a raw image thus confirms a layout but does not choose it, and a truncated image is still recognised.

use std::cmp::Reverse;

use super::DiskError;
use super::directory::Directory;
use super::entry::{Entry, Slot};
use super::format::{FORMATS, Layout};
use super::sectors::MAX_CYLINDERS;
use super::volume::{Medium, Volume};

/// A volume and what lies in the place of its directory.
pub struct Candidate<'a> {
    /// The medium under the layout in question.
    pub volume: Volume<'a>,
    /// Its directory.
    pub directory: Directory,
}

/// Finds the best reading of `medium`.
pub fn detect<'a>(medium: &'a Medium<'a>) -> Result<Candidate<'a>, DiskError> {
    let mut layouts: Vec<Layout> = FORMATS.iter().flat_map(|format| format.plain_layouts()).collect();
    if let Medium::Raw(image) = medium {
        layouts.extend(FORMATS.iter().flat_map(|format| format.mixed_layouts()));
        layouts.retain(|layout| image.len() <= layout.raw_size() + spare_cylinders_size(layout));
    }
    let candidates = layouts.into_iter().map(|layout| {
        let volume = Volume { medium, layout };
        Candidate { volume, directory: Directory::read(volume) }
    });
    // Of equals, `max_by_key` keeps the last.
    candidates.filter(Candidate::is_credible).rev().max_by_key(Candidate::rank).ok_or(match medium {
        Medium::Raw(_) => DiskError::NotAnImage,
        Medium::Addressed { container, .. } => DiskError::NoDirectory(container),
    })
}

/// The bytes in the cylinders that a drive can reach beyond the format's last.
fn spare_cylinders_size(layout: &Layout) -> usize {
    (MAX_CYLINDERS - layout.format.cylinders) * layout.format.sides * layout.format.track_size()
}

impl Candidate<'_> {
    /// Whether the image has the layout's geometry. A raw one may have whole cylinders to spare.
    pub fn fits(&self) -> bool {
        let Layout { format, .. } = self.volume.layout;
        match self.volume.medium {
            Medium::Raw(image) => (image.len().checked_sub(self.volume.layout.raw_size()))
                .is_some_and(|spare| spare % (format.sides * format.track_size()) == 0),
            // A sector is found only under its own size, so a wrong geometry finds no directory at all.
            Medium::Addressed { .. } => true,
        }
    }

    /// Whether this is a raw image that stops with the last block ever used, or within a track of it. cpmtools
    /// writes such images.
    pub fn is_trimmed(&self) -> bool {
        let (Medium::Raw(image), layout) = (self.volume.medium, self.volume.layout) else { return false };
        let used = self.directory.entries().flat_map(Entry::used_blocks).filter(|&block| block < layout.blocks());
        let last = used.fold(self.directory.blocks - 1, usize::max);
        let records = last * layout.block_records()..(last + 1) * layout.block_records();
        let offsets = records.map(|record| layout.raw_offset(record));
        let (start, end) = offsets.fold((usize::MAX, 0), |(low, high), at| (low.min(at), high.max(at)));
        image.len() % layout.format.sector_size == 0
            && (start + 1..=end + layout.format.track_size()).contains(&image.len())
    }

    /// Whether nothing pins down where the data area starts, so that every file may be read from the wrong place.
    pub fn is_guess(&self) -> bool {
        !(self.fits() || self.volume.layout.is_known && self.starts_in_use())
    }

    /// Whether no slot was ever used.
    pub fn is_blank(&self) -> bool {
        self.directory.slots.iter().all(|slot| matches!(slot, Slot::Blank | Slot::Extension | Slot::Unreadable))
    }

    fn starts_in_use(&self) -> bool {
        matches!(self.directory.slots[0], Slot::Live(_) | Slot::Deleted(_) | Slot::Extension)
    }

    fn sound_entries(&self) -> usize {
        self.directory.entries().filter(|entry| entry.is_sound()).count()
    }

    fn has_entries(&self) -> bool {
        self.directory.entries().next().is_some()
    }

    fn is_credible(&self) -> bool {
        let directory = &self.directory;
        let garbage = directory.count(|slot| matches!(slot, Slot::Garbage));
        let orderly = directory.count(|slot| !slot.is_lost());
        if garbage > 0 && self.volume.layout.format.needs_clean_directory {
            return false;
        }
        if !self.has_entries() {
            // An empty disk has only its geometry to show, and a directory that is blank but for a mishap.
            let is_empty = orderly > 0 && garbage * 8 <= orderly;
            return is_empty && (self.fits() || garbage == 0 && self.is_trimmed() && self.volume.layout.is_known);
        }
        (orderly >= garbage || self.sound_entries() >= 2) && (self.fits() || self.vouches_for_itself())
    }

    /// Whether the directory is convincing without the image's size to back it. Many other CP/M formats exist; their
    /// names look right here too, but their blocks mostly do not.
    fn vouches_for_itself(&self) -> bool {
        let blocks = self.volume.layout.blocks();
        let is_right = |entry: &&Entry| entry.is_consistent && entry.used_blocks().all(|block| block < blocks);
        let is_mostly_right = self.directory.entries().filter(is_right).count() * 2 > self.directory.entries().count();
        let has_a_file = self.sound_entries() == 1 || self.is_trimmed() && self.directory.count(Slot::is_lost) == 0;
        is_mostly_right && (self.sound_entries() >= 2 || has_a_file && !self.is_guess())
    }

    fn rank(&self) -> impl Ord + use<> {
        let blocks = self.directory.entries().flat_map(Entry::used_blocks);
        let stray_blocks = blocks.filter(|&block| block >= self.volume.layout.blocks()).count();
        (
            self.sound_entries(),
            self.has_entries(),
            self.fits(),
            self.starts_in_use(),
            self.volume.layout.is_known,
            Reverse(stray_blocks),
        )
    }
}
