//! The generators of the PC 100 and TDL, whose whole state is the last number.
//!
//! The shuffle swaps the highest and the lowest byte of the significand, and appends the exponent:
//!
//! ```text
//!   stored number   │ exponent │ high │ middle bytes │ low  │
//!   fraction                  .│ low  │ middle bytes │ high │ exponent │
//! ```

use crate::binary::power_of_two;
use crate::mbf32::exponent;
use crate::wide::Width;
use crate::{mbf40, mbf48};
use std::marker::PhantomData;

/// The original leaves the last byte as it finds it in memory. This takes it for zero.
pub const PC100_FIRST: f64 = mbf40::STORED.decode(0x80_4FC7_5200);
const PC100_MULTIPLIER: f64 = mbf40::STORED.decode(0x98_3544_7A68);
const PC100_ADDEND: f64 = mbf40::STORED.decode(0x68_28B1_4620);

pub const TDL_FIRST: f64 = mbf48::STORED.decode(0x8000_8000_8000);
const TDL_MULTIPLIER: f64 = mbf48::STORED.decode(0x9835_447A_0000);
const TDL_ADDEND: f64 = mbf48::STORED.decode(0x6828_B146_0000);

/// From here on, a number's product is too large for the addend to count.
const BEYOND_ADDEND: f64 = 1.0 / 128.0;

/// How an original gets from one number to the next.
pub trait Recipe {
    fn mixed(last: f64) -> f64;
    fn shuffled(x: f64) -> f64;
}

#[derive(Clone, Debug)]
pub struct Pc100;

impl Recipe for Pc100 {
    #[inline(always)]
    fn mixed(last: f64) -> f64 {
        let product = mbf40::product(PC100_MULTIPLIER, last);
        if last < BEYOND_ADDEND { mbf40::sum(PC100_ADDEND, product) } else { product }
    }

    /// The high byte has the leading one here, and the guard byte is dropped.
    #[inline(always)]
    fn shuffled(x: f64) -> f64 {
        shuffle(mbf40::STORED.significand(x), exponent(x), mbf40::STORED)
    }
}

#[derive(Clone, Debug)]
pub struct Tdl;

impl Recipe for Tdl {
    #[inline(always)]
    fn mixed(last: f64) -> f64 {
        let product = mbf48::product(TDL_MULTIPLIER, last);
        if last < 2.0 * BEYOND_ADDEND { mbf48::sum(TDL_ADDEND, product) } else { product }
    }

    /// The high byte has the sign here.
    #[inline(always)]
    fn shuffled(x: f64) -> f64 {
        shuffle(mbf48::STORED.encode(x), exponent(x), mbf48::STORED)
    }
}

/// The last number and the next. Working that out early keeps a program from waiting for it.
#[derive(Clone, Debug)]
pub struct Sequence<R> {
    last: f64,
    ahead: f64,
    recipe: PhantomData<R>,
}

impl<R: Recipe> Sequence<R> {
    #[inline(always)]
    pub fn after(last: f64) -> Self {
        Self { last, ahead: R::shuffled(R::mixed(last)), recipe: PhantomData }
    }

    #[inline(never)]
    pub fn next(&mut self, argument: f64) -> f64 {
        if argument != 0.0 {
            *self = Self::after(if argument < 0.0 { R::shuffled(argument) } else { self.ahead });
        }
        self.last
    }
}

/// A number in `[.5, 1)` with the seven bits of the refresh counter in each of its five bytes.
pub fn tdl_seed(counter: i16) -> f64 {
    let byte = counter as u8 % 128;
    mbf48::STORED.decode(u64::from_be_bytes([0, 0, 128, byte, byte, byte, byte, byte]))
}

#[inline(always)]
fn shuffle(significand: u64, exponent: i32, width: Width) -> f64 {
    let high_place = width.0 - u8::BITS;
    let (high, middle, low) =
        (significand >> high_place & 0xFF, (significand % (1 << high_place)) & !0xFF, significand & 0xFF);
    let fraction = (low << high_place | middle | high) << u8::BITS | u64::from(exponent as u8);
    width.round(fraction as i64 as f64 * power_of_two(-((width.0 + u8::BITS) as i32)))
}
