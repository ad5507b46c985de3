//! The string space, which grows downwards.
//!
//! Each new string is put below the last, and an intermediate one gives its bytes back only while it is the lowest.
//! When the space is full, the strings that are still in use are pushed together at its top, in their order.

use super::Mark;
use crate::{Done, Machine, Stop, Text};
use mundart_dialect::{ErrorKind, Map, Quirk, Top};
use mundart_ir::{Holder, Kind, Slot, Type};
use mundart_numbers::Word;
use std::cmp::Reverse;
use std::ops::Range;

/// How many strings are made or looked at for a collection, before a program that has room to spare is left to keep
/// them outside, where that is much faster.
const PATIENCE: usize = 200_000;

#[derive(Default)]
pub(super) struct Strings {
    /// The strings that no variable holds, each with whether a parameter does.
    intermediates: Vec<(Word, bool)>,
    work: usize,
    /// New strings stay outside until something looks for them.
    pub is_crowded: bool,
}

/// How far a string's first byte is from where the pointer to it points.
fn bias(map: &Map) -> usize {
    usize::from(map.top != Top::Strings)
}

impl Machine {
    pub(super) fn clear_strings(&mut self, map: &Map) {
        self.memory.strings = Strings::default();
        self.set_pointer(map.pointers.strings, self.pointer(map.pointers.top));
        self.find_claims(map);
    }

    /// Drops the intermediate strings of a statement that has failed.
    pub fn forget_intermediates(&mut self) {
        self.memory.strings.intermediates.clear();
    }

    /// Pushes the strings that are in use together.
    pub(super) fn collect(&mut self, map: &Map) {
        let (bottom, top) =
            (self.pointer(map.pointers.strings) + bias(map), self.pointer(map.pointers.top) + bias(map));
        let variables = self.texts.slots.iter().filter(|&&slot| matches!(self.symbols.kind(slot), Kind::Variable(_)));
        let arrays = self.arrays.existing.iter().filter(|&(&id, _)| self.symbols.element_type(id) == Type::Text);
        let mut live: Vec<Word> = (variables.map(|&slot| self.word(slot)))
            .chain(arrays.flat_map(|(_, array)| array.elements.iter().copied()))
            .chain(self.memory.strings.intermediates.iter().map(|&(word, _)| word))
            .collect();
        self.memory.strings.work += live.len();
        live.retain(|&word| self.addresses(word).is_some_and(|it| !it.is_empty() && (bottom..top).contains(&it.start)));
        live.sort_unstable_by_key(|word| Reverse(word.0));
        live.dedup();

        // Descriptors that a program has poked can overlap, and then need more than they had.
        let (contents, mut edge) = (live.iter().flat_map(|&word| self.text(word)).copied().collect::<Vec<_>>(), top);
        let (mut rest, mut moved) = (&contents[..], Vec::new());
        for &word in &live {
            let bytes;
            (bytes, rest) = rest.split_at(Text::of(word).length as usize);
            let start =
                edge.checked_sub(bytes.len()).filter(|&start| start >= bottom.min(self.memory.tables.end() + 1));
            start.inspect(|&start| (self.put_bytes(start, bytes), edge = start).0);
            moved.push(start.map_or(word, |start| self.window(start, bytes.len())));
        }
        let follow = |word: &mut Word| {
            if let Ok(index) = live.binary_search_by_key(&Reverse(word.0), |it| Reverse(it.0)) {
                *word = moved[index];
            }
        };
        self.for_each_text(follow);
        self.memory.strings.intermediates.iter_mut().for_each(|(word, _)| follow(word));
        self.set_pointer(map.pointers.strings, edge.saturating_sub(bias(map)));
        self.find_claims(map);
    }

    /// Moves the strings of the program's text, its tables and its string space out of guest memory.
    pub(super) fn take_strings_out(&mut self) {
        let Some(map) = self.map() else { return };
        let own = self.memory.text.start().unwrap_or(super::SIZE).min(self.pointer(map.pointers.text))
            ..self.pointer(map.pointers.top) + bias(map);
        let window = self.memory.base + own.start..self.memory.base + own.end;
        if self.copy_out(window).is_ok() {
            self.memory.strings.intermediates.clear();
            self.set_pointer(map.pointers.strings, self.pointer(map.pointers.top));
        }
    }

    /// From now on strings stay outside, which needs other code. There is no hurry about that.
    pub(super) fn give_up_strings(&mut self) {
        self.is_yielding |= !std::mem::replace(&mut self.memory.strings.is_crowded, true);
    }

    /// Puts the characters of `word` in the string space, if there is room for them.
    fn place_string(&mut self, map: &Map, word: Word) -> Option<Word> {
        let (mut bytes, length) = ([0; u8::MAX as usize], Text::of(word).length as usize);
        if length <= self.free_for_strings(map) {
            let start = self.pointer(map.pointers.strings) + bias(map) - length;
            self.texts.bytes.copy_within(Text::of(word).range(), self.memory.base + start);
            self.set_pointer(map.pointers.strings, start - bias(map));
            self.memory.strings.work += usize::from(length > 0);
            return Some(self.window(start, length));
        }
        // A collection may move what this is a part of.
        bytes.get_mut(..length)?.copy_from_slice(self.text(word));
        self.collect(map);
        self.widen_string_space(map, length);
        (length <= self.free_for_strings(map)).then(|| {
            let start = self.pointer(map.pointers.strings) + bias(map) - length;
            self.put_bytes(start, &bytes[..length]);
            self.set_pointer(map.pointers.strings, start - bias(map));
            self.window(start, length)
        })
    }

    /// A copy of `word` with characters of its own.
    fn copy_string(&mut self, word: Word) -> Done<Word> {
        let Some(map) = self.map().filter(|_| !self.memory.strings.is_crowded) else { return self.outside(word) };
        let is_limited = self.memory.room.is_limited;
        if !is_limited && self.memory.strings.work > PATIENCE {
            self.give_up_strings();
        }
        let is_tight = Text::of(word).length as usize > self.free_for_strings(map);
        let spare = if is_tight && !is_limited { self.characters(word) } else { Vec::new() };
        match self.place_string(map, word) {
            Some(copy) => Ok(copy),
            None if is_limited => {
                let kind = if map.top == Top::Strings { ErrorKind::OutOfMemory } else { ErrorKind::OutOfStringSpace };
                Err(Stop::error(kind, format!("{} bytes are free for strings", self.free_for_strings(map))))
            }
            None => {
                self.give_up_strings();
                self.new_text(&spare)
            }
        }
    }

    /// `word` as a string that nothing in guest memory or in a file's buffer can change.
    pub(crate) fn outside(&mut self, word: Word) -> Done<Word> {
        if self.texts.is_field(Text::of(word)) { self.new_text(&self.characters(word)) } else { Ok(word) }
    }

    /// The same, but a string in the program's text or its tables stays there, as it does in an assignment.
    pub(crate) fn detached(&mut self, word: Word) -> Done<Word> {
        if self.is_among_tables(word) { Ok(word) } else { self.outside(word) }
    }

    fn is_among_tables(&self, word: Word) -> bool {
        let is_there = |at| matches!(self.mark(at as u16), Mark::Code | Mark::Quoted | Mark::Table);
        self.memory.is_watched && self.addresses(word).is_some_and(|addresses| is_there(addresses.start))
    }

    /// `word` as a string in guest memory. Others make way for it if need be.
    pub(super) fn bring_in(&mut self, word: Word) -> Option<Word> {
        let map = self.map()?;
        if self.addresses(word).is_some() || Text::of(word).length == 0 {
            return Some(word);
        }
        self.place_string(map, word).or_else(|| {
            let bytes = Some(self.characters(word)).filter(|_| !self.memory.room.is_limited)?;
            self.give_up_strings();
            self.empty_string_space(map);
            self.forget_claims(map, bytes.len());
            self.new_text(&bytes).ok().and_then(|word| self.place_string(map, word))
        })
    }

    /// Moves all that is in the string space outside.
    pub(super) fn empty_string_space(&mut self, map: &Map) {
        let [bottom, top] =
            [map.pointers.strings, map.pointers.top].map(|at| self.memory.base + self.pointer(at) + bias(map));
        if self.copy_out(bottom..top).is_ok() {
            self.memory.strings.intermediates.clear();
            self.set_pointer(map.pointers.strings, self.pointer(map.pointers.top));
        }
    }

    pub(super) fn adopt_string(&mut self, holder: Holder, index: usize) -> Done {
        let word = self.values(holder)[index];
        if self.addresses(word).is_none() && word != Word::ZERO && !self.texts.is_field(Text::of(word)) {
            self.values(holder)[index] = self.copy_string(word)?;
        }
        Ok(())
    }

    /// The address of a descriptor for a string that no variable holds.
    pub(crate) fn describe(&mut self, word: Word) -> Done<usize> {
        let full = || Stop::error(ErrorKind::OutOfStringSpace, "there is no room for the string in the guest's memory");
        let (map, word) = self.map().zip(self.bring_in(word)).ok_or_else(full)?;
        self.put_descriptor(map.descriptor.into(), word);
        Ok(map.descriptor.into())
    }

    pub(super) fn made(&mut self, word: Word, parts: &[Slot]) -> Done<Word> {
        let copy = self.copy_string(word)?;
        self.used(parts);
        if self.addresses(copy).is_some() {
            self.memory.strings.intermediates.push((copy, false));
        }
        Ok(copy)
    }

    /// Takes `word` off the intermediate strings, and says whether it was the latest.
    fn take_intermediate(&mut self, word: Word) -> bool {
        self.memory.strings.intermediates.pop_if(|last| *last == (word, false)).is_some()
    }

    pub(super) fn used(&mut self, slots: &[Slot]) {
        let Some(map) = self.map() else { return };
        for &slot in slots {
            let (word, bottom) = (self.word(slot), self.pointer(map.pointers.strings) + bias(map));
            if !self.take_intermediate(word) {
                let all = &mut self.memory.strings.intermediates;
                all.iter().rposition(|&it| it == (word, false)).inspect(|&index| _ = all.remove(index));
            } else if let Some(addresses) = self.addresses(word).filter(|addresses| addresses.start == bottom) {
                self.set_pointer(map.pointers.strings, addresses.end - bias(map));
            }
        }
    }

    pub(super) fn assigned(&mut self, word: Word) -> Done<Word> {
        let stays = match self.map() {
            // The 6502 copies only what is in the string space, or above it.
            Some(map) if map.top == Top::Strings => {
                word == Word::ZERO
                    || self.addresses(word).is_some_and(|it| it.start < self.pointer(map.pointers.strings))
            }
            _ => self.is_among_tables(word),
        };
        if self.take_intermediate(word) || stays { Ok(word) } else { self.copy_string(word) }
    }

    pub(super) fn bind(&mut self, word: Word) -> Done<Word> {
        let word = self.assigned(word)?;
        // A string that is outside can move without this list's knowing.
        self.memory.strings.intermediates.push((if self.addresses(word).is_some() { word } else { Word::ZERO }, true));
        Ok(word)
    }

    pub(super) fn unbind(&mut self) {
        let all = &mut self.memory.strings.intermediates;
        all.iter().rposition(|&(_, is_bound)| is_bound).inspect(|&index| _ = all.remove(index));
    }

    /// `word` as `MID$` can change it: one in the program's text is copied, where the original does so.
    pub(super) fn owned(&mut self, word: Word) -> Done<Word> {
        if self.is_borrowed(word) { self.copy_string(word) } else { Ok(word) }
    }

    /// The same for `LSET` and `RSET`, which take new room and leave in it what happens to be there.
    pub(crate) fn owned_as_found(&mut self, word: Word) -> Done<Word> {
        let length = Text::of(word).length as usize;
        match self.map().filter(|map| self.is_borrowed(word) && length <= self.free_for_strings(map)) {
            Some(map) => self.copy_string(self.window(self.pointer(map.pointers.strings) + bias(map) - length, length)),
            None => self.owned(word),
        }
    }

    fn is_borrowed(&self, word: Word) -> bool {
        let is_in_text = |it: Range<usize>| matches!(self.mark(it.start as u16), Mark::Code | Mark::Quoted);
        self.addresses(word).is_some_and(is_in_text) && !self.dialect.has(Quirk::OverwritesProgram)
    }
}
