//! What goes into a region.

use mundart_ir::{Block, BlockId, Op, Position, Unit};
use mundart_runtime::{Shortcut, shortcut};
use rustc_hash::FxHashSet;
use std::collections::VecDeque;

/// A place in a region's control flow.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Node {
    Block(BlockId),
    /// The checks before the [`Sweep`](crate::sweep::Sweep) whose body starts with this block.
    Gate(BlockId),
    /// The copy of a block in a sweep.
    Swept(BlockId),
    /// Where every `RETURN` goes to pick the place that it continues at.
    Returning,
    /// On the way from one node to the next, where all values are in the frame.
    Between,
}

/// The blocks of one region.
pub struct Plan {
    pub(crate) entry: BlockId,
    /// In the order of the unit.
    pub(crate) blocks: Vec<BlockId>,
    /// The places that its `GOSUB`s come back to, where those are in the region too.
    pub(crate) returns: Vec<(Position, BlockId)>,
    size: usize,
}

impl Plan {
    /// The blocks nearest to `entry`, up to `budget` operations.
    pub fn new(unit: &Unit, entry: BlockId, budget: usize) -> Self {
        Self::with_callers(unit, entry, [], budget)
    }

    /// The same for an entry within subroutines, which are to go on at the places `callers`.
    pub fn with_callers(
        unit: &Unit,
        entry: BlockId,
        callers: impl IntoIterator<Item = Position>,
        budget: usize,
    ) -> Self {
        let returns: Vec<_> = callers.into_iter().filter_map(|place| Some((place, unit.entry(place)?))).collect();
        let mut seen = FxHashSet::default();
        let starts = [entry].into_iter().chain(returns.iter().map(|&(_, block)| block));
        let mut waiting: VecDeque<_> = starts.filter(|&block| seen.insert(block)).collect();
        let mut plan = Plan { entry, blocks: Vec::new(), returns, size: 0 };
        while let Some(id) = waiting.pop_front() {
            // A region can be left only at the start of a statement, so it takes the rest of each one that it begins.
            if plan.size >= budget && unit.started_by(id).is_some() {
                continue;
            }
            let block = unit.block(id);
            plan.blocks.push(id);
            plan.size += block.sites.len();
            let returns = block.ops.iter().filter_map(|op| match op {
                Op::PushReturn(position) => Some((*position, unit.entry(*position)?)),
                _ => None,
            });
            plan.returns.extend(returns.clone());
            let successors = block.jump.targets().into_iter().chain(returns.map(|(_, block)| block));
            waiting.extend(successors.filter(|&next| seen.insert(next)));
        }
        plan.blocks.sort();
        plan.returns.retain(|(_, block)| plan.blocks.binary_search(block).is_ok());
        plan.returns.sort();
        plan.returns.dedup();
        plan
    }

    /// The number of its operations, which is a measure of the time that compiling it takes.
    pub fn size(&self) -> usize {
        self.size
    }

    pub(crate) fn contains(&self, block: BlockId) -> bool {
        self.blocks.binary_search(&block).is_ok()
    }
}

/// Does the runtime do this operation in every case, on the frame?
pub(crate) fn is_call(op: &Op) -> bool {
    matches!(op, Op::Call { .. }) && shortcut_for(op).is_none()
}

pub(crate) fn shortcut_for(op: &Op) -> Option<Shortcut> {
    if let Op::Call { service, arguments, .. } = op { shortcut(service, arguments.len()) } else { None }
}

/// Does this jump go back in the text? Every loop has such a jump.
pub(crate) fn is_backward(unit: &Unit, from: &Block, to: BlockId) -> bool {
    unit.started_by(to).is_some_and(|statement| statement <= from.statement)
}
