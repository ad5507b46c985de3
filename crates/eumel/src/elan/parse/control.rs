//! `IF`, `SELECT`, the loops and `LEAVE`.

use super::Parser;
use crate::cursor::Read;
use crate::elan::tree::{Form, Repetition};

impl Parser<'_> {
    pub(super) fn choice(&mut self) -> Form {
        let (mut branches, mut otherwise) = (Vec::new(), None);
        self.awaiting(&["FI"], |this| {
            this.awaiting(&["ELIF", "ELSE"], |this| {
                while this.cursor.eat(if branches.is_empty() { "IF" } else { "ELIF" }) {
                    let condition = this.head(&["THEN"]);
                    this.demand("THEN");
                    branches.push((condition, this.section()));
                }
            });
            otherwise = this.cursor.eat("ELSE").then(|| this.section().into());
        });
        self.demand("FI");
        Form::Choice(branches, otherwise)
    }

    pub(super) fn select(&mut self) -> Form {
        self.cursor.take();
        let form = self.awaiting(&["CASE", "OTHERWISE", "ENDSELECT"], |this| {
            let (selector, mut cases) = (this.head(&["OF"]), Vec::new());
            this.demand("OF");
            while this.cursor.eat("CASE") {
                let values = this.list(Self::unit).map_err(|misread| this.report(misread));
                this.demand(":");
                cases.push((values.unwrap_or_default(), this.section()));
            }
            let otherwise = this.cursor.eat("OTHERWISE").then(|| {
                this.cursor.eat(":");
                this.section().into()
            });
            Form::Select(selector.into(), cases, otherwise)
        });
        self.demand("ENDSELECT");
        form
    }

    pub(super) fn repetition(&mut self) -> Form {
        let repetition = self.awaiting(&["UNTIL", "PER"], |this| {
            let counter = this.cursor.eat("FOR").then(|| {
                let counter = this.head(&["FROM"]);
                this.demand("FROM");
                (counter, this.head(&[]))
            });
            let direction = this.cursor.eat_any(&["UPTO", "DOWNTO"]);
            let limit = direction.map(|_| this.head(&[]));
            let before = this.cursor.eat("WHILE").then(|| this.head(&[]));
            this.demand("REP");
            let body = this.section();
            let after = this.cursor.eat("UNTIL").then(|| this.head(&[]));
            Repetition { counter, limit, is_down: direction == Some("DOWNTO"), before, body, after }
        });
        self.demand("PER");
        Form::Repetition(repetition.into())
    }

    pub(super) fn leave(&mut self) -> Read<Form> {
        self.cursor.take();
        let name = if self.sees_operator() { self.word() } else { self.name()? };
        let value = self.cursor.eat("WITH").then(|| self.unit()).transpose()?;
        Ok(Form::Leave(name, value.map(Box::new)))
    }
}
