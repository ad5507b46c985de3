//! Makes new images, and puts files into old ones. Only the sectors that must change are touched.

use std::collections::{BTreeMap, BTreeSet};

use super::candidate::Candidate;
use super::container::{Medium, altair};
use super::entry::{EXTENT_RECORDS, FREE, MAX_USER, Name, SLOT, Slot};
use super::format::{Format, RECORD};
use super::layout::Layout;
use super::{Disk, PutError, detect, is_packed};

/// What the last record of a file is filled up with. CP/M takes it for the end of a text.
const END_OF_TEXT: u8 = 0x1A;
/// The characters that CP/M's command line takes for something else.
const RESERVED: &[u8] = b"<>.,;:=?*[]|/\\\"";
/// The most blocks that are kept for a directory that may be longer than its format says.
const MAX_DIRECTORY_BLOCKS: usize = 8;
const MAX_FILE_SIZE: usize = 8 << 20;

/// A file to [`put`] on a disk.
#[derive(Clone, Copy, Debug)]
pub struct NewFile<'a> {
    /// `NAME.EXT`, with at most eight and three characters. It is stored in capitals.
    pub name: &'a str,
    /// The CP/M user number; most systems have 0 to 15.
    pub user: u8,
    /// The contents.
    pub data: &'a [u8],
}

/// The raw image of a freshly formatted disk, without a system.
pub fn blank(format: &Format) -> Vec<u8> {
    let layout = Layout::plain(format);
    let mut image = vec![FREE; layout.raw_size()];
    let end = layout.raw_offset(format.entries * SLOT / RECORD - 1) + RECORD;
    image[end - SLOT..end].copy_from_slice(&mark(format));
    if format.is_framed { altair::frame_all(&image) } else { image }
}

/// Empty disks of many formats are alike, so a new one names its format in the last slot of its directory. To CP/M that
/// slot is free.
///
/// ```text
/// E5 │ "MUNDART 1 " │ the name, cut or padded with spaces to 21 bytes
/// ```
pub fn mark(format: &Format) -> [u8; SLOT] {
    let mut mark = [FREE].into_iter().chain("MUNDART 1 ".bytes()).chain(format.name().bytes());
    std::array::from_fn(|_| mark.next().unwrap_or(b' '))
}

/// The image with the files added. One of the same name and user is replaced.
///
/// # Errors
///
/// Fails if the disk cannot be read, is damaged or too full, if its format is not given and not beyond doubt, if its
/// container cannot be changed, or if a name is not one of CP/M's.
pub fn put(image: &[u8], format: Option<&Format>, files: &[NewFile]) -> Result<Vec<u8>, PutError> {
    if is_packed(image) {
        return Err(PutError::Container("packed"));
    }
    let (mut damage, mut made_up) = (Vec::new(), Vec::new());
    let medium = Medium::open(image, &mut damage)?;
    let verdict = detect::detect(&medium, format, &mut made_up)?;
    if verdict.doubt.is_some() || verdict.twin.is_some() {
        let formats =
            verdict.twin.map(|twin| [verdict.found.volume.layout.format, twin].map(|it| it.name().to_owned()));
        return Err(PutError::Unsettled(formats.filter(|_| verdict.doubt.is_none())));
    }
    if Disk::of(&verdict, damage).is_damaged() {
        return Err(PutError::Damaged);
    }

    let mut named = BTreeMap::new();
    for file in files {
        let name = stored_name(file.name).filter(|_| file.user <= MAX_USER);
        let name = name.ok_or_else(|| PutError::BadName(file.name.to_owned()))?;
        if named.insert((file.user, name), file.data).is_some() {
            return Err(PutError::Repeated(file.name.to_owned()));
        }
    }
    let mut draft = Draft::without(&verdict.found, |user, name| named.contains_key(&(user, name)));
    named.iter().try_for_each(|(&(user, name), data)| draft.add(user, name, data))?;
    draft.apply(image)
}

fn stored_name(name: &str) -> Option<Name> {
    let (stem, kind) = name.split_once('.').unwrap_or((name, ""));
    let is_legal = stem.bytes().chain(kind.bytes()).all(|byte| byte.is_ascii_graphic() && !RESERVED.contains(&byte));
    let padded = format!("{stem:8}{kind:3}").to_ascii_uppercase();
    padded.as_bytes().try_into().ok().filter(|_| is_legal && !stem.is_empty())
}

/// The changes to a disk.
struct Draft<'a> {
    found: &'a Candidate<'a>,
    /// The new contents of records, by number.
    records: BTreeMap<usize, [u8; RECORD]>,
    free_slots: BTreeSet<usize>,
    free_blocks: BTreeSet<usize>,
}

impl<'a> Draft<'a> {
    /// Begins by erasing the files that `is_replaced`.
    fn without(found: &'a Candidate, is_replaced: impl Fn(u8, Name) -> bool) -> Draft<'a> {
        let (directory, layout) = (&found.directory, found.volume.layout);
        // Blocks that CP/M passed over may be more of the directory.
        let passed_over =
            directory.first_file_block().filter(|&block| block <= MAX_DIRECTORY_BLOCKS && !layout.is_named);
        let free_blocks = (directory.blocks.max(layout.format.directory_blocks).max(passed_over.unwrap_or(0))
            ..layout.format.blocks)
            .collect();
        let mut draft = Draft { found, records: BTreeMap::new(), free_slots: BTreeSet::new(), free_blocks };
        for (index, slot) in directory.slots.iter().enumerate() {
            match slot {
                Slot::Live(entry) if !is_replaced(entry.status, entry.name) => {
                    entry.used_blocks().for_each(|block| _ = draft.free_blocks.remove(&block));
                }
                Slot::Live(_) | Slot::Deleted(_) | Slot::Blank => {
                    draft.free_slots.insert(index);
                    if matches!(slot, Slot::Live(_)) {
                        draft.slot(index)[0] = FREE;
                    }
                }
                Slot::Extension | Slot::Garbage | Slot::Unreadable => {}
            }
        }
        draft
    }

    fn slot(&mut self, index: usize) -> &mut [u8] {
        let (number, offset) = (index * SLOT / RECORD, index * SLOT % RECORD);
        let old = || self.found.volume.record(number).bytes.try_into().unwrap_or([FREE; RECORD]);
        &mut self.records.entry(number).or_insert_with(old)[offset..offset + SLOT]
    }

    fn add(&mut self, user: u8, name: Name, data: &[u8]) -> Result<(), PutError> {
        let layout = self.found.volume.layout;
        if data.len() > MAX_FILE_SIZE {
            return Err(PutError::Full);
        }
        let parts = data.chunks(layout.entry_records() * RECORD).chain(data.is_empty().then_some(data));
        for (index, part) in parts.enumerate() {
            let records = part.len().div_ceil(RECORD);
            let full_extents = records.saturating_sub(1) / EXTENT_RECORDS;
            let extent = index * layout.entry_extents + full_extents;
            let numbers = [extent % 32, part.len() % RECORD, extent / 32, records - full_extents * EXTENT_RECORDS];
            let mut entry = [&[user], &name[..], &numbers.map(|number| number as u8)].concat();
            for bytes in part.chunks(layout.format.block_size) {
                let block = self.free_blocks.pop_first().ok_or(PutError::Full)?;
                entry.extend(&block.to_le_bytes()[..layout.format.block_number_size()]);
                for (number, bytes) in (block * layout.block_records()..).zip(bytes.chunks(RECORD)) {
                    self.records.insert(number, std::array::from_fn(|at| *bytes.get(at).unwrap_or(&END_OF_TEXT)));
                }
            }
            entry.resize(SLOT, 0);
            let slot = self.free_slots.pop_first().ok_or(PutError::DirectoryFull)?;
            self.slot(slot).copy_from_slice(&entry);
        }
        Ok(())
    }

    /// `image` with the changes made.
    fn apply(&self, image: &[u8]) -> Result<Vec<u8>, PutError> {
        let (layout, mut image) = (self.found.volume.layout, image.to_vec());
        let Medium::Addressed { container, sectors } = self.found.volume.medium else {
            image.resize(image.len().max(layout.raw_size()), FREE);
            for (&number, record) in &self.records {
                image[layout.raw_offset(number)..][..RECORD].copy_from_slice(record);
            }
            return Ok(image);
        };
        let store = container.store.ok_or(PutError::Container(container.name))?;
        let mut changed = BTreeMap::new();
        for (&number, record) in &self.records {
            let (address, offset) = layout.locate(number);
            let sector = sectors.get(address).ok_or(PutError::Damaged)?;
            let span = sector.stored.as_ref().ok_or(PutError::Damaged)?;
            let data = changed.entry((span.start, span.end)).or_insert_with(|| sector.data.clone());
            data[offset..offset + RECORD].copy_from_slice(record);
        }
        // From the back, since a sector may grow.
        for (&(start, end), data) in changed.iter().rev() {
            image.splice(start..end, store(&image[start..end], data));
        }
        Ok(image)
    }
}
