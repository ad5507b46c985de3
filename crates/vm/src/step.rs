//! What each instruction does in its common case.

use crate::frame::{Frame, finite};
use crate::instruction::{Distance, Instruction as I, Test, Three};
use mundart_ir::{BlockId, Direction, Position, Slot, Type, floor_quotient};
use mundart_numbers::mbf32::{quick_add, quick_divide, quick_multiply, quick_subtract};
use mundart_numbers::{DECLINED, Format, Word};
use mundart_runtime::{Entry, Machine, Text};
use std::cmp::Ordering;

/// What comes after an instruction.
pub(crate) enum Flow {
    /// The next one, after passing over so many.
    Skip(usize),
    Jump(Distance),
    /// The place where a `GOSUB` goes on.
    Return(Position),
    /// The same, but there is something else on top of the control stack.
    Unwind,
    /// It has done nothing, and the runtime must carry out its operations.
    Decline,
    Exit(BlockId),
    Yield(Position),
}

#[inline(always)]
pub(crate) fn step(instruction: &I, frame: Frame, machine: &mut Machine) -> Flow {
    let jump_if = |holds, distance| if holds { Flow::Jump(distance) } else { Flow::Skip(0) };
    let done = match *instruction {
        I::Delegate => None,
        I::Move { to, from } => always(|| frame.set(to, frame.get(from))),

        I::AddInt(operands) => frame.integer(operands, |a, b| a + b),
        I::SubtractInt(operands) => frame.integer(operands, |a, b| a - b),
        I::MultiplyInt(operands) => frame.integer(operands, |a, b| a * b),
        I::DivideInt(operands) => frame.division(operands, i32::checked_div),
        I::Remainder(operands) => frame.division(operands, i32::checked_rem),
        I::FloorDivide(Three { to, a, b }) => {
            floor_quotient(frame.int(a), frame.int(b)).and_then(|value| frame.set_small(to, value))
        }
        I::And(operands) => frame.integer(operands, |a, b| a & b),
        I::Or(operands) => frame.integer(operands, |a, b| a | b),
        I::Xor(operands) => frame.integer(operands, |a, b| a ^ b),
        I::WrappingMultiply(operands) => frame.integer(operands, |a, b| ((a * b) as i16).into()),
        I::DistanceInt(operands) => frame.integer(operands, |a, b| (a - b).abs()),
        I::Scale { shift, to, from, factor } => {
            // For a negative number, `!` turns rounding down into cutting off, and back.
            let (value, signs) = (frame.int(from), frame.int(from) >> 63);
            always(|| frame.set(to, Word::from_int((((value ^ signs) * i64::from(factor)) >> shift) ^ signs)))
        }
        I::AddShort(operands) => frame.short(operands, |a, b| a + b),
        I::SubtractShort(operands) => frame.short(operands, |a, b| a - b),

        I::AddSingle(operands) => frame.single(operands, quick_add),
        I::SubtractSingle(operands) => frame.single(operands, quick_subtract),
        I::MultiplySingle(operands) => frame.single(operands, quick_multiply),
        I::DivideSingle(operands) => frame.single(operands, quick_divide),
        I::AddProductSingle(operands) => frame.with_product(operands, quick_multiply, quick_add),
        I::SubtractProductSingle(operands) => frame.with_product(operands, quick_multiply, quick_subtract),

        I::AddHost(operands) => frame.host(operands, |a, b| a + b),
        I::SubtractHost(operands) => frame.host(operands, |a, b| a - b),
        I::MultiplyHost(operands) => frame.host(operands, |a, b| a * b),
        I::DivideHost(operands) => frame.host(operands, |a, b| a / b),
        I::AddProductHost(operands) => frame.with_product(operands, |a, b| Some(a * b), |c, x| finite(c + x)),
        I::SubtractProductHost(operands) => frame.with_product(operands, |a, b| Some(a * b), |c, x| finite(c - x)),

        I::Calculate(Three { to, a, b }, routine) => {
            Some(routine(frame.get(a), frame.get(b))).filter(|&it| it != DECLINED).map(|word| frame.set(to, word))
        }
        I::Ask(Three { to, a, b }, shortcut) => {
            let word = shortcut(machine, frame.get(a), frame.get(b), Word::ZERO);
            (word != DECLINED).then(|| frame.set(to, word))
        }
        I::Tell(shortcut) => (shortcut(machine, Word::ZERO, Word::ZERO, Word::ZERO) != DECLINED).then_some(()),

        I::Float { to, from } => always(|| frame.set(to, Word::from_f64(frame.int(from) as f64))),
        I::Round { format, to, from } => {
            round(format, frame.get(from)).map(|value| frame.set(to, Word::from_int(value.into())))
        }
        I::Narrow { to, from } => {
            let value = frame.float(from) as i64;
            if value as f64 == frame.float(from) { frame.set_small(to, value) } else { None }
        }
        I::Floor { to, from } => {
            let value = frame.float(from) as i32;
            frame.set_small(to, i64::from(value) - i64::from(f64::from(value) > frame.float(from)))
        }

        I::CompareInt(relation, operands) => frame.integer(operands, |a, b| -i64::from(relation.holds(a.cmp(&b)))),
        I::CompareFloat(relation, Three { to, a, b }) => {
            let ordering = frame.float(a).partial_cmp(&frame.float(b));
            ordering.and_then(|ordering| frame.set_small(to, -i64::from(relation.holds(ordering))))
        }
        I::Check { value, min, max } => (min.into()..=max.into()).contains(&frame.int(value)).then_some(()),
        I::Unless { flag } => (frame.get(flag) != Word::ZERO).then_some(()),

        I::Element1 { base, to, array, i } => frame.offset(array, 0, i, base).map(|index| frame.set(to, Word(index))),
        I::Element2 { base, to, array, i, j } => {
            frame.index2(array, i, j, base).map(|index| frame.set(to, Word(index)))
        }
        I::Element3 { base, to, array, i, j, k } => {
            frame.index3(array, [i, j, k], base).map(|index| frame.set(to, Word(index)))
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
        I::Store2 { base, from, array, i, j } => {
            frame.index2(array, i, j, base).map(|index| frame.store(array, index, frame.get(from)))
        }

        I::Length { to, text } => always(|| frame.set(to, Word(Text::of(frame.get(text)).length.into()))),
        I::Code { to, text } => frame.first_byte(text).map(|code| frame.set(to, Word(code.into()))),
        I::Character { to, code } => {
            u8::try_from(frame.int(code)).ok().map(|code| frame.set(to, Text::character(code).word()))
        }
        I::CharacterAt(Three { to, a, b }) => frame.character_at(a, b).map(|word| frame.set(to, word)),
        I::Slice { longest, to, text, start, count } => {
            let (skip, count) = (frame.get(start).0.wrapping_sub(1), frame.get(count).0);
            (skip < longest.into() && count <= longest.into())
                .then(|| frame.set(to, Text::of(frame.get(text)).slice(skip as u32, count as u32).word()))
        }
        I::Tail { longest, to, text, count } => {
            let count = frame.get(count).0;
            (count <= longest.into()).then(|| frame.set(to, Text::of(frame.get(text)).tail(count as u32).word()))
        }
        I::Join { longest, operands: Three { to, a, b } } => {
            let appended = frame.append_character(a, b, longest);
            appended.or_else(|| join(machine, a, b)).map(|word| frame.set(to, word))
        }

        I::PushReturn { position } => frame.push(Entry::return_key(position)),
        I::Gosub { position, target } => {
            return frame.push(Entry::return_key(position)).map_or(Flow::Decline, |()| Flow::Jump(target));
        }
        I::FindLoop { key } => (frame.top().key == { key.0 }).then_some(()),
        I::PushLoop { key, limit, step } => frame.push_loop(key, frame.float(limit), frame.float(step)),
        I::LoopStep { to } => always(|| frame.set(to, Word::from_f64(frame.top().step))),
        I::PopLoop => always(|| frame.pop()),

        I::Jump { target } => return jump_if(true, target),
        I::IfLessInt(Test { a, b, target }) => return jump_if(frame.int(a) < frame.int(b), target),
        I::IfAtMostInt(Test { a, b, target }) => return jump_if(frame.int(a) <= frame.int(b), target),
        I::IfEqualInt(Test { a, b, target }) => return jump_if(frame.int(a) == frame.int(b), target),
        I::IfUnequalInt(Test { a, b, target }) => return jump_if(frame.int(a) != frame.int(b), target),
        I::IfLessFloat(Test { a, b, target }) => return jump_if(frame.float(a) < frame.float(b), target),
        I::IfAtMostFloat(Test { a, b, target }) => return jump_if(frame.float(a) <= frame.float(b), target),
        I::IfEqualFloat(Test { a, b, target }) => return jump_if(frame.float(a) == frame.float(b), target),
        I::IfUnequalFloat(Test { a, b, target }) => return jump_if(frame.float(a) != frame.float(b), target),
        I::IfText(relation, Test { a, b, target }) => {
            let in_full = || text_order(machine, frame.get(a), frame.get(b));
            return jump_if(relation.holds(frame.text_order(a, b).unwrap_or_else(in_full)), target);
        }
        I::IfReal(relation, format, Test { a, b, target }) => {
            return jump_if(relation.holds(format.order_routine()(frame.get(a), frame.get(b)).int().cmp(&0)), target);
        }
        I::Switch { selector, count } => {
            return Flow::Skip(frame.get(selector).0.wrapping_sub(1).min(count.into()) as usize);
        }
        I::NextUp(plain, step) => return after_next(frame.next(step, |value, bound| value <= bound), plain, step.body),
        I::NextDown(plain, step) => {
            return after_next(frame.next(step, |value, bound| value >= bound), plain, step.body);
        }
        I::Loop { is_int, direction, counter, body } => {
            let (top, value) = (frame.top(), if is_int { frame.int(counter) as f64 } else { frame.float(counter) });
            let has_ended = match direction {
                Direction::Up => value > top.limit,
                Direction::Down => value < top.limit,
                Direction::ByStep => top.is_passed_by(value),
            };
            if has_ended {
                frame.pop();
            }
            return jump_if(!has_ended, body);
        }
        I::Return => {
            return Entry::return_position(frame.top().key).inspect(|_| frame.pop()).map_or(Flow::Unwind, Flow::Return);
        }
        I::Step { statement } => {
            let left = frame.int(Slot::STEPS) - 1;
            frame.set(Slot::STEPS, Word::from_int(left));
            return if left < 0 { Flow::Yield(statement) } else { Flow::Skip(0) };
        }
        I::Exit { block } => return Flow::Exit(block),
        I::Yield { statement } => return Flow::Yield(statement),
    };
    done.map_or(Flow::Decline, |()| Flow::Skip(0))
}

#[inline(always)]
fn after_next(goes_on: Option<bool>, plain: u8, body: Distance) -> Flow {
    match goes_on {
        Some(true) => Flow::Jump(body),
        Some(false) => Flow::Skip(plain.into()),
        None => Flow::Skip(0),
    }
}

// Long pieces of work stay out of the handlers, whose common cases would have to save registers for them.

#[inline(never)]
fn join(machine: &mut Machine, a: Slot, b: Slot) -> Option<Word> {
    machine.join(a, b).ok()
}

#[inline(never)]
fn text_order(machine: &Machine, a: Word, b: Word) -> Ordering {
    machine.compare(Type::Text, a, b)
}

#[inline(never)]
fn round(format: Format, word: Word) -> Option<i16> {
    let whole = word.f64() as i16;
    if Type::Real(format).is_float() && f64::from(whole) == word.f64() && whole != i16::MIN {
        return Some(whole);
    }
    format.round_to_int(word)
}

/// Work that has no uncommon case.
#[inline(always)]
fn always(work: impl FnOnce()) -> Option<()> {
    work();
    Some(())
}
