//! `RND` and `RANDOMIZE` of BASIC-80.
//!
//! The last number is multiplied by one of eight constants, and one of three is added, each taken in turn.
//! The bytes of that single are then shuffled into a 32-bit fraction, which is rounded to a single again:
//!
//! ```text
//!   stored single   │ exponent │   high   │  middle  │   low    │      (high holds the sign)
//!   fraction       .│ low ^ 4F │  middle  │   high   │ exponent │
//! ```

use crate::mbf32::steps::{product, sum};
use crate::mbf32::{BIAS, decode, encode};

const MULTIPLIERS: [f32; 8] =
    [-26_514_538., 16_129_081., -11_769_122., 13_098_250., -20_161_190., -10_426_890., -13_483_109., 12_482_518.];
const ADDENDS: [f32; 3] = [4.626_181_7e-8, -6.841_146e-8, 5.723_365e-8];
/// What `RND(0)` gives after `RUN`.
const FIRST: f32 = 0.811_635_14;
/// Flips bits of the byte that becomes the most significant.
const FLIP: u8 = 0x4F;
/// Once in so many numbers the bytes are nudged, which breaks short cycles.
const NUDGE_PERIOD: u8 = 171;

/// The sign's place in a stored single, where its significand has the leading one.
const SIGN: u32 = 1 << 23;
/// From this stored exponent on, a number's product is too large for any addend to count.
const BEYOND_ADDENDS: u32 = BIAS as u32 - 16;

/// The state of the generator. The default is that after `RUN` or `CLEAR`.
#[derive(Clone, Debug)]
pub struct Basic80 {
    /// The stored forms of the last number and of the next. Working that out early keeps a program from waiting for it.
    last: u32,
    ahead: u32,
    /// The index of the next number's multiplier.
    multiplier: usize,
    /// Numbers drawn since the last nudge. The addends go round in step with this.
    drawn: u8,
}

impl Default for Basic80 {
    fn default() -> Self {
        Self::new(stored(FIRST.into()), 1, 0)
    }
}

impl Basic80 {
    #[inline(always)]
    fn new(last: u32, multiplier: usize, drawn: u8) -> Self {
        let factor = MULTIPLIERS[multiplier % MULTIPLIERS.len()];
        let mixed = if last >> 24 >= BEYOND_ADDENDS && last & SIGN == 0 {
            stored_product(last, factor)
        } else {
            mixed(last, factor, ADDENDS[usize::from(drawn) % ADDENDS.len()])
        };
        Self { last, ahead: shuffle(mixed, drawn + 1 == NUDGE_PERIOD), multiplier, drawn }
    }

    #[inline(always)]
    pub fn next(&mut self, argument: f64) -> f64 {
        if argument > 0.0 {
            let drawn = if self.drawn + 1 == NUDGE_PERIOD { 0 } else { self.drawn + 1 };
            *self = Self::new(self.ahead, (self.multiplier + 1) % MULTIPLIERS.len(), drawn);
        } else if argument < 0.0 {
            self.restart(argument);
        }
        decode(self.last.to_le_bytes())
    }

    #[cold]
    fn restart(&mut self, argument: f64) {
        *self = Self::new(shuffle(stored(argument), false), 0, 0);
    }

    /// `RANDOMIZE seed`. It replaces only two bytes of the last number and then draws one, so the same seed
    /// gives different sequences at different times.
    pub fn randomize(&mut self, seed: i16) {
        let ([low, _, _, exponent], [middle, high]) = (self.last.to_le_bytes(), seed.to_le_bytes());
        *self = Self::new(u32::from_le_bytes([low, middle, high, exponent]), self.multiplier, self.drawn);
        self.next(1.0);
    }
}

fn stored(x: f64) -> u32 {
    u32::from_le_bytes(encode(x))
}

#[cold]
fn mixed(last: u32, factor: f32, addend: f32) -> u32 {
    stored(sum(product(decode(last.to_le_bytes()), factor.into()), addend.into()))
}

/// The product of a positive stored single, in integers, which deliver sooner.
#[inline(always)]
fn stored_product(last: u32, factor: f32) -> u32 {
    let significand = |bits: u32| u64::from(bits % SIGN + SIGN);
    let exponent = (last >> 24) + (factor.abs().to_bits() >> 23) - (f32::MAX_EXP as u32 - 2);
    let sign = if factor < 0.0 { SIGN } else { 0 };
    positive_single(significand(last) * significand(factor.to_bits()), 48, exponent) | sign
}

/// The stored form of `fraction`, which has so many `places` after its point, at this stored exponent. It is rounded.
#[inline(always)]
fn positive_single(fraction: u64, places: u32, exponent: u32) -> u32 {
    let zeros = fraction.leading_zeros();
    let halves = (fraction << zeros >> 39) as u32;
    // The leading one adds to the exponent, and so does a carry.
    let joined = ((exponent + u64::BITS - 1 - places - zeros) << 23) + ((halves + 1) >> 1);
    (joined >> 23 << 24) | (joined % SIGN)
}

#[inline(always)]
fn shuffle(stored: u32, nudges: bool) -> u32 {
    let mut fraction = (stored ^ u32::from(FLIP)).to_le_bytes();
    if nudges {
        std::hint::cold_path();
        let [low, middle, high, exponent] = fraction;
        fraction = [low.wrapping_add(1), middle.wrapping_sub(1), high.wrapping_add(1), exponent];
    }
    match u32::from_be_bytes(fraction) {
        0 => 0,
        fraction => positive_single(fraction.into(), u32::BITS, BIAS as u32),
    }
}
