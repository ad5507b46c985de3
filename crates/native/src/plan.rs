//! What goes into a region, and what is taken for granted there.

use crate::flow::Flow;
use crate::nest::{constant_bound, is_wild};
use mundart_ir::{Block, BlockId, Jump, LoopKey, Op, Position, Service, Slot, Symbols, Unit};
use mundart_runtime::{Entry, Machine};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::VecDeque;
use std::rc::Rc;

/// How many levels of subroutines a region that starts within them can return from.
const CALLERS: usize = 4;
/// The most operations that copies can add to a region.
const MOST_COPIED: usize = 600;
/// A `RETURN` with at most this many places to go on at tries them itself.
const FEW_PLACES: usize = 4;

/// A place in a region's control flow.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Node {
    Block(BlockId),
    /// The checks before the [`Sweep`](crate::sweep::Sweep) whose body starts with this block.
    Gate(BlockId),
    /// The copy of a block in a sweep.
    Swept(BlockId),
    /// Where a `RETURN` with many places goes to pick one.
    Returning,
    /// On the way from one node to the next, where all values are in the frame.
    Between,
}

impl Node {
    pub(crate) fn block(self) -> Option<BlockId> {
        if let Node::Block(id) = self { Some(id) } else { None }
    }
}

/// Where a `GOSUB` goes on.
pub(crate) type Place = (Position, BlockId);

/// The blocks of one region.
pub struct Plan {
    pub(crate) flow: Flow,
    pub(crate) entry: BlockId,
    /// In the order of the text.
    pub(crate) blocks: Vec<BlockId>,
    /// For each `RETURN` that has few, the places in the region that it is likely to go on at.
    pub(crate) few_returns: FxHashMap<BlockId, Vec<Place>>,
    /// Those of all the others.
    pub(crate) returns: Vec<Place>,
    /// The extents of the arrays that exist and that the region cannot drop, by their slots.
    pub(crate) extents: FxHashMap<Slot, i64>,
    /// The bound of each loop whose `FOR` has a constant limit. Another `FOR` may have pushed the loop, though.
    bounds: FxHashMap<u64, i64>,
    size: usize,
}

impl Plan {
    /// The blocks nearest to `entry`, up to about `budget` operations, for any state of the machine.
    pub fn new(unit: &Rc<Unit>, symbols: &Symbols, entry: BlockId, budget: usize) -> Self {
        Self::gather(unit, symbols, entry, &[], budget, |_| false)
    }

    /// The same for the subroutines that `machine` is in. One that `is_bold` also counts on its arrays.
    pub fn for_machine(unit: &Rc<Unit>, machine: &Machine, entry: BlockId, budget: usize, is_bold: bool) -> Self {
        let callers = machine.callers().take(CALLERS).filter_map(|place| Some((place, unit.entry(place)?)));
        // What follows a `DIM` is compiled when the array is there.
        let makes_array = |op: &Op| {
            let Op::Call { service: Service::Dim(array, _), .. } = *op else { return false };
            is_bold && !machine.has_array(machine.symbols.array_name(array))
        };
        let ends_here = |block: &Block| block.ops.iter().any(makes_array);
        let mut plan = Self::gather(unit, &machine.symbols, entry, &callers.collect::<Vec<_>>(), budget, ends_here);
        if is_bold && !plan.ops().any(is_wild) {
            let extents = plan.ops().flat_map(|op| match op {
                Op::Element { view, subscripts, .. } => (0..subscripts.len()).map(|it| view.extent(it)).collect(),
                _ => Vec::new(),
            });
            plan.extents = extents.map(|slot| (slot, machine.word(slot).int())).filter(|it| it.1 > 0).collect();
        }
        plan
    }

    fn gather(
        unit: &Rc<Unit>,
        symbols: &Symbols,
        entry: BlockId,
        callers: &[Place],
        budget: usize,
        ends_here: impl Fn(&Block) -> bool,
    ) -> Self {
        let (mut flow, mut blocks, mut seen) = (Flow::new(unit.clone()), Vec::new(), FxHashSet::default());
        let starts = [entry].into_iter().chain(callers.iter().map(|&(_, block)| block));
        let mut waiting: VecDeque<_> = starts.filter(|&block| seen.insert(block)).collect();
        let (mut size, mut room) = (0, MOST_COPIED.min(budget / 2));
        while let Some(id) = waiting.pop_front() {
            // A region can be left only at the start of a statement, so it takes the rest of each one that it begins.
            if size >= budget && flow.starts_statement(id) && !flow.is_copy(id) {
                continue;
            }
            if !flow.is_copy(id) {
                room -= flow.inline(id, room, symbols).unwrap_or(0);
            }
            blocks.push(id);
            size += flow.block(id).sites.len();
            let successors = flow.block(id).jump.targets().into_iter().chain(place_after(&flow, id).map(|it| it.1));
            let goes_on =
                |&next: &BlockId| !(ends_here(flow.block(id)) && flow.starts_statement(next)) || flow.is_copy(next);
            waiting.extend(successors.filter(goes_on).filter(|&next| seen.insert(next)));
        }
        blocks.sort_by_key(|&id| flow.order(id));
        let (few_returns, returns, extents, bounds) = Default::default();
        let mut plan = Plan { flow, entry, blocks, few_returns, returns, extents, bounds, size };
        plan.find_returns(callers);
        plan.bounds = plan.ops().filter_map(|op| key_and_bound(op, symbols)).collect();
        plan
    }

    fn find_returns(&mut self, callers: &[Place]) {
        let mut places_by_start = FxHashMap::<Vec<BlockId>, Vec<Place>>::default();
        let calls =
            self.blocks.iter().filter_map(|&id| Some((self.block(id).jump.targets(), place_after(&self.flow, id)?)));
        let starts = [self.entry].into_iter().chain(callers.iter().map(|it| it.1)).map(|start| vec![start]);
        for (start, place) in calls.chain(starts.zip(callers.iter().copied())).filter(|(_, it)| self.contains(it.1)) {
            places_by_start.entry(start).or_default().push(place);
        }
        let mut all = FxHashMap::<BlockId, Vec<Place>>::default();
        for (start, places) in places_by_start {
            self.ends_of(start).into_iter().for_each(|end| all.entry(end).or_default().extend(&places));
        }
        for (end, mut places) in all {
            places.sort();
            places.dedup();
            if places.len() <= FEW_PLACES {
                _ = self.few_returns.insert(end, places)
            } else {
                self.returns.extend(places)
            }
        }
        self.returns.sort();
        self.returns.dedup();
    }

    /// The `RETURN`s that can end the subroutine with these starts.
    fn ends_of(&self, mut waiting: Vec<BlockId>) -> Vec<BlockId> {
        let mut seen = FxHashSet::default();
        while let Some(id) = waiting.pop() {
            if self.contains(id) && seen.insert(id) {
                waiting
                    .extend(place_after(&self.flow, id).map_or_else(|| self.block(id).jump.targets(), |it| vec![it.1]));
            }
        }
        seen.into_iter().filter(|&id| self.block(id).jump == Jump::Return).collect()
    }

    /// The number of its operations, which is a measure of the time that compiling it takes.
    pub fn size(&self) -> usize {
        self.size
    }

    pub(crate) fn block(&self, id: BlockId) -> &Block {
        self.flow.block(id)
    }

    fn ops(&self) -> impl Iterator<Item = &Op> {
        self.blocks.iter().flat_map(|&id| &self.block(id).ops)
    }

    pub(crate) fn contains(&self, block: BlockId) -> bool {
        self.blocks.binary_search_by_key(&self.flow.order(block), |&id| self.flow.order(id)).is_ok()
    }

    /// Where control can go from a block.
    pub(crate) fn successors(&self, id: BlockId) -> Vec<Node> {
        match (&self.block(id).jump, self.few_returns.get(&id)) {
            (_, Some(places)) => places.iter().map(|&(_, block)| Node::Block(block)).collect(),
            (Jump::Return, None) => vec![Node::Returning],
            (jump, None) => jump.targets().into_iter().map(Node::Block).collect(),
        }
    }

    /// What the counter is kept to, if `id` ends in the test of a loop with a constant limit.
    pub(crate) fn bound(&self, id: BlockId) -> Option<i64> {
        let key = self.block(id).ops.iter().rev().find_map(loop_key)?;
        self.bounds.get(&Entry::loop_key(key)).copied()
    }
}

fn loop_key(op: &Op) -> Option<LoopKey> {
    if let Op::PushLoop { key, .. } | Op::FindLoop { key, .. } = *op { Some(key) } else { None }
}

fn key_and_bound(op: &Op, symbols: &Symbols) -> Option<(u64, i64)> {
    let Op::PushLoop { key, limit, step } = *op else { return None };
    Some((Entry::loop_key(key), constant_bound(limit, step, symbols)?))
}

/// The place that this block pushes, if it does.
fn place_after(flow: &Flow, id: BlockId) -> Option<Place> {
    flow.block(id).ops.iter().filter(|_| !flow.starts_copy(id)).find_map(|op| match *op {
        Op::PushReturn(position) => Some((position, flow.unit.entry(position)?)),
        _ => None,
    })
}
