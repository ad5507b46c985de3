//! Repeatable random choices, for the questions to every original.

use std::ops::RangeInclusive;

/// Where the choices for a topic start.
pub fn first_state(topic: &str, seed: u64) -> u64 {
    topic.bytes().fold(seed, |state, byte| state.wrapping_mul(131) ^ u64::from(byte))
}

pub trait Chance {
    fn state(&mut self) -> &mut u64;

    /// SplitMix64.
    fn bits(&mut self) -> u64 {
        let state = self.state();
        *state = state.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (*state ^ (*state >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
        mixed ^ (mixed >> 31)
    }

    fn among(&mut self, range: RangeInclusive<i64>) -> i64 {
        range.start() + (self.bits() % (range.end() - range.start() + 1) as u64) as i64
    }

    fn one_in(&mut self, n: i64) -> bool {
        self.among(1..=n) == 1
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.bits() as usize % choices.len()]
    }

    /// A whole number of up to `bits` bits, with short ones as likely as long ones.
    fn whole(&mut self, bits: i64) -> f64 {
        (self.bits() >> (64 - self.among(1..=bits))) as f64 * self.pick(&[1.0, -1.0])
    }

    /// A well-formed field with at most the 24 places that the original allows.
    fn picture(&mut self) -> String {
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

    fn digits(&mut self, alphabet: &[u8], most: i64) -> String {
        (0..self.among(0..=most)).map(|_| char::from(self.pick(alphabet))).collect()
    }
}
