//! Jumps, calls and returns. A distance counts words, from the next instruction.

use crate::decode::Fields;
use crate::operands::{Core, Done};
use crate::registers::{STACK, Size};

impl Core<'_> {
    fn words_ahead(&self, distance: i16) -> u16 {
        self.registers.counter.wrapping_add_signed(2 * distance)
    }

    /// Pushes the program counter, and goes to `address`.
    pub(crate) fn enter(&mut self, address: u16) {
        self.push(Size::Word, STACK, self.registers.counter.into());
        self.registers.counter = address;
    }

    pub(crate) fn jump(&mut self, Fields { mode, a, b: condition, .. }: Fields) -> Done {
        let address = self.address(mode, a)?;
        if self.registers.meets(condition) {
            self.registers.counter = address;
        }
        Ok(())
    }

    pub(crate) fn jump_relative(&mut self, condition: u8, distance: u8) {
        if self.registers.meets(condition) {
            self.registers.counter = self.words_ahead(distance.cast_signed().into());
        }
    }

    /// Counts a register down, and jumps back until it is zero. Bit 7 chooses a word, and the rest is the distance.
    pub(crate) fn count_and_jump(&mut self, register: u8, low: u8) {
        let size = if low & 0x80 == 0 { Size::Byte } else { Size::Word };
        let count = self.registers.get(size, register).wrapping_sub(1);
        self.registers.set(size, register, count);
        if count != 0 {
            self.registers.counter = self.words_ahead(-i16::from(low & 0x7F));
        }
    }

    pub(crate) fn call(&mut self, Fields { mode, a, .. }: Fields) -> Done {
        self.address(mode, a).map(|address| self.enter(address))
    }

    /// The low twelve bits are a signed distance, which counts backwards.
    pub(crate) fn call_relative(&mut self, word: u16) {
        self.enter(self.words_ahead(-((word << 4).cast_signed() >> 4)));
    }

    pub(crate) fn return_if(&mut self, condition: u8) -> Done {
        if self.registers.meets(condition) {
            self.registers.counter = self.pop(Size::Word, STACK) as u16;
        }
        Ok(())
    }
}
