//! The rules of BASICODE: sections 4.5 and 4.6 of its manual, and the standard's layout of lines.

mod flow;
mod layout;
mod names;
mod statements;
mod truth;

use crate::{Finding, Rule};
use mundart_dialect::{Edition, Routine};
use mundart_numbers::Number;
use mundart_syntax::ast::{Expr, ExprKind, Offset};
use mundart_syntax::{Line, Position, Program, Script, Token, tokens};
use std::borrow::Cow;
use std::rc::Rc;

struct Checker<'a> {
    script: &'a Script,
    edition: Edition,
    /// The line that is being looked at.
    line: Option<Rc<Line>>,
    findings: Vec<Finding>,
}

/// The edition to hold `program` against if none is asked for: 3, unless the remark of its first line names 3C.
pub fn edition_of(program: &Program) -> Edition {
    let first = program.line(Routine::FIRST_LINE).map(|line| line.text(program.dialect)).unwrap_or_default();
    let is_coloured = String::from_utf8_lossy(&first).to_uppercase().replace([' ', '-'], "").contains("BASICODE3C");
    if is_coloured { Edition::Colour } else { Edition::Three }
}

pub(crate) fn check(program: &Program, edition: Edition) -> Vec<Finding> {
    let script = Script::new(program);
    let mut checker = Checker { script: &script, edition, line: None, findings: Vec::new() };
    checker.layout(program);
    checker.names();
    checker.statements();
    checker.truth();
    checker.flow();
    checker.findings
}

impl Checker<'_> {
    fn enter(&mut self, position: Position) {
        self.line = self.script.line(position).cloned();
    }

    fn find(&mut self, rule: Rule, at: Offset, reason: impl Into<Cow<'static, str>>) {
        self.findings.push(Finding::new(rule, reason, self.line.clone().map(|line| (line, at))));
    }

    /// The tokens of the line that lie outside strings, each with its place.
    fn tokens(&self) -> Vec<(Offset, Token)> {
        let mut is_quoted = false;
        let all = self.line.iter().flat_map(|line| tokens(self.script.dialect, line.code()));
        let outside = all.filter(|(_, token)| {
            is_quoted ^= token.char() == Some(b'"');
            !is_quoted || token.char() == Some(b'"')
        });
        outside.map(|(bytes, token)| (bytes.start as Offset, token)).collect()
    }
}

/// The value of a number that is written out.
fn constant(expr: &Expr) -> Option<f64> {
    match &expr.kind {
        ExprKind::Number(Number::Integer(value)) => Some((*value).into()),
        ExprKind::Number(Number::Single(word) | Number::Double(word)) => Some(word.f64()),
        ExprKind::Negate(inner) => constant(inner).map(|value| -value),
        _ => None,
    }
}
