//! `check`: what can be said against a program without running it.
//!
//! In every dialect, that is each error that a statement raises whenever it is reached, and what is probably
//! a slip. A BASICODE program must also keep the rules that make it portable, which running it does not enforce.

mod advice;
mod basicode;
mod loops;
mod mentions;
mod mini;
mod misreading;
mod names;
mod portability;
mod reach;
mod rule;
mod xref;

pub use advice::advice;
pub use basicode::edition_of;
pub use loops::open_loops;
pub use mentions::{Mention, Subject, mentions};
pub use mini::check_mini;
pub use mundart_analysis::words::keywords;
pub use portability::portability;
pub use rule::{Rule, Severity};
pub use xref::{cross_references, subroutines};

use mundart_dialect::{Dialect, Edition, ErrorKind, Quirk};
use mundart_syntax::ast::Offset;
use mundart_syntax::file::Loaded;
use mundart_syntax::{Diagnostic, Line, Origin};
use std::borrow::Cow;
use std::rc::Rc;

/// One thing that is wrong.
#[derive(Debug)]
pub struct Finding {
    /// The rule that it breaks.
    pub rule: Rule,
    /// Why it does.
    pub reason: Cow<'static, str>,
    /// The line, and the place in it.
    pub place: Option<(Rc<Line>, Offset)>,
    /// Where that is in the file.
    pub origin: Option<Origin>,
}

impl Finding {
    fn new(rule: Rule, reason: impl Into<Cow<'static, str>>, place: Option<(Rc<Line>, Offset)>) -> Self {
        let origin = place.as_ref().and_then(|(line, _)| line.origin.clone());
        Self { rule, reason: reason.into(), place, origin }
    }

    /// The character in its row, counted from 1.
    pub fn column(&self, dialect: &Dialect) -> Option<usize> {
        self.place.as_ref().map(|(line, at)| line.locate(dialect, *at).1 + 1)
    }

    /// The number of its line.
    pub fn line_number(&self) -> Option<u16> {
        self.place.as_ref()?.0.number
    }
}

/// The findings in the order of the program. `edition` is the BASICODE to hold it against, if that is not to be
/// [its own](edition_of).
pub fn check(loaded: &Loaded, edition: impl Into<Option<Edition>>) -> Vec<Finding> {
    // A translation has no faults of its own. Those of its original are for `check_mini`.
    if loaded.program.dialect.has(Quirk::Translated) {
        return Vec::new();
    }
    let mut findings = examine(loaded, edition.into());
    findings.iter_mut().for_each(|finding| misreading::suggest(loaded.program.dialect, finding));
    findings
}

/// The same without a look at other dialects.
fn examine(Loaded { program, rejected, .. }: &Loaded, edition: Option<Edition>) -> Vec<Finding> {
    let mut findings: Vec<_> = mundart_analysis::certain_faults(program).into_iter().map(of_fault).collect();
    findings.iter_mut().for_each(|finding| misreading::blame_name(program.dialect, finding));
    let script = mundart_analysis::script_of(program);
    // Where a fault keeps the whole program from starting, there are no paths to follow.
    if findings.is_empty() || !program.dialect.has(Quirk::ChecksFirst) {
        findings.extend(reach::unreachable(&script));
    }
    for rejected in rejected {
        let origin = Some(rejected.origin.clone());
        findings.push(Finding { origin, ..Finding::new(Rule::Unreadable, rejected.fault.cause.clone(), None) });
    }
    findings.extend(names::collisions(program, &findings));
    findings.extend(match program.dialect.has(Quirk::StandardRoutines) {
        true => basicode::check(program, edition.unwrap_or_else(|| edition_of(program))),
        false => loops::unpaired(&script),
    });
    in_order(findings)
}

fn in_order(mut findings: Vec<Finding>) -> Vec<Finding> {
    // The rows of ELAN all have the number of their `CALL`.
    let row = |line: &Line| line.origin.as_ref().and_then(|origin| origin.row);
    let key = |it: &Finding| (it.place.as_ref().map(|(line, at)| (line.number, row(line), *at)), it.rule);
    findings.sort_by_key(key);
    findings.dedup_by(|a, b| key(a) == key(b) && a.reason == b.reason && a.place.is_some());
    findings
}

fn of_fault(Diagnostic { fault, place, .. }: Diagnostic) -> Finding {
    let rule = match fault.kind {
        ErrorKind::Syntax | ErrorKind::MissingOperand => Rule::Syntax,
        ErrorKind::Structure | ErrorKind::DuplicateDefinition => Rule::Structure,
        ErrorKind::TypeMismatch => Rule::Type,
        ErrorKind::UndefinedLine => Rule::UndefinedLine,
        ErrorKind::UndefinedFunction => Rule::UndefinedFunction,
        ErrorKind::NextWithoutFor => Rule::NextWithoutFor,
        ErrorKind::ForWithoutNext => Rule::ForWithoutNext,
        _ => Rule::Fault,
    };
    Finding::new(rule, fault.cause, place)
}
