//! `+ - * /` in the two formats that the hardware nearly has: the host's own, and Microsoft's single.
//!
//! A *formula* is a row of such operations in which every result but the last is used up. If any step is unusual,
//! the runtime does them all again. With the host's numbers only the last result needs a test, because an infinity
//! or a NaN carries through to it.

use super::Translator;
use super::slots::working_class;
use cranelift_codegen::ir::condcodes::{FloatCC, IntCC};
use cranelift_codegen::ir::types::{F64X2, I32, I64, I64X2};
use cranelift_codegen::ir::{self as clif, Endianness, InstBuilder, MemFlagsData, Value};
use mundart_ir::{Op, Slot, Type};
use mundart_numbers::{Format, Operator, Word, mbf32};

/// `to = a operator b`
#[derive(Clone, Copy)]
struct Step {
    operator: Operator,
    format: Format,
    to: Slot,
    a: Slot,
    b: Slot,
}

impl Step {
    fn of(op: &Op) -> Option<Self> {
        let Op::Real { op: operator, format: format @ (Format::Mbf32(_) | Format::Ieee), to, a, b, .. } = *op else {
            return None;
        };
        (operator != Operator::Power).then_some(Self { operator, format, to, a, b })
    }
}

/// Multiplying by such a number needs no rounding, and neither does its reciprocal.
fn is_power_of_two(x: &f64) -> bool {
    x.is_normal() && x.to_bits().trailing_zeros() >= f64::MANTISSA_DIGITS - 1
}

impl<'a> Translator<'a> {
    /// Translates the longest formula that `ops` start with, and gives the number of its operations.
    pub(super) fn formula(&mut self, ops: &'a [Op]) -> Option<u32> {
        let mut steps: Vec<Step> = ops.iter().map_while(Step::of).collect();
        steps.truncate(self.formula_length(&steps)?);
        self.usually_all(&ops[..steps.len()], |this, cold| {
            let (&last, others) = steps.split_last()?;
            for &step in others {
                let value = this.step(step, cold);
                if step.format == Format::Ieee
                    && steps.iter().any(|it| it.operator == Operator::Divide && it.b == step.to)
                {
                    // Dividing by an infinity would hide it.
                    this.require_finite(value, cold);
                }
                this.set(step.to, value);
                this.op.index += 1;
            }
            let value = this.step(last, cold);
            if last.format == Format::Ieee {
                this.require_finite(value, cold);
            }
            Some(value)
        });
        Some(steps.len() as u32)
    }

    fn formula_length(&self, steps: &[Step]) -> Option<usize> {
        let (mut longest, mut last_use) = (None, 0);
        for (length, (step, index)) in (1..).zip(steps.iter().zip(self.op.index..)) {
            if last_use <= index {
                longest = Some(length);
            }
            match self.slots.last_use(step.to) {
                Some(at) if at > index && self.symbols.is_temporary(step.to) => last_use = last_use.max(at),
                _ => break,
            }
        }
        longest
    }

    fn step(&mut self, Step { mut operator, format, a, b, .. }: Step, cold: clif::Block) -> Value {
        let class = working_class(Type::Real(format));
        let [left, right] = [a, b].map(|slot| self.symbols.value(slot).map(Word::f64));
        if matches!(format, Format::Mbf32(_)) && operator == Operator::Divide && right.is_none_or(|it| it == 0.0) {
            let divisor = self.int(b);
            let magnitude = self.builder.ins().ishl_imm_u(divisor, 1);
            self.require(magnitude, cold);
        }
        let (a, mut b) = (self.get(a, class), self.get(b, class));
        if let (Operator::Divide, Some(divisor)) = (operator, right.filter(is_power_of_two)) {
            let reciprocal = self.builder.ins().f64const(divisor.recip());
            (operator, b) = (Operator::Multiply, self.cast(reciprocal, class));
        }
        let result = self.hardware(operator, a, b);
        match (format, operator) {
            (Format::Ieee, _) => result,
            (_, Operator::Multiply) if [left, right].iter().flatten().any(is_power_of_two) => {
                self.require_in_range(result, cold);
                result
            }
            _ => self.round_to_single(result, operator, cold),
        }
    }

    fn hardware(&mut self, operator: Operator, a: Value, b: Value) -> Value {
        match operator {
            Operator::Add => self.builder.ins().fadd(a, b),
            Operator::Subtract => self.builder.ins().fsub(a, b),
            Operator::Multiply => self.builder.ins().fmul(a, b),
            Operator::Divide | Operator::Power => self.builder.ins().fdiv(a, b),
        }
    }

    /// The quick way of [`mbf32`]. The numbers are vectors, so that rounding needs no trip to an integer register.
    fn round_to_single(&mut self, exact: Value, operator: Operator, cold: clif::Block) -> Value {
        let lanes = MemFlagsData::new().with_endianness(Endianness::Little);
        let bits = self.builder.ins().bitcast(I64X2, lanes, exact);
        let (half_place, kept_bits) = (self.low_lane(mbf32::HALF_PLACE), self.low_lane(mbf32::KEPT_BITS));
        let raised = self.builder.ins().iadd(bits, half_place);
        let rounded = self.builder.ins().band(raised, kept_bits);

        let raised = self.builder.ins().bitcast(F64X2, lanes, raised);
        let raised = self.cast(raised, I64);
        self.require_in_range(raised, cold);
        if matches!(operator, Operator::Add | Operator::Subtract) {
            let stepped = self.builder.ins().iadd_imm_u(raised, mbf32::DOUBT_STEP as i64);
            let flipped = self.builder.ins().bxor(stepped, raised);
            let watched = self.builder.ins().band_imm_u(flipped, mbf32::DOUBT_BITS as i64);
            let is_sure = self.builder.ins().icmp_imm_u(IntCC::Equal, watched, mbf32::LAST_PLACE as i64);
            self.require(is_sure, cold);
        }
        self.builder.ins().bitcast(F64X2, lanes, rounded)
    }

    fn require_in_range(&mut self, single: Value, cold: clif::Block) {
        let bits = self.cast(single, I64);
        let exponent = self.builder.ins().ushr_imm_u(bits, i64::from(32 - mbf32::RANGE_SHIFT));
        let exponent = self.builder.ins().ireduce(I32, exponent);
        let above_start = self.builder.ins().iadd_imm_s(exponent, -((mbf32::RANGE_START >> 32) as i32 as i64));
        let in_range =
            self.builder.ins().icmp_imm_u(IntCC::UnsignedLessThan, above_start, (mbf32::RANGE_LENGTH >> 32) as i64);
        self.require(in_range, cold);
    }

    fn low_lane(&mut self, bits: u64) -> Value {
        let constant = self.builder.func.dfg.constants.insert(u128::from(bits).to_le_bytes()[..].into());
        self.builder.ins().vconst(I64X2, constant)
    }

    fn require_finite(&mut self, x: Value, cold: clif::Block) {
        let zero_if_finite = self.builder.ins().fsub(x, x);
        let is_finite = self.builder.ins().fcmp(FloatCC::Ordered, zero_if_finite, zero_if_finite);
        self.require(is_finite, cold);
    }
}
