//! TDL's constants, and the functions that it finds in its own way.
//!
//! Constants are given as they are stored: the exponent, then sign and fraction.

use super::{ALL_WHOLE, Mbf48, STORED, arithmetic, floor};
use crate::binary::power_of_two;
use crate::checked::{Checked, OVERFLOW, below_limit, flush};
use crate::series::Series;

const LOG2_E: f64 = STORED.decode(0x8138_AA3B_295C);

impl Series for Mbf48 {
    const ROOT_HALF: f64 = STORED.decode(0x8035_04F3_33FA);
    const LN_2: f64 = STORED.decode(0x8031_7217_F7D2);
    const HALF_PI: f64 = STORED.decode(0x8149_0FDA_A221);
    const LOG: &[f64] = &STORED.decode_all([
        0x7F11_C3AC_8523,
        0x7F23_B79E_CB53,
        0x7F53_0DA6_FECC,
        0x8013_BB60_5CCB,
        0x8076_384E_E3DD,
        0x8238_AA3B_295C,
    ]);
    const EXP: &[f64] = &STORED.decode_all([
        0x6A15_5645_D5CC,
        0x6D27_92A0_37CF,
        0x7100_93EE_95F5,
        0x7421_78A7_FCD0,
        0x772E_C482_21B1,
        0x7A1D_9558_5882,
        0x7C63_5846_CB6D,
        0x7E75_FDEF_FBE9,
        0x8031_7217_F7D2,
        0x8100_0000_0000,
    ]);
    const SIN: &[f64] = &STORED.decode_all([
        0x826A_7634_BA90,
        0x84F1_4BE7_E9E4,
        0x8628_3B7F_4FB1,
        0x8799_6964_B631,
        0x8723_35E3_36E4,
        0x86A5_5DE7_3124,
        0x8349_0FDA_A221,
    ]);
    const ATAN: &[f64] = &STORED.decode_all([
        0x7562_FEBA_0714,
        0x78D6_D8CE_1651,
        0x7A3E_D17D_BD4C,
        0x7BD7_C423_CB01,
        0x7C34_170A_3ADC,
        0x7CF7_81A3_C136,
        0x7D19_AE61_16EB,
        0x7DB9_608F_785D,
        0x7D63_7212_44A2,
        0x7E92_47FB_6216,
        0x7E4C_CCBF_F0C0,
        0x7FAA_AAAA_8E7E,
        0x807F_FFFF_FFF6,
    ]);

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
    fn multiply(a: f64, b: f64) -> Checked {
        arithmetic::multiply(a, b)
    }

    #[inline(always)]
    fn divide(a: f64, b: f64) -> Checked {
        arithmetic::divide(a, b)
    }

    fn exp(x: f64) -> Checked {
        let binary = Self::multiply(LOG2_E, x)?;
        if binary.abs() >= 128.0 {
            return if binary < 0.0 { Ok(0.0) } else { Err(OVERFLOW) };
        }
        let whole = floor(binary);
        below_limit(flush(Self::polynomial(Self::EXP, Self::sum(binary, -whole)) * power_of_two(whole as i32)))
    }

    /// In a large number the original looks at the last bit, whatever that counts.
    fn is_odd(n: f64) -> bool {
        let units = if n.abs() < ALL_WHOLE { n.abs() as u64 } else { STORED.significand(n) };
        units % 2 == 1
    }
}
