//! Integer arithmetic, functions, comparisons and conversions.

use super::Translator;
use super::slots::{class, working_class};
use crate::bridge;
use crate::ranges::Range;
use cranelift_codegen::ir::condcodes::{FloatCC, IntCC};
use cranelift_codegen::ir::types::{F64, I8, I16, I32, I64};
use cranelift_codegen::ir::{self as clif, InstBuilder, Value};
use mundart_ir::{IntegerOp, Op, OpId, Relation, SMALL, Slot, Type};
use mundart_numbers::{Format, Function, Word, mbf40};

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
            Op::Move { to, from, ty } => (to, self.get(from, working_class(ty))),
            Op::Guess { to, from, format } => (to, self.get(from, class(Type::Real(format)))),
            Op::Integer { op, to, a, b } => (to, self.integer(op, a, b)),
            Op::Function { function: Function::Sqrt, format: Format::Ieee, from, .. } => {
                let x = self.float(from);
                self.usually(op, |this, cold| Some(this.host_root(x, cold)));
                return Some(());
            }
            Op::Function { function: Function::Floor, format: Format::Mbf40, from, .. } => {
                let x = self.float(from);
                self.usually(op, |this, cold| {
                    // A huge number would keep the fraction in its guard byte.
                    let (size, huge) = (this.builder.ins().fabs(x), this.builder.ins().f64const(mbf40::ALL_WHOLE));
                    let is_moderate = this.builder.ins().fcmp(FloatCC::LessThan, size, huge);
                    this.require(is_moderate, cold);
                    Some(this.builder.ins().floor(x))
                });
                return Some(());
            }
            Op::Function { function, format, to, from } if is_float(format) => {
                (to, self.exact_function(function, from)?)
            }
            Op::Compare { relation, ty, to, a, b } => {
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
                self.insist_within(value, 0, Range { min: min.into(), max: max.into() });
                return Some(());
            }
            _ => return None,
        };
        self.set(to, value);
        Some(())
    }

    /// Calls the number format's own routine, with the operands in registers.
    pub(super) fn calculate(&mut self, op: &'a Op) {
        let operands: Vec<_> = op.operands().into_iter().map(|slot| self.int(slot)).collect();
        let (helper, arguments) = match *op {
            Op::Real { op, format, .. } => (format.operator_routine(op) as *const (), operands),
            Op::Function { function, format, .. } => {
                (format.function_routine(function) as *const (), operands.repeat(2))
            }
            Op::Float { format, .. } => (format.integer_routine() as *const (), operands.repeat(2)),
            Op::Convert { source, target, .. } if let Some(routine) = source.conversion_routine(target) => {
                (routine as *const (), operands.repeat(2))
            }
            _ => (bridge::convert as *const (), [vec![self.address_of(op)], operands].concat()),
        };
        self.usually(op, |this, cold| {
            let answer = this.call(helper, &arguments);
            let succeeded = this.succeeded(answer);
            this.require(succeeded, cold);
            Some(answer)
        });
    }

    pub(super) fn is_within(&mut self, value: Value, min: i64, max: i64) -> Value {
        let above_min = self.builder.ins().iadd_imm_s(value, -min);
        self.builder.ins().icmp_imm_u(IntCC::UnsignedLessThanOrEqual, above_min, max - min)
    }

    /// Makes as much of the current operation's check as can fail: `value + change` must be in `range`.
    fn insist_within(&mut self, value: Value, change: i64, range: Range) {
        let known = if self.is_proven() { range } else { self.ranges.checked(self.op) };
        let (min, max) = (range.min - change, range.max - change);
        let holds = match (known.min < range.min, known.max > range.max) {
            (false, false) => return,
            (true, false) => self.builder.ins().icmp_imm_s(IntCC::SignedGreaterThanOrEqual, value, min),
            (false, true) => self.builder.ins().icmp_imm_s(IntCC::SignedLessThanOrEqual, value, max),
            (true, true) => self.is_within(value, min, max),
        };
        self.insist(holds);
    }

    fn integer(&mut self, op: IntegerOp, a: Slot, b: Slot) -> Value {
        let known = self.symbols.value(b).map(Word::int);
        let (a, b) = (self.int(a), self.int(b));
        let result = match op {
            IntegerOp::FloorDivide if self.ranges.is_unsigned(self.op) => {
                if known.is_none_or(|divisor| divisor == 0) {
                    self.insist(b);
                }
                return self.unsigned_quotient(a, b);
            }
            IntegerOp::FloorDivide
                if let Some(divisor @ 1..) = known
                    && divisor.count_ones() == 1 =>
            {
                return self.builder.ins().sshr_imm_u(a, i64::from(divisor.ilog2()));
            }
            IntegerOp::FloorDivide if let Some(divisor @ 1..) = known => {
                // A multiple of the divisor makes the dividend positive, and then cutting off is rounding down.
                let lift = SMALL / divisor + 1;
                let lifted = self.builder.ins().iadd_imm_s(a, lift * divisor);
                let quotient = self.unsigned_quotient(lifted, b);
                return self.builder.ins().iadd_imm_s(quotient, -lift);
            }
            IntegerOp::FloorDivide => {
                self.insist(b);
                return self.floor_quotient(a, b);
            }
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
        // Cranelift would add a constant once for the check and once more after it.
        match (op, known) {
            _ if self.is_checked_again(self.op) => {}
            (IntegerOp::Add, Some(change)) => self.insist_within(a, change, Range::SMALL),
            (IntegerOp::Subtract, Some(change)) => self.insist_within(a, -change, Range::SMALL),
            _ => self.insist_within(result, 0, Range::SMALL),
        }
        result
    }

    /// Is this a sum or a difference whose first user fails in one way for all that are not small?
    pub(super) fn is_checked_again(&self, id: OpId) -> bool {
        let block = self.plan.block(id.block);
        let [Op::Integer { op: IntegerOp::Add | IntegerOp::Subtract, to, .. }, ref later @ ..] =
            block.ops[id.index as usize..]
        else {
            return false;
        };
        let first_user = later.iter().find(|op| op.operands().contains(&to));
        let is_small = |limit: i32| i64::from(limit).abs() < SMALL / 2;
        match first_user {
            Some(&Op::Check { min, max, .. }) => is_small(min) && is_small(max),
            user => matches!(user, Some(Op::Element { .. })),
        }
    }

    fn unsigned_quotient(&mut self, a: Value, b: Value) -> Value {
        let [a, b] = [a, b].map(|it| self.builder.ins().ireduce(I32, it));
        let quotient = self.builder.ins().udiv(a, b);
        self.builder.ins().uextend(I64, quotient)
    }

    /// `INT(a / b)`, where `b` is not 0.
    fn floor_quotient(&mut self, a: Value, b: Value) -> Value {
        let (signs, found) = (self.builder.ins().bor(a, b), self.builder.create_block());
        let result = self.builder.append_block_param(found, I64);
        let is_unsigned = self.builder.ins().icmp_imm_s(IntCC::SignedGreaterThanOrEqual, signs, 0);
        self.require_or(is_unsigned, |this| {
            let [a, b] = [a, b].map(|it| this.builder.ins().fcvt_from_sint(F64, it));
            let quotient = this.builder.ins().fdiv(a, b);
            let (whole, is_small) = this.floor(quotient);
            this.insist(is_small);
            this.builder.ins().jump(found, &[whole.into()]);
        });
        let quotient = self.unsigned_quotient(a, b);
        self.builder.ins().jump(found, &[quotient.into()]);
        self.fill(found, |_| {});
        result
    }

    fn host_root(&mut self, x: Value, cold: clif::Block) -> Value {
        let zero = self.builder.ins().f64const(0.0);
        let has_root = self.builder.ins().fcmp(FloatCC::GreaterThanOrEqual, x, zero);
        self.require(has_root, cold);
        self.builder.ins().sqrt(x)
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

    /// The low 32 bits of the integer nearest to `x`, with their sign. Adding a large constant leaves them at the end.
    fn nearest_integer(&mut self, x: Value) -> Value {
        const SHIFT: f64 = (3_u64 << 51) as f64;
        let shift = self.builder.ins().f64const(SHIFT);
        let shifted = self.builder.ins().fadd(x, shift);
        let bits = self.cast(shifted, I64);
        let low = self.builder.ins().ireduce(I32, bits);
        self.builder.ins().sextend(I64, low)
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

    /// `x` rounded down as an integer, and whether that is small. It may say no for the lowest.
    pub(super) fn floor(&mut self, x: Value) -> (Value, Value) {
        let whole = self.builder.ins().floor(x);
        let integer = self.nearest_integer(whole);
        let (size, limit) = (self.builder.ins().fabs(x), self.builder.ins().f64const(SMALL as f64));
        (integer, self.builder.ins().fcmp(FloatCC::LessThan, size, limit))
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
    pub(super) fn comparison(&mut self, relation: Relation, ty: Type, a: Slot, b: Slot) -> Value {
        let Some((signed, ordered)) = conditions(relation) else {
            return self.builder.ins().iconst(I8, i64::from(relation == Relation::ALWAYS));
        };
        let order = match ty {
            Type::Text => self.text_order(a, b),
            Type::Real(Format::Mbf40) => {
                let (a, b) = (self.float(a), self.float(b));
                return self.guarded_comparison(ordered, a, b);
            }
            Type::Real(format) if !ty.compares_as_float() => {
                let operands = [self.int(a), self.int(b)];
                self.call(format.order_routine() as *const (), &operands)
            }
            Type::Real(_) => {
                let (a, b) = (self.float(a), self.float(b));
                return self.builder.ins().fcmp(ordered, a, b);
            }
            Type::Int => {
                let (a, b) = (self.int(a), self.int(b));
                return self.builder.ins().icmp(signed, a, b);
            }
        };
        self.builder.ins().icmp_imm_s(signed, order, 0)
    }
}
