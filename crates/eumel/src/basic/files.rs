//! The statements for external files.

use super::Basic;
use crate::cursor::Read;
use crate::scan::Token;
use crate::value::{Ty, Value};
use mundart_dialect::ErrorKind;
use mundart_syntax::ast::{Eumel, Relation};

/// The original's files held no more lines. Here that only counts for a `WRITE:` that asks with `EOF`.
const LAST_LINE: i16 = 4000;

impl Basic<'_> {
    /// `FILES`, after `earlier` others.
    pub(super) fn files(&mut self, earlier: usize) -> Read {
        if earlier > 0 {
            return Err(self.out.spot.fault(ErrorKind::DuplicateDefinition, "a program can have only one FILES"));
        }
        let mut names = Vec::new();
        while names.is_empty() || self.cursor.eat_any(&[";", ","]).is_some() {
            names.push(match self.cursor.ahead(0) {
                Some(Token::Text(name)) => name.clone(),
                Some(Token::Name(name)) => name.to_ascii_uppercase().into(),
                _ if self.cursor.word(0) == "*" => Vec::new(),
                _ => return Err(self.cursor.expected("a file's name or `*`")),
            });
            self.cursor.take();
        }
        self.out.run(Eumel::Files, [Value::int(names.len() as i16)]);
        (1..).zip(names).for_each(|(file, name)| self.out.run(Eumel::Open, [Value::int(file), Value::text(name)]));
        Ok(())
    }

    pub(super) fn file_statement(&mut self, keyword: &str) -> Option<Read> {
        let is_known =
            ["file:", "scratch:", "append:", "restore:", "setw:", "where:", "read:", "write:"].contains(&keyword);
        is_known.then(|| self.whole().map(|file| self.out.pin(file)).and_then(|file| self.on_file(keyword, file)))
    }

    fn on_file(&mut self, keyword: &str, file: Value) -> Read {
        let line = Value::of(Eumel::Where, Ty::Real, [file.clone()]);
        match keyword {
            "scratch:" => self.out.run(Eumel::Scratch, [file]),
            "append:" => self.out.run(Eumel::Append, [file]),
            "restore:" => self.out.run(Eumel::Seek, [file, Value::int(1).real()]),
            "setw:" => {
                let line = self.cursor.expect("to").and_then(|()| self.typed(Ty::Real))?;
                self.out.run(Eumel::Seek, [file, line]);
            }
            "file:" => {
                self.cursor.expect(",")?;
                let name = if self.cursor.eat("*") { Value::text("") } else { self.typed(Ty::Text)? };
                self.out.run(Eumel::Open, [file, name]);
            }
            "where:" => {
                let target = self.cursor.expect(",").and_then(|()| self.target_such(Value::number))?;
                self.out.assign(&target, line.converted(target.variable.ty, self.out.spot)?);
            }
            "read:" => {
                let (eof, last) = (self.at_eof()?, Value::of(Eumel::Lines, Ty::Real, [file.clone()]));
                self.cursor.expect(",")?;
                self.each_target(|out, target| {
                    eof.into_iter()
                        .for_each(|eof| out.goto_if(line.clone().compared(Relation::GREATER, last.clone()), eof));
                    out.assign_text(target, Value::of(Eumel::Read, Ty::Text, [file.clone()]));
                })?;
                self.skip_eof()?;
            }
            _ => {
                let (eof, is_full) = (self.at_eof()?, line.compared(Relation::GREATER, Value::int(LAST_LINE)));
                while self.cursor.eat(",") {
                    let value = self.datum()?;
                    eof.into_iter().for_each(|eof| self.out.goto_if(is_full.clone(), eof));
                    self.out
                        .run(Eumel::Write, [file.clone(), if value.ty == Ty::Text { value } else { value.digits() }]);
                }
                self.skip_eof()?;
            }
        }
        Ok(())
    }
}
