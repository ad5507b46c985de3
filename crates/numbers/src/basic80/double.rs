//! Doubles. The interpreters have `^` and the functions from `SQR` on for singles only.

use super::compiled::{Doubles, Library};
use super::single::Single;
use crate::arithmetic::Arithmetic;
use crate::binary::Binary;
use crate::checked::OVERFLOW;
use crate::decimal::{Decimal, Numeral, Precision, Style};
use crate::mbf64::{self, HALF, exactly, is_negative, magnitude, multiply, negate};
use crate::scaling::{self, Scaling};
use crate::{Function, Operator, Outcome, Release, Word, chain, ieee, mbf32, regardless};
use std::cmp::Ordering;

/// .1, rounded.
const TENTH: Word = exactly((1_u64 << 59).div_ceil(10), -59);

/// The last place of the significand's first byte.
const FIRST_BYTE: u64 = 1 << 48;
const LOWEST_INTEGER: Word = mbf64::decode(0x9080_0000_0000_0000);

pub(crate) struct Double<const R: usize>;

impl<const R: usize> Double<R> {
    const RELEASE: Release = Release::ALL[R];

    #[inline]
    fn narrow(x: Word) -> Outcome {
        Single::<R>::from_binary(mbf64::to_binary(x))
    }

    /// Widens the result, or the substitute, of an operation on singles.
    fn widen(outcome: Outcome) -> Outcome {
        chain(outcome, |x| mbf64::from_binary(Single::<R>::to_binary(x)))
    }

    fn power(a: Word, b: Word) -> Outcome {
        let of_singles = |a| chain(Self::narrow(b), |b| Single::<R>::operate(Operator::Power, a, b));
        Self::widen(chain(Self::narrow(a), of_singles))
    }

    /// In the range of integers 4.51 goes by way of a single, so `INT(2.99999999#)` is 3.
    #[inline]
    fn floor(x: Word) -> Outcome {
        match Self::RELEASE {
            Release::V451 if magnitude(x).0 < exactly(1, 15).0 => {
                Self::round_to_int(x).map(|n| mbf64::from_int(n.into())).ok_or(OVERFLOW)
            }
            // Beyond, it loses a borrow if only the first byte has bits, so `INT(-65536#)` is -66048.
            Release::V451
                if x.0.is_multiple_of(FIRST_BYTE)
                    && (LOWEST_INTEGER.0 + 1..negate(exactly(1, 55)).0).contains(&x.0) =>
            {
                Ok(Word(x.0 + FIRST_BYTE))
            }
            Release::Compiled => Ok(Doubles::floor(x)),
            _ => Ok(mbf64::floor(x)),
        }
    }
}

impl<const R: usize> Arithmetic for Double<R> {
    const STYLE: Style = Style {
        digits: 16,
        exponent_letter: b'D',
        most_decimals: if matches!(Self::RELEASE, Release::V451) { 0 } else { 16 },
        ..Single::<R>::STYLE
    };

    #[inline(always)]
    fn operate(operator: Operator, a: Word, b: Word) -> Outcome {
        match operator {
            Operator::Add => mbf64::add(Self::RELEASE, a, b),
            Operator::Subtract => mbf64::add(Self::RELEASE, a, negate(b)),
            Operator::Multiply => multiply(a, b),
            Operator::Divide => mbf64::divide(Self::RELEASE, a, b),
            Operator::Power if Self::RELEASE == Release::Compiled => Doubles::power(a, b),
            Operator::Power => Self::power(a, b),
        }
    }

    #[inline(always)]
    fn apply(function: Function, x: Word) -> Outcome {
        match function {
            Function::Settle | Function::SettleLimit | Function::SettleInteger => Ok(x),
            Function::Negate => Ok(negate(x)),
            Function::Abs => Ok(magnitude(x)),
            Function::Floor => Self::floor(x),
            Function::Truncate => Self::floor(magnitude(x)).map(|it| if is_negative(x) { negate(it) } else { it }),
            _ if function.is_borrowed() => ieee::borrow::<Self>(function, x),
            _ if Self::RELEASE == Release::Compiled => Doubles::apply(function, x),
            _ => Self::widen(chain(Self::narrow(x), |x| Single::<R>::apply(function, x))),
        }
    }

    #[inline(always)]
    fn compare(a: Word, b: Word) -> Ordering {
        let rank = |x: Word| if is_negative(x) { -magnitude(x).int() } else { x.int() };
        rank(a).cmp(&rank(b))
    }

    /// The originals round `x`, or `x + .5`, to a single first, so 1.49999999# goes up.
    #[inline]
    fn round_to_int(x: Word) -> Option<i16> {
        match Self::RELEASE {
            Release::V451 => Single::<R>::round_to_int(Self::narrow(x).ok()?),
            release => mbf32::integer_below(mbf64::add(release, x, HALF).and_then(Self::narrow).ok()?.f64()),
        }
    }

    fn to_bytes(x: Word) -> Vec<u8> {
        mbf64::encode(x).to_le_bytes().to_vec()
    }

    fn from_bytes(bytes: &[u8]) -> Word {
        mbf64::decode(bytes.first_chunk().map_or(0, |&bytes| u64::from_le_bytes(bytes)))
    }

    #[inline]
    fn to_binary(x: Word) -> Binary {
        mbf64::to_binary(x)
    }

    #[inline]
    fn from_binary(x: Binary) -> Outcome {
        mbf64::from_binary(x)
    }

    fn to_decimal(x: Word, precision: Precision) -> Decimal {
        scaling::to_decimal::<Self>(x, precision)
    }

    fn from_numeral(numeral: Numeral) -> Outcome {
        let place_point = |whole| scaling::place_point::<Self>(Self::RELEASE, whole, numeral);
        chain(mbf64::gather_digits(Self::RELEASE, numeral), place_point)
    }
}

impl<const R: usize> Scaling for Double<R> {
    /// Just above 999999999999999.5, or just below the next whole number.
    const FULL: Word = exactly(64 * 10_u64.pow(15) - if matches!(Self::RELEASE, Release::V451) { 3 } else { 31 }, -6);
    /// 9999999999999999.5
    const OVERFULL: Word = exactly(2 * 10_u64.pow(16) - 1, -1);

    fn times_ten(x: Word) -> Outcome {
        mbf64::times_ten(Self::RELEASE, x)
    }

    /// Version 5 sums a series, unless the number is so small that the terms would underflow.
    fn tenth(x: Word) -> Word {
        match Self::RELEASE {
            Release::V451 => regardless(mbf64::divide(Release::V451, x, mbf64::TEN)),
            Release::V52 | Release::V521 if x.0 >= exactly(1, -64).0 => mbf64::tenth_by_series(x),
            _ => regardless(multiply(x, TENTH)),
        }
    }

    fn nearest_whole(x: Word) -> u64 {
        mbf64::whole_part(regardless(mbf64::add(Self::RELEASE, x, HALF)))
    }

    fn head_start(mut x: Word) -> (Word, i32) {
        const STRIDE: u32 = 10;
        const FACTOR: Word = exactly(10_u64.pow(STRIDE), 0);
        const CLOSE_ENOUGH: Word = exactly(1, 16);
        let mut exponent = 0;
        while x.0 < CLOSE_ENOUGH.0 {
            x = regardless(multiply(x, FACTOR));
            exponent -= STRIDE as i32;
        }
        (x, exponent)
    }
}
