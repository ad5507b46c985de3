//! The register virtual machine.
//!
//! Its registers are the slots of the frame, so it shares all state with the runtime and with native code. An
//! instruction does only the common case of its operation. For any other case it does nothing, and the runtime
//! carries out the operations that the instruction was made from.

mod assemble;
mod dispatch;
mod frame;
mod instruction;
mod step;

use dispatch::Cell;
use instruction::Instruction;
use mundart_ir::{BlockId, OpId, Symbols, Unit};
use mundart_runtime::{Attendant, Machine, Outcome};
use std::rc::Rc;

/// A unit, assembled.
pub struct Code {
    unit: Rc<Unit>,
    cells: Vec<Cell>,
    /// For each instruction, its first operation and how many it stands for.
    origins: Vec<(OpId, u32)>,
    /// For each block, the index of its first instruction and that of its jump.
    starts: Vec<(u32, u32)>,
    /// The size of the frame that the instructions need.
    slots: usize,
}

impl Code {
    /// Assembles `unit`, whose slots are those of `symbols`.
    pub fn new(unit: Rc<Unit>, symbols: &Symbols) -> Self {
        assemble::assemble(unit, symbols)
    }

    /// Runs from the start of `block`, which must not be a bypassed one.
    pub fn run(&self, machine: &mut Machine, block: BlockId, attendant: &mut Attendant) -> Outcome {
        self.run_from(machine, attendant, self.starts[block.index()].0)
    }

    /// Runs from the middle of a block.
    pub fn resume(&self, machine: &mut Machine, op: OpId, attendant: &mut Attendant) -> Outcome {
        let rest = self.unit.block(op.block).ops.len() as u32 - op.index;
        match self.delegate(machine, op, rest) {
            Ok(()) => self.run_from(machine, attendant, self.starts[op.block.index()].1),
            Err(outcome) => outcome,
        }
    }

    /// From now on, hands back control whenever `block` is reached. It must start a statement.
    pub fn yield_at(&mut self, block: BlockId) {
        if let Some(statement) = self.unit.started_by(block) {
            self.cells[self.starts[block.index()].0 as usize] = Instruction::Yield { statement }.into();
        }
    }

    /// Has the runtime carry out `count` operations from `first` on.
    #[inline]
    fn delegate(&self, machine: &mut Machine, first: OpId, count: u32) -> Result<(), Outcome> {
        let ops = &self.unit.block(first.block).ops;
        (first.index..first.index + count).try_for_each(|index| {
            machine.execute(&ops[index as usize]).map_err(|stop| Outcome::Stopped(OpId { index, ..first }, stop))
        })
    }
}
