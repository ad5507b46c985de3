//! The parser: one stored line to its statements.
//!
//! A rule that cannot go on returns a [`Flaw`]. Expressions catch theirs and keep it in the tree; from then on
//! the parser is *stuck*, and sees only the end of the statement, so every list ends there by itself.

mod command;
mod expression;
mod io;
mod statement;

use crate::ast::{Flaw, LineRef, Name, Offset, Statement, StatementKind, Type};
use crate::tokenise::{check_line_number, continues_name, is_blank, line_number};
use crate::{Fault, Line, Token, tokens};
use mundart_dialect::{Dialect, ErrorKind, Keyword, Lexis};
use std::borrow::Cow;

type Parsed<T> = Result<T, Box<Flaw>>;

/// The statements of `line`. There is always at least one.
pub(crate) fn parse(dialect: &'static Dialect, line: &Line) -> Vec<Statement> {
    let tokens = significant_tokens(dialect, line);
    let end = line.code().len() as Offset;
    let mut parser = Parser { dialect, tokens, end, index: 0, depth: 0, stuck: None, unraised: false };
    let mut statements = Vec::new();
    let mut start = Some(Start::Fresh);
    while let Some(how) = start {
        let statement = parser.whole_statement(how);
        start = parser.next_start(&statement);
        statements.push(statement);
    }
    statements
}

/// The tokens of `line`, without the remarks that a colon ends, and with a colon before every `ELSE`.
fn significant_tokens(dialect: &Dialect, line: &Line) -> Vec<(Offset, Token)> {
    let (mut kept, mut in_remark) = (Vec::new(), false);
    for (bytes, token) in tokens(dialect, line.code()) {
        in_remark = token.keyword() == Some(Keyword::Remark) || in_remark && token.char() != Some(b':');
        if token.keyword() == Some(Keyword::Else) && dialect.rules.lexis == Lexis::Crunched {
            kept.push((bytes.start as Offset, Token::Char(b':')));
        }
        kept.extend((!in_remark).then_some((bytes.start as Offset, token)));
    }
    kept
}

/// What a statement comes after.
#[derive(Clone, Copy, PartialEq)]
enum Start {
    /// The start of the line, or a colon.
    Fresh,
    /// `THEN` or `ELSE`, where a bare line number is a jump.
    Branch,
    /// A comma in `NEXT`.
    NextCounter,
}

struct Parser {
    dialect: &'static Dialect,
    tokens: Vec<(Offset, Token)>,
    end: Offset,
    index: usize,
    /// How many expressions are open.
    depth: usize,
    /// The first flaw of this statement.
    stuck: Option<Box<Flaw>>,
    /// That flaw is not yet in the tree, so the statement has to carry it.
    unraised: bool,
}

impl Parser {
    fn whole_statement(&mut self, start: Start) -> Statement {
        (self.stuck, self.unraised) = (None, false);
        let at = self.offset();
        let parsed = match (start, self.peek()) {
            (Start::NextCounter, _) => self.next(),
            (Start::Branch, Some(Token::LineNumber(_) | Token::Char(b'0'..=b'9'))) => self.jump(StatementKind::Goto),
            _ => self.statement(),
        };
        let kind = parsed.unwrap_or_else(|flaw| {
            self.stop_at(flaw);
            self.unraised = true;
            StatementKind::Empty
        });
        let goes_on = matches!(kind, StatementKind::If(_) | StatementKind::Else)
            || matches!(kind, StatementKind::Next(Some(_))) && self.sees(b',');
        if !goes_on && let Err(flaw) = self.end() {
            self.stop_at(flaw);
        }
        Statement { kind, flaw: self.stuck.clone().filter(|_| self.unraised), at, joined: start != Start::Fresh }
    }

    /// Moves to the statement after `last`, over whatever could not be read.
    fn next_start(&mut self, last: &Statement) -> Option<Start> {
        let sound = self.stuck.take().is_none();
        match last.kind {
            StatementKind::If(_) | StatementKind::Else if sound => return Some(Start::Branch),
            StatementKind::Next(Some(_)) if sound && self.eat(b',') => return Some(Start::NextCounter),
            _ => {}
        }
        self.skip_until(|token| token.keyword() == Some(Keyword::Then));
        let (_, separator) = self.tokens.get(self.index)?;
        self.index += 1;
        Some(if separator.keyword().is_some() { Start::Branch } else { Start::Fresh })
    }

    /// Moves to the next colon or `stop` that is not in quotes.
    fn skip_until(&mut self, stop: impl Fn(Token) -> bool) {
        let mut quoted = false;
        while let Some(&(_, token)) = self.tokens.get(self.index) {
            quoted ^= token.char() == Some(b'"');
            if !quoted && (token.char() == Some(b':') || stop(token)) {
                break;
            }
            self.index += 1;
        }
    }

    /// The next token of this statement that is not a blank.
    fn peek(&mut self) -> Option<Token> {
        while self.adjacent().is_some_and(is_blank) {
            self.index += 1;
        }
        let token = self.tokens.get(self.index).map(|&(_, token)| token);
        token.filter(|token| self.stuck.is_none() && token.char() != Some(b':'))
    }

    /// The very next character, even if it is a blank.
    fn adjacent(&self) -> Option<u8> {
        self.tokens.get(self.index).and_then(|(_, token)| token.char())
    }

    fn offset(&mut self) -> Offset {
        self.peek();
        self.tokens.get(self.index).map_or(self.end, |&(offset, _)| offset)
    }

    fn sees(&mut self, wanted: impl Pattern) -> bool {
        self.peek().is_some_and(|token| wanted.matches(token))
    }

    fn eat(&mut self, wanted: impl Pattern) -> bool {
        let found = self.sees(wanted);
        self.index += usize::from(found);
        found
    }

    fn expect(&mut self, wanted: impl Pattern) -> Parsed<()> {
        if self.eat(wanted) { Ok(()) } else { Err(self.expected(&wanted.describe(self.dialect))) }
    }

    /// Takes a word that is not a keyword, such as `AS`.
    fn expect_word(&mut self, word: &str) -> Parsed<()> {
        if word.bytes().all(|letter| self.eat(letter)) { Ok(()) } else { Err(self.expected(word)) }
    }

    fn at_end(&mut self) -> bool {
        self.peek().is_none()
    }

    fn end(&mut self) -> Parsed<()> {
        if self.at_end() { Ok(()) } else { Err(self.expected("the end of the statement")) }
    }

    fn expected(&mut self, what: &str) -> Box<Flaw> {
        self.flaw(ErrorKind::Syntax, format!("expected {what}"))
    }

    /// The same for the token that has just been taken, which is put back.
    fn unexpected(&mut self, what: &str) -> Box<Flaw> {
        self.index -= 1;
        self.expected(what)
    }

    /// A flaw at the next token, unless there was an earlier one.
    fn flaw(&mut self, kind: ErrorKind, cause: impl Into<Cow<'static, str>>) -> Box<Flaw> {
        let at = self.offset();
        self.stuck.clone().unwrap_or_else(|| Box::new(Flaw { fault: Fault::new(kind, cause), at }))
    }

    /// Ends the statement here. What was read so far stands, and `flaw` is raised after it.
    fn stop_at(&mut self, flaw: Box<Flaw>) {
        if self.stuck.is_none() {
            (self.stuck, self.unraised) = (Some(flaw), true);
        }
    }

    /// Items with commas between them, as far as they can be read.
    fn list<T>(&mut self, mut item: impl FnMut(&mut Self) -> Parsed<T>) -> Vec<T> {
        let mut items = Vec::new();
        loop {
            match item(self) {
                Ok(parsed) => items.push(parsed),
                Err(flaw) => self.stop_at(flaw),
            }
            if !self.eat(b',') {
                return items;
            }
        }
    }

    fn name(&mut self) -> Parsed<Name> {
        if !self.peek().and_then(Token::char).is_some_and(|first| first.is_ascii_uppercase()) {
            return Err(self.expected("a name"));
        }
        let (mut text, longest) = (String::new(), self.dialect.limits.name);
        while let Some(byte) = self.next_in_name().filter(|&byte| self.continues_name(byte)) {
            if text.len() == longest && !self.has_loose_names() {
                return Err(self.flaw(ErrorKind::Syntax, format!("a name can have {longest} characters")));
            }
            text.push(byte.into());
            self.index += 1;
        }
        text.truncate(longest);
        let suffix =
            self.next_in_name().filter(|mark| self.dialect.limits.suffixes.contains(mark)).and_then(Type::of_suffix);
        self.index += usize::from(suffix.is_some());
        Ok(Name { text: text.into(), suffix })
    }

    fn is_crunched(&self) -> bool {
        self.dialect.rules.lexis == Lexis::Crunched
    }

    fn has_loose_names(&self) -> bool {
        self.dialect.rules.lexis.finds_keywords_anywhere()
    }

    fn next_in_name(&mut self) -> Option<u8> {
        if self.has_loose_names() { self.peek()?.char() } else { self.adjacent() }
    }

    fn continues_name(&self, byte: u8) -> bool {
        if self.has_loose_names() { byte.is_ascii_uppercase() || byte.is_ascii_digit() } else { continues_name(byte) }
    }

    /// The characters from here up to the next token. A sign counts as one, since it may be that of an exponent.
    fn text_ahead(&self) -> Vec<u8> {
        let character = |&(_, token): &(Offset, Token)| match token.keyword() {
            Some(Keyword::Plus) => Some(b'+'),
            Some(Keyword::Minus) => Some(b'-'),
            _ => token.char(),
        };
        self.tokens[self.index..].iter().map_while(character).collect()
    }

    fn optional_line_number(&mut self) -> Option<u16> {
        let (number, length) = match self.peek()? {
            Token::LineNumber(number) => (number, 1),
            Token::Char(_) if self.is_crunched() => line_number(self.dialect, &self.text_ahead())?,
            _ => return None,
        };
        self.index += length;
        Some(number)
    }

    /// A dialect with crowded keywords takes no digits at all for line 0.
    fn line_number(&mut self) -> Parsed<u16> {
        let number = self.optional_line_number().or(self.has_loose_names().then_some(0));
        check_line_number(self.dialect, self.adjacent().as_slice())
            .map_err(|fault| self.flaw(fault.kind, fault.cause))?;
        number.ok_or_else(|| self.expected("a line number"))
    }

    fn optional_line_ref(&mut self) -> Option<LineRef> {
        if self.eat(b'.') { Some(LineRef::Current) } else { self.optional_line_number().map(LineRef::Number) }
    }

    /// The characters from here up to a token, unparsed.
    fn chars_since(&self, start: usize) -> Vec<u8> {
        self.tokens[start..self.index].iter().filter_map(|(_, token)| token.char()).collect()
    }
}

/// A character or keyword that the parser can look for.
trait Pattern: Copy {
    fn matches(self, token: Token) -> bool;
    fn describe(self, dialect: &Dialect) -> String;
}

impl Pattern for u8 {
    fn matches(self, token: Token) -> bool {
        token.char() == Some(self)
    }

    fn describe(self, _: &Dialect) -> String {
        format!("`{}`", char::from(self))
    }
}

impl Pattern for Keyword {
    fn matches(self, token: Token) -> bool {
        token.keyword() == Some(self)
    }

    fn describe(self, dialect: &Dialect) -> String {
        format!("`{}`", dialect.spelling(self).map_or("", |spelling| spelling.text))
    }
}
