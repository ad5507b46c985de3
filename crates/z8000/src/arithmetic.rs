//! Sums, products and quotients.

use crate::decode::Fields;
use crate::flags::Flag;
use crate::operands::{Core, Done, Place, Trap};
use crate::registers::Size;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Sum {
    Add,
    Subtract,
}

impl Sum {
    /// The exact result. In a subtraction, the carry is a borrow.
    fn of(self, left: i64, right: i64, carry: bool) -> i64 {
        let right = right + i64::from(carry);
        if self == Self::Add { left + right } else { left - right }
    }
}

impl Core<'_> {
    /// Works out a sum, and sets C, Z, S and V.
    fn sum(&mut self, size: Size, sum: Sum, left: u64, right: u64, carry: bool) -> u64 {
        let unsigned = sum.of(left as i64, right as i64, carry) as u64;
        let signed = sum.of(size.signed(left), size.signed(right), carry);
        self.registers.set_flag(Flag::Carry, unsigned > size.all_ones());
        self.registers.set_flag(Flag::Overflow, !size.holds(signed.into()));
        self.registers.set_zero_and_sign(size, unsigned);
        unsigned & size.all_ones()
    }

    /// A sum into register `b`. One of bytes also leaves D and H for `DAB`.
    fn accumulate(&mut self, it: Fields, sum: Sum, carry: bool) -> Done {
        let (left, right) = (self.registers.get(it.size, it.b), self.source(it.size, it.mode, it.a)?);
        let result = self.sum(it.size, sum, left, right, carry);
        self.registers.set(it.size, it.b, result);
        if it.size == Size::Byte {
            let low_digits = sum.of(left as i64 % 16, right as i64 % 16, carry);
            self.registers.set_flag(Flag::HalfCarry, !(0..16).contains(&low_digits));
            self.registers.set_flag(Flag::Decimal, sum == Sum::Subtract);
        }
        Ok(())
    }

    pub(crate) fn add(&mut self, it: Fields, sum: Sum) -> Done {
        self.accumulate(it, sum, false)
    }

    pub(crate) fn add_with_carry(&mut self, it: Fields, sum: Sum) -> Done {
        self.accumulate(it, sum, self.registers.flag(Flag::Carry))
    }

    /// Sets the flags for `left - right`.
    pub(crate) fn compare_values(&mut self, size: Size, left: u64, right: u64) {
        self.sum(size, Sum::Subtract, left, right, false);
    }

    pub(crate) fn compare(&mut self, Fields { mode, size, a, b }: Fields) -> Done {
        let right = self.source(size, mode, a)?;
        self.compare_values(size, self.registers.get(size, b), right);
        Ok(())
    }

    pub(crate) fn compare_immediate(&mut self, Fields { mode, size, a, .. }: Fields) -> Done {
        let (place, right) = (self.place(mode, a)?, self.immediate(size));
        self.compare_values(size, self.read(size, place), right);
        Ok(())
    }

    /// Counts up or down by 1 to 16, and leaves the carry alone.
    pub(crate) fn count(&mut self, Fields { mode, size, a, b }: Fields, sum: Sum) -> Done {
        let (place, carry) = (self.place(mode, a)?, self.registers.flag(Flag::Carry));
        let result = self.sum(size, sum, self.read(size, place), u64::from(b) + 1, false);
        self.write(size, place, result);
        self.registers.set_flag(Flag::Carry, carry);
        Ok(())
    }

    pub(crate) fn negate(&mut self, Fields { mode, size, a, .. }: Fields) -> Done {
        let place = self.place(mode, a)?;
        let result = self.sum(size, Sum::Subtract, 0, self.read(size, place), false);
        self.write(size, place, result);
        Ok(())
    }

    /// Makes two decimal digits of the sum of two pairs of them, by skipping the six codes that a digit does not use.
    pub(crate) fn decimal_adjust(&mut self, register: u8) -> Done {
        let value = self.registers.get(Size::Byte, register) as i64;
        let sum = if self.registers.flag(Flag::Decimal) { Sum::Subtract } else { Sum::Add };
        let low = self.registers.flag(Flag::HalfCarry) || sum == Sum::Add && value % 16 > 9;
        let high = self.registers.flag(Flag::Carry) || sum == Sum::Add && value > 0x99;
        let result = sum.of(value, 0x06 * i64::from(low) + 0x60 * i64::from(high), false) as u64;
        self.registers.set(Size::Byte, register, result);
        self.registers.set_zero_and_sign(Size::Byte, result);
        self.registers.set_flag(Flag::Carry, high);
        Ok(())
    }

    /// Fills the upper half of a register with the sign of the lower.
    pub(crate) fn extend_sign(&mut self, Fields { a, b, .. }: Fields) -> Done {
        let half = match b {
            0x0 => Size::Byte,
            0xA => Size::Word,
            0x7 => Size::Long,
            _ => return Err(Trap::Refused),
        };
        let number = half.signed(self.registers.get(half.doubled(), a));
        self.write(half.doubled(), Place::Register(a), number as u64);
        Ok(())
    }

    /// The lower half of the destination is the other factor. C says that the product needs both halves.
    pub(crate) fn multiply(&mut self, Fields { mode, size, a, b }: Fields) -> Done {
        let product = size.signed(self.source(size, mode, a)?) * size.signed(self.registers.get(size.doubled(), b));
        self.registers.set(size.doubled(), b, product as u64);
        self.registers.set_zero_and_sign(size.doubled(), product as u64);
        self.registers.set_flag(Flag::Carry, !size.holds(product.into()));
        self.registers.set_flag(Flag::Overflow, false);
        Ok(())
    }

    /// Leaves the remainder in the upper half of the destination and the quotient in the lower.
    ///
    /// V says that this failed. If the quotient is only one bit too long, C is set as well and S is the missing bit.
    /// Otherwise the destination is kept, and Z says whether the divisor was zero.
    pub(crate) fn divide(&mut self, Fields { mode, size, a, b }: Fields) -> Done {
        let divisor = i128::from(size.signed(self.source(size, mode, a)?));
        let dividend = i128::from(size.doubled().signed(self.registers.get(size.doubled(), b)));
        let quotient = dividend.checked_div(divisor).filter(|quotient| size.holds(quotient >> 1));
        let fits = quotient.is_some_and(|quotient| size.holds(quotient));
        if let Some(quotient) = quotient {
            let remainder = (dividend % divisor) as u64;
            self.registers.set(size.doubled(), b, remainder << size.bits() | quotient as u64 & size.all_ones());
        }
        self.registers.set_flag(Flag::Carry, quotient.is_some() && !fits);
        self.registers.set_flag(Flag::Zero, divisor == 0 || quotient == Some(0));
        self.registers.set_flag(Flag::Sign, quotient.is_some_and(i128::is_negative));
        self.registers.set_flag(Flag::Overflow, !fits);
        Ok(())
    }
}
