//! Picks instructions for a unit, and fuses neighbouring operations where one instruction can do both.

use crate::Code;
use crate::dispatch::Cell;
use crate::instruction::{Distance, Four, Instruction as I, Key, Next, Test, Three};
use mundart_ir::{Block, BlockId, Count, IntegerOp, Jump, Op, OpId, Relation, Slot, Symbols, Type, Unit};
use mundart_numbers::{Format, Operator};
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
        self.block.as_count().inspect(|&count| self.emit(whole_next(count), 0, 0));
        let mut index = 0;
        while index < self.block.ops.len() {
            let (instruction, count) = self.fused(index).unwrap_or((I::Delegate, 1));
            self.emit(instruction, index, count);
            index += count;
        }
        self.code.starts[self.id.index()] = (start, self.code.cells.len() as u32);
        self.jump(following);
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
        if let [Op::Element { to: found, view, subscripts, base }, user, ..] = &self.block.ops[index..]
            && self.is_dead(*found, index + 2)
        {
            let (array, base) = (view.elements, *base);
            match (user, &subscripts[..]) {
                (&Op::Store { index, from, .. }, &[i]) if index == *found => {
                    return Some((I::Store1 { base, from, array, i }, 2));
                }
                (&Op::Store { index, from, .. }, &[i, j]) if index == *found => {
                    return Some((I::Store2 { base, from, array, i, j }, 2));
                }
                (&Op::Load { to, index: used, .. }, &[i, ref more @ ..]) if used == *found && more.len() < 2 => {
                    let (to, moves) = self.destination(to, index + 2);
                    let load =
                        more.first().map_or(I::Load1 { base, to, array, i }, |&j| I::Load2 { base, to, array, i, j });
                    return Some((load, 2 + moves));
                }
                _ => {}
            }
        }
        if let Some(fused) = self.with_product(index).or_else(|| self.with_check(index)) {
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
            Op::Element { view, ref subscripts, base, .. } => match subscripts[..] {
                [i] => I::Element1 { base, to, array: view.elements, i },
                [i, j] => I::Element2 { base, to, array: view.elements, i, j },
                [i, j, k] => I::Element3 { base, to, array: view.elements, i, j, k },
                _ => return None,
            },
            Op::Load { view, index, .. } => I::Load { to, array: view.elements, index },
            Op::Store { view, index, from, .. } => I::Store { from, array: view.elements, index },
            Op::Length { text, .. } => I::Length { to, text },
            Op::Code { text, .. } => I::Code { to, text },
            Op::Character { code, .. } => I::Character { to, code },
            Op::CharacterAt { text, position, .. } => I::CharacterAt(Three { to, a: text, b: position }),
            Op::Slice { text, start, count, .. } => I::Slice { longest, to, text, start, count },
            Op::Tail { text, count, .. } => I::Tail { longest, to, text, count },
            Op::Join { a, b, .. } => I::Join { longest, operands: Three { to, a, b } },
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

    fn jump(&mut self, following: Option<BlockId>) {
        let index = self.block.ops.len();
        let (id, block) = (self.id, self.block);
        let unit = self.code.unit.clone();
        let jump = match block.jump {
            // A jump to a mere test, as at the end of a loop, is that test.
            Jump::To(target)
                if following != Some(target)
                    && let Block { is_step: false, ops, jump: test @ Jump::Branch { .. }, .. } = unit.block(target)
                    && ops.is_empty() =>
            {
                test
            }
            _ => &block.jump,
        };
        let mut emit = |instruction| self.emit(instruction, index, 0);
        let rest = match *jump {
            Jump::To(target) => target,
            Jump::Branch { relation, ty, a, b, yes, no } => {
                let (relation, taken, rest) =
                    if following == Some(yes) { (relation.negated(), no, yes) } else { (relation, yes, no) };
                emit(branch(relation, ty, Test { a, b, target: label(taken) }));
                rest
            }
            Jump::Switch { selector, ref targets, otherwise } => {
                emit(I::Switch { selector, count: targets.len() as u32 });
                targets.iter().for_each(|&target| emit(I::Jump { target: label(target) }));
                otherwise
            }
            Jump::Loop { counter, ty, direction, body, done } => {
                emit(I::Loop { is_int: ty == Type::Int, direction, counter, body: label(body) });
                done
            }
            Jump::Return => return emit(I::Return),
            Jump::Exit(_) => return emit(I::Exit { block: id }),
        };
        if following != Some(rest) {
            emit(I::Jump { target: label(rest) });
        }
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

fn branch(relation: Relation, ty: Type, test: Test) -> I {
    match (relation, ty == Type::Int, ty.compares_as_float()) {
        (_, false, false) => any_branch(relation, ty, test),
        (Relation::GREATER | Relation::AT_LEAST, ..) => {
            branch(relation.mirrored(), ty, Test { a: test.b, b: test.a, ..test })
        }
        (Relation::LESS, true, _) => I::IfLessInt(test),
        (Relation::AT_MOST, true, _) => I::IfAtMostInt(test),
        (Relation::EQUAL, true, _) => I::IfEqualInt(test),
        (Relation::UNEQUAL, true, _) => I::IfUnequalInt(test),
        (Relation::LESS, _, true) => I::IfLessFloat(test),
        (Relation::AT_MOST, _, true) => I::IfAtMostFloat(test),
        (Relation::EQUAL, _, true) => I::IfEqualFloat(test),
        (Relation::UNEQUAL, _, true) => I::IfUnequalFloat(test),
        _ => any_branch(relation, ty, test),
    }
}

fn any_branch(relation: Relation, ty: Type, test: Test) -> I {
    match ty {
        Type::Text => I::IfText(relation, test),
        Type::Real(format) => I::IfReal(relation, format, test),
        // Integers come here only with a relation that always holds, or never, so any order will do.
        Type::Int => I::IfReal(relation, Format::Ieee, test),
    }
}

fn whole_next(Count { key, counter, step, is_up, body }: Count) -> I {
    let next = Next { counter, step, key: Key(Entry::loop_key(key)), body: label(body) };
    if is_up { I::NextUp(next) } else { I::NextDown(next) }
}
