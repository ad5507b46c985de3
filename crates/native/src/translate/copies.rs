//! The entries of the control stack that [copies](crate::flow) do without.

use super::Translator;
use super::stack::ENTRY;
use crate::bridge::{self, Leaving};
use crate::nest::Owed;
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{InstBuilder, Value};
use mundart_ir::{BlockId, LoopKey, OpId, Slot};

impl Translator<'_> {
    /// Whether the stack has room for one more entry in this block, with all that are owed there.
    pub(super) fn has_room_in(&mut self, block: BlockId) -> Value {
        let (top, end) = (self.top(), self.load_slot(Slot::STACK_END, I64));
        let top = self.builder.ins().iadd_imm_s(top, ENTRY * self.plan.flow.owed(block).len() as i64);
        self.builder.ins().icmp(IntCC::UnsignedLessThan, top, end)
    }

    pub(super) fn insist_on_room(&mut self) {
        if !self.is_proven() {
            let has_room = self.has_room_in(self.op.block);
            self.insist(has_room);
        }
    }

    pub(super) fn push_owed(&mut self, block: BlockId) {
        for &owed in self.plan.flow.owed(block) {
            match owed {
                Owed::Return(position) => self.push_return(position),
                Owed::Loop { key, limit, step } => {
                    self.constant_bound(limit, step).inspect(|&bound| self.push_loop_entry(key, limit, step, bound));
                }
            }
        }
    }

    /// The `FOR` of an unrolled loop. If that has no room, or must drop an unfinished loop, the runtime does the rest
    /// of its block, and control leaves the region.
    pub(super) fn start_unrolled(&mut self, key: LoopKey) {
        let (flow, OpId { block, index }) = (&self.plan.flow, self.op);
        let is_in_subroutine = flow.owed(block).iter().any(|owed| matches!(owed, Owed::Return(_)));
        let (unusual, usual) = (self.cold_block(), self.builder.create_block());
        if !self.is_proven() {
            let has_room = self.has_room_in(block);
            self.require(has_room, unusual);
        }
        if !is_in_subroutine {
            self.require_no_rival(key, unusual);
        }
        self.builder.ins().jump(usual, &[]);
        self.fill_coldly(unusual, |this| {
            this.save();
            this.push_owed(block);
            for (op, index) in flow.block(block).ops[index as usize..].iter().zip(index..) {
                let answer = this.call_coldly(bridge::execute as *const (), Some(op));
                let (succeeded, op) = (this.succeeded(answer), OpId { block: flow.origin(block), index });
                this.require_or(succeeded, |this| this.hand_back(Leaving::Stopped(op)));
            }
            this.hand_back(Leaving::Reached(flow.block(flow.block(block).jump.targets()[0]).statement));
        });
        self.fill(usual, |_| {});
    }
}
