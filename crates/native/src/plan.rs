//! What goes into a region, and which variables its loops keep in registers.
//!
//! A call to the runtime may change any variable and clobbers most registers. So variables stay in registers only
//! within a *cluster*: a set of blocks that can all reach each other without such a call. They are loaded on each
//! edge into the cluster. The start of a loop parts clusters too, so that each inner loop has all the registers.

use mundart_ir::{Block, BlockId, Jump, Kind, Op, Position, Slot, Symbols, Unit};
use petgraph::algo::kosaraju_scc;
use petgraph::graphmap::DiGraphMap;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::VecDeque;

/// The most variables that one cluster keeps in registers. The busiest are chosen.
const MOST_RESIDENTS: usize = 24;

/// A place in a region's control flow.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Node {
    Block(BlockId),
    /// Where every `RETURN` goes to pick the place that it continues at.
    Returning,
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
        let mut plan = Plan { entry, blocks: Vec::new(), returns: Vec::new(), size: 0 };
        let (mut waiting, mut seen) = (VecDeque::from([entry]), FxHashSet::from_iter([entry]));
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
    matches!(op, Op::Call { .. })
}

/// Does this jump go back in the text? Every loop has such a jump.
pub(crate) fn is_backward(unit: &Unit, from: &Block, to: BlockId) -> bool {
    unit.started_by(to).is_some_and(|statement| statement <= from.statement)
}

pub(crate) struct Clusters {
    members: FxHashMap<Node, usize>,
    residents: Vec<Vec<Slot>>,
}

impl Clusters {
    pub(crate) fn new(unit: &Unit, symbols: &Symbols, plan: &Plan) -> Self {
        let mut graph = DiGraphMap::<Node, ()>::new();
        let mut loops = Vec::new();
        for &id in &plan.blocks {
            let block = unit.block(id);
            let targets = block.jump.targets();
            let starts = targets.iter().filter(|&&to| is_backward(unit, block, to));
            loops.extend(starts.map(|&to| unit.block(to).statement..=block.statement));
            if !block.ops.iter().any(|op| is_call(op) || matches!(op, Op::PushLoop { .. })) {
                let nodes =
                    targets.into_iter().map(Node::Block).chain((block.jump == Jump::Return).then_some(Node::Returning));
                nodes.for_each(|to| _ = graph.add_edge(Node::Block(id), to, ()));
            }
        }
        plan.returns.iter().for_each(|&(_, to)| _ = graph.add_edge(Node::Returning, Node::Block(to), ()));

        let mut clusters = Clusters { members: FxHashMap::default(), residents: Vec::new() };
        for nodes in kosaraju_scc(&graph).into_iter().filter(|it| it.len() > 1 || graph.contains_edge(it[0], it[0])) {
            let mut uses = FxHashMap::<Slot, u64>::default();
            for &node in &nodes {
                clusters.members.insert(node, clusters.residents.len());
                let Node::Block(id) = node else { continue };
                let block = unit.block(id);
                let weight =
                    4_u64.pow(loops.iter().filter(|span| span.contains(&block.statement)).count().min(16) as u32);
                let read = block.ops.iter().flat_map(Op::operands).chain(block.jump.operands());
                for slot in read.filter(|&slot| matches!(symbols.kind(slot), Kind::Variable(_))) {
                    *uses.entry(slot).or_default() += weight;
                }
            }
            let mut busiest: Vec<_> = uses.into_iter().map(|(slot, count)| (std::cmp::Reverse(count), slot)).collect();
            busiest.sort();
            clusters.residents.push(busiest.into_iter().take(MOST_RESIDENTS).map(|(_, slot)| slot).collect());
        }
        clusters
    }

    /// The variables that are in registers at the start and end of `node`.
    pub(crate) fn residents(&self, node: Node) -> &[Slot] {
        self.members.get(&node).map_or(&[], |&cluster| &self.residents[cluster])
    }
}
