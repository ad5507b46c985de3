//! The PC 100's constants, and the functions that it finds in its own way.
//!
//! Constants are given as they are stored: the exponent, then sign and fraction.

use super::{ACCUMULATOR, Mbf40, STORED, arithmetic, floor};
use crate::binary::power_of_two;
use crate::checked::{Checked, OVERFLOW, below_limit, flush};
use crate::series::Series;

const LOG2_E: f64 = STORED.decode(0x81_38AA_3B29);
/// What `EXP` adds to the guard byte of its exponent, to make up for the bits that were cut off.
const EXP_NUDGE: u64 = 80;

impl Series for Mbf40 {
    const ROOT_HALF: f64 = STORED.decode(0x80_3504_F334);
    const LN_2: f64 = STORED.decode(0x80_3172_17F8);
    const HALF_PI: f64 = STORED.decode(0x81_490F_DAA2);
    const LOG: &[f64] = &STORED.decode_all([0x7F_5E56_CB79, 0x80_139B_0B64, 0x80_7638_9316, 0x82_38AA_3B20]);
    const EXP: &[f64] = &STORED.decode_all([
        0x71_3458_3E56,
        0x74_167E_B31B,
        0x77_2FEE_E385,
        0x7A_1D84_1C2A,
        0x7C_6359_580A,
        0x7E_75FD_E7C6,
        0x80_3172_1810,
        0x81_0000_0000,
    ]);
    const SIN: &[f64] = &STORED.decode_all([
        0x84_E61A_2D1B,
        0x86_2807_FBF8,
        0x87_9968_8901,
        0x87_2335_DFE1,
        0x86_A55D_E728,
        0x83_490F_DAA2,
    ]);
    /// The ROM has no `ATN`. These are the coefficients of the routine in the manual.
    const ATAN: &[f64] = &STORED.decode_all([
        0x76_B383_BDD3,
        0x79_1EF4_A6F5,
        0x7B_83FC_B010,
        0x7C_0C1F_67CA,
        0x7C_DE53_CBC1,
        0x7D_1464_704C,
        0x7D_B7EA_517A,
        0x7D_6330_887E,
        0x7E_9244_993A,
        0x7E_4CCC_91C7,
        0x7F_AAAA_AA13,
        0x81_0000_0000,
    ]);

    #[inline(always)]
    fn stored(x: f64) -> f64 {
        STORED.round(x)
    }

    #[inline(always)]
    fn sum(a: f64, b: f64) -> f64 {
        arithmetic::sum(a, b)
    }

    #[inline(always)]
    fn product(a: f64, b: f64) -> f64 {
        arithmetic::product(a, b)
    }

    #[inline(always)]
    fn quotient(a: f64, b: f64) -> f64 {
        arithmetic::quotient(a, b)
    }

    #[inline(always)]
    fn floor(x: f64) -> f64 {
        floor(x)
    }

    #[inline(always)]
    fn settle(x: f64) -> Checked {
        arithmetic::settle(x)
    }

    #[inline(always)]
    fn multiply(a: f64, b: f64) -> Checked {
        arithmetic::multiply(a, b)
    }

    #[inline(always)]
    fn divide(a: f64, b: f64) -> Checked {
        arithmetic::divide(a, b)
    }

    fn exp(x: f64) -> Checked {
        let binary = Self::multiply(LOG2_E, x)?;
        let binary = f64::from_bits(binary.to_bits().wrapping_add(EXP_NUDGE * ACCUMULATOR.place()));
        // The whole part is taken without a look at the guard byte.
        let whole = floor(STORED.cut(binary));
        if whole >= 127.0 {
            return Err(OVERFLOW);
        }
        if whole <= -128.0 {
            return Ok(0.0);
        }
        let fraction = -Self::sum(whole, -binary);
        below_limit(flush(Self::polynomial(Self::EXP, fraction) * power_of_two(whole as i32)))
    }

    fn is_odd(n: f64) -> bool {
        n % 2.0 != 0.0
    }
}

/// The cosine comes from the sine's reduced angle, so it differs from that of `COS`.
pub fn tan(x: f64) -> Checked {
    let angle = Mbf40::reduce(x)?;
    let sine = STORED.round(Mbf40::odd_polynomial(Mbf40::SIN, angle.turns));
    let complement = Mbf40::sum(0.25, -STORED.round(angle.turns).abs());
    Mbf40::divide(sine, Mbf40::odd_polynomial(Mbf40::SIN, if angle.mirrored { -complement } else { complement }))
}
