//! The errors that a program is certain to raise.

use mundart_dialect::{Lexis, Quirk};
use mundart_ir::{Environment, Position, Symbols, lower};
use mundart_syntax::ast::StatementKind;
use mundart_syntax::{Diagnostic, Program, Script};

/// Parses `program` with the front end of its dialect.
pub fn script_of(program: &Program) -> Script {
    if program.dialect.rules.lexis == Lexis::Eumel { mundart_eumel::translate(program) } else { Script::new(program) }
}

/// The errors that `program` raises if their places are reached, in the order of the text. `DEFINT` and its kin
/// are taken to hold from the start, unless the dialect says where they do.
pub fn certain_faults(program: &Program) -> Vec<Diagnostic> {
    let (script, dialect, mut environment) = (script_of(program), program.dialect, Environment::default());
    for (_, statement) in script.statements() {
        if let StatementKind::DefType(ty, ranges) = &statement.kind
            && !dialect.has(Quirk::StaticDeclarations)
        {
            environment.declare(*ty, ranges);
        }
    }
    let unit = lower(&script, Position(0)..script.direct_start(), &environment, &mut Symbols::new(dialect.formats));
    let mut faults: Vec<_> = unit.faults().collect();
    faults.sort_by_key(|&(_, site)| (site.statement, site.at));
    faults.dedup();
    let place = |site: mundart_ir::Site| script.line(site.statement).map(|line| (line.clone(), site.at));
    faults.into_iter().map(|(fault, site)| Diagnostic { dialect, fault: fault.clone(), place: place(site) }).collect()
}
