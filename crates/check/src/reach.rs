//! Lines that no path from the start leads to.
//!
//! Every condition is taken to go both ways, and every subroutine to come back, so what is left is certain, unless
//! the program is started at another line.

use crate::words::{capitals, runs};
use crate::{Finding, Rule};
use mundart_dialect::{Keyword as K, Lexis, Quirk, Routine};
use mundart_syntax::ast::{Chain, Command, ExprKind, Resume, Statement, StatementKind as S};
use mundart_syntax::{Position, Script};

/// The lines that a statement jumps to or calls, with the keyword that says which.
pub(crate) fn targets(kind: &S) -> (K, &[u16]) {
    match kind {
        S::Goto(line) => (K::Goto, std::slice::from_ref(line)),
        S::Gosub(line) => (K::Gosub, std::slice::from_ref(line)),
        S::On(_, keyword, lines) => (*keyword, lines),
        _ => (K::Goto, &[]),
    }
}

/// Could a part of it not be read?
pub(crate) fn is_flawed(statement: &Statement) -> bool {
    statement.flaw.is_some() || statement.expressions().any(|it| matches!(it.kind, ExprKind::Flawed(..)))
}

/// One finding for each stretch of such lines.
pub(crate) fn unreachable(script: &Script) -> Vec<Finding> {
    let goes_anywhere =
        |kind: &S| matches!(kind, S::Computed(..) | S::Command(Command::Chain(Chain { merge: true, .. }), _));
    if script.statements().any(|(_, statement)| goes_anywhere(&statement.kind)) {
        return Vec::new();
    }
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

fn reached(script: &Script) -> Vec<bool> {
    let (mut is_reached, mut waiting) = (vec![false; script.end().index()], vec![Position(0)]);
    while let Some(position) = waiting.pop() {
        let is_new = is_reached.get_mut(position.index()).is_some_and(|it| !std::mem::replace(it, true));
        if let Some(statement) = script.statement(position).filter(|_| is_new) {
            waiting.extend(successors(script, position, statement));
        }
    }
    is_reached
}

fn successors(script: &Script, position: Position, statement: &Statement) -> Vec<Position> {
    let (mut lines, next) = (targets(&statement.kind).1.to_vec(), Some(position.next()));
    if let S::OnError(line) | S::Command(Command::Run(Some(line)) | Command::Resume(Resume::Line(line)), _) =
        statement.kind
    {
        lines.push(line);
    }
    let onward = match &statement.kind {
        // Once it is mended, it may go on, or to any line that it names.
        _ if is_flawed(statement) => {
            lines.extend(script.line(position).iter().flat_map(|it| it.references(script.dialect)).map(|it| it.1));
            [next, Some(script.line_span(position).end)]
        }
        S::Goto(Routine::START) if script.dialect.has(Quirk::StandardRoutines) => {
            [script.line_start(Routine::FIRST_LINE).map(|first| script.line_span(first).end), None]
        }
        S::Goto(_) | S::Return | S::FnReturn(..) => [None, None],
        S::Command(Command::End | Command::Stop | Command::System | Command::Run(_) | Command::Resume(_), _) => {
            [None, None]
        }
        S::Else => [Some(script.line_span(position).end), None],
        S::If(_) => [next, Some(script.otherwise(position))],
        S::DefFn(definition) if definition.body.is_none() => [next, script.after_function(position)],
        _ => [next, script.partner(position).map(Position::next)],
    };
    lines.into_iter().filter_map(|line| script.line_start(line)).chain(onward.into_iter().flatten()).collect()
}
