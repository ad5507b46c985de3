//! `FOR` and `NEXT` that can never meet, where they meet on the stack.
//!
//! Any `NEXT` may close any `FOR` there, in any order of the text, so only a counter that lacks one altogether is
//! reported. Dialects that pair loops in the text have certain faults for the same.

use crate::{Finding, Rule};
use mundart_dialect::Loops;
use mundart_syntax::ast::StatementKind as S;
use mundart_syntax::{Program, Script};
use std::collections::HashSet;

/// The loops of `program` that run once, and with no error, because they have no `NEXT`.
pub fn open_loops(program: &Program) -> Vec<Finding> {
    let mut findings = unpaired(&mundart_analysis::script_of(program));
    findings.retain(|it| it.rule == Rule::OpenLoop);
    findings
}

pub(crate) fn unpaired(script: &Script) -> Vec<Finding> {
    if script.dialect.rules.loops != Loops::Dynamic {
        return Vec::new();
    }
    let (mut opened, mut closed, mut last_bare) = (HashSet::new(), HashSet::new(), None);
    for (position, statement) in script.statements() {
        match &statement.kind {
            S::For(header) => _ = opened.insert(&header.counter.text),
            S::Next(Some(place)) => _ = closed.insert(&place.name.text),
            S::Next(None) => last_bare = Some(position),
            _ => {}
        }
    }
    // Bad syntax can hide the other end.
    let is_whole = script.statements().all(|(_, it)| !mundart_analysis::reach::is_flawed(it));
    let findings = script.statements().filter(|_| is_whole).filter_map(|(position, statement)| {
        let (rule, reason) = match &statement.kind {
            S::For(header) if !closed.contains(&header.counter.text) && last_bare < Some(position) => {
                (Rule::OpenLoop, format!("no NEXT counts with {}, so the loop runs once", header.counter.text))
            }
            S::Next(Some(place)) if place.subscripts.is_empty() && !opened.contains(&place.name.text) => {
                (Rule::NextWithoutFor, format!("no FOR counts with {}", place.name.text))
            }
            S::Next(None) if opened.is_empty() => (Rule::NextWithoutFor, "the program has no FOR".into()),
            _ => return None,
        };
        Some(Finding::new(rule, reason, Some((script.line(position)?.clone(), statement.at))))
    });
    findings.collect()
}
