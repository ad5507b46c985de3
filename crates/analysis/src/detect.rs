//! Telling a program's dialect from its content.

use crate::certain_faults;
use mundart_dialect::{BASICODE, DIALECTS, Dialect, ErrorKind, Routine};
use mundart_syntax::Diagnostic;
use mundart_syntax::file::{self, Form, Loaded, OnReject};

/// How many faults of structure, such as a `NEXT` with no `FOR` of its own, weigh as much as bad syntax.
const SYNTAX_WEIGHT: usize = 4;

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
    for &dialect in DIALECTS.iter().filter(|dialect| dialect.has_own_grammar()) {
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
