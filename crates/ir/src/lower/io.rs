//! `PRINT`, `WRITE`, `INPUT`, `READ` and `FIELD`.

use super::{Lowered, Lowerer};
use crate::{Builtin, Entered, Input, IntegerOp, Position, Print, Service, Slot};
use mundart_dialect::{Answers, ErrorKind, Keyword, Quirk, Rounding};
use mundart_syntax::ast::Type::{Single, Text};
use mundart_syntax::ast::{self, Channel, Expr, ExprKind, Place, PrintItem};

impl Lowerer<'_> {
    fn channel(&mut self, channel: &Channel) -> Lowered<Slot> {
        Ok(match channel {
            Channel::Console => self.constant(Print::CONSOLE).slot,
            Channel::Both => self.constant(Print::BOTH).slot,
            Channel::Printer => self.constant(Print::PRINTER).slot,
            // Tiny BASIC has chosen between an open file and the console already.
            Channel::File(number) if self.has(Quirk::TinyExtensions) => self.integer(number)?,
            Channel::File(number) => {
                let number = self.byte(number)?;
                self.output(Print::Select, number, None);
                number
            }
        })
    }

    fn output(&mut self, step: Print, channel: Slot, value: Option<Slot>) {
        self.call(Service::Print(step), &[channel].into_iter().chain(value).collect::<Vec<_>>());
    }

    pub(super) fn print(&mut self, channel: &Channel, items: &[PrintItem]) -> Lowered {
        let mut channel = self.channel(channel)?;
        for item in items {
            let (step, value) = match item {
                PrintItem::Value(expr) => self.expression(expr).map(|it| (Print::Value(it.ty), Some(it.slot)))?,
                PrintItem::Zone => (Print::Zone, None),
                PrintItem::Tab(column) => (Print::Tab, Some(self.distance(column)?)),
                PrintItem::Spaces(count) => (Print::Spaces, Some(self.distance(count)?)),
                PrintItem::Using(format, values) => {
                    self.using(channel, format, values).map(|()| (Print::EndFormat, None))?
                }
                PrintItem::PrinterMark => {
                    channel = self.channel(&Channel::Both)?;
                    continue;
                }
                PrintItem::NewLine => (Print::NewLine, None),
            };
            self.output(step, channel, value);
        }
        Ok(())
    }

    /// The argument of `TAB` or `SPC`.
    fn distance(&mut self, expr: &Expr) -> Lowered<Slot> {
        if self.has(Quirk::CountsFromOne) { self.integer(expr) } else { self.byte(expr) }
    }

    fn using(&mut self, channel: Slot, format: &Expr, values: &[Expr]) -> Lowered {
        let format = self.typed(format, Text)?.slot;
        self.output(Print::Format, channel, Some(format));
        for expr in values {
            if !matches!(&expr.kind, ExprKind::Flawed(None, flaw) if flaw.fault.kind == ErrorKind::Syntax) {
                self.point_at(expr.at);
                self.output(Print::NextField, channel, None);
            }
            let value = self.expression(expr)?;
            let value = self.convert(value, value.ty.max(Single))?;
            self.output(Print::Field(value.ty), channel, Some(value.slot));
        }
        Ok(())
    }

    pub(super) fn write(&mut self, channel: &Channel, values: &[Expr], sound: bool) -> Lowered {
        let channel = self.channel(channel)?;
        for (index, expr) in values.iter().enumerate() {
            let value = self.expression(expr)?;
            self.output(Print::Written(value.ty, index + 1 < values.len()), channel, Some(value.slot));
        }
        if sound {
            self.output(Print::EndRecord, channel, None);
        }
        Ok(())
    }

    /// Assigns to `place` what the runtime gives for a variable of its type.
    fn take(&mut self, place: &Place, source: impl FnOnce(ast::Type) -> Input, arguments: &[Slot]) -> Lowered {
        let target = self.target(place)?;
        self.point_at(place.at);
        // Where rounding can fail in its own way, an integer is read as a number and assigned like one.
        let ty =
            if self.script.dialect.rules.rounding == Rounding::Nearest { target.ty } else { target.ty.max(Single) };
        let step = source(ty);
        let value = self.ask(ty, Service::Input(step), arguments);
        let value = self.guess(value);
        self.assign(target, value)
    }

    pub(super) fn get_keys(&mut self, places: &[Place]) -> Lowered {
        self.expect_numbered("GET works only in a numbered line")?;
        places.iter().try_for_each(|place| self.take(place, Input::Key, &[]))
    }

    fn input_piecemeal(&mut self, input: &ast::Input, sound: bool) -> Lowered {
        let prompt = self.literal(&input.prompt).slot;
        self.call(Service::Input(Input::Begin { on_paper: input.on_paper }), &[prompt]);
        for place in &input.places {
            if input.whole_line {
                let target = self.text_target(place)?;
                let line = self.ask(Text, Service::Input(Input::WholePiece), &[]);
                self.assign(target, line)?;
            } else {
                self.take(place, Input::Piece, &[])?;
                self.call(Service::Input(Input::EndPiece), &[]);
            }
        }
        if sound {
            self.call(Service::Input(Input::Finish), &[]);
        }
        Ok(())
    }

    pub(super) fn input(&mut self, input: &ast::Input, sound: bool) -> Lowered {
        if !self.has(Quirk::DirectInput) {
            self.expect_numbered("INPUT works only in a numbered line")?;
        }
        let is_plain_line = input.whole_line && !self.has(Quirk::AsksForLines);
        if self.script.dialect.rules.answers == Answers::Piecemeal && input.file.is_none() && !is_plain_line {
            return self.input_piecemeal(input, sound);
        }
        let entered = if input.stays { Entered::Stay } else { Entered::NewLine };
        let source = match &input.file {
            // A copy, because the list may assign to the variable that gave the number.
            Some(number) => self.byte(number).map(|number| self.integer_op(IntegerOp::Or, number, number))?,
            None => self.literal(&input.prompt),
        };
        let (source, from_file) = ([source.slot], input.file.is_some());
        if input.whole_line {
            return input.places.iter().try_for_each(|place| {
                let target = self.text_target(place)?;
                let step = if from_file { Input::FileLine } else { Input::Line(entered) };
                let line = self.ask(Text, Service::Input(step), &source);
                self.assign(target, line)
            });
        }
        if from_file {
            return input.places.iter().try_for_each(|place| self.take(place, Input::FileItem, &source));
        }
        if !sound {
            // The original meets the flaw while it checks the first answer against the list.
            self.ask(Text, Service::Input(Input::Line(entered)), &source);
            return Ok(());
        }
        let types = input.places.iter().map(|place| self.environment.resolve(&place.name).ty).collect();
        self.call(Service::Input(Input::Ask(types, entered)), &source);
        input.places.iter().try_for_each(|place| self.take(place, Input::Answer, &[]))
    }

    pub(super) fn read(&mut self, places: &[Place], sound: bool) -> Lowered {
        self.call(Service::Input(Input::StartData), &[]);
        for (index, place) in places.iter().enumerate() {
            self.take(place, Input::Data, &[])?;
            self.call(Service::Input(Input::EndData { last: sound && index + 1 == places.len() }), &[]);
        }
        Ok(())
    }

    pub(super) fn restore(&mut self, line: Option<u16>) -> Lowered {
        let start = line.map_or(Ok(Position(0)), |line| self.line_start(line))?;
        self.call(Service::Input(Input::Restore(start)), &[]);
        Ok(())
    }

    pub(super) fn field(&mut self, file: &Expr, items: &[(Expr, Place)]) -> Lowered {
        self.require(|environment| environment.fields = true)?;
        let (file, zero) = (self.byte(file)?, self.constant(0).slot);
        let window = Service::Builtin(Builtin::Plain(Keyword::Field));
        self.ask(Text, window.clone(), &[file, zero, zero]);
        let mut start = zero;
        for (width, place) in items {
            let width = self.byte(width)?;
            let target = self.text_target(place)?;
            let text = self.ask(Text, window.clone(), &[file, start, width]);
            self.store(target, text.slot);
            start = self.integer_op(IntegerOp::Add, start, width).slot;
        }
        Ok(())
    }
}
