//! Random numbers of any of Microsoft's binary formats, weighted towards the places where arithmetic goes wrong.
//!
//! A number is made as its stored bits: exponent, sign and fraction in one integer.

use super::chance::Chance;
use mundart_numbers::{Format, Function, Word};
use std::f64::consts::{FRAC_PI_4, LN_2};

/// A supply of numbers in one format.
pub struct Operands<'a> {
    chance: &'a Chance,
    format: Format,
    /// Bits below the exponent, which is also the number of significant bits.
    width: i64,
}

impl<'a> Operands<'a> {
    /// The bytes of `format` must come lowest first.
    pub fn new(chance: &'a Chance, format: Format) -> Self {
        Self { chance, format, width: 8 * (format.to_bytes(Word::ZERO).len() as i64 - 1) }
    }

    fn sign(&self) -> u64 {
        1 << (self.width - 1)
    }

    /// The number nearest to `x`.
    fn stored(&self, x: f64) -> u64 {
        let word = Format::Ieee.convert(Word::from_f64(x), self.format).unwrap_or_default();
        self.format.to_bytes(word).iter().rfold(0, |bits, &byte| (bits << 8) | u64::from(byte))
    }

    /// A number with this exponent. Runs of zeros and ones make ties, and zero bytes trip some products.
    fn with_exponent(&self, exponent: i64) -> u64 {
        let Self { chance, width, .. } = *self;
        let low_bits = |count: i64| (1_u64 << count) - 1;
        let run = low_bits(chance.among(0..=width)) & !low_bits(chance.pick(&[0, 0, 1, 2, 7, 8, 16, width / 2]));
        let fraction = match chance.among(0..=9) {
            0 => chance.pick(&[0, 0, 1, 2, 128, 256, !0, !1, !127, !255]),
            1..=3 => chance.bits() & !run,
            4 | 5 => chance.bits() | run,
            _ => chance.bits(),
        };
        ((exponent.clamp(1, 255) as u64) << width) | chance.pick(&[0, self.sign()]) | (fraction % self.sign())
    }

    /// A little away from `bits`, or often `bits` itself.
    fn beside(&self, bits: u64) -> u64 {
        let reach = self.chance.pick(&[0, 0, 0, 1, 4, 40, 1000]);
        let moved = bits.wrapping_add_signed(self.chance.among(-reach..=reach));
        if bits != 0 && (1..=255).contains(&(moved >> self.width)) { moved } else { bits }
    }

    fn near(&self, x: f64) -> u64 {
        self.beside(self.stored(x))
    }

    pub fn number(&self) -> u64 {
        let chance = self.chance;
        let power_of_ten = |exponents| 10_f64.powi(chance.among(exponents) as i32);
        match chance.among(0..=19) {
            0 => self.near(chance.pick(&[0.0, 0.0, 1.0, -1.0, 0.5])),
            1 | 2 => self.near(chance.whole(chance.pick(&[17, 25]))),
            3..=5 => self.near(chance.whole(self.width.min(36)) / power_of_ten(0..=12)),
            6 => {
                let (nines, reach) = (10.0 - 5.0 / power_of_ten(1..=12), chance.pick(&[17, 37]));
                self.near(chance.pick(&[1.0, -1.0, 5.0, nines, -nines]) * power_of_ten(-reach..=reach))
            }
            7 => self.with_exponent(chance.pick(&[1, 2, 3, 4, 5, 252, 253, 254, 255])),
            8..=10 => self.with_exponent(chance.among(1..=255)),
            11..=14 => self.with_exponent(chance.among(100..=130 + self.width)),
            _ => self.with_exponent(chance.among(120..=140)),
        }
    }

    pub fn negative(&self) -> u64 {
        self.number().max(1 << self.width) | self.sign()
    }

    /// Operands for `+ - * /` and comparison.
    pub fn pair(&self) -> [u64; 2] {
        let Self { chance, width, .. } = *self;
        let a =
            if chance.one_in(6) { self.with_exponent(chance.pick(&[1, 2, 3, 254, 255, 255])) } else { self.number() };
        let exponent = (a >> width) as i64;
        let (centre, reach) = match chance.among(0..=11) {
            0 => return [a, self.beside(a)],
            1 if a != 0 => return [a, self.beside(a ^ self.sign())],
            2 if a != 0 => return [a & !0xFFFF, self.beside(a | 0xFFFF)],
            ..=4 => return [a, self.number()],
            5 => (exponent, 2),
            6 => (exponent + chance.pick(&[-width, width]), 2),
            // Products and quotients at the ends of the range.
            7 => (if exponent < 128 { 128 - exponent } else { 384 - exponent }, 3),
            8 => (if exponent < 128 { exponent + 127 } else { exponent - 127 }, 3),
            _ => (exponent, width + 2),
        };
        [a, self.with_exponent(centre + chance.among(-reach..=reach))]
    }

    /// Operands for `^`.
    pub fn power(&self) -> [u64; 2] {
        let chance = self.chance;
        match chance.among(0..=9) {
            0 | 1 => [self.number(), self.number()],
            2..=5 => [self.number(), self.stored(chance.whole(4))],
            6 => {
                // Results at the ends of the range.
                let base = chance.whole(12) / 8.0;
                let binades = chance.pick(&[125.0, 126.0, 127.0, 128.0, -127.0, -128.0]);
                [self.stored(base), self.near(binades / base.abs().log2())]
            }
            7 => [self.near(chance.pick(&[1.0, -1.0])), self.stored(chance.whole(self.width + 4))],
            _ => [self.stored(chance.whole(20).abs() / 100.0), self.stored(chance.whole(12) / 300.0)],
        }
    }

    pub fn argument(&self, function: Function) -> u64 {
        use Function::*;
        let chance = self.chance;
        self.near(match function {
            _ if chance.one_in(2) => return self.number(),
            Sqrt | Log if chance.one_in(8) => chance.pick(&[1.0, 0.5_f64.sqrt(), 2.0_f64.sqrt()]),
            Sqrt | Log => chance.whole(24).abs().powi(chance.pick(&[1, 2, -1])),
            Exp if chance.one_in(3) => chance.among(-130..=130) as f64 * LN_2,
            Exp => chance.among(-9_000_000..=9_000_000) as f64 / 1e5,
            Sin | Cos | Tan if chance.one_in(3) => chance.whole(self.width + 3) * FRAC_PI_4,
            Sin | Cos | Tan | Atan => chance.among(-700_000..=700_000) as f64 / 1e5,
            _ if chance.one_in(8) => {
                chance.pick(&[0.5, 32767.5, 32768.0, 32768.0 + 1.0 / 2048.0, 32768.5, 65536.0]) * chance.sign()
            }
            _ => chance.whole(18) / 2.0,
        })
    }
}
