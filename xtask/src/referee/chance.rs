//! Repeatable random choices, and the texts that are made of them.

use std::cell::Cell;
use std::ops::RangeInclusive;

/// A source of choices. They can be nested, as in `chance.whole(chance.pick(..))`.
pub struct Chance(Cell<u64>);

impl Chance {
    /// Each topic has choices of its own.
    pub fn new(topic: &str, seed: u64) -> Self {
        Self(Cell::new(topic.bytes().fold(seed, |state, byte| state.wrapping_mul(131) ^ u64::from(byte))))
    }

    /// SplitMix64.
    pub fn bits(&self) -> u64 {
        let state = self.0.get().wrapping_add(0x9E37_79B9_7F4A_7C15);
        self.0.set(state);
        let mixed = (state ^ (state >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
        mixed ^ (mixed >> 31)
    }

    pub fn among(&self, range: RangeInclusive<i64>) -> i64 {
        range.start() + (self.bits() % (range.end() - range.start() + 1) as u64) as i64
    }

    pub fn one_in(&self, n: i64) -> bool {
        self.among(1..=n) == 1
    }

    pub fn pick<T: Copy>(&self, choices: &[T]) -> T {
        choices[self.bits() as usize % choices.len()]
    }

    pub fn sign(&self) -> f64 {
        self.pick(&[1.0, -1.0])
    }

    /// A whole number of up to `bits` bits, with short ones as likely as long ones.
    pub fn whole(&self, bits: i64) -> f64 {
        (self.bits() >> (64 - self.among(1..=bits))) as f64 * self.sign()
    }

    /// A well-formed field with at most the 24 places that the original allows.
    pub fn picture(&self) -> String {
        loop {
            let most = self.pick(&[2, 5, 9, 22]);
            let (leading, trailing) = self.pick(&[("", ""), ("", ""), ("+", ""), ("", "+"), ("", "-")]);
            let mut field = String::from(self.pick(&["", "", "", "", "$$", "**", "**$"]));
            field += &"#".repeat(self.among(0..=most) as usize);
            if !field.is_empty() && self.one_in(4) {
                field += self.pick(&[",", ",###"]);
            }
            if field.is_empty() || !self.one_in(4) {
                let least = i64::from(field.is_empty());
                field += &format!(".{}", "#".repeat(self.among(least..=most) as usize));
            }
            if leading.len() + field.len() <= 24 {
                return format!("{leading}{field}{}{trailing}", self.pick(&["", "", "^^^^"]));
            }
        }
    }

    pub fn digits(&self, alphabet: &[u8], most: i64) -> String {
        (0..self.among(0..=most)).map(|_| char::from(self.pick(alphabet))).collect()
    }

    /// An unsigned decimal number, with at most `longest` digits in a row. An exponent starts with one of `letters`.
    pub fn decimal(&self, longest: i64, letters: &[&str]) -> String {
        let most = self.pick(&[2, 3, 3, 4, 4, 5, 7, 8, 10, 13, 18, longest]);
        let alphabet = self.pick(&[&b"0123456789"[..], b"0123456789", b"0123456789 ", b"0001", b"9999995"]);
        let mantissa = match self.among(0..=39) {
            0 | 1 => self.among(32760..=32775).to_string(),
            2 | 3 => {
                let (border, exponent) = self.pick(&[("1.70141183460469", 38), ("2.93873587705571", -39)]);
                let (border, more) = (&border[..self.pick(&[7, 8, 10, 16])], self.digits(b"0123456789", 3));
                return format!("{border}{more}{}{exponent}", self.pick(letters));
            }
            4..=9 => format!(".{}", self.digits(alphabet, most)),
            choice => {
                let whole = format!("{}{}", self.among(0..=9), self.digits(alphabet, most));
                if choice < 20 { whole } else { format!("{whole}.{}", self.digits(alphabet, most)) }
            }
        };
        if !self.one_in(3) {
            return mantissa;
        }
        let exponent = self.among(0..=self.pick(&[9, 9, 20, 40, 40, 45, 130, 300]));
        format!("{mantissa}{}{}{exponent}", self.pick(letters), self.pick(&["", "", "+", "-", "-", " - "]))
    }
}
