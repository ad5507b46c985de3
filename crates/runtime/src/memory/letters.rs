//! The memory of Tiny BASIC.
//!
//! ```text
//! │ pointers │ A … Z │ text: number, statements, CR … │→ free ←│ … @(1) @(0) │ line buffer │ END
//! ```

use super::Mark;
use super::values::Value;
use crate::{Done, Machine};
use mundart_dialect::{Memory as Layout, TinyMap};
use mundart_ir::{ArrayId, Holder, Slot, Variable};
use mundart_numbers::Word;
use mundart_syntax::ast::Type;
use mundart_syntax::{Program, tiny};
use std::ops::Range;

const LETTERS: usize = 26;
/// The line buffer lies between the array and what `END` is given.
const BUFFER: u16 = 134;
/// `TOP` must be an integer.
const LAST_TEXT: usize = i16::MAX as usize - 1;

/// What the program has mentioned so far. Anything else is only bytes.
#[derive(Default)]
pub(super) struct Letters {
    /// The map that the program has been placed by.
    map: Option<&'static TinyMap>,
    slots: [Option<Slot>; LETTERS],
    array: Option<ArrayId>,
    /// From the end of the text to the end of the array's first element.
    free: Range<usize>,
}

fn take_element(word: &mut Word, stored: &mut u16) {
    *word = Word::from_int((*stored as i16).into());
}

impl Machine {
    fn tiny_map(&self) -> Option<&'static TinyMap> {
        self.memory.letters.map
    }

    /// Puts `program` in guest memory that ends at `end`, or as usual. Gives the addresses of its text, and that of the
    /// array's first element.
    pub(crate) fn place_tiny_text(&mut self, program: &Program, end: Option<u16>) -> Done<(Range<u16>, u16)> {
        self.open_memory()?;
        let Layout::Letters(map) = self.dialect.memory else { return Ok((0..0, 0)) };
        let bytes = if map.is_big_endian { u16::to_be_bytes } else { u16::to_le_bytes };
        let mut text: Vec<u8> =
            program.lines().flat_map(|(number, line)| [&bytes(number), line.code(), b"\r"].concat()).collect();
        let map = map.larger.filter(|&(most, _)| text.len() > most).map_or(map, |(_, larger)| larger);
        let (start, array) = (usize::from(map.text), end.unwrap_or(map.usual_end) - BUFFER);
        let is_whole = start + text.len() <= LAST_TEXT;
        text.truncate(LAST_TEXT - start);
        let (end, letters) = (start + text.len(), &mut self.memory.letters);
        let old =
            letters.map.replace(map).map_or(0..0, |old| old.letters.into()..usize::from(old.letters) + 2 * LETTERS);
        for addresses in [old, std::mem::replace(&mut letters.free, end..end.max(usize::from(array) + 2))] {
            self.memory.marks[addresses].fill(Mark::Plain);
        }
        self.put_bytes(start, &text);
        self.mark_text(if is_whole { start..end } else { 0..0 }, None);
        self.memory.marks[self.memory.letters.free.clone()].fill(Mark::Table);
        self.memory.marks[map.letters.into()..][..2 * LETTERS].fill(Mark::Table);
        self.provide(map.text_end, &bytes(end as u16), Mark::Plain);
        self.provide(map.array, &bytes(array), Mark::Plain);
        Ok((map.text..end as u16, array))
    }

    /// The number of each line, and where its statements are.
    pub(super) fn tiny_lines(&mut self, map: &TinyMap) -> Option<Vec<(u16, Range<usize>)>> {
        let (mut at, end, mut lines) = (self.memory.text.start()?, self.memory.letters.free.start, Vec::new());
        while at < end {
            let number = self.pointer(at as u16) as u16;
            let length = self.image().get(at + 2..end)?.iter().position(|&byte| byte == b'\r')?;
            lines.push((if map.is_big_endian { number.swap_bytes() } else { number }, at + 2..at + 2 + length));
            at += length + 3;
        }
        Some(lines)
    }

    pub(super) fn locate_letter(&self, address: usize) -> Option<Value> {
        let (letters, first) = (&self.memory.letters, usize::from(self.tiny_map()?.letters));
        if letters.free.contains(&address) {
            let index = (letters.free.end - 1 - address) / 2;
            let address = letters.free.end - 2 - 2 * index;
            return Some(Value { holder: Holder::Array(letters.array?), index, ty: Type::Integer, address });
        }
        let letter = address.checked_sub(first)? / 2;
        let holder = Holder::Variable((*letters.slots.get(letter)?)?);
        Some(Value { holder, index: 0, ty: Type::Integer, address: first + 2 * letter })
    }

    /// Each variable that the program has mentioned.
    fn all_letters(&self) -> impl Iterator<Item = Value> + use<> {
        let first = self.tiny_map().map_or(0, |map| map.letters.into());
        let all: [_; LETTERS] = std::array::from_fn(|letter| self.locate_letter(first + 2 * letter));
        all.into_iter().flatten()
    }

    /// Visits each element that there is room for, with what its bytes say.
    fn for_each_element(&mut self, visit: impl Fn(&mut Word, &mut u16)) {
        let (Some(map), Some(id)) = (self.tiny_map(), self.memory.letters.array) else { return };
        let image = &mut self.texts.bytes[self.memory.base..][self.memory.letters.free.clone()];
        let order = |value: u16| if map.is_big_endian { value.swap_bytes() } else { value };
        for (word, bytes) in self.arrays.elements(id).iter_mut().zip(image.as_rchunks_mut().1.iter_mut().rev()) {
            let mut value = order(u16::from_le_bytes(*bytes));
            visit(word, &mut value);
            *bytes = order(value).to_le_bytes();
        }
    }

    /// Brings the bytes of all of them up to date, for a processor that sees only the image.
    pub(crate) fn show_letters(&mut self) {
        self.all_letters().for_each(|value| self.show_value(&value));
        self.for_each_element(|word, stored| *stored = word.0 as u16);
    }

    /// Makes them all what their bytes say.
    pub(crate) fn take_letters(&mut self) {
        self.all_letters().for_each(|value| self.take_value(&value));
        self.for_each_element(take_element);
    }

    /// Gives the variables that have just been mentioned for the first time what their bytes say.
    pub(crate) fn adopt_letters(&mut self) {
        let Some(map) = self.tiny_map() else { return };
        for (letter, name) in (0..LETTERS)
            .zip('A'..='Z')
            .filter(|&(letter, _)| self.memory.letters.slots[letter].is_none())
            .collect::<Vec<_>>()
        {
            self.memory.letters.slots[letter] =
                self.symbols.find_variable(&Variable { name: name.to_string().into(), ty: Type::Integer });
            let value = self.locate_letter(usize::from(map.letters) + 2 * letter);
            value.filter(|value| self.pointer(value.address as u16) != 0).inspect(|value| self.take_value(value));
        }
    }

    /// The same for the array, which has just been made.
    pub(crate) fn adopt_tiny_array(&mut self, id: ArrayId) {
        let name = self.symbols.array_name(id);
        if self.tiny_map().is_some() && &*name.name == tiny::ARRAY && name.ty == Type::Integer {
            self.memory.letters.array = Some(id);
            self.for_each_element(take_element);
        }
    }
}
