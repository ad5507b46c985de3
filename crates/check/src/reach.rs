//! Lines that no path from the start leads to.

use crate::{Finding, Rule};
use mundart_analysis::reach::reached;
use mundart_analysis::words::{capitals, runs};
use mundart_dialect::{Keyword as K, Lexis, Quirk, Routine};
use mundart_syntax::ast::{Command, Statement, StatementKind as S};
use mundart_syntax::{Position, Script};

/// One finding for each stretch of such lines.
pub(crate) fn unreachable(script: &Script) -> Vec<Finding> {
    let (is_reached, statements) = (reached(script), Vec::from_iter(script.statements()));
    let lines = statements.chunk_by(|a, b| script.line_number(a.0) == script.line_number(b.0));
    let lines = lines.filter_map(|line| match line.iter().any(|(at, _)| is_reached[at.index()]) {
        true => Some(None),
        false => line.iter().find(|(at, it)| acts(script, *at, it)).map(Some),
    });
    let lines: Vec<_> = lines.collect();
    let stretches = lines.split(Option::is_none).filter_map(|stretch| {
        let (&(first, statement), &(last, _)) = ((*stretch.first()?)?, (*stretch.last()?)?);
        let reason = match (script.line_number(first)?, script.line_number(last)?) {
            (first, last) if first == last => format!("nothing leads to line {first}"),
            (first, last) => format!("nothing leads to lines {first} to {last}"),
        };
        Some(Finding::new(Rule::Unreachable, reason, Some((script.line(first)?.clone(), statement.at))))
    });
    stretches.collect()
}

/// Is it there to be run? Remarks, data and declarations are not, and a spare end does no harm.
fn acts(script: &Script, position: Position, statement: &Statement) -> bool {
    if script.dialect.rules.lexis == Lexis::Eumel {
        // Its front end puts jumps around a function.
        let text = script.line(position).map_or(&[][..], |line| line.code());
        if runs(text).into_iter().nth(1).is_none_or(|run| ["DEF", "FNEND", "STOP"].contains(&&*capitals(text, run))) {
            return false;
        }
    }
    match statement.kind {
        S::Empty | S::Data(_) | S::Image(_) | S::Common(_) | S::FnReturn(K::FnEnd, _) | S::Return => false,
        S::Command(Command::End | Command::Stop, _) => false,
        S::Goto(Routine::END) => !script.dialect.has(Quirk::StandardRoutines),
        S::Dim(_) | S::DefFn(_) | S::DefType(..) | S::OptionBase(_) => !script.dialect.has(Quirk::StaticDeclarations),
        _ => true,
    }
}
