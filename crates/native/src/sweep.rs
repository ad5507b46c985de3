//! Loops whose checks can be made before they start.
//!
//! In a counted loop, most subscripts are *linear*: a multiple of the counter, plus something that the loop does not
//! change. Such a value lies between those that it has at the first and the last count, so two checks cover all trips.
//! A *sweep* is a second copy of the loop without those checks. Its *gate* makes them, and sends a loop that fails one
//! to the ordinary copy, which finds out whether the trip in question is ever made.

use crate::plan::{Node, Plan};
use mundart_ir::{BlockId, Count, IntegerOp, Kind, Op, OpId, Slot, Symbols};
use rustc_hash::{FxHashMap, FxHashSet};

/// The most operations in a loop that is worth compiling twice.
const LARGEST: usize = 120;

pub(crate) struct Sweep {
    pub count: Count,
    /// What the plan keeps the counter to.
    pub bound: Option<i64>,
    /// The loop, in the order of the text.
    pub blocks: Vec<BlockId>,
    /// No block can run twice for one count, so the gate can tell whether there are steps enough.
    pub has_single_trips: bool,
    proven: FxHashSet<OpId>,
}

/// How a linear value depends on the counter.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Course {
    Level,
    Sloping,
}

impl Sweep {
    /// The sweep for the cluster `blocks`, which set the slots `written`, if it saves any check of a subscript or a
    /// position.
    pub(crate) fn new(
        count: Count,
        bound: Option<i64>,
        mut blocks: Vec<BlockId>,
        written: &[Slot],
        plan: &Plan,
        symbols: &Symbols,
    ) -> Option<Self> {
        blocks.sort_by_key(|&id| plan.flow.order(id));
        let size: usize = blocks.iter().map(|&id| plan.block(id).ops.len()).sum();
        let counts_alone = written.iter().filter(|&&slot| slot == count.counter).count() == 1;
        if size > LARGEST || !counts_alone || !blocks.contains(&count.body) {
            return None;
        }
        let (mut proven, mut saves) = (FxHashSet::default(), false);
        for &block in blocks.iter().filter(|&&id| plan.block(id).as_count().is_none()) {
            let mut temporaries = FxHashMap::default();
            for (op, index) in plan.block(block).ops.iter().zip(0..) {
                let course_of = |slot| match symbols.kind(slot) {
                    _ if slot == count.counter => Some(Course::Sloping),
                    Kind::Temporary { .. } => temporaries.get(&slot).copied(),
                    _ => (!written.contains(&slot)).then_some(Course::Level),
                };
                let Some(course) = course(op, course_of) else {
                    op.result().inspect(|to| _ = temporaries.remove(to));
                    continue;
                };
                proven.insert(OpId { block, index });
                saves |= matches!(op, Op::Element { .. } | Op::CharacterAt { .. });
                if let Op::Integer { to, .. } | Op::Element { to, .. } = *op {
                    temporaries.insert(to, course);
                }
            }
        }
        let goes_back = |id: BlockId| {
            plan.block(id).as_count().is_none()
                && plan.block(id).jump.targets().iter().any(|&to| blocks.contains(&to) && plan.flow.is_backward(id, to))
        };
        let has_single_trips = !blocks.iter().any(|&id| goes_back(id));
        saves.then_some(Self { count, bound, blocks, has_single_trips, proven })
    }

    /// Its gate and its blocks.
    pub(crate) fn nodes(&self) -> impl Iterator<Item = Node> {
        self.blocks.iter().copied().map(Node::Swept).chain([Node::Gate(self.count.body)])
    }

    /// Does the gate make the checks of `op`, and work out the address if it uses one?
    pub(crate) fn proves(&self, op: OpId) -> bool {
        self.proven.contains(&op)
    }
}

/// The course of the value that `op` checks, if that is linear.
fn course(op: &Op, of: impl Fn(Slot) -> Option<Course>) -> Option<Course> {
    match *op {
        Op::Integer { op: IntegerOp::Add | IntegerOp::Subtract, a, b, .. } => Some(of(a)?.max(of(b)?)),
        Op::Integer { op: IntegerOp::Multiply, a, b, .. } => {
            (of(a)?.min(of(b)?) == Course::Level).then_some(of(a)?.max(of(b)?))
        }
        Op::Element { ref subscripts, .. } => {
            subscripts.iter().try_fold(Course::Level, |course, &slot| Some(course.max(of(slot)?)))
        }
        Op::Check { value: slot, .. } | Op::Load { index: slot, .. } | Op::Store { index: slot, .. } => of(slot),
        Op::PushReturn(_) | Op::PushLoop { .. } => Some(Course::Level),
        Op::CharacterAt { text, position, .. } => of(text).and(of(position)),
        _ => None,
    }
}
