//! Work on the bits of a float in the low half of a vector, which spares it the trip to an integer register.

use super::Translator;
use cranelift_codegen::ir::condcodes::FloatCC;
use cranelift_codegen::ir::types::{F64X2, I32X4, I64, I64X2};
use cranelift_codegen::ir::{self as clif, Endianness, InstBuilder, MemFlagsData, Value};

pub(super) const SIGN: u64 = 1 << 63;
pub(super) const LOWEST_EXPONENT_BIT: u64 = 1 << (f64::MANTISSA_DIGITS - 1);
pub(super) const EXPONENT: u64 = SIGN - LOWEST_EXPONENT_BIT;

impl Translator<'_> {
    fn lanes(&mut self, vector: Value, ty: clif::Type) -> Value {
        if self.builder.func.dfg.value_type(vector) == ty {
            return vector;
        }
        self.builder.ins().bitcast(ty, MemFlagsData::new().with_endianness(Endianness::Little), vector)
    }

    /// The vector as integers.
    pub(super) fn bits(&mut self, vector: Value) -> Value {
        self.lanes(vector, I64X2)
    }

    /// The vector as floats.
    pub(super) fn number(&mut self, vector: Value) -> Value {
        self.lanes(vector, F64X2)
    }

    /// Its low half in an integer register.
    pub(super) fn low_word(&mut self, vector: Value) -> Value {
        let number = self.number(vector);
        self.cast(number, I64)
    }

    pub(super) fn low_lane(&mut self, bits: u64) -> Value {
        let constant = self.builder.func.dfg.constants.insert(u128::from(bits).to_le_bytes()[..].into());
        self.builder.ins().vconst(I64X2, constant)
    }

    pub(super) fn masked(&mut self, vector: Value, mask: u64) -> Value {
        let (bits, mask) = (self.bits(vector), self.low_lane(mask));
        self.builder.ins().band(bits, mask)
    }

    pub(super) fn raised(&mut self, vector: Value, by: u64) -> Value {
        let (bits, by) = (self.bits(vector), self.low_lane(by));
        self.builder.ins().iadd(bits, by)
    }

    /// `x` without its bits below `place`.
    pub(super) fn cut(&mut self, x: Value, place: u64) -> Value {
        let kept = self.masked(x, place.wrapping_neg());
        self.number(kept)
    }

    /// `x` rounded to `place`, with halves away from zero.
    pub(super) fn rounded(&mut self, x: Value, place: u64) -> Value {
        let raised = self.raised(x, place / 2);
        self.cut(raised, place)
    }

    /// The bits in which two vectors differ.
    pub(super) fn differing(&mut self, a: Value, b: Value) -> Value {
        let (a, b) = (self.bits(a), self.bits(b));
        self.builder.ins().bxor(a, b)
    }

    /// The larger of two magnitudes, or up to a millionth more. It is exact for powers of two.
    pub(super) fn at_least(&mut self, a: Value, b: Value) -> Value {
        let (a, b) = (self.lanes(a, I32X4), self.lanes(b, I32X4));
        let larger = self.builder.ins().umax(a, b);
        self.number(larger)
    }

    /// -1 if two floats are unequal, and else 0.
    pub(super) fn unequal(&mut self, a: Value, b: Value) -> Value {
        self.builder.ins().fcmp(FloatCC::NotEqual, a, b)
    }
}
