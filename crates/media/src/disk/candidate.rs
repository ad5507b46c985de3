//! One way to read an image, and what its directory and its size say for it.
//!
//! Evidence is counted in points. A point is about what one surprising join between two records costs in `content`.

use std::collections::BTreeSet;

use super::container::Medium;
use super::directory::Directory;
use super::entry::{Entry, FREE, SLOT, Slot};
use super::format::RECORD;
use super::layout::SPARE_CYLINDERS;
use super::made_up::is_made_up;
use super::sectors::{Fault, Geometry};
use super::volume::{Record, Volume, is_uniform};
use super::{files, write};

/// For an entry that makes sense in every part, which chance hardly ever brings about.
const SOUND_ENTRY: i64 = 10;
/// For having any entry. Lesser ones count no more, since the file control blocks inside programs look just like them.
const ANY_ENTRY: i64 = 10;
/// Against a slot of garbage. This stays small, or a layout that skips a damaged start would beat the true one.
const GARBAGE: i64 = 1;
/// Against a file with a gap, or with a block of another's.
const BROKEN_FILE: i64 = 5;
/// For each sign that CP/M filled the disk from its front: the first slot is used, and so is the first block.
const FILLED_FROM_FRONT: i64 = 4;
/// Against a blank directory above data.
const ORPHANS: i64 = 6;
const RARE: i64 = 3;
/// For the note that mundart leaves in the directory of a new disk.
const MARKED: i64 = 100;

/// How well the size of an image suits a layout. The value is its points.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fit {
    /// It has too little, or far too much.
    None = 0,
    /// It is raw and stops with the last block ever used, or within a track of it. cpmtools writes such images.
    Trimmed = 4,
    /// It has a few bytes to spare, or a side.
    Loose = 8,
    /// It has the layout's tracks, and at most a few cylinders more.
    Exact = 12,
}

/// A volume and what lies in the place of its directory.
pub struct Candidate<'a> {
    /// The medium under the layout in question.
    pub volume: Volume<'a>,
    /// Its directory.
    pub directory: Directory,
    /// How well the image suits it.
    pub fit: Fit,
}

impl<'a> Candidate<'a> {
    /// Reads the directory. `found` are the shapes of the medium's tracks.
    pub fn new(volume: Volume<'a>, found: &[Geometry]) -> Candidate<'a> {
        let mut candidate = Candidate { volume, directory: Directory::read(volume), fit: Fit::None };
        let (layout, own) = (volume.layout, volume.layout.geometry);
        let has_cylinders = |found: &&Geometry| {
            (found.sectors, found.size) == (own.sectors, own.size)
                && (own.cylinders..=own.cylinders + SPARE_CYLINDERS).contains(&found.cylinders)
        };
        candidate.fit = match volume.medium {
            // Its size was taken from the image, and so proves nothing.
            _ if is_made_up(layout.format) => Fit::Trimmed,
            Medium::Raw(image) if layout.has_whole_cylinders(image.len()) => Fit::Exact,
            Medium::Raw(image) if image.len() > layout.raw_size() => Fit::Loose,
            Medium::Raw(image) if candidate.is_trimmed(image.len()) => Fit::Trimmed,
            Medium::Raw(_) => Fit::None,
            Medium::Addressed { .. } => match found.iter().find(has_cylinders) {
                Some(found) if found.sides == own.sides => Fit::Exact,
                Some(found) if found.sides > own.sides => Fit::Loose,
                _ => Fit::None,
            },
        };
        candidate
    }

    fn is_trimmed(&self, size: usize) -> bool {
        let layout = self.volume.layout;
        let used = self.directory.entries().flat_map(Entry::used_blocks).filter(|&block| block < layout.format.blocks);
        let last = used.fold(self.directory.blocks - 1, usize::max);
        let records = last * layout.block_records()..(last + 1) * layout.block_records();
        let offsets = records.map(|record| layout.raw_offset(record));
        let (start, end) = offsets.fold((usize::MAX, 0), |(low, high), at| (low.min(at), high.max(at)));
        size.is_multiple_of(RECORD) && (start + 1..=end + layout.format.track_size()).contains(&size)
    }

    /// Whether the image has every block that a file uses.
    pub fn lacks_nothing(&self) -> bool {
        let is_whole = |block| self.volume.records(block..block + 1).all(|record| record.bytes.len() == RECORD);
        let used = self.directory.live().flat_map(|(_, entry)| entry.used_blocks());
        used.filter(|&block| block < self.volume.layout.format.blocks).all(is_whole)
    }

    /// Whether over a fifth of the sectors were not found, as when another system has formatted them anew.
    pub fn lacks_much(&self) -> bool {
        let (blocks, starts) = (self.volume.layout.format.blocks, |block| self.volume.records(block..block + 1).next());
        (0..blocks).filter_map(starts).filter(|record| record.fault == Some(Fault::Missing)).count() * 5 > blocks
    }

    /// The records that hold data although no slot was ever used. Erasing a file would have left its entry behind.
    pub fn orphans(&self) -> impl Iterator<Item = Record<'a>> {
        let end = if self.has_entries() { 0 } else { self.volume.layout.format.blocks };
        self.volume.records(self.directory.blocks..end).filter(|record| !is_uniform(record.bytes))
    }

    /// The slots that hold no entry and are not blank.
    pub fn garbage(&self) -> usize {
        self.directory.count(|slot| matches!(slot, Slot::Garbage))
    }

    /// The entries, live or deleted, that are sound and keep to the blocks that files may have.
    pub fn sound_entries(&self) -> usize {
        self.directory.entries().filter(|entry| entry.is_sound() && self.keeps_to_its_blocks(entry)).count()
    }

    /// Whether a good share of the files' entries do not suit the layout.
    pub fn is_at_odds(&self) -> bool {
        let odd = self.directory.live().filter(|(_, entry)| !entry.is_consistent || !self.keeps_to_its_blocks(entry));
        odd.count() > 1.max(self.directory.live().count() / 4)
    }

    fn keeps_to_its_blocks(&self, entry: &Entry) -> bool {
        entry.used_blocks().all(|block| (self.directory.blocks..self.volume.layout.format.blocks).contains(&block))
    }

    /// Whether any slot holds an entry.
    pub fn has_entries(&self) -> bool {
        self.directory.entries().next().is_some()
    }

    /// Whether the first slot has been used.
    pub fn starts_in_use(&self) -> bool {
        matches!(self.directory.slots[0], Slot::Live(_) | Slot::Deleted(_) | Slot::Extension)
    }

    /// Whether the entries come only behind a record that was never used. CP/M fills a directory from the front.
    pub fn starts_late(&self) -> bool {
        self.directory.live().next().is_some() && self.volume.record(0).bytes == [FREE; RECORD]
    }

    /// Whether mundart made the disk, in this format.
    pub fn is_marked(&self) -> bool {
        let format = self.volume.layout.format;
        self.volume.record(format.entries * SLOT / RECORD - 1).bytes.ends_with(&write::mark(format))
    }

    /// Whether the entries' counts of the bytes in a last record are to be believed. CP/M 2.2 knows nothing of them,
    /// but no machine has written to an image that is still as cpmtools or mundart made it.
    pub fn counts_bytes(&self) -> bool {
        !self.volume.layout.format.has_whole_records || self.fit == Fit::Trimmed || self.is_marked()
    }

    /// Whether this could be a directory at all.
    pub fn is_credible(&self) -> bool {
        let (garbage, orderly) = (self.garbage(), self.directory.count(|slot| !slot.is_lost()));
        let (sound, is_rare) = (self.sound_entries(), self.volume.layout.is_rare && !self.volume.layout.is_named);
        if self.is_marked() {
            return true;
        }
        if !self.has_entries() {
            // An empty disk has only its geometry to show, and a directory that is blank but for a mishap.
            let is_empty = orderly > 0 && garbage * 8 <= orderly && !is_rare;
            return is_empty && (self.fit >= Fit::Loose || garbage == 0 && self.fit == Fit::Trimmed);
        }
        if self.fit >= Fit::Loose && !is_rare {
            return orderly >= garbage || sound >= 2;
        }
        // Other formats' names look right here too, but their blocks mostly do not.
        let is_right = |entry: &&Entry| entry.is_consistent && self.keeps_to_its_blocks(entry);
        let is_mostly_right = self.directory.entries().filter(is_right).count() * 2 > self.directory.entries().count();
        let has_a_file = sound == 1 || self.fit > Fit::None && self.directory.count(Slot::is_lost) == 0;
        is_mostly_right && orderly + 4 * sound >= garbage && (sound >= 2 || has_a_file && self.starts_in_use())
    }

    /// The evidence of the directory and the size.
    pub fn points(&self) -> i64 {
        let mut taken = BTreeSet::new();
        let mut shares = |entry: &Entry| entry.used_blocks().filter(|&block| !taken.insert(block)).count() > 0;
        let broken =
            files::chains(self).iter().filter(|file| file.entries().any(&mut shares) || file.has_gap()).count();
        let first_blocks = self.directory.blocks..=self.volume.layout.format.directory_blocks;
        let has_first_block = self.directory.first_file_block().is_some_and(|block| first_blocks.contains(&block));
        self.fit as i64
            + SOUND_ENTRY * self.sound_entries() as i64
            + ANY_ENTRY * i64::from(self.has_entries())
            + FILLED_FROM_FRONT * (i64::from(self.starts_in_use()) + i64::from(has_first_block))
            + MARKED * i64::from(self.is_marked())
            - GARBAGE * self.garbage() as i64
            - BROKEN_FILE * broken as i64
            - ORPHANS * i64::from(self.orphans().next().is_some())
            - RARE * i64::from(self.volume.layout.is_rare)
    }
}
