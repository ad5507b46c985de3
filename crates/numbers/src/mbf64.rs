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

use crate::binary::Binary;
use crate::decimal::Numeral;
use crate::mbf32::{BIAS, TOP_EXPONENT};
use crate::{Exception, Outcome, Release, Word, regardless};

const SIGNIFICANT_BITS: u32 = 56;
const GUARD_BITS: u32 = u64::BITS - SIGNIFICANT_BITS;
const FRACTION_BITS: u32 = SIGNIFICANT_BITS - 1;
const FRACTION: u64 = (1 << FRACTION_BITS) - 1;
const SIGN: u64 = 1 << 63;

pub const HALF: Word = exactly(1, -1);
pub const ONE: Word = exactly(1, 0);
pub const TEN: Word = exactly(10, 0);
/// From here on, all doubles are even whole numbers.
pub const ALL_EVEN: Word = exactly(1, SIGNIFICANT_BITS as i32);

/// `n × 2^power`, for a positive `n` that fits.
#[inline]
pub const fn exactly(n: u64, power: i32) -> Word {
    let exponent = BIAS + n.ilog2() as i32 + 1 + power;
    Word(((exponent as u64) << FRACTION_BITS) | ((n << n.leading_zeros() >> GUARD_BITS) & FRACTION))
}

/// The stored exponent: 0 for zero, else 1 to 255.
#[inline]
pub fn exponent(x: Word) -> i32 {
    (magnitude(x).0 >> FRACTION_BITS) as i32
}

/// The significand of a number other than zero.
#[inline]
fn significand(x: Word) -> u64 {
    (x.0 << GUARD_BITS) | Binary::LEADING_ONE
}

#[inline]
pub fn is_negative(x: Word) -> bool {
    x.0 & SIGN != 0
}

#[inline]
pub fn magnitude(x: Word) -> Word {
    Word(x.0 & !SIGN)
}

#[inline]
pub fn negate(x: Word) -> Word {
    if x == Word::ZERO { x } else { Word(x.0 ^ SIGN) }
}

#[inline]
const fn signed(negative: bool, magnitude: u64) -> Word {
    Word(if negative { magnitude | SIGN } else { magnitude })
}

#[cold]
fn overflow(negative: bool) -> Outcome {
    Err(Exception::Overflow(signed(negative, !SIGN)))
}

/// A result before it is rounded: `±0.bits × 2^(exponent − 128)`.
#[derive(Clone, Copy)]
pub struct Unrounded {
    negative: bool,
    exponent: i32,
    bits: u64,
}

impl Unrounded {
    #[inline]
    pub fn rounds_up(self) -> bool {
        self.bits.unbounded_shl(self.bits.leading_zeros()) & (1 << (GUARD_BITS - 1)) != 0
    }

    /// What is too small before rounding becomes zero.
    #[inline]
    fn round(self) -> Outcome {
        let Binary { exponent, significand, .. } = Binary::normalised(self.negative, self.exponent, self.bits);
        if exponent <= 0 {
            return Ok(Word::ZERO);
        }
        let cut = ((exponent as u64) << FRACTION_BITS) | ((significand >> GUARD_BITS) & FRACTION);
        let rounded = cut.wrapping_add((significand >> (GUARD_BITS - 1)) & 1);
        let is_too_large = exponent > TOP_EXPONENT || rounded & SIGN != 0;
        if is_too_large { overflow(self.negative) } else { Ok(signed(self.negative, rounded)) }
    }
}

/// `a + b`, or else the larger of them if the other is too small to count.
#[inline(always)]
pub fn unrounded_sum(release: Release, a: Word, b: Word) -> Result<Unrounded, Word> {
    let (large, small) = if magnitude(a).0 >= magnitude(b).0 { (a, b) } else { (b, a) };
    let distance = (exponent(large) - exponent(small)) as u32;
    if exponent(small) == 0 || distance > SIGNIFICANT_BITS {
        return Err(large);
    }
    let (negative, exponent) = (is_negative(large), exponent(large));
    let aligned = significand(small) >> distance;
    if negative == is_negative(small) {
        // Halving both makes room for the carry, and costs only a bit that rounding never looks at.
        return Ok(Unrounded { negative, exponent: exponent + 1, bits: (significand(large) >> 1) + (aligned >> 1) });
    }
    // No release subtracts the guard bits. 5.21 drops them, and the others leave them standing, which adds them.
    let guard = aligned % (1 << GUARD_BITS);
    let left_standing = if release == Release::V521 { 0 } else { guard };
    Ok(Unrounded { negative, exponent, bits: significand(large) - (aligned - guard) + left_standing })
}

#[inline]
pub fn add(release: Release, a: Word, b: Word) -> Outcome {
    unrounded_sum(release, a, b).map_or_else(Ok, |sum| sum.round().or_else(|_| overflowing_sum(release, sum)))
}

#[cold]
fn overflowing_sum(release: Release, sum: Unrounded) -> Outcome {
    let is_from_rounding = sum.exponent == TOP_EXPONENT || sum.bits < Binary::LEADING_ONE;
    match release {
        // BASC has the wrong message for the one kind, and misses the other.
        Release::Compiled if is_from_rounding => Err(Exception::Domain),
        Release::Compiled => Ok(Word::ZERO),
        _ => overflow(sum.negative || is_from_rounding),
    }
}

/// `a * b`, where neither is zero.
#[inline(always)]
pub fn unrounded_product(a: Word, b: Word) -> Unrounded {
    Unrounded {
        negative: is_negative(a) != is_negative(b),
        exponent: exponent(a) + exponent(b) - BIAS,
        bits: ((u128::from(significand(a)) * u128::from(significand(b))) >> u64::BITS) as u64,
    }
}

#[inline]
pub fn multiply(a: Word, b: Word) -> Outcome {
    match unrounded_product(a, b) {
        _ if exponent(a) == 0 || exponent(b) == 0 => Ok(Word::ZERO),
        // The originals judge by the exponents alone, so some products in the top binade overflow.
        product if product.exponent > TOP_EXPONENT => overflow(product.negative),
        product => product.round(),
    }
}

/// BASC does not round a quotient. See [`raised`].
#[inline]
pub fn divide(release: Release, a: Word, b: Word) -> Outcome {
    if exponent(b) == 0 {
        // 5.21 takes the sign from the divisor.
        return Err(Exception::DivisionByZero(signed(is_negative(a) && release != Release::V521, !SIGN)));
    }
    let negative = is_negative(a) != is_negative(b);
    // The interpreters take a divisor in the top binade for a reason to give zero. 4.51 takes zero for 2⁻¹²⁹.
    if (exponent(a) == 0 && release != Release::V451) || (exponent(b) == TOP_EXPONENT && release != Release::Compiled) {
        return Ok(Word::ZERO);
    }
    // The originals judge by the exponents alone, and err at both ends of the range.
    let is_below_one = significand(a) < significand(b);
    let exponent = match (exponent(a) - exponent(b) + BIAS + 1, release) {
        (exponent @ 3..=TOP_EXPONENT, _) | (exponent @ 2, Release::Compiled) => exponent,
        (..=2, _) => return Ok(Word::ZERO),
        // They miss these overflows, and the exponent wraps round.
        (256, Release::V451 | Release::Compiled) => 256 * i32::from(is_below_one),
        (257, Release::V52 | Release::V521) => 1,
        (257, Release::V451) if !is_below_one => 1,
        _ => return overflow(negative),
    };
    let bits = ((u128::from(significand(a)) << (u64::BITS - 1)) / u128::from(significand(b))) as u64;
    let lost = if release == Release::Compiled { GUARD_BITS - u32::from(is_below_one) } else { 0 };
    Unrounded { negative, exponent, bits: bits >> lost << lost }.round()
}

/// One place further from zero, unless `x` is zero. BASC does this to a quotient if the last sum or product before
/// it was rounded up.
pub fn raised(x: Word) -> Word {
    Word(x.0 + u64::from(x != Word::ZERO))
}

#[inline]
pub fn floor(x: Word) -> Word {
    let whole = match exponent(x) - BIAS {
        ..=0 => Word::ZERO,
        whole_bits => Word(x.0 & !FRACTION.unbounded_shr(whole_bits as u32 - 1)),
    };
    if is_negative(x) && whole != x { regardless(add(Release::V52, whole, negate(ONE))) } else { whole }
}

/// The magnitude of `x` without its fraction, if that fits.
pub fn whole_part(x: Word) -> u64 {
    let Binary { exponent, significand, .. } = to_binary(x);
    significand.unbounded_shr((u64::BITS as i32 - exponent) as u32)
}

/// `x × 2^n`, if that is in range and not zero.
pub fn scaled(x: Word, n: i32) -> Word {
    Word(x.0.wrapping_add_signed(i64::from(n) << FRACTION_BITS))
}

/// The stored form, as one integer.
pub fn encode(x: Word) -> u64 {
    ((exponent(x) as u64) << SIGNIFICANT_BITS) | (u64::from(is_negative(x)) << FRACTION_BITS) | (x.0 & FRACTION)
}

/// The number with this stored form.
pub const fn decode(stored: u64) -> Word {
    match stored >> SIGNIFICANT_BITS {
        0 => Word::ZERO,
        exponent => signed((stored >> FRACTION_BITS) & 1 == 1, (exponent << FRACTION_BITS) | (stored & FRACTION)),
    }
}

#[inline]
pub fn to_binary(x: Word) -> Binary {
    match exponent(x) {
        0 => Binary::ZERO,
        exponent => Binary { negative: is_negative(x), exponent: exponent - BIAS, significand: significand(x) },
    }
}

#[inline]
pub fn from_binary(x: Binary) -> Outcome {
    Unrounded { negative: x.negative, exponent: x.exponent + BIAS, bits: x.significand }.round()
}

#[inline]
pub fn from_int(n: i64) -> Word {
    match n.unsigned_abs() {
        0 => Word::ZERO,
        size if size < 1 << SIGNIFICANT_BITS => signed(n < 0, exactly(size, 0).0),
        _ => regardless(from_binary(Binary::from_int(n))),
    }
}

/// The value of `x`, if that is a whole number of 32 bits.
#[inline]
pub fn to_int(x: Word) -> Option<i32> {
    match exponent(x) - BIAS {
        whole_bits @ 1..32 if significand(x) << whole_bits == 0 => {
            let size = (significand(x) >> (u64::BITS as i32 - whole_bits)) as i32;
            Some(if is_negative(x) { -size } else { size })
        }
        _ => (exponent(x) == 0).then_some(0),
    }
}

/// Ten times a positive `x` or zero.
pub fn times_ten(release: Release, x: Word) -> Outcome {
    if release == Release::Compiled || x == Word::ZERO {
        return multiply(x, TEN);
    }
    // Five eighths, then four binary places: unlike `multiply`, this reaches the very top of the range.
    Unrounded { negative: false, exponent: exponent(x) + 4, bits: (significand(x) >> 3) * 5 }.round()
}

/// A tenth of a positive `x`, as the sum of the series 3/32 × (1 + 1/16 + 1/16² + …), rounded at each term.
pub fn tenth_by_series(x: Word) -> Word {
    let first = regardless(add(Release::V52, scaled(x, -1), scaled(x, -2)));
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
    regardless(Unrounded { negative: false, exponent: eighth + GUARD_BITS as i32 - 1, bits: sum }.round())
}

/// The digits of a numeral as a whole number. Past 16 digits, each one costs two roundings.
pub fn gather_digits(release: Release, numeral: Numeral) -> Outcome {
    let mut digits = numeral.digits().map(i64::from);
    let exact = digits.by_ref().take(16).fold(0, |n, digit| n * 10 + digit);
    digits.try_fold(from_int(exact), |x, digit| add(release, times_ten(release, x)?, from_int(digit)))
}
