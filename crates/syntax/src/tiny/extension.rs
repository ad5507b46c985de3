//! Files and pictures, as section 3.3.6 of the book proposes them.

use super::Parser;
use crate::ast::{Command, Expr, Form, Input, StatementKind as S, Tiny};
use mundart_dialect::{ErrorKind, Keyword, Quirk};

/// They come after the original's words, so every abbreviation keeps its meaning.
pub(super) const WORDS: [&str; 9] = ["SAVE", "LOAD", "OPEN", "CLOSE", "VECTOR", "PLOT", "CIRCLE", "LINE", "CLEAR"];

impl Parser<'_> {
    pub(super) fn extension(&mut self, word: &str) {
        match word {
            "SAVE" | "LOAD" => {
                let command = if word == "SAVE" {
                    Command::Save(Form::Text)
                } else {
                    Command::Load { run: false, keep_files: false }
                };
                let name = self.file_name();
                self.emit(S::Command(command, vec![name]));
            }
            "OPEN" => {
                let (file, name) = (self.file_and_comma(), self.file_name());
                let is_new =
                    self.eat(b',') && self.word(["NEW"]).ok_or(()).map_err(|()| self.refuse("expected NEW")).is_ok();
                self.emit(S::Simple(Keyword::Open, vec![self.text(if is_new { b"O" } else { b"I" }), file, name]));
            }
            "CLOSE" => {
                self.eat(b'#');
                let file = self.whole();
                self.emit(S::Simple(Keyword::Close, vec![file]));
            }
            "VECTOR" => self.draw(Tiny::Vector, 4),
            "PLOT" => self.draw(Tiny::Plot, 2),
            "CIRCLE" => self.draw(Tiny::Circle, 5),
            "LINE" => self.draw(Tiny::Pattern, 1),
            _ => self.run(Tiny::ClearPicture, Vec::new()),
        }
    }

    fn draw(&mut self, operation: Tiny, count: usize) {
        if !self.eat(b'(') {
            return self.refuse("expected `(`");
        }
        let argument = |index| {
            let value = self.whole();
            if index == count {
                self.before(value, b')', "expected `)`")
            } else {
                self.before(value, b',', "expected `,`")
            }
        };
        let arguments = (1..=count).map(argument).collect();
        self.run(operation, arguments);
    }

    /// It needs no quotes.
    fn file_name(&mut self) -> Expr {
        if let Some(name) = self.string() {
            return self.text(&name);
        }
        let (start, length) = (self.at, self.text[self.at..].iter().take_while(|byte| !b" ,;".contains(byte)).count());
        self.at += length;
        if length == 0 {
            self.fail(None, ErrorKind::Syntax, "expected a file's name")
        } else {
            self.text(&self.text[start..self.at])
        }
    }

    fn file_and_comma(&mut self) -> Expr {
        self.eat(b'#');
        let file = self.whole();
        if matches!(self.peek(), None | Some(b';')) { file } else { self.before(file, b',', "expected `,`") }
    }

    /// A `#` that touches `PRINT` or `INPUT` names a file. After a blank it sets the width, as ever.
    pub(super) fn file(&mut self) -> Option<Expr> {
        (self.dialect.has(Quirk::TinyExtensions) && self.text.get(self.at) == Some(&b'#'))
            .then(|| self.file_and_comma())
    }

    pub(super) fn input_from(&mut self, file: Expr) {
        loop {
            let Some(place) = self.place() else { return self.refuse("expected a variable") };
            let (file, places) = (Some(file.clone()), vec![place]);
            self.emit(S::Input(
                Input { file, whole_line: false, prompt: [].into(), stays: false, on_paper: false, places }.into(),
            ));
            if !self.eat(b',') {
                return;
            }
        }
    }
}
