//! Expressions.
//!
//! ```text
//! expression = sum [relation sum]      term    = operand {(* | /) operand}
//! sum = [+ | -] term {(+ | -) term}    operand = function | variable | number | ( expression )
//! ```

use super::{ARRAY, Parser, SIZE, TOP};
use crate::Fault;
use crate::ast::{Binary, Expr, ExprKind, Place, Relation, Tiny, Type};
use mundart_dialect::{ErrorKind, Keyword, Processor, Quirk};
use mundart_numbers::{Operator, ReadAs};
use std::ops::RangeInclusive;

const FUNCTIONS: [&str; 11] = ["RND", "ABS", "SIZE", "PEEK", "INCHAR", "HEX", "IN", "'", "TOP", "LEN", "CSTS"];
const RELATIONS: [(&str, Relation); 6] = [
    (">=", Relation::AT_LEAST),
    ("#", Relation::UNEQUAL),
    (">", Relation::GREATER),
    ("=", Relation::EQUAL),
    ("<=", Relation::AT_MOST),
    ("<", Relation::LESS),
];
const DEEPEST: usize = 50;

impl Parser<'_> {
    pub(super) fn expression(&mut self) -> Expr {
        if self.depth == DEEPEST {
            return self.fail(None, ErrorKind::OutOfMemory, "the expression is nested too deeply");
        }
        self.depth += 1;
        let mut value = self.sum();
        let word = self.word(RELATIONS.map(|(word, _)| word));
        if let Some(&(_, relation)) = RELATIONS.iter().find(|(other, _)| Some(*other) == word) {
            let right = self.sum();
            let truth = self.binary(Binary::Compare(relation), value, right);
            value = self.binary(Binary::And, truth, self.integer(1));
        }
        self.depth -= 1;
        value
    }

    /// An expression for something that takes 16 bits.
    pub(super) fn whole(&mut self) -> Expr {
        let value = self.expression();
        self.as_integer(value)
    }

    pub(super) fn bracketed(&mut self) -> Expr {
        if !self.eat(b'(') {
            return self.fail(None, ErrorKind::Syntax, "expected a value");
        }
        let value = self.expression();
        self.before(value, b')', "expected `)`")
    }

    pub(super) fn whole_in_brackets(&mut self) -> Expr {
        let value = self.bracketed();
        self.as_integer(value)
    }

    fn function(&self, keyword: Keyword, value: Expr) -> Expr {
        self.node(ExprKind::Function(keyword, vec![value]))
    }

    fn as_integer(&self, value: Expr) -> Expr {
        if self.ty == Type::Integer { value } else { self.function(Keyword::Cint, self.function(Keyword::Fix, value)) }
    }

    pub(super) fn as_real(&self, value: Expr) -> Expr {
        self.function(Keyword::Csng, value)
    }

    pub(super) fn binary(&self, operator: Binary, a: Expr, b: Expr) -> Expr {
        self.node(ExprKind::Binary(operator, a.into(), b.into()))
    }

    fn arithmetic(&self, operator: Operator, a: Expr, b: Expr) -> Expr {
        self.binary(Binary::Arithmetic(operator), if self.ty == Type::Integer { a } else { self.as_real(a) }, b)
    }

    fn within(&self, value: Expr, range: RangeInclusive<i16>, kind: ErrorKind, cause: &'static str) -> Expr {
        self.node(ExprKind::Within(value.into(), range, Fault::new(kind, cause).into()))
    }

    /// The original works on magnitudes, and -32768 has none.
    pub(super) fn negatable(&self, value: Expr) -> Expr {
        match self.ty {
            Type::Integer => {
                self.within(value, -i16::MAX..=i16::MAX, ErrorKind::Overflow, "-32768 cannot change its sign")
            }
            _ => value,
        }
    }

    fn sum(&mut self) -> Expr {
        let is_signed = matches!(self.peek(), Some(b'+' | b'-'));
        let mut value = if is_signed { self.integer(0) } else { self.term() };
        while let Some(sign @ (b'+' | b'-')) = self.peek() {
            self.at += 1;
            let right = self.term();
            value = match sign {
                b'+' => self.arithmetic(Operator::Add, value, right),
                _ => self.arithmetic(Operator::Subtract, value, self.negatable(right)),
            };
        }
        value
    }

    fn term(&mut self) -> Expr {
        let mut value = self.operand();
        while let Some(sign @ (b'*' | b'/')) = self.peek() {
            self.at += 1;
            let right = self.operand();
            let (left, right) = (self.negatable(value), self.negatable(right));
            value = match (sign, self.ty) {
                (b'*', _) => self.negatable(self.arithmetic(Operator::Multiply, left, right)),
                (_, Type::Integer) => self.function(Keyword::Cint, self.binary(Binary::IntegerDivide, left, right)),
                _ => self.arithmetic(Operator::Divide, left, right),
            };
        }
        value
    }

    fn operand(&mut self) -> Expr {
        let is_z8000 = self.dialect.rules.processor == Processor::Z8002;
        let words = FUNCTIONS.map(|word| if is_z8000 && word == "INCHAR" { "INC" } else { word });
        let with_argument = |this: &mut Self, operation| {
            let argument = this.whole_in_brackets();
            this.primitive(operation, Type::Integer, vec![argument])
        };
        match self.word(words.into_iter().chain(self.dialect.has(Quirk::TinyExtensions).then_some("EOF"))) {
            Some("RND") => with_argument(self, Tiny::Random),
            Some("PEEK") => with_argument(self, Tiny::Peek),
            Some("IN") => with_argument(self, Tiny::In),
            Some("EOF") => {
                let file = self.whole_in_brackets();
                self.binary(Binary::And, self.function(Keyword::Eof, file), self.integer(1))
            }
            Some("ABS") => {
                let value = self.bracketed();
                let checked = if self.ty == Type::Integer {
                    Expr { at: self.offset().saturating_sub(1), ..self.negatable(value) }
                } else {
                    value
                };
                let magnitude = self.function(Keyword::Abs, checked);
                if self.ty == Type::Integer { self.function(Keyword::Cint, magnitude) } else { magnitude }
            }
            Some("SIZE") => self.value_of(SIZE, Type::Integer),
            Some("TOP") => self.value_of(TOP, Type::Integer),
            Some("LEN") => self.primitive(Tiny::Length, Type::Integer, Vec::new()),
            Some("CSTS") => self.primitive(Tiny::KeyStatus, Type::Integer, Vec::new()),
            Some("HEX") => self.hexadecimal(),
            Some("'") => self.character(),
            Some(_) => self.primitive(Tiny::Key, Type::Integer, Vec::new()),
            None => match (self.place(), self.peek_here()) {
                (Some(place), _) => self.node(ExprKind::Place(place)),
                (None, Some(b'0'..=b'9')) if self.ty == Type::Integer => self.number(),
                (None, Some(b'0'..=b'9' | b'.')) if self.ty != Type::Integer => self.decimal(),
                (None, _) => self.bracketed(),
            },
        }
    }

    fn peek_here(&self) -> Option<u8> {
        self.text.get(self.at).copied().filter(|_| !self.is_stuck)
    }

    /// A letter, or `@(index)`. The array has what room the program leaves.
    pub(super) fn place(&mut self) -> Option<Place> {
        let letter = self.peek().filter(|letter| matches!(letter, b'@'..=b'Z'))?;
        self.at += 1;
        if letter != b'@' {
            return Some(self.variable(&char::from(letter).to_string(), self.ty));
        }
        let index = self.whole_in_brackets();
        let index = self.within(index, 0..=i16::MAX, ErrorKind::SubscriptOutOfRange, "the index is negative");
        let last = || {
            self.function(
                Keyword::Cint,
                self.binary(Binary::IntegerDivide, self.value_of(SIZE, Type::Integer), self.integer(2)),
            )
        };
        let past = self.binary(Binary::Arithmetic(Operator::Subtract), index, last());
        let past = self.within(past, i16::MIN..=0, ErrorKind::OutOfMemory, "the index is above SIZE/2");
        Some(Place {
            subscripts: vec![self.binary(Binary::Arithmetic(Operator::Add), past, last())],
            ..self.variable(ARRAY, self.ty)
        })
    }

    /// Digits, which may be none.
    pub(super) fn number(&mut self) -> Expr {
        let mut value = 0_i32;
        while let Some(digit @ b'0'..=b'9') = self.peek_here() {
            self.at += usize::from(value < 0x1000);
            value = value * 10 + i32::from(digit - b'0');
            if value > i16::MAX.into() {
                return self.fail(None, ErrorKind::Overflow, "a number can be 32767 at most");
            }
        }
        self.integer(value as i16)
    }

    fn decimal(&mut self) -> Expr {
        let digits = |from: usize| from + self.text[from..].iter().take_while(|byte| byte.is_ascii_digit()).count();
        let mut end = digits(self.at);
        end = if self.text.get(end) == Some(&b'.') { digits(end + 1) } else { end };
        if self.text.get(end) == Some(&b'E') {
            let start = end + 1 + usize::from(matches!(self.text.get(end + 1), Some(b'+' | b'-')));
            end = if digits(start) > start { digits(start) } else { end };
        }
        let reading = self.dialect.formats.read(&self.text[std::mem::replace(&mut self.at, end)..end], ReadAs::Double);
        match reading.overflows {
            0 => self.as_real(self.node(ExprKind::Number(reading.value))),
            _ => self.fail(None, ErrorKind::Overflow, "the number is too large"),
        }
    }

    /// Only the last four digits count.
    fn hexadecimal(&mut self) -> Expr {
        if !self.eat(b'(') {
            return self.fail(None, ErrorKind::Syntax, "expected `(`");
        }
        let mut value = 0_u16;
        while let Some(digit) =
            self.peek_here().filter(|it| !it.is_ascii_lowercase()).and_then(|it| char::from(it).to_digit(16))
        {
            (value, self.at) = (value << 4 | digit as u16, self.at + 1);
            if self.eat(b')') {
                return self.integer(value as i16);
            }
        }
        self.fail(None, ErrorKind::Syntax, "expected a hexadecimal digit")
    }

    fn character(&mut self) -> Expr {
        let code = self.peek_here().inspect(|_| self.at += 1).unwrap_or(0);
        self.before(self.integer(code.into()), b'\'', "expected `'`")
    }
}
