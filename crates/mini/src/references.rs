//! Which instruction leads to which, and which uses which cell.

use crate::{Instruction, Operation, Program};
use std::collections::BTreeMap;

impl Program {
    /// The indices of the instructions that can follow the one with this `index`. They may lie past the last.
    pub fn successors(&self, index: usize) -> impl Iterator<Item = usize> {
        let Instruction { operation, operand } = self.instructions[index];
        let goes_on = !matches!(operation, Operation::Jump | Operation::Halt);
        goes_on.then_some(index + 1).into_iter().chain(operation.is_jump().then_some(usize::from(operand) / 2))
    }

    /// For each instruction, whether some path from the start leads to it.
    pub fn reached(&self) -> Vec<bool> {
        let (mut is_reached, mut waiting) = (vec![false; self.instructions.len()], vec![0]);
        while let Some(index) = waiting.pop() {
            if is_reached.get_mut(index).is_some_and(|it| !std::mem::replace(it, true)) {
                waiting.extend(self.successors(index));
            }
        }
        is_reached
    }

    /// The addresses that are jumped to and the cells, each with the instructions that mention it.
    pub fn cross_references(&self) -> String {
        let (mut jumps, mut cells) = (BTreeMap::<_, Vec<_>>::new(), BTreeMap::<_, Vec<_>>::new());
        for (address, _) in self.preset() {
            cells.entry(format!("({address:02X})")).or_default().push("DATA".into());
        }
        for (address, Instruction { operation, operand }) in self.placed() {
            let users = match operation.is_jump() {
                true if usize::from(operand) < self.end() => jumps.entry(format!("{operand:02X}")),
                true => jumps.entry(format!("{operand:02X} (missing)")),
                false if operation.ignores_operand() => continue,
                false => cells.entry(format!("({operand:02X})")),
            };
            users.or_default().push(format!("{address:02X} {}", operation.name()));
        }
        let table = |(heading, rows): (&str, BTreeMap<String, Vec<String>>)| {
            let rows = rows.into_iter().map(|(name, users)| format!("  {name:15} {}\n", users.join(", ")));
            format!("{heading}\n{}", rows.collect::<String>())
        };
        let tables = [("Addresses", jumps), ("Cells", cells)].into_iter().filter(|(_, rows)| !rows.is_empty());
        tables.map(table).collect::<Vec<_>>().join("\n")
    }
}
