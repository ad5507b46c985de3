//! Truth values, which are 1 on some computers and -1 on others, and so must stay apart from numbers.

use super::Checker;
use crate::Rule;
use mundart_syntax::Part;
use mundart_syntax::ast::{Binary, Expr, ExprKind, Name, Offset, StatementKind as S};
use std::collections::HashSet;

/// A variable, an array or a function.
type Holder<'a> = (&'a Name, u8);

/// What is given a truth value somewhere, and what is given a number. One that gets both may be used as either.
#[derive(Default)]
struct Kinds<'a> {
    truths: HashSet<Holder<'a>>,
    numbers: HashSet<Holder<'a>>,
}

fn is_logical(expr: &Expr) -> bool {
    matches!(expr.kind, ExprKind::Not(_) | ExprKind::Binary(Binary::And | Binary::Or, ..))
}

fn is_truth_itself(expr: &Expr) -> bool {
    is_logical(expr) || matches!(expr.kind, ExprKind::Binary(Binary::Compare(_), ..))
}

fn holder(expr: &Expr) -> Option<Holder<'_>> {
    match &expr.kind {
        ExprKind::Place(place) => Some((&place.name, place.subscripts.len().min(1) as u8)),
        ExprKind::Defined(name, _) => Some((name, 2)),
        _ => None,
    }
}

/// What a statement gives a value, and that value.
fn assignment(kind: &S) -> Option<(Holder<'_>, &Expr)> {
    match kind {
        S::Let(place, value) => Some(((&place.name, place.subscripts.len().min(1) as u8), value)),
        S::DefFn(definition) => Some(((&definition.name, 2), definition.body.as_ref()?)),
        _ => None,
    }
}

impl Kinds<'_> {
    fn can_be_truth(&self, expr: &Expr) -> bool {
        is_truth_itself(expr) || holder(expr).is_some_and(|it| self.truths.contains(&it))
    }

    fn must_be_truth(&self, expr: &Expr) -> bool {
        self.can_be_truth(expr) && !holder(expr).is_some_and(|it| self.numbers.contains(&it))
    }
}

impl<'a> Checker<'a> {
    pub(super) fn truth(&mut self) {
        let kinds = self.kinds();
        for (position, statement) in self.script.statements() {
            self.enter(position);
            let assigned = assignment(&statement.kind).map(|(_, value)| value);
            for part in statement.parts() {
                let Part::Value(value) = part else { continue };
                if !assigned.is_some_and(|assigned| std::ptr::eq(assigned, value)) {
                    self.expect(value, matches!(statement.kind, S::If(_)), &kinds);
                }
                for expr in value.descendants() {
                    expr.operands().into_iter().for_each(|operand| self.operand(expr, operand, &kinds));
                }
            }
        }
    }

    fn kinds(&self) -> Kinds<'a> {
        let mut kinds = Kinds::default();
        let assignments: Vec<_> = self.script.statements().filter_map(|(_, it)| assignment(&it.kind)).collect();
        let mut count = usize::MAX;
        while std::mem::replace(&mut count, kinds.truths.len()) != kinds.truths.len() {
            for &(holder, value) in &assignments {
                if kinds.can_be_truth(value) {
                    kinds.truths.insert(holder);
                }
            }
        }
        kinds.numbers = assignments.iter().filter(|(_, value)| !kinds.can_be_truth(value)).map(|it| it.0).collect();
        for (_, statement) in self.script.statements() {
            match &statement.kind {
                S::Let(..) => {}
                S::For(header) => _ = kinds.numbers.insert((&header.counter, 0)),
                _ => kinds.numbers.extend(statement.targets().map(|it| (&it.name, it.subscripts.len().min(1) as u8))),
            }
        }
        kinds
    }

    fn operand(&mut self, expr: &Expr, operand: &Expr, kinds: &Kinds) {
        if matches!(expr.kind, ExprKind::Flawed(..)) {
            return;
        }
        self.expect(operand, is_logical(expr), kinds);
        let is_chain =
            matches!((&expr.kind, &operand.kind), (ExprKind::Binary(a, ..), ExprKind::Binary(b, ..)) if a == b);
        if is_logical(expr) && is_truth_itself(operand) && !is_chain && self.depth(operand.at) == self.depth(expr.at) {
            self.find(Rule::Brackets, expr.at, "computers disagree on the order of AND, OR, NOT and comparisons");
        }
    }

    fn expect(&mut self, expr: &Expr, wants_truth: bool, kinds: &Kinds) {
        if wants_truth && !kinds.can_be_truth(expr) && !matches!(expr.kind, ExprKind::Flawed(..)) {
            self.find(Rule::NumberAsTruth, expr.at, "a truth value is needed here");
        } else if !wants_truth && kinds.must_be_truth(expr) {
            self.find(Rule::TruthAsNumber, expr.at, "true is 1 on some computers and -1 on others");
        }
    }

    /// How many brackets are open at `at`, give or take those of `TAB(`.
    fn depth(&self, at: Offset) -> i32 {
        let before = self.tokens().into_iter().take_while(|&(other, _)| other < at);
        before.map(|(_, token)| i32::from(token.char() == Some(b'(')) - i32::from(token.char() == Some(b')'))).sum()
    }
}
