//! What can be told about a program without running it: its certain errors, and from those its dialect.

use mundart_dialect::{BASICODE, DIALECTS, Dialect, ErrorKind, Lexis, Quirk, RDK_Z8000, Routine};
use mundart_ir::{Environment, Position, Symbols, lower};
use mundart_syntax::ast::StatementKind;
use mundart_syntax::file::{self, Form, Loaded, OnReject};
use mundart_syntax::{Diagnostic, Program, Script};

/// How many faults of structure, such as a `NEXT` with no `FOR` of its own, weigh as much as bad syntax.
const SYNTAX_WEIGHT: usize = 4;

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

/// Does line 1000 go to line 20, which is either missing or reached as the standard says?
fn starts_like_basicode(bytes: &[u8]) -> bool {
    let Loaded { program, form, .. } = file::read(&BASICODE, "", bytes, OnReject::Skip);
    let Some(line) = program.line(Routine::FIRST_LINE).filter(|_| form == Form::Text) else { return false };
    let text = String::from_utf8_lossy(&line.text(&BASICODE)).replace(' ', "");
    let starts = text.split(':').any(|statement| ["GOTO20", "GOSUB20"].contains(&statement));
    starts && (program.line(Routine::START).is_none() || text.starts_with("A=") && program.line(Routine::END).is_some())
}

/// The dialect in which a program file has the fewest faults, or the first one in which it has none.
pub fn best_dialect(bytes: &[u8]) -> &'static Dialect {
    let mut best = (usize::MAX, DIALECTS[0]);
    if starts_like_basicode(bytes) {
        return &BASICODE;
    }
    for &dialect in DIALECTS.iter().filter(|dialect| ![BASICODE.name, RDK_Z8000.name].contains(&dialect.name)) {
        let loaded = file::read(dialect, "", bytes, OnReject::Skip);
        if loaded.form != Form::Text {
            return file::dialect_of_tokens(bytes);
        }
        let weight = |it: &Diagnostic| {
            if matches!(
                it.fault.kind,
                ErrorKind::Syntax | ErrorKind::MissingOperand | ErrorKind::Overflow | ErrorKind::Structure
            ) {
                SYNTAX_WEIGHT
            } else {
                1
            }
        };
        let faults =
            SYNTAX_WEIGHT * loaded.rejected.len() + certain_faults(&loaded.program).iter().map(weight).sum::<usize>();
        if faults < best.0 {
            best = (faults, dialect);
        }
        if faults == 0 {
            break;
        }
    }
    best.1
}
