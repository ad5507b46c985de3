//! Puts faults into words, and finds those that belong to no file.
//!
//! A lost track is dozens of faulty records, so neighbours with the same fault are told as one [`Run`].

use std::collections::BTreeSet;
use std::fmt;
use std::ops::Range;

use super::candidate::{Candidate, Fit};
use super::container::Medium;
use super::entry::Slot;
use super::sectors::{Address, Fault};

/// Consecutive bytes, slots or records with the same fault.
pub struct Run {
    /// Their positions.
    pub span: Range<usize>,
    fault: Fault,
    first: Address,
    last: Address,
    sectors: usize,
}

/// Runs in the making.
#[derive(Default)]
pub struct Runs(pub Vec<Run>);

impl Runs {
    /// Notes that `span` lies in a faulty sector.
    pub fn add(&mut self, span: Range<usize>, address: Address, fault: Fault) {
        match self.0.last_mut() {
            Some(run) if run.span.end == span.start && run.fault == fault => {
                run.span.end = span.end;
                run.sectors += usize::from(run.last != address);
                run.last = address;
            }
            _ => self.0.push(Run { span, fault, first: address, last: address, sectors: 1 }),
        }
    }
}

impl fmt::Display for Run {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.sectors {
            1 => write!(f, "{} ({})", self.fault, self.first),
            sectors => write!(f, "{} ({sectors} sectors from {})", self.fault, self.first),
        }
    }
}

/// Names a span that is not empty: `slot 3` or `slots 3-7`.
pub fn span(noun: &str, span: &Range<usize>) -> String {
    match span.len() {
        1 => format!("{noun} {}", span.start),
        _ => format!("{noun}s {}-{}", span.start, span.end - 1),
    }
}

/// The faults of the image's size, the system tracks, the directory and the free space.
pub fn disk_damage(found: &Candidate) -> Vec<String> {
    let mut damage = Vec::new();
    damage.extend(wrong_size(found));
    damage.extend(system_faults(found));
    damage.extend(directory_faults(found));
    damage.extend(free_space_faults(found));
    damage
}

/// Spare bytes cost nothing, and neither does a cut behind the last block in use.
fn wrong_size(found: &Candidate) -> Option<String> {
    let Medium::Raw(image) = found.volume.medium else { return None };
    let (size, expected) = (image.len(), found.volume.layout.raw_size());
    let is_harmless = size >= expected || found.fit == Fit::Trimmed && found.lacks_nothing();
    (!is_harmless).then(|| format!("the image is truncated: it has {size} bytes instead of {expected}"))
}

/// System tracks may have any shape, so only sectors that were found can be judged.
fn system_faults(found: &Candidate) -> Vec<String> {
    let (Medium::Addressed { sectors, .. }, layout) = (found.volume.medium, found.volume.layout) else {
        return Vec::new();
    };
    let mut runs = Runs::default();
    let system = sectors.iter().filter(|&(address, _)| layout.is_system(address));
    for (index, (address, sector)) in system.enumerate() {
        if let Some(fault) = sector.fault {
            runs.add(index..index + 1, address, fault);
        }
    }
    runs.0.iter().map(|run| format!("system tracks: {run}")).collect()
}

fn directory_faults(found: &Candidate) -> Vec<String> {
    let mut runs = Runs::default();
    for (index, fault) in found.directory.faults.iter().enumerate() {
        if let Some((address, fault)) = *fault {
            runs.add(index..index + 1, address, fault);
        }
    }
    let mut faults: Vec<_> = runs.0.iter().map(|run| (run.span.clone(), run.to_string())).collect();

    let is_garbage = |slot: &Slot| matches!(slot, Slot::Garbage);
    let mut start = 0;
    for slots in found.directory.slots.chunk_by(|a, b| is_garbage(a) == is_garbage(b)) {
        if is_garbage(&slots[0]) {
            faults.push((start..start + slots.len(), "garbage".to_owned()));
        }
        start += slots.len();
    }
    faults.iter().map(|(slots, why)| format!("directory {}: {why}; files may be lost", span("slot", slots))).collect()
}

fn free_space_faults(found: &Candidate) -> Vec<String> {
    if let Medium::Raw(_) = found.volume.medium {
        return Vec::new(); // All that can be wrong is the size.
    }
    let used: BTreeSet<usize> = found.directory.live().flat_map(|(_, entry)| entry.used_blocks()).collect();
    let free = (found.directory.blocks..found.volume.layout.format.blocks).filter(|block| !used.contains(block));
    let mut runs = Runs::default();
    for (index, record) in free.flat_map(|block| found.volume.records(block..block + 1)).enumerate() {
        if let Some(fault) = record.fault {
            runs.add(index..index + 1, record.address, fault);
        }
    }
    runs.0.iter().map(|run| format!("free space: {run}")).collect()
}
