//! Making, reading and setting variables, and the order in which their values are taken.

use crate::builder::Builder;
use crate::value::{Ty, Value};
use crate::variable::{Target, Variable};
use mundart_dialect::{ErrorKind, Keyword};
use mundart_numbers::Operator;
use mundart_syntax::ast::{ExprKind, Primitive, Relation, StatementKind as S};

/// A value that has been parsed, while what follows it in its expression still is.
pub(crate) struct Pending {
    pub value: Value,
    mark: usize,
    effects: usize,
}

impl Builder {
    /// Makes an array known to the runtime.
    pub(crate) fn declare(&mut self, variable: &Variable) {
        let sizes = Target {
            variable: variable.clone(),
            subscripts: variable.extents.iter().copied().map(Value::int).collect(),
        };
        if !sizes.subscripts.is_empty() {
            self.declarations
                .push(S::Dim([sizes.place()].into_iter().chain(sizes.twin().map(|it| it.place())).collect()));
        }
    }

    /// A variable whose name no other has.
    pub(crate) fn fresh(&mut self, spelling: &str, ty: Ty, extents: &[i16], has_twin: bool) -> Variable {
        self.serial += 1;
        let name = format!("{spelling} {}", self.serial).into();
        let variable = Variable { name, ty, extents: extents.into(), has_twin, is_common: false };
        self.declare(&variable);
        variable
    }

    /// A fresh variable that belongs to the current routine.
    pub(crate) fn private(&mut self, spelling: &str, ty: Ty, extents: &[i16], has_twin: bool) -> Variable {
        let variable = self.fresh(spelling, ty, extents, has_twin);
        self.frame.privates.push(variable.clone());
        variable
    }

    pub(crate) fn temporary(&mut self, value: Value) -> Variable {
        let variable = self.private("", value.ty, &[], false);
        self.assign(&variable.whole(), value);
        variable
    }

    /// The value as it is now, in a form that can be used again and again.
    pub(crate) fn pin(&mut self, value: Value) -> Value {
        if matches!(value.expr.kind, ExprKind::Number(_) | ExprKind::Text(_)) {
            value
        } else {
            self.temporary(value).value()
        }
    }

    pub(crate) fn pending(&self, value: Value) -> Pending {
        Pending { value, mark: self.mark(), effects: self.effects }
    }

    /// The value as it was when it was parsed. Of several, the last must be taken first.
    pub(crate) fn settle(&mut self, Pending { value, mark, effects }: Pending) -> Value {
        if effects == self.effects || value.constant().is_some() {
            return value;
        }
        let copy = self.private("", value.ty, &[], false);
        self.insert(mark, copy.whole().assignment(value));
        copy.value()
    }

    pub(crate) fn settle_all(&mut self, pending: Vec<Pending>) -> Vec<Value> {
        let mut values: Vec<_> = pending.into_iter().rev().map(|it| self.settle(it)).collect();
        values.reverse();
        values
    }

    /// Adds the next subscript, which is a whole number.
    pub(crate) fn subscript(&mut self, target: &mut Target, subscript: Value) {
        let (subscript, extent) = (self.pin(subscript), target.variable.extents[target.subscripts.len()]);
        let cause = format!("this subscript of {} must be from 1 to {extent}", target.variable.spelling());
        self.expect(&subscript, 1..=extent, ErrorKind::SubscriptOutOfRange, cause);
        target.subscripts.push(subscript);
    }

    pub(crate) fn fetch(&mut self, target: &Target) -> Value {
        if let Some(twin) = target.twin() {
            let what = if target.subscripts.is_empty() { "" } else { "this element of " };
            self.expect(
                &twin.value(),
                1..=1,
                ErrorKind::Unset,
                format!("{what}{} has no value", target.variable.spelling()),
            );
        }
        target.value()
    }

    /// The length of a string, which is -1 for one in `COMMON` that has no value.
    pub(crate) fn length(&mut self, target: &Target) -> Value {
        match target.twin().filter(|_| target.variable.is_common) {
            Some(twin) => Value::function(Keyword::Len, Ty::Int, [target.value()])
                .with(Operator::Add, twin.value().with(Operator::Subtract, Value::int(1))),
            None => Value::function(Keyword::Len, Ty::Int, [self.fetch(target)]),
        }
    }

    /// `value` has the target's type.
    pub(crate) fn store(&mut self, target: &Target, value: Value) {
        self.emit(target.assignment(value));
        self.mark_as_set(target);
    }

    pub(crate) fn mark_as_set(&mut self, target: &Target) {
        target.twin().into_iter().for_each(|twin| self.emit(twin.assignment(Value::int(1))));
    }

    /// The same for BASIC, whose singles have one value less than ELAN's `INT`.
    pub(crate) fn assign(&mut self, target: &Target, value: Value) {
        let can_be_least = value.ty == Ty::Int && value.constant().is_none() && target.variable.has_twin;
        self.emit(target.assignment(value));
        if can_be_least {
            self.expect(&target.value(), -i16::MAX..=i16::MAX, ErrorKind::Overflow, "a single cannot be -32768".into());
        }
        self.mark_as_set(target);
    }

    /// Keeps the values of `variables`, so that a routine can be entered again while it runs.
    pub(crate) fn keep(&mut self, variables: &[Variable]) {
        for variable in variables {
            self.emit(S::Do(Value::primitive(Primitive::Keep(variable.ty.held()), Ty::Int, [variable.value()]).expr));
        }
    }

    /// Gives them those values back.
    pub(crate) fn recall(&mut self, variables: &[Variable]) {
        for variable in variables.iter().rev() {
            let value = Value::primitive(Primitive::Recall(variable.ty.held()), variable.ty, []);
            self.emit(variable.whole().assignment(value));
        }
    }

    /// Runs `body` for 1 to `last`.
    pub(crate) fn count(&mut self, last: Value, body: &mut dyn FnMut(&mut Self, Value)) {
        let (counter, done) = (self.temporary(Value::int(0)), self.label());
        let again = self.here();
        self.goto_if(counter.value().compared(Relation::AT_LEAST, last), done);
        self.assign(&counter.whole(), counter.value().with(Operator::Add, Value::int(1)));
        body(self, counter.value());
        self.goto(again);
        self.place(done);
    }

    /// Runs `body` for each element that `part` has, row by row, or once if it is a single one.
    pub(crate) fn each_element(&mut self, part: &Target, body: &mut dyn FnMut(&mut Self, &Target)) {
        let Some(&extent) = part.variable.extents.get(part.subscripts.len()) else { return body(self, part) };
        self.count(Value::int(extent), &mut |this, index| {
            let mut inner = part.clone();
            inner.subscripts.push(index);
            this.each_element(&inner, body);
        });
    }
}
