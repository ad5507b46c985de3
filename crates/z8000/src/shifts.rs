//! Shifts and rotations of a register. Field `b` holds their options:
//!
//! ```text
//!                  3           2          1        0
//! rotation  | with carry |   right   |  twice  |   0   |
//! shift     | arithmetic | long word | dynamic |   1   |
//! ```

use crate::decode::Fields;
use crate::flags::Flag;
use crate::operands::{Core, Done, Trap};
use crate::registers::Size;

/// Bits 3, 2 and 1 of a field.
pub(crate) fn options(field: u8) -> [bool; 3] {
    [8, 4, 2].map(|bit| field & bit != 0)
}

/// Moves `value` by one place, with `fill` coming in. Gives the result and the bit that fell out.
fn move_once(size: Size, value: u64, is_right: bool, fill: bool) -> (u64, bool) {
    if is_right {
        (value >> 1 | if fill { size.sign_bit() } else { 0 }, value & 1 != 0)
    } else {
        (value << 1 & size.all_ones() | u64::from(fill), value & size.sign_bit() != 0)
    }
}

impl Core<'_> {
    pub(crate) fn rotate(&mut self, Fields { size, a, b, .. }: Fields) -> Done {
        let [with_carry, is_right, twice] = options(b);
        let before = self.registers.get(size, a);
        let (mut value, mut carry) = (before, self.registers.flag(Flag::Carry));
        for _ in 0..=u8::from(twice) {
            let (_, leaving) = move_once(size, value, is_right, false);
            (value, carry) = move_once(size, value, is_right, if with_carry { carry } else { leaving });
        }
        self.registers.set_flag(Flag::Overflow, (before ^ value) & size.sign_bit() != 0);
        self.finish_move(size, a, value, carry);
        Ok(())
    }

    /// The next word is the distance, or names the register that holds it. A negative one goes to the right.
    pub(crate) fn shift(&mut self, Fields { size, a, b, .. }: Fields) -> Done {
        let [is_arithmetic, is_long, is_dynamic] = options(b);
        let size = match (size, is_long) {
            (Size::Byte, true) => return Err(Trap::Refused),
            (_, true) => Size::Long,
            (_, false) => size,
        };
        // No valid distance needs more than the low byte, and assemblers differ in what they put in the high one.
        let distance = if is_dynamic {
            let [0, register, 0, 0] = self.fetch_fields() else { return Err(Trap::Refused) };
            self.registers.word(register) as i8
        } else {
            self.fetch() as i8
        };
        let before = self.registers.get(size, a);
        let fill = is_arithmetic && distance < 0 && size.signed(before) < 0;
        let (mut value, mut carry) = (before, false);
        for _ in 0..distance.unsigned_abs() {
            (value, carry) = move_once(size, value, distance < 0, fill);
        }
        if is_arithmetic {
            self.registers.set_flag(Flag::Overflow, (before ^ value) & size.sign_bit() != 0);
        }
        self.finish_move(size, a, value, carry);
        Ok(())
    }

    fn finish_move(&mut self, size: Size, register: u8, value: u64, carry: bool) {
        self.registers.set(size, register, value);
        self.registers.set_zero_and_sign(size, value);
        self.registers.set_flag(Flag::Carry, carry);
    }

    /// Rotates three digits: the low one of the link register `b`, and both of register `a`.
    pub(crate) fn rotate_digits(&mut self, Fields { a, b, .. }: Fields, is_left: bool) -> Done {
        let (link, pair) = (self.registers.get(Size::Byte, b), self.registers.get(Size::Byte, a));
        let (spare, high, low) = (link & 0xF, pair >> 4, pair & 0xF);
        let (spare, high, low) = if is_left { (high, low, spare) } else { (low, spare, high) };
        let link = link & 0xF0 | spare;
        self.registers.set(Size::Byte, a, high << 4 | low);
        self.registers.set(Size::Byte, b, link);
        self.registers.set_flag(Flag::Zero, link == 0);
        Ok(())
    }
}
