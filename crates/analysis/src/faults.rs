//! The errors that a program is certain to raise.

use mundart_dialect::{DIALECTS, Dialect, ErrorKind, Lexis, Quirk};
use mundart_ir::{Environment, Position, Symbols, lower};
use mundart_syntax::ast::StatementKind;
use mundart_syntax::file::{self, OnReject};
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

/// Is it a fault of the words themselves, and not of what they mean together?
pub(crate) fn is_misreading(diagnostic: &Diagnostic) -> bool {
    matches!(
        diagnostic.fault.kind,
        ErrorKind::Syntax | ErrorKind::MissingOperand | ErrorKind::Overflow | ErrorKind::Structure
    )
}

/// The numbers of the lines that cannot be parsed.
pub fn misread_lines(program: &Program) -> Vec<u16> {
    let mut lines: Vec<_> =
        certain_faults(program).into_iter().filter(is_misreading).filter_map(|it| it.place?.0.number).collect();
    lines.dedup();
    lines
}

/// Is `text` a numbered line that `dialect` can parse, or any dialect whose lines stand alone?
pub fn is_line(dialect: Option<&'static Dialect>, text: &[u8]) -> bool {
    let parses = |dialect| {
        let program = file::read(dialect, "", &file::text_row(text), OnReject::Stop).program;
        !program.is_empty() && misread_lines(&program).is_empty()
    };
    let mut all = DIALECTS.iter().copied().filter(|it| it.has_own_grammar() && !it.has(Quirk::LinesInTextOrder));
    dialect.map_or_else(|| all.any(parses), parses)
}
