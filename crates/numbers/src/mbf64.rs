//! Microsoft binary format, double precision: 56 significant bits, with the range of a single.
//!
//! The original stores the sign below the exponent. A [`Word`] has it on top, so that magnitudes compare as
//! integers and a carry in rounding runs into the exponent. Zero is all zeros.
//!
//! ```text
//!            63       56  55  54                     0
//!   stored   │ exponent │ │s│ │ fraction             │     lowest byte first
//!   Word     │s│ │ exponent │ │ fraction             │     value = ±0.1fraction × 2^(exponent − 128)
//! ```
//!
//! Operations work on a 64-bit significand, whose lowest 8 bits guard the result, and round halves away
//! from zero. Only subtraction is less exact than that.

use crate::arithmetic::Arithmetic;
use crate::binary::Binary;
use crate::decimal::{Decimal, Numeral, Precision, Style};
use crate::mbf32::{BIAS, Mbf32, TOP_EXPONENT};
use crate::scaling::{self, Scaling};
use crate::{Exception, Function, Operator, Outcome, Word, chain, regardless};
use std::cmp::Ordering;

const SIGNIFICANT_BITS: u32 = 56;
const GUARD_BITS: u32 = u64::BITS - SIGNIFICANT_BITS;
const FRACTION_BITS: u32 = SIGNIFICANT_BITS - 1;
const FRACTION: u64 = (1 << FRACTION_BITS) - 1;
const SIGN: u64 = 1 << 63;

const HALF: Word = exactly(1, -1);
const ONE: Word = exactly(1, 0);
/// .1, rounded.
const TENTH: Word = exactly((1_u64 << 59).div_ceil(10), -59);

pub(crate) struct Mbf64;

/// `n × 2^power`, for a positive `n` that fits.
const fn exactly(n: u64, power: i32) -> Word {
    let exponent = BIAS + n.ilog2() as i32 + 1 + power;
    Word(((exponent as u64) << FRACTION_BITS) | ((n << n.leading_zeros() >> GUARD_BITS) & FRACTION))
}

/// The stored exponent: 0 for zero, else 1 to 255.
#[inline]
fn exponent(x: Word) -> i32 {
    (magnitude(x).0 >> FRACTION_BITS) as i32
}

/// The significand of a number other than zero.
#[inline]
fn significand(x: Word) -> u64 {
    (x.0 << GUARD_BITS) | Binary::LEADING_ONE
}

#[inline]
fn is_negative(x: Word) -> bool {
    x.0 & SIGN != 0
}

#[inline]
fn magnitude(x: Word) -> Word {
    Word(x.0 & !SIGN)
}

#[inline]
fn negate(x: Word) -> Word {
    if x == Word::ZERO { x } else { Word(x.0 ^ SIGN) }
}

#[inline]
fn signed(negative: bool, magnitude: u64) -> Word {
    Word(if negative { magnitude | SIGN } else { magnitude })
}

#[cold]
fn overflow(negative: bool) -> Outcome {
    Err(Exception::Overflow(signed(negative, !SIGN)))
}

/// Rounds `±0.bits × 2^(exponent − 128)`. What is too small before rounding becomes zero.
#[inline]
fn pack(negative: bool, exponent: i32, bits: u64) -> Outcome {
    let Binary { exponent, significand, .. } = Binary::normalised(negative, exponent, bits);
    if exponent <= 0 {
        return Ok(Word::ZERO);
    }
    let round_up = (significand >> (GUARD_BITS - 1)) & 1;
    let rounded =
        (((exponent as u64) << FRACTION_BITS) | ((significand >> GUARD_BITS) & FRACTION)).wrapping_add(round_up);
    if exponent > TOP_EXPONENT || rounded & SIGN != 0 { overflow(negative) } else { Ok(signed(negative, rounded)) }
}

#[inline]
fn add(a: Word, b: Word) -> Outcome {
    let (large, small) = if magnitude(a).0 >= magnitude(b).0 { (a, b) } else { (b, a) };
    let distance = (exponent(large) - exponent(small)) as u32;
    if exponent(small) == 0 || distance > SIGNIFICANT_BITS {
        return Ok(large);
    }
    let (negative, exponent) = (is_negative(large), exponent(large));
    let aligned = significand(small) >> distance;
    if negative == is_negative(small) {
        // Halving both makes room for the carry, and costs only a bit that rounding never looks at.
        let sum = (significand(large) >> 1) + (aligned >> 1);
        // If it is only the rounding that overflows, the original's substitute is always negative.
        pack(negative, exponent + 1, sum).or_else(|_| overflow(negative || sum < Binary::LEADING_ONE))
    } else {
        // The original subtracts without guard bits: the smaller operand is cut off at the larger's last place.
        pack(negative, exponent, significand(large) - (aligned >> GUARD_BITS << GUARD_BITS))
    }
}

#[inline]
fn multiply(a: Word, b: Word) -> Outcome {
    if exponent(a) == 0 || exponent(b) == 0 {
        return Ok(Word::ZERO);
    }
    let negative = is_negative(a) != is_negative(b);
    let exponent = exponent(a) + exponent(b) - BIAS;
    // The original judges by the exponents alone, so some products in the top binade overflow.
    if exponent > TOP_EXPONENT {
        return overflow(negative);
    }
    pack(negative, exponent, ((u128::from(significand(a)) * u128::from(significand(b))) >> u64::BITS) as u64)
}

#[inline]
fn divide(a: Word, b: Word) -> Outcome {
    if exponent(b) == 0 {
        // The original takes the sign from the divisor.
        return Err(Exception::DivisionByZero(Word(!SIGN)));
    }
    let negative = is_negative(a) != is_negative(b);
    // The original judges by the exponents alone, and errs at both ends of the range.
    let exponent = match exponent(a) - exponent(b) + BIAS + 1 {
        // It takes a divisor in the top binade for a reason to give zero.
        _ if exponent(a) == 0 || exponent(b) == TOP_EXPONENT => return Ok(Word::ZERO),
        ..=2 => return Ok(Word::ZERO),
        exponent @ 3..=TOP_EXPONENT => exponent,
        // It misses this one overflow, and the exponent wraps round.
        257 => 1,
        _ => return overflow(negative),
    };
    pack(negative, exponent, ((u128::from(significand(a)) << (u64::BITS - 1)) / u128::from(significand(b))) as u64)
}

#[inline]
fn truncate(x: Word) -> Word {
    match exponent(x) - BIAS {
        ..=0 => Word::ZERO,
        whole_bits => Word(x.0 & !FRACTION.unbounded_shr(whole_bits as u32 - 1)),
    }
}

#[inline]
fn floor(x: Word) -> Outcome {
    let whole = truncate(x);
    if is_negative(x) && whole != x { add(whole, negate(ONE)) } else { Ok(whole) }
}

/// `x / 2^n`, for an `x` that is large enough.
fn halve(x: Word, n: u64) -> Word {
    Word(x.0 - (n << FRACTION_BITS))
}

#[inline]
fn to_single(x: Word) -> Outcome {
    Mbf32::from_binary(Mbf64::to_binary(x))
}

/// Widens the result, or the substitute, of an operation on singles.
fn from_single(outcome: Outcome) -> Outcome {
    chain(outcome, |x| Mbf64::from_binary(Mbf32::to_binary(x)))
}

fn power(a: Word, b: Word) -> Outcome {
    from_single(chain(to_single(a), |a| chain(to_single(b), |b| Mbf32::operate(Operator::Power, a, b))))
}

fn apply_in_single(function: Function, x: Word) -> Outcome {
    from_single(chain(to_single(x), |x| Mbf32::apply(function, x)))
}

/// The digits of a numeral as a whole number. Past 16 digits, each one costs two roundings.
pub(crate) fn gather_digits(numeral: Numeral) -> Outcome {
    let whole = |n: u64| Mbf64::from_binary(Binary::normalised(false, u64::BITS as i32, n));
    let mut digits = numeral.digits().map(u64::from);
    let exact = digits.by_ref().take(Mbf64::STYLE.digits as usize).fold(0, |n, digit| n * 10 + digit);
    digits.try_fold(whole(exact)?, |x, digit| add(Mbf64::times_ten(x)?, whole(digit)?))
}

impl Arithmetic for Mbf64 {
    const STYLE: Style = Style { exponent_letter: b'D', most_decimals: 16, ..Style::with_digits(16) };

    #[inline(always)]
    fn operate(operator: Operator, a: Word, b: Word) -> Outcome {
        match operator {
            Operator::Add => add(a, b),
            Operator::Subtract => add(a, negate(b)),
            Operator::Multiply => multiply(a, b),
            Operator::Divide => divide(a, b),
            Operator::Power => power(a, b),
        }
    }

    #[inline(always)]
    fn apply(function: Function, x: Word) -> Outcome {
        match function {
            Function::Settle | Function::SettleLimit | Function::SettleInteger => Ok(x),
            Function::Negate => Ok(negate(x)),
            Function::Abs => Ok(magnitude(x)),
            Function::Floor => floor(x),
            Function::Truncate => Ok(truncate(x)),
            Function::Cot
            | Function::Asin
            | Function::Acos
            | Function::Log10
            | Function::Degrees
            | Function::Radians => crate::ieee::borrow::<Self>(function, x),
            _ => apply_in_single(function, x),
        }
    }

    #[inline(always)]
    fn compare(a: Word, b: Word) -> Ordering {
        let rank = |x: Word| if is_negative(x) { -magnitude(x).int() } else { x.int() };
        rank(a).cmp(&rank(b))
    }

    /// The original rounds `x + .5` to a single first, so 1.49999999# goes up.
    #[inline]
    fn round_to_int(x: Word) -> Option<i16> {
        crate::mbf32::integer_below(add(x, HALF).and_then(to_single).ok()?.f64())
    }

    fn to_bytes(x: Word) -> Vec<u8> {
        let sign = u64::from(is_negative(x)) << FRACTION_BITS;
        (((exponent(x) as u64) << SIGNIFICANT_BITS) | sign | (x.0 & FRACTION)).to_le_bytes().to_vec()
    }

    fn from_bytes(bytes: &[u8]) -> Word {
        let stored = bytes.first_chunk().map_or(0, |&bytes| u64::from_le_bytes(bytes));
        match stored >> SIGNIFICANT_BITS {
            0 => Word::ZERO,
            exponent => signed((stored >> FRACTION_BITS) & 1 == 1, (exponent << FRACTION_BITS) | (stored & FRACTION)),
        }
    }

    #[inline]
    fn to_binary(x: Word) -> Binary {
        match exponent(x) {
            0 => Binary::ZERO,
            exponent => Binary { negative: is_negative(x), exponent: exponent - BIAS, significand: significand(x) },
        }
    }

    #[inline]
    fn from_binary(x: Binary) -> Outcome {
        pack(x.negative, x.exponent + BIAS, x.significand)
    }

    fn to_decimal(x: Word, precision: Precision) -> Decimal {
        scaling::to_decimal::<Self>(x, precision)
    }

    fn from_numeral(numeral: Numeral) -> Outcome {
        chain(gather_digits(numeral), |whole| scaling::place_point::<Self>(whole, numeral))
    }
}

impl Scaling for Mbf64 {
    /// Just above 999999999999999.5.
    const FULL: Word = exactly(64 * 10_u64.pow(15) - 31, -6);
    /// 9999999999999999.5
    const OVERFULL: Word = exactly(2 * 10_u64.pow(16) - 1, -1);

    fn times_ten(x: Word) -> Outcome {
        // Five eighths, then four binary places: unlike `multiply`, this reaches the very top of the range.
        let five_eighths = (significand(x) >> 3) * 5;
        if x == Word::ZERO { Ok(x) } else { pack(false, exponent(x) + 4, five_eighths) }
    }

    /// The original does not divide. It sums the series .1 = 3/32 × (1 + 1/16 + 1/16² + …), rounding at each
    /// term, unless the number is so small that the terms would underflow.
    fn tenth(x: Word) -> Word {
        const LEAST_FOR_SERIES: Word = exactly(1, -64);
        if x.0 < LEAST_FOR_SERIES.0 {
            return regardless(multiply(x, TENTH));
        }
        let first = regardless(add(halve(x, 1), halve(x, 2)));
        // These are the sums that `add` would give, counted in half places and so rounded up to even numbers.
        // One of them may carry into a new binade.
        let halves = significand(first) >> (GUARD_BITS - 1);
        let (mut sum, mut carries) = (halves, 0);
        for term in 1..16 {
            sum += halves >> (4 * term + carries);
            let carry = (sum >> (SIGNIFICANT_BITS + 1)) as i32;
            sum = ((sum >> carry) + 1) & !1;
            carries += carry;
        }
        let eighth = exponent(first) + carries - 3;
        regardless(pack(false, eighth + GUARD_BITS as i32 - 1, sum))
    }

    fn nearest_whole(x: Word) -> u64 {
        let raised = Self::to_binary(regardless(add(x, HALF)));
        raised.significand.unbounded_shr((u64::BITS as i32 - raised.exponent) as u32)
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
