//! Arithmetic, comparisons and conversions.

use super::Translator;
use super::slots::class;
use crate::bridge;
use cranelift_codegen::ir::condcodes::{FloatCC, IntCC};
use cranelift_codegen::ir::types::{F64, F64X2, I8, I16, I32, I64, I64X2};
use cranelift_codegen::ir::{self as clif, Endianness, InstBuilder, MemFlagsData, Value};
use mundart_ir::{IntegerOp, Op, Relation, SMALL, Slot, Type};
use mundart_numbers::{Format, Function, Operator, mbf32};

fn is_float(format: Format) -> bool {
    Type::Real(format).is_float()
}

fn conditions(relation: Relation) -> Option<(IntCC, FloatCC)> {
    Some(match relation {
        Relation::LESS => (IntCC::SignedLessThan, FloatCC::LessThan),
        Relation::AT_MOST => (IntCC::SignedLessThanOrEqual, FloatCC::LessThanOrEqual),
        Relation::EQUAL => (IntCC::Equal, FloatCC::Equal),
        Relation::UNEQUAL => (IntCC::NotEqual, FloatCC::NotEqual),
        Relation::AT_LEAST => (IntCC::SignedGreaterThanOrEqual, FloatCC::GreaterThanOrEqual),
        Relation::GREATER => (IntCC::SignedGreaterThan, FloatCC::GreaterThan),
        _ => return None,
    })
}

impl<'a> Translator<'a> {
    /// Translates `op` if it is arithmetic that can be inline.
    pub(super) fn arithmetic(&mut self, op: &'a Op) -> Option<()> {
        let (to, value) = match *op {
            Op::Move { to, from, ty } => (to, self.get(from, class(ty))),
            Op::Guess { to, from, format } => (to, self.get(from, class(Type::Real(format)))),
            Op::Integer { op, to, a, b } => (to, self.integer(op, a, b)),
            Op::Real { op: Operator::Power, .. } => return None,
            Op::Real { op: operator, format: Format::Mbf32, a, b, .. } => {
                let (a, b) = (self.get(a, F64X2), self.get(b, F64X2));
                self.usually(op, |this, cold| Some(this.single(operator, a, b, cold)));
                return Some(());
            }
            Op::Real { op: operator, format: Format::Ieee, a, b, .. } => {
                let (a, b) = (self.float(a), self.float(b));
                self.usually(op, |this, cold| Some(this.host(operator, a, b, cold)));
                return Some(());
            }
            Op::Function { function, format, to, from }
                if is_float(format) && !(format.has_guard() && function == Function::Floor) =>
            {
                (to, self.exact_function(function, from)?)
            }
            Op::Compare { relation, ref ty, to, a, b } => {
                let holds = self.comparison(relation, ty, a, b);
                (to, self.builder.ins().bmask(I64, holds))
            }
            Op::Float { format, to, from } if is_float(format) => {
                let integer = self.int(from);
                (to, self.builder.ins().fcvt_from_sint(F64, integer))
            }
            Op::Round { format, from, .. } if is_float(format) => {
                let x = self.float(from);
                self.usually(op, |this, cold| Some(this.round(x, cold)));
                return Some(());
            }
            Op::Floor { format, from, .. } if is_float(format) => {
                let x = self.float(from);
                self.usually(op, |this, cold| {
                    let (integer, is_small) = this.floor(x);
                    this.require(is_small, cold);
                    Some(integer)
                });
                return Some(());
            }
            Op::Narrow { format, to, from, floor } if is_float(format) => (to, self.narrow(from, floor)),
            Op::Check { value, min, max, .. } => {
                let value = self.int(value);
                let holds = self.is_within(value, min.into(), max.into());
                self.insist(holds);
                return Some(());
            }
            _ => return None,
        };
        self.set(to, value);
        Some(())
    }

    /// Calls the number format's own routine, with the operands in registers.
    pub(super) fn calculate(&mut self, op: &'a Op) {
        let mut arguments = vec![self.address_of(op)];
        let operands = op.operands();
        arguments.extend(operands.iter().cycle().take(2).map(|&slot| self.int(slot)).collect::<Vec<_>>());
        self.usually(op, |this, cold| {
            let answer = this.call(bridge::calculate as *const (), &arguments);
            let succeeded = this.succeeded(answer);
            this.require(succeeded, cold);
            Some(answer)
        });
    }

    pub(super) fn is_within(&mut self, value: Value, min: i64, max: i64) -> Value {
        let above_min = self.builder.ins().iadd_imm_s(value, -min);
        self.builder.ins().icmp_imm_u(IntCC::UnsignedLessThanOrEqual, above_min, max - min)
    }

    fn integer(&mut self, op: IntegerOp, a: Slot, b: Slot) -> Value {
        let (a, b) = (self.int(a), self.int(b));
        let result = match op {
            IntegerOp::And => return self.builder.ins().band(a, b),
            IntegerOp::Or => return self.builder.ins().bor(a, b),
            IntegerOp::Xor => return self.builder.ins().bxor(a, b),
            IntegerOp::Divide | IntegerOp::Remainder => {
                self.insist(b);
                let (a, b) = (self.builder.ins().ireduce(I32, a), self.builder.ins().ireduce(I32, b));
                let result =
                    if op == IntegerOp::Divide { self.builder.ins().sdiv(a, b) } else { self.builder.ins().srem(a, b) };
                return self.builder.ins().sextend(I64, result);
            }
            IntegerOp::WrappingMultiply => {
                let product = self.builder.ins().imul(a, b);
                let low = self.builder.ins().ireduce(I16, product);
                return self.builder.ins().sextend(I64, low);
            }
            IntegerOp::Add => self.builder.ins().iadd(a, b),
            IntegerOp::Subtract => self.builder.ins().isub(a, b),
            IntegerOp::Multiply => self.builder.ins().imul(a, b),
            IntegerOp::Distance => {
                let difference = self.builder.ins().isub(a, b);
                self.builder.ins().iabs(difference)
            }
        };
        let is_small = self.is_within(result, -SMALL, SMALL - 1);
        self.insist(is_small);
        result
    }

    fn hardware(&mut self, operator: Operator, a: Value, b: Value) -> Value {
        match operator {
            Operator::Add => self.builder.ins().fadd(a, b),
            Operator::Subtract => self.builder.ins().fsub(a, b),
            Operator::Multiply => self.builder.ins().fmul(a, b),
            Operator::Divide | Operator::Power => self.builder.ins().fdiv(a, b),
        }
    }

    /// The quick way of [`mbf32`]. The operands are vectors, so that rounding needs no trip to an integer register.
    fn single(&mut self, operator: Operator, a: Value, b: Value, cold: clif::Block) -> Value {
        if operator == Operator::Divide {
            let divisor = self.cast(b, I64);
            let magnitude = self.builder.ins().ishl_imm_u(divisor, 1);
            self.require(magnitude, cold);
        }
        let exact = self.hardware(operator, a, b);
        let lanes = MemFlagsData::new().with_endianness(Endianness::Little);
        let bits = self.builder.ins().bitcast(I64X2, lanes, exact);
        let (half_place, kept_bits) = (self.low_lane(mbf32::HALF_PLACE), self.low_lane(mbf32::KEPT_BITS));
        let raised = self.builder.ins().iadd(bits, half_place);
        let rounded = self.builder.ins().band(raised, kept_bits);

        let raised = self.builder.ins().extractlane(raised, 0);
        let exponent = self.builder.ins().ushr_imm_u(raised, i64::from(32 - mbf32::RANGE_SHIFT));
        let exponent = self.builder.ins().ireduce(I32, exponent);
        let above_start = self.builder.ins().iadd_imm_s(exponent, -((mbf32::RANGE_START >> 32) as i32 as i64));
        let in_range =
            self.builder.ins().icmp_imm_u(IntCC::UnsignedLessThan, above_start, (mbf32::RANGE_LENGTH >> 32) as i64);
        self.require(in_range, cold);
        if matches!(operator, Operator::Add | Operator::Subtract) {
            let stepped = self.builder.ins().iadd_imm_u(raised, mbf32::DOUBT_STEP as i64);
            let flipped = self.builder.ins().bxor(stepped, raised);
            let watched = self.builder.ins().band_imm_u(flipped, mbf32::DOUBT_BITS as i64);
            let is_sure = self.builder.ins().icmp_imm_u(IntCC::Equal, watched, mbf32::LAST_PLACE as i64);
            self.require(is_sure, cold);
        }
        self.builder.ins().bitcast(F64X2, lanes, rounded)
    }

    fn low_lane(&mut self, bits: u64) -> Value {
        let constant = self.builder.func.dfg.constants.insert(u128::from(bits).to_le_bytes()[..].into());
        self.builder.ins().vconst(I64X2, constant)
    }

    fn host(&mut self, operator: Operator, a: Value, b: Value, cold: clif::Block) -> Value {
        let result = self.hardware(operator, a, b);
        let zero_if_finite = self.builder.ins().fsub(result, result);
        let is_finite = self.builder.ins().fcmp(FloatCC::Ordered, zero_if_finite, zero_if_finite);
        self.require(is_finite, cold);
        result
    }

    /// The functions whose result needs no rounding.
    fn exact_function(&mut self, function: Function, from: Slot) -> Option<Value> {
        let x = self.float(from);
        Some(match function {
            Function::Negate => self.builder.ins().fneg(x),
            Function::Abs => self.builder.ins().fabs(x),
            Function::Floor => self.builder.ins().floor(x),
            Function::Truncate => self.builder.ins().trunc(x),
            _ => return None,
        })
    }

    /// The integer nearest to `x`, if its magnitude is under 2⁵¹. Adding a large constant leaves it in the low bits.
    fn nearest_integer(&mut self, x: Value) -> Value {
        const SHIFT: f64 = (3_u64 << 51) as f64;
        let shift = self.builder.ins().f64const(SHIFT);
        let shifted = self.builder.ins().fadd(x, shift);
        let bits = self.cast(shifted, I64);
        self.builder.ins().iadd_imm_s(bits, -(SHIFT.to_bits() as i64))
    }

    /// A value that is near a half or near the ends of the range is left to the format's own rule.
    fn round(&mut self, x: Value, cold: clif::Block) -> Value {
        let nearest = self.nearest_integer(x);
        let fits = self.is_within(nearest, -i64::from(i16::MAX), i16::MAX.into());
        self.require(fits, cold);
        let back = self.builder.ins().fcvt_from_sint(F64, nearest);
        let difference = self.builder.ins().fsub(x, back);
        let (distance, almost_half) = (self.builder.ins().fabs(difference), self.builder.ins().f64const(0.49));
        let is_clear = self.builder.ins().fcmp(FloatCC::LessThan, distance, almost_half);
        self.require(is_clear, cold);
        nearest
    }

    /// `x` rounded down as an integer, and whether that is small.
    fn floor(&mut self, x: Value) -> (Value, Value) {
        let whole = self.builder.ins().floor(x);
        let integer = self.nearest_integer(whole);
        (integer, self.is_within(integer, -SMALL, SMALL - 1))
    }

    fn narrow(&mut self, from: Slot, floor: bool) -> Value {
        let x = self.float(from);
        if !floor {
            let whole = self.builder.ins().floor(x);
            let is_whole = self.builder.ins().fcmp(FloatCC::Equal, whole, x);
            self.insist(is_whole);
        }
        let (integer, is_small) = self.floor(x);
        self.insist(is_small);
        integer
    }

    /// A value that is not 0 if `relation` holds.
    pub(super) fn comparison(&mut self, relation: Relation, ty: &'a Type, a: Slot, b: Slot) -> Value {
        let Some((signed, ordered)) = conditions(relation) else {
            return self.builder.ins().iconst(I8, i64::from(relation == Relation::ALWAYS));
        };
        let (a, b) = (self.get(a, class(*ty)), self.get(b, class(*ty)));
        let order = match ty {
            Type::Int => return self.builder.ins().icmp(signed, a, b),
            _ if ty.compares_as_float() => return self.builder.ins().fcmp(ordered, a, b),
            Type::Text => self.text_order(ty, a, b),
            Type::Real(_) => self.call_compare(ty, a, b),
        };
        self.builder.ins().icmp_imm_s(signed, order, 0)
    }

    pub(super) fn call_compare(&mut self, ty: &'a Type, a: Value, b: Value) -> Value {
        let (ty, a, b) = (self.address_of(ty), self.cast(a, I64), self.cast(b, I64));
        self.call(bridge::compare as *const (), &[self.context, ty, a, b])
    }
}
