//! The statements that some path from the start leads to.
//!
//! Every condition is taken to go both ways, and every subroutine to come back, so what is left is certain, unless
//! the program is started at another line.

use mundart_dialect::{Keyword as K, Quirk, Routine};
use mundart_syntax::ast::{Chain, Command, ExprKind, Resume, Statement, StatementKind as S};
use mundart_syntax::{Position, Script};

/// The lines that a statement jumps to or calls, with the keyword that says which.
pub fn targets(kind: &S) -> (K, &[u16]) {
    match kind {
        S::Goto(line) => (K::Goto, std::slice::from_ref(line)),
        S::Gosub(line) => (K::Gosub, std::slice::from_ref(line)),
        S::On(_, keyword, lines) => (*keyword, lines),
        _ => (K::Goto, &[]),
    }
}

/// Could a part of it not be read?
pub fn is_flawed(statement: &Statement) -> bool {
    statement.flaw.is_some() || statement.expressions().any(|it| matches!(it.kind, ExprKind::Flawed(..)))
}

/// For each statement, whether it can be reached.
pub fn reached(script: &Script) -> Vec<bool> {
    let goes_anywhere =
        |kind: &S| matches!(kind, S::Computed(..) | S::Command(Command::Chain(Chain { merge: true, .. }), _));
    if script.statements().any(|(_, statement)| goes_anywhere(&statement.kind)) {
        return vec![true; script.end().index()];
    }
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
