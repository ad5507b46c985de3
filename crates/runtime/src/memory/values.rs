//! Keeping a value and its bytes the same.
//!
//! Bytes are replaced only when they no longer stand for the value. So a number that is poked byte by byte keeps
//! each of them, even while it still counts as zero.

use super::Mark;
use crate::{Done, Machine, Stop, Text};
use mundart_dialect::{Entries, Memory as Layout};
use mundart_ir::{Holder, Type as Held};
use mundart_numbers::Word;
use mundart_syntax::ast::Type;

/// A variable or an element, and the address of its first byte.
#[derive(Clone, Copy)]
pub(crate) struct Value {
    pub holder: Holder,
    pub index: usize,
    pub ty: Type,
    pub address: usize,
}

impl Machine {
    /// The one word of a variable, or all those of an array.
    pub(crate) fn values(&mut self, holder: Holder) -> &mut [Word] {
        match holder {
            Holder::Variable(slot) => std::slice::from_mut(&mut self.words[slot.index()]),
            Holder::Array(array) => self.arrays.elements(array),
        }
    }

    fn is_big_endian(&self) -> bool {
        match self.dialect.memory {
            Layout::Tables(map) => map.entries == Entries::FiveBytes,
            Layout::Letters(map) => map.is_big_endian,
            Layout::Bare => false,
        }
    }

    /// How far a descriptor's address is from its length.
    fn descriptor_gap(&self) -> u16 {
        if self.dialect.memory.map().is_some_and(|map| map.entries == Entries::SixBytes) { 2 } else { 1 }
    }

    /// The string whose descriptor is at `address`.
    pub(crate) fn described(&mut self, address: usize) -> Word {
        let length = self.image()[address];
        self.window(self.pointer((address as u16).wrapping_add(self.descriptor_gap())), length.into())
    }

    pub(super) fn put_descriptor(&mut self, address: usize, word: Word) {
        self.image()[address] = Text::of(word).length as u8;
        let start = self.addresses(word).map_or(0, |addresses| addresses.start);
        self.set_pointer((address as u16).wrapping_add(self.descriptor_gap()), start);
    }

    /// What the bytes of `value` stand for.
    fn stored_value(&mut self, &Value { holder, ty, address, .. }: &Value) -> Word {
        let is_packed = ty > Type::Integer
            && !self.memory.packed.is_empty()
            && self.entry_name(holder).is_some_and(|name| self.memory.packed.contains(&name));
        let bytes = &self.texts.bytes[self.memory.base + address..];
        match ty {
            Type::Text => self.described(address),
            Type::Integer if self.is_big_endian() => Word::from_int(i16::from_be_bytes([bytes[0], bytes[1]]).into()),
            Type::Integer => Word::from_int(i16::from_le_bytes([bytes[0], bytes[1]]).into()),
            _ if is_packed => self.unpack(ty, bytes).unwrap_or_default(),
            _ => self.decode(ty, bytes).unwrap_or_default(),
        }
    }

    /// The type of a number that tuned code holds as an integer.
    fn narrow_type(&self, &Value { holder, ty, .. }: &Value) -> Option<Held> {
        self.narrowed.as_ref().filter(|_| ty != Type::Integer)?.narrow.get(&holder).copied()
    }

    /// Brings the bytes of `value` up to date.
    pub(super) fn show_value(&mut self, value: &Value) {
        let Value { holder, index, ty, address } = *value;
        let Some(&word) = self.values(holder).get(index) else { return };
        match ty {
            Type::Text => {
                let word = self.bring_in(word).unwrap_or(word);
                self.values(holder)[index] = word;
                self.put_descriptor(address, word);
            }
            Type::Integer if self.is_big_endian() => self.put_bytes(address, &(word.int() as i16).to_be_bytes()),
            Type::Integer => self.put_bytes(address, &(word.int() as i16).to_le_bytes()),
            _ if self.memory.pending.contains(&(holder, index)) => {}
            _ => {
                let word = if self.narrow_type(value).is_some() { self.format(ty).from_int(word.int()) } else { word };
                if self.stored_value(value) != word {
                    self.put_bytes(address, &self.encode(ty, word));
                }
            }
        }
    }

    pub(super) fn write_value(&mut self, address: usize, byte: u8) {
        let value = self.locate_value(address);
        value.inspect(|value| self.show_value(value));
        let is_new = std::mem::replace(&mut self.image()[address], byte) != byte;
        match value {
            Some(value) if self.narrow_type(&value).is_some() => {
                self.memory.exposed.insert(value.holder);
                self.memory.pending.insert((value.holder, value.index));
            }
            Some(value) if is_new => self.take_value(&value),
            None if is_new && self.dialect.memory.map().is_some() => self.warn_once("header", || {
                format!("the program changes the name or size of a variable at {address:04X}H, which has no effect")
            }),
            _ => {}
        }
    }

    /// Makes `value` what its bytes say.
    pub(super) fn take_value(&mut self, value: &Value) {
        let word = self.stored_value(value);
        if let Some(place) = self.values(value.holder).get_mut(value.index) {
            *place = word;
        }
        let needs_look = |at| matches!(self.mark(at as u16), Mark::Absent | Mark::Table | Mark::File | Mark::Cell);
        if value.ty == Type::Text && !self.memory.is_aimed && self.addresses(word).into_iter().flatten().any(needs_look)
        {
            (self.memory.is_aimed, self.memory.is_outdated) = (true, true);
        }
    }

    /// Ends an operation that has written to memory. If tuned code holds any of that in another form, the operation
    /// must be carried out again in plain code, and this then sets the values.
    #[inline]
    pub(crate) fn settle_values(&mut self) -> Done {
        if self.memory.pending.is_empty() {
            return Ok(());
        }
        if self.narrowed.is_some() {
            return Err(Stop::WrongGuess.into());
        }
        for (holder, index) in std::mem::take(&mut self.memory.pending) {
            let value = self.value_address(holder, index).ok().and_then(|address| self.locate_value(address));
            value.inspect(|value| self.take_value(value));
        }
        Ok(())
    }
}
