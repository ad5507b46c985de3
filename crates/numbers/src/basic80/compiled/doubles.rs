//! BASC's constants for doubles, and the functions that it finds for them alone.
//!
//! Constants are given as they are stored: the exponent, then sign and fraction.

use super::{After, Library};
use crate::checked::OVERFLOW;
use crate::mbf32::BIAS;
use crate::mbf64::{self, ALL_EVEN, Unrounded, decode, exactly};
use crate::{Exception, Outcome, Release, Word, regardless};

pub struct Doubles;

const TURNS_PER_RADIAN: Word = decode(0x7E22_F983_6E4E_4415);
const LOG2_E: Word = decode(0x8138_AA3B_295C_17F1);
const ROOT_TWO: Word = decode(0x8135_04F3_33F9_DE60);
const LN_2: Word = decode(0x8031_7217_F7D1_CF7B);
const LN_ROOT_TWO: Word = decode(0x7F31_7217_F7D1_CF7A);
/// ln((1 + x) / (1 − x)) / x, in powers of x².
const LOG: &[Word] = &[
    decode(0x7E2D_8CB8_DE76_F9F8),
    decode(0x7E39_75D9_BFCE_9E4D),
    decode(0x7E63_926B_6041_BB35),
    decode(0x7F12_491E_0EC6_6632),
    decode(0x7F4C_CCCC_D728_EBFB),
    decode(0x802A_AAAA_AAA7_09A3),
    decode(0x8200_0000_0000_002F),
];
/// With these for p(x) / x and q(x), in powers of x², 2ˣ is (q + p) / (q − p) on `[0, .5]`.
const EXP_ODD: &[Word] = &[decode(0x7B3D_2E42_AB70_BDAA), decode(0x8521_9DD4_989F_60DB), decode(0x8B3D_3D04_7F73_4DD2)];
const EXP_EVEN: &[Word] = &[mbf64::ONE, decode(0x8869_2F28_7AE8_9543), decode(0x8D08_81B1_7C3A_6531)];

impl Library for Doubles {
    const QUARTER: Word = exactly(1, -2);
    const HALF: Word = mbf64::HALF;
    const ONE: Word = mbf64::ONE;
    const ROOT_THREE: Word = decode(0x815D_B3D7_42C2_6554);
    const HALF_PI: Word = decode(0x8149_0FDA_A221_68C2);
    const SIXTH_OF_PI: Word = decode(0x8006_0A91_C16B_9B2E);
    const TURNING_POINT: Word = decode(0x7F09_30A2_F4F6_6AB2);
    const VANISHED: Word = Word::ZERO;
    const SIN: &[Word] = &[
        decode(0x7D4E_8DC3_4ABF_CCF2),
        decode(0x80B7_BCBB_862C_A66B),
        decode(0x8274_79AF_4EAC_D9E2),
        decode(0x84F1_83A6_EE8E_B80E),
        decode(0x8628_3C1A_428C_865A),
        decode(0x8799_6966_7313_AA14),
        decode(0x8723_35E3_3BAD_536F),
        decode(0x86A5_5DE7_312D_F291),
        decode(0x8349_0FDA_A221_68C2),
    ];
    const ATAN: &[Word] = &[
        decode(0x7C35_D1C7_E4C0_E618),
        decode(0x7D84_C69B_0808_010B),
        decode(0x7D1D_4602_2E6C_C526),
        decode(0x7DBA_2BB9_9D0A_6B98),
        decode(0x7D63_8E27_2795_2B01),
        decode(0x7E92_4924_72DD_9C6A),
        decode(0x7E4C_CCCC_CC94_EBA8),
        decode(0x7FAA_AAAA_AAAA_9783),
        decode(0x807F_FFFF_FFFF_FFFF),
    ];
    const ROUNDS: usize = 5;

    #[inline]
    fn sum(a: Word, b: Word) -> Word {
        regardless(mbf64::add(Release::Compiled, a, b))
    }

    #[inline]
    fn product(a: Word, b: Word) -> Word {
        regardless(mbf64::multiply(a, b))
    }

    #[inline]
    fn quotient(a: Word, b: Word, after: After) -> Word {
        regardless(Self::divide(a, b, after))
    }

    fn negated(x: Word) -> Word {
        mbf64::negate(x)
    }

    /// Of a number with more whole bits than a double has, the original shifts out every one.
    fn floor(x: Word) -> Word {
        mbf64::floor(if mbf64::magnitude(x).0 < ALL_EVEN.0 {
            x
        } else {
            Self::negated_if(Self::is_negative(x), Self::HALF)
        })
    }

    fn is_negative(x: Word) -> bool {
        mbf64::is_negative(x)
    }

    fn is_zero(x: Word) -> bool {
        x == Word::ZERO
    }

    fn is_odd(n: Word) -> bool {
        mbf64::whole_part(n) % 2 == 1
    }

    fn binade(x: Word) -> i32 {
        mbf64::exponent(x) - BIAS
    }

    fn scaled(x: Word, n: i32) -> Word {
        mbf64::scaled(x, n)
    }

    #[inline]
    fn divide(a: Word, b: Word, after: After) -> Outcome {
        let is_raised = match after {
            After::Exact => false,
            After::Sum(x, y) => mbf64::unrounded_sum(Release::Compiled, x, y).is_ok_and(Unrounded::rounds_up),
            After::Product(x, y) => mbf64::unrounded_product(x, y).rounds_up(),
        };
        mbf64::divide(Release::Compiled, a, b).map(|cut| if is_raised { mbf64::raised(cut) } else { cut })
    }

    /// Where the floor fails, the polynomial gets all the turns, and overflows.
    fn turns(x: Word, _: Option<Word>) -> Outcome {
        Some(Self::product(x, TURNS_PER_RADIAN)).filter(|&turns| mbf64::magnitude(turns).0 < ALL_EVEN.0).ok_or(OVERFLOW)
    }

    fn log(x: Word) -> Word {
        let binade = Self::binade(x);
        let centred = Self::product(Self::scaled(x, -binade), ROOT_TWO);
        let shortfall = Self::quotient(exactly(2, 0), Self::sum(centred, Self::ONE), After::Sum(centred, Self::ONE));
        let ratio = Self::difference(Self::ONE, shortfall);
        let of_fraction = Self::difference(Self::odd_polynomial(LOG, ratio), LN_ROOT_TWO);
        Self::sum(Self::product(mbf64::from_int(binade.into()), LN_2), of_fraction)
    }

    /// It finds the root of the power, and squares it. For most overflows it has the wrong message.
    fn exp(x: Word) -> Outcome {
        let binary = mbf64::multiply(x, LOG2_E)?;
        match Self::binade(binary) {
            8.. => return if Self::is_negative(binary) { Ok(Word::ZERO) } else { Err(Exception::Domain) },
            ..-56 => return Ok(Self::ONE),
            _ => {}
        }
        let whole = Self::floor(binary);
        let half = Self::product(Self::difference(binary, whole), Self::HALF);
        let (odd, even) = (Self::odd_polynomial(EXP_ODD, half), Self::polynomial(EXP_EVEN, Self::product(half, half)));
        let after = After::Sum(even, Self::negated(odd));
        let root = Self::sum(Self::quotient(Self::sum(odd, odd), Self::difference(even, odd), after), Self::ONE);
        match mbf64::to_binary(whole).to_f64() as i32 {
            127 => Err(Exception::Domain),
            n => mbf64::multiply(Self::product(root, root), exactly(1, n)),
        }
    }

    fn positive_power(base: Word, power: Word) -> Outcome {
        Self::exp(mbf64::multiply(Self::log(base), power)?)
    }
}
