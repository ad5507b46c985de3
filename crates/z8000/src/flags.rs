//! The flags, and the sixteen conditions that test them.
//!
//! ```text
//!   7   6   5   4   3   2   1   0
//! | C | Z | S |P/V| D | H | 0 | 0 |
//! ```

use crate::registers::{Registers, Size};

/// The bits of the flag byte that exist.
pub(crate) const ALL_FLAGS: u8 = 0xFC;

#[derive(Clone, Copy)]
pub(crate) enum Flag {
    Carry = 0x80,
    Zero = 0x40,
    Sign = 0x20,
    /// After logic on a byte, it tells of even parity instead.
    Overflow = 0x10,
    /// The last sum of bytes was a subtraction.
    Decimal = 0x08,
    HalfCarry = 0x04,
}

impl Registers {
    pub(crate) fn flag(&self, flag: Flag) -> bool {
        self.flags & flag as u8 != 0
    }

    pub(crate) fn set_flag(&mut self, flag: Flag, is_set: bool) {
        self.flags = if is_set { self.flags | flag as u8 } else { self.flags & !(flag as u8) };
    }

    pub(crate) fn set_zero_and_sign(&mut self, size: Size, result: u64) {
        self.set_flag(Flag::Zero, size.signed(result) == 0);
        self.set_flag(Flag::Sign, size.signed(result) < 0);
    }

    /// Does the condition hold? Codes 8 to 15 are the opposites of 0 to 7.
    pub(crate) fn meets(&self, condition: u8) -> bool {
        let [carry, zero, sign, overflow] =
            [Flag::Carry, Flag::Zero, Flag::Sign, Flag::Overflow].map(|flag| self.flag(flag));
        let holds = match condition % 8 {
            0 => false,                    // F
            1 => sign != overflow,         // LT
            2 => sign != overflow || zero, // LE
            3 => carry || zero,            // ULE
            4 => overflow,                 // OV, PE
            5 => sign,                     // MI
            6 => zero,                     // EQ, Z
            _ => carry,                    // ULT, C
        };
        holds != (condition >= 8)
    }
}
