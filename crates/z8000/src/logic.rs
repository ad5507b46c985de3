//! Logic on whole operands and on single bits.

use crate::decode::Fields;
use crate::flags::Flag;
use crate::operands::{Core, Done, Mode, Place, Trap};
use crate::registers::Size;

impl Core<'_> {
    /// Sets Z and S, and for a byte its parity.
    fn set_logic_flags(&mut self, size: Size, result: u64) {
        self.registers.set_zero_and_sign(size, result);
        if size == Size::Byte {
            self.registers.set_flag(Flag::Overflow, result.count_ones().is_multiple_of(2));
        }
    }

    pub(crate) fn logic(&mut self, Fields { mode, size, a, b }: Fields, operation: fn(u64, u64) -> u64) -> Done {
        let result = operation(self.registers.get(size, b), self.source(size, mode, a)?);
        self.registers.set(size, b, result);
        self.set_logic_flags(size, result);
        Ok(())
    }

    pub(crate) fn complement(&mut self, Fields { mode, size, a, .. }: Fields) -> Done {
        let place = self.place(mode, a)?;
        let result = self.read(size, place) ^ size.all_ones();
        self.write(size, place, result);
        self.set_logic_flags(size, result);
        Ok(())
    }

    pub(crate) fn test(&mut self, Fields { mode, size, a, .. }: Fields) -> Done {
        let place = self.place(mode, a)?;
        self.set_logic_flags(size, self.read(size, place));
        Ok(())
    }

    /// Takes a lock: S gets the sign, and then every bit is set.
    pub(crate) fn test_and_set(&mut self, Fields { mode, size, a, .. }: Fields) -> Done {
        let place = self.place(mode, a)?;
        self.registers.set_flag(Flag::Sign, size.signed(self.read(size, place)) < 0);
        self.write(size, place, size.all_ones());
        Ok(())
    }

    /// Sets bit 0 if the condition holds. It is not cleared otherwise.
    pub(crate) fn test_condition(&mut self, Fields { size, a, b, .. }: Fields) -> Done {
        self.registers.set(size, a, self.registers.get(size, a) | u64::from(self.registers.meets(b)));
        Ok(())
    }

    /// An operand and the mask for one of its bits. The bit's number is `b`, or in register `b` if a word follows to
    /// name the operand.
    fn bit(&mut self, Fields { mode, size, a, b }: Fields) -> Done<(Place, u64)> {
        let (place, number) = if (mode, a) == (Mode::Indirect, 0) {
            let [0, register, 0, 0] = self.fetch_fields() else { return Err(Trap::Refused) };
            (Place::Register(register), self.registers.word(b))
        } else {
            (self.place(mode, a)?, b.into())
        };
        Ok((place, 1 << (u32::from(number) % size.bits())))
    }

    pub(crate) fn change_bit(&mut self, it: Fields, is_set: bool) -> Done {
        let (place, mask) = self.bit(it)?;
        let value = self.read(it.size, place);
        self.write(it.size, place, if is_set { value | mask } else { value & !mask });
        Ok(())
    }

    pub(crate) fn test_bit(&mut self, it: Fields) -> Done {
        let (place, mask) = self.bit(it)?;
        self.registers.set_flag(Flag::Zero, self.read(it.size, place) & mask == 0);
        Ok(())
    }
}
