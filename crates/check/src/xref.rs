//! `xref`: the table of cross references.

use crate::{Subject, mentions};
use mundart_dialect::{Quirk, Routine};
use mundart_syntax::Program;
use std::collections::{BTreeMap, BTreeSet};

/// The lines that are jumped to, the variables, the arrays and the functions, each with the lines that mention it.
pub fn cross_references(program: &Program) -> String {
    let mut index = BTreeMap::<_, (BTreeSet<_>, BTreeSet<_>)>::new();
    for mention in mentions(program) {
        let (spellings, lines) = index.entry(mention.subject).or_default();
        spellings.insert(mention.written);
        lines.extend(mention.line.number);
    }
    let numbers: BTreeSet<_> = program.lines().filter_map(|(_, line)| line.number).collect();
    let is_routine = |number| program.dialect.has(Quirk::StandardRoutines) && Routine::at(number).is_some();
    let (mut text, mut last_heading) = (String::new(), "");
    for (subject, (spellings, lines)) in index {
        let name = Vec::from_iter(spellings).join("/");
        let (heading, mark) = match subject {
            Subject::Line(number) if numbers.contains(&number) || is_routine(number) => ("Lines", ""),
            Subject::Line(_) => ("Lines", " (missing)"),
            Subject::Variable(_) => ("Variables", ""),
            Subject::Array(_) => ("Arrays", "()"),
            Subject::Function(_) => ("Functions", ""),
        };
        if std::mem::replace(&mut last_heading, heading) != heading {
            text += &format!("{}{heading}\n", if text.is_empty() { "" } else { "\n" });
        }
        let lines: Vec<_> = lines.iter().map(u16::to_string).collect();
        text += &format!("  {:15} {}\n", name + mark, lines.join(" "));
    }
    text
}

/// The lines that a `GOSUB` calls.
pub fn subroutines(program: &Program) -> Vec<u16> {
    let script = mundart_analysis::script_of(program);
    let targets = script.statements().map(|(_, statement)| mundart_analysis::reach::targets(&statement.kind));
    targets.filter(|it| it.0 == mundart_dialect::Keyword::Gosub).flat_map(|it| it.1).copied().collect()
}
