//! The dispatch loop.
//!
//! # Safety
//!
//! The loop reads slots and instructions with no bounds checks. It may, because:
//!
//! * every slot in an instruction comes from the symbols that the code was assembled with, and the frame is
//!   checked on entry to be that large; it does not move while an engine runs;
//! * every jump was made from a block's start, and every block ends in a jump or is followed by another;
//! * the runtime keeps the addresses in the frame valid: a view's extents describe the array that it points to,
//!   and the top of the control stack lies within the stack;
//! * an element's index comes from a checked `Element` of the same block, and nothing between can erase the array.
#![expect(unsafe_code, reason = "see the module's safety argument")]

use crate::Code;
use crate::instruction::{Instruction as I, Next, Test, Three};
use mundart_ir::{Direction, LoopKey, SMALL, Slot};
use mundart_numbers::{Word, mbf32};
use mundart_runtime::{Entry, Machine, Outcome, Text};
use std::ptr::with_exposed_provenance_mut as pointer;

/// Unchecked access to the frame, and to what its addresses lead to.
#[derive(Clone, Copy)]
struct Frame(*mut Word);

impl Frame {
    #[inline(always)]
    fn get(self, slot: Slot) -> Word {
        // SAFETY: the slot is in the frame.
        unsafe { *self.0.add(slot.index()) }
    }

    #[inline(always)]
    fn set(self, slot: Slot, word: Word) {
        // SAFETY: the slot is in the frame.
        unsafe { *self.0.add(slot.index()) = word }
    }

    #[inline(always)]
    fn load(self, array: Slot, index: u64) -> Word {
        // SAFETY: the index has been checked against the array's extents.
        unsafe { *pointer::<Word>(self.get(array).0 as usize).add(index as usize) }
    }

    #[inline(always)]
    fn store(self, array: Slot, index: u64, word: Word) {
        // SAFETY: the index has been checked against the array's extents.
        unsafe { *pointer::<Word>(self.get(array).0 as usize).add(index as usize) = word }
    }

    #[inline(always)]
    fn top(self) -> Entry {
        // SAFETY: the stack always has its bottom entry.
        unsafe { *pointer::<Entry>(self.get(Slot::STACK_TOP).0 as usize) }
    }

    /// Pushes an entry that is only a key, if there is room.
    #[inline(always)]
    fn push(self, key: u64) -> Option<()> {
        let top = self.get(Slot::STACK_TOP).0 + size_of::<Entry>() as u64;
        (top <= self.get(Slot::STACK_END).0).then(|| {
            // SAFETY: the new top is within the stack.
            unsafe { (*pointer::<Entry>(top as usize)).key = key };
            self.set(Slot::STACK_TOP, Word(top));
        })
    }

    /// Drops the top entry, which must not be the bottom one.
    #[inline(always)]
    fn pop(self) {
        self.set(Slot::STACK_TOP, Word(self.get(Slot::STACK_TOP).0 - size_of::<Entry>() as u64));
    }

    #[inline(always)]
    fn int(self, slot: Slot) -> i64 {
        self.get(slot).int()
    }

    #[inline(always)]
    fn float(self, slot: Slot) -> f64 {
        self.get(slot).f64()
    }

    #[inline(always)]
    fn set_small(self, to: Slot, value: i64) -> Option<()> {
        (-SMALL..SMALL).contains(&value).then(|| self.set(to, Word::from_int(value)))
    }

    #[inline(always)]
    fn integer(self, Three { to, a, b }: Three, op: impl FnOnce(i64, i64) -> i64) -> Option<()> {
        self.set_small(to, op(self.int(a), self.int(b)))
    }

    #[inline(always)]
    fn division(self, Three { to, a, b }: Three, op: impl FnOnce(i32, i32) -> Option<i32>) -> Option<()> {
        op(self.int(a) as i32, self.int(b) as i32).map(|value| self.set(to, Word::from_int(value.into())))
    }

    #[inline(always)]
    fn single(self, Three { to, a, b }: Three, op: impl FnOnce(f64, f64) -> Option<f64>) -> Option<()> {
        op(self.float(a), self.float(b)).map(|value| self.set(to, Word::from_f64(value)))
    }

    #[inline(always)]
    fn host(self, operands: Three, op: impl FnOnce(f64, f64) -> f64) -> Option<()> {
        self.single(operands, |a, b| Some(op(a, b)).filter(|value| value.is_finite()))
    }

    /// The distance of a subscript from the lowest one, if it is within the extent of that dimension.
    #[inline(always)]
    fn offset(self, array: Slot, dimension: u32, subscript: Slot, base: u8) -> Option<u64> {
        Some(self.get(subscript).0.wrapping_sub(base.into())).filter(|&offset| offset < self.extent(array, dimension))
    }

    #[inline(always)]
    fn extent(self, array: Slot, dimension: u32) -> u64 {
        Frame(self.0.wrapping_add(1 + dimension as usize)).get(array).0
    }

    #[inline(always)]
    fn index2(self, array: Slot, i: Slot, j: Slot, base: u8) -> Option<u64> {
        Some(self.offset(array, 0, i, base)? + self.offset(array, 1, j, base)? * self.extent(array, 0))
    }

    /// Takes the step if the loop is on top and `goes_on` with the new value and the limit.
    #[inline(always)]
    fn next(self, Next { counter, step, place, .. }: Next, goes_on: impl FnOnce(f64, f64) -> bool) -> bool {
        let (top, value) = (self.top(), self.int(counter) + self.int(step));
        top.key == Entry::loop_key(LoopKey { place, counter: Some(counter) })
            && goes_on(value as f64, top.limit)
            && self.set_small(counter, value).is_some()
    }
}

impl Code {
    pub(crate) fn run_from(&self, machine: &mut Machine, start: u32) -> Outcome {
        assert!(machine.frame().len() >= self.slots, "the frame must be grown before code runs on it");
        let frame = Frame(machine.frame().as_mut_ptr());
        let mut next = self.instructions.as_ptr().wrapping_add(start as usize);
        let mut fuel = machine.fuel;

        macro_rules! leave {
            ($outcome:expr) => {{
                machine.fuel = fuel;
                return $outcome;
            }};
        }
        macro_rules! jump_if {
            ($condition:expr, $distance:expr) => {{
                if $condition {
                    next = next.wrapping_offset($distance as isize);
                    fuel -= 1;
                    if fuel == 0 {
                        std::hint::cold_path();
                        let paused = self.pause(machine, next);
                        fuel = machine.fuel;
                        if let Some(outcome) = paused {
                            return outcome;
                        }
                    }
                }
                continue;
            }};
        }

        loop {
            // SAFETY: `next` points to one of the instructions.
            let instruction = unsafe { &*next };
            next = next.wrapping_add(1);
            let done = match *instruction {
                I::Delegate => None,
                I::Move { to, from } => always(|| frame.set(to, frame.get(from))),

                I::AddInt(operands) => frame.integer(operands, |a, b| a + b),
                I::SubtractInt(operands) => frame.integer(operands, |a, b| a - b),
                I::MultiplyInt(operands) => frame.integer(operands, |a, b| a * b),
                I::DivideInt(operands) => frame.division(operands, i32::checked_div),
                I::Remainder(operands) => frame.division(operands, i32::checked_rem),
                I::And(operands) => frame.integer(operands, |a, b| a & b),
                I::Or(operands) => frame.integer(operands, |a, b| a | b),
                I::Xor(operands) => frame.integer(operands, |a, b| a ^ b),
                I::WrappingMultiply(operands) => frame.integer(operands, |a, b| ((a * b) as i16).into()),
                I::DistanceInt(operands) => frame.integer(operands, |a, b| (a - b).abs()),

                I::AddSingle(operands) => frame.single(operands, mbf32::quick_add),
                I::SubtractSingle(operands) => frame.single(operands, mbf32::quick_subtract),
                I::MultiplySingle(operands) => frame.single(operands, mbf32::quick_multiply),
                I::DivideSingle(operands) => frame.single(operands, mbf32::quick_divide),

                I::AddHost(operands) => frame.host(operands, |a, b| a + b),
                I::SubtractHost(operands) => frame.host(operands, |a, b| a - b),
                I::MultiplyHost(operands) => frame.host(operands, |a, b| a * b),
                I::DivideHost(operands) => frame.host(operands, |a, b| a / b),

                I::Real(op, format, Three { to, a, b }) => {
                    out_of_line(|| format.operate(op, frame.get(a), frame.get(b)).ok()).map(|word| frame.set(to, word))
                }
                I::Function { function, format, to, from } => {
                    out_of_line(|| format.apply(function, frame.get(from)).ok()).map(|word| frame.set(to, word))
                }

                I::Float { to, from } => always(|| frame.set(to, Word::from_f64(frame.int(from) as f64))),
                I::Round { format, to, from } => {
                    format.round_to_int(frame.get(from)).map(|value| frame.set(to, Word::from_int(value.into())))
                }
                I::Narrow { to, from } => {
                    let value = frame.float(from) as i64;
                    if value as f64 == frame.float(from) { frame.set_small(to, value) } else { None }
                }
                I::Floor { to, from } => {
                    let value = frame.float(from) as i32;
                    frame.set_small(to, i64::from(value) - i64::from(f64::from(value) > frame.float(from)))
                }

                I::CompareInt(relation, operands) => {
                    frame.integer(operands, |a, b| -i64::from(relation.holds(a.cmp(&b))))
                }
                I::CompareFloat(relation, Three { to, a, b }) => {
                    let ordering = frame.float(a).partial_cmp(&frame.float(b));
                    ordering.and_then(|ordering| frame.set_small(to, -i64::from(relation.holds(ordering))))
                }
                I::Check { value, min, max } => (min.into()..=max.into()).contains(&frame.int(value)).then_some(()),

                I::Element1 { base, to, array, i } => {
                    frame.offset(array, 0, i, base).map(|index| frame.set(to, Word(index)))
                }
                I::Element2 { base, to, array, i, j } => {
                    frame.index2(array, i, j, base).map(|index| frame.set(to, Word(index)))
                }
                I::Load { to, array, index } => always(|| frame.set(to, frame.load(array, frame.get(index).0))),
                I::Store { from, array, index } => always(|| frame.store(array, frame.get(index).0, frame.get(from))),
                I::Load1 { base, to, array, i } => {
                    frame.offset(array, 0, i, base).map(|index| frame.set(to, frame.load(array, index)))
                }
                I::Load2 { base, to, array, i, j } => {
                    frame.index2(array, i, j, base).map(|index| frame.set(to, frame.load(array, index)))
                }
                I::Store1 { base, from, array, i } => {
                    frame.offset(array, 0, i, base).map(|index| frame.store(array, index, frame.get(from)))
                }

                I::Length { to, text } => always(|| frame.set(to, Word(Text::of(frame.get(text)).length.into()))),
                I::Code { to, text } => {
                    machine.text(frame.get(text)).first().map(|&code| frame.set(to, Word(code.into())))
                }
                I::Character { to, code } => {
                    u8::try_from(frame.int(code)).ok().map(|code| frame.set(to, Text::character(code).word()))
                }
                I::Slice { longest, to, text, start, count } => {
                    let (skip, count) = (frame.get(start).0.wrapping_sub(1), frame.get(count).0);
                    (skip < longest.into() && count <= longest.into())
                        .then(|| frame.set(to, Text::of(frame.get(text)).slice(skip as u32, count as u32).word()))
                }
                I::Join(Three { to, a, b }) => out_of_line(|| machine.join(a, b).ok()).map(|word| frame.set(to, word)),

                I::PushReturn { position } => frame.push(Entry::return_key(position)),
                I::FindLoop { key: [low, high] } => {
                    (frame.top().key == u64::from(high) << 32 | u64::from(low)).then_some(())
                }

                I::Jump { target } => jump_if!(true, target),
                I::IfLessInt(Test { a, b, target }) => jump_if!(frame.int(a) < frame.int(b), target),
                I::IfAtMostInt(Test { a, b, target }) => jump_if!(frame.int(a) <= frame.int(b), target),
                I::IfEqualInt(Test { a, b, target }) => jump_if!(frame.int(a) == frame.int(b), target),
                I::IfUnequalInt(Test { a, b, target }) => jump_if!(frame.int(a) != frame.int(b), target),
                I::IfLessFloat(Test { a, b, target }) => jump_if!(frame.float(a) < frame.float(b), target),
                I::IfAtMostFloat(Test { a, b, target }) => jump_if!(frame.float(a) <= frame.float(b), target),
                I::IfEqualFloat(Test { a, b, target }) => jump_if!(frame.float(a) == frame.float(b), target),
                I::IfUnequalFloat(Test { a, b, target }) => jump_if!(frame.float(a) != frame.float(b), target),
                I::If(relation, ty, Test { a, b, target }) => {
                    jump_if!(relation.holds(out_of_line(|| machine.compare(ty, frame.get(a), frame.get(b)))), target)
                }
                I::Switch { selector, count } => {
                    next = next.wrapping_add(frame.get(selector).0.wrapping_sub(1).min(count.into()) as usize);
                    continue;
                }
                I::NextUp(step) => jump_if!(frame.next(step, |value, limit| value <= limit), step.body),
                I::NextDown(step) => jump_if!(frame.next(step, |value, limit| value >= limit), step.body),
                I::Loop { is_int, direction, counter, body } => {
                    let (top, value) =
                        (frame.top(), if is_int { frame.int(counter) as f64 } else { frame.float(counter) });
                    let has_ended = match direction {
                        Direction::Up => value > top.limit,
                        Direction::Down => value < top.limit,
                        Direction::ByStep => top.is_passed_by(value),
                    };
                    if has_ended {
                        frame.pop();
                    }
                    jump_if!(!has_ended, body)
                }
                I::Return => {
                    let position = match Entry::return_position(frame.top().key) {
                        Some(position) => {
                            frame.pop();
                            position
                        }
                        None => match machine.pop_return() {
                            Ok(position) => position,
                            Err(stop) => leave!(Outcome::Stopped(self.origins[self.index_of(instruction)].0, stop)),
                        },
                    };
                    let Some(block) = self.unit.entry(position) else { leave!(Outcome::Reached(position)) };
                    next = self.instructions.as_ptr().wrapping_add(self.starts[block.index()].0 as usize);
                    continue;
                }
                I::Exit { block } => leave!(Outcome::Exit(block)),
                I::Yield { statement } => leave!(Outcome::Reached(statement)),
            };
            if done.is_none() {
                std::hint::cold_path();
                if let Some(outcome) = self.leave_to_runtime(machine, instruction) {
                    leave!(*outcome);
                }
            }
        }
    }

    fn index_of(&self, instruction: *const I) -> usize {
        (instruction.addr() - self.instructions.as_ptr().addr()) / size_of::<I>()
    }

    #[inline(never)]
    fn leave_to_runtime(&self, machine: &mut Machine, instruction: &I) -> Option<Box<Outcome>> {
        let (first, count) = self.origins[self.index_of(instruction)];
        self.delegate(machine, first, count).err().map(Box::new)
    }

    /// The fuel has run out on a jump to `target`. Control can go back only at the start of a statement, so a
    /// jump within one is let through.
    #[inline(never)]
    fn pause(&self, machine: &mut Machine, target: *const I) -> Option<Outcome> {
        machine.fuel = 1;
        let statement = self.unit.started_by(self.origins[self.index_of(target)].0.block)?;
        (!machine.refuel()).then_some(Outcome::Reached(statement))
    }
}

/// Keeps a long piece of work out of the dispatch loop, where it would take the registers of the short ones.
#[inline(never)]
fn out_of_line<T>(work: impl FnOnce() -> T) -> T {
    work()
}

/// Work that has no uncommon case.
#[inline(always)]
fn always(work: impl FnOnce()) -> Option<()> {
    work();
    Some(())
}
