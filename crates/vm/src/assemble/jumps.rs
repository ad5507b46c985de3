//! The instructions that end a block.

use super::{Assembler, label};
use crate::instruction::{Instruction as I, Test};
use mundart_ir::{Block, BlockId, IntegerOp, Jump, Op, Relation, Slot, Type};
use mundart_numbers::{Format, Word};

/// A branch on comparisons that are joined by `AND` and `OR`, as one test after another.
pub(super) struct Decision {
    /// The first of the block's operations that it stands for.
    pub start: usize,
    /// Each of these settles it if it holds.
    early: Vec<(Condition, BlockId)>,
    last: Condition,
    yes: BlockId,
    no: BlockId,
}

#[derive(Clone, Copy)]
struct Condition {
    relation: Relation,
    ty: Type,
    a: Slot,
    b: Slot,
}

impl Condition {
    /// What `op` tests, if it is a comparison that sets `result`.
    fn of(op: &Op, result: Slot) -> Option<Self> {
        let Op::Compare { relation, ty, to, a, b } = *op else { return None };
        (to == result).then_some(Self { relation, ty, a, b })
    }

    fn negated(self) -> Self {
        Self { relation: self.relation.negated(), ..self }
    }

    fn jump_to(self, target: BlockId) -> I {
        branch(self.relation, self.ty, Test { a: self.a, b: self.b, target: label(target) })
    }
}

impl Assembler<'_> {
    /// The block's jump as a decision, if it is a branch.
    pub(super) fn decision(&self) -> Option<Decision> {
        let Jump::Branch { relation, ty, a, b, yes, no } = self.block.jump else { return None };
        let (mut ops, mut early, mut last) = (&self.block.ops[..], Vec::new(), Condition { relation, ty, a, b });
        let is_spare = |slot, early: &[(Condition, BlockId)]| {
            self.symbols.is_temporary(slot) && early.iter().all(|(it, _)| it.a != slot && it.b != slot)
        };
        if relation == Relation::UNEQUAL && ty == Type::Int && self.symbols.value(b) == Some(Word::ZERO) {
            while let [rest @ .., comparison, Op::Integer { op: op @ (IntegerOp::And | IntegerOp::Or), to, a, b }] = ops
                && *to == last.a
                && a != b
                && [*to, *b].into_iter().all(|slot| is_spare(slot, &early))
                && let Some(condition) = Condition::of(comparison, *b)
            {
                early.push(if *op == IntegerOp::Or { (condition, yes) } else { (condition.negated(), no) });
                (ops, last.a) = (rest, *a);
            }
            if let [rest @ .., comparison] = ops
                && is_spare(last.a, &early)
                && let Some(condition) = Condition::of(comparison, last.a)
            {
                (ops, last) = (rest, condition);
            }
        }
        Some(Decision { start: ops.len(), early, last, yes, no })
    }

    pub(super) fn decide(&mut self, Decision { early, last, yes, no, .. }: Decision, following: Option<BlockId>) {
        let (last, rest) = if following == Some(yes) { ((last.negated(), no), yes) } else { ((last, yes), no) };
        for (condition, target) in early.into_iter().chain([last]) {
            self.emit(condition.jump_to(target), self.block.ops.len(), 0);
        }
        self.go_on_at(rest, following);
    }

    fn go_on_at(&mut self, target: BlockId, following: Option<BlockId>) {
        if following != Some(target) {
            self.emit(I::Jump { target: label(target) }, self.block.ops.len(), 0);
        }
    }

    pub(super) fn jump(&mut self, following: Option<BlockId>) {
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
                let last = Condition { relation, ty, a, b };
                return self.decide(Decision { start: index, early: Vec::new(), last, yes, no }, following);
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
        self.go_on_at(rest, following);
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
