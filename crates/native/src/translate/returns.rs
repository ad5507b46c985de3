//! `GOSUB` and `RETURN`.

use super::stack::{ENTRY, KEY};
use super::{TRUSTED, Translator};
use crate::bridge;
use crate::plan::{Node, Place};
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{InstBuilder, Value};
use mundart_ir::Position;
use mundart_runtime::Entry;

impl Translator<'_> {
    /// There must be room.
    pub(super) fn push_return(&mut self, position: Position) {
        let (top, key) = (self.top(), self.constant(Entry::return_key(position) as i64));
        let top = self.move_top(top, ENTRY);
        self.builder.ins().store(TRUSTED, key, top, KEY);
    }

    pub(super) fn pop_return(&mut self) {
        match self.plan.few_returns.get(&self.op.block) {
            Some(places) => self.return_to_one_of(places),
            None => self.return_anywhere(),
        }
    }

    /// It drops the subroutine's loops on the way. For any other place it leaves the region.
    fn return_to_one_of(&mut self, places: &[Place]) {
        let (search, top) = (self.builder.create_block(), self.top());
        let entry = self.builder.append_block_param(search, I64);
        self.builder.ins().jump(search, &[top.into()]);
        self.builder.switch_to_block(search);
        let key = self.builder.ins().load(I64, TRUSTED, entry, KEY);
        for &(position, target) in places {
            let [found, other] = [(); 2].map(|()| self.builder.create_block());
            let is_it = self.builder.ins().icmp_imm_u(IntCC::Equal, key, Entry::return_key(position) as i64);
            self.builder.ins().brif(is_it, found, &[], other, &[]);
            self.fill(found, |this| {
                this.move_top(entry, -ENTRY);
                this.enter(target);
            });
            self.fill(other, |_| {});
        }
        let is_loop =
            self.builder.ins().icmp_imm_u(IntCC::UnsignedGreaterThanOrEqual, key, Entry::LOWEST_LOOP_KEY as i64);
        self.require_or(is_loop, |this| {
            let position = this.unwind();
            this.builder.ins().jump(this.exit, &[position.into()]);
        });
        let below = self.builder.ins().iadd_imm_s(entry, -ENTRY);
        self.builder.ins().jump(search, &[below.into()]);
        self.builder.seal_block(search);
    }

    /// Has the runtime do the `RETURN`, and gives the position to go on at.
    fn unwind(&mut self) -> Value {
        self.write_back();
        let position = self.call_coldly(bridge::pop_return as *const (), None);
        self.stop_if_failed(position);
        position
    }

    fn return_anywhere(&mut self) {
        let returning = self.starts[&Node::Returning];
        self.load_cluster(Node::Returning);
        self.loaded = Some(self.clusters.of(Node::Returning));
        let key = self.top_key();
        let position = self.builder.ins().iadd_imm_s(key, -(i64::from(Entry::GOSUB_TAG) << 32));
        let tag_difference = self.builder.ins().ushr_imm_u(position, 32);
        let is_on_top = self.builder.ins().icmp_imm_u(IntCC::Equal, tag_difference, 0);
        self.require_or(is_on_top, |this| {
            let position = this.unwind();
            this.builder.ins().jump(returning, &[position.into()]);
        });
        self.pop();
        self.builder.ins().jump(returning, &[position.into()]);
    }

    /// The block that a `RETURN` with many places ends in. It takes the position to go on at.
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
