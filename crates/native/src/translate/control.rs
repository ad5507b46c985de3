//! Jumps.

use super::Translator;
use crate::bridge::{self, Leaving};
use crate::plan::{Node, is_backward};
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{self as clif, InstBuilder, Value};
use cranelift_frontend::Switch;
use mundart_ir::{Block, BlockId, Jump, Slot};
use mundart_runtime::{Entry, Machine};

impl<'a> Translator<'a> {
    pub(super) fn jump(&mut self, jump: &'a Jump) {
        match *jump {
            Jump::To(target) => self.go_to(target),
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
                self.fork(has_ended, finish, |this| this.go_to(body));
            }
            Jump::Return => self.pop_return(),
            Jump::Exit(_) => {
                self.save();
                self.leave(Leaving::Exit(self.op.block));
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

    /// Ends the current block with a jump to `target`, which need not be in the region.
    pub(super) fn go_to(&mut self, target: BlockId) {
        let reached = Leaving::Reached(self.unit.block(target).statement);
        if !self.plan.contains(target) {
            self.write_back();
            return self.leave(reached);
        }
        if !is_backward(self.unit, self.unit.block(self.op.block), target) {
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
            this.require_or(goes_on, |this| this.leave(reached));
            // The residents are loaded afresh, so that this rare way has no say in their registers.
            let loaded = this.loaded.take();
            this.enter(target);
            this.loaded = loaded;
        });
    }

    /// Counts the statement that `block` starts, and leaves if that is one too many.
    pub(super) fn count_step(&mut self, block: &Block) {
        let steps = self.descriptor(Slot::STEPS);
        let left = self.builder.ins().iadd_imm_s(steps, -1);
        self.assign(Slot::STEPS, left);
        if self.sweep.is_none_or(|sweep| !sweep.has_single_trips) {
            let is_allowed = self.builder.ins().icmp_imm_s(IntCC::SignedGreaterThanOrEqual, left, 0);
            self.require_or(is_allowed, |this| {
                this.write_back();
                this.leave(Leaving::Reached(block.statement));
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

    fn pop_return(&mut self) {
        let returning = self.starts[&Node::Returning];
        self.load_cluster(Node::Returning);
        self.loaded = Some(self.clusters.of(Node::Returning));
        let key = self.top_key();
        let position = self.builder.ins().iadd_imm_s(key, -(i64::from(Entry::GOSUB_TAG) << 32));
        let tag_difference = self.builder.ins().ushr_imm_u(position, 32);
        let is_on_top = self.builder.ins().icmp_imm_u(IntCC::Equal, tag_difference, 0);
        self.require_or(is_on_top, |this| {
            this.write_back();
            let position = this.call_coldly(bridge::pop_return as *const (), None);
            this.stop_if_failed(position);
            this.builder.ins().jump(returning, &[position.into()]);
        });
        self.pop();
        self.builder.ins().jump(returning, &[position.into()]);
    }

    /// The block that every `RETURN` ends in. It takes the position to go on at.
    pub(super) fn returning(&mut self) {
        (self.node, self.loaded) = (Node::Returning, Some(self.clusters.of(Node::Returning)));
        let block = self.starts[&self.node];
        let position = self.builder.block_params(block)[0];
        self.builder.switch_to_block(block);
        let cases = self.plan.returns.iter().map(|&(position, target)| (position.0, target)).collect();
        self.switch(position, cases, Self::enter, |this| {
            this.write_back();
            this.builder.ins().jump(this.exit, &[position.into()]);
        });
    }
}
