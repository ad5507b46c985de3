//! Joins directory entries into files, and says what is wrong with each.
//!
//! A file is all the entries with one user number and name. Extent *n* maps the bytes from *n* × 16K on:
//!
//! ```text
//! extent 0   RC 128   blocks  2  3  4  5  6  7  8  9     bytes      0-16383
//! extent 1   RC 128   blocks 10  0  0  0  0  0  0 11     bytes  16384-32767, with a hole
//! extent 3   RC 20    blocks 12 13  0  0  0  0  0  0     bytes  49152-51711, after a gap
//! ```
//!
//! Random access leaves both *holes*, where a block number is 0, and *gaps*, where a whole entry is absent. Both read
//! as zeros. But a lost entry leaves a gap too, so a gap passes as harmless only if the file shows other signs of
//! random access and no slot of the directory is lost.

use std::collections::BTreeMap;
use std::ops::Range;

use super::candidate::Candidate;
use super::entry::{EXTENT_RECORDS, Entry, Name};
use super::format::RECORD;
use super::report::{Runs, span};
use super::{DiskFile, names};

/// The zeros that the gaps of one disk may add up to: twice the largest CP/M file. One entry can ask for 8 MB.
const GAP_BUDGET: usize = 16 << 20;

/// The entries of one file.
pub struct Chain<'a> {
    user: u8,
    name: Name,
    /// The slot index and the entry of each extent.
    extents: BTreeMap<usize, (usize, &'a Entry)>,
}

/// Reads every file of the directory.
pub fn extract(found: &Candidate) -> Vec<DiskFile> {
    let chains = chains(found);
    let names = names::host_names(chains.iter().map(|chain| &chain.name));
    let mut owners = BTreeMap::<usize, Vec<&str>>::new();
    for (chain, name) in chains.iter().zip(&names) {
        for block in chain.entries().flat_map(Entry::used_blocks) {
            owners.entry(block).or_default().push(name);
        }
    }
    let has_lost_slots = found.directory.has_lost_slots();
    let mut reader = Reader { found, owners, has_lost_slots, gap_budget: GAP_BUDGET };

    let files = chains.iter().zip(&names).map(|(chain, name)| {
        let mut file = DiskFile { name: name.clone(), user: chain.user, data: Vec::new(), damage: Vec::new() };
        if chains.iter().filter(|other| other.key() == chain.key()).count() > 1 {
            file.damage.push("the directory lists an extent twice; the repeat is given as a separate file".to_owned());
        }
        reader.read(chain, &mut file);
        file
    });
    files.collect()
}

/// Groups the live entries. An extent that its file already has starts another file, so that neither is lost.
pub fn chains<'a>(found: &'a Candidate) -> Vec<Chain<'a>> {
    let mut chains: Vec<Chain> = Vec::new();
    for (slot, entry) in found.directory.live() {
        let (user, name) = (entry.user().unwrap_or(0), entry.name);
        match chains.iter_mut().find(|c| c.key() == (user, name) && !c.extents.contains_key(&entry.extent)) {
            Some(chain) => _ = chain.extents.insert(entry.extent, (slot, entry)),
            None => chains.push(Chain { user, name, extents: BTreeMap::from([(entry.extent, (slot, entry))]) }),
        }
    }
    chains.sort_by_key(Chain::key);
    chains
}

impl Chain<'_> {
    /// What tells files apart.
    pub fn key(&self) -> (u8, Name) {
        (self.user, self.name)
    }

    /// The entries, in the order of the file.
    pub fn entries(&self) -> impl DoubleEndedIterator<Item = &Entry> {
        self.extents.values().map(|&(_, entry)| entry)
    }

    /// Whether an entry is absent before the last.
    pub fn has_gap(&self) -> bool {
        self.extents.keys().enumerate().any(|(position, &extent)| position != extent)
    }

    /// Whether sequential writing cannot have made this file. Creating a file always makes its extent 0.
    fn shows_random_access(&self, full_records: usize) -> bool {
        let has_hole = self.entries().any(|entry| entry.used_blocks().count() < entry.mapped_blocks());
        let has_short_extent = self.entries().rev().skip(1).any(|entry| entry.records < full_records);
        self.extents.contains_key(&0) && (has_hole || has_short_extent)
    }
}

/// What reading one file needs to know about the whole disk.
struct Reader<'a> {
    found: &'a Candidate<'a>,
    /// For each block, the name of the file behind every mention of it.
    owners: BTreeMap<usize, Vec<&'a str>>,
    has_lost_slots: bool,
    gap_budget: usize,
}

impl Reader<'_> {
    fn read(&mut self, chain: &Chain, file: &mut DiskFile) {
        let full_records = self.found.volume.layout.entry_records();
        let gaps_are_harmless = chain.shows_random_access(full_records) && !self.has_lost_slots;
        let mut runs = Runs::default();
        let mut next = 0;
        for (position, (&extent, &(slot, entry))) in chain.extents.iter().enumerate() {
            if extent > next {
                self.bridge_gap(next..extent, gaps_are_harmless, file);
            }
            next = extent + 1;
            self.check_entry(slot, entry, file);
            let is_last = position + 1 == chain.extents.len();
            let end = file.data.len() + if is_last { self.last_extent_size(entry) } else { full_records * RECORD };
            for &block in &entry.blocks {
                self.read_block(block, end, &mut runs, file);
            }
            if is_last && self.has_lost_slots && entry.records >= full_records {
                file.damage.push("its last extent is full, so it may go on in a lost directory slot".to_owned());
            }
        }
        file.damage.extend(runs.0.iter().map(|run| format!("{}: {run}", span("byte", &run.span))));
    }

    fn bridge_gap(&mut self, extents: Range<usize>, is_harmless: bool, file: &mut DiskFile) {
        let each = self.found.volume.layout.entry_extents;
        let extents = extents.start * each..extents.end * each;
        let bytes = file.data.len()..file.data.len() + extents.len() * EXTENT_RECORDS * RECORD;
        let extents = span("extent", &extents);
        let Some(budget) = self.gap_budget.checked_sub(bytes.len()) else {
            file.damage
                .push(format!("{extents}: missing and too large to fill; the rest follows at byte {}", bytes.start));
            return;
        };
        self.gap_budget = budget;
        file.data.resize(bytes.end, 0);
        if !is_harmless {
            file.damage.push(format!("{}: {extents} missing from the directory", span("byte", &bytes)));
        }
    }

    fn check_entry(&self, slot: usize, entry: &Entry, file: &mut DiskFile) {
        let mut report = |fault: String| file.damage.push(format!("directory slot {slot}: {fault}"));
        if let Some((address, fault)) = self.found.directory.faults[slot] {
            report(format!("{fault} ({address})"));
        }
        if entry.user().is_none() {
            report(format!("status {:02X}H is no user number", entry.status));
        }
        if !entry.has_valid_extent {
            report(format!("the extent number is impossible and was taken as {}", entry.extent));
        }
        let (needed, mapped) =
            (entry.records.div_ceil(self.found.volume.layout.block_records()), entry.mapped_blocks());
        if entry.record_count > EXTENT_RECORDS {
            report(format!("a record count of {} is impossible", entry.record_count));
        } else if needed != mapped {
            report(format!("the record count {} calls for {needed} blocks, not {mapped}", entry.records));
        }
    }

    fn last_extent_size(&self, entry: &Entry) -> usize {
        match (entry.records, entry.last_record_bytes) {
            _ if entry.record_count > EXTENT_RECORDS => {
                entry.mapped_blocks() * self.found.volume.layout.format.block_size
            }
            (records @ 1.., bytes @ 1..RECORD) if self.found.counts_bytes() => (records - 1) * RECORD + bytes,
            (records, _) => records * RECORD,
        }
    }

    /// Appends one block to the file, but nothing past `end`.
    fn read_block(&self, block: usize, end: usize, runs: &mut Runs, file: &mut DiskFile) {
        let volume = self.found.volume;
        let bytes = file.data.len()..end.min(file.data.len() + volume.layout.format.block_size);
        file.data.resize(bytes.end, 0);
        if block == 0 || bytes.is_empty() {
            return;
        }
        let mut report = |fault: &str| file.damage.push(format!("{}: block {block} {fault}", span("byte", &bytes)));
        if block >= volume.layout.format.blocks {
            return report("is beyond the end of the disk");
        }
        if block < self.found.directory.blocks {
            return report("belongs to the directory");
        }
        let owners = &self.owners[&block];
        match owners.iter().find(|&&owner| owner != file.name) {
            Some(other) => report(&format!("is shared with {other}")),
            None if owners.len() > 1 => report("is used more than once"),
            None => {}
        }
        for (start, record) in bytes.clone().step_by(RECORD).zip(volume.records(block..block + 1)) {
            let length = record.bytes.len().min(bytes.end - start);
            file.data[start..start + length].copy_from_slice(&record.bytes[..length]);
            if let Some(fault) = record.fault {
                runs.add(start..bytes.end.min(start + RECORD), record.address, fault);
            }
        }
    }
}
