//! The instructions for an element with one or two subscripts. They take in the constants that are added to the
//! subscripts before, and the load or store that follows.

use super::Assembler;
use crate::instruction::Instruction as I;
use mundart_ir::{IntegerOp, Op, Slot};

/// The most operations before an `Element` that its instruction can take in: a sum and a check for each subscript.
const MOST_BEFORE: usize = 4;

impl Assembler<'_> {
    /// The instruction for the operations from `first` on, and how many it covers, if they find an element.
    pub(super) fn element(&self, first: usize) -> Option<(I, usize)> {
        let ops = &self.block.ops;
        let at = first + ops[first..].iter().take(MOST_BEFORE + 1).position(|op| matches!(op, Op::Element { .. }))?;
        let Op::Element { to: found, view, ref subscripts, base } = ops[at] else { return None };
        let mut subscripts: Vec<_> = subscripts.iter().map(|&slot| (slot, base as i8)).collect();
        for op in ops[first..at].iter().rev() {
            self.take_in(op, at, base as i8, &mut subscripts)?;
        }
        let user = ops.get(at + 1).filter(|_| self.is_dead(found, at + 2));
        let array = view.elements;
        let (instruction, end) = match (user, &subscripts[..]) {
            (Some(&Op::Store { index, from, .. }), &[(i, base)]) if index == found => {
                (I::Store1 { base, from, array, i }, at + 2)
            }
            (Some(&Op::Store { index, from, .. }), &[(i, low), (j, high)]) if index == found => {
                (I::Store2 { base: [low, high], from, array, i, j }, at + 2)
            }
            (Some(&Op::Load { to, index, .. }), &[(i, base)]) if index == found => {
                let (to, moves) = self.destination(to, at + 2);
                (I::Load1 { base, to, array, i }, at + 2 + moves)
            }
            (Some(&Op::Load { to, index, .. }), &[(i, low), (j, high)]) if index == found => {
                let (to, moves) = self.destination(to, at + 2);
                (I::Load2 { base: [low, high], to, array, i, j }, at + 2 + moves)
            }
            (_, &[(i, base)]) => (I::Element1 { base, to: found, array, i }, at + 1),
            (_, &[(i, low), (j, high)]) => (I::Element2 { base: [low, high], to: found, array, i, j }, at + 1),
            _ => return None,
        };
        Some((instruction, end - first))
    }

    /// Makes `op` part of one of the `subscripts` of the `Element` that is `at` this index.
    fn take_in(&self, op: &Op, at: usize, lowest: i8, subscripts: &mut [(Slot, i8)]) -> Option<()> {
        match *op {
            // A subscript that is inside its array has 16 bits.
            Op::Check { value, min: -32768, max: 32767, .. } => {
                subscripts.iter().any(|&(slot, base)| slot == value && base == lowest).then_some(())
            }
            Op::Integer { op: op @ (IntegerOp::Add | IntegerOp::Subtract), to, a, b } if self.is_dead(to, at + 1) => {
                let change = i8::try_from(self.symbols.value(b)?.int()).ok()?;
                let mut users = subscripts.iter_mut().filter(|(slot, _)| *slot == to);
                let (subscript, None) = (users.next()?, users.next()) else { return None };
                let base = if op == IntegerOp::Add {
                    subscript.1.checked_sub(change)
                } else {
                    subscript.1.checked_add(change)
                };
                *subscript = (a, base?);
                Some(())
            }
            _ => None,
        }
    }
}
