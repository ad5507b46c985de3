//! `+ - * /` in the formats that the hardware nearly has: the host's own, Microsoft's single, and the [wide](super::wide)
//! ones.
//!
//! A *formula* is a row of such operations in which every result but the last is used up. If any step is unusual,
//! the runtime does them all again. With the host's numbers only the last result needs a test, because an infinity
//! or a NaN carries through to it.

use super::Translator;
use super::slots::working_class;
use super::wide::Wide;
use cranelift_codegen::ir::condcodes::{FloatCC, IntCC};
use cranelift_codegen::ir::types::{F64X2, I32, I64};
use cranelift_codegen::ir::{self as clif, InstBuilder, Value};
use mundart_ir::{Op, Slot, Type};
use mundart_numbers::{Format, Function, Operator, Word, mbf32, mbf40};

/// `to = a operator b`. With no operator, it is `a` settled.
#[derive(Clone, Copy)]
struct Step {
    operator: Option<Operator>,
    format: Format,
    to: Slot,
    a: Slot,
    b: Slot,
}

/// Multiplying by such a number needs no rounding, and neither does its reciprocal.
fn is_power_of_two(x: &f64) -> bool {
    x.is_normal() && x.to_bits().trailing_zeros() >= f64::MANTISSA_DIGITS - 1
}

impl<'a> Translator<'a> {
    /// Translates the longest formula that `ops` start with, and gives the number of its operations.
    pub(super) fn formula(&mut self, ops: &'a [Op]) -> Option<u32> {
        let mut steps: Vec<Step> = ops.iter().map_while(|op| self.as_step(op)).collect();
        steps.truncate(self.formula_length(&steps)?);
        self.usually_all(&ops[..steps.len()], |this, cold| {
            let (last, others) = steps.split_last()?;
            for (index, step) in others.iter().enumerate() {
                let value = this.step(&steps, index, cold);
                if step.format == Format::Ieee
                    && steps.iter().any(|it| it.operator == Some(Operator::Divide) && it.b == step.to)
                {
                    // Dividing by an infinity would hide it.
                    this.require_finite(value, cold);
                }
                this.set(step.to, value);
                this.op.index += 1;
            }
            let value = this.step(&steps, others.len(), cold);
            if last.format == Format::Ieee {
                this.require_finite(value, cold);
            }
            Some(value)
        });
        Some(steps.len() as u32)
    }

    fn as_step(&self, op: &Op) -> Option<Step> {
        match *op {
            Op::Real { op: Operator::Power, format: format @ Format::Ieee, to, a, b, .. }
                if self.symbols.value(b) == Some(Word::from_f64(2.0)) =>
            {
                Some(Step { operator: Some(Operator::Multiply), format, to, a, b: a })
            }
            Op::Real { op: operator, format, to, a, b, .. } if operator != Operator::Power => {
                let is_inline = match format {
                    Format::Mbf32(_) | Format::Ieee => true,
                    Format::Mbf40 | Format::Mbf48 => self.has_fma,
                    _ => false,
                };
                is_inline.then_some(Step { operator: Some(operator), format, to, a, b })
            }
            Op::Function { function: Function::Settle, format: format @ Format::Mbf40, to, from } => {
                Some(Step { operator: None, format, to, a: from, b: from })
            }
            _ => None,
        }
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

    fn step(&mut self, steps: &[Step], index: usize, cold: clif::Block) -> Value {
        let Step { operator, format, to, a, b } = steps[index];
        let Some(operator) = operator else {
            return self.settle(a, steps[..index].iter().any(|earlier| earlier.to == a), cold);
        };
        let class = working_class(Type::Real(format));
        let [left, right] = [a, b].map(|slot| self.symbols.value(slot).map(Word::f64));
        if format != Format::Ieee && operator == Operator::Divide && right.is_none_or(|it| it == 0.0) {
            let divisor = self.int(b);
            let magnitude = self.builder.ins().ishl_imm_u(divisor, 1);
            self.require(magnitude, cold);
        }
        let (a, b) = (self.get(a, class), self.get(b, class));
        // The PC 100 may drop the last bit of a multiplier's guard byte.
        let factors = [right, left.filter(|_| !format.has_guard())];
        let scaled = match (operator, right.filter(is_power_of_two)) {
            (Operator::Divide, Some(divisor)) => {
                let reciprocal = self.builder.ins().f64const(divisor.recip());
                let reciprocal = self.cast(reciprocal, class);
                Some(self.builder.ins().fmul(a, reciprocal))
            }
            (Operator::Multiply, _) if factors.iter().flatten().any(is_power_of_two) => {
                Some(self.builder.ins().fmul(a, b))
            }
            _ => None,
        };
        match (format, scaled) {
            (Format::Ieee, _) => scaled.unwrap_or_else(|| self.hardware(operator, a, b)),
            (_, Some(exact)) => {
                self.require_in_range(exact, cold);
                exact
            }
            (Format::Mbf32(_), _) => {
                let exact = self.hardware(operator, a, b);
                self.round_to_single(exact, operator, cold)
            }
            _ => {
                let is_settled_next = steps.get(index + 1).is_some_and(|next| next.operator.is_none() && next.a == to)
                    && self.slots.last_use(to) == Some(self.op.index + 1);
                let known = [left, right].map(|it| it.map(f64::to_bits));
                self.wide(Wide { format, operator, a, b, known, is_settled_next }, cold)
            }
        }
    }

    /// Rounds the PC 100's guard byte away.
    fn settle(&mut self, slot: Slot, is_in_range: bool, cold: clif::Block) -> Value {
        let x = self.get(slot, F64X2);
        if !is_in_range {
            self.require_in_range(x, cold);
        }
        self.rounded(x, 2 * mbf40::HALF_PLACE)
    }

    pub(super) fn hardware(&mut self, operator: Operator, a: Value, b: Value) -> Value {
        match operator {
            Operator::Add => self.builder.ins().fadd(a, b),
            Operator::Subtract => self.builder.ins().fsub(a, b),
            Operator::Multiply => self.builder.ins().fmul(a, b),
            Operator::Divide | Operator::Power => self.builder.ins().fdiv(a, b),
        }
    }

    /// The quick way of [`mbf32`].
    fn round_to_single(&mut self, exact: Value, operator: Operator, cold: clif::Block) -> Value {
        let raised = self.raised(exact, mbf32::HALF_PLACE);
        let rounded = self.cut(raised, mbf32::LAST_PLACE);
        let raised = self.low_word(raised);
        self.require_in_range(raised, cold);
        if matches!(operator, Operator::Add | Operator::Subtract) {
            let stepped = self.builder.ins().iadd_imm_u(raised, mbf32::DOUBT_STEP as i64);
            let flipped = self.builder.ins().bxor(stepped, raised);
            let watched = self.builder.ins().band_imm_u(flipped, mbf32::DOUBT_BITS as i64);
            let is_sure = self.builder.ins().icmp_imm_u(IntCC::Equal, watched, mbf32::LAST_PLACE as i64);
            self.require(is_sure, cold);
        }
        rounded
    }

    /// All of the originals' binary formats have the range of a single.
    pub(super) fn require_in_range(&mut self, x: Value, cold: clif::Block) {
        let bits = self.cast(x, I64);
        let exponent = self.builder.ins().ushr_imm_u(bits, i64::from(32 - mbf32::RANGE_SHIFT));
        let exponent = self.builder.ins().ireduce(I32, exponent);
        let above_start = self.builder.ins().iadd_imm_s(exponent, -((mbf32::RANGE_START >> 32) as i32 as i64));
        let in_range =
            self.builder.ins().icmp_imm_u(IntCC::UnsignedLessThan, above_start, (mbf32::RANGE_LENGTH >> 32) as i64);
        self.require(in_range, cold);
    }

    fn require_finite(&mut self, x: Value, cold: clif::Block) {
        let zero_if_finite = self.builder.ins().fsub(x, x);
        let is_finite = self.builder.ins().fcmp(FloatCC::Ordered, zero_if_finite, zero_if_finite);
        self.require(is_finite, cold);
    }
}
