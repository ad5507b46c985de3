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
use crate::mbf32::steps::{product, sum};
use crate::mbf32::{BIAS, decode, encode, round};
use std::hint::select_unpredictable;

const MULTIPLIERS: [f32; 8] =
    [-26_514_538., 16_129_081., -11_769_122., 13_098_250., -20_161_190., -10_426_890., -13_483_109., 12_482_518.];
const ADDENDS: [f32; 3] = [4.626_181_7e-8, -6.841_146e-8, 5.723_365e-8];
/// What `RND(0)` gives after `RUN`.
const FIRST: f32 = 0.811_635_14;
/// Flips bits of the byte that becomes the most significant.
const FLIP: u8 = 0x4F;
/// Once in so many numbers the bytes are nudged, which breaks short cycles.
const NUDGE_PERIOD: usize = 171;

/// The sign's place in a stored single, where its significand has the leading one.
const SIGN: u32 = 1 << 23;
/// From this fraction on, a number's product is too large for any addend to count.
const BEYOND_ADDENDS: u32 = 1 << 16;

/// The state of the generator. The default is that after `RUN` or `CLEAR`.
#[derive(Clone, Debug)]
pub struct Basic80 {
    last: f64,
    /// The fraction of the next number. Working that out early keeps a program from waiting for it.
    ahead: u32,
    /// The index of the next number's multiplier.
    multiplier: usize,
    /// Numbers drawn since the last nudge. The addends go round in step with this.
    drawn: usize,
}

impl Default for Basic80 {
    fn default() -> Self {
        Self::after(FIRST.into(), 1, 0)
    }
}

impl Basic80 {
    #[cold]
    fn after(last: f64, multiplier: usize, drawn: usize) -> Self {
        let mixed = sum(product(last, MULTIPLIERS[multiplier].into()), ADDENDS[drawn % ADDENDS.len()].into());
        let mut bytes = shuffle(stored(mixed)).to_be_bytes();
        if drawn + 1 == NUDGE_PERIOD {
            let [low, middle, high, exponent] = bytes;
            bytes = [low.wrapping_add(1), middle.wrapping_sub(1), high.wrapping_add(1), exponent];
        }
        Self { last, ahead: u32::from_be_bytes(bytes), multiplier, drawn }
    }

    #[inline(always)]
    pub fn next(&mut self, argument: f64) -> f64 {
        let (multiplier, drawn) = ((self.multiplier + 1) % MULTIPLIERS.len(), self.drawn + 1);
        if argument > 0.0 && self.ahead >= BEYOND_ADDENDS && drawn + 1 < NUDGE_PERIOD {
            let ahead = shuffle(stored_product(self.ahead, MULTIPLIERS[multiplier]));
            *self = Self { last: value(self.ahead), ahead, multiplier, drawn };
        } else {
            self.next_in_full(argument);
        }
        self.last
    }

    #[cold]
    fn next_in_full(&mut self, argument: f64) {
        if argument > 0.0 {
            let multiplier = (self.multiplier + 1) % MULTIPLIERS.len();
            *self = Self::after(value(self.ahead), multiplier, (self.drawn + 1) % NUDGE_PERIOD);
        } else if argument < 0.0 {
            *self = Self::after(value(shuffle(stored(argument))), 0, 0);
        }
    }

    /// `RANDOMIZE seed`. It replaces only two bytes of the last number and then draws one, so the same seed
    /// gives different sequences at different times.
    pub fn randomize(&mut self, seed: i16) {
        let ([low, _, _, exponent], [middle, high]) = (encode(self.last), seed.to_le_bytes());
        *self = Self::after(decode([low, middle, high, exponent]), self.multiplier, self.drawn);
        self.next(1.0);
    }
}

fn stored(x: f64) -> u32 {
    u32::from_le_bytes(encode(x))
}

#[inline(always)]
fn shuffle(stored: u32) -> u32 {
    (stored ^ u32::from(FLIP)).swap_bytes()
}

/// The single that `fraction` is rounded to.
#[inline(always)]
fn value(fraction: u32) -> f64 {
    round(f64::from(fraction) * power_of_two(-32))
}

/// The stored form of that single times `factor`. It is worked out in integers, which deliver sooner.
#[inline(always)]
fn stored_product(fraction: u32, factor: f32) -> u32 {
    let zeros = fraction.leading_zeros();
    let significand = (u64::from(fraction << zeros) + (1 << 7)) >> 8;
    let product = significand * u64::from(factor.to_bits() % SIGN + SIGN);
    let is_long = product >= 1 << 47;
    let rounded = select_unpredictable(is_long, (product + (1 << 23)) >> 24, (product + (1 << 22)) >> 23) as u32;
    let exponent =
        BIAS as u32 - zeros + (factor.abs().to_bits() >> 23) - (f32::MAX_EXP as u32 - 1) + u32::from(is_long);
    // If the rounding has carried, that adds to the exponent.
    let sign = if factor < 0.0 { SIGN } else { 0 };
    ((exponent << 24 | sign) + rounded) - (rounded & SIGN)
}
