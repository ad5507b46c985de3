//! Checks that cannot fail.
//!
//! A subscript that has passed its check is small and not negative, and a branch bounds what it compares. Following
//! such facts through a region shows that many sums stay small, and that many subscripts have been checked already.

use crate::plan::{Plan, is_call};
use mundart_ir::{BlockId, IntegerOp, Jump, Kind, Op, OpId, Relation, SMALL, Slot, Symbols, Type, Unit};
use rustc_hash::FxHashMap;
use std::cmp::Ordering;
use std::collections::BTreeSet;

/// The most facts of each kind that are carried along, which keeps the work in proportion to the region.
const MOST_FACTS: usize = 12;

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
            IntegerOp::And if b.min >= 0 => Self { min: 0, max: b.max },
            _ => Self { min: -SMALL, max: SMALL },
        }
    }
}

/// What holds at a point of the program.
#[derive(Clone, Default, PartialEq)]
struct Facts {
    /// The integers that are known to be more than small.
    ranges: Vec<(Slot, Range)>,
    /// Subscripts, each with an extent that it is inside.
    inside: Vec<(Slot, Slot)>,
}

/// What is known at each operation that makes a check.
#[derive(Default)]
pub(crate) struct Ranges {
    checked: FxHashMap<OpId, Range>,
    /// For an `Element`, whether each subscript has passed its check before.
    inside: FxHashMap<OpId, Vec<bool>>,
}

struct Search<'a> {
    symbols: &'a Symbols,
    facts: Facts,
    found: Ranges,
}

impl Ranges {
    pub(crate) fn new(unit: &Unit, symbols: &Symbols, plan: &Plan) -> Self {
        let entries = [plan.entry].into_iter().chain(plan.returns.iter().map(|&(_, block)| block));
        let mut starts: FxHashMap<BlockId, Facts> = entries.map(|block| (block, Facts::default())).collect();
        let in_text_order = |block| (unit.block(block).statement, block);
        let mut waiting: BTreeSet<_> = starts.keys().copied().map(in_text_order).collect();
        let mut search = Search { symbols, facts: Facts::default(), found: Ranges::default() };
        while let Some((statement, block)) = waiting.pop_first() {
            search.facts = starts[&block].clone();
            for (op, index) in unit.block(block).ops.iter().zip(0..) {
                search.pass(op, OpId { block, index });
            }
            for (target, facts) in search.successors(&unit.block(block).jump) {
                let is_back = in_text_order(target) <= (statement, block);
                let common = starts.get(&target).map_or(facts.clone(), |known| known.merged(&facts, is_back));
                if plan.contains(target) && starts.insert(target, common.clone()) != Some(common) {
                    waiting.insert(in_text_order(target));
                }
            }
        }
        search.found
    }

    /// The range of the value that an `Integer` or a `Check` tests.
    pub(crate) fn checked(&self, op: OpId) -> Range {
        self.checked.get(&op).copied().unwrap_or(Range { min: i64::MIN, max: i64::MAX })
    }

    /// Is this subscript of an `Element` known to be inside its array?
    pub(crate) fn is_inside(&self, op: OpId, dimension: usize) -> bool {
        self.inside.get(&op).is_some_and(|inside| inside[dimension])
    }
}

impl Facts {
    /// What holds on both ways. An end that moves on the way `back` round a loop is given up, so the search ends.
    fn merged(&self, other: &Self, back: bool) -> Self {
        let both = |&(slot, old): &(Slot, Range)| {
            let new = other.ranges.iter().find(|it| it.0 == slot)?.1;
            let beyond = if back { Range::SMALL } else { new };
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
            _ if is_call(op) => return self.facts = Facts::default(),
            Op::Integer { op, a, b, .. } => {
                let range = Range::of(op, self.range(a), self.range(b));
                self.found.checked.insert(id, range);
                range
            }
            Op::Check { value, min, max, .. } => {
                self.found.checked.insert(id, self.range(value));
                return self.confine(value, Range { min: min.into(), max: max.into() });
            }
            Op::Element { view, ref subscripts, .. } => {
                let pairs = subscripts.iter().enumerate().map(|(dimension, &slot)| (slot, view.extent(dimension)));
                self.found.inside.insert(id, pairs.clone().map(|pair| self.facts.inside.contains(&pair)).collect());
                for pair in pairs {
                    self.confine(pair.0, Range::COUNT);
                    self.facts.inside.retain(|&other| other != pair);
                    keep(&mut self.facts.inside, pair);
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

    /// Each block that can follow, with what holds there.
    fn successors(&mut self, jump: &Jump) -> Vec<(BlockId, Facts)> {
        let before = self.facts.clone();
        let mut follow = |target, relation: Option<(Relation, Slot, Slot)>| {
            self.facts = before.clone();
            if let Some((relation, a, b)) = relation.filter(|&(_, a, b)| !self.is_text(a) && !self.is_text(b)) {
                self.relate(relation, a, b);
                self.relate(relation.mirrored(), b, a);
            }
            let symbols = self.symbols;
            self.facts.ranges.retain(|it| !symbols.is_temporary(it.0));
            self.facts.inside.retain(|it| !symbols.is_temporary(it.0));
            (target, std::mem::take(&mut self.facts))
        };
        match *jump {
            Jump::Branch { relation, ty: Type::Int, a, b, yes, no } => {
                vec![follow(yes, Some((relation, a, b))), follow(no, Some((relation.negated(), a, b)))]
            }
            _ => jump.targets().into_iter().map(|target| follow(target, None)).collect(),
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
