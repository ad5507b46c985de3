//! The rules of BASICODE: sections 4.5 and 4.6 of its manual, and the standard's layout of lines.

mod edition;
mod flow;
mod layout;
mod names;
mod ranges;
mod statements;
mod truth;

pub use edition::edition_of;

use crate::{Finding, Rule};
use mundart_dialect::Edition;
use mundart_numbers::{Number, Operator};
use mundart_syntax::ast::{Binary, Expr, ExprKind, Offset};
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

pub(crate) fn check(program: &Program, edition: Edition) -> Vec<Finding> {
    let script = Script::new(program);
    let mut checker = Checker { script: &script, edition, line: None, findings: Vec::new() };
    checker.layout(program);
    checker.names();
    checker.statements();
    checker.ranges();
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

/// The value of a number that is written out, or of a sum, difference or product of two.
fn constant(expr: &Expr) -> Option<f64> {
    match &expr.kind {
        ExprKind::Number(Number::Integer(value)) => Some((*value).into()),
        ExprKind::Number(Number::Single(word) | Number::Double(word)) => Some(word.f64()),
        ExprKind::Negate(inner) => constant(inner).map(|value| -value),
        ExprKind::Binary(Binary::Arithmetic(operator), a, b) if !matches!(a.kind, ExprKind::Binary(..)) => {
            let (a, b) = (constant(a)?, constant(b)?);
            match operator {
                Operator::Add => Some(a + b),
                Operator::Subtract => Some(a - b),
                Operator::Multiply => Some(a * b),
                _ => None,
            }
        }
        _ => None,
    }
}
