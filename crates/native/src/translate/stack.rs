//! The control stack, and the loops on it.

use super::slots::class;
use super::{TRUSTED, Translator};
use crate::plan::Node;
use cranelift_codegen::ir::condcodes::{FloatCC, IntCC};
use cranelift_codegen::ir::types::{F64, I64};
use cranelift_codegen::ir::{self as clif, InstBuilder, Value};
use mundart_ir::{Count, Direction, LoopKey, Op, Slot, Type};
use mundart_runtime::Entry;
use std::mem::offset_of;

const ENTRY: i64 = size_of::<Entry>() as i64;
const KEY: i32 = offset_of!(Entry, key) as i32;
const LIMIT: i32 = offset_of!(Entry, limit) as i32;
const STEP: i32 = offset_of!(Entry, step) as i32;
const BOUND: i32 = offset_of!(Entry, bound) as i32;

impl<'a> Translator<'a> {
    /// Translates `op` if it works on the control stack.
    pub(super) fn stack(&mut self, op: &'a Op) -> Option<()> {
        match *op {
            Op::PushReturn(position) => {
                let (top, end) = (self.top(), self.load_slot(Slot::STACK_END, I64));
                let has_room = self.builder.ins().icmp(IntCC::UnsignedLessThan, top, end);
                self.insist(has_room);
                let (top, key) = (self.move_top(top, ENTRY), self.constant(Entry::return_key(position) as i64));
                self.builder.ins().store(TRUSTED, key, top, KEY);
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

    fn top(&mut self) -> Value {
        self.load_slot(Slot::STACK_TOP, I64)
    }

    fn top_field(&mut self, class: clif::Type, offset: i32) -> Value {
        let top = self.top();
        self.builder.ins().load(class, TRUSTED, top, offset)
    }

    fn move_top(&mut self, top: Value, by: i64) -> Value {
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
        let (top, end) = (self.top(), self.load_slot(Slot::STACK_END, I64));
        let has_room = self.builder.ins().icmp(IntCC::UnsignedLessThan, top, end);
        self.require(has_room, cold);
        if key.counter.is_some() {
            // Dialects differ on a step of 0.
            let step = self.int(step);
            self.require(step, cold);
        }
        let bound = self.bound(limit, step, cold);
        self.require_no_rival(Entry::loop_key(key), top, cold);
        let (key, limit, step) = (self.constant(Entry::loop_key(key) as i64), self.float(limit), self.float(step));
        let top = self.move_top(top, ENTRY);
        for (value, field) in [(key, KEY), (limit, LIMIT), (step, STEP), (bound, BOUND)] {
            self.builder.ins().store(TRUSTED, value, top, field);
        }
    }

    /// [`Entry::bound`]
    fn bound(&mut self, limit: Slot, step: Slot, cold: clif::Block) -> Value {
        if let (Some(limit), Some(step)) = (self.symbols.value(limit), self.symbols.value(step)) {
            return self.constant(Entry::bound(limit.f64(), step.f64()));
        }
        let (limit, step, zero) = (self.float(limit), self.float(step), self.builder.ins().f64const(0.0));
        let (is_down, above) = (self.builder.ins().fcmp(FloatCC::LessThan, step, zero), self.builder.ins().ceil(limit));
        let inward = self.builder.ins().select(is_down, above, limit);
        let (bound, is_small) = self.floor(inward);
        self.require(is_small, cold);
        bound
    }

    /// Looks through the loops of the running subroutine for one that `key` might replace.
    fn require_no_rival(&mut self, key: u64, top: Value, cold: clif::Block) {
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

    /// Whether this loop is on top, and its bound if it is.
    pub(super) fn top_bound(&mut self, count: Count) -> (Value, Value) {
        let (found, bound) = (self.top_key(), self.top_field(I64, BOUND));
        (self.builder.ins().icmp_imm_u(IntCC::Equal, found, Entry::loop_key(count.key) as i64), bound)
    }

    /// The last value that the counter can take. If the loop is not on top, every value is beyond it.
    pub(super) fn last_count(&mut self, count: Count) -> Value {
        let (is_on_top, bound) = self.top_bound(count);
        let passed = self.constant(if count.is_up { i32::MIN } else { i32::MAX }.into());
        self.builder.ins().select(is_on_top, bound, passed)
    }

    /// Does a whole `NEXT` if its loop is on top and goes on. `in_full` adds the code for the other cases.
    pub(super) fn count(&mut self, count: Count, in_full: impl FnOnce(&mut Self)) {
        let otherwise = self.builder.create_block();
        let is_resident = self.clusters.of(self.node).count.is_some();
        let bound = if is_resident { self.builder.use_var(self.bound) } else { self.last_count(count) };
        let (value, step) = (self.int(count.counter), self.int(count.step));
        let sum = self.builder.ins().iadd(value, step);
        let within = if count.is_up { IntCC::SignedLessThanOrEqual } else { IntCC::SignedGreaterThanOrEqual };
        let goes_on = self.builder.ins().icmp(within, sum, bound);
        self.set(count.counter, sum);
        if self.sweep.is_some() {
            self.enter_if(goes_on, count.body, otherwise);
        } else {
            self.require(goes_on, otherwise);
            self.go_to(count.body);
        }
        // The other cases take the step back. They can change the stack, so they are outside the cluster.
        self.slots.forget();
        self.fill(otherwise, |this| {
            this.write_back();
            (this.node, this.loaded, this.sweep) = (Node::Between, None, None);
            // With the step as a constant, Cranelift would keep the old count alive all through the loop.
            let step = this.load_slot(count.step, I64);
            let value = this.builder.ins().isub(sum, step);
            this.set(count.counter, value);
            in_full(this);
        });
    }
}
