//! The directory: the slots in the first blocks of the data area.
//!
//! Its length is not recorded, and systems that agree on all else differ in it. So where the format was not named, the
//! directory is taken to go on for as long as the next block behaves like a part of it.

use std::ops::Range;

use super::entry::{Entry, SLOT, Slot};
use super::format::RECORD;
use super::sectors::{Address, Fault};
use super::volume::Volume;

/// The blocks up to which a directory may outgrow its format.
const MAX_GROWN_BLOCKS: usize = 8;

/// A volume's directory.
pub struct Directory {
    /// The slots, in order.
    pub slots: Vec<Slot>,
    /// For each slot, the fault of its sector.
    pub faults: Vec<Option<(Address, Fault)>>,
    /// The number of blocks that its slots take.
    pub blocks: usize,
}

impl Directory {
    /// Reads whatever lies where the volume's layout has its directory.
    pub fn read(volume: Volume) -> Directory {
        let (format, per_block) = (volume.layout.format, volume.layout.block_records());
        let (slots, faults) = read_slots(volume, 0..format.entries * SLOT / RECORD);
        let mut directory = Directory { slots, faults, blocks: (format.entries * SLOT).div_ceil(format.block_size) };
        let may_grow = !volume.layout.is_named && format.entries * SLOT == format.directory_blocks * format.block_size;
        while may_grow && directory.blocks < MAX_GROWN_BLOCKS && directory.entries().next().is_some() {
            let (slots, faults) = read_slots(volume, directory.blocks * per_block..(directory.blocks + 1) * per_block);
            if !directory.continues_with(&slots) {
                break;
            }
            directory.slots.extend(slots);
            directory.faults.extend(faults);
            directory.blocks += 1;
        }
        directory
    }

    /// The entries of existing files, each with the index of its slot.
    pub fn live(&self) -> impl Iterator<Item = (usize, &Entry)> {
        self.slots.iter().enumerate().filter_map(|(index, slot)| match slot {
            Slot::Live(entry) => Some((index, entry)),
            _ => None,
        })
    }

    /// The live and the deleted entries.
    pub fn entries(&self) -> impl Iterator<Item = &Entry> {
        self.slots.iter().filter_map(Slot::entry)
    }

    /// The lowest block that a file has or had, which is most likely the first after the directory.
    pub fn first_file_block(&self) -> Option<usize> {
        self.entries().filter(|entry| entry.is_sound()).flat_map(Entry::used_blocks).min()
    }

    /// The number of slots that pass `test`.
    pub fn count(&self, test: impl Fn(&Slot) -> bool) -> usize {
        self.slots.iter().filter(|slot| test(slot)).count()
    }

    /// Whether a file may lack an entry: one that is gone, or so altered that it now seems to be another file's.
    pub fn has_lost_slots(&self) -> bool {
        self.slots.iter().any(Slot::is_lost)
            || self.faults.iter().any(Option::is_some)
            || self.live().any(|(_, entry)| entry.user().is_none())
    }

    /// Whether the next block, which reads as `next`, is directory too.
    ///
    /// There are three signs, and any two will do, so that no single fault hides the block's files. CP/M takes the
    /// first free slot and the first free block, so it reaches a further block only when the others are full.
    fn continues_with(&self, next: &[Slot]) -> bool {
        let has_blanks = self.slots.iter().any(|slot| matches!(slot, Slot::Blank));
        let is_full = !has_blanks && self.entries().count() > self.slots.len() / 2;
        let is_unclaimed = self.entries().all(|entry| !entry.blocks.contains(&self.blocks));
        let has_entries = next.iter().filter_map(Slot::entry).any(Entry::is_sound);
        u8::from(is_full) + u8::from(is_unclaimed) + u8::from(has_entries) >= 2
    }
}

fn read_slots(volume: Volume, records: Range<usize>) -> (Vec<Slot>, Vec<Option<(Address, Fault)>>) {
    let mut slots = Vec::new();
    for record in records.map(|number| volume.record(number)) {
        let (present, _) = record.bytes.as_chunks::<SLOT>();
        for index in 0..RECORD / SLOT {
            let slot = match present.get(index).map(|bytes| Slot::parse(bytes, index, &volume.layout)) {
                Some(slot) if record.fault.is_none() || matches!(slot, Slot::Live(_)) => slot,
                _ => Slot::Unreadable,
            };
            slots.push((slot, record.fault.map(|fault| (record.address, fault))));
        }
    }
    slots.into_iter().unzip()
}
