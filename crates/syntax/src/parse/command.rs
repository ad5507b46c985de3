//! Statements that act on the interpreter: starting, stopping, listing, editing, loading and saving.

use super::{Parsed, Parser};
use crate::ast::{Chain, Command, Expr, LineRange, LineRef, Resume, StatementKind};
use crate::file::Form;
use crate::{Renumbering, Token};
use mundart_dialect::Keyword as K;

impl Parser {
    /// The command that `keyword` starts, if it starts one. A flawed command does nothing but raise.
    pub(super) fn command(&mut self, keyword: K) -> Option<Parsed<StatementKind>> {
        let mut values = Vec::new();
        let command = match keyword {
            K::End => Ok(Command::End),
            K::Stop => Ok(Command::Stop),
            K::System => Ok(Command::System),
            K::Cont => Ok(Command::Cont),
            K::New => Ok(Command::New),
            K::Tron | K::Troff => Ok(Command::Trace(keyword == K::Tron)),
            K::Clear => Ok(self.clear(&mut values)),
            K::Resume => Ok(Command::Resume(self.resume())),
            K::Run if matches!(self.peek(), None | Some(Token::LineNumber(_))) => {
                let line = self.optional_line_number();
                self.skip_until(|_| false);
                Ok(Command::Run(line))
            }
            K::Run | K::Load | K::Merge | K::Save => {
                values.push(self.expression());
                self.file_command(keyword)
            }
            K::Chain => self.chain(&mut values),
            K::List | K::Llist => Ok(Command::List(keyword, self.line_range())),
            K::Delete => Ok(Command::Delete(self.line_range())),
            K::Edit => self.optional_line_ref().map(Command::Edit).ok_or_else(|| self.expected("a line number")),
            K::Auto => Ok(self.auto()),
            K::Renum => Ok(Command::Renumber(self.renumbering())),
            _ => return None,
        };
        Some(command.and_then(|command| self.end().map(|()| StatementKind::Command(command, values))))
    }

    /// `CLEAR strings, top, stack`, where any of the three may be left out.
    fn clear(&mut self, values: &mut Vec<Expr>) -> Command {
        let mut has_top = false;
        for index in 0..3 {
            if !self.at_end() && !self.sees(b',') {
                values.insert(if index == 1 { 0 } else { values.len() }, self.expression());
                has_top |= index == 1;
            }
            if index == 2 || !self.eat(b',') {
                break;
            }
        }
        Command::Clear(has_top)
    }

    fn resume(&mut self) -> Resume {
        match self.optional_line_number() {
            None if self.eat(K::Next) => Resume::Next,
            None | Some(0) => Resume::Again,
            Some(line) => Resume::Line(line),
        }
    }

    fn file_command(&mut self, keyword: K) -> Parsed<Command> {
        let has_option = keyword != K::Merge && self.eat(b',');
        Ok(match keyword {
            K::Merge => Command::Merge,
            K::Save if !has_option => Command::Save(Form::Tokenised),
            K::Save if self.eat(b'P') => Command::Save(Form::Protected),
            K::Save => self.expect(b'A').map(|()| Command::Save(Form::Text))?,
            _ if has_option => self.expect(b'R').map(|()| Command::Load { run: true, keep_files: true })?,
            _ => Command::Load { run: keyword == K::Run, keep_files: false },
        })
    }

    fn chain(&mut self, values: &mut Vec<Expr>) -> Parsed<Command> {
        let mut chain = Chain { merge: self.eat(K::Merge), ..Chain::default() };
        values.push(self.expression());
        if self.eat(b',') && !self.sees(b',') {
            values.push(self.expression());
        }
        let mut more = self.eat(b',');
        if more && !self.sees(K::Delete) {
            self.expect_word("ALL")?;
            (chain.all, more) = (true, self.eat(b','));
        }
        if more {
            self.expect(K::Delete)?;
            chain.delete = Some(self.line_range());
        }
        Ok(Command::Chain(chain))
    }

    fn line_range(&mut self) -> LineRange {
        let first = self.optional_line_ref();
        let last = if self.eat(K::Minus) || self.eat(b',') { self.optional_line_ref() } else { first };
        LineRange { first, last }
    }

    fn auto(&mut self) -> Command {
        let default = if self.at_end() { 10 } else { 0 };
        let first = self.optional_line_ref().unwrap_or(LineRef::Number(default));
        Command::Auto(first, if self.eat(b',') { self.optional_line_number() } else { Some(10) })
    }

    fn renumbering(&mut self) -> Renumbering {
        let mut plan = Renumbering::default();
        for (index, value) in [&mut plan.first, &mut plan.from, &mut plan.step].into_iter().enumerate() {
            if index == 0 || self.eat(b',') {
                *value = self.optional_line_number().unwrap_or(*value);
            }
        }
        plan
    }
}
