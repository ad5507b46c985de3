//! Subroutines and loops that are small enough to be copied to where they start.

use mundart_ir::{Block, BlockId, Jump, LoopKey, Op, Position, Service, Slot, Symbols, Type, Unit};
use mundart_runtime::{Entry, shortcut};

/// The most operations in a copy, with all that is nested in it.
const LARGEST: usize = 200;
/// The most levels of subroutines and loops in one copy.
const DEEPEST: usize = 4;
/// The most trips of a loop that is unrolled.
const MOST_TRIPS: usize = 9;

/// An entry of the control stack that a copy does without.
#[derive(Clone, Copy)]
pub(crate) enum Owed {
    Return(Position),
    Loop { key: LoopKey, limit: Slot, step: Slot },
}

impl Owed {
    /// The entry that `op` pushes.
    pub(crate) fn of(op: &Op) -> Option<Self> {
        match *op {
            Op::PushReturn(place) => Some(Owed::Return(place)),
            Op::PushLoop { key, limit, step } => Some(Owed::Loop { key, limit, step }),
            _ => None,
        }
    }

    fn counter(&self) -> Option<Slot> {
        if let Owed::Loop { key, .. } = self { key.counter } else { None }
    }
}

/// A `GOSUB`, or a `FOR` with a known number of trips, and what runs while its entry is on the stack.
pub(crate) struct Nest {
    pub owed: Owed,
    pub start: BlockId,
    /// What follows the `RETURN` or the last trip.
    pub next: BlockId,
    pub trips: usize,
    /// Its own blocks, without those of the nests in it.
    pub blocks: Vec<BlockId>,
    /// The operations of all trips, with those of the nests in it.
    pub size: usize,
}

impl Nest {
    /// The one that `site` starts within those of `outer`, if it can be copied.
    pub(crate) fn at(site: &Block, outer: &[Owed], unit: &Unit, symbols: &Symbols) -> Option<Self> {
        let at = site.ops.iter().position(|op| Owed::of(op).is_some())?;
        let owed =
            Owed::of(&site.ops[at]).filter(|_| outer.len() < DEEPEST && !site.ops[..at].iter().any(needs_stack))?;
        let (start, trips, mut next) = match (owed, &site.jump) {
            (Owed::Return(place), &Jump::To(start)) if at + 1 == site.ops.len() => (start, 1, Some(unit.entry(place)?)),
            (Owed::Loop { .. }, &(Jump::To(start) | Jump::Loop { body: start, .. })) => {
                (start, trips(site, at, symbols)?, None)
            }
            _ => return None,
        };
        let all_owed = [outer, &[owed]].concat();
        let disturbs = |op: &Op| {
            op.result().is_some_and(|to| all_owed.iter().any(|it| it.counter() == Some(to))) || trips > 1 && is_call(op)
        };
        let (mut blocks, mut size, mut done) = (vec![start], 0, 0);
        while let Some(&id) = blocks.get(done) {
            let block = unit.block(id);
            (size, done) = (size + trips * block.sites.len(), done + 1);
            let successors = match (owed, block.as_count(), &block.jump) {
                (Owed::Loop { key, step, .. }, Some(count), _) => {
                    let has_same_step = symbols.value(count.step)?.int() as f64 == symbols.value(step)?.f64();
                    let is_only_end = next.replace(count.done).is_none();
                    (count.key == key && count.body == start && has_same_step && is_only_end).then(Vec::new)?
                }
                _ if block.ops.iter().any(disturbs) => return None,
                _ if block.ops.iter().any(needs_stack) => {
                    let inner = Self::at(block, &all_owed, unit, symbols)?;
                    size += trips * inner.size;
                    vec![inner.next]
                }
                (Owed::Loop { .. }, _, Jump::Return) | (.., Jump::Loop { .. }) => return None,
                (.., jump) => jump.targets(),
            };
            for target in successors {
                blocks.extend(Some(target).filter(|it| !blocks.contains(it)));
            }
            if size > LARGEST {
                return None;
            }
        }
        Some(Self { owed, start, next: next?, trips, blocks, size })
    }
}

/// The number of trips of the loop that `site` pushes `at` this operation, if it counts a few constant integers.
fn trips(site: &Block, at: usize, symbols: &Symbols) -> Option<usize> {
    let Op::PushLoop { key, limit, step } = site.ops[at] else { return None };
    let setting = site.ops.iter().rfind(|op| op.result().is_some_and(|to| Some(to) == key.counter));
    let &Op::Move { from, ty: Type::Int, .. } = setting? else { return None };
    let (first, bound) = (symbols.value(from)?.int(), constant_bound(limit, step, symbols)?);
    let step = symbols.value(step)?.f64();
    let stride = Some(step as i16).filter(|&it| f64::from(it) == step)?;
    let distance = Some((bound - first) * i64::from(stride.signum())).filter(|&it| it >= 0)?;
    let trips = distance.checked_div(stride.unsigned_abs().into())? + 1;
    let is_plain = site.ops[at + 1..].iter().all(|op| matches!(op, Op::Move { .. }));
    let fits_any_counter = i16::try_from(first + trips * i64::from(stride)).is_ok();
    Some(trips as usize).filter(|&trips| trips <= MOST_TRIPS && is_plain && fits_any_counter)
}

/// The [`Entry::bound`] of a loop whose limit and step are constants.
pub(crate) fn constant_bound(limit: Slot, step: Slot, symbols: &Symbols) -> Option<i64> {
    Some(Entry::bound(symbols.value(limit)?.f64(), symbols.value(step)?.f64()))
}

/// Does the runtime do this operation in every case, on the frame?
pub(crate) fn is_call(op: &Op) -> bool {
    matches!(op, Op::Call { service, arguments, .. } if shortcut(service, arguments.len()).is_none())
}

/// Can the runtime, in doing `op`, change any variable, drop an array or look at the control stack?
pub(crate) fn is_wild(op: &Op) -> bool {
    use Service::{Builtin, DefUsr, Detach, Dim, ExpectNoArrays, Input, OnError, Print, Routine, RoutineResult, Trace};
    let Op::Call { service, .. } = op else { return false };
    let is_tame = matches!(service, Print(_) | Input(_) | Builtin(_) | Routine(_) | RoutineResult | Trace(_) | Detach)
        || matches!(service, Dim(..) | ExpectNoArrays | OnError(_) | DefUsr(_));
    !is_tame
}

fn needs_stack(op: &Op) -> bool {
    is_wild(op)
        || matches!(op, Op::PushReturn(_) | Op::PushLoop { .. } | Op::FindLoop { .. } | Op::LoopStep { .. })
        || matches!(op, Op::PopLoop | Op::Unless { .. })
}
