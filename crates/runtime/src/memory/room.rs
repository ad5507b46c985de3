//! How much room there is: `FRE`, the values of `CLEAR`, and the depth of the stack.
//!
//! If the memory has been given a size, these are the original's. If not, nothing is ever refused, and what a program
//! has poked into free memory is kept clear of strings and arrays, since it may have been written for a smaller machine.

use super::Mark;
use crate::texts::TEXT_SPACE;
use crate::{Done, Machine, Stop};
use mundart_dialect::{ErrorKind, Map, Start, Top};
use mundart_numbers::Word;
use std::ops::Range;

/// The stack of BASIC-80 5 has an eighth of the free memory, but at most this, and never less than the other.
const USUAL_STACK: usize = 512;
const LEAST_STACK: usize = 79;
/// What `CLEAR` must leave free, where the stack has its own space and where it has not.
const LEAST_FREE: [usize; 2] = [21, 64];
/// What a `WHILE` takes on the stack, and how much more a loop needs free than a `GOSUB` does on an 8080.
const WHILE: usize = 7;
const LOOP_RESERVE: usize = 10;
/// The bytes that the 6502's stack has for a program.
const STACK_PAGE: usize = 249;

#[derive(Default)]
pub(super) struct Room {
    /// The memory has been given a size.
    pub is_limited: bool,
    /// BASIC has found the size by writing to each byte.
    pub is_probed: bool,
    /// The highest pointer, and how much below it is set aside for the stack or the strings, unless they are as usual.
    highest: Option<usize>,
    reserved: Option<usize>,
    /// From the first to the last byte of free memory that the program has written to.
    claimed: Option<Range<usize>>,
}

fn full(cause: &'static str) -> Box<Stop> {
    Stop::error(ErrorKind::OutOfMemory, cause)
}

impl Machine {
    /// Gives the memory a size, as the original took it at its start, or takes that away.
    pub fn limit_memory(&mut self, size: Option<u16>) {
        let Some(map) = self.dialect.memory.map() else { return };
        // CP/M's own part cannot be had.
        let most = if matches!(map.start, Start::AfterFiles(_)) { map.usual_size } else { u16::MAX };
        let highest = size.map(|size| size.min(most).saturating_sub(map.unused).into());
        self.memory.room = Room { is_limited: size.is_some(), highest, ..Room::default() };
        if !self.memory.marks.is_empty() {
            self.lay_out_system(map);
        }
    }

    /// Fills the memory as the PC 100 does when it is left to find its size.
    pub fn probe_memory(&mut self) {
        self.memory.room.is_probed = true;
        if let (Some(map), false) = (self.dialect.memory.map(), self.memory.marks.is_empty()) {
            self.lay_out_system(map);
        }
    }

    /// Has the memory been given a size?
    pub fn is_memory_limited(&self) -> bool {
        self.memory.room.is_limited
    }

    /// The highest pointer, and how much below it is set aside.
    fn partition(&self, map: &Map) -> (usize, usize) {
        let highest = self.memory.room.highest.unwrap_or((map.usual_size - map.unused).into());
        let usual = match map.top {
            Top::Strings => 0,
            Top::StackAndStrings => (highest.saturating_sub(self.first_line_address(map)) / 8).min(USUAL_STACK),
            Top::StringsAndStack(strings) => strings.into(),
        };
        (highest, self.memory.room.reserved.unwrap_or(usual))
    }

    /// The addresses of the higher and the lower pointer of that.
    fn partition_pointers(map: &Map) -> [u16; 2] {
        let (top, stack) = (map.pointers.top, map.pointers.stack.unwrap_or(map.pointers.top));
        if map.top == Top::StackAndStrings { [stack, top] } else { [top, stack] }
    }

    pub(super) fn publish_partition(&mut self, map: &Map) {
        let ((highest, reserved), [higher, lower]) = (self.partition(map), Self::partition_pointers(map));
        self.set_pointer(higher, highest);
        self.set_pointer(lower, highest.saturating_sub(reserved));
    }

    /// Takes the values of `CLEAR`, which come before it clears anything.
    pub fn share_out_memory(&mut self, [strings, top, stack]: [Option<Word>; 3]) -> Done {
        let Some(map) = self.dialect.memory.map() else { return Ok(()) };
        let is_limited = self.memory.room.is_limited;
        let size = |word: Word| match self.symbols.formats.single.to_f64(word) {
            ..0.0 => Err(Stop::illegal("a size cannot be negative")),
            _ if is_limited => self.address(word).map(usize::from),
            size => Ok(size as usize),
        };
        let (strings, stack) = (strings.map(size).transpose()?, stack.map(size).transpose()?);
        let top = top.map(|word| self.address(word)).transpose()?;
        let (mut highest, mut reserved) = self.partition(map);
        if !self.memory.marks.is_empty() {
            let [higher, lower] = Self::partition_pointers(map).map(|at| self.pointer(at));
            (highest, reserved) = (higher, higher.saturating_sub(lower));
        }
        let has_own_stack = map.top == Top::StackAndStrings;
        reserved = if has_own_stack { stack } else { strings }.unwrap_or(reserved);
        match top {
            Some(0) => return Err(Stop::illegal("the memory cannot end at 0")),
            Some(top) if top < *map.sizes.start() => return Err(full("BASIC itself needs the memory at that address")),
            Some(top) if is_limited => highest = top.into(),
            Some(top) => highest = top.min(map.usual_size - map.unused).into(),
            None => {}
        }
        let least = match self.map() {
            Some(_) => self.pointer(map.pointers.variables),
            None => self.first_line_address(map),
        } + LEAST_FREE[usize::from(!has_own_stack)];
        if is_limited && (highest < least + reserved || has_own_stack && reserved < LEAST_STACK) {
            return Err(full("that leaves too little for the program or for the stack"));
        }
        (self.memory.room.highest, self.memory.room.reserved) =
            (Some(highest), Some(reserved.min(highest.saturating_sub(least))));
        if !self.memory.marks.is_empty() {
            self.publish_partition(map);
        }
        Ok(())
    }

    /// The bytes that the open subroutines and loops have on the stack.
    fn stack_in_use(&self, map: &Map) -> usize {
        let [subroutines, fors, whiles] = self.open_entries();
        subroutines * usize::from(map.stack.subroutine) + fors * usize::from(map.stack.for_loop) + whiles * WHILE
    }

    /// Raises unless there is room for one more subroutine or loop.
    pub(super) fn expect_stack(&self, is_loop: bool) -> Done {
        let Some(map) = self.map() else { return Ok(()) };
        let size = match (map.top, map.pointers.stack.map(|at| self.pointer(at))) {
            (Top::StackAndStrings, Some(start)) => start.saturating_sub(self.pointer(map.pointers.top)),
            (_, Some(start)) => start.saturating_sub(self.memory.tables.end()),
            (_, None) => STACK_PAGE,
        };
        let needed = self.stack_in_use(map)
            + usize::from(map.stack.reserve)
            + if is_loop && map.pointers.stack.is_some() { LOOP_RESERVE } else { 0 };
        if needed <= size { Ok(()) } else { Err(full("the stack is full")) }
    }

    /// The address that the tables may reach.
    pub(super) fn limit_of_tables(&self, map: &Map) -> usize {
        let limit = match (map.top, map.pointers.stack) {
            (Top::StringsAndStack(_), Some(stack)) if self.memory.room.is_limited => {
                self.pointer(stack).saturating_sub(self.stack_in_use(map))
            }
            (Top::StringsAndStack(_), Some(stack)) => self.pointer(stack),
            _ => self.pointer(map.pointers.strings),
        };
        // One string can always be brought in.
        limit.saturating_sub(if self.memory.room.is_limited { map.stack.margin.into() } else { u8::MAX.into() })
    }

    /// Can the tables grow by `size`? With `may_move`, the strings are collected if that helps.
    pub(super) fn has_room(&mut self, map: &Map, size: usize, may_move: bool) -> bool {
        let fits = |this: &Self| size <= this.limit_of_tables(map).saturating_sub(this.memory.tables.end());
        if !fits(self) && may_move && !matches!(map.top, Top::StringsAndStack(_)) {
            self.collect(map);
        }
        fits(self)
    }

    /// The same, but if the memory has no size, strings and then other arrays go outside.
    pub(super) fn insist_on_room(&mut self, map: &Map, size: usize) -> bool {
        if !self.has_room(map, size, true) && !self.memory.room.is_limited {
            self.give_up_strings();
            self.empty_string_space(map);
            if let (Top::StringsAndStack(usual), Some(stack)) = (map.top, map.pointers.stack) {
                self.set_pointer(stack, self.pointer(map.pointers.top).saturating_sub(usual.into()));
            }
            while !self.has_room(map, size, false) && self.take_array_out() {}
        }
        self.has_room(map, size, false)
    }

    pub(super) fn free_for_strings(&self, map: &Map) -> usize {
        let floor = match (map.top, map.pointers.stack) {
            (Top::StringsAndStack(_), Some(stack)) => self.pointer(stack),
            _ => self.memory.tables.end(),
        };
        let claimed = self.memory.room.claimed.as_ref().map_or(0, |claimed| claimed.end);
        self.pointer(map.pointers.strings).saturating_sub(floor.max(claimed))
    }

    /// Lets a string space of a fixed size grow for a string of `length`, unless the memory has a size.
    pub(super) fn widen_string_space(&mut self, map: &Map, length: usize) {
        if let (Top::StringsAndStack(_), Some(stack), false) =
            (map.top, map.pointers.stack, self.memory.room.is_limited)
            && length > self.free_for_strings(map)
        {
            let (start, top) = (self.pointer(stack), self.pointer(map.pointers.top));
            let wider = start.saturating_sub(top.saturating_sub(start) + length);
            self.set_pointer(stack, wider.max(self.memory.tables.end()).min(start));
        }
    }

    /// Notes a write to an address that may be free.
    #[inline]
    pub(super) fn claim_address(&mut self, address: usize) {
        if let Some(map) = self.map().filter(|_| !self.memory.room.is_limited)
            && (self.memory.tables.end()..self.pointer(map.pointers.strings)).contains(&address)
        {
            self.memory.marks[address] = Mark::Claimed;
            let claimed = self.memory.room.claimed.get_or_insert(address..address + 1);
            *claimed = claimed.start.min(address)..claimed.end.max(address + 1);
        }
    }

    /// Finds what is claimed of the memory that is free now.
    pub(super) fn find_claims(&mut self, map: &Map) {
        if self.memory.room.claimed.is_some() {
            let start = self.memory.tables.end();
            let free = self.memory.marks.get(start..self.pointer(map.pointers.strings)).unwrap_or_default();
            let (first, last) =
                (free.iter().position(|&it| it == Mark::Claimed), free.iter().rposition(|&it| it == Mark::Claimed));
            self.memory.room.claimed =
                Some(first.zip(last).map_or(0..0, |(first, last)| start + first..start + last + 1))
                    .filter(|claimed| !claimed.is_empty());
        }
    }

    /// Gives up the claims if they leave no room for a string of `length`.
    pub(super) fn forget_claims(&mut self, map: &Map, length: usize) {
        if length > self.free_for_strings(map) {
            self.memory.room.claimed = None;
        }
    }

    /// Would an array of `size` cover anything that is claimed?
    pub(super) fn is_claimed(&self, size: usize) -> bool {
        let end = self.memory.tables.end();
        self.memory.room.claimed.is_some() && self.memory.marks[end..end + size].contains(&Mark::Claimed)
    }

    /// `FRE`, while the running statement has `in_use` bytes on the stack.
    pub(super) fn free(&mut self, of_strings: bool, in_use: u16) -> i64 {
        let map = self.map();
        map.filter(|map| (of_strings || map.top == Top::Strings) && !self.memory.strings.is_crowded)
            .inspect(|map| self.collect(map));
        match map.filter(|_| self.memory.room.is_limited) {
            // A program may keep the answer in an integer, and there is always more than that to spare.
            None => TEXT_SPACE.saturating_sub(self.texts.bytes.len()).min(i16::MAX as usize) as i64,
            Some(map) => match (map.top, map.pointers.stack) {
                (Top::StringsAndStack(_), Some(stack)) if !of_strings => {
                    let used = self.memory.tables.end() + self.stack_in_use(map) + usize::from(in_use);
                    self.pointer(stack).saturating_sub(used) as i64
                }
                (Top::Strings, _) => (self.free_for_strings(map) as i16).into(),
                _ => self.free_for_strings(map) as i64,
            },
        }
    }
}
