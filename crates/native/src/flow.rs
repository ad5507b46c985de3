//! The blocks of a unit, with small subroutines copied to where they are called, and short loops unrolled.
//!
//! The `GOSUB` or `FOR` of such a copy pushes nothing, and its `RETURN` or `NEXT` ends in a plain jump. So a loop round
//! it is like any other loop. Nothing in a copy looks at the control stack, and the entries that it owes are pushed if
//! control leaves the region from there.

use crate::nest::{Nest, Owed};
use mundart_ir::{Block, BlockId, Jump, Position, Symbols, Unit};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// A block's place in the text. A copy comes after the statement that starts it.
pub(crate) type Order = (Position, u32);

struct Copy {
    block: Block,
    origin: BlockId,
    order: Order,
    /// From the outermost.
    owed: Rc<[Owed]>,
}

pub(crate) struct Flow {
    pub unit: Rc<Unit>,
    /// Their indices follow those of the unit's blocks.
    copies: Vec<Copy>,
    /// The blocks of the unit that now lead to a copy.
    sites: FxHashMap<BlockId, Block>,
    placed: u32,
}

impl Flow {
    pub(crate) fn new(unit: Rc<Unit>) -> Self {
        Self { placed: unit.blocks.len() as u32, unit, copies: Vec::new(), sites: FxHashMap::default() }
    }

    fn copy(&self, id: BlockId) -> Option<&Copy> {
        self.copies.get(id.index().checked_sub(self.unit.blocks.len())?)
    }

    pub(crate) fn block(&self, id: BlockId) -> &Block {
        self.copy(id).map(|copy| &copy.block).or_else(|| self.sites.get(&id)).unwrap_or_else(|| self.unit.block(id))
    }

    /// The block of the unit that `id` stands for.
    pub(crate) fn origin(&self, id: BlockId) -> BlockId {
        self.copy(id).map_or(id, |copy| copy.origin)
    }

    pub(crate) fn is_copy(&self, id: BlockId) -> bool {
        self.copy(id).is_some()
    }

    /// The entries that the control stack lacks in this block.
    pub(crate) fn owed(&self, id: BlockId) -> &[Owed] {
        self.copy(id).map_or(&[], |copy| &copy.owed)
    }

    /// Does a `GOSUB` or `FOR` in this block lead to a copy?
    pub(crate) fn starts_copy(&self, id: BlockId) -> bool {
        self.is_copy(id) || self.sites.contains_key(&id)
    }

    pub(crate) fn order(&self, id: BlockId) -> Order {
        self.copy(id).map_or_else(|| (self.unit.block(id).statement, id.0), |copy| copy.order)
    }

    pub(crate) fn starts_statement(&self, id: BlockId) -> bool {
        self.unit.started_by(self.origin(id)).is_some()
    }

    /// Does this jump go back in the text? Every loop has such a jump.
    pub(crate) fn is_backward(&self, from: BlockId, to: BlockId) -> bool {
        self.starts_statement(to) && self.order(to) <= self.order(from)
    }

    /// Copies the nest that `site` starts, if it starts one of at most `room` operations. Gives its size.
    pub(crate) fn inline(&mut self, site: BlockId, room: usize, symbols: &Symbols) -> Option<usize> {
        let unit = self.unit.clone();
        let block = unit.block(site);
        let nest = Nest::at(block, &[], &unit, symbols).filter(|nest| nest.size <= room)?;
        let (size, start) = (nest.size, self.expand(nest, block.statement, &[], symbols));
        self.sites.insert(site, Block { jump: Jump::To(start), ..block.clone() });
        Some(size)
    }

    /// Adds a copy for each trip of `nest`, and gives the start of the first.
    fn expand(&mut self, mut nest: Nest, statement: Position, outer: &[Owed], symbols: &Symbols) -> BlockId {
        let (unit, owed): (_, Rc<[_]>) = (self.unit.clone(), [outer, &[nest.owed]].concat().into());
        nest.blocks.sort_by_key(|&id| self.order(id));
        let places: FxHashMap<_, _> = nest.blocks.iter().copied().zip(0..).collect();
        let first = self.copies.len();
        let index = |trip: usize, origin: BlockId| first + trip * places.len() + places[&origin];
        let copy_of = |trip, origin| BlockId((unit.blocks.len() + index(trip, origin)) as u32);
        let all = || (0..nest.trips).flat_map(|trip| nest.blocks.iter().map(move |&origin| (trip, origin)));
        for (_, origin) in all() {
            let (block, order) = (unit.block(origin).clone(), (statement, 0));
            self.copies.push(Copy { block, origin, order, owed: owed.clone() });
        }
        for (trip, origin) in all() {
            (self.copies[index(trip, origin)].order.1, self.placed) = (self.placed, self.placed + 1);
            let mut jump = unit.block(origin).jump.clone();
            match (Nest::at(unit.block(origin), &owed, &unit, symbols), &mut jump) {
                (Some(inner), _) => {
                    let inner = Nest { next: copy_of(trip, inner.next), ..inner };
                    jump = Jump::To(self.expand(inner, statement, &owed, symbols));
                }
                (_, Jump::Loop { .. }) if trip + 1 < nest.trips => jump = Jump::To(copy_of(trip + 1, nest.start)),
                (_, Jump::Loop { .. } | Jump::Return) => jump = Jump::To(nest.next),
                (_, jump) => jump.for_each_target(|target| *target = copy_of(trip, *target)),
            }
            self.copies[index(trip, origin)].block.jump = jump;
        }
        copy_of(0, nest.start)
    }
}
