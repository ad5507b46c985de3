//! Checks that cannot fail.
//!
//! A subscript that has passed its check is small and not negative, and a branch bounds what it compares. Following
//! such facts through a region shows that many sums stay small, and that many subscripts have been checked already.

use crate::nest::is_wild;
use crate::plan::{Node, Plan};
use mundart_ir::{BlockId, Direction, IntegerOp, Jump, Kind, Op, OpId, Relation, SMALL, Slot, Symbols, Type};
use rustc_hash::{FxHashMap, FxHashSet};
use std::cmp::Ordering;
use std::collections::BTreeSet;

/// The most facts of each kind that are carried along, which keeps the work in proportion to the region.
const MOST_FACTS: usize = 16;

/// The lowest and the highest value of an integer.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Range {
    pub min: i64,
    pub max: i64,
}

impl Range {
    pub(crate) const SMALL: Self = Self { min: -SMALL, max: SMALL - 1 };
    /// No subscript and no length is larger.
    const COUNT: Self = Self { min: 0, max: u16::MAX as i64 };

    fn within(self, other: Self) -> Self {
        Self { min: self.min.max(other.min), max: self.max.min(other.max) }
    }

    fn around<const N: usize>(values: [i64; N]) -> Self {
        let (min, max) = values.iter().fold((i64::MAX, i64::MIN), |(min, max), &it| (min.min(it), max.max(it)));
        Self { min, max }
    }

    /// The results of `op`, before they are checked.
    fn of(op: IntegerOp, a: Self, b: Self) -> Self {
        match op {
            IntegerOp::Add => Self { min: a.min + b.min, max: a.max + b.max },
            IntegerOp::Subtract => Self { min: a.min - b.max, max: a.max - b.min },
            IntegerOp::Multiply => Self::around([a.min * b.min, a.min * b.max, a.max * b.min, a.max * b.max]),
            IntegerOp::Distance => Self { min: 0, max: (a.max - b.min).max(b.max - a.min) },
            IntegerOp::FloorDivide | IntegerOp::Divide if b.min > 0 => {
                Self::around([0, a.min.div_euclid(b.min), a.max / b.min])
            }
            IntegerOp::Remainder if a.min >= 0 && b.min > 0 => Self { min: 0, max: b.max - 1 },
            IntegerOp::And if a.min >= 0 || b.min >= 0 => {
                Self { min: 0, max: [a, b].iter().filter(|it| it.min >= 0).fold(SMALL, |max, it| max.min(it.max)) }
            }
            IntegerOp::And | IntegerOp::Or | IntegerOp::Xor => {
                let size = ((a.max.max(b.max).max(!a.min).max(!b.min) + 1) as u64).next_power_of_two() as i64;
                Self { min: if a.min < 0 || b.min < 0 { -size } else { 0 }, max: size - 1 }
            }
            IntegerOp::WrappingMultiply => Self { min: i16::MIN.into(), max: i16::MAX.into() },
            _ => Self { min: -SMALL, max: SMALL },
        }
    }
}

/// An integer and its range.
pub(crate) type Bounded = (Slot, Range);

/// What holds at a point of the program.
#[derive(Clone, Default, PartialEq)]
struct Facts {
    /// The integers that are known to be more than small.
    ranges: Vec<Bounded>,
    /// Subscripts, each with an extent that it is inside.
    inside: Vec<(Slot, Slot)>,
}

/// What is known at each operation that makes a check.
#[derive(Default)]
pub(crate) struct Ranges {
    checked: FxHashMap<OpId, Range>,
    /// For an `Element`, whether each subscript has passed its check before.
    inside: FxHashMap<OpId, Vec<bool>>,
    /// The `Integer`s that have no negative operand.
    unsigned: FxHashSet<OpId>,
    /// What must hold when the region is entered.
    pub at_entry: Vec<Bounded>,
}

struct Search<'a> {
    symbols: &'a Symbols,
    plan: &'a Plan,
    facts: Facts,
    found: Ranges,
}

impl Ranges {
    /// What is known if nothing is at the entry.
    pub(crate) fn new(symbols: &Symbols, plan: &Plan) -> Self {
        Self::from_start(symbols, plan, plan.entry)
    }

    /// What is known if the entry is reached as it would be from the top of the region. That is more within loops.
    pub(crate) fn hopeful(symbols: &Symbols, plan: &Plan) -> Self {
        Self::from_start(symbols, plan, plan.blocks[0])
    }

    fn from_start(symbols: &Symbols, plan: &Plan, start: BlockId) -> Self {
        let mut search = Search { symbols, plan, facts: Facts::default(), found: Ranges::default() };
        let mut starts = FxHashMap::default();
        plan.returns.iter().for_each(|&(_, block)| search.spread(block, &mut starts));
        search.spread(start, &mut starts);
        for &block in &plan.blocks {
            if !starts.contains_key(&block) {
                search.spread(block, &mut starts);
            }
        }
        Ranges { at_entry: starts[&plan.entry].ranges.clone(), ..search.found }
    }

    /// The range of the value that an `Integer` or a `Check` tests.
    pub(crate) fn checked(&self, op: OpId) -> Range {
        self.checked.get(&op).copied().unwrap_or(Range { min: i64::MIN, max: i64::MAX })
    }

    /// Are both operands of this `Integer` known not to be negative?
    pub(crate) fn is_unsigned(&self, op: OpId) -> bool {
        self.unsigned.contains(&op)
    }

    /// Is this subscript of an `Element` known to be inside its array?
    pub(crate) fn is_inside(&self, op: OpId, dimension: usize) -> bool {
        self.inside.get(&op).is_some_and(|inside| inside[dimension])
    }
}

impl Facts {
    /// What holds on both ways. An end that moves on the way `back` round a loop is given up, so the search ends. But
    /// a counter is `kept` to its bound.
    fn merged(&self, other: &Self, back: bool, kept: Option<Bounded>) -> Self {
        let both = |&(slot, old): &Bounded| {
            let new = other.ranges.iter().find(|it| it.0 == slot)?.1;
            let beyond = if back { kept.filter(|it| it.0 == slot).map_or(Range::SMALL, |it| it.1) } else { new };
            let min = if new.min < old.min { beyond.min } else { old.min };
            Some((slot, Range { min, max: if new.max > old.max { beyond.max } else { old.max } }))
        };
        let inside = self.inside.iter().copied().filter(|it| other.inside.contains(it)).collect();
        Self { ranges: self.ranges.iter().filter_map(both).collect(), inside }
    }

    fn bound(&mut self, slot: Slot, range: Range) {
        self.ranges.retain(|it| it.0 != slot);
        if range != Range::SMALL {
            keep(&mut self.ranges, (slot, range));
        }
    }
}

/// Adds a fact, if need be in place of the oldest.
fn keep<T>(facts: &mut Vec<T>, fact: T) {
    if facts.len() == MOST_FACTS {
        facts.remove(0);
    }
    facts.push(fact);
}

impl Search<'_> {
    /// Takes it that nothing is known at `root`, and brings the `starts` of all that follows up to date.
    fn spread(&mut self, root: BlockId, starts: &mut FxHashMap<BlockId, Facts>) {
        let plan = self.plan;
        let in_text_order = |block| (plan.flow.order(block), block);
        starts.insert(root, Facts::default());
        let mut waiting = BTreeSet::from([in_text_order(root)]);
        while let Some(here @ (_, block)) = waiting.pop_first() {
            self.facts = starts[&block].clone();
            for (op, index) in plan.block(block).ops.iter().zip(0..) {
                self.pass(op, OpId { block, index });
            }
            for (target, mut facts, kept) in self.successors(block).into_iter().filter(|it| plan.contains(it.0)) {
                facts.inside.retain(|_| target != plan.entry);
                let is_back = in_text_order(target) <= here;
                let common = starts.get(&target).map_or(facts.clone(), |known| known.merged(&facts, is_back, kept));
                if starts.insert(target, common.clone()) != Some(common) {
                    waiting.insert(in_text_order(target));
                }
            }
        }
    }

    fn range(&self, slot: Slot) -> Range {
        match self.symbols.value(slot) {
            Some(word) => Range::around([word.int()]),
            None => self.facts.ranges.iter().find(|it| it.0 == slot).map_or(Range::SMALL, |it| it.1),
        }
    }

    fn confine(&mut self, slot: Slot, range: Range) {
        let range = self.range(slot).within(range);
        if self.symbols.value(slot).is_none() && range.min <= range.max {
            self.facts.bound(slot, range);
        }
    }

    fn pass(&mut self, op: &Op, id: OpId) {
        let range = match *op {
            _ if is_wild(op) => return self.facts = Facts::default(),
            Op::Integer { op, a, b, .. } => {
                let range = Range::of(op, self.range(a), self.range(b));
                self.found.checked.insert(id, range);
                let is_unsigned = self.range(a).min >= 0 && self.range(b).min >= 0;
                _ = if is_unsigned { self.found.unsigned.insert(id) } else { self.found.unsigned.remove(&id) };
                range
            }
            Op::Check { value, min, max, .. } => {
                self.found.checked.insert(id, self.range(value));
                return self.confine(value, Range { min: min.into(), max: max.into() });
            }
            Op::Element { view, ref subscripts, base, .. } => {
                let pairs = subscripts.iter().enumerate().map(|(dimension, &slot)| (slot, view.extent(dimension)));
                let valid = |extent| {
                    let extent = self.plan.extents.get(&extent)?;
                    Some(Range { min: base.into(), max: i64::from(base) + extent - 1 })
                };
                let is_inside = |pair @ (slot, extent)| match valid(extent) {
                    Some(valid) => self.range(slot).within(valid) == self.range(slot),
                    None => self.facts.inside.contains(&pair),
                };
                self.found.inside.insert(id, pairs.clone().map(is_inside).collect());
                for (pair, valid) in pairs.map(|pair| (pair, valid(pair.1))).collect::<Vec<_>>() {
                    self.confine(pair.0, valid.unwrap_or(Range::COUNT));
                    if valid.is_none() {
                        self.facts.inside.retain(|&other| other != pair);
                        keep(&mut self.facts.inside, pair);
                    }
                }
                Range::SMALL
            }
            Op::Move { from, ty: Type::Int, .. } => self.range(from),
            Op::Compare { .. } => Range { min: -1, max: 0 },
            Op::Code { .. } => Range { min: 0, max: u8::MAX.into() },
            Op::Length { .. } => Range::COUNT,
            _ => Range::SMALL,
        };
        if let Some(to) = op.result() {
            self.facts.inside.retain(|it| it.0 != to);
            self.facts.bound(to, Range::SMALL);
            self.confine(to, range);
        }
    }

    /// Each block that can follow, with what holds there, and with the range that a counter is kept to on that way.
    fn successors(&mut self, block: BlockId) -> Vec<(BlockId, Facts, Option<Bounded>)> {
        let (before, plan) = (self.facts.clone(), self.plan);
        let mut follow = |target, relation: Option<(Relation, Slot, Slot)>, kept: Option<Bounded>| {
            self.facts = before.clone();
            if let Some((relation, a, b)) = relation.filter(|&(_, a, b)| !self.is_text(a) && !self.is_text(b)) {
                self.relate(relation, a, b);
                self.relate(relation.mirrored(), b, a);
            }
            kept.inspect(|&(counter, range)| self.confine(counter, range));
            let symbols = self.symbols;
            self.facts.ranges.retain(|it| !symbols.is_temporary(it.0));
            self.facts.inside.retain(|it| !symbols.is_temporary(it.0));
            (target, std::mem::take(&mut self.facts), kept)
        };
        match (&plan.block(block).jump, plan.bound(block)) {
            (&Jump::Branch { relation, ty: Type::Int, a, b, yes, no }, _) => {
                vec![follow(yes, Some((relation, a, b)), None), follow(no, Some((relation.negated(), a, b)), None)]
            }
            (&Jump::Loop { counter, ty: Type::Int, direction, body, done }, Some(bound))
                if direction != Direction::ByStep =>
            {
                let range = if direction == Direction::Up {
                    Range { max: bound, ..Range::SMALL }
                } else {
                    Range { min: bound, ..Range::SMALL }
                };
                vec![follow(body, None, Some((counter, range))), follow(done, None, None)]
            }
            _ => {
                let blocks = plan.successors(block).into_iter().filter_map(Node::block);
                blocks.map(|target| follow(target, None, None)).collect()
            }
        }
    }

    /// Characters are compared as integers, but are not small.
    fn is_text(&self, slot: Slot) -> bool {
        matches!(
            self.symbols.kind(slot),
            Kind::Variable(Type::Text) | Kind::Literal(_) | Kind::Temporary { text: true }
        )
    }

    /// Bounds `a`, given that `relation` holds between it and `b`.
    fn relate(&mut self, relation: Relation, a: Slot, b: Slot) {
        let (b, gap) = (self.range(b), i64::from(!relation.holds(Ordering::Equal)));
        let min = if relation.holds(Ordering::Less) { -SMALL } else { b.min + gap };
        self.confine(a, Range { min, max: if relation.holds(Ordering::Greater) { SMALL } else { b.max - gap } });
    }
}
