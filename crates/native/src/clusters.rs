//! What the loops of a region keep in registers.
//!
//! A call to the runtime may change any variable and clobbers most registers. So values stay in registers only
//! within a *cluster*: a set of blocks that can all reach each other without such a call. They are loaded on each
//! edge into the cluster. The start of a loop parts clusters too, so that each inner loop has all the registers.

use crate::flow::Order;
use crate::nest::is_call;
use crate::plan::{Node, Plan};
use crate::sweep::Sweep;
use mundart_ir::{BlockId, Count, Holder, Jump, Kind, Op, OpId, Slot, Symbols, Type, Unit};
use petgraph::algo::kosaraju_scc;
use petgraph::graphmap::DiGraphMap;
use rustc_hash::FxHashMap;
use std::cmp::Reverse;
use std::ops::RangeInclusive;

/// The most floats that one cluster keeps in registers, and the most other words. The busiest are chosen.
const MOST_FLOATS: usize = 12;
const MOST_WORDS: usize = 8;

#[derive(Default)]
pub(crate) struct Cluster {
    /// The variables and descriptors that are in registers at the start and end of each block.
    pub residents: Vec<Slot>,
    /// Those of them that it changes. They reach the frame only when control leaves it, or the runtime is called.
    pub changed: Vec<Slot>,
    /// Its `NEXT`, if nothing else in it touches the control stack. Then that loop's bound is in a register too. With
    /// it comes the bound that the plan keeps the counter to.
    pub count: Option<(Count, Option<i64>)>,
}

pub(crate) struct Clusters {
    members: FxHashMap<Node, usize>,
    /// The first is empty, and stands for no cluster.
    all: Vec<Cluster>,
    pub sweeps: Vec<Sweep>,
}

impl Clusters {
    pub(crate) fn new(symbols: &Symbols, plan: &Plan) -> Self {
        let (graph, loops) = (edges(plan), loops(plan));
        let weight =
            |id| 4_u64.pow(loops.iter().filter(|span| span.contains(&plan.flow.order(id))).count().min(16) as u32);

        let mut clusters =
            Clusters { members: FxHashMap::default(), all: vec![Cluster::default()], sweeps: Vec::new() };
        for nodes in kosaraju_scc(&graph).into_iter().filter(|it| it.len() > 1 || graph.contains_edge(it[0], it[0])) {
            let blocks: Vec<_> = nodes.iter().filter_map(|node| node.block()).collect();
            let count = match blocks.iter().filter(|&&id| touches_stack(plan, id)).collect::<Vec<_>>()[..] {
                [&only] => plan.block(only).as_count().map(|count| (count, plan.bound(only))),
                _ => None,
            };
            let weighted: Vec<_> = blocks.iter().map(|&id| (id, weight(id))).collect();
            let written: Vec<_> = blocks.iter().flat_map(|&id| &plan.block(id).ops).filter_map(Op::result).collect();
            let cluster = |sweep: Option<&Sweep>| {
                let residents = busiest(&weighted, sweep, plan, symbols);
                let changes =
                    |slot: &Slot| written.contains(slot) || matches!(*slot, Slot::FUEL | Slot::STEPS | Slot::TEXT_END);
                Cluster { changed: residents.iter().copied().filter(changes).collect(), residents, count }
            };
            clusters.add(nodes, cluster(None));
            if let Some(sweep) =
                count.and_then(|(count, bound)| Sweep::new(count, bound, blocks, &written, plan, symbols))
            {
                clusters.add(sweep.blocks.iter().copied().map(Node::Swept), cluster(Some(&sweep)));
                clusters.sweeps.push(sweep);
            }
        }
        clusters
    }

    fn add(&mut self, nodes: impl IntoIterator<Item = Node>, cluster: Cluster) {
        self.members.extend(nodes.into_iter().map(|node| (node, self.all.len())));
        self.all.push(cluster);
    }

    pub(crate) fn of(&self, node: Node) -> &Cluster {
        &self.all[self.members.get(&node).copied().unwrap_or_default()]
    }
}

/// The jumps that can lie within a cluster.
fn edges(plan: &Plan) -> DiGraphMap<Node, ()> {
    let mut graph = DiGraphMap::new();
    for &id in &plan.blocks {
        let starts_loop = |op: &Op| matches!(op, Op::PushLoop { .. }) && !plan.flow.starts_copy(id);
        if !plan.block(id).ops.iter().any(|op| is_call(op) || starts_loop(op)) {
            graph.extend(plan.successors(id).into_iter().map(|to| (Node::Block(id), to)));
        }
    }
    graph.extend(plan.returns.iter().map(|&(_, to)| (Node::Returning, Node::Block(to))));
    graph
}

/// The blocks that each backward jump goes round.
fn loops(plan: &Plan) -> Vec<RangeInclusive<Order>> {
    let spans = plan.blocks.iter().flat_map(|&id| {
        let starts = plan.block(id).jump.targets().into_iter().filter(move |&to| plan.flow.is_backward(id, to));
        starts.map(move |to| plan.flow.order(to)..=plan.flow.order(id))
    });
    spans.collect()
}

/// How `unit` holds the word in `slot`, if that is a variable or a descriptor.
pub(crate) fn held_as(slot: Slot, unit: &Unit, symbols: &Symbols) -> Type {
    match symbols.kind(slot) {
        Kind::Variable(ty) if !unit.narrow.contains_key(&Holder::Variable(slot)) => *ty,
        _ => Type::Int,
    }
}

/// What the gate of a `sweep` works out needs no variables or descriptors in the loop.
fn busiest(blocks: &[(BlockId, u64)], sweep: Option<&Sweep>, plan: &Plan, symbols: &Symbols) -> Vec<Slot> {
    let mut uses = FxHashMap::<Slot, u64>::default();
    for &(id, weight) in blocks {
        let block = plan.block(id);
        let is_settled = |op: &Op, index| {
            matches!(op, Op::Element { .. } | Op::Load { .. } | Op::Store { .. })
                && sweep.is_some_and(|it| it.proves(OpId { block: id, index }))
        };
        let burns = |to| plan.flow.is_backward(id, to) && (sweep.is_none() || block.as_count().is_none());
        if block.jump.targets().into_iter().any(burns) {
            *uses.entry(Slot::FUEL).or_default() += 3 * weight;
        }
        if block.is_step {
            *uses.entry(Slot::STEPS).or_default() += 8 * weight;
        }
        let mut read = block.jump.operands();
        for (op, index) in block.ops.iter().zip(0..) {
            if !is_settled(op, index) {
                descriptors(op).into_iter().for_each(|slot| *uses.entry(slot).or_default() += weight);
                read.extend(op.operands());
            } else if let Op::Store { from, .. } = *op {
                read.push(from);
            }
        }
        // A variable saves more than a descriptor does, because it is also stored just before it is loaded.
        for slot in read.into_iter().filter(|&slot| matches!(symbols.kind(slot), Kind::Variable(_))) {
            *uses.entry(slot).or_default() += 4 * weight;
        }
    }
    let mut slots: Vec<_> = uses.keys().copied().filter(|slot| !plan.extents.contains_key(slot)).collect();
    slots.sort_by_key(|slot| (Reverse(uses[slot]), *slot));
    let (floats, words): (Vec<_>, Vec<_>) =
        slots.iter().partition(|&&slot| held_as(slot, &plan.flow.unit, symbols).is_float());
    floats.into_iter().take(MOST_FLOATS).chain(words.into_iter().take(MOST_WORDS)).collect()
}

/// The descriptors that the common case of `op` reads.
fn descriptors(op: &Op) -> Vec<Slot> {
    match op {
        Op::Element { view, subscripts, .. } => (0..subscripts.len())
            .chain((0..subscripts.len()).rev().skip(1))
            .map(|dimension| view.extent(dimension))
            .collect(),
        Op::Load { view, .. } | Op::Store { view, .. } => vec![view.elements],
        Op::Code { .. } | Op::CharacterAt { .. } => vec![Slot::TEXT_BASE],
        Op::Join { .. } => vec![Slot::TEXT_BASE, Slot::TEXT_END, Slot::TEXT_END],
        _ => Vec::new(),
    }
}

fn touches_stack(plan: &Plan, id: BlockId) -> bool {
    let moves_top = |op: &Op| matches!(op, Op::PushReturn(_) | Op::FindLoop { .. } | Op::PopLoop);
    matches!(plan.block(id).jump, Jump::Loop { .. } | Jump::Return)
        || !plan.flow.starts_copy(id) && plan.block(id).ops.iter().any(moves_top)
}
