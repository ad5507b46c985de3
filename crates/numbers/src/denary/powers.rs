//! Powers of ten, and the passage between decimal and binary that they allow.

use crate::binary::{Binary, power_of_two};

/// `10^n`, for all `n` that a `u64` has room for.
pub const WHOLE: [u64; 20] = {
    let mut table = [1; 20];
    let mut n = 1;
    while n < table.len() {
        table[n] = table[n - 1] * 10;
        n += 1;
    }
    table
};

/// The largest `n` for which both `10^n` and `10^-n` are normal in an `f64`.
pub const NORMAL: i32 = 307;
/// The largest `n` for which an `f64` holds `10^n` exactly.
const EXACT: i32 = 22;
/// Enough to bring the smallest `f64` up to a whole number of 15 digits.
const REACH: i32 = 345;

/// The leading 128 bits of `10^n` at `n + REACH`.
static LEADING: [u128; 2 * REACH as usize + 1] = {
    let mut table = [0; 2 * REACH as usize + 1];
    // 5^n and 2^1023 / 5^n, highest limb first. The factors of two only move the point.
    let (mut up, mut down) = ([0_u64; 16], [0_u64; 16]);
    (up[13], down[0]) = (1, 1 << 63);
    let mut n = 0;
    while n <= REACH as usize {
        table[REACH as usize + n] = leading_bits(&up);
        table[REACH as usize - n] = leading_bits(&down);
        let (mut carry, mut rest, mut i) = (0, 0, 0);
        while i < 16 {
            carry += up[15 - i] as u128 * 5;
            up[15 - i] = carry as u64;
            carry >>= 64;
            rest = (rest << 64) | down[i] as u128;
            down[i] = (rest / 5) as u64;
            rest %= 5;
            i += 1;
        }
        n += 1;
    }
    table
};

const fn leading_bits(limbs: &[u64; 16]) -> u128 {
    let mut i = 0;
    while limbs[i] == 0 {
        i += 1;
    }
    let shift = limbs[i].leading_zeros();
    ((((limbs[i] as u128) << 64) | limbs[i + 1] as u128) << shift) | (((limbs[i + 2] as u128) << shift) >> 64)
}

/// The `f64` nearest to `10^n` at `n + NORMAL`.
static NEAREST: [f64; 2 * NORMAL as usize + 2] = {
    let mut table = [0.0; 2 * NORMAL as usize + 2];
    let mut n = -NORMAL;
    while n <= NORMAL + 1 {
        let (bits, exponent) = product(1, n);
        table[(n + NORMAL) as usize] = rounded(bits, exponent);
        n += 1;
    }
    table
};

/// The `f64` nearest to `10^n`, for `n` from `-NORMAL` to `NORMAL + 1`.
#[inline(always)]
pub fn ten_to(n: i32) -> f64 {
    NEAREST[(n + NORMAL) as usize]
}

/// The floor of `log10(2^n)`.
#[inline(always)]
pub const fn decade(n: i32) -> i32 {
    (n * 78_913) >> 18
}

/// `digits × 10^n` as `bits × 2^exponent`, where `bits` has 127 or 128 places and is less than 2 too small.
#[inline]
const fn product(digits: u64, n: i32) -> (u128, i32) {
    let shift = digits.leading_zeros();
    let (factor, power) = ((digits << shift) as u128, LEADING[(n + REACH) as usize]);
    let bits = factor * (power >> 64) + ((factor * (power as u64 as u128)) >> 64);
    // The first term is the floor of log2(10^n).
    (bits, ((n * 217_706) >> 16) - 63 - shift as i32)
}

#[inline]
const fn rounded(bits: u128, exponent: i32) -> f64 {
    let sticky = (bits as u64 != 0) as u64;
    ((bits >> 64) as u64 | sticky) as f64 * power_of_two(-63) * power_of_two(exponent + 127)
}

/// The `f64` nearest to `digits × 10^n`, which must be normal, for `digits` from 1 to 2^53.
#[inline(always)]
pub fn nearest(digits: u64, n: i32) -> f64 {
    if (-EXACT..0).contains(&n) {
        digits as i64 as f64 / ten_to(-n)
    } else if (0..=EXACT).contains(&n) {
        digits as i64 as f64 * ten_to(n)
    } else {
        let (bits, exponent) = product(digits, n);
        rounded(bits, exponent)
    }
}

/// By what fraction of itself `digits × 10^n` exceeds the `f64` nearest to it.
pub fn excess(digits: u64, n: i32) -> f64 {
    let (bits, exponent) = product(digits, n);
    let near = Binary::from_f64(nearest(digits, n));
    // If the rounding carries out of 128 bits, the wrapped difference is still right.
    let aligned = u128::from(near.significand) << (near.exponent - 64 - exponent);
    match bits.wrapping_sub(aligned) as i128 {
        -2..=0 => 0.0,
        difference => difference as f64 / bits as f64,
    }
}

/// The first `count` or `count + 1` digits of a number other than zero, and the power of ten that the last counts.
pub fn leading_digits(x: Binary, count: u32) -> (u64, i32) {
    let n = (count as i32 - 1 - decade(x.exponent - 1)).clamp(-REACH, REACH);
    let (bits, exponent) = product(x.significand, n);
    // Making up for what was cut off keeps an exact half from falling just short.
    let digits = bits.saturating_add(2).checked_shr((64 - x.exponent - exponent) as u32);
    (digits.unwrap_or(0) as u64, -n)
}
