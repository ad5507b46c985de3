//! The forms that single statements and functions may take.

use super::{Checker, constant};
use crate::Rule;
use mundart_dialect::{Edition, Keyword as K, Routine};
use mundart_syntax::ast::{Expr, ExprKind, Offset, PrintItem, Statement, StatementKind as S, Type};
use mundart_syntax::{Position, Token};

impl Checker<'_> {
    pub(super) fn statements(&mut self) {
        for (position, statement) in self.script.statements() {
            self.enter(position);
            statement.expressions().for_each(|expr| self.function(expr));
            self.statement(position, statement);
        }
    }

    /// The tokens of the statement at `position`, without blanks.
    fn own_tokens(&self, position: Position, statement: &Statement) -> Vec<(Offset, Token)> {
        let next = self.script.statement(position.next()).filter(|_| !self.ends_line(position));
        let span = statement.at..next.map_or(Offset::MAX, |next| next.at);
        self.tokens().into_iter().filter(|(at, token)| span.contains(at) && token.char() != Some(b' ')).collect()
    }

    fn ends_line(&self, position: Position) -> bool {
        self.script.line_span(position).end == position.next()
    }

    fn statement(&mut self, position: Position, statement: &Statement) {
        let at = statement.at;
        match &statement.kind {
            S::Next(None) => self.find(Rule::NextForm, at, "NEXT must name its counter"),
            S::Next(_)
                if self.own_tokens(position, statement).first().is_some_and(|it| it.1.keyword() != Some(K::Next)) =>
            {
                self.find(Rule::NextForm, at, "NEXT can name only one counter");
            }
            S::Input(input) if input.places.len() > 1 => {
                self.find(Rule::InputForm, at, "INPUT can take only one variable")
            }
            S::Input(input) if &*input.prompt != b"? " && self.edition < Edition::Colour => {
                self.find(Rule::InputForm, at, "INPUT cannot have a question");
            }
            S::Restore(Some(_)) => self.find(Rule::RestoreForm, at, "RESTORE cannot name a line"),
            S::If(_) => {
                if let Some(&(at, _)) =
                    self.own_tokens(position, statement).iter().find(|it| it.1.keyword() == Some(K::Goto))
                {
                    self.find(Rule::IfForm, at, "IF needs THEN");
                }
            }
            S::Print(_, items) => self.print(position, statement, items),
            S::Data(_) if !self.ends_line(position) => self.find(Rule::DataForm, at, "a statement follows the DATA"),
            S::Data(text) => {
                let unquoted: Vec<u8> = text.split(|&byte| byte == b'"').step_by(2).collect::<Vec<_>>().join(&b'0');
                let is_sound = |item: &str| {
                    item.replace(' ', "").parse::<f64>().is_ok() && item.contains(|c: char| c.is_ascii_digit())
                };
                if !String::from_utf8_lossy(&unquoted).split(',').all(is_sound) {
                    self.find(Rule::DataForm, at, "an item is neither a number nor a string in quotes");
                }
            }
            S::DefFn(definition) => {
                let is_text =
                    definition.parameters.iter().chain([&definition.name]).any(|it| it.suffix == Some(Type::Text));
                if is_text
                    || definition.parameters.len() != 1
                    || self.script.line_span(position) != (position..position.next())
                {
                    self.find(Rule::DefForm, at, "not every computer can read this definition");
                }
            }
            S::Goto(line) => self.target(position, at, K::Goto, *line),
            S::Gosub(line) => self.target(position, at, K::Gosub, *line),
            S::On(_, keyword, lines) => lines.iter().for_each(|&line| self.target(position, at, *keyword, line)),
            _ => {}
        }
    }

    fn print(&mut self, position: Position, statement: &Statement, items: &[PrintItem]) {
        if items.iter().any(|item| matches!(item, PrintItem::Zone)) {
            return self.find(
                Rule::PrintForm,
                statement.at,
                "the zones of a comma differ from one computer to the next",
            );
        }
        let tokens = self.own_tokens(position, statement);
        let mut last = None;
        for item in items {
            let (PrintItem::Value(value) | PrintItem::Tab(value) | PrintItem::Spaces(value)) = item else { continue };
            let is_separated =
                |last| tokens.iter().any(|it| (last..value.at).contains(&it.0) && it.1.char() == Some(b';'));
            if last.replace(value.at).is_some_and(|last| !is_separated(last)) {
                self.find(Rule::PrintForm, value.at, "nothing separates this item from the one before");
            }
        }
    }

    fn target(&mut self, position: Position, at: Offset, keyword: K, line: u16) {
        let is_first = self.script.line_number(position) == Some(Routine::FIRST_LINE);
        let wanted = match line {
            Routine::FIRST_LINE.. => return,
            Routine::START => is_first.then_some(K::Goto),
            Routine::END => Some(K::Goto),
            _ => Routine::at(line).map(|_| K::Gosub),
        };
        if wanted != Some(keyword) {
            self.find(Rule::JumpIntoRoutine, at, format!("line {line} cannot be entered in this way"));
        } else if Routine::at(line).is_some_and(|routine| routine.since > self.edition) {
            self.find(Rule::RoutineEdition, at, format!("BASICODE-2 has no subroutine {line}"));
        }
    }

    fn function(&mut self, expr: &Expr) {
        let ExprKind::Function(keyword, arguments) = &expr.kind else { return };
        match (keyword, &arguments[..]) {
            (K::Mid, [_, _]) if self.edition < Edition::Colour => {
                self.find(Rule::MidForm, expr.at, "MID$ needs three arguments");
            }
            (K::Chr, [code]) if constant(code).is_some_and(|code| code != 13.0 && !(32.0..=127.0).contains(&code)) => {
                self.find(Rule::ControlCode, code.at, "this code differs from one computer to the next");
            }
            _ => {}
        }
    }
}
