//! The host's `f64`, for those who want modern numbers instead of the original's.
//!
//! ```text
//!   63  62        52  51                       0
//!   │s│ │ exponent │  │ fraction               │      value = ±1.fraction × 2^(exponent − 1023)
//! ```
//!
//! Infinities and NaNs never come out: they become the exceptions that BASIC knows. Reading and printing
//! are correctly rounded. `PRINT USING` rounds the 15 printed digits once more, halves up, so that 1.005
//! shows as 1.01 as it does on paper.

use crate::arithmetic::Arithmetic;
use crate::binary::Binary;
use crate::decimal::{Decimal, Numeral, Precision, Style};
use crate::{Exception, Function, Operator, Outcome, Word};
use std::cmp::Ordering;

pub(crate) struct Ieee;

#[inline(always)]
fn finite(x: f64) -> Outcome {
    if x.is_finite() { Ok(Word::from_f64(x)) } else { Err(Exception::Overflow(largest(x < 0.0))) }
}

fn largest(negative: bool) -> Word {
    Word::from_f64(if negative { f64::MIN } else { f64::MAX })
}

/// A function that the original of `A` lacks: the host's value, rounded to `A`.
pub(crate) fn borrow<A: Arithmetic>(function: Function, x: Word) -> Outcome {
    let x = Word::from_f64(A::to_binary(x).to_f64());
    crate::chain(Ieee::apply(function, x), |y| A::from_binary(Ieee::to_binary(y)))
}

impl Arithmetic for Ieee {
    const STYLE: Style = Style { most_decimals: 15, ..Style::with_digits(15) };

    #[inline(always)]
    fn operate(operator: Operator, a: Word, b: Word) -> Outcome {
        let (a, b) = (a.f64(), b.f64());
        finite(match operator {
            Operator::Add => a + b,
            Operator::Subtract => a - b,
            Operator::Multiply => a * b,
            Operator::Divide if b == 0.0 => return Err(Exception::DivisionByZero(largest(a < 0.0))),
            Operator::Divide => a / b,
            Operator::Power if a == 0.0 && b < 0.0 => return Err(Exception::DivisionByZero(largest(false))),
            Operator::Power if a < 0.0 && b.fract() != 0.0 => return Err(Exception::Domain),
            Operator::Power if b == 2.0 => a * a,
            Operator::Power => a.powf(b),
        })
    }

    #[inline(always)]
    fn apply(function: Function, x: Word) -> Outcome {
        let x = x.f64();
        finite(match function {
            Function::Settle | Function::SettleLimit | Function::SettleInteger => x,
            Function::Negate => 0.0 - x,
            Function::Abs => x.abs(),
            Function::Floor => x.floor(),
            Function::Truncate => x.trunc(),
            Function::Sqrt if x < 0.0 => return Err(Exception::Domain),
            Function::Sqrt => x.sqrt(),
            Function::Log if x <= 0.0 => return Err(Exception::Domain),
            Function::Log => x.ln(),
            Function::Exp => x.exp(),
            Function::Sin => x.sin(),
            Function::Cos => x.cos(),
            Function::Tan => x.tan(),
            Function::Atan => x.atan(),
            Function::Cot if x == 0.0 => return Err(Exception::DivisionByZero(largest(false))),
            Function::Cot => x.tan().recip(),
            Function::Asin | Function::Acos if x.abs() > 1.0 => return Err(Exception::Domain),
            Function::Asin => x.asin(),
            Function::Acos => x.acos(),
            Function::Log10 if x <= 0.0 => return Err(Exception::Domain),
            Function::Log10 => x.log10(),
            Function::Degrees => x.to_degrees(),
            Function::Radians => x.to_radians(),
        })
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
        crate::regardless(finite(bytes.first_chunk().map_or(0.0, |&bytes| f64::from_le_bytes(bytes))))
    }

    #[inline]
    fn to_binary(x: Word) -> Binary {
        Binary::from_f64(x.f64())
    }

    #[inline]
    fn from_binary(x: Binary) -> Outcome {
        finite(x.to_f64())
    }

    fn to_decimal(x: Word, precision: Precision) -> Decimal {
        let full = full_digits(x.f64().abs()).unwrap_or(Decimal { digits: 0, exponent: 0 });
        let surplus = precision.surplus(&Self::STYLE, full.exponent);
        let digits = 10_u64.checked_pow(surplus as u32).map_or(0, |unit| (full.digits + unit / 2) / unit);
        Decimal { digits, exponent: full.exponent + surplus }
    }

    fn from_numeral(numeral: Numeral) -> Outcome {
        let digits: String = numeral.digits().map(|digit| char::from(b'0' + digit)).collect();
        let exponent = numeral.exponent.saturating_sub(numeral.decimals);
        finite(format!("0{digits}e{exponent}").parse().unwrap_or(0.0))
    }
}

/// The correctly rounded digits of a magnitude; `None` if it has none.
fn full_digits(x: f64) -> Option<Decimal> {
    let decimals = Ieee::STYLE.digits - 1;
    if (1.0..1e15).contains(&x) && x as u64 as f64 == x {
        let zeros = decimals - (x as u64).ilog10() as i32;
        return Some(Decimal { digits: x as u64 * 10_u64.pow(zeros as u32), exponent: -zeros });
    }
    let text = format!("{x:.*e}", decimals as usize);
    let (mantissa, exponent) = text.split_once('e').filter(|_| x != 0.0)?;
    Some(Decimal {
        digits: mantissa.replace('.', "").parse().ok()?,
        exponent: exponent.parse::<i32>().ok()? - decimals,
    })
}
