//! Jumps.

use super::Translator;
use crate::bridge::{self, Leaving};
use crate::plan::Node;
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{self as clif, InstBuilder, Value};
use cranelift_frontend::Switch;
use mundart_ir::{BlockId, Direction, Jump, Relation, Slot, Type};
use mundart_runtime::Machine;

impl<'a> Translator<'a> {
    pub(super) fn jump(&mut self, jump: &'a Jump) {
        match *jump {
            Jump::To(target) => self.go_to(target),
            Jump::Branch { relation: Relation::UNEQUAL, ty: Type::Int, a, b, yes, no }
                if self.symbols.value(b).is_some_and(|word| word.int() == 0) =>
            {
                let value = self.int(a);
                self.fork_on(value, |this| this.go_to(yes), |this| this.go_to(no));
            }
            Jump::Branch { relation, ty, a, b, yes, no } => {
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
                self.fork(has_ended, finish, |this| {
                    if ty == Type::Int && direction != Direction::ByStep {
                        this.keep_to_bound(counter, direction == Direction::Up, body);
                    }
                    this.go_to(body);
                });
            }
            Jump::Return => self.pop_return(),
            Jump::Exit(_) => {
                self.save();
                self.leave(|op| Leaving::Exit(op.block));
            }
        }
    }

    pub(super) fn fork(&mut self, condition: Value, yes: impl FnOnce(&mut Self), no: impl FnOnce(&mut Self)) {
        let (if_so, if_not) = (self.builder.create_block(), self.builder.create_block());
        self.builder.ins().brif(condition, if_so, &[], if_not, &[]);
        self.fill(if_so, yes);
        self.fill(if_not, no);
    }

    /// Fills a block whose only predecessor is done.
    pub(super) fn fill(&mut self, block: clif::Block, contents: impl FnOnce(&mut Self)) {
        self.builder.seal_block(block);
        self.builder.switch_to_block(block);
        contents(self);
    }

    pub(super) fn switch(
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

    /// Ends the current block with a jump to `target`, which need not be in the region.
    pub(super) fn go_to(&mut self, target: BlockId) {
        if !self.plan.contains(target) {
            self.write_back();
            return self.leave_at(target);
        }
        if !self.plan.flow.is_backward(self.op.block, target) {
            return self.enter(target);
        }
        let fuel = self.descriptor(Slot::FUEL);
        let (fuel, empty) = (self.builder.ins().iadd_imm_s(fuel, -1), self.cold_block());
        self.assign(Slot::FUEL, fuel);
        self.enter_if(fuel, target, empty);
        self.fill_coldly(empty, |this| {
            this.write_back();
            let (answer, full) = (this.call_coldly(bridge::refuel as *const (), None), Machine::TANK.into());
            let (goes_on, full) = (this.succeeded(answer), this.constant(full));
            this.store_slot(Slot::FUEL, full);
            this.require_or(goes_on, |this| this.leave_at(target));
            // The residents are loaded afresh, so that this rare way has no say in their registers.
            let loaded = this.loaded.take();
            this.enter(target);
            this.loaded = loaded;
        });
    }

    /// Counts the statement that `block` starts, and leaves if that is one too many.
    pub(super) fn count_step(&mut self, block: BlockId) {
        let steps = self.descriptor(Slot::STEPS);
        let left = self.builder.ins().iadd_imm_s(steps, -1);
        self.assign(Slot::STEPS, left);
        if self.sweep.is_none_or(|sweep| !sweep.has_single_trips) {
            let is_allowed = self.builder.ins().icmp_imm_s(IntCC::SignedGreaterThanOrEqual, left, 0);
            self.require_or(is_allowed, |this| {
                this.write_back();
                this.leave_at(block);
            });
        }
    }

    /// The copy of `target` that suits the way there.
    fn node_for(&self, target: BlockId) -> Node {
        match self.sweep {
            Some(sweep) if sweep.blocks.contains(&target) => Node::Swept(target),
            _ if !self.is_loaded(Node::Block(target)) && self.starts.contains_key(&Node::Gate(target)) => {
                Node::Gate(target)
            }
            _ => Node::Block(target),
        }
    }

    pub(super) fn enter(&mut self, target: BlockId) {
        self.begin(self.node_for(target));
    }

    /// Ends the current block. Within a cluster that takes one branch, and nothing is worked out twice for it.
    pub(super) fn enter_if(&mut self, condition: Value, target: BlockId, otherwise: clif::Block) {
        let node = self.node_for(target);
        let way = if self.is_loaded(node) { self.starts[&node] } else { self.builder.create_block() };
        self.builder.ins().brif(condition, way, &[], otherwise, &[]);
        if !self.is_loaded(node) {
            self.fill(way, |this| this.begin(node));
        }
    }
}
