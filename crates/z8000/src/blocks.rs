//! Instructions that walk through a block of memory: moving, searching and translating.
//!
//! ```text
//! |    code    | pointer | options |    | 0000 | counter | other | condition |
//! ```
//!
//! Each deals with one element, steps its pointers and counts down, and V says that the count has run out. One that
//! repeats then sets the program counter back to itself, so a long block is no different from a loop.

use crate::decode::Fields;
use crate::flags::Flag;
use crate::operands::{Core, Done, Place, Trap};
use crate::registers::Size;
use crate::shifts::options;

/// The byte register that takes the result of a translating test.
const RH1: u8 = 1;

impl Core<'_> {
    fn element(&self, pointer: u8) -> Done<Place> {
        self.pointer(pointer).map(Place::Memory)
    }

    fn next_element(&mut self, it: Fields, pointers: &[u8], counter: u8, repeats: bool) {
        let ([is_down, ..], stride) = (options(it.b), it.size.bytes() as i16);
        for &pointer in pointers {
            self.registers.advance(pointer, if is_down { -stride } else { stride });
        }
        let is_last = self.registers.advance(counter, -1) == 0;
        self.registers.set_flag(Flag::Overflow, is_last);
        if repeats && !is_last {
            self.registers.counter = self.registers.counter.wrapping_sub(4);
        }
    }

    pub(crate) fn move_block(&mut self, it: Fields) -> Done {
        let [0, counter, target, once @ (0 | 8)] = self.fetch_fields() else { return Err(Trap::Refused) };
        self.write(it.size, self.element(target)?, self.read(it.size, self.element(it.a)?));
        self.next_element(it, &[it.a, target], counter, once == 0);
        Ok(())
    }

    /// Compares a register, or a second block, with the block. Z says that the condition was met, which ends a search.
    pub(crate) fn compare_block(&mut self, it: Fields) -> Done {
        let [_, repeats, is_string] = options(it.b);
        let [0, counter, other, condition] = self.fetch_fields() else { return Err(Trap::Refused) };
        let (left, pointers): (_, &[u8]) =
            if is_string { (self.element(other)?, &[it.a, other]) } else { (Place::Register(other), &[it.a]) };
        self.compare_values(it.size, self.read(it.size, left), self.read(it.size, self.element(it.a)?));
        let is_found = self.registers.meets(condition);
        self.registers.set_flag(Flag::Zero, is_found);
        self.next_element(it, pointers, counter, repeats && !is_found);
        Ok(())
    }

    /// Looks a byte up in a table. The entry replaces it, or in a test goes to RH1. A search ends unless it is 0.
    pub(crate) fn translate(&mut self, it: Fields) -> Done {
        let [_, repeats, is_test] = options(it.b);
        let [0, counter, table, condition] = self.fetch_fields() else { return Err(Trap::Refused) };
        // The condition is fixed: "not zero" for a search, and otherwise "never".
        if condition != if repeats && is_test { 0xE } else { 0x0 } {
            return Err(Trap::Refused);
        }
        let place = self.element(it.a)?;
        let address = self.pointer(table)?.wrapping_add(self.read(Size::Byte, place) as u16);
        let entry = self.read(Size::Byte, Place::Memory(address));
        self.write(Size::Byte, if is_test { Place::Register(RH1) } else { place }, entry);
        if is_test {
            self.registers.set_flag(Flag::Zero, entry == 0);
        }
        self.next_element(it, &[it.a], counter, repeats && !(is_test && entry != 0));
        Ok(())
    }
}
