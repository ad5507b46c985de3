//! Where an instruction finds its operands.
//!
//! A mode and a register field name an operand together. R0 cannot be a pointer or an index, which frees a field of 0
//! for two more ways of addressing:
//!
//! | Mode | Field 0                    | Field n                          |
//! |------|----------------------------|----------------------------------|
//! | `00` | the value follows          | Rn holds the address             |
//! | `01` | the address follows        | an address follows, Rn is added  |
//! | `10` | register 0                 | register n                       |

use crate::Memory;
use crate::registers::{Registers, Size};

/// Why an instruction hands control to the monitor.
pub(crate) enum Trap {
    /// It is privileged, meant for a coprocessor, or no instruction at all.
    Refused,
    SystemCall(u8),
}

pub(crate) type Done<T = ()> = Result<T, Trap>;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Mode {
    Indirect,
    Direct,
    Register,
}

/// An operand that can be read and written.
#[derive(Clone, Copy)]
pub(crate) enum Place {
    Register(u8),
    Memory(u16),
}

/// The processor and its memory, for the length of a run.
pub(crate) struct Core<'a> {
    pub registers: &'a mut Registers,
    pub memory: &'a mut Memory,
}

impl Core<'_> {
    pub(crate) fn read(&self, size: Size, place: Place) -> u64 {
        match place {
            Place::Register(number) => self.registers.get(size, number),
            Place::Memory(at) => cells(size, at).fold(0, |value, cell| value << 8 | u64::from(self.memory[cell])),
        }
    }

    pub(crate) fn write(&mut self, size: Size, place: Place, value: u64) {
        match place {
            Place::Register(number) => self.registers.set(size, number, value),
            Place::Memory(at) => {
                cells(size, at).rev().zip(value.to_le_bytes()).for_each(|(cell, byte)| self.memory[cell] = byte);
            }
        }
    }

    /// The next word of the instruction.
    pub(crate) fn fetch(&mut self) -> u16 {
        let word = self.read(Size::Word, Place::Memory(self.registers.counter));
        self.registers.counter = self.registers.counter.wrapping_add(2);
        word as u16
    }

    /// The next word of the instruction, as its four fields.
    pub(crate) fn fetch_fields(&mut self) -> [u8; 4] {
        let [high, low] = self.fetch().to_be_bytes();
        [high >> 4, high & 0xF, low >> 4, low & 0xF]
    }

    /// A value in the instruction. A byte is there twice, to fill its word.
    pub(crate) fn immediate(&mut self, size: Size) -> u64 {
        (0..size.bytes().div_ceil(2)).fold(0, |value, _| value << 16 | u64::from(self.fetch())) & size.all_ones()
    }

    /// The address in a register, which cannot be R0.
    pub(crate) fn pointer(&self, number: u8) -> Done<u16> {
        if number == 0 { Err(Trap::Refused) } else { Ok(self.registers.word(number)) }
    }

    /// An operand that must be in memory.
    pub(crate) fn address(&mut self, mode: Mode, field: u8) -> Done<u16> {
        match mode {
            Mode::Indirect => self.pointer(field),
            Mode::Direct => Ok(self.fetch().wrapping_add(self.pointer(field).unwrap_or(0))),
            Mode::Register => Err(Trap::Refused),
        }
    }

    /// An operand in a register or in memory.
    pub(crate) fn place(&mut self, mode: Mode, field: u8) -> Done<Place> {
        match mode {
            Mode::Register => Ok(Place::Register(field)),
            _ => self.address(mode, field).map(Place::Memory),
        }
    }

    /// An operand that is only read, and so may be part of the instruction.
    pub(crate) fn source(&mut self, size: Size, mode: Mode, field: u8) -> Done<u64> {
        match (mode, field) {
            (Mode::Indirect, 0) => Ok(self.immediate(size)),
            _ => self.place(mode, field).map(|place| self.read(size, place)),
        }
    }

    /// The address of the loads with a base register. In indirect mode a displacement follows, and a base of 0 is the
    /// program counter. In direct mode the number of an index register follows.
    pub(crate) fn based(&mut self, mode: Mode, base: u8) -> Done<u16> {
        if mode == Mode::Indirect {
            let displacement = self.fetch();
            return Ok(self.pointer(base).unwrap_or(self.registers.counter).wrapping_add(displacement));
        }
        let [0, index, 0, 0] = self.fetch_fields() else { return Err(Trap::Refused) };
        Ok(self.pointer(base)?.wrapping_add(self.registers.word(index)))
    }
}

/// The bytes of an operand, highest first. Only a byte can have an odd address: for the others, bit 0 is ignored.
fn cells(size: Size, address: u16) -> impl DoubleEndedIterator<Item = usize> {
    let first = if size == Size::Byte { address } else { address & !1 };
    (0..size.bytes()).map(move |offset| first.wrapping_add(offset).into())
}
