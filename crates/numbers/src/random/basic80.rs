//! `RND` and `RANDOMIZE` of BASIC-80.
//!
//! The last number is multiplied by one of eight constants, and one of three is added, each taken in turn.
//! The bytes of that single are then shuffled into a 32-bit fraction, which is rounded to a single again:
//!
//! ```text
//!   stored single   │ exponent │   high   │  middle  │   low    │      (high holds the sign)
//!   fraction       .│ low ^ 4F │  middle  │   high   │ exponent │
//! ```

use crate::binary::power_of_two;
use crate::mbf32::steps::{product, rounded, sum};
use crate::mbf32::{decode, encode};

const MULTIPLIERS: [f32; 8] =
    [-26_514_538., 16_129_081., -11_769_122., 13_098_250., -20_161_190., -10_426_890., -13_483_109., 12_482_518.];
const ADDENDS: [f32; 3] = [4.626_181_7e-8, -6.841_146e-8, 5.723_365e-8];
/// What `RND(0)` gives after `RUN`.
const FIRST: f32 = 0.811_635_14;
/// Flips bits of the byte that becomes the most significant.
const FLIP: u8 = 0x4F;
/// Once in so many numbers the bytes are nudged, which breaks short cycles.
const NUDGE_PERIOD: u8 = 171;

/// The state of the generator. The default is that after `RUN` or `CLEAR`.
#[derive(Clone, Debug)]
pub struct Basic80 {
    last: f64,
    /// Indexes of the constants to be used next.
    multiplier: usize,
    addend: usize,
    /// Numbers drawn since the last nudge.
    drawn: u8,
}

impl Default for Basic80 {
    fn default() -> Self {
        Self { last: FIRST.into(), multiplier: 1, addend: 0, drawn: 0 }
    }
}

impl Basic80 {
    pub fn next(&mut self, argument: f64) -> f64 {
        if argument < 0.0 {
            *self = Self { last: shuffle(argument, false), multiplier: 0, addend: 0, drawn: 0 };
        } else if argument > 0.0 {
            let mixed = sum(product(self.last, MULTIPLIERS[self.multiplier].into()), ADDENDS[self.addend].into());
            self.multiplier = (self.multiplier + 1) % MULTIPLIERS.len();
            self.addend = (self.addend + 1) % ADDENDS.len();
            self.drawn = (self.drawn + 1) % NUDGE_PERIOD;
            self.last = shuffle(mixed, self.drawn == 0);
        }
        self.last
    }

    /// `RANDOMIZE seed`. It replaces only two bytes of the last number and then draws one, so the same seed
    /// gives different sequences at different times.
    pub fn randomize(&mut self, seed: i16) {
        let [low, _, _, exponent] = encode(self.last);
        let [middle, high] = seed.to_le_bytes();
        self.last = decode([low, middle, high, exponent]);
        self.next(1.0);
    }
}

#[inline]
fn shuffle(x: f64, nudge: bool) -> f64 {
    let [low, middle, high, exponent] = encode(x);
    let nudge = u8::from(nudge);
    let fraction = [(low ^ FLIP).wrapping_add(nudge), middle.wrapping_sub(nudge), high.wrapping_add(nudge), exponent];
    rounded(f64::from(u32::from_be_bytes(fraction)) * power_of_two(-32))
}
