//! Loads, stores and stacks. None of them changes a flag.

use crate::decode::Fields;
use crate::operands::{Core, Done, Mode, Place, Trap};
use crate::registers::Size;

impl Core<'_> {
    fn copy(&mut self, size: Size, from: Place, to: Place) {
        self.write(size, to, self.read(size, from));
    }

    pub(crate) fn load(&mut self, Fields { mode, size, a, b }: Fields) -> Done {
        self.source(size, mode, a).map(|value| self.registers.set(size, b, value))
    }

    pub(crate) fn store(&mut self, Fields { mode, size, a, b }: Fields) -> Done {
        self.address(mode, a).map(|address| self.copy(size, Place::Register(b), Place::Memory(address)))
    }

    pub(crate) fn load_based(&mut self, Fields { mode, size, a, b }: Fields) -> Done {
        self.based(mode, a).map(|address| self.copy(size, Place::Memory(address), Place::Register(b)))
    }

    pub(crate) fn store_based(&mut self, Fields { mode, size, a, b }: Fields) -> Done {
        self.based(mode, a).map(|address| self.copy(size, Place::Register(b), Place::Memory(address)))
    }

    pub(crate) fn load_address(&mut self, it: Fields, find: fn(&mut Self, Mode, u8) -> Done<u16>) -> Done {
        find(self, it.mode, it.a).map(|address| self.registers.set(Size::Word, it.b, address.into()))
    }

    pub(crate) fn load_constant(&mut self, Fields { a, b, .. }: Fields) -> Done {
        self.registers.set(Size::Word, a, b.into());
        Ok(())
    }

    pub(crate) fn store_immediate(&mut self, Fields { mode, size, a, .. }: Fields) -> Done {
        let (place, value) = (self.place(mode, a)?, self.immediate(size));
        self.write(size, place, value);
        Ok(())
    }

    pub(crate) fn clear(&mut self, Fields { mode, size, a, .. }: Fields) -> Done {
        self.place(mode, a).map(|place| self.write(size, place, 0))
    }

    pub(crate) fn exchange(&mut self, Fields { mode, size, a, b }: Fields) -> Done {
        let (place, value) = (self.place(mode, a)?, self.registers.get(size, b));
        self.copy(size, place, Place::Register(b));
        self.write(size, place, value);
        Ok(())
    }

    /// Loads or stores 1 to 16 registers in a row. R0 follows R15.
    pub(crate) fn load_multiple(&mut self, Fields { mode, a, b, .. }: Fields) -> Done {
        let [0, first, 0, more] = self.fetch_fields() else { return Err(Trap::Refused) };
        let (address, is_store) = (self.address(mode, a)?, b == 9);
        for index in 0..=more {
            let register = Place::Register((first + index) % 16);
            let cell = Place::Memory(address.wrapping_add(2 * u16::from(index)));
            if is_store { self.copy(Size::Word, register, cell) } else { self.copy(Size::Word, cell, register) }
        }
        Ok(())
    }

    /// Any register but R0 can point to a stack, which grows downwards.
    pub(crate) fn push(&mut self, size: Size, stack: u8, value: u64) {
        let top = self.registers.advance(stack, -(size.bytes() as i16));
        self.write(size, Place::Memory(top), value);
    }

    pub(crate) fn pop(&mut self, size: Size, stack: u8) -> u64 {
        let top = self.registers.word(stack);
        self.registers.advance(stack, size.bytes() as i16);
        self.read(size, Place::Memory(top))
    }

    pub(crate) fn push_operand(&mut self, Fields { mode, size, a: stack, b }: Fields) -> Done {
        self.pointer(stack)?;
        self.place(mode, b).map(|place| self.push(size, stack, self.read(size, place)))
    }

    pub(crate) fn push_immediate(&mut self, stack: u8) -> Done {
        self.pointer(stack)?;
        let value = self.immediate(Size::Word);
        self.push(Size::Word, stack, value);
        Ok(())
    }

    pub(crate) fn pop_operand(&mut self, Fields { mode, size, a: stack, b }: Fields) -> Done {
        self.pointer(stack)?;
        let (place, value) = (self.place(mode, b)?, self.pop(size, stack));
        self.write(size, place, value);
        Ok(())
    }
}
