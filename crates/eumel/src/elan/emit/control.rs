//! `IF`, `SELECT`, the loops, refinements and `LEAVE`.

use super::Emitter;
use super::data::{Leaves, places};
use crate::builder::Label;
use crate::elan::checked::{Exit, Node, RefinementId};
use crate::elan::tree::Repetition;
use crate::elan::types::Type;
use crate::value::{Ty, Value};
use mundart_dialect::ErrorKind;
use mundart_numbers::Operator;
use mundart_syntax::ast::Relation;

/// A refinement or procedure that is being emitted.
pub(super) struct OpenExit {
    exit: Exit,
    label: Label,
    /// Where its value goes.
    result: Leaves,
}

impl Emitter<'_> {
    /// Emits a branch that is to give `result` its value. One that yields nothing is an error if it comes to its end.
    fn branch(&mut self, branch: Option<&Node>, result: &Leaves) {
        match branch {
            Some(node) if !node.ty.is_void() => {
                let value = self.node(node);
                return self.blaming(node.spot, |this| this.copy(result, value));
            }
            Some(node) => self.statement(node),
            None => {}
        }
        if !result.is_empty() {
            self.out.expect(&Value::int(0), 1..=1, ErrorKind::Unset, "this must yield a value, and has none".into());
        }
    }

    pub(super) fn choice(&mut self, ty: &Type, branches: &[(Node, Node)], otherwise: Option<&Node>) -> Leaves {
        let (result, done) = (self.temporaries(ty), self.out.label());
        let has_rest = otherwise.is_some() || !result.is_empty();
        for ((condition, branch), count) in branches.iter().zip(1..) {
            let next = (has_rest || count < branches.len()).then(|| self.out.label());
            self.jump_if(condition, false, next.unwrap_or(done));
            self.branch(Some(branch), &result);
            if let Some(next) = next {
                self.out.goto(done);
                self.out.place(next);
            }
        }
        self.branch(otherwise, &result);
        self.out.place(done);
        result
    }

    fn jump_if(&mut self, condition: &Node, outcome: bool, label: Label) {
        let was_in_one_row = self.is_in_one_row;
        self.blaming(condition.spot, |this| {
            this.is_in_one_row = true;
            let condition = this.value(condition);
            if outcome { this.out.goto_if(condition, label) } else { this.out.goto_unless(condition, label) }
        });
        self.is_in_one_row = was_in_one_row;
    }

    pub(super) fn select(
        &mut self,
        ty: &Type,
        selector: &Node,
        cases: &[(Vec<i16>, Node)],
        otherwise: Option<&Node>,
    ) -> Leaves {
        let (result, done, selector) = (self.temporaries(ty), self.out.label(), self.value(selector));
        let (selector, labels) = (self.out.pin(selector), cases.iter().map(|_| self.out.label()).collect::<Vec<_>>());
        for ((values, _), &label) in cases.iter().zip(&labels) {
            for &value in values {
                self.out.goto_if(selector.clone().compared(Relation::EQUAL, Value::int(value)), label);
            }
        }
        self.branch(otherwise, &result);
        for ((_, branch), label) in cases.iter().zip(labels) {
            self.out.goto(done);
            self.out.place(label);
            self.branch(Some(branch), &result);
        }
        self.out.place(done);
        result
    }

    /// A counter that has run through ends one past its limit, if an `INT` can hold that.
    pub(super) fn repetition(
        &mut self,
        Repetition { counter, limit, is_down, before, body, after }: &Repetition<Node>,
    ) {
        let mut pinned = |node: &Node| {
            let value = self.value(node);
            self.out.pin(value)
        };
        let first = counter.as_ref().map_or(Value::int(1), |(_, first)| pinned(first));
        let limit = limit.as_ref().map(pinned);
        let counter = match counter {
            Some((counter, _)) => places(&self.node(counter)).next().cloned(),
            None => limit.as_ref().map(|_| self.out.private("", Ty::Int, &[], false).whole()),
        };
        let (past, step, last) =
            if *is_down { (Relation::LESS, -1, i16::MIN) } else { (Relation::GREATER, 1, i16::MAX) };
        counter.iter().for_each(|counter| self.out.store(counter, first.clone()));

        let (done, again) = (self.out.label(), self.out.here());
        if let (Some(counter), Some(limit)) = (&counter, &limit) {
            self.out.goto_if(counter.value().compared(past, limit.clone()), done);
        }
        before.iter().for_each(|condition| self.jump_if(condition, false, done));
        self.statement(body);
        after.iter().for_each(|condition| self.jump_if(condition, true, done));
        if let Some(counter) = counter {
            if limit.is_some_and(|limit| limit.constant().is_none_or(|limit| limit == last)) {
                self.out.goto_if(counter.value().compared(Relation::EQUAL, Value::int(last)), done);
            }
            self.out.emit(counter.assignment(counter.value().with(Operator::Add, Value::int(step))));
        }
        self.out.goto(again);
        self.out.place(done);
    }

    pub(super) fn refinement(&mut self, id: RefinementId) -> Leaves {
        let refinement = &self.program.refinements[id];
        if !refinement.is_left {
            return self.node(&refinement.body);
        }
        let result = self.temporaries(&refinement.ty);
        self.leavable(Exit::Refinement(id), &refinement.body, &result);
        result
    }

    /// Emits the `body` of something that `LEAVE` can name.
    pub(super) fn leavable(&mut self, exit: Exit, body: &Node, result: &Leaves) {
        let label = self.out.label();
        self.exits.push(OpenExit { exit, label, result: result.clone() });
        self.branch(Some(body), result);
        self.exits.pop();
        self.out.place(label);
    }

    pub(super) fn leave(&mut self, exit: Exit, value: Option<&Node>) {
        if let Some(OpenExit { label, result, .. }) = self.exits.iter().rfind(|open| open.exit == exit) {
            let (label, result) = (*label, result.clone());
            self.branch(value, &result);
            self.out.goto(label);
        }
    }
}
