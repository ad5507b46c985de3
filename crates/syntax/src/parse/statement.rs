//! Statements: the choice among them, assignments, declarations and control flow.

use super::{Parsed, Parser};
use crate::Token;
use crate::ast::{Channel, Definition, For, Name, Place, StatementKind as S, Type};
use mundart_dialect::{ErrorKind, Keyword as K, Lexis, Quirk};
use std::rc::Rc;

impl Parser {
    pub(super) fn statement(&mut self) -> Parsed<S> {
        let keyword = match self.peek() {
            None => return Ok(S::Empty),
            Some(Token::Keyword(spelling)) => spelling.keyword,
            Some(token) if token.char().is_some_and(|first| first.is_ascii_uppercase()) => return self.assignment(),
            Some(_) => return Err(self.expected("a statement")),
        };
        self.index += 1;
        Ok(match keyword {
            K::Rem => {
                self.index = self.tokens.len();
                S::Empty
            }
            K::Image => {
                let start = std::mem::replace(&mut self.index, self.tokens.len());
                S::Image(self.chars_since(start).into())
            }
            K::Let => self.assignment()?,
            K::Mid if self.dialect.spelling(K::Swap).is_some() => self.overwrite()?,
            K::Lset | K::Rset => S::Justify(keyword, self.place()?, self.after(K::Equal)),
            K::Swap => S::Swap(self.place()?, self.expect(b',').and_then(|()| self.place())?),
            K::Dim => S::Dim(self.list(Self::place)),
            K::Erase => S::Erase(self.list(Self::name)),
            K::Option => self.option_base()?,
            K::DefInt => self.def_type(Type::Integer),
            K::DefSng => self.def_type(Type::Single),
            K::DefDbl => self.def_type(Type::Double),
            K::DefStr => self.def_type(Type::Text),
            K::Def if self.eat(K::Usr) => S::DefUsr(self.usr_digit(), self.after(K::Equal)),
            K::Def => self.def_fn()?,
            K::FnEnd | K::FnReturn => {
                let value = (!self.at_end()).then(|| self.expression());
                S::FnReturn(keyword, value.map(|value| self.followed(value, Self::end)))
            }
            K::GetKey => S::GetKeys(self.list(Self::place)),
            K::Common => self.common(),
            K::If => self.condition(),
            K::Else => S::Else,
            K::Goto => self.jump(S::Goto)?,
            K::Go => self.expect(K::To).and_then(|()| self.jump(S::Goto))?,
            K::Gosub => self.jump(S::Gosub)?,
            K::Return => self.end().map(|()| S::Return)?,
            K::On if self.eat(K::Error) => self.expect(K::Goto).and_then(|()| self.line_number()).map(S::OnError)?,
            K::On => self.on(),
            K::For => self.for_loop()?,
            K::Next => self.next()?,
            K::While => S::While(self.expression()),
            K::Wend => S::Wend,
            K::Data => {
                let start = self.index;
                self.skip_until(|_| false);
                S::Data(self.chars_since(start).into())
            }
            K::Read => S::Read(self.list(Self::place)),
            K::Restore if self.at_end() || !self.dialect.has(Quirk::RestoresToLine) => S::Restore(None),
            K::Restore => S::Restore(self.optional_line_number().or(Some(0))),
            K::Print => match self.channel() {
                Channel::Both if self.at_end() => S::Empty,
                channel => S::Print(channel, self.print_items()),
            },
            K::Lprint => S::Print(Channel::Printer, self.print_items()),
            K::Write => S::Write(self.channel(), self.write_items()),
            K::Input => self.input(false)?,
            K::Line => self.expect(K::Input).and_then(|()| self.input(true))?,
            K::Field => self.field(),
            K::Call => self.call()?,
            K::Width if self.dialect.rules.lexis != Lexis::Crowded && self.eat(K::Lprint) => {
                S::Simple(K::Lwidth, vec![self.expression()])
            }
            _ => match self.simple_values(keyword) {
                Some(values) => S::Simple(keyword, values),
                None => self.command(keyword).unwrap_or_else(|| Err(self.unexpected("a statement")))?,
            },
        })
    }

    fn assignment(&mut self) -> Parsed<S> {
        Ok(S::Let(self.place()?, self.after(K::Equal)))
    }

    fn overwrite(&mut self) -> Parsed<S> {
        self.expect(b'(')?;
        let place = self.place()?;
        let start = self.after(b',');
        let count = self.eat(b',').then(|| self.expression());
        let value = match self.expect(b')') {
            Ok(()) => self.after(K::Equal),
            Err(flaw) => self.flawed(None, flaw),
        };
        Ok(S::Overwrite { place, start, count, value })
    }

    fn option_base(&mut self) -> Parsed<S> {
        self.expect_word("BASE")?;
        (0..=1).find(|base| self.eat(b'0' + base)).map(S::OptionBase).ok_or_else(|| self.expected("0 or 1"))
    }

    fn def_type(&mut self, ty: Type) -> S {
        let letter = |parser: &mut Self, lowest: u8| {
            (lowest..=b'Z').find(|&letter| parser.eat(letter)).ok_or_else(|| parser.expected("letters, as in A-C,X"))
        };
        let range = |parser: &mut Self| {
            let first = letter(parser, b'A')?;
            Ok(first..=if parser.eat(K::Minus) { letter(parser, first)? } else { first })
        };
        S::DefType(ty, self.list(range))
    }

    /// Running `DEF FN` only glances at the parameters. Any flaw after them waits for a call.
    fn def_fn(&mut self) -> Parsed<S> {
        self.expect(K::Fn)?;
        let name = self.name()?;
        let places = if self.eat(b'(') { self.bracketed_places()? } else { Vec::new() };
        if self.dialect.has(Quirk::SimpleFunctions) {
            self.check_simple_function(&name, &places)?;
        }
        let parameters = places.iter().map(|place| place.name.clone()).collect();
        if self.dialect.spelling(K::FnEnd).is_some() && !self.sees(K::Equal) {
            return self.end().map(|()| S::DefFn(Rc::new(Definition { name, parameters, body: None })));
        }
        let body = match places.iter().all(|place| place.subscripts.is_empty()) {
            true => self.after(K::Equal),
            false => {
                let flaw = self.expected("a definition whose parameters are plain variables");
                self.flawed(None, flaw)
            }
        };
        let body = Some(self.followed(body, Self::end));
        Ok(S::DefFn(Rc::new(Definition { name, parameters, body })))
    }

    fn check_simple_function(&mut self, name: &Name, parameters: &[Place]) -> Parsed<()> {
        let suffixes = [name.suffix, parameters.first().and_then(|place| place.name.suffix)];
        if suffixes.contains(&Some(Type::Text)) {
            return Err(self.flaw(ErrorKind::TypeMismatch, "a function takes and gives numbers only"));
        }
        if suffixes != [None; 2] || parameters.len() != 1 || !self.sees(K::Equal) {
            return Err(self.expected("a definition of the form DEF FNA(X)=…"));
        }
        Ok(())
    }

    fn bracketed_places(&mut self) -> Parsed<Vec<Place>> {
        let places = self.list(Self::place);
        self.expect(b')').map(|()| places)
    }

    fn call(&mut self) -> Parsed<S> {
        let at = self.offset();
        let routine = Place { name: self.name()?, subscripts: Vec::new(), at };
        Ok(S::Call(routine, if self.eat(b'(') { self.bracketed_places()? } else { Vec::new() }))
    }

    /// Running `COMMON` does nothing, however it is written. `CHAIN` reads the list.
    fn common(&mut self) -> S {
        let item = |parser: &mut Self| -> Parsed<(Name, bool)> {
            let name = parser.name()?;
            let is_array = parser.eat(b'(');
            if is_array {
                parser.expect(b')')?;
            }
            Ok((name, is_array))
        };
        let names = self.list(item);
        (self.stuck, self.unraised) = (None, false);
        self.skip_until(|_| false);
        S::Common(names)
    }

    fn condition(&mut self) -> S {
        let condition = self.expression();
        if self.dialect.has(Quirk::CommaBeforeThen) {
            self.eat(b',');
        }
        S::If(self.followed(condition, |parser| if parser.eat(K::Goto) { Ok(()) } else { parser.expect(K::Then) }))
    }

    /// Whatever follows the line number of a jump is never looked at.
    pub(super) fn jump(&mut self, statement: fn(u16) -> S) -> Parsed<S> {
        let target = self.line_number()?;
        self.skip_until(|_| false);
        Ok(statement(target))
    }

    fn on(&mut self) -> S {
        let selector = self.expression();
        let keyword = if self.sees(K::Gosub) { K::Gosub } else { K::Goto };
        let selector = self.followed(selector, |parser| parser.expect(keyword));
        S::On(selector, keyword, self.list(Self::line_number))
    }

    fn for_loop(&mut self) -> Parsed<S> {
        let counter = self.name().unwrap_or_else(|flaw| {
            self.flawed(None, flaw);
            Name::missing()
        });
        if counter.suffix == Some(Type::Integer) && self.dialect.has(Quirk::NoIntegerCounters) {
            return Err(self.expected("a counter that is not an integer"));
        }
        let (start, limit) = (self.after(K::Equal), self.after(K::To));
        let step = self.eat(K::Step).then(|| self.expression());
        let (limit, step) = match step {
            Some(step) => (limit, Some(self.followed(step, Self::end))),
            None => (self.followed(limit, Self::end), None),
        };
        Ok(S::For(Box::new(For { counter, start, limit, step })))
    }

    pub(super) fn next(&mut self) -> Parsed<S> {
        if self.at_end() {
            return Ok(S::Next(None));
        }
        // A bad counter stays in the tree, because the search from `FOR` stumbles over it too.
        Ok(S::Next(Some(self.place().unwrap_or_else(|flaw| Place {
            name: Name::missing(),
            at: flaw.at,
            subscripts: vec![self.flawed(None, flaw)],
        }))))
    }
}
