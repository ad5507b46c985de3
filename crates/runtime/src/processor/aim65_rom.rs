//! The routines of the PC 100's BASIC ROM that convert numbers and calculate, at their real addresses.
//!
//! ```text
//! accumulator   A9 exponent   AA … AD mantissa, high byte first, with its top bit   AE sign   B8 guard byte
//! operand       B1            B2 … B5                                               B6
//! ```
//!
//! A routine that takes a number from memory has its address in A and Y, low byte first.

use super::aim65::ILLEGAL_CALL;
use crate::memory::Mark;
use crate::{Done, Machine, Stop};
use mos6502::registers::Registers;
use mundart_ir::floor_integer;
use mundart_numbers::{Format, Function, Operator, Word};
use mundart_syntax::ast::Type;

const ACCUMULATOR: usize = 0xA9;
const OPERAND: usize = 0xB1;
const GUARD: usize = 0xB8;
/// Where an address is left, and where a number's digits are.
const ADDRESS: u16 = 0x14;
const DIGITS: u16 = 0x0200;
/// The bytes of a stored number.
const NUMBER: u16 = 5;

/// Holds the addresses of the first two of these conversions.
const VECTORS: u16 = 0xB006;
const TO_INTEGER: u16 = 0xBEFE;
const FROM_INTEGER: u16 = 0xC0D1;
const FROM_BYTE: u16 = 0xC0E0;
const TO_ADDRESS: u16 = 0xC536;
const TO_LONG_INTEGER: u16 = 0xC9DA;
const TO_DIGITS: u16 = 0xCB1C;
const PRINT_INTEGER: u16 = 0xCB0C;
const PRINT_STRING: u16 = 0xB94A;

const LOAD: u16 = 0xC8E1;
const LOAD_OPERAND: u16 = 0xC7CB;
/// Its address is in X and Y.
const STORE: u16 = 0xC913;
const FROM_OPERAND: u16 = 0xC93B;
const TO_OPERAND: u16 = 0xC94B;
const SIGN: u16 = 0xC96A;
const SIGN_AS_NUMBER: u16 = 0xC978;
const COMPARE: u16 = 0xC99A;
/// A series in the accumulator, and one in its odd powers. Their table is a degree and the coefficients, highest first.
const SERIES: u16 = 0xCD5A;
const ODD_SERIES: u16 = 0xCD44;

/// The entries that take the left side from the operand. Three bytes earlier, all but the last take it from memory.
const OPERATORS: [(u16, Operator); 5] = [
    (0xC5A9, Operator::Add),
    (0xC592, Operator::Subtract),
    (0xC76A, Operator::Multiply),
    (0xC851, Operator::Divide),
    (0xCC7F, Operator::Power),
];

const FUNCTIONS: [(u16, Function); 10] = [
    (0xC95A, Function::Settle),
    (0xCCB8, Function::Negate),
    (0xC997, Function::Abs),
    (0xCA0B, Function::Floor),
    (0xCC75, Function::Sqrt),
    (0xC729, Function::Log),
    (0xCCF1, Function::Exp),
    (0xCDD2, Function::Cos),
    (0xCDD9, Function::Sin),
    (0xCE22, Function::Tan),
];

const CONSTANTS: [(u16, f64); 6] = [
    (0xC6FB, 1.0),
    (0xC838, 10.0),
    (0xCC4C, 0.5),
    (0xCE4E, std::f64::consts::FRAC_PI_2),
    (0xCE53, std::f64::consts::TAU),
    (0xCE58, 0.25),
];

/// The bits of an `f64` below its exponent, and what turns that exponent into the stored one.
const FRACTION_BITS: u32 = 52;
const EXPONENT_SHIFT: u64 = 1022 - 128;

impl Machine {
    pub(super) fn prepare_basic_rom(&mut self) {
        self.provide(VECTORS, &[TO_INTEGER.to_le_bytes(), FROM_INTEGER.to_le_bytes()].concat(), Mark::Plain);
        let stored = self.dialect.formats.single;
        for (address, value) in CONSTANTS {
            let word =
                Format::Ieee.convert(Word::from_f64(value), stored).and_then(|it| stored.apply(Function::Settle, it));
            self.provide(address, &stored.to_bytes(word.unwrap_or_default()), Mark::Plain);
        }
    }

    /// The number whose exponent is at `at`, with this `guard` byte.
    fn unpacked(&mut self, at: usize, guard: u8) -> Done<Word> {
        let &[exponent, a, b, c, d, sign] = &self.image()[at..at + 6] else { return Ok(Word::ZERO) };
        let fraction = u64::from_be_bytes([a, b, c, d, guard, 0, 0, 0]) << 1 >> (u64::BITS - FRACTION_BITS);
        let bits = u64::from(sign >> 7) << 63 | (u64::from(exponent) + EXPONENT_SHIFT) << FRACTION_BITS | fraction;
        let (word, format) = (if exponent == 0 { Word::ZERO } else { Word(bits) }, self.format(Type::Single));
        if format.has_guard() { Ok(word) } else { self.settle(Format::Ieee.convert(word, format)) }
    }

    /// Puts `word` there, and gives its guard byte.
    fn set_unpacked(&mut self, at: usize, word: Word) -> Done<u8> {
        let exponent = (word.0 << 1 >> (FRACTION_BITS + 1)).saturating_sub(EXPONENT_SHIFT);
        let exponent = u8::try_from(exponent)
            .map_err(|_| Stop::error(mundart_dialect::ErrorKind::Overflow, "the 6502 cannot hold the number"))?;
        let [a, b, c, d, guard, ..] = (word.0 << (u64::BITS - 1 - FRACTION_BITS) | 1 << 63).to_be_bytes();
        self.put_bytes(at, &[exponent, a, b, c, d, if word.f64() < 0.0 { a } else { a & 0x7F }]);
        Ok(guard)
    }

    pub(super) fn accumulator(&mut self) -> Done<Word> {
        let guard = self.image()[GUARD];
        self.unpacked(ACCUMULATOR, guard)
    }

    pub(super) fn set_accumulator(&mut self, word: Word) -> Done {
        self.image()[GUARD] = self.set_unpacked(ACCUMULATOR, word)?;
        Ok(())
    }

    fn number_at(&mut self, address: u16) -> Done<Word> {
        let bytes = self.read_bytes(address, NUMBER.into());
        self.decode(Type::Single, &bytes)
    }

    fn calculate(&mut self, operator: Operator, a: Word, b: Word) -> Done<Word> {
        self.settle(self.format(Type::Single).operate(operator, a, b))
    }

    fn rounded(&mut self, word: Word) -> Done<Word> {
        self.settle(self.format(Type::Single).apply(Function::Settle, word))
    }

    fn series(&mut self, table: u16, x: Word) -> Done<Word> {
        let (x, coefficient) = (self.rounded(x)?, |index: u16| table.wrapping_add(1 + NUMBER * index));
        let mut sum = self.number_at(coefficient(0))?;
        for index in 1..=u16::from(self.read(table)) {
            let (product, next) = (
                if index == 1 {
                    self.calculate(Operator::Multiply, sum, x)
                } else {
                    self.calculate(Operator::Multiply, x, sum)
                }?,
                self.number_at(coefficient(index))?,
            );
            sum = self.calculate(Operator::Add, next, product)?;
        }
        Ok(sum)
    }

    /// Does the work of the routine that the processor has reached, and says whether it is one of these.
    pub(super) fn basic_rom_call(&mut self, registers: &mut Registers) -> Done<bool> {
        let (at, format, x) = (registers.program_counter, self.format(Type::Single), self.accumulator()?);
        let address = u16::from_le_bytes([registers.accumulator, registers.index_y]);
        let result = match at {
            ILLEGAL_CALL => return Err(Stop::illegal("machine code has called the routine for this error")),
            FROM_INTEGER => self.single((address.swap_bytes() as i16).into()),
            FROM_BYTE => self.single(registers.index_y.into()),
            LOAD => self.number_at(address)?,
            FROM_OPERAND => self.unpacked(OPERAND, 0)?,
            SIGN_AS_NUMBER => self.single(format.compare(x, Word::ZERO) as i64),
            SERIES => self.series(address, x)?,
            ODD_SERIES => {
                let x = self.rounded(x)?;
                let sum = self.calculate(Operator::Multiply, x, x).and_then(|square| self.series(address, square))?;
                self.calculate(Operator::Multiply, x, sum)?
            }
            _ if let Some(&(_, function)) = FUNCTIONS.iter().find(|it| it.0 == at) => {
                self.settle(format.apply(function, x))?
            }
            _ if let Some(&(_, operator)) = OPERATORS.iter().find(|it| it.0 == at) => {
                self.unpacked(OPERAND, 0).and_then(|left| self.calculate(operator, left, x))?
            }
            _ if let Some(&(_, operator)) = OPERATORS[..4].iter().find(|it| it.0 - 3 == at) => {
                self.number_at(address).and_then(|left| self.calculate(operator, left, x))?
            }
            _ => return self.give_out(registers, x, address),
        };
        self.set_accumulator(result)?;
        registers.accumulator = self.image()[ACCUMULATOR];
        Ok(true)
    }

    /// The same for the routines that leave no number in the accumulator, which holds `x`.
    fn give_out(&mut self, registers: &mut Registers, x: Word, address: u16) -> Done<bool> {
        let format = self.format(Type::Single);
        match registers.program_counter {
            TO_INTEGER => {
                let integer = self.integer_of(floor_integer(format, x).int())?;
                self.put_bytes(ACCUMULATOR + 1, &(integer as i32).to_be_bytes());
            }
            TO_LONG_INTEGER => self.put_bytes(ACCUMULATOR + 1, &(format.to_f64(x).floor() as i32).to_be_bytes()),
            TO_ADDRESS => {
                let address = self.address(x)?;
                self.set_pointer(ADDRESS, address.into());
                [registers.index_y, registers.accumulator] = address.to_le_bytes();
            }
            TO_DIGITS => {
                let mut digits = Vec::new();
                self.spell(Type::Single, x, &mut digits);
                self.put_bytes(DIGITS.into(), &[&digits[..digits.len().min(16)], &[0]].concat());
                [registers.accumulator, registers.index_y] = DIGITS.to_le_bytes();
            }
            PRINT_INTEGER => {
                let number = u16::from_be_bytes([registers.accumulator, registers.index_x]);
                self.console.show(format!(" {number}").as_bytes());
            }
            PRINT_STRING => {
                let text = (0..u8::MAX).map(|it| self.read(address.wrapping_add(it.into())));
                let text: Vec<u8> = text.take_while(|byte| !b"\0\"".contains(byte)).collect();
                self.console.show(&text);
            }
            LOAD_OPERAND | TO_OPERAND => {
                let word =
                    if registers.program_counter == TO_OPERAND { self.rounded(x) } else { self.number_at(address) }?;
                self.set_unpacked(OPERAND, word)?;
                registers.accumulator = self.image()[ACCUMULATOR];
            }
            STORE => {
                let word = self.rounded(x)?;
                self.write_bytes(
                    u16::from_le_bytes([registers.index_x, registers.index_y]),
                    &self.encode(Type::Single, word),
                );
                self.set_accumulator(word)?;
            }
            SIGN => registers.accumulator = format.compare(x, Word::ZERO) as u8,
            COMPARE => registers.accumulator = format.compare(self.number_at(address)?, x).reverse() as u8,
            _ => return Ok(false),
        }
        Ok(true)
    }
}
