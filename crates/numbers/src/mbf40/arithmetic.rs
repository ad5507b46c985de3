//! The PC 100's `+ - * /` and comparison. The left operand is settled; the right one may have a guard byte.
//!
//! Nothing here rounds a result: what does not fit the accumulator's 40 bits is cut off.

use super::{ACCUMULATOR, GUARD_BITS, STORED};
use crate::binary::power_of_two;
use crate::checked::{Checked, DIVISION_BY_ZERO, LIMIT, OVERFLOW, below_limit, flush};
use crate::mbf32::{MIN_POSITIVE, exponent};
use crate::wide::{Width, aligned_sum, binade};
use std::cmp::Ordering;
use std::hint::select_unpredictable;

/// Bits of a quotient that are worked out, counted from the place of 1 in the ratio of the significands.
pub const QUOTIENT_BITS: i32 = 34;
/// All of a stored number but its last byte.
const HEAD: Width = Width(STORED.0 - u8::BITS);

#[inline(always)]
pub fn settle(x: f64) -> Checked {
    below_limit(STORED.round(x))
}

/// The smaller operand is cut off at the last place of the larger. That is the same as rounding the exact result
/// to this place: a sum down, and a difference up. With equal signs and exponents a stray carry goes in, which
/// rounds the sum's 41st bit up.
///
/// The `f64` sum can stand for the exact one unless its own rounding has brought it onto such a place.
#[inline(always)]
pub fn sum(a: f64, b: f64) -> f64 {
    let nearest = a + b;
    let (bits, is_difference) = (nearest.to_bits(), a.is_sign_negative() != b.is_sign_negative());
    let cancelled = exponent(a).max(exponent(b)) - exponent(nearest);
    let below_place =
        ACCUMULATOR.place().wrapping_shl(select_unpredictable(is_difference, cancelled as u32, 0)).wrapping_sub(1);

    let error = (a - (nearest - b)) + (b - (nearest - a));
    let is_misleading = select_unpredictable(error != 0.0, bits & below_place, 1) == 0;
    if is_misleading || (cancelled >= STORED.0 as i32 && nearest != 0.0) {
        return rare_sum(a, b);
    }
    let stray = u64::from(binade(a).to_bits() == binade(b).to_bits()) * (ACCUMULATOR.place() / 2);
    f64::from_bits(bits.wrapping_add(select_unpredictable(is_difference, below_place, stray)) & !below_place)
}

/// A sum of operands that lie far apart or nearly cancel. One that leaves bits in the guard byte alone is zero.
#[cold]
fn rare_sum(a: f64, b: f64) -> f64 {
    let (sum, place) = aligned_sum(a, b, ACCUMULATOR);
    if sum.abs() < place * f64::from(1 << GUARD_BITS) { 0.0 } else { ACCUMULATOR.cut(sum) }
}

#[inline(always)]
pub fn add(a: f64, b: f64) -> Checked {
    below_limit(flush(sum(a, b)))
}

/// The product of the significands is cut to 40 bits before it is normalised, so it may keep only 39.
#[inline(always)]
pub fn product(a: f64, b: f64) -> f64 {
    let (multiplicand, multiplier) = (STORED.significand(a), ACCUMULATOR.significand(b));
    let [guard, last, middle, ..] = multiplier.to_le_bytes();
    let top = if middle == 0 && guard | last != 0 {
        product_by_bytes(multiplicand, multiplier)
    } else {
        ((u128::from(multiplicand << STORED.0) * u128::from(multiplier)) >> u64::BITS) as u64
    };
    top as i64 as f64 * (binade(a) * binade(b) * power_of_two(2 - ACCUMULATOR.0 as i32))
}

/// The original goes through the multiplier from its lowest byte up. At the second zero byte in a row, it
/// moves the product so far one bit too many, all but the guard byte.
#[cold]
fn product_by_bytes(multiplicand: u64, multiplier: u64) -> u64 {
    let (mut partial, mut after_zero) = (0, false);
    for byte in multiplier.to_le_bytes().into_iter().take((ACCUMULATOR.0 / u8::BITS) as usize) {
        partial = (partial >> u8::BITS) + multiplicand * u64::from(byte);
        if byte == 0 && after_zero {
            partial = ((partial >> GUARD_BITS >> 1) << GUARD_BITS) + partial % (1 << GUARD_BITS);
        }
        after_zero = byte == 0;
    }
    partial
}

/// Overflow is judged by the exponents alone, as if the significands were as large as can be.
#[inline(always)]
pub fn multiply(a: f64, b: f64) -> Checked {
    if (binade(a) * binade(b)).abs() < LIMIT / 2.0 { Ok(flush(product(a, b))) } else { Err(OVERFLOW) }
}

/// The divisor is settled first, and must not be zero.
#[inline(always)]
pub fn quotient(a: f64, b: f64) -> f64 {
    let b = STORED.round(b);
    let (dividend, divisor) = (STORED.significand(a) << STORED.0, STORED.significand(b));
    // One bit more than a division of 64-bit integers yields.
    let bits = 2 * (dividend / divisor) + u64::from(2 * (dividend % divisor) >= divisor);
    bits as i64 as f64 * (binade(a) / binade(b) * power_of_two(1 - QUOTIENT_BITS))
}

#[inline(always)]
pub fn divide(a: f64, b: f64) -> Checked {
    if b == 0.0 {
        return Err(DIVISION_BY_ZERO);
    }
    let scale = (binade(a) / binade(settle(b)?)).abs();
    if scale >= LIMIT {
        return Err(OVERFLOW);
    }
    let quotient = flush(quotient(a, b));
    // With the lowest exponent that can still give a result, the sign is lost.
    Ok(if scale == MIN_POSITIVE { quotient.abs() } else { quotient })
}

/// The guard byte of `b` rounds its last byte only, and the carry from that is lost. So a `b` just below a
/// multiple of 256 places differs from that multiple, but equals the one before.
#[inline(always)]
pub fn compare(a: f64, b: f64) -> Ordering {
    let last_byte = |x: f64| (x.to_bits() / STORED.place()) as u8;
    if HEAD.cut(a) == HEAD.cut(b) && last_byte(a) == last_byte(STORED.round(b)) {
        Ordering::Equal
    } else if a < b {
        Ordering::Less
    } else {
        Ordering::Greater
    }
}
