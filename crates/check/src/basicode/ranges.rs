//! Constants that are outside what a function, an array or `ON` can take.

use super::{Checker, constant};
use crate::Rule;
use mundart_dialect::Keyword as K;
use mundart_numbers::Operator;
use mundart_syntax::ast::{Binary, Expr, ExprKind, Name, Place, PrintItem, StatementKind as S};
use std::collections::HashMap;

impl Checker<'_> {
    pub(super) fn ranges(&mut self) {
        let mut sizes = HashMap::<&Name, Vec<&Place>>::new();
        for (_, statement) in self.script.statements() {
            if let S::Dim(places) = &statement.kind {
                places
                    .iter()
                    .filter(|it| !it.subscripts.is_empty())
                    .for_each(|it| sizes.entry(&it.name).or_default().push(it));
            }
        }
        for (position, statement) in self.script.statements() {
            self.enter(position);
            statement.expressions().for_each(|expr| self.arguments(expr));
            for place in statement.places() {
                self.subscripts(
                    place,
                    sizes.get(&place.name).and_then(|all| all.first().filter(|_| all.len() == 1)).copied(),
                );
            }
            match &statement.kind {
                S::Dim(places) => places.iter().for_each(|place| self.subscripts(place, None)),
                S::On(selector, ..) if constant(selector).is_some_and(|value| value.fract() != 0.0) => {
                    self.find(Rule::Range, selector.at, "the selector must be a whole number")
                }
                S::On(selector, _, lines) => self.within(selector, 1.0, lines.len() as f64, "the selector"),
                S::Print(_, items) => items.iter().for_each(|item| {
                    if let PrintItem::Tab(column) = item {
                        self.within(column, 1.0, 255.0, "the column of TAB");
                    }
                }),
                _ => {}
            }
        }
    }

    fn subscripts(&mut self, place: &Place, declared: Option<&Place>) {
        for (index, subscript) in place.subscripts.iter().enumerate() {
            match declared.and_then(|it| it.subscripts.get(index)).and_then(constant) {
                Some(most) => {
                    self.within(subscript, 0.0, most.floor(), &format!("a subscript of {}()", place.name.text))
                }
                None => self.refuse(subscript, |it| it < 0.0, "a subscript cannot be negative"),
            }
        }
    }

    fn arguments(&mut self, expr: &Expr) {
        let (keyword, arguments) = match &expr.kind {
            ExprKind::Function(keyword, arguments) => (keyword, &arguments[..]),
            ExprKind::Binary(Binary::Arithmetic(Operator::Divide), _, divisor) => {
                return self.refuse(divisor, |it| it == 0.0, "the divisor cannot be 0");
            }
            _ => return,
        };
        match (keyword, arguments) {
            (K::Left | K::Right | K::Mid, [text, numbers @ ..]) => {
                let length = if let ExprKind::Text(text) = &text.kind { text.len() } else { 255 };
                numbers.iter().for_each(|number| self.within(number, 1.0, length as f64, "a position or length"));
            }
            (K::Sqr, [number]) => self.refuse(number, |it| it < 0.0, "SQR cannot take a negative number"),
            (K::Log, [number]) => self.refuse(number, |it| it <= 0.0, "LOG needs a number above 0"),
            (K::Asc, [Expr { kind: ExprKind::Text(text), at }]) if text.is_empty() => {
                self.find(Rule::Range, *at, "ASC needs a character")
            }
            _ => {}
        }
    }

    /// The decimals of a number that is too large by less than 1 are dropped.
    fn within(&mut self, expr: &Expr, least: f64, most: f64, what: &str) {
        self.refuse(
            expr,
            |it| !(least..most + 1.0).contains(&it),
            &format!("{what} must be from {least} to {most} here"),
        );
    }

    fn refuse(&mut self, expr: &Expr, is_wrong: impl Fn(f64) -> bool, reason: &str) {
        if constant(expr).is_some_and(is_wrong) {
            self.find(Rule::Range, expr.at, reason.to_owned());
        }
    }
}
