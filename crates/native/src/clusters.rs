//! What the loops of a region keep in registers.
//!
//! A call to the runtime may change any variable and clobbers most registers. So values stay in registers only
//! within a *cluster*: a set of blocks that can all reach each other without such a call. They are loaded on each
//! edge into the cluster. The start of a loop parts clusters too, so that each inner loop has all the registers.

use crate::plan::{Node, Plan, is_backward, is_call};
use mundart_ir::{Block, Count, Holder, Jump, Kind, Op, Slot, Symbols, Type, Unit};
use petgraph::algo::kosaraju_scc;
use petgraph::graphmap::DiGraphMap;
use rustc_hash::FxHashMap;
use std::cmp::Reverse;

/// The most floats that one cluster keeps in registers, and the most other words. The busiest are chosen.
const MOST_FLOATS: usize = 12;
const MOST_WORDS: usize = 7;

#[derive(Default)]
pub(crate) struct Cluster {
    /// The variables and descriptors that are in registers at the start and end of each block.
    pub residents: Vec<Slot>,
    /// Its `NEXT`, if nothing else in it touches the control stack. Then that loop's bound is in a register too.
    pub count: Option<Count>,
}

pub(crate) struct Clusters {
    members: FxHashMap<Node, usize>,
    /// The first is empty, and stands for no cluster.
    all: Vec<Cluster>,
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
        let weight = |block: &Block| {
            4_u64.pow(loops.iter().filter(|span| span.contains(&block.statement)).count().min(16) as u32)
        };

        let mut clusters = Clusters { members: FxHashMap::default(), all: vec![Cluster::default()] };
        for nodes in kosaraju_scc(&graph).into_iter().filter(|it| it.len() > 1 || graph.contains_edge(it[0], it[0])) {
            clusters.members.extend(nodes.iter().map(|&node| (node, clusters.all.len())));
            let block = |node: &Node| if let Node::Block(id) = *node { Some(unit.block(id)) } else { None };
            let blocks: Vec<_> = nodes.iter().filter_map(block).collect();
            let residents = busiest(blocks.iter().map(|&block| (block, weight(block))), unit, symbols);
            let count = match blocks.into_iter().filter(|block| touches_stack(block)).collect::<Vec<_>>()[..] {
                [only] => only.as_count(),
                _ => None,
            };
            clusters.all.push(Cluster { residents, count });
        }
        clusters
    }

    pub(crate) fn of(&self, node: Node) -> &Cluster {
        &self.all[self.members.get(&node).copied().unwrap_or_default()]
    }
}

/// How `unit` holds the word in `slot`, if that is a variable or a descriptor.
pub(crate) fn held_as(slot: Slot, unit: &Unit, symbols: &Symbols) -> Type {
    match symbols.kind(slot) {
        Kind::Variable(ty) if !unit.narrow.contains_key(&Holder::Variable(slot)) => *ty,
        _ => Type::Int,
    }
}

fn busiest<'a>(blocks: impl Iterator<Item = (&'a Block, u64)>, unit: &Unit, symbols: &Symbols) -> Vec<Slot> {
    let mut uses = FxHashMap::<Slot, u64>::default();
    for (block, weight) in blocks {
        let read = block.ops.iter().flat_map(Op::operands).chain(block.jump.operands());
        // A variable saves more than a descriptor does, because it is also stored just before it is loaded.
        for slot in read.filter(|&slot| matches!(symbols.kind(slot), Kind::Variable(_))) {
            *uses.entry(slot).or_default() += 4 * weight;
        }
        block.ops.iter().flat_map(descriptors).for_each(|slot| *uses.entry(slot).or_default() += weight);
    }
    let mut slots: Vec<_> = uses.keys().copied().collect();
    slots.sort_by_key(|slot| (Reverse(uses[slot]), *slot));
    let (floats, words): (Vec<_>, Vec<_>) = slots.iter().partition(|&&slot| held_as(slot, unit, symbols).is_float());
    floats.into_iter().take(MOST_FLOATS).chain(words.into_iter().take(MOST_WORDS)).collect()
}

/// The descriptors that the common case of `op` reads, apart from those that it changes too.
fn descriptors(op: &Op) -> Vec<Slot> {
    match op {
        Op::Element { view, subscripts, .. } => (0..subscripts.len())
            .chain((0..subscripts.len()).rev().skip(1))
            .map(|dimension| view.extent(dimension))
            .collect(),
        Op::Load { view, .. } | Op::Store { view, .. } => vec![view.elements],
        Op::Code { .. } | Op::Join { .. } => vec![Slot::TEXT_BASE],
        _ => Vec::new(),
    }
}

fn touches_stack(block: &Block) -> bool {
    matches!(block.jump, Jump::Loop { .. } | Jump::Return)
        || block.ops.iter().any(|op| matches!(op, Op::PushReturn(_) | Op::FindLoop { .. } | Op::PopLoop))
}
