//! Jumps, and the control stack.

use super::slots::class;
use super::{TRUSTED, Translator};
use crate::bridge::{self, Leaving};
use crate::plan::{Node, is_backward};
use cranelift_codegen::ir::condcodes::{FloatCC, IntCC};
use cranelift_codegen::ir::types::{F64, I64};
use cranelift_codegen::ir::{self as clif, InstBuilder, Value};
use cranelift_frontend::Switch;
use mundart_ir::{BlockId, Direction, Jump, Op, Slot, Type};
use mundart_runtime::{Entry, Machine};
use std::mem::offset_of;

const ENTRY: i64 = size_of::<Entry>() as i64;
const KEY: i32 = offset_of!(Entry, key) as i32;
const LIMIT: i32 = offset_of!(Entry, limit) as i32;
const STEP: i32 = offset_of!(Entry, step) as i32;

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
            Op::FindLoop { key, .. } => self.usually(op, |this, cold| {
                let found = this.top_field(I64, KEY);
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

    fn pop(&mut self) {
        let top = self.top();
        self.move_top(top, -ENTRY);
    }

    pub(super) fn jump(&mut self, jump: &'a Jump) {
        match *jump {
            Jump::To(target) => self.go_to(target),
            Jump::Branch { relation, ref ty, a, b, yes, no } => {
                let holds = self.comparison(relation, ty, a, b);
                self.fork(holds, |this| this.go_to(yes), |this| this.go_to(no));
            }
            Jump::Switch { selector, ref targets, otherwise } => {
                let selector = self.int(selector);
                let cases = (1..).zip(targets.iter().copied()).collect();
                self.switch(selector, cases, Self::go_to, |this| this.go_to(otherwise));
            }
            Jump::Loop { counter, ty, direction, body, done } => {
                let has_ended = self.has_ended(counter, ty, direction);
                let finish = |this: &mut Self| {
                    this.pop();
                    this.go_to(done);
                };
                self.fork(has_ended, finish, |this| this.go_to(body));
            }
            Jump::Return => self.pop_return(),
            Jump::Exit(_) => {
                self.save_temporaries();
                self.leave(Leaving::Exit(self.op.block));
            }
        }
    }

    fn fork(&mut self, condition: Value, yes: impl FnOnce(&mut Self), no: impl FnOnce(&mut Self)) {
        let (if_so, if_not) = (self.builder.create_block(), self.builder.create_block());
        self.builder.ins().brif(condition, if_so, &[], if_not, &[]);
        self.fill(if_so, yes);
        self.fill(if_not, no);
    }

    /// Fills a block whose only predecessor is done.
    fn fill(&mut self, block: clif::Block, contents: impl FnOnce(&mut Self)) {
        self.builder.seal_block(block);
        self.builder.switch_to_block(block);
        contents(self);
    }

    fn switch(
        &mut self,
        selector: Value,
        cases: Vec<(u32, BlockId)>,
        go: fn(&mut Self, BlockId),
        otherwise: impl FnOnce(&mut Self),
    ) {
        let (mut switch, default) = (Switch::new(), self.builder.create_block());
        let cases: Vec<_> =
            cases.into_iter().map(|(value, target)| (value, self.builder.create_block(), target)).collect();
        cases.iter().for_each(|&(value, block, _)| switch.set_entry(value.into(), block));
        switch.emit(&mut self.builder, selector, default);
        cases.into_iter().for_each(|(_, block, target)| self.fill(block, |this| go(this, target)));
        self.fill(default, otherwise);
    }

    fn has_ended(&mut self, counter: Slot, ty: Type, direction: Direction) -> Value {
        let mut value = self.get(counter, class(ty));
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

    /// Ends the current block with a jump to `target`, which need not be in the region.
    fn go_to(&mut self, target: BlockId) {
        let reached = Leaving::Reached(self.unit.block(target).statement);
        if !self.plan.contains(target) {
            return self.leave(reached);
        }
        if is_backward(self.unit, self.unit.block(self.op.block), target) {
            self.burn_fuel(reached);
        }
        self.enter(target);
    }

    fn enter(&mut self, target: BlockId) {
        self.begin(Node::Block(target), self.clusters.residents(self.node));
    }

    fn burn_fuel(&mut self, pause: Leaving) {
        let fuel = self.builder.use_var(self.fuel);
        let fuel = self.builder.ins().iadd_imm_s(fuel, -1);
        self.builder.def_var(self.fuel, fuel);
        let (next, empty) = (self.builder.create_block(), self.cold_block());
        self.builder.ins().brif(fuel, next, &[], empty, &[]);
        self.fill(empty, |this| {
            let (full, answer) =
                (this.constant(Machine::TANK.into()), this.call_coldly(bridge::refuel as *const (), fuel));
            this.builder.def_var(this.fuel, full);
            let (goes_on, code) = (this.succeeded(answer), this.constant(pause.pack()));
            this.builder.ins().brif(goes_on, next, &[], this.exit, &[code.into()]);
        });
        self.fill(next, |_| {});
    }

    fn pop_return(&mut self) {
        let returning = self.starts[&Node::Returning];
        self.load_residents(Node::Returning, self.clusters.residents(self.node));
        let key = self.top_field(I64, KEY);
        let position = self.builder.ins().iadd_imm_s(key, -(i64::from(Entry::GOSUB_TAG) << 32));
        let tag_difference = self.builder.ins().ushr_imm_u(position, 32);
        let is_on_top = self.builder.ins().icmp_imm_u(IntCC::Equal, tag_difference, 0);
        self.require_or(is_on_top, |this| {
            let position = this.call_coldly(bridge::pop_return as *const (), key);
            this.stop_if_failed(position);
            this.builder.current_block().inspect(|&rest| this.builder.set_cold_block(rest));
            this.builder.ins().jump(returning, &[position.into()]);
        });
        self.pop();
        self.builder.ins().jump(returning, &[position.into()]);
    }

    /// The block that every `RETURN` ends in. It takes the position to go on at.
    pub(super) fn returning(&mut self) {
        self.node = Node::Returning;
        let block = self.starts[&self.node];
        let position = self.builder.block_params(block)[0];
        self.builder.switch_to_block(block);
        let cases = self.plan.returns.iter().map(|&(position, target)| (position.0, target)).collect();
        self.switch(position, cases, Self::enter, |this| _ = this.builder.ins().jump(this.exit, &[position.into()]));
    }
}
