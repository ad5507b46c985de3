//! The checks before a [`Sweep`], and the addresses that its loop goes through.

use super::Translator;
use crate::plan::Node;
use crate::ranges::Range;
use crate::sweep::Sweep;
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{self as clif, InstBuilder, Value};
use mundart_ir::{IntegerOp, Op, OpId, SMALL, Slot};
use mundart_numbers::Word;
use mundart_runtime::Machine;
use rustc_hash::FxHashMap;

/// A sweep burns no fuel on its way. It pays at the gate, one unit for 2 to the power of this many counts.
const FARE_SHIFT: i64 = 4;
/// How far the counter can go before it must pass the gate again.
const REACH: i64 = (Machine::TANK as i64) << FARE_SHIFT;

/// `start + slope * counter`
#[derive(Clone, Copy)]
pub(super) struct Line {
    start: Value,
    slope: Option<Value>,
}

/// A gate, while it is being built.
struct Gate {
    counter: Slot,
    /// The first and the last count.
    ends: [Value; 2],
    /// Where a loop goes that fails a check.
    refused: clif::Block,
    temporaries: FxHashMap<Slot, Line>,
}

impl<'a> Translator<'a> {
    /// Fills the gate and the blocks of `sweep`.
    pub(super) fn sweep(&mut self, sweep: &'a Sweep) {
        let count = sweep.count;
        (self.node, self.loaded) = (Node::Gate(count.body), None);
        self.builder.switch_to_block(self.starts[&self.node]);
        self.slots.forget();
        let (refused, first) = (self.cold_block(), self.int(count.counter));
        let bound = self.require_on_top(count, sweep.bound, refused);
        let (from, to) = if count.is_up { (first, bound) } else { (bound, first) };
        let distance = self.builder.ins().isub(to, from);
        let (reach, is_ahead) =
            (self.constant(REACH), self.builder.ins().icmp_imm_s(IntCC::SignedGreaterThanOrEqual, distance, 0));
        self.require(is_ahead, refused);
        let distance = self.builder.ins().smin(distance, reach);
        let distance = self.affordable(distance, sweep, refused);
        let last = if count.is_up {
            self.builder.ins().iadd(first, distance)
        } else {
            self.builder.ins().isub(first, distance)
        };

        let mut gate = Gate { counter: count.counter, ends: [first, last], refused, temporaries: FxHashMap::default() };
        for &block in &sweep.blocks {
            let ops = self.plan.block(block).ops.iter().zip((0..).map(|index| OpId { block, index }));
            for (op, id) in ops.filter(|&(_, id)| sweep.proves(id)) {
                self.prove(op, id, &mut gate);
            }
        }
        let (fuel, fare) = (self.descriptor(Slot::FUEL), self.builder.ins().ushr_imm_u(distance, FARE_SHIFT));
        let (fuel, least) = (self.builder.ins().isub(fuel, fare), self.constant(1));
        let fuel = self.builder.ins().smax(fuel, least);
        self.assign(Slot::FUEL, fuel);
        self.builder.def_var(self.bound, last);
        self.begin(Node::Swept(count.body));
        self.fill(refused, |this| this.begin(Node::Block(count.body)));

        for &block in &sweep.blocks {
            self.sweep = Some(sweep);
            self.block(Node::Swept(block), block);
        }
        self.sweep = None;
    }

    /// As much of `distance` as the steps that are left allow, if the sweep is not to look at them on its way.
    fn affordable(&mut self, distance: Value, sweep: &Sweep, refused: clif::Block) -> Value {
        let steps_per_trip = sweep.blocks.iter().filter(|&&id| self.plan.block(id).is_step).count();
        if steps_per_trip == 0 || !sweep.has_single_trips {
            return distance;
        }
        let steps = self.descriptor(Slot::STEPS);
        let trips = self.builder.ins().sshr_imm_u(steps, i64::from(steps_per_trip.next_power_of_two().ilog2()));
        let has_trip = self.builder.ins().icmp_imm_s(IntCC::SignedGreaterThan, trips, 0);
        self.require(has_trip, refused);
        let further = self.builder.ins().iadd_imm_s(trips, -1);
        self.builder.ins().smin(distance, further)
    }

    /// Has a gate made the checks of the current operation?
    pub(super) fn is_proven(&self) -> bool {
        self.sweep.is_some_and(|sweep| sweep.proves(self.op))
    }

    /// The index that the current `Element` gives, or the address that a `Load` or `Store` uses, if a gate has worked
    /// it out.
    pub(super) fn swept_place(&mut self) -> Option<Value> {
        let (sweep, line) = (self.sweep?, *self.places.get(&self.op)?);
        let counter = self.int(sweep.count.counter);
        Some(self.at(line, counter))
    }

    fn prove(&mut self, op: &Op, id: OpId, gate: &mut Gate) {
        match *op {
            Op::Integer { op, to, a, b } => {
                let (a, b) = (self.line(a, gate), self.line(b, gate));
                let line = match op {
                    IntegerOp::Multiply if b.slope.is_some() => self.scaled(b, a.start),
                    IntegerOp::Multiply => self.scaled(a, b.start),
                    IntegerOp::Subtract => {
                        let minus = self.constant(-1);
                        let b = self.scaled(b, minus);
                        self.sum(a, b)
                    }
                    _ => self.sum(a, b),
                };
                if self.needs_check(id, Range::SMALL) && !self.is_checked_again(id) {
                    let size = self.constant(2 * SMALL);
                    self.confine(line, -SMALL, size, gate);
                }
                gate.temporaries.insert(to, line);
            }
            Op::PushReturn(_) | Op::PushLoop { .. } => {
                let has_room = self.has_room_in(id.block);
                self.require(has_room, gate.refused);
            }
            Op::Check { value, min, max, .. } if self.needs_check(id, Range { min: min.into(), max: max.into() }) => {
                let (line, size) = (self.line(value, gate), self.constant(i64::from(max) - i64::from(min) + 1));
                self.confine(line, min.into(), size, gate);
            }
            Op::CharacterAt { text, position, .. } => {
                let (line, length) = (self.line(position, gate), self.window(text).length);
                self.confine(line, 1, length, gate);
            }
            Op::Element { to, view, ref subscripts, base } => {
                let mut index = Line { start: self.constant(0), slope: None };
                for (dimension, &subscript) in subscripts.iter().enumerate().rev() {
                    let (line, extent) = (self.line(subscript, gate), self.descriptor(view.extent(dimension)));
                    if !self.ranges.is_inside(id, dimension) {
                        self.confine(line, base.into(), extent, gate);
                    }
                    let offset = Line { start: self.builder.ins().iadd_imm_s(line.start, -i64::from(base)), ..line };
                    let outer = self.scaled(index, extent);
                    index = self.sum(outer, offset);
                }
                gate.temporaries.insert(to, index);
                self.places.insert(id, index);
            }
            Op::Load { view, index, .. } | Op::Store { view, index, .. } => {
                let (index, size) = (self.line(index, gate), self.constant(size_of::<Word>() as i64));
                let (bytes, start) = (self.scaled(index, size), self.descriptor(view.elements));
                let address = self.sum(bytes, Line { start, slope: None });
                self.places.insert(id, address);
            }
            _ => {}
        }
    }

    /// Refuses the loop unless `line` keeps to the `size` values from `min` on.
    fn confine(&mut self, line: Line, min: i64, size: Value, gate: &Gate) {
        let offset = Line { start: self.builder.ins().iadd_imm_s(line.start, -min), ..line };
        for &end in &gate.ends[..1 + usize::from(line.slope.is_some())] {
            let value = self.at(offset, end);
            let is_inside = self.builder.ins().icmp(IntCC::UnsignedLessThan, value, size);
            self.require(is_inside, gate.refused);
        }
    }

    fn needs_check(&self, op: OpId, range: Range) -> bool {
        let known = self.ranges.checked(op);
        known.min < range.min || known.max > range.max
    }

    fn line(&mut self, slot: Slot, gate: &Gate) -> Line {
        match gate.temporaries.get(&slot) {
            _ if slot == gate.counter => Line { start: self.constant(0), slope: Some(self.constant(1)) },
            Some(&line) => line,
            None => Line { start: self.int(slot), slope: None },
        }
    }

    fn sum(&mut self, a: Line, b: Line) -> Line {
        let slope = a.slope.into_iter().chain(b.slope).reduce(|a, b| self.builder.ins().iadd(a, b));
        Line { start: self.builder.ins().iadd(a.start, b.start), slope }
    }

    fn scaled(&mut self, line: Line, factor: Value) -> Line {
        let mut times = |value| self.builder.ins().imul(value, factor);
        Line { start: times(line.start), slope: line.slope.map(times) }
    }

    fn at(&mut self, line: Line, counter: Value) -> Value {
        let Some(slope) = line.slope else { return line.start };
        let rise = self.builder.ins().imul(counter, slope);
        self.builder.ins().iadd(line.start, rise)
    }
}
