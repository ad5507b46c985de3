//! `+ - * /` in the formats of the PC 100 and TDL, which are wider than a single.
//!
//! The hardware's result decides the original's unless it has been rounded onto the very place at which the original
//! cuts, or lies so near below that place that the original's own errors could lift it over. Those results are
//! *doubtful*, and the format's routine is asked. [`mbf40`] and [`mbf48`] say what the originals do.

use super::Translator;
use super::lanes::{EXPONENT, LOWEST_EXPONENT_BIT, SIGN};
use cranelift_codegen::ir::condcodes::{FloatCC, IntCC};
use cranelift_codegen::ir::types::{F64, F64X2, I64};
use cranelift_codegen::ir::{self as clif, InstBuilder, Value};
use mundart_numbers::{Format, Operator, mbf40, mbf48};

/// An operation on two vectors.
#[derive(Clone, Copy)]
pub(super) struct Wide {
    pub format: Format,
    pub operator: Operator,
    pub a: Value,
    pub b: Value,
    /// The bits of those operands that are constants.
    pub known: [Option<u64>; 2],
    /// The result is only going to be settled, so any number will do that settles as it would.
    pub is_settled_next: bool,
}

impl Translator<'_> {
    /// The result, which is well within the range. For any other it goes to `cold`.
    pub(super) fn wide(&mut self, wide: Wide, cold: clif::Block) -> Value {
        let (doubtful, found) = (self.cold_block(), self.builder.create_block());
        let result = self.builder.append_block_param(found, F64X2);
        let quick = match (wide.format, wide.operator) {
            (_, Operator::Add | Operator::Subtract) => {
                let b = if wide.operator == Operator::Add { wide.b } else { self.builder.ins().fneg(wide.b) };
                match wide.format {
                    Format::Mbf48 => self.tdl_sum(wide.a, b, doubtful),
                    _ if wide.is_settled_next => self.pc100_sum_to_settle(wide.a, b, doubtful),
                    _ => self.pc100_sum(wide.a, b, doubtful),
                }
            }
            (Format::Mbf48, _) => {
                let nearest = self.cuttable(wide, mbf48::LAST_PLACE / 2, mbf48::LAST_PLACE, doubtful);
                self.rounded(nearest, mbf48::LAST_PLACE)
            }
            _ => self.pc100_product_or_quotient(wide, doubtful),
        };
        self.require_in_range(quick, doubtful);
        self.builder.ins().jump(found, &[quick.into()]);

        self.fill_coldly(doubtful, |this| {
            let operands = [wide.a, wide.b].map(|it| this.cast(it, I64));
            let answer =
                this.call_keeping_registers(wide.format.operator_routine(wide.operator) as *const (), operands);
            let succeeded = this.succeeded(answer);
            this.require(succeeded, cold);
            this.require_in_range(answer, cold);
            let answer = this.cast(answer, F64X2);
            this.builder.ins().jump(found, &[answer.into()]);
        });
        self.fill(found, |_| {});
        result
    }

    /// `a + b`, and -1 if that is not exact.
    fn sum_with_doubt(&mut self, a: Value, b: Value) -> (Value, Value) {
        let sum = self.builder.ins().fadd(a, b);
        let [left, right] = [(a, b), (b, a)].map(|(one, other)| {
            let rest = self.builder.ins().fsub(sum, one);
            self.unequal(rest, other)
        });
        (sum, self.builder.ins().bor(left, right))
    }

    /// Goes on if, of the `watched` bits, just the `wanted` ones differ between `a` and `b`.
    fn require_difference(&mut self, [a, b]: [Value; 2], watched: u64, wanted: u64, doubtful: clif::Block) {
        let differing = self.differing(a, b);
        let differing = self.low_word(differing);
        let differing = self.builder.ins().band_imm_s(differing, watched as i64);
        let is_sure = self.builder.ins().icmp_imm_u(IntCC::Equal, differing, wanted as i64);
        self.require(is_sure, doubtful);
    }

    /// A step of one more place also finds the last number below a power of two, where an operand may be ignored.
    fn tdl_sum(&mut self, a: Value, b: Value, doubtful: clif::Block) -> Value {
        const PLACE: u64 = mbf48::LAST_PLACE;
        let (sum, is_inexact) = self.sum_with_doubt(a, b);
        let raised = self.raised(sum, PLACE / 2);
        let least = self.builder.ins().iadd(raised, is_inexact);
        let beyond_most = self.raised(sum, PLACE / 2 + mbf48::MOST_LIFT + PLACE);
        self.require_difference([least, beyond_most], PLACE | LOWEST_EXPONENT_BIT, PLACE, doubtful);
        self.cut(raised, PLACE)
    }

    /// What the original cuts off lifts a sum by less than the larger operand's last place, guard byte included.
    fn pc100_sum_to_settle(&mut self, a: Value, b: Value, doubtful: clif::Block) -> Value {
        const LIFT: f64 = (1.0 + 1.0 / 64.0) * mbf40::GUARD_PLACE as f64 / LOWEST_EXPONENT_BIT as f64;
        let (sum, is_inexact) = self.sum_with_doubt(a, b);
        let [size, left] = [sum, a].map(|it| self.masked(it, !SIGN));
        let (larger, share) = (self.at_least(size, left), self.low_lane(LIFT.to_bits()));
        let [share, size] = [share, size].map(|it| self.number(it));
        let lift = self.builder.ins().fmul(larger, share);
        let most = self.builder.ins().fadd(size, lift);
        let [least, most] = [size, most].map(|it| self.raised(it, mbf40::HALF_PLACE));
        let least = self.builder.ins().iadd(least, is_inexact);
        self.require_difference([least, most], (2 * mbf40::HALF_PLACE).wrapping_neg(), 0, doubtful);
        sum
    }

    /// It counts both operands in last places of the larger one, as the original's adder does.
    fn pc100_sum(&mut self, a: Value, b: Value, doubtful: clif::Block) -> Value {
        let places = u64::from((LOWEST_EXPONENT_BIT / mbf40::GUARD_PLACE).ilog2()) * LOWEST_EXPONENT_BIT;
        let [left, right] = [a, b].map(|it| self.masked(it, EXPONENT));
        let binade = self.at_least(left, right);
        let place = self.raised(binade, places.wrapping_neg());
        let one_squared = self.low_lane(2 * 1.0_f64.to_bits());
        let reciprocal = self.builder.ins().isub(one_squared, place);
        let [place, reciprocal] = [place, reciprocal].map(|it| self.number(it));
        let [left, right] = [a, b].map(|operand| {
            let count = self.builder.ins().fmul(operand, reciprocal);
            self.builder.ins().trunc(count)
        });
        let count = self.builder.ins().fadd(left, right);

        // With the sign shifted out, zero wraps round and passes.
        let size = self.low_word(count);
        let size = self.builder.ins().ishl_imm_u(size, 1);
        let size = self.builder.ins().iadd_imm_s(size, -1);
        let guard_byte = (2 * mbf40::HALF_PLACE / mbf40::GUARD_PLACE) as f64;
        let least = 2 * guard_byte.to_bits() - 1;
        let is_more_than_guard = self.builder.ins().icmp_imm_s(IntCC::UnsignedGreaterThanOrEqual, size, least as i64);
        self.require(is_more_than_guard, doubtful);

        let differing = self.differing(a, b);
        let (differing, none) = (self.masked(differing, SIGN | EXPONENT), self.low_lane(0));
        let are_alike = self.builder.ins().icmp(IntCC::Equal, differing, none);
        let (stray, count) = (self.masked(are_alike, mbf40::GUARD_PLACE / 2), self.bits(count));
        let count = self.builder.ins().iadd(count, stray);
        let count = self.cut(count, mbf40::GUARD_PLACE);
        self.builder.ins().fmul(count, place)
    }

    fn pc100_product_or_quotient(&mut self, mut wide: Wide, doubtful: clif::Block) -> Value {
        let is_product = wide.operator == Operator::Multiply;
        if !is_product {
            wide.b = self.rounded(wide.b, 2 * mbf40::HALF_PLACE);
            self.require_in_range(wide.b, doubtful);
        } else {
            self.require_plain_multiplier(wide.b, doubtful);
        }
        if wide.is_settled_next {
            return self.cuttable(wide, mbf40::HALF_PLACE, 2 * mbf40::HALF_PLACE, doubtful);
        }
        // A result whose significand is the smaller kind has one bit less. The lowest bit of its exponent tells.
        let place = if is_product { mbf40::GUARD_PLACE } else { mbf40::QUOTIENT_PLACE };
        let nearest = self.cuttable(wide, 0, place, doubtful);
        let operands = self.differing(wide.a, wide.b);
        let parity = self.differing(operands, nearest);
        let parity = self.builder.ins().ushr_imm_u(parity, i64::from((LOWEST_EXPONENT_BIT / place).ilog2()));
        let (parity, kept) = (self.masked(parity, place), if is_product { place } else { 2 * place });
        let kept = self.low_lane(kept.wrapping_neg());
        let (kept, bits) = (self.builder.ins().bxor(kept, parity), self.bits(nearest));
        let result = self.builder.ins().band(bits, kept);
        self.number(result)
    }

    /// The original can go wrong if a multiplier has a zero for its middle byte, and any bit after that.
    fn require_plain_multiplier(&mut self, multiplier: Value, doubtful: clif::Block) {
        let below_middle = mbf40::GUARD_PLACE.ilog2() + 2 * u8::BITS;
        let bits = self.low_word(multiplier);
        let from_middle = self.builder.ins().ishl_imm_u(bits, i64::from(u64::BITS - u8::BITS - below_middle));
        let lowered = self.builder.ins().iadd_imm_s(from_middle, -1);
        let middle = self.builder.ins().ushr_imm_u(lowered, i64::from(u64::BITS - u8::BITS));
        self.require(middle, doubtful);
    }

    /// The hardware's product or quotient, if that is cut at `place` just as the exact one is, after a `lift`.
    fn cuttable(&mut self, wide: Wide, lift: u64, place: u64, doubtful: clif::Block) -> Value {
        let Wide { operator, a, b, known, .. } = wide;
        let nearest = self.hardware(operator, a, b);
        let spare_bits = mbf48::LAST_PLACE.ilog2();
        let is_short = |bits: &u64| bits.trailing_zeros() >= f64::MANTISSA_DIGITS - spare_bits;
        if operator == Operator::Multiply && known.iter().flatten().any(is_short) {
            return nearest;
        }
        let (factor, product) = if operator == Operator::Multiply { (a, nearest) } else { (nearest, a) };
        let (negated, zero) = (self.builder.ins().fneg(product), self.low_lane(0));
        let (error, zero) = (self.builder.ins().fma(factor, b, negated), self.number(zero));
        let (is_inexact, raised) = (self.unequal(error, zero), self.raised(nearest, lift));
        let least = self.builder.ins().iadd(raised, is_inexact);
        self.require_difference([least, raised], place, 0, doubtful);
        nearest
    }

    /// The PC 100's comparison. A `b` equals `a` if its last byte does once it is rounded, with the carry lost.
    pub(super) fn guarded_comparison(&mut self, condition: FloatCC, a: Value, b: Value) -> Value {
        const LAST_BYTE: u64 = 2 * mbf40::HALF_PLACE * u8::MAX as u64;
        let bits = self.cast(b, I64);
        let raised = self.builder.ins().iadd_imm_u(bits, mbf40::HALF_PLACE as i64);
        let last_byte = self.builder.ins().band_imm_s(raised, LAST_BYTE as i64);
        let head = self.builder.ins().band_imm_s(bits, (LAST_BYTE + 2 * mbf40::HALF_PLACE).wrapping_neg() as i64);
        let seen = self.builder.ins().bor(head, last_byte);
        let seen = self.cast(seen, F64);
        let (is_equal, left) = (self.builder.ins().fcmp(FloatCC::Equal, a, seen), self.cast(a, I64));
        let right = self.builder.ins().select(is_equal, left, bits);
        let right = self.cast(right, F64);
        self.builder.ins().fcmp(condition, a, right)
    }
}
