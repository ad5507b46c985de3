//! The statements that give variables their values.

use super::Basic;
use crate::builder::{Builder, Label};
use crate::cursor::Read;
use crate::scan::Token;
use crate::value::{Ty, Value};
use crate::variable::Target;
use mundart_dialect::{ErrorKind, Keyword as K};
use mundart_numbers::Operator;
use mundart_syntax::ast::{Eumel, StatementKind as S};

impl Builder {
    /// Assigns what `text` spells.
    pub(super) fn assign_text(&mut self, target: &Target, text: Value) {
        let number = || Value::of(Eumel::Number, Ty::Real, [text.clone()]);
        let value = match target.variable.ty {
            Ty::Text => text.clone(),
            Ty::Int => number().truncated(),
            _ => number(),
        };
        self.assign(target, value);
    }

    fn take_answer(&mut self, target: &Target) {
        self.assign_text(target, Value::of(Eumel::Answer, Ty::Text, []));
    }
}

impl Basic<'_> {
    pub(super) fn values(&mut self, keyword: &str) -> Option<Read> {
        Some(match keyword {
            "let" => self.assignment(),
            "input" => self.input(),
            "rkb" => self.read_keyboard(),
            "read" => self.read_data(),
            "restore" => self.end().map(|()| self.out.emit(S::Restore(None))),
            "assign" => self.assign_pieces(),
            "convert" => self.convert(),
            "pad" | "depad" => self.pad(keyword == "pad"),
            "randomize" if self.cursor.is_at_end() => {
                self.end().map(|()| self.out.emit(S::Simple(K::Reseed, Vec::new())))
            }
            "randomize" => self.whole().map(|seed| self.out.emit(S::Simple(K::Randomize, vec![seed.expr]))),
            _ => return None,
        })
    }

    /// The blanks of `DCL`, and then the contents of the `COMMON` area.
    pub(super) fn initial_values(&mut self) {
        for (name, length) in self.names.lengths.clone() {
            let variable = self.names.variable(self.out, &name, 0);
            let blanks = self.out.pin(Value::of(Eumel::Repeat, Ty::Text, [Value::text(" "), Value::int(length)]));
            self.out.each_element(&variable.whole(), &mut |out, element| out.assign(element, blanks.clone()));
        }
        let mut shared = Vec::new();
        for (name, is_array, spot) in self.names.common.clone() {
            let variable = self.names.variable(self.out, &name, is_array.into());
            let letter = Value::text([variable.ty.letter()]);
            self.out.spot = spot;
            self.out.each_element(&variable.whole(), &mut |out, element| {
                let done = out.label();
                if variable.ty == Ty::Int {
                    out.assign(element, Value::int(-1));
                }
                out.goto_unless(Value::of(Eumel::Shared, Ty::Bool, [letter.clone()]), done);
                out.take_answer(element);
                out.place(done);
            });
            shared.push([Value::text(name), letter]);
        }
        // Only now may the area be written, so a mismatch leaves it as it was.
        shared.into_iter().for_each(|arguments| self.out.run(Eumel::Share, arguments));
    }

    fn assignment(&mut self) -> Read {
        if self.cursor.word(1) == "*" && self.cursor.eat("fn") {
            self.cursor.take();
            self.cursor.eat("$");
            return self.cursor.expect("=").and_then(|()| self.function_value());
        }
        let target = self.target()?;
        self.cursor.expect("=")?;
        self.typed(target.variable.ty).map(|value| self.out.assign(&target, value))
    }

    /// Gives each of a list of places its value before it reads the next, which may use it as a subscript.
    pub(super) fn each_target(&mut self, mut give: impl FnMut(&mut Builder, &Target)) -> Read {
        loop {
            let target = self.target()?;
            give(self.out, &target);
            if !self.cursor.eat(",") {
                return Ok(());
            }
        }
    }

    /// `EOF line`, if that ends the statement. The cursor stays where it is.
    pub(super) fn at_eof(&mut self) -> Read<Option<Label>> {
        let mut rest = self.cursor.clone();
        while rest.ahead(2).is_some() {
            rest.take();
        }
        if !rest.eat("eof") {
            return Ok(None);
        }
        let start = std::mem::replace(&mut self.cursor, rest);
        let line = self.line(false);
        self.cursor = start;
        line.map(Some)
    }

    pub(super) fn skip_eof(&mut self) -> Read {
        if self.cursor.eat("eof") { self.cursor.whole_number().map(drop) } else { Ok(()) }
    }

    fn ask(&mut self, operation: Eumel, first: Value, eof: Option<Label>) {
        let arguments = [first, Value::truth(eof.is_some())];
        match eof {
            Some(line) => self.out.goto_unless(Value::of(operation, Ty::Bool, arguments), line),
            None => self.out.run(operation, arguments),
        }
    }

    /// The question comes first, but its types are known only when the places have been read.
    fn input(&mut self) -> Read {
        let (eof, question, mut letters) = (self.at_eof()?, self.out.private("", Ty::Text, &[], false), Vec::new());
        let mark = self.out.mark();
        self.ask(Eumel::Ask, question.value(), eof);
        self.each_target(|out, target| {
            letters.push(target.variable.ty.letter());
            out.take_answer(target);
        })?;
        self.out.insert(mark, question.whole().assignment(Value::text(letters)));
        self.skip_eof()
    }

    fn read_keyboard(&mut self) -> Read {
        let (eof, target) = (self.at_eof()?, self.text_target()?);
        self.ask(Eumel::AskLine, Value::text("? "), eof);
        self.out.take_answer(&target);
        self.skip_eof()
    }

    /// Each item is kept as a string, after a letter for its type.
    pub(super) fn data(&mut self) -> Read {
        loop {
            let (spot, sign) = (self.cursor.spot(), self.cursor.eat_any(&["-", "+"]));
            let item = match self.cursor.ahead(0) {
                Some(Token::Text(text)) if sign.is_none() => [b"T", &text[..]].concat(),
                Some(Token::Number(digits)) => Value::numeral(self.out.dialect, digits, spot)
                    .map(|_| format!("D{}{digits}", sign.unwrap_or("")))?
                    .into(),
                _ => return Err(self.cursor.expected("a number, or a string in quotes")),
            };
            self.cursor.take();
            self.out.emit(S::Data([b"\"", &item[..], b"\""].concat().into()));
            if !self.cursor.eat(",") || self.cursor.is_at_end() {
                return Ok(());
            }
        }
    }

    fn read_data(&mut self) -> Read {
        self.each_target(|out, target| {
            let item = out.private("", Ty::Text, &[], false);
            out.emit(S::Read(vec![item.whole().place()]));
            let letter = if target.variable.ty == Ty::Text { Ty::Text } else { Ty::Real }.letter().into();
            let cause = "the next item of DATA has the other type".into();
            out.expect(
                &Value::function(K::Asc, Ty::Int, [item.value()]),
                letter..=letter,
                ErrorKind::TypeMismatch,
                cause,
            );
            out.assign_text(target, Value::function(K::Mid, Ty::Text, [item.value(), Value::int(2)]));
        })
    }

    /// The delimiter is written last and needed first, so the code goes there and back.
    fn assign_pieces(&mut self) -> Read {
        let text = self.typed(Ty::Text).map(|text| self.out.pin(text))?;
        let (delimiter, [late, done]) =
            (self.out.private("", Ty::Int, &[], false), [self.out.label(), self.out.label()]);
        self.out.goto(late);
        let (back, mut index) = (self.out.here(), -1);
        self.cursor.expect(",")?;
        self.each_target(|out, target| {
            index += 1;
            out.assign_text(
                target,
                Value::of(Eumel::Piece, Ty::Text, [text.clone(), delimiter.value(), Value::int(index)]),
            );
        })?;
        self.out.goto(done);
        self.out.place(late);
        let code = self.cursor.expect(";").and_then(|()| self.whole())?;
        self.out.assign(&delimiter.whole(), code);
        self.out.goto(back);
        self.out.place(done);
        Ok(())
    }

    fn pad(&mut self, adds: bool) -> Read {
        let target = self.text_target()?;
        let code = self.cursor.expect(",").and_then(|()| self.whole())?;
        let (old, length) =
            (self.out.fetch(&target), self.names.lengths.get(target.variable.spelling()).copied().unwrap_or(0));
        let new = match adds {
            true => Value::of(Eumel::Pad, Ty::Text, [old, Value::int(length), code]),
            false => Value::of(Eumel::Depad, Ty::Text, [old, code]),
        };
        self.out.assign(&target, new);
        Ok(())
    }

    fn vector(&mut self) -> Read<Target> {
        let (spot, name) = (self.cursor.spot(), self.cursor.name()?);
        if self.cursor.eat("(") {
            self.cursor.expect(")")?;
        }
        let vector = self.names.variable(self.out, &name, 1);
        match vector.ty.is_number() && vector.extents.len() == 1 {
            true => Ok(vector.whole()),
            false => Err(spot.fault(ErrorKind::TypeMismatch, "an array of numbers with one dimension is needed here")),
        }
    }

    fn convert(&mut self) -> Read {
        let (word, spot) = (self.cursor.word(0), self.out.spot);
        let element = |out: &mut Builder, vector: &Target, index| {
            let mut element = vector.clone();
            out.subscript(&mut element, index);
            element
        };
        if word.is_empty() || word == "(" || word.ends_with('$') {
            let text = self.typed(Ty::Text).map(|text| self.out.pin(text))?;
            let vector = self.cursor.expect("to").and_then(|()| self.vector())?;
            let counted = self.cursor.expect("length").and_then(|()| self.target_such(Value::number))?;
            let length = Value::function(K::Len, Ty::Int, [text.clone()]);
            self.out.count(length.clone(), &mut |out, index| {
                let code = Value::function(
                    K::Asc,
                    Ty::Int,
                    [Value::function(K::Mid, Ty::Text, [text.clone(), index.clone()])],
                );
                let element = element(out, &vector, index);
                out.assign(&element, code);
            });
            return length.converted(counted.variable.ty, spot).map(|length| self.out.assign(&counted, length));
        }
        let vector = self.vector()?;
        let target = self.cursor.expect("to").and_then(|()| self.text_target())?;
        let length = self.cursor.expect("length").and_then(|()| self.whole()).map(|length| self.out.pin(length))?;
        let text = self.out.temporary(Value::text(""));
        self.out.count(length, &mut |out, index| {
            let element = element(out, &vector, index);
            let character = Value::function(K::Chr, Ty::Text, [out.fetch(&element)]);
            out.assign(&text.whole(), text.value().with(Operator::Add, character));
        });
        self.out.assign(&target, text.value());
        Ok(())
    }
}
