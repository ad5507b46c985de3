//! What can be said against a program for the teaching machine, once it has been read.

use crate::{Finding, Rule};
use mundart_mini::Program;
use mundart_syntax::Origin;

/// The findings in the order of the program, whose file is called `name`.
pub fn check_mini(name: &str, program: &Program) -> Vec<Finding> {
    let finding = |rule, reason: String, index: usize| Finding {
        origin: Some(Origin { file: name.into(), row: Some(program.rows()[index]) }),
        ..Finding::new(rule, reason, None)
    };
    let named = |index: usize| format!("{} at {:02X}", program.instructions()[index], 2 * index);
    let (count, is_reached) = (program.instructions().len(), program.reached());
    let examine = |index: usize| match is_reached[index] {
        true => program
            .successors(index)
            .any(|next| next >= count)
            .then(|| finding(Rule::Astray, format!("{} can lead past the last instruction", named(index)), index)),
        false => is_reached[index - 1].then(|| {
            let last = (index..count).take_while(|&it| !is_reached[it]).last().filter(|&last| last > index);
            let rest = last.map(|last| format!(", nor on to {}", named(last))).unwrap_or_default();
            finding(Rule::Unreachable, format!("nothing leads to {}{rest}", named(index)), index)
        }),
    };
    (0..count).filter_map(examine).collect()
}
