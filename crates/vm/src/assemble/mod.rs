//! Picks instructions for a unit, and fuses neighbouring operations where one instruction can do both.

mod elements;
mod jumps;

use crate::Code;
use crate::dispatch::Cell;
use crate::instruction::{Distance, Four, Instruction as I, Key, Next, Three};
use mundart_ir::{Block, BlockId, Count, IntegerOp, Jump, Op, OpId, SMALL, Slot, Symbols, Type, Unit};
use mundart_numbers::{Format, Operator, Word};
use mundart_runtime::{Entry, shortcut};
use std::rc::Rc;

pub(crate) fn assemble(unit: Rc<Unit>, symbols: &Symbols) -> Code {
    let (starts, slots) = (vec![(0, 0); unit.blocks.len()], symbols.kinds().len());
    let mut code = Code { unit: unit.clone(), cells: Vec::new(), origins: Vec::new(), starts, slots };
    let mut order = unit.block_ids().filter(|&id| !unit.is_bypassed(id)).peekable();
    while let Some(id) = order.next() {
        Assembler { code: &mut code, symbols, id, block: unit.block(id) }.block(order.peek().copied());
    }
    for (cell, index) in code.cells.iter_mut().zip(0..) {
        if let Some(target) = cell.instruction.target() {
            *target = (code.starts[*target as usize].0 as Distance - index) * size_of::<Cell>() as Distance;
        }
    }
    code
}

struct Assembler<'a> {
    code: &'a mut Code,
    symbols: &'a Symbols,
    id: BlockId,
    block: &'a Block,
}

fn label(block: BlockId) -> Distance {
    block.0 as Distance
}

impl Assembler<'_> {
    fn block(&mut self, following: Option<BlockId>) {
        let start = self.code.cells.len() as u32;
        if self.block.is_step {
            self.emit(I::Step { statement: self.block.statement }, 0, 0);
        }
        let next = self.code.cells.len();
        self.block.as_count().inspect(|&count| self.emit(whole_next(count, 0), 0, 0));
        let (mut index, decision) = (0, self.decision());
        while index < decision.as_ref().map_or(self.block.ops.len(), |it| it.start) {
            let (instruction, count) = self.fused(index).unwrap_or((I::Delegate, 1));
            self.emit(instruction, index, count);
            index += count;
        }
        self.code.starts[self.id.index()] = (start, self.code.cells.len() as u32);
        if let Some(count) = self.block.as_count() {
            // The first instruction of the jump is one of the plain ones.
            self.code.cells[next] = whole_next(count, (self.code.cells.len() - next) as u8).into();
        }
        match decision {
            Some(decision) => self.decide(decision, following),
            None => self.jump(following),
        }
    }

    fn emit(&mut self, instruction: I, index: usize, count: usize) {
        self.code.cells.push(instruction.into());
        self.code.origins.push((OpId { block: self.id, index: index as u32 }, count as u32));
    }

    /// Is `slot` a temporary that nothing reads from operation `index` on?
    fn is_dead(&self, slot: Slot, index: usize) -> bool {
        let mut later = self.block.ops[index..].iter().flat_map(Op::operands).chain(self.block.jump.operands());
        self.symbols.is_temporary(slot) && !later.any(|operand| operand == slot)
    }

    /// The slot that the result `to` should go to, if the operation at `index` only moves it there.
    fn destination(&self, to: Slot, index: usize) -> (Slot, usize) {
        match self.block.ops.get(index) {
            Some(&Op::Move { to: end, from, .. }) if from == to && self.is_dead(to, index + 1) => (end, 1),
            _ => (to, 0),
        }
    }

    /// The instruction for the operations from `index` on, and how many it covers.
    fn fused(&self, index: usize) -> Option<(I, usize)> {
        if let Some(fused) = self.element(index).or_else(|| self.with_product(index)).or_else(|| self.with_check(index))
        {
            return Some(fused);
        }
        let op = &self.block.ops[index];
        let (to, moves) = op.result().map_or((Slot(0), 0), |to| self.destination(to, index + 1));
        Some((self.single(op, to)?, 1 + moves))
    }

    /// The instruction for a product that is added or subtracted at once.
    fn with_product(&self, index: usize) -> Option<(I, usize)> {
        let [
            Op::Real { op: Operator::Multiply, to: product, a, b, .. },
            Op::Real { op, format, to, a: left, b: right, .. },
            ..,
        ] = self.block.ops[index..]
        else {
            return None;
        };
        let c = match (left == product, right == product) {
            (false, true) => left,
            (true, false) if op == Operator::Add => right,
            _ => return None,
        };
        let instruction = match (format, op) {
            (Format::Mbf32(_), Operator::Add) => I::AddProductSingle,
            (Format::Mbf32(_), Operator::Subtract) => I::SubtractProductSingle,
            (Format::Ieee, Operator::Add) => I::AddProductHost,
            (Format::Ieee, Operator::Subtract) => I::SubtractProductHost,
            _ => return None,
        };
        let (to, moves) = self.destination(to, index + 2);
        self.is_dead(product, index + 2).then_some((instruction(Four { to, a, b, c }), 2 + moves))
    }

    /// The instruction for a sum or difference that must fit in 16 bits.
    fn with_check(&self, index: usize) -> Option<(I, usize)> {
        let [Op::Integer { op, to, a, b }, Op::Check { value, min: -32768, max: 32767, .. }, ..] =
            self.block.ops[index..]
        else {
            return None;
        };
        let instruction = match op {
            IntegerOp::Add if value == to => I::AddShort,
            IntegerOp::Subtract if value == to => I::SubtractShort,
            _ => return None,
        };
        let (to, moves) = self.destination(to, index + 2);
        Some((instruction(Three { to, a, b }), 2 + moves))
    }

    /// The instruction for `op` alone, with its result going to `to`.
    fn single(&self, op: &Op, to: Slot) -> Option<I> {
        let is_float = |format| Type::Real(format).is_float();
        let unary = |from, routine| I::Calculate(Three { to, a: from, b: from }, routine);
        let longest = self.code.unit.longest_text;
        Some(match *op {
            Op::Move { from, .. } | Op::Guess { from, .. } => I::Move { to, from },
            Op::Integer { op: IntegerOp::FloorDivide, a, b, .. }
                if let Some(divisor @ 1..) = self.symbols.value(b).map(Word::int) =>
            {
                // With one bit more than any dividend has, the factor's error cannot reach the result.
                let shift = SMALL.ilog2() + divisor.ilog2() + 2;
                I::Scale { shift: shift as u8, to, from: a, factor: ((1 << shift) / divisor + 1) as u32 }
            }
            Op::Integer { op, a, b, .. } => integer(op)(Three { to, a, b }),
            Op::Real { op, format, a, b, .. } => real(op, format, Three { to, a, b }),
            Op::Function { function, format, from, .. } => unary(from, format.function_routine(function)),
            Op::Compare { relation, ty: Type::Int, a, b, .. } => I::CompareInt(relation, Three { to, a, b }),
            Op::Compare { relation, ty, a, b, .. } if ty.compares_as_float() => {
                I::CompareFloat(relation, Three { to, a, b })
            }
            Op::Float { format, from, .. } if is_float(format) => I::Float { to, from },
            Op::Float { format, from, .. } => unary(from, format.integer_routine()),
            Op::Convert { source, target, from, .. } => unary(from, source.conversion_routine(target)?),
            Op::Round { format, from, .. } => I::Round { format, to, from },
            Op::Narrow { format, from, floor: false, .. } if is_float(format) => I::Narrow { to, from },
            Op::Narrow { format, from, floor: true, .. } | Op::Floor { format, from, .. } if is_float(format) => {
                I::Floor { to, from }
            }
            Op::Check { value, min, max, .. } => I::Check { value, min, max },
            Op::Unless { flag, .. } => I::Unless { flag },
            Op::Element { view, ref subscripts, base, .. } if let [i, j, k] = subscripts[..] => {
                I::Element3 { base: base as i8, to, array: view.elements, i, j, k }
            }
            Op::Load { view, index, .. } => I::Load { to, array: view.elements, index },
            Op::Store { view, index, from, .. } => I::Store { from, array: view.elements, index },
            Op::Length { text, .. } => I::Length { to, text },
            Op::Code { text, .. } => I::Code { to, text },
            Op::Character { code, .. } => I::Character { to, code },
            Op::CharacterAt { text, position, .. } => I::CharacterAt(Three { to, a: text, b: position }),
            Op::Slice { text, start, count, .. } => I::Slice { longest, to, text, start, count },
            Op::Tail { text, count, .. } => I::Tail { longest, to, text, count },
            Op::Join { a, b, .. } => I::Join { longest, operands: Three { to, a, b } },
            Op::PushReturn(position)
                if let Jump::To(start) = self.block.jump
                    && self.block.ops.last() == Some(op) =>
            {
                I::Gosub { position, target: label(start) }
            }
            Op::PushReturn(position) => I::PushReturn { position },
            Op::FindLoop { key, .. } => I::FindLoop { key: Key(Entry::loop_key(key)) },
            Op::PushLoop { key, limit, step } => I::PushLoop { key: Key(Entry::loop_key(key)), limit, step },
            Op::LoopStep { .. } => I::LoopStep { to },
            Op::PopLoop => I::PopLoop,
            Op::Call { ref service, to: result, ref arguments } => {
                let shortcut = shortcut(service, arguments.len())?;
                match (result, &arguments[..]) {
                    (None, []) => I::Tell(shortcut),
                    (Some(_), []) => I::Ask(Three { to, a: to, b: to }, shortcut),
                    (Some(_), &[a]) => I::Ask(Three { to, a, b: a }, shortcut),
                    (Some(_), &[a, b]) => I::Ask(Three { to, a, b }, shortcut),
                    _ => return None,
                }
            }
            _ => return None,
        })
    }
}

fn integer(op: IntegerOp) -> fn(Three) -> I {
    match op {
        IntegerOp::Add => I::AddInt,
        IntegerOp::Subtract => I::SubtractInt,
        IntegerOp::Multiply => I::MultiplyInt,
        IntegerOp::Divide => I::DivideInt,
        IntegerOp::Remainder => I::Remainder,
        IntegerOp::FloorDivide => I::FloorDivide,
        IntegerOp::And => I::And,
        IntegerOp::Or => I::Or,
        IntegerOp::Xor => I::Xor,
        IntegerOp::WrappingMultiply => I::WrappingMultiply,
        IntegerOp::Distance => I::DistanceInt,
    }
}

fn real(op: Operator, format: Format, operands: Three) -> I {
    match (format, op) {
        (Format::Mbf32(_), Operator::Add) => I::AddSingle(operands),
        (Format::Mbf32(_), Operator::Subtract) => I::SubtractSingle(operands),
        (Format::Mbf32(_), Operator::Multiply) => I::MultiplySingle(operands),
        (Format::Mbf32(_), Operator::Divide) => I::DivideSingle(operands),
        (Format::Ieee, Operator::Add) => I::AddHost(operands),
        (Format::Ieee, Operator::Subtract) => I::SubtractHost(operands),
        (Format::Ieee, Operator::Multiply) => I::MultiplyHost(operands),
        (Format::Ieee, Operator::Divide) => I::DivideHost(operands),
        _ => I::Calculate(operands, format.operator_routine(op)),
    }
}

fn whole_next(Count { key, counter, step, is_up, body, .. }: Count, plain: u8) -> I {
    let next = Next { counter, step, key: Key(Entry::loop_key(key)), body: label(body) };
    if is_up { I::NextUp(plain, next) } else { I::NextDown(plain, next) }
}
