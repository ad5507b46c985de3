//! A binary number taken apart: what conversions pass between formats, and what doubles calculate on.

/// Bits of an `f64` below its exponent.
pub(crate) const F64_FRACTION_BITS: u32 = f64::MANTISSA_DIGITS - 1;
/// The exponent field of an `f64` in `[0.5, 1)`.
const F64_BIAS: i32 = 1022;
/// Bits of a [`Binary`] significand that an `f64` has no room for.
const F64_SURPLUS_BITS: u32 = u64::BITS - f64::MANTISSA_DIGITS;

/// The value `±0.significand × 2^exponent`. The significand's top bit is set, unless the value is zero.
#[derive(Clone, Copy)]
pub(crate) struct Binary {
    pub negative: bool,
    pub exponent: i32,
    pub significand: u64,
}

impl Binary {
    /// The top bit of a significand, which the stored formats leave out.
    pub const LEADING_ONE: u64 = 1 << 63;
    pub const ZERO: Self = Self { negative: false, exponent: 0, significand: 0 };

    /// `±0.bits × 2^exponent`, where `bits` may start with zeros.
    #[inline]
    pub fn normalised(negative: bool, exponent: i32, bits: u64) -> Self {
        if bits == 0 {
            return Self::ZERO;
        }
        let shift = bits.leading_zeros();
        Self { negative, exponent: exponent - shift as i32, significand: bits << shift }
    }

    #[inline]
    pub fn from_int(n: i64) -> Self {
        Self::normalised(n < 0, u64::BITS as i32, n.unsigned_abs())
    }

    /// Infinities and NaNs come out as numbers too large for any format.
    #[inline]
    pub fn from_f64(x: f64) -> Self {
        let negative = x.is_sign_negative();
        let fraction = x.to_bits() << F64_SURPLUS_BITS;
        match (x.abs().to_bits() >> F64_FRACTION_BITS) as i32 {
            0 => Self::normalised(negative, 1 - F64_BIAS, fraction),
            field => Self { negative, exponent: field - F64_BIAS, significand: fraction | Self::LEADING_ONE },
        }
    }

    /// The nearest `f64`.
    #[inline]
    pub fn to_f64(self) -> f64 {
        // Two factors, because one cannot reach both ends of the range.
        let half = self.exponent / 2;
        let magnitude = self.significand as f64 * power_of_two(half - 64) * power_of_two(self.exponent - half);
        if self.negative { -magnitude } else { magnitude }
    }

    /// The `f64` with the leading bits of a number other than zero, if that is in the range of normal ones.
    #[inline]
    pub fn truncated_to_f64(self) -> f64 {
        let sign = u64::from(self.negative) << (u64::BITS - 1);
        let fraction = (self.significand & !Self::LEADING_ONE) >> F64_SURPLUS_BITS;
        f64::from_bits(sign | power_of_two(self.exponent - 1).to_bits() | fraction)
    }
}

/// `2^n`, for `n` in the range of a normal `f64`.
#[inline(always)]
pub(crate) const fn power_of_two(n: i32) -> f64 {
    f64::from_bits(((n + F64_BIAS + 1) as u64) << F64_FRACTION_BITS)
}
