//! `DISP`, `PRINT` and `BUILD`, in the standard format or by an image.

use super::Basic;
use crate::cursor::Read;
use crate::scan::Token;
use crate::value::{Ty, Value};
use mundart_dialect::{ErrorKind, Keyword};
use mundart_numbers::Operator;
use mundart_syntax::ast::{Channel, Eumel, PrintItem, Relation, StatementKind as S};

/// A `TAB` past this column goes to the next line.
const LAST_COLUMN: i16 = 80;

fn standard(value: Value) -> Value {
    match value.ty {
        Ty::Int => value.digits(),
        Ty::Real => Value::of(Eumel::Standard, Ty::Text, [value]),
        _ => value,
    }
}

impl Basic<'_> {
    pub(super) fn output(&mut self, keyword: &str, number: i16) -> Option<Read> {
        let channel = if keyword == "print" { Channel::Printer } else { Channel::Console };
        Some(match keyword {
            ":" => self.image(number),
            "disp" | "print" if self.cursor.eat("using") => self.show_using(channel),
            "disp" | "print" => self.show(channel),
            "build" if self.cursor.eat("using") => self.build_using(),
            "build" => self.build(),
            _ => return None,
        })
    }

    fn image(&mut self, number: i16) -> Read {
        let Some(Token::Text(text)) = self.cursor.ahead(0) else {
            return Err(self.cursor.expected("an image in quotes"));
        };
        self.images.insert(number, text.clone());
        self.cursor.take();
        Ok(())
    }

    fn show(&mut self, channel: Channel) -> Read {
        let print = |item| S::Print(channel.clone(), vec![item]);
        let mut ends_line = true;
        while !self.cursor.is_at_end() {
            let separator = self.cursor.eat_any(&[",", ";"]);
            match separator {
                Some(",") => self.out.emit(print(PrintItem::Zone)),
                Some(_) => {}
                None if self.cursor.word(1) == "(" && self.cursor.eat("tab") => {
                    self.cursor.take();
                    let column = self.whole().map(|column| self.out.pin(column))?;
                    self.cursor.expect(")")?;
                    self.out.expect(
                        &column,
                        1..=i16::MAX,
                        ErrorKind::IllegalFunctionCall,
                        "the columns start at 1".into(),
                    );
                    self.out.only_if(
                        column.clone().compared(Relation::GREATER, Value::int(LAST_COLUMN)),
                        print(PrintItem::NewLine),
                    );
                    self.out.emit(print(PrintItem::Tab(column.expr)));
                }
                None => self.datum().map(|value| self.out.emit(print(PrintItem::Value(standard(value).expr))))?,
            }
            ends_line = separator.is_none();
            if ends_line && !self.cursor.is_at_end() && ![",", ";"].contains(&self.cursor.word(0)) {
                return Err(self.cursor.expected("a comma or a semicolon"));
            }
        }
        if ends_line {
            self.out.emit(print(PrintItem::NewLine));
        }
        Ok(())
    }

    fn format(&mut self) -> Read<Value> {
        if !matches!(self.cursor.ahead(0), Some(Token::Number(_))) {
            return self.typed(Ty::Text).map(|format| self.out.pin(format));
        }
        let (spot, number) = (self.cursor.spot(), self.cursor.whole_number()?);
        let missing = || {
            spot.fault(ErrorKind::UndefinedLine, format!("no image with the number {number} comes before this line"))
        };
        self.images.get(&number).map(Value::text).ok_or_else(missing)
    }

    /// `, value, …`. All are worked out first, because a function may use an image itself.
    fn data_list(&mut self) -> Read<Vec<Value>> {
        let mut values = Vec::new();
        while self.cursor.eat(",") {
            values.push(self.datum().map(|value| self.out.pin(value))?);
        }
        Ok(values)
    }

    fn fill(&mut self, format: Value, is_print: bool) -> Read<Value> {
        let values = self.data_list()?;
        self.out.run(Eumel::Image, [format, Value::truth(is_print)]);
        for value in values {
            if value.ty == Ty::Text {
                self.out.run(Eumel::TextField, [value])
            } else {
                self.out.run(Eumel::NumberField, [value.real()])
            }
        }
        Ok(Value::of(Eumel::Filled, Ty::Text, []))
    }

    fn show_using(&mut self, channel: Channel) -> Read {
        let (format, is_print) = (self.format()?, matches!(channel, Channel::Printer));
        let filled = PrintItem::Value(self.fill(format, is_print)?.expr);
        if is_print {
            self.out.run(Eumel::FreshLine, []);
        }
        let ends_line = !self.cursor.eat(";");
        self.out.emit(S::Print(channel, [filled].into_iter().chain(ends_line.then_some(PrintItem::NewLine)).collect()));
        Ok(())
    }

    fn build_using(&mut self) -> Read {
        let format = self.format()?;
        let target = self.cursor.expect(",").and_then(|()| self.text_target())?;
        self.fill(format, false).map(|filled| self.out.assign(&target, filled))
    }

    fn build(&mut self) -> Read {
        let (target, values) = (self.text_target()?, self.data_list()?);
        let delimiter = if self.cursor.eat(";") {
            Value::function(Keyword::Chr, Ty::Text, [self.whole()?])
        } else {
            Value::text("")
        };
        let (delimiter, text) = (self.out.pin(delimiter), self.out.temporary(Value::text("")));
        for (index, value) in values.into_iter().enumerate() {
            let before = if index == 0 { text.value() } else { text.value().with(Operator::Add, delimiter.clone()) };
            self.out.assign(&text.whole(), before.with(Operator::Add, standard(value)));
        }
        self.out.assign(&target, text.value());
        Ok(())
    }
}
