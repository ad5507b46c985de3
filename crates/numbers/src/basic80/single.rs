//! Singles.

use super::compiled::{Library, Singles};
use super::{version4, version5};
use crate::arithmetic::Arithmetic;
use crate::binary::Binary;
use crate::decimal::{Decimal, Numeral, Precision, Style};
use crate::mbf32::steps::{floor, sum, truncate};
use crate::mbf32::{self, general};
use crate::scaling::{self, Scaling};
use crate::{Function, Operator, Outcome, Release, Word, chain, ieee, mbf64, regardless};
use std::cmp::Ordering;

pub(crate) struct Single<const R: usize>;

impl<const R: usize> Single<R> {
    const RELEASE: Release = Release::ALL[R];
}

impl<const R: usize> Arithmetic for Single<R> {
    const STYLE: Style = match Self::RELEASE {
        Release::V451 => Style { starred_sign: true, ..Style::with_digits(6) },
        _ => Style { most_decimals: 7, ..Style::with_digits(6) },
    };

    #[inline(always)]
    fn operate(operator: Operator, a: Word, b: Word) -> Outcome {
        let (x, y) = (a.f64(), b.f64());
        match (operator, Self::RELEASE) {
            (Operator::Add, _) => mbf32::add(x, y),
            (Operator::Subtract, _) => mbf32::add(x, -y),
            (Operator::Multiply, _) => mbf32::multiply(x, y),
            (Operator::Divide, release) => mbf32::divide(release, x, y),
            (Operator::Power, Release::V451) => version4::power(x, y).map(Word::from_f64),
            (Operator::Power, Release::Compiled) => Singles::power(a, b),
            (Operator::Power, release) => version5::power(release, x, y),
        }
    }

    #[inline(always)]
    fn apply(function: Function, word: Word) -> Outcome {
        let x = word.f64();
        match function {
            Function::Settle | Function::SettleLimit | Function::SettleInteger => Ok(word),
            Function::Negate => Ok(Word::from_f64(0.0 - x)),
            Function::Abs => Ok(Word::from_f64(x.abs())),
            Function::Floor => Ok(Word::from_f64(floor(x))),
            Function::Truncate => Ok(Word::from_f64(truncate(x))),
            _ if function.is_borrowed() => ieee::borrow::<Self>(function, word),
            _ => match Self::RELEASE {
                Release::V451 => version4::apply(function, x).map(Word::from_f64),
                Release::Compiled => Singles::apply(function, word),
                release => version5::apply(release, function, x),
            },
        }
    }

    #[inline(always)]
    fn compare(a: Word, b: Word) -> Ordering {
        a.f64().partial_cmp(&b.f64()).unwrap_or(Ordering::Equal)
    }

    /// 4.51 takes the floor. The others add .5 and round that sum like any other, so .49999997 goes up.
    #[inline]
    fn round_to_int(x: Word) -> Option<i16> {
        match Self::RELEASE {
            Release::V451 => (-32768.0..32768.0).contains(&x.f64()).then(|| floor(x.f64()) as i16),
            _ => mbf32::integer_below(sum(x.f64(), 0.5)),
        }
    }

    fn to_bytes(x: Word) -> Vec<u8> {
        mbf32::encode(x.f64()).to_vec()
    }

    fn from_bytes(bytes: &[u8]) -> Word {
        Word::from_f64(bytes.first_chunk().map_or(0.0, |&bytes| mbf32::decode(bytes)))
    }

    #[inline]
    fn to_binary(x: Word) -> Binary {
        Binary::from_f64(x.f64())
    }

    #[inline]
    fn from_binary(x: Binary) -> Outcome {
        general::from_binary(x)
    }

    fn to_decimal(x: Word, precision: Precision) -> Decimal {
        scaling::to_decimal::<Self>(x, precision)
    }

    /// The digits of `123456789!` are gathered as a double, and rounded before the point is placed.
    fn from_numeral(numeral: Numeral) -> Outcome {
        let whole = match mbf64::gather_digits(Self::RELEASE, numeral) {
            Ok(double) => Self::from_binary(mbf64::to_binary(double)),
            Err(_) => general::overflow(false),
        };
        chain(whole, |whole| scaling::place_point::<Self>(Self::RELEASE, whole, numeral))
    }
}

impl<const R: usize> Scaling for Single<R> {
    const FULL: Word = Word::from_f64(99_999.945_312_5);
    const OVERFULL: Word = Word::from_f64(999_999.5);

    /// Unlike a product, the interpreters' way reaches the very top of the range.
    fn times_ten(x: Word) -> Outcome {
        match Self::RELEASE {
            Release::Compiled => mbf32::multiply(x.f64(), 10.0),
            _ => general::finish(x.f64() * 10.0),
        }
    }

    fn tenth(x: Word) -> Word {
        regardless(mbf32::divide(Self::RELEASE, x.f64(), 10.0))
    }

    fn nearest_whole(x: Word) -> u64 {
        sum(x.f64(), 0.5) as u64
    }
}
