//! The files' blocks in guest memory.
//!
//! ```text
//! │ mode │ drive │ name : 11 │ … │ disk record : 128 │ … │ buffer for FIELD │
//! ```
//!
//! The buffer is really there. The rest is copied from the open file when it is read.

use super::{Access, RECORD};
use crate::memory::Mark;
use crate::{Done, Machine, Stop, Text};
use mundart_dialect::{ErrorKind, FileBlocks, Map, Start};
use std::ops::Range;

/// Blocks that would reach beyond this are left out.
const LAST_ADDRESS: usize = 0xD000;
/// The number of files that the original has unless it is told otherwise.
const USUAL_FILES: usize = 3;

/// The blocks of one machine.
#[derive(Clone, Copy)]
pub(super) struct Blocks {
    layout: FileBlocks,
    count: usize,
    record_size: usize,
}

impl Blocks {
    fn buffer_offset(self) -> usize {
        self.layout.buffer.unwrap_or(self.layout.record).into()
    }

    /// The address of the block for file `number`, or after the last one of what follows.
    fn address(self, number: usize) -> usize {
        let (first, plain) = (usize::from(self.layout.first), usize::from(self.layout.record) + RECORD);
        number
            .checked_sub(1)
            .map_or(first, |before| first + plain + before * plain.max(self.buffer_offset() + self.record_size))
    }

    /// The file whose block holds `address`, and the place in that.
    fn locate(self, address: u16) -> Option<(usize, usize)> {
        (0..self.count).rev().find_map(|number| Some((number, usize::from(address).checked_sub(self.address(number))?)))
    }
}

impl Machine {
    fn blocks(&self, layout: FileBlocks) -> Option<Blocks> {
        let blocks = Blocks { layout, count: self.files.first_buffers, record_size: self.files.record_size };
        (blocks.address(blocks.count) < LAST_ADDRESS).then_some(blocks)
    }

    /// Where the program's text starts, unless it has been moved.
    pub(crate) fn first_line_address(&self, map: &Map) -> usize {
        match map.start {
            Start::At(address) => address.into(),
            Start::AfterFiles(layout) => {
                let blocks =
                    self.blocks(layout).unwrap_or(Blocks { layout, count: USUAL_FILES + 1, record_size: RECORD });
                blocks.address(blocks.count) + 1
            }
        }
    }

    /// Moves the buffers into guest memory, with the strings that are windows on them.
    pub(crate) fn lay_out_files(&mut self, map: &Map) {
        let (Start::AfterFiles(layout), None) = (map.start, self.files.shown) else { return };
        let Some(blocks) = self.blocks(layout) else { return };
        let old: Vec<_> = (0..blocks.count).filter_map(|number| self.buffer(number as u8).ok()).collect();
        self.files.shown = Some(blocks);
        for (number, old) in old.into_iter().enumerate() {
            self.provide(
                blocks.address(number) as u16,
                &[0; RECORD * 2][..usize::from(layout.record) + RECORD],
                Mark::File,
            );
            self.set_pointer(layout.list + 2 * number as u16, blocks.address(number));
            let Some(new) = self.buffer(number as u8).ok().filter(|new| *new != old) else { continue };
            self.texts.bytes.copy_within(old.clone(), new.start);
            let shift = |range: Range<usize>| range.start - old.start + new.start..range.end - old.start + new.start;
            if let Some(Access::Random(random)) = self.files.open[number].as_mut().map(|file| &mut file.access) {
                random.buffer = shift(random.buffer.clone());
            }
            self.for_each_text(|word| {
                if old.contains(&Text::of(*word).range().start) {
                    *word = Text::at(shift(Text::of(*word).range())).word();
                }
            });
        }
    }

    /// The buffer of file `number` among the strings, if it is in guest memory.
    pub(super) fn shown_buffer(&self, number: u8) -> Option<Range<usize>> {
        let blocks = self.files.shown.filter(|blocks| (1..blocks.count).contains(&number.into()))?;
        Some(Text::of(self.window(blocks.address(number.into()) + blocks.buffer_offset(), blocks.record_size)).range())
    }

    /// `VARPTR(#number)`: the buffer of a random file, or else the disk record.
    pub(crate) fn buffer_address(&mut self, number: u8) -> Done<usize> {
        let is_random = matches!(self.files.entry(number)?.as_ref().map(|file| &file.access), Some(Access::Random(_)));
        let is_shown = |blocks: &Blocks| usize::from(number) < blocks.count && !self.files.added.contains_key(&number);
        let missing = || Stop::error(ErrorKind::OutOfMemory, "there is no room for the buffer in the guest's memory");
        let blocks = self.files.shown.filter(is_shown).ok_or_else(missing)?;
        Ok(blocks.address(number.into()) + if is_random { blocks.buffer_offset() } else { blocks.layout.record.into() })
    }

    /// The byte of a sequential file that `address` shows.
    fn byte_of_file(&mut self, address: u16) -> Option<&mut u8> {
        let blocks = self.files.shown?;
        let (number, offset) = blocks.locate(address)?;
        let record = match &mut self.files.open.get_mut(number)?.as_mut()?.access {
            Access::Input(reader) => reader.record(),
            Access::Output(writer) => writer.record(),
            Access::Random(_) => return None,
        };
        record.get_mut(offset.checked_sub(blocks.layout.record.into())?)
    }

    pub(crate) fn show_file(&mut self, address: u16) {
        let Some((number, offset)) = self.files.shown.and_then(|blocks| blocks.locate(address)) else { return };
        let byte = match (self.files.open.get(number).and_then(Option::as_ref), offset) {
            (None, 0) => Some(0),
            (Some(file), 0) => Some(match file.access {
                Access::Input(_) => 1,
                Access::Output(_) => 2,
                Access::Random(_) => 3,
            }),
            (Some(file), 1..=12) => Some(file.name.control_block()[offset - 1]),
            _ => self.byte_of_file(address).copied(),
        };
        byte.inspect(|&byte| self.image()[usize::from(address)] = byte);
    }

    pub(crate) fn change_file(&mut self, address: u16, byte: u8) {
        self.byte_of_file(address).into_iter().for_each(|old| *old = byte);
    }
}
