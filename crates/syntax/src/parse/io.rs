//! Statements for the console, the printer, files and ports.

use super::{Parsed, Parser};
use crate::ast::{Channel, Expr, ExprKind, Input, PrintItem, StatementKind as S};
use mundart_dialect::{Answers, Keyword as K, Quirk};

impl Parser {
    /// `#file,` or `!` or nothing.
    pub(super) fn channel(&mut self) -> Channel {
        if self.dialect.has(Quirk::PrinterMark) && self.eat(b'!') {
            return Channel::Both;
        }
        if self.dialect.spelling(K::Open).is_none() || !self.eat(b'#') {
            return Channel::Console;
        }
        let number = self.expression();
        Channel::File(self.followed(number, |parser| parser.expect(b',')))
    }

    pub(super) fn print_items(&mut self) -> Vec<PrintItem> {
        let mut items = Vec::new();
        let mut ends_line = true;
        while !self.at_end() {
            ends_line = false;
            if self.eat(b',') {
                items.push(PrintItem::Zone);
            } else if self.eat(K::Tab) {
                items.push(PrintItem::Tab(self.closed()));
            } else if self.eat(K::Spc) {
                items.push(PrintItem::Spaces(self.closed()));
            } else if self.eat(K::Using) {
                ends_line = self.using(&mut items);
            } else if self.dialect.has(Quirk::PrinterMark)
                && !matches!(items.last(), None | Some(PrintItem::PrinterMark))
                && self.eat(b'!')
            {
                items.push(PrintItem::PrinterMark);
            } else if !self.eat(b';') {
                items.push(PrintItem::Value(self.expression()));
                ends_line = true;
            }
        }
        items.extend(ends_line.then_some(PrintItem::NewLine));
        items
    }

    /// Reads the rest of the statement, and says whether it ends the line.
    fn using(&mut self, items: &mut Vec<PrintItem>) -> bool {
        let (at, is_lax) = (self.offset(), self.dialect.has(Quirk::ApostropheFields));
        let image =
            is_lax.then(|| self.optional_line_number()).flatten().map(|line| Expr { kind: ExprKind::Image(line), at });
        let format = image.unwrap_or_else(|| self.expression());
        let mut values = if is_lax { Vec::new() } else { vec![self.after(b';')] };
        let ends_line = loop {
            if !self.separator() {
                if let Err(flaw) = self.end() {
                    values.push(self.flawed(None, flaw));
                }
                break true;
            } else if self.at_end() {
                break false;
            }
            values.push(self.expression());
        };
        items.push(PrintItem::Using(format, values));
        ends_line
    }

    fn separator(&mut self) -> bool {
        self.eat(b';') || self.eat(b',')
    }

    pub(super) fn write_items(&mut self) -> Vec<Expr> {
        let mut values = Vec::new();
        let mut more = !self.at_end();
        while more {
            values.push(self.expression());
            more = self.separator();
        }
        values
    }

    pub(super) fn input(&mut self, whole_line: bool) -> Parsed<S> {
        let (file, on_paper) = match self.channel() {
            Channel::File(number) => (Some(number), false),
            other => (None, matches!(other, Channel::Both)),
        };
        let is_whole = self.dialect.rules.answers == Answers::Whole;
        let stays = is_whole && file.is_none() && self.eat(b';');
        let mut prompt = Vec::new();
        let is_plain_line = whole_line && !self.dialect.has(Quirk::AsksForLines);
        let mut asks = !is_plain_line;
        if file.is_none() && self.sees(b'"') {
            prompt.extend(self.quoted().iter());
            if is_whole && self.eat(b',') {
                asks = false;
            } else {
                self.expect(b';')?;
            }
        }
        if asks {
            prompt.extend(b"? ");
        }
        let places = if is_plain_line { vec![self.place()?] } else { self.list(Self::place) };
        Ok(S::Input(Box::new(Input { file, whole_line, prompt: prompt.into(), stays, on_paper, places })))
    }

    pub(super) fn field(&mut self) -> S {
        let file = self.file_number();
        let item = |parser: &mut Self| {
            let width = parser.expression();
            parser.expect_word("AS")?;
            Ok((width, parser.place()?))
        };
        S::Field(file, if self.eat(b',') { self.list(item) } else { Vec::new() })
    }

    fn file_number(&mut self) -> Expr {
        self.eat(b'#');
        self.expression()
    }

    /// The values of a statement that has nothing else, if `keyword` starts one.
    pub(super) fn simple_values(&mut self, keyword: K) -> Option<Vec<Expr>> {
        let (mut values, may_have_more) = match keyword {
            K::Reset | K::Reseed => (vec![], false),
            K::Precision | K::Lwidth | K::Refused => (vec![self.expression()], false),
            K::Padding | K::Lpadding => (vec![self.expression()], true),
            K::CallWithValues => (self.values(Self::expression, |_| Ok(())), false),
            K::Randomize | K::Files | K::Close | K::Switch if self.at_end() => (vec![], false),
            K::Randomize | K::Files | K::Error | K::Null | K::Width | K::Kill | K::Switch => {
                (vec![self.expression()], false)
            }
            K::Close if self.dialect.has(Quirk::EarlyFileStatements) => {
                (self.values(Self::expression, |_| Ok(())), false)
            }
            K::Close => (self.values(Self::file_number, |_| Ok(())), false),
            K::Poke | K::Out => (vec![self.expression(), self.after(b',')], false),
            K::Wait | K::WaitMemory => (vec![self.expression(), self.after(b',')], true),
            K::Get | K::Put => (vec![self.file_number()], true),
            K::Name => {
                let old = self.expression();
                (vec![self.followed(old, |parser| parser.expect_word("AS")), self.expression()], false)
            }
            K::Open => {
                let mode = self.expression();
                let values =
                    vec![self.followed(mode, |parser| parser.expect(b',')), self.file_number(), self.after(b',')];
                (values, !self.dialect.has(Quirk::EarlyFileStatements))
            }
            _ => return None,
        };
        if may_have_more && self.eat(b',') {
            values.push(self.expression());
        }
        Some(values)
    }
}
