//! Rounded steps for longer calculations, whose operands are known to stay in range.
//!
//! A function is one long chain of such steps, so what counts is how soon each delivers. These keep their
//! values in floating-point registers, where masking is cheap but the integer addition of
//! [`round`](super::round) is within reach only of assembly.

use super::general::inexact_sum;
use super::{HALF_PLACE, KEPT_BITS, SIGNIFICANT_BITS, is_doubtful_sum};
use crate::binary::power_of_two;

/// From here on, all singles are even whole numbers.
pub const ALL_EVEN: f64 = power_of_two(SIGNIFICANT_BITS as i32);

/// The same as [`round`](super::round).
#[cfg(target_arch = "x86_64")]
#[inline(always)]
#[expect(unsafe_code, reason = "the compiler would move the number to an integer register and back")]
pub fn rounded(mut x: f64) -> f64 {
    let half = f64::from_bits(HALF_PLACE);
    // SAFETY: every x86-64 has this instruction, and it changes only `x`.
    unsafe {
        std::arch::asm!("paddq {}, {}", inout(xmm_reg) x, in(xmm_reg) half, options(pure, nomem, nostack, preserves_flags))
    };
    f64::from_bits(x.to_bits() & KEPT_BITS)
}

/// The same as [`round`](super::round). It keeps the half place, then multiplies so as to add at least half
/// a place but less than a whole one, which carries just if that half was set.
#[cfg(not(any(target_arch = "x86_64", target_family = "wasm")))]
#[inline(always)]
pub fn rounded(x: f64) -> f64 {
    let keep = |x: f64, bits: u64| f64::from_bits(x.to_bits() & bits);
    keep(keep(x, KEPT_BITS | HALF_PLACE) * (1.0 + 1.0 / ALL_EVEN), KEPT_BITS)
}

/// The same as [`round`](super::round). WebAssembly masks only integers, so it may as well add to one.
#[cfg(target_family = "wasm")]
#[inline(always)]
pub fn rounded(x: f64) -> f64 {
    f64::from_bits(x.to_bits().wrapping_add(HALF_PLACE) & KEPT_BITS)
}

#[inline(always)]
pub fn sum(a: f64, b: f64) -> f64 {
    let exact = a + b;
    rounded(if is_doubtful_sum(exact) { inexact_sum(a, b) } else { exact })
}

#[inline(always)]
pub fn product(a: f64, b: f64) -> f64 {
    rounded(a * b)
}

/// A whole number nearest to `x`, for `x` below 2⁵¹ in size. Unlike [`f64::round`] and its kin, this needs no
/// call on any processor.
#[inline(always)]
pub fn nearest(x: f64) -> f64 {
    /// An `f64` of this size has no places after the point.
    const BALLAST: f64 = 1.5 * power_of_two(52);
    (x + BALLAST) - BALLAST
}

#[inline(always)]
pub fn floor(x: f64) -> f64 {
    let whole = if x.abs() < ALL_EVEN { nearest(x) } else { x };
    whole - if whole > x { 1.0 } else { 0.0 }
}

#[inline(always)]
pub fn truncate(x: f64) -> f64 {
    floor(x.abs()).copysign(x)
}
