//! Joins blocks into recordings, and turns their faults into places in the text.
//!
//! Only a sound block is believed about its number and about ending its file. A damaged one is taken to be the block
//! that was due, unless it claims to begin a file where one seems to have ended.

use super::block::{Block, Doubt};
use super::{Cause, Damage, Kind, Place, Recording, Time, aim65, basicode, text};

/// Blocks further apart than this many seconds belong to different files.
const LONGEST_PAUSE: f64 = 60.0;

/// Makes recordings of the blocks of all channels, which come in no strict order.
#[derive(Default)]
pub struct Assembler {
    /// The blocks whose turn has not come, in the order of the tape.
    waiting: Vec<Block>,
    /// The best copy so far of the latest block. Blocks that overlap in time are copies from different channels.
    best: Option<Block>,
    /// The file that may still go on.
    open: Option<File>,
}

impl Assembler {
    /// Takes a block from any channel.
    pub fn add(&mut self, block: Block) {
        let place = self.waiting.partition_point(|other| other.span.start <= block.span.start);
        self.waiting.insert(place, block);
    }

    /// Whether it holds no part of a recording.
    pub fn is_empty(&self) -> bool {
        self.waiting.is_empty() && self.best.is_none() && self.open.is_none()
    }

    /// Gives the recordings that no block can change that begins at `horizon` or later.
    pub fn settle(&mut self, horizon: Time) -> Vec<Recording> {
        let mut done = Vec::new();
        let later = self.waiting.split_off(self.waiting.partition_point(|block| block.span.start < horizon));
        for block in std::mem::replace(&mut self.waiting, later) {
            done.extend(self.file_best(block.span.start));
            match &mut self.best {
                Some(copy) if block.is_sound() && copy.is_sound() && block.bytes != copy.bytes => {
                    copy.fault = Some(Cause::ChannelsDiffer);
                }
                Some(copy) if copy.fault == Some(Cause::ChannelsDiffer) || block.merit() <= copy.merit() => {}
                _ => self.best = Some(block),
            }
        }
        done.extend(self.file_best(horizon));
        let next = self.best.as_ref().map_or(horizon, |block| block.span.start);
        done.extend(self.open.take_if(|file| file.is_over_at(next)));
        done.iter().map(File::to_recording).collect()
    }

    /// Puts the best copy into its file, if it has ended by `time`. Gives the file before, if it begins a new one.
    fn file_best(&mut self, time: Time) -> Option<File> {
        let block = self.best.take_if(|block| block.span.end <= time)?;
        match self.open.as_mut().and_then(|file| Some((file.place_for(&block)?, file))) {
            Some((index, file)) => file.blocks.push((index, block)),
            None => return self.open.replace(File::new(block)),
        }
        None
    }
}

/// The blocks of one recording, each with its index in it. There is at least one.
struct File {
    kind: Kind,
    blocks: Vec<(usize, Block)>,
}

impl File {
    fn new(block: Block) -> File {
        let index = block.number.filter(|_| block.is_sound()).map_or(0, usize::from);
        File { kind: block.kind, blocks: vec![(index, block)] }
    }

    fn last(&self) -> &(usize, Block) {
        &self.blocks[self.blocks.len() - 1]
    }

    /// Whether a block that begins at `time` comes too late to belong to it.
    fn is_over_at(&self, time: Time) -> bool {
        let (_, last) = self.last();
        let is_complete = self.kind == Kind::BasicodeProgram || last.is_sound() && self.end_in_last_block().is_some();
        is_complete || time.0 - last.span.end.0 > LONGEST_PAUSE
    }

    /// The index that `block` has in this file, if it belongs to it.
    fn place_for(&self, block: &Block) -> Option<usize> {
        if block.kind != self.kind || self.is_over_at(block.span.start) {
            return None;
        }
        let due = self.last().0 + 1;
        match block.number {
            Some(number) if block.is_sound() => usize::from(number).checked_sub(due % 256).map(|lost| due + lost),
            Some(0) if self.end_in_last_block().is_some() => None,
            _ => Some(due),
        }
    }

    /// How many bytes of the last block come before the end of the file, if that is in it.
    fn end_in_last_block(&self) -> Option<usize> {
        let (_, block) = self.last();
        let markers: &[u8] = match self.kind {
            Kind::BasicodeProgram => return Some(block.bytes.len()),
            Kind::BasicodeData => &basicode::END_OF_DATA,
            Kind::Aim65 => &aim65::END_OF_TEXT,
        };
        // Garbage can hold a marker, so in a damaged block it takes some of the padding as well.
        let run = if block.is_sound() { 1 } else { 2 };
        let marked = block.bytes.windows(run).position(|bytes| bytes.iter().all(|byte| markers.contains(byte)));
        let is_from_editor = self.kind == Kind::Aim65 && block.bytes.ends_with(aim65::EDITOR_END);
        marked.or(is_from_editor.then_some(block.bytes.len()))
    }

    fn to_recording(&self) -> Recording {
        let (first_index, first) = &self.blocks[0];
        let start = first.span.start;
        let (mut bytes, mut damage) = (Vec::new(), self.block_damage());
        for (_, block) in &self.blocks {
            bytes.extend(block.bytes.iter().map(|&byte| match block.is_sound() || text::is_text(byte) {
                true => byte,
                false => b'?',
            }));
        }
        let (_, last) = self.last();
        match self.end_in_last_block() {
            Some(end) => bytes.truncate(bytes.len() - last.bytes.len() + end),
            None => damage.push(Damage { place: Place::Whole, time: last.span.end, cause: Cause::NoEnd }),
        }

        let (name, text) = match self.kind {
            Kind::Aim65 if *first_index == 0 => {
                if first.is_sound() && aim65::is_dump(&bytes) {
                    damage.push(Damage { place: Place::Whole, time: start, cause: Cause::NotText });
                }
                aim65::name_and_text(&bytes)
            }
            _ => (None, text::with_lf(&bytes).collect()),
        };
        damage.extend(self.line_damage(&bytes));
        Recording { kind: self.kind, name, start, text, damage }
    }

    /// The blocks that are missing or faulty.
    fn block_damage(&self) -> Vec<Damage> {
        let mut damage = Vec::new();
        let (mut due, mut since) = (0, self.blocks[0].1.span.start);
        for &(index, ref block) in &self.blocks {
            if index > due {
                let place = Place::Blocks { first: due, last: index - 1 };
                damage.push(Damage { place, time: since, cause: Cause::Missing });
            }
            if let Some(cause) = block.fault {
                let place = match self.kind {
                    Kind::BasicodeProgram => Place::Whole,
                    _ => Place::Blocks { first: index, last: index },
                };
                let time = if cause == Cause::NoEnd { block.span.end } else { block.span.start };
                damage.push(Damage { place, time, cause });
            }
            (due, since) = (index + 1, block.span.end);
        }
        damage
    }

    /// The lines that hold doubtful bytes, with neighbours told as one. `bytes` are the joined blocks.
    fn line_damage(&self, bytes: &[u8]) -> Vec<Damage> {
        let line_starts = text::line_starts(bytes);
        let line_of = |at: usize| line_starts.partition_point(|&start| start <= at);
        let mut damage = Vec::new();
        let mut offset = 0;
        for (_, block) in &self.blocks {
            for &Doubt { bytes: ref span, time, cause } in &block.doubts {
                let (first, last) = (line_of(offset + span.start), line_of(offset + span.end - 1));
                match damage.last_mut() {
                    Some(Damage { place: Place::Lines { last: end, .. }, .. }) if first <= *end + 1 => *end = last,
                    _ => {
                        let undoubted = bytes.get(line_starts[first - 1]..offset + span.start);
                        let label = undoubted.filter(|_| self.kind == Kind::BasicodeProgram).and_then(text::label);
                        damage.push(Damage { place: Place::Lines { first, last, label }, time, cause });
                    }
                }
            }
            offset += block.bytes.len();
        }
        damage
    }
}
