//! The truly decimal formats: EUMEL's 13 digits and the 10 of the RDK extension.
//!
//! A word is the `f64` nearest to the decimal value, and never a negative zero. An `f64` tells 15 digits apart,
//! so one multiplication gets the digits back. The operations work on those as integers.
//!
//! The ten-digit format reaches further than an `f64` does. Its *far* magnitudes are numbered in order, and kept
//! in bit patterns that no other number uses, so that words still compare as `f64`s:
//!
//! ```text
//!   below 1E-307      the subnormals, from the smallest on
//!   from 1E+308 on    1E+308 and the patterns after it
//! ```

mod functions;
mod powers;

use crate::arithmetic::Arithmetic;
use crate::binary::{Binary, F64_FRACTION_BITS};
use crate::decimal::{Decimal, Numeral, Precision, Style};
use crate::{Exception, Function, Operator, Outcome, Word, regardless};
use powers::{NORMAL, WHOLE, ten_to};
use std::cmp::Ordering;

/// Numbers of `N` digits whose first digit counts from `10^LOW` to `10^HIGH`. With `CUT`, the results of `+ - * /`
/// are cut off towards zero. All else is rounded, halves away from zero.
pub(crate) struct Denary<const N: u32, const LOW: i32, const HIGH: i32, const CUT: bool>;

pub(crate) type Decimal13 = Denary<13, -126, 126, false>;
/// The book puts the point before the first digit, and stores that exponent plus 5000 in four digits.
pub(crate) type Decimal10 = Denary<10, -5001, 4998, true>;

/// The smallest magnitude that is not far, and the smallest above it that is.
const NEAR: std::ops::Range<f64> = 1e-307..1e308;

/// The value `±digits × 10^exponent`.
#[derive(Clone, Copy)]
pub(crate) struct Parts {
    negative: bool,
    digits: u64,
    exponent: i32,
}

impl<const N: u32, const LOW: i32, const HIGH: i32, const CUT: bool> Denary<N, LOW, HIGH, CUT> {
    /// The smallest whole number of `N` digits, and of one more.
    const FIRST: u64 = WHOLE[N as usize - 1];
    const LIMIT: u64 = WHOLE[N as usize];
    /// How many numbers share an exponent.
    const PER_DECADE: u64 = Self::LIMIT - Self::FIRST;
    /// Places from the first digit to the last.
    const SPAN: i32 = N as i32 - 1;
    const REACHES_FAR: bool = HIGH > NORMAL;

    /// The `N` digits of `x`. Zero has none, and an exponent below all others.
    #[inline(always)]
    pub fn unpack(x: f64) -> Parts {
        let (negative, size) = (x < 0.0, x.abs());
        if !NEAR.contains(&size) {
            return Self::unpack_far(negative, size);
        }
        let below = powers::decade((size.to_bits() >> F64_FRACTION_BITS) as i32 - (f64::MAX_EXP - 1));
        let first = below + i32::from(size >= ten_to(below + 1));
        let digits = (size * ten_to(-first) * Self::FIRST as f64 + 0.5) as i64 as u64;
        Parts { negative, digits, exponent: first - Self::SPAN }
    }

    fn unpack_far(negative: bool, size: f64) -> Parts {
        let (lowest, index) = if size >= NEAR.end {
            (NORMAL + 1, size.to_bits() - NEAR.end.to_bits())
        } else if size > 0.0 {
            (LOW, size.to_bits() - 1)
        } else {
            return Parts { negative: false, digits: 0, exponent: 2 * LOW - 2 * NORMAL };
        };
        let first = lowest + (index / Self::PER_DECADE) as i32;
        Parts { negative, digits: Self::FIRST + index % Self::PER_DECADE, exponent: first - Self::SPAN }
    }

    /// The word for exactly `N` digits.
    #[inline(always)]
    fn pack(Parts { negative, digits, exponent }: Parts) -> Outcome {
        let first = exponent + Self::SPAN;
        let index = |lowest: i32| (first - lowest) as u64 * Self::PER_DECADE + (digits - Self::FIRST);
        let size = if first > HIGH {
            return Err(Exception::Overflow(Self::largest(negative)));
        } else if first < LOW {
            return Ok(Word::ZERO);
        } else if Self::REACHES_FAR && first > NORMAL {
            NEAR.end.to_bits() + index(NORMAL + 1)
        } else if Self::REACHES_FAR && first < -NORMAL {
            1 + index(LOW)
        } else {
            powers::nearest(digits, exponent).to_bits()
        };
        Ok(Word(size | (u64::from(negative) << 63)))
    }

    #[cold]
    #[inline(never)]
    fn largest(negative: bool) -> Word {
        regardless(Self::pack(Parts { negative, digits: Self::LIMIT - 1, exponent: HIGH - Self::SPAN }))
    }

    /// The word for any number of digits. With more than `N`, they may be the floor of the true magnitude:
    /// neither way of shortening depends on what follows the first digit dropped.
    #[inline(always)]
    fn shorten(Parts { negative, digits, exponent }: Parts, cut: bool) -> Outcome {
        let Some(span) = digits.checked_ilog10() else { return Ok(Word::ZERO) };
        let surplus = span as i32 - Self::SPAN;
        let unit = WHOLE[surplus.unsigned_abs() as usize];
        let digits = if surplus <= 0 { digits * unit } else { (digits + if cut { 0 } else { unit / 2 }) / unit };
        let (digits, carry) = if digits == Self::LIMIT { (Self::FIRST, 1) } else { (digits, 0) };
        Self::pack(Parts { negative, digits, exponent: exponent + surplus + carry })
    }

    /// The nearest number, halves away from zero.
    pub fn round(parts: Parts) -> Outcome {
        Self::shorten(parts, false)
    }

    /// The number nearest to `x × 10^shift`.
    fn round_shifted(x: Binary, shift: i32) -> Outcome {
        if x.significand == 0 {
            return Ok(Word::ZERO);
        } else if x.exponent > f64::MAX_EXP {
            return Err(Exception::Overflow(Self::largest(x.negative)));
        }
        let (digits, exponent) = powers::leading_digits(x, N + 1);
        Self::round(Parts { negative: x.negative, digits, exponent: exponent + shift })
    }

    fn add(a: f64, b: f64) -> Outcome {
        /// Extra places. An operand that loses digits is too small to cancel more than one.
        const GUARD: i32 = 2;
        let (large, small) = if a.abs() >= b.abs() { (a, b) } else { (b, a) };
        let (large, small) = (Self::unpack(large), Self::unpack(small));
        let unit = WHOLE[(large.exponent - small.exponent).clamp(0, N as i32 + GUARD) as usize];
        let (upper, lower) = (large.digits * WHOLE[GUARD as usize], small.digits * WHOLE[GUARD as usize]);
        let (whole, rest) = (lower / unit, lower % unit);
        let difference = upper.saturating_sub(whole + u64::from(rest != 0));
        let digits = if large.negative == small.negative { upper + whole } else { difference };
        Self::shorten(Parts { negative: large.negative, digits, exponent: large.exponent - GUARD }, CUT)
    }

    fn multiply(a: f64, b: f64) -> Outcome {
        let (a, b) = (Self::unpack(a), Self::unpack(b));
        let digits = (u128::from(a.digits) * u128::from(b.digits) / u128::from(Self::FIRST / 10)) as u64;
        let exponent = a.exponent + b.exponent + Self::SPAN - 1;
        Self::shorten(Parts { negative: a.negative != b.negative, digits, exponent }, CUT)
    }

    fn divide(a: f64, b: f64) -> Outcome {
        let (a, b) = (Self::unpack(a), Self::unpack(b));
        let Some(digits) = (u128::from(a.digits) * u128::from(Self::LIMIT * 10)).checked_div(b.digits.into()) else {
            return Err(Exception::DivisionByZero(Self::largest(a.negative)));
        };
        let exponent = a.exponent - b.exponent - (N as i32 + 1);
        Self::shorten(Parts { negative: a.negative != b.negative, digits: digits as u64, exponent }, CUT)
    }

    /// Whether `x` is a whole number of at most `N` digits.
    #[inline(always)]
    fn is_short(x: f64) -> bool {
        /// Adding this rounds a smaller number to a whole one.
        const ROUNDER: f64 = (3_u64 << 51) as f64;
        (x.abs() < Self::LIMIT as f64) & (x + ROUNDER - ROUNDER == x)
    }
}

impl<const N: u32, const LOW: i32, const HIGH: i32, const CUT: bool> Arithmetic for Denary<N, LOW, HIGH, CUT> {
    const STYLE: Style = Style { most_decimals: N as i32, ..Style::with_digits(N as i32) };

    #[inline(always)]
    fn operate(operator: Operator, a: Word, b: Word) -> Outcome {
        let (a, b) = (a.f64(), b.f64());
        // Among short whole numbers the hardware is exact.
        let quick = |x: f64| {
            (Self::is_short(a) && Self::is_short(b) && Self::is_short(x)).then_some(Ok(Word::from_f64(x + 0.0)))
        };
        match operator {
            Operator::Add => quick(a + b).unwrap_or_else(|| Self::add(a, b)),
            Operator::Subtract => quick(a - b).unwrap_or_else(|| Self::add(a, -b)),
            Operator::Multiply => quick(a * b).unwrap_or_else(|| Self::multiply(a, b)),
            Operator::Divide => quick(a / b).unwrap_or_else(|| Self::divide(a, b)),
            Operator::Power => Self::power(a, b),
        }
    }

    #[inline(always)]
    fn apply(function: Function, x: Word) -> Outcome {
        let x = x.f64();
        Ok(Word::from_f64(match function {
            Function::Settle | Function::SettleLimit | Function::SettleInteger => x,
            Function::Negate => 0.0 - x,
            Function::Abs => x.abs(),
            Function::Floor => x.floor(),
            Function::Truncate => x.trunc() + 0.0,
            Function::Sqrt => return Self::sqrt(x),
            Function::Log => return Self::log(x, 1.0),
            Function::Log10 => return Self::log(x, std::f64::consts::LOG10_E),
            Function::Exp => return Self::exp(x),
            Function::Sin => return Self::odd(x, |x| Some(Self::sin_cos(x)?.0)),
            Function::Cos => return Self::result(Self::sin_cos(x).map(|(_, cos)| cos)),
            Function::Tan => return Self::odd(x, |x| Self::sin_cos(x).map(|(sin, cos)| sin / cos)),
            Function::Cot => return Self::cot(x),
            Function::Asin => return Self::odd(x, |x| Some(x.atan2(Self::other_leg(x)?))),
            Function::Acos => return Self::result(Self::other_leg(x).map(|leg| leg.atan2(x))),
            Function::Atan => return Self::odd(x, |x| Some(x.atan())),
            Function::Degrees => return Self::scale(x, f64::to_degrees),
            Function::Radians => return Self::scale(x, f64::to_radians),
        }))
    }

    #[inline(always)]
    fn compare(a: Word, b: Word) -> Ordering {
        a.f64().partial_cmp(&b.f64()).unwrap_or(Ordering::Equal)
    }

    #[inline]
    fn round_to_int(x: Word) -> Option<i16> {
        i16::try_from(x.f64().round() as i32).ok()
    }

    fn to_bytes(x: Word) -> Vec<u8> {
        x.0.to_le_bytes().to_vec()
    }

    fn from_bytes(bytes: &[u8]) -> Word {
        regardless(Self::round(Self::unpack(bytes.first_chunk().map_or(0.0, |&bytes| f64::from_le_bytes(bytes)))))
    }

    #[inline]
    fn to_binary(x: Word) -> Binary {
        let x = x.f64();
        if !Self::REACHES_FAR || NEAR.contains(&x.abs()) || x == 0.0 {
            return Binary::from_f64(x);
        }
        let Parts { negative, digits, exponent } = Self::unpack(x);
        let size: f64 = format!("{digits}e{exponent}").parse().unwrap_or(0.0);
        Binary::from_f64(if negative { -size } else { size })
    }

    #[inline]
    fn from_binary(x: Binary) -> Outcome {
        let is_whole = x.significand.trailing_zeros() as i32 + x.exponent >= u64::BITS as i32;
        if is_whole && (1..=Self::LIMIT.ilog2() as i32).contains(&x.exponent) {
            return Ok(Word::from_f64(x.truncated_to_f64()));
        }
        Self::round_shifted(x, 0)
    }

    fn to_decimal(x: Word, precision: Precision) -> Decimal {
        let Parts { digits, exponent, .. } = Self::unpack(x.f64());
        let exponent = if digits == 0 { 0 } else { exponent };
        let surplus = precision.surplus(&Self::STYLE, exponent);
        let digits = WHOLE.get(surplus as usize).map_or(0, |unit| (digits + unit / 2) / unit);
        Decimal { digits, exponent: exponent + surplus }
    }

    fn from_numeral(numeral: Numeral) -> Outcome {
        let mut all = numeral.digits();
        let digits = all.by_ref().take(N as usize + 1).fold(0, |n, digit| n * 10 + u64::from(digit));
        let exponent = i64::from(numeral.exponent) - i64::from(numeral.decimals) + all.count() as i64;
        let exponent = exponent.clamp((2 * LOW).into(), (2 * HIGH).into()) as i32;
        Self::round(Parts { negative: false, digits, exponent })
    }
}
