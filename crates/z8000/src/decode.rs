//! The instruction set: each instruction is listed once, with its code.
//!
//! ```text
//!  15 14 13          9   8   7       4 3       0
//! | mode |  operation  | W |     a    |    b    |
//! ```
//!
//! As a rule `mode` and `a` name one operand (see `operands.rs`), `b` is a register, and `W` chooses a word over a
//! byte. Mode `11` holds no operand, but four short forms of the commonest instructions.

use crate::arithmetic::Sum;
use crate::flags::ALL_FLAGS;
use crate::operands::Mode::{Direct, Indirect, Register};
use crate::operands::{Core, Done, Mode, Place, Trap};
use crate::registers::Size::{self, Byte, Long, Word};

/// The first word of an instruction, taken apart.
#[derive(Clone, Copy)]
pub(crate) struct Fields {
    pub mode: Mode,
    pub size: Size,
    pub a: u8,
    pub b: u8,
}

impl Core<'_> {
    /// Runs one instruction. One that is refused changes nothing but the program counter.
    pub(crate) fn step(&mut self) -> Done {
        let word = self.fetch();
        let [high, low] = word.to_be_bytes();
        let mode = match high >> 4 {
            0x0..=0x3 => Indirect,
            0x4..=0x7 => Direct,
            0x8..=0xB => Register,
            _ => {
                self.short_form(word);
                return Ok(());
            }
        };
        let size = if high & 1 == 0 { Byte } else { Word };
        self.general_form(high & 0x3F, Fields { mode, size, a: low >> 4, b: low & 0xF })
    }

    fn short_form(&mut self, word: u16) {
        let [high, low] = word.to_be_bytes();
        match high >> 4 {
            0xC => self.registers.set(Byte, high & 0xF, low.into()), // LDB
            0xD => self.call_relative(word),                         // CALR
            0xE => self.jump_relative(high & 0xF, low),              // JR
            _ => self.count_and_jump(high & 0xF, low),               // DJNZ, DBJNZ
        }
    }

    #[rustfmt::skip]
    fn general_form(&mut self, code: u8, it: Fields) -> Done {
        let (word, long) = (Fields { size: Word, ..it }, Fields { size: Long, ..it });
        match (it.mode, code) {
            (_, 0x00 | 0x01) => self.add(it, Sum::Add),                         // ADD
            (_, 0x02 | 0x03) => self.add(it, Sum::Subtract),                    // SUB
            (_, 0x04 | 0x05) => self.logic(it, |left, right| left | right),     // OR
            (_, 0x06 | 0x07) => self.logic(it, |left, right| left & right),     // AND
            (_, 0x08 | 0x09) => self.logic(it, |left, right| left ^ right),     // XOR
            (_, 0x0A | 0x0B) => self.compare(it),                               // CP
            (_, 0x0C | 0x0D) => self.one_operand(it),
            (_, 0x10) => self.compare(long),                                    // CPL
            (_, 0x11) => self.push_operand(long),                               // PUSHL
            (_, 0x12) => self.add(long, Sum::Subtract),                         // SUBL
            (_, 0x13) => self.push_operand(word),                               // PUSH
            (_, 0x14) => self.load(long),                                       // LDL
            (_, 0x15) => self.pop_operand(long),                                // POPL
            (_, 0x16) => self.add(long, Sum::Add),                              // ADDL
            (_, 0x17) => self.pop_operand(word),                                // POP
            (_, 0x18) => self.multiply(long),                                   // MULTL
            (_, 0x19) => self.multiply(word),                                   // MULT
            (_, 0x1A) => self.divide(long),                                     // DIVL
            (_, 0x1B) => self.divide(word),                                     // DIV
            (_, 0x1C) if it.b == 8 => self.test(long),                          // TESTL
            (_, 0x1C) if it.b % 8 == 1 => self.load_multiple(it),               // LDM
            (_, 0x1D) => self.store(long),                                      // LDL to memory
            (Register, 0x1E) if it.a == 0 => self.return_if(it.b),              // RET
            (_, 0x1E) => self.jump(it),                                         // JP
            (_, 0x1F) if it.b == 0 => self.call(it),                            // CALL
            (_, 0x20 | 0x21) => self.load(it),                                  // LD
            (_, 0x22 | 0x23) => self.change_bit(it, false),                     // RES
            (_, 0x24 | 0x25) => self.change_bit(it, true),                      // SET
            (_, 0x26 | 0x27) => self.test_bit(it),                              // BIT
            (_, 0x28 | 0x29) => self.count(it, Sum::Add),                       // INC
            (_, 0x2A | 0x2B) => self.count(it, Sum::Subtract),                  // DEC
            (_, 0x2C | 0x2D) => self.exchange(it),                              // EX
            (Register, 0x2E | 0x2F) => self.test_condition(it),                 // TCC
            (_, 0x2E | 0x2F) => self.store(it),                                 // LD to memory

            (Register, 0x30) if it.b == 0 => self.decimal_adjust(it.a),         // DAB
            (Register, 0x31) => self.extend_sign(it),                           // EXTSB, EXTS, EXTSL
            (Register, 0x32 | 0x33) if it.b & 1 == 0 => self.rotate(it),        // RL, RR, RLC, RRC
            (Register, 0x32 | 0x33) => self.shift(it),                          // SLL, SRL, SLA, SRA, SDL, SDA
            (Register, 0x34 | 0x35) => self.add_with_carry(it, Sum::Add),       // ADC
            (Register, 0x36 | 0x37) => self.add_with_carry(it, Sum::Subtract),  // SBC
            (Register, 0x38) if it.b & 1 == 0 => self.translate(it),            // TRIB, TRTIB and their kin
            (Register, 0x3A | 0x3B) if it.b % 8 == 1 => self.move_block(it),    // LDI, LDIR, LDD, LDDR
            (Register, 0x3A | 0x3B) if it.b & 1 == 0 => self.compare_block(it), // CPI, CPSI and their kin
            (Register, 0x3C) => self.rotate_digits(it, false),                  // RRDB
            (Register, 0x3D) => self.load_constant(it),                         // LDK
            (Register, 0x3E) => self.rotate_digits(it, true),                   // RLDB

            (_, 0x30 | 0x31) if it.mode != Register => self.load_based(it),     // LD, LDR
            (_, 0x32 | 0x33) => self.store_based(it),                           // LD, LDR to memory
            (_, 0x34) => self.load_address(it, Self::based),                    // LDA, LDAR
            (_, 0x35) => self.load_based(long),                                 // LDL, LDRL
            (Direct, 0x36) => self.load_address(it, Self::address),             // LDA
            (_, 0x37) => self.store_based(long),                                // LDL, LDRL to memory
            (Direct, 0x3F) => Err(Trap::SystemCall(it.a << 4 | it.b)),          // SC
            _ => Err(Trap::Refused),
        }
    }

    /// With only one operand, `b` is free to choose the instruction.
    #[rustfmt::skip]
    fn one_operand(&mut self, it: Fields) -> Done {
        match (it.mode, it.b) {
            (_, 0) => self.complement(it),                                      // COM
            (_, 2) => self.negate(it),                                          // NEG
            (_, 4) => self.test(it),                                            // TEST
            (_, 6) => self.test_and_set(it),                                    // TSET
            (_, 8) => self.clear(it),                                           // CLR
            (Register, _) => self.flag_control(it),
            (_, 1) => self.compare_immediate(it),                               // CP memory, #value
            (_, 5) => self.store_immediate(it),                                 // LD memory, #value
            (Indirect, 9) if it.size == Word => self.push_immediate(it.a),      // PUSH #value
            _ => Err(Trap::Refused),
        }
    }

    #[rustfmt::skip]
    fn flag_control(&mut self, Fields { size, a, b, .. }: Fields) -> Done {
        let (flags, chosen, register) = (self.registers.flags, a << 4, Place::Register(a));
        match (size, b) {
            (Word, 1) => self.registers.flags |= chosen,                        // SETFLG
            (Word, 3) => self.registers.flags &= !chosen,                       // RESFLG
            (Word, 5) => self.registers.flags ^= chosen,                        // COMFLG
            (Word, 7) if a == 0 => {}                                           // NOP
            (Byte, 1) => self.write(Byte, register, flags.into()),              // LDCTLB from the flags
            (Byte, 9) => self.registers.flags = self.read(Byte, register) as u8 & ALL_FLAGS, // LDCTLB to them
            _ => return Err(Trap::Refused),
        }
        Ok(())
    }
}
