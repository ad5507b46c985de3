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

/// The original leaves the last byte as it finds it in memory. This takes it for zero.
pub const PC100_FIRST: f64 = mbf40::STORED.decode(0x80_4FC7_5200);
const PC100_MULTIPLIER: f64 = mbf40::STORED.decode(0x98_3544_7A68);
const PC100_ADDEND: f64 = mbf40::STORED.decode(0x68_28B1_4620);

pub const TDL_FIRST: f64 = mbf48::STORED.decode(0x8000_8000_8000);
const TDL_MULTIPLIER: f64 = mbf48::STORED.decode(0x9835_447A_0000);
const TDL_ADDEND: f64 = mbf48::STORED.decode(0x6828_B146_0000);

/// The high byte has the leading one here, and the guard byte is dropped.
pub fn pc100_draw(last: f64, argument: f64) -> f64 {
    let x = if argument < 0.0 { argument } else { mbf40::sum(PC100_ADDEND, mbf40::product(PC100_MULTIPLIER, last)) };
    shuffle(mbf40::STORED.significand(x), exponent(x), mbf40::STORED)
}

/// The high byte has the sign here.
pub fn tdl_draw(last: f64, argument: f64) -> f64 {
    let x = if argument < 0.0 { argument } else { mbf48::sum(TDL_ADDEND, mbf48::product(TDL_MULTIPLIER, last)) };
    shuffle(mbf48::STORED.encode(x), exponent(x), mbf48::STORED)
}

/// A number in `[.5, 1)` with the seven bits of the refresh counter in each of its five bytes.
pub fn tdl_seed(counter: i16) -> f64 {
    let byte = counter as u8 % 128;
    mbf48::STORED.decode(u64::from_be_bytes([0, 0, 128, byte, byte, byte, byte, byte]))
}

fn shuffle(significand: u64, exponent: i32, width: Width) -> f64 {
    let high = (width.0 / u8::BITS) as usize;
    let mut bytes = (significand << u8::BITS).to_le_bytes();
    bytes[0] = exponent as u8;
    bytes.swap(1, high);
    bytes[high + 1..].fill(0);
    width.round(u64::from_le_bytes(bytes) as f64 * power_of_two(-((width.0 + u8::BITS) as i32)))
}
