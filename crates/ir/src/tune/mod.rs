//! Tuning: holding whole numbers and single characters as machine integers.
//!
//! Most numbers in a BASIC program are counters and subscripts. While they stay [`SMALL`](crate::SMALL), integer
//! instructions give exactly what the original's floating point gave, with no rounding to imitate.
//!
//! The tuner starts by assuming that every variable and array is *narrow*, which means held as integers. It
//! rewrites each block under that assumption. Where a block stores a value that need not be whole, its holder
//! becomes wide, and the blocks that use it are rewritten again.
//!
//! What cannot be known in advance is checked: that a sum stays small, or that an `INPUT` was whole. An operation
//! that fails such a check has changed nothing. So the interpreter can widen all values, go on at the same
//! operation of the plain unit, and tune again later without that guess.

mod rewrite;

use crate::{Access, ArrayId, Block, BlockId, Kind, Op, OpId, Service, Slot, Symbols, Type, Unit};

use rewrite::{Rewritten, rewrite};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeSet;
use std::rc::Rc;

/// Something that keeps numbers from one statement to the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Holder {
    /// A plain variable.
    Variable(Slot),
    /// A whole array.
    Array(ArrayId),
}

/// The operations of a plain unit at which a guess has been wrong.
pub type Refusals = FxHashSet<OpId>;

/// How to get back a temporary of the plain unit that the tuned one holds in another way.
#[derive(Clone, Copy, Debug)]
pub struct Restore {
    /// The temporary.
    pub to: Slot,
    /// The integer that stands for it.
    pub from: Slot,
    /// Its type in the plain unit.
    pub ty: Type,
    /// The operation of the plain block that sets it.
    set_by: u32,
}

/// A tuned unit. Its blocks have the same indices as the plain unit's.
#[derive(Debug)]
pub struct Tuned {
    /// The code.
    pub unit: Rc<Unit>,
    ways_back: Vec<WayBack>,
}

#[derive(Debug, Default)]
struct WayBack {
    /// For each tuned operation, the plain one that it is part of.
    origins: Vec<u32>,
    restores: Vec<Restore>,
}

impl Tuned {
    /// Leaves out what would bring a variable into being, where its flag `is_set`. No variable ceases to exist while
    /// tuned code is in use.
    pub fn assume_variables(&mut self, is_set: impl Fn(Slot) -> bool) {
        let is_done = |op: &Op| matches!(op, Op::Unless { flag, access } if matches!(**access, Access::Variable(_)) && is_set(*flag));
        for (block, way_back) in Rc::make_mut(&mut self.unit).blocks.iter_mut().zip(&mut self.ways_back) {
            while let Some(index) = block.ops.iter().rposition(is_done) {
                block.ops.remove(index);
                block.sites.remove(index);
                way_back.origins.remove(index);
            }
        }
    }

    /// The plain operation to go on at after a wrong guess at `op`, and the temporaries to restore first.
    pub fn way_back(&self, op: OpId) -> (OpId, impl Iterator<Item = &Restore>) {
        let way = &self.ways_back[op.block.index()];
        let index = way.origins[op.index as usize];
        (OpId { index, ..op }, way.restores.iter().filter(move |restore| restore.set_by < index))
    }
}

/// Tunes `plain`. `can_narrow` says whether a holder has only small whole numbers or characters in it now.
pub fn tune(plain: &Unit, symbols: &mut Symbols, refusals: &Refusals, can_narrow: impl Fn(Holder) -> bool) -> Tuned {
    let mut users = FxHashMap::<Holder, Vec<BlockId>>::default();
    for id in plain.block_ids() {
        holders(plain.block(id)).for_each(|holder| users.entry(holder).or_default().push(id));
    }
    let candidates = users.keys().filter_map(|&holder| Some((holder, wide_type(holder, symbols)?)));
    let mut narrow: FxHashMap<_, _> = candidates.filter(|&(holder, _)| can_narrow(holder)).collect();
    for op in plain.blocks.iter().flat_map(|block| &block.ops) {
        // What is poked into these need not be whole.
        match op {
            Op::Call { service: Service::Memory(Access::VariableAddress(slot)), .. } => {
                narrow.remove(&Holder::Variable(*slot))
            }
            Op::Call {
                service: Service::Memory(Access::ElementAddress(array)) | Service::StoreAstray(array), ..
            } => narrow.remove(&Holder::Array(*array)),
            _ => None,
        };
    }

    let mut unit = plain.clone();
    let mut ways_back: Vec<_> = plain.block_ids().map(|_| WayBack::default()).collect();
    let mut waiting: BTreeSet<_> = plain.block_ids().collect();
    while let Some(id) = waiting.pop_first() {
        let Rewritten { block, way_back, widened } = rewrite(plain, id, symbols, refusals, &narrow);
        (unit.blocks[id.index()], ways_back[id.index()]) = (block, way_back);
        for holder in widened {
            if narrow.remove(&holder).is_some() {
                waiting.extend(&users[&holder]);
            }
        }
    }
    unit.narrow = narrow;
    Tuned { unit: Rc::new(unit), ways_back }
}

/// Everything that `block` mentions and that could be a holder.
fn holders(block: &Block) -> impl Iterator<Item = Holder> {
    let slots = block.ops.iter().flat_map(|op| op.operands().into_iter().chain(op.result()));
    let arrays = block.ops.iter().filter_map(|op| match op {
        Op::Load { view, .. } | Op::Store { view, .. } => Some(Holder::Array(view.array)),
        _ => None,
    });
    slots.chain(block.jump.operands()).map(Holder::Variable).chain(arrays)
}

/// The type of `holder`, if that has a narrow form.
fn wide_type(holder: Holder, symbols: &Symbols) -> Option<Type> {
    let ty = match holder {
        Holder::Variable(slot) if let Kind::Variable(ty) = symbols.kind(slot) => *ty,
        Holder::Variable(_) => return None,
        Holder::Array(array) => symbols.element_type(array),
    };
    (ty != Type::Int).then_some(ty)
}
