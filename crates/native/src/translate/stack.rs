//! The control stack, and the loops on it.

use super::slots::class;
use super::{TRUSTED, Translator};
use crate::nest;
use crate::plan::Node;
use cranelift_codegen::ir::condcodes::{CondCode, FloatCC, IntCC};
use cranelift_codegen::ir::types::{F64, I64};
use cranelift_codegen::ir::{self as clif, InstBuilder, Value};
use mundart_ir::{BlockId, Count, Direction, LoopKey, Op, Slot, Type};
use mundart_runtime::Entry;
use std::mem::offset_of;

pub(super) const ENTRY: i64 = size_of::<Entry>() as i64;
pub(super) const KEY: i32 = offset_of!(Entry, key) as i32;
const LIMIT: i32 = offset_of!(Entry, limit) as i32;
const STEP: i32 = offset_of!(Entry, step) as i32;
const BOUND: i32 = offset_of!(Entry, bound) as i32;

impl<'a> Translator<'a> {
    /// Translates `op` if it works on the control stack.
    pub(super) fn stack(&mut self, op: &'a Op) -> Option<()> {
        match *op {
            Op::PushReturn(_) if self.plan.flow.starts_copy(self.op.block) => self.insist_on_room(),
            Op::PushLoop { key, .. } if self.plan.flow.starts_copy(self.op.block) => self.start_unrolled(key),
            Op::FindLoop { .. } if self.plan.flow.is_copy(self.op.block) => {}
            Op::PushReturn(position) => {
                self.insist_on_room();
                self.push_return(position);
            }
            Op::PushLoop { key, limit, step } => self.usually(op, |this, cold| {
                this.push_loop(key, limit, step, cold);
                None
            }),
            Op::FindLoop { key, .. } => self.usually(op, |this, cold| {
                let found = this.top_key();
                let is_on_top = this.builder.ins().icmp_imm_u(IntCC::Equal, found, Entry::loop_key(key) as i64);
                this.require(is_on_top, cold);
                None
            }),
            Op::LoopStep { to } => {
                let step = self.top_field(F64, STEP);
                self.set(to, step);
            }
            Op::PopLoop => self.pop(),
            _ => return None,
        }
        Some(())
    }

    pub(super) fn top(&mut self) -> Value {
        self.load_slot(Slot::STACK_TOP, I64)
    }

    fn top_field(&mut self, class: clif::Type, offset: i32) -> Value {
        let top = self.top();
        self.builder.ins().load(class, TRUSTED, top, offset)
    }

    pub(super) fn move_top(&mut self, top: Value, by: i64) -> Value {
        let top = self.builder.ins().iadd_imm_s(top, by);
        self.store_slot(Slot::STACK_TOP, top);
        top
    }

    pub(super) fn pop(&mut self) {
        let top = self.top();
        self.move_top(top, -ENTRY);
    }

    pub(super) fn has_ended(&mut self, counter: Slot, ty: Type, direction: Direction) -> Value {
        let mut value = self.get(counter, class(ty));
        if ty == Type::Int && direction != Direction::ByStep {
            let beyond = if direction == Direction::Up { IntCC::SignedGreaterThan } else { IntCC::SignedLessThan };
            let bound = self.top_field(I64, BOUND);
            return self.builder.ins().icmp(beyond, value, bound);
        }
        if ty == Type::Int {
            value = self.builder.ins().fcvt_from_sint(F64, value);
        }
        let limit = self.top_field(F64, LIMIT);
        let [above, below] =
            [FloatCC::GreaterThan, FloatCC::LessThan].map(|it| self.builder.ins().fcmp(it, value, limit));
        match direction {
            Direction::Up => above,
            Direction::Down => below,
            Direction::ByStep => {
                let (step, zero) = (self.top_field(F64, STEP), self.builder.ins().f64const(0.0));
                let [up, down] =
                    [FloatCC::GreaterThan, FloatCC::LessThan].map(|it| self.builder.ins().fcmp(it, step, zero));
                let [a, b] =
                    [(above, up), (below, down)].map(|(is, wanted)| self.builder.ins().icmp(IntCC::Equal, is, wanted));
                self.builder.ins().band(a, b)
            }
        }
    }

    pub(super) fn top_key(&mut self) -> Value {
        self.top_field(I64, KEY)
    }

    /// Pushes a loop that replaces no other.
    fn push_loop(&mut self, key: LoopKey, limit: Slot, step: Slot, cold: clif::Block) {
        let has_room = self.has_room_in(self.op.block);
        self.require(has_room, cold);
        if key.counter.is_some() {
            // Dialects differ on a step of 0.
            let step = self.int(step);
            self.require(step, cold);
        }
        let bound = self.bound(limit, step, cold);
        self.require_no_rival(key, cold);
        self.push_loop_entry(key, limit, step, bound);
    }

    pub(super) fn push_loop_entry(&mut self, key: LoopKey, limit: Slot, step: Slot, bound: Value) {
        let top = self.top();
        let (key, limit, step) = (self.constant(Entry::loop_key(key) as i64), self.float(limit), self.float(step));
        let top = self.move_top(top, ENTRY);
        for (value, field) in [(key, KEY), (limit, LIMIT), (step, STEP), (bound, BOUND)] {
            self.builder.ins().store(TRUSTED, value, top, field);
        }
    }

    pub(super) fn constant_bound(&mut self, limit: Slot, step: Slot) -> Option<Value> {
        nest::constant_bound(limit, step, self.symbols).map(|bound| self.constant(bound))
    }

    /// [`Entry::bound`]
    fn bound(&mut self, limit: Slot, step: Slot, cold: clif::Block) -> Value {
        if let Some(bound) = self.constant_bound(limit, step) {
            return bound;
        }
        let (limit, step, zero) = (self.float(limit), self.float(step), self.builder.ins().f64const(0.0));
        let (is_down, above) = (self.builder.ins().fcmp(FloatCC::LessThan, step, zero), self.builder.ins().ceil(limit));
        let inward = self.builder.ins().select(is_down, above, limit);
        let (bound, is_small) = self.floor(inward);
        self.require(is_small, cold);
        bound
    }

    /// Looks through the loops of the running subroutine for one that `key` might replace.
    pub(super) fn require_no_rival(&mut self, key: LoopKey, cold: clif::Block) {
        let (key, top) = (Entry::loop_key(key), self.top());
        let [search, is_loop, done] = [(); 3].map(|()| self.builder.create_block());
        let entry = self.builder.append_block_param(search, I64);
        self.builder.ins().jump(search, &[top.into()]);
        self.builder.switch_to_block(search);
        let other = self.builder.ins().load(I64, TRUSTED, entry, KEY);
        let ends = self.builder.ins().icmp_imm_u(IntCC::UnsignedLessThan, other, Entry::LOWEST_LOOP_KEY as i64);
        self.builder.ins().brif(ends, done, &[], is_loop, &[]);
        self.fill(is_loop, |this| {
            let difference = this.builder.ins().bxor_imm_u(other, key as i64);
            let differs = this.builder.ins().band_imm_s(difference, Entry::telling_bits(key) as i64);
            let below = this.builder.ins().iadd_imm_s(entry, -ENTRY);
            this.builder.ins().brif(differs, search, &[below.into()], cold, &[]);
        });
        self.builder.seal_block(search);
        self.fill(done, |_| {});
    }

    /// Leaves the region if the counter is beyond the bound that the plan counts on.
    pub(super) fn keep_to_bound(&mut self, counter: Slot, is_up: bool, body: BlockId) {
        let Some(bound) = self.plan.bound(self.op.block) else { return };
        let value = self.int(counter);
        let holds = self.builder.ins().icmp_imm_s(within(is_up), value, bound);
        self.require_or(holds, |this| {
            this.write_back();
            this.leave_at(body);
        });
    }

    /// Whether this loop is on top and has the bound that the plan may expect, and its bound if so.
    pub(super) fn top_bound(&mut self, count: Count, expected: Option<i64>) -> ([Option<Value>; 2], Value) {
        let (found, bound) = (self.top_key(), self.top_field(I64, BOUND));
        let is_on_top = self.builder.ins().icmp_imm_u(IntCC::Equal, found, Entry::loop_key(count.key) as i64);
        let is_expected = expected.map(|it| self.builder.ins().icmp_imm_s(IntCC::Equal, bound, it));
        ([Some(is_on_top), is_expected], expected.map_or(bound, |it| self.constant(it)))
    }

    /// The bound of this loop. It goes to `otherwise` unless that is on top and as expected.
    pub(super) fn require_on_top(&mut self, count: Count, expected: Option<i64>, otherwise: clif::Block) -> Value {
        let (conditions, bound) = self.top_bound(count, expected);
        conditions.into_iter().flatten().for_each(|holds| self.require(holds, otherwise));
        bound
    }

    /// The last value that the counter can take. If the loop is not on top and as expected, every value is beyond it.
    pub(super) fn last_count(&mut self, count: Count, expected: Option<i64>) -> Value {
        let (conditions, bound) = self.top_bound(count, expected);
        let passed = self.constant(if count.is_up { i32::MIN } else { i32::MAX }.into());
        conditions.into_iter().flatten().fold(bound, |bound, holds| self.builder.ins().select(holds, bound, passed))
    }

    /// Does a whole `NEXT` if its loop is on top. `in_full` adds the code for the other cases.
    pub(super) fn count(&mut self, count: Count, in_full: impl FnOnce(&mut Self)) {
        let (beyond, unusual) = (self.builder.create_block(), self.cold_block());
        let (is_resident, expected) = (self.clusters.of(self.node).count.is_some(), self.plan.bound(self.op.block));
        let (value, step) = (self.int(count.counter), self.int(count.step));
        let sum = self.builder.ins().iadd(value, step);
        self.set(count.counter, sum);
        let bound =
            if is_resident { self.builder.use_var(self.bound) } else { self.require_on_top(count, expected, unusual) };
        let goes_on = self.builder.ins().icmp(within(count.is_up), sum, bound);
        if self.sweep.is_some() {
            self.enter_if(goes_on, count.body, beyond);
        } else {
            self.require(goes_on, beyond);
            self.go_to(count.body);
        }
        self.slots.forget();
        let (node, loaded) = (self.node, self.loaded);
        // What follows changes the stack, so it is outside a cluster that holds the bound.
        let step_out = |this: &mut Self| {
            this.write_back();
            (this.node, this.loaded, this.sweep) = (Node::Between, None, None);
        };
        self.fill(beyond, |this| {
            if is_resident {
                let bound = this.require_on_top(count, None, unusual);
                let has_ended = this.builder.ins().icmp(within(count.is_up).complement(), sum, bound);
                this.require(has_ended, unusual);
            }
            let fits_any_counter = this.is_within(sum, i16::MIN.into(), i16::MAX.into());
            this.require(fits_any_counter, unusual);
            if is_resident {
                step_out(this);
            }
            this.pop();
            this.go_to(count.done);
        });
        (self.node, self.loaded) = (node, loaded);
        self.fill_coldly(unusual, |this| {
            step_out(this);
            // With the step as a constant, Cranelift would keep the old count alive all through the loop.
            let step = this.load_slot(count.step, I64);
            let value = this.builder.ins().isub(sum, step);
            this.set(count.counter, value);
            in_full(this);
        });
    }
}

/// How a counter that goes on stands to its bound.
fn within(is_up: bool) -> IntCC {
    if is_up { IntCC::SignedLessThanOrEqual } else { IntCC::SignedGreaterThanOrEqual }
}
