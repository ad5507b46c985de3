//! Statements that act on the interpreter: starting, stopping, listing, editing, loading and saving.

use super::{Parsed, Parser};
use crate::ast::{Chain, Command, Expr, Form, LineRange, LineRef, Resume, StatementKind, Tape};
use crate::{Renumbering, Token};
use mundart_dialect::{Keyword as K, Quirk};

impl Parser {
    /// The command that `keyword` starts, if it starts one. A flawed command does nothing but raise.
    pub(super) fn command(&mut self, keyword: K) -> Option<Parsed<StatementKind>> {
        let mut values = Vec::new();
        let command = match keyword {
            K::End => Ok(Command::End),
            K::Stop => Ok(Command::Stop),
            K::System => Ok(Command::System),
            K::Cont => {
                // The rest of `CONTINUE`.
                _ = self.is_crunched() && self.name().is_ok();
                Ok(Command::Cont)
            }
            K::New => Ok(Command::New),
            K::Tron | K::Troff => Ok(Command::Trace(keyword == K::Tron)),
            K::Trace | K::Ltrace => {
                values.push(self.expression());
                Ok(Command::TraceIf(keyword))
            }
            K::Lvar | K::Llvar => Ok(Command::Variables(keyword)),
            K::Clear => Ok(self.clear(&mut values)),
            K::Resume => Ok(Command::Resume(self.resume())),
            K::Run if self.is_crunched() || matches!(self.peek(), None | Some(Token::LineNumber(_))) => {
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
            K::Edit if self.at_end() && !self.is_crunched() => Ok(Command::Edit(LineRef::Number(0))),
            K::Edit => self.optional_line_ref().map(Command::Edit).ok_or_else(|| self.expected("a line number")),
            K::Auto => Ok(self.auto()),
            K::Renum | K::Renumber => Ok(Command::Renumber(self.renumbering(keyword))),
            K::Copy => {
                let plan = self.renumbering(keyword);
                self.expect(K::Equal).map(|()| Command::Copy(plan, self.line_range()))
            }
            _ => self.tape(keyword)?.map(Command::Tape),
        };
        Some(command.and_then(|command| self.end().map(|()| StatementKind::Command(command, values))))
    }

    /// `CLEAR strings, top, stack`, where any of the three may be left out.
    fn clear(&mut self, values: &mut Vec<Expr>) -> Command {
        let mut given = [false; 3];
        let most = self.dialect.limits.clear_values;
        for (index, is_given) in given.iter_mut().enumerate().take(most) {
            if !self.at_end() && !self.sees(b',') {
                values.push(self.expression());
                *is_given = true;
            }
            if index + 1 == most || !self.eat(b',') {
                break;
            }
        }
        Command::Clear(given)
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
            K::Save if self.dialect.has(Quirk::ProtectsPrograms) && self.eat(b'P') => Command::Save(Form::Protected),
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
        let last =
            if self.eat(K::Minus) || !self.is_crunched() && self.eat(b',') { self.optional_line_ref() } else { first };
        LineRange { first, last }
    }

    fn auto(&mut self) -> Command {
        let default = if self.at_end() || self.is_crunched() { 10 } else { 0 };
        let first = self.optional_line_ref().unwrap_or(LineRef::Number(default));
        Command::Auto(first, if self.eat(b',') { self.optional_line_number() } else { Some(10) })
    }

    /// `RENUM new, old, step`, or else `new, step, old`. Any of them may be left out.
    fn renumbering(&mut self, keyword: K) -> Renumbering<LineRef> {
        let (first, usual) = (self.optional_line_ref(), Renumbering::default());
        let step = |parser: &mut Self| parser.eat(b',').then(|| parser.optional_line_number()).flatten();
        let early_step = if keyword == K::Renum { None } else { Some(step(self)) };
        let from = self.eat(b',').then(|| self.optional_line_ref()).flatten();
        let step = early_step.unwrap_or_else(|| step(self)).unwrap_or(usual.step);
        Renumbering { first: first.unwrap_or(LineRef::Number(usual.first)), from, step }
    }

    fn tape(&mut self, keyword: K) -> Option<Parsed<Tape>> {
        let name = |parser: &mut Self| {
            (b'A'..=b'Z').find(|&letter| parser.eat(letter)).ok_or_else(|| parser.expected("a letter"))
        };
        Some(match keyword {
            K::SaveTape => name(self).map(|name| Tape::Punch(Some(name))),
            K::Asave => Ok(Tape::Punch(None)),
            K::LoadTape if self.eat(K::Print) => name(self).map(Tape::Verify),
            K::LoadTape => name(self).map(Tape::Load),
            K::LoadGo => name(self)
                .map(|name| Tape::LoadAndRun(name, self.eat(b',').then(|| self.optional_line_number()).flatten())),
            K::Aload => Ok(Tape::LoadText),
            K::Amerge => Ok(Tape::MergeText),
            K::SaveCassette => Ok(Tape::Record),
            K::LoadCassette => Ok(Tape::Play),
            _ => return None,
        })
    }
}
