//! Renumbering a program of any dialect.

use mundart_dialect::Lexis;
use mundart_syntax::ast::{Renumbering, StatementKind};
use mundart_syntax::{Fault, Program, Script, Unresolved};

/// Gives the lines new numbers and rewrites the references to them. On an error nothing changes.
pub fn renumber(program: &mut Program, plan: Renumbering) -> Result<Vec<Unresolved>, Fault> {
    match program.dialect.rules.lexis {
        Lexis::Eumel => mundart_eumel::renumber(program, plan),
        _ => program.renumber(plan),
    }
}

/// The lines that work out where they jump to. Renumbering cannot follow those jumps.
pub fn calculated_jumps(program: &Program) -> Vec<u16> {
    if program.dialect.rules.lexis != Lexis::Tiny {
        return Vec::new();
    }
    let script = Script::new(program);
    let jumps = script.statements().filter(|(_, statement)| matches!(statement.kind, StatementKind::Computed(..)));
    let mut lines: Vec<_> = jumps.filter_map(|(position, _)| script.line_number(position)).collect();
    lines.dedup();
    lines
}
