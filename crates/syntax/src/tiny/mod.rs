//! The parser of RDK Tiny BASIC.
//!
//! The original has no tokens: it reads the text as it runs, and shows an error by putting `?` where it had got to. So
//! this parser reads characters too, and blames each operation on the place *after* what it needs. It builds the
//! shared tree, with a few variables that no program can spell.

mod expression;
mod extension;
mod statement;

pub use statement::USUAL_WIDTH;

use crate::Fault;
use crate::ast::{Expr, ExprKind, Flaw, Name, Offset, Place, Primitive, Statement, StatementKind as S, Tiny, Type};
use mundart_dialect::{Dialect, ErrorKind};
use mundart_numbers::{Formats, Number};
use std::ops::Range;

/// The array.
pub const ARRAY: &str = "@";
/// What the functions of these names give. They cannot change while a program runs.
pub const SIZE: &str = "SIZE";
/// The same.
pub const TOP: &str = "TOP";
/// The value of an answer to `INPUT`.
const ANSWER: &str = "answer";

/// The type of all its values.
pub fn number_type(dialect: &Dialect) -> Type {
    if dialect.formats == Formats::DECIMAL10 { Type::Single } else { Type::Integer }
}

/// A line with capitals for its small letters, except in strings and remarks.
pub(crate) fn in_capitals(text: &[u8]) -> Vec<u8> {
    let (mut folded, mut quote) = (Vec::new(), None);
    for (at, &byte) in text.iter().enumerate() {
        if quote.is_none() && folded.ends_with(b"REM") {
            return [&folded, &text[at..]].concat();
        }
        folded.push(if quote.is_some() { byte } else { byte.to_ascii_uppercase() });
        quote = if quote == Some(byte) { None } else { quote.or(Some(byte).filter(|byte| b"\"'".contains(byte))) };
    }
    folded
}

struct Parser<'a> {
    dialect: &'static Dialect,
    text: &'a [u8],
    at: usize,
    ty: Type,
    depth: usize,
    /// A flaw is in the tree, so nothing more can be reached.
    is_stuck: bool,
    statements: Vec<Statement>,
    word_starts: Vec<usize>,
    references: Vec<(Range<usize>, u16)>,
}

/// The statements of a line, which may be a direct command. There is always at least one.
pub(crate) fn parse(dialect: &'static Dialect, text: &[u8], is_direct: bool) -> Vec<Statement> {
    Parser::read(dialect, text, is_direct).statements
}

/// Where each of the words starts that reading such a line comes across.
pub(crate) fn word_starts(dialect: &'static Dialect, text: &[u8], is_direct: bool) -> Vec<usize> {
    Parser::read(dialect, text, is_direct).word_starts
}

/// The line numbers that a line of a program jumps to, each with the bytes that spell it.
pub(crate) fn references(dialect: &'static Dialect, text: &[u8]) -> Vec<(Range<usize>, u16)> {
    Parser::read(dialect, text, false).references
}

/// What works out an answer to `INPUT`. Whatever follows its expression does not count.
pub(crate) fn answer(dialect: &'static Dialect, text: &[u8]) -> Vec<Statement> {
    let mut parser = Parser::new(dialect, text);
    let value = parser.expression();
    parser.emit(S::Let(parser.variable(ANSWER, parser.ty), value));
    parser.statements
}

impl<'a> Parser<'a> {
    fn new(dialect: &'static Dialect, text: &'a [u8]) -> Self {
        Self {
            dialect,
            text,
            at: 0,
            ty: number_type(dialect),
            depth: 0,
            is_stuck: false,
            statements: Vec::new(),
            word_starts: Vec::new(),
            references: Vec::new(),
        }
    }

    fn read(dialect: &'static Dialect, text: &'a [u8], mut is_command: bool) -> Self {
        let mut parser = Parser::new(dialect, text);
        while !parser.is_stuck && parser.statement(std::mem::take(&mut is_command)) {}
        parser.emit(S::Empty);
        parser
    }

    /// The next character that is no blank. Looking for it moves past the blanks.
    fn peek(&mut self) -> Option<u8> {
        self.at += self.text[self.at..].iter().take_while(|&&byte| crate::is_blank(byte)).count();
        self.word_starts.extend(Some(self.at).filter(|at| self.word_starts.last() != Some(at)));
        self.text.get(self.at).copied().filter(|_| !self.is_stuck)
    }

    fn eat(&mut self, byte: u8) -> bool {
        let is_there = self.peek() == Some(byte);
        self.at += usize::from(is_there);
        is_there
    }

    /// The first of `words` that stands here, whole or cut short by a point.
    fn word(&mut self, words: impl IntoIterator<Item = &'static str>) -> Option<&'static str> {
        self.peek()?;
        let rest = &self.text[self.at..];
        let (word, length) = words.into_iter().find_map(|word| {
            let same = word.bytes().zip(rest).take_while(|(a, b)| a == *b).count();
            let is_fraction = self.ty != Type::Integer
                && same % word.len() == 0
                && rest.get(same + 1).is_some_and(u8::is_ascii_digit);
            if rest.get(same) == Some(&b'.') && !is_fraction {
                Some((word, same + 1))
            } else {
                (same == word.len()).then_some((word, same))
            }
        })?;
        self.at += length;
        Some(word)
    }

    fn offset(&self) -> Offset {
        self.at as Offset
    }

    fn emit(&mut self, kind: S) {
        self.statements.push(Statement { kind, flaw: None, at: self.offset(), joined: false });
    }

    fn node(&self, kind: ExprKind) -> Expr {
        Expr { kind, at: self.offset() }
    }

    fn integer(&self, value: i16) -> Expr {
        self.node(ExprKind::Number(Number::Integer(value)))
    }

    fn variable(&self, name: &str, ty: Type) -> Place {
        Place { name: Name { text: name.into(), suffix: Some(ty) }, subscripts: Vec::new(), at: self.offset() }
    }

    fn value_of(&self, name: &str, ty: Type) -> Expr {
        self.node(ExprKind::Place(self.variable(name, ty)))
    }

    fn primitive(&self, operation: Tiny, result: Type, arguments: Vec<Expr>) -> Expr {
        self.node(ExprKind::Primitive(Primitive::Tiny(operation, result), arguments))
    }

    fn run(&mut self, operation: Tiny, arguments: Vec<Expr>) {
        self.emit(S::Do(self.primitive(operation, Type::Integer, arguments)));
    }

    /// Works out what could be read, and then raises.
    fn fail(&mut self, before: Option<Expr>, kind: ErrorKind, cause: &'static str) -> Expr {
        self.is_stuck = true;
        self.node(ExprKind::Flawed(
            before.map(Box::new),
            Flaw { fault: Fault::new(kind, cause), at: self.offset() }.into(),
        ))
    }

    /// `value`, and then the character `byte`.
    fn before(&mut self, value: Expr, byte: u8, cause: &'static str) -> Expr {
        if self.eat(byte) { value } else { self.fail(Some(value), ErrorKind::Syntax, cause) }
    }

    fn refuse(&mut self, cause: &'static str) {
        let flawed = self.fail(None, ErrorKind::Syntax, cause);
        self.emit(S::Do(flawed));
    }
}
