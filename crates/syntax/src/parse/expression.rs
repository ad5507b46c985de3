//! Expressions, by precedence climbing.

use super::{Parsed, Parser, Pattern};
use crate::Token;
use crate::ast::{Binary, Expr, ExprKind, Flaw, Place, Relation, Type};
use mundart_dialect::{ErrorKind, Keyword, Quirk, Role};
use mundart_numbers::{Number, Operator, ReadAs};
use std::rc::Rc;

/// The most expressions that can be open at once. The originals run out of line long before.
const DEEPEST: usize = 200;

/// How tightly an operator binds, from loose to tight.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Grip {
    None,
    Imp,
    Eqv,
    Xor,
    Or,
    And,
    Not,
    Compare,
    Sum,
    /// Only for a compiler that rearranges.
    Difference,
    Mod,
    IntegerDivide,
    Product,
    Sign,
    Power,
}

fn operator(keyword: Keyword) -> Option<(Binary, Grip)> {
    Some(match keyword {
        Keyword::Imp => (Binary::Imp, Grip::Imp),
        Keyword::Eqv => (Binary::Eqv, Grip::Eqv),
        Keyword::Xor => (Binary::Xor, Grip::Xor),
        Keyword::Or => (Binary::Or, Grip::Or),
        Keyword::And => (Binary::And, Grip::And),
        Keyword::Less => (Binary::Compare(Relation::LESS), Grip::Compare),
        Keyword::Equal => (Binary::Compare(Relation::EQUAL), Grip::Compare),
        Keyword::Greater => (Binary::Compare(Relation::GREATER), Grip::Compare),
        Keyword::Plus => (Binary::Arithmetic(Operator::Add), Grip::Sum),
        Keyword::Minus => (Binary::Arithmetic(Operator::Subtract), Grip::Sum),
        Keyword::Mod => (Binary::Mod, Grip::Mod),
        Keyword::IntegerDivide => (Binary::IntegerDivide, Grip::IntegerDivide),
        Keyword::Times => (Binary::Arithmetic(Operator::Multiply), Grip::Product),
        Keyword::Divide => (Binary::Arithmetic(Operator::Divide), Grip::Product),
        Keyword::Power => (Binary::Arithmetic(Operator::Power), Grip::Power),
        _ => return None,
    })
}

impl Parser {
    pub(super) fn expression(&mut self) -> Expr {
        self.tighter_than(Grip::None)
    }

    /// The expression that follows `lead`.
    pub(super) fn after(&mut self, lead: impl Pattern) -> Expr {
        match self.expect(lead) {
            Ok(()) => self.expression(),
            Err(flaw) => self.flawed(None, flaw),
        }
    }

    /// `value`, which must be followed by what `check` looks for before anything is done with it.
    pub(super) fn followed(&mut self, value: Expr, check: impl FnOnce(&mut Self) -> Parsed<()>) -> Expr {
        match check(self) {
            Err(flaw) if self.stuck.is_none() => self.flawed(Some(value), flaw),
            _ => value,
        }
    }

    /// An expression and its closing bracket.
    pub(super) fn closed(&mut self) -> Expr {
        let inner = self.expression();
        self.followed(inner, |parser| parser.expect(b')'))
    }

    pub(super) fn flawed(&mut self, before: Option<Expr>, flaw: Box<Flaw>) -> Expr {
        self.stuck.get_or_insert_with(|| flaw.clone());
        Expr { at: flaw.at, kind: ExprKind::Flawed(before.map(Box::new), flaw) }
    }

    fn tighter_than(&mut self, floor: Grip) -> Expr {
        self.depth += 1;
        let mut left = self.operand().unwrap_or_else(|flaw| self.flawed(None, flaw));
        while let Some((binary, grip)) = self.peek_operator().filter(|&(_, grip)| grip > floor) {
            let at = self.offset();
            self.index += 1;
            let takes_one = grip == Grip::Compare && self.dialect.has(Quirk::ComparesOneString) && self.is_text(&left);
            let grip = if takes_one { Grip::Power } else { grip };
            left = match self.whole_operator(binary) {
                Ok(binary) => Expr { at, kind: ExprKind::Binary(binary, left.into(), self.tighter_than(grip).into()) },
                Err(flaw) => self.flawed(Some(left), flaw),
            };
        }
        self.depth -= 1;
        left
    }

    /// Does the way in which `expr` is written show that it is a string?
    fn is_text(&self, mut expr: &Expr) -> bool {
        while let ExprKind::Binary(Binary::Arithmetic(Operator::Add), left, _) = &expr.kind {
            expr = left;
        }
        match &expr.kind {
            ExprKind::Place(Place { name, .. }) | ExprKind::Defined(name, _) => name.suffix == Some(Type::Text),
            ExprKind::Function(keyword, _) => self.dialect.spelling(*keyword).is_some_and(|it| it.text.ends_with('$')),
            kind => matches!(kind, ExprKind::Text(_)),
        }
    }

    fn peek_operator(&mut self) -> Option<(Binary, Grip)> {
        match self.peek().and_then(Token::keyword)? {
            Keyword::Minus if self.dialect.has(Quirk::RearrangesFormulas) => {
                Some((Binary::Arithmetic(Operator::Subtract), Grip::Difference))
            }
            keyword => operator(keyword),
        }
    }

    /// A comparison is `<`, `=` and `>` in any order, each at most once.
    fn whole_operator(&mut self, first: Binary) -> Parsed<Binary> {
        let Binary::Compare(mut relation) = first else { return Ok(first) };
        while let Some((Binary::Compare(more), _)) = self.peek_operator() {
            relation = relation.joined(more).ok_or_else(|| self.expected("a value"))?;
            self.index += 1;
        }
        Ok(Binary::Compare(relation))
    }

    fn operand(&mut self) -> Parsed<Expr> {
        while self.eat(Keyword::Plus) {}
        let at = self.offset();
        let token = self.peek().ok_or_else(|| self.flaw(ErrorKind::MissingOperand, "a value is missing here"))?;
        if self.depth > DEEPEST {
            return Err(self.flaw(ErrorKind::OutOfMemory, format!("an expression can nest {DEEPEST} deep")));
        }
        let integer = |bits: u16| ExprKind::Number(Number::Integer(bits as i16));
        let kind = match token {
            Token::Number(number) => self.taking(ExprKind::Number(number)),
            Token::Hex(bits) | Token::Octal(bits) => self.taking(integer(bits)),
            Token::LineNumber(number) => {
                let value = self.dialect.formats.single.from_int(number.into());
                self.taking(ExprKind::Number(Number::Single(value)))
            }
            Token::Char(b'"') => ExprKind::Text(self.quoted()),
            Token::Char(b'(') => {
                self.index += 1;
                return Ok(self.closed());
            }
            Token::Char(b'0'..=b'9' | b'.' | b'&') => self.untokenised_number()?,
            Token::Char(b'A'..=b'Z') => ExprKind::Place(self.place()?),
            Token::Char(_) => return Err(self.expected("a value")),
            Token::Keyword(spelling) => self.keyword_operand(spelling.keyword, spelling.role)?,
        };
        Ok(Expr { kind, at })
    }

    fn keyword_operand(&mut self, keyword: Keyword, role: Role) -> Parsed<ExprKind> {
        self.index += 1;
        Ok(match (keyword, role) {
            (Keyword::Minus, _) => ExprKind::Negate(self.tighter_than(Grip::Sign).into()),
            (Keyword::Not, _) => ExprKind::Not(self.tighter_than(Grip::Not).into()),
            (Keyword::Fn, _) => ExprKind::Defined(self.name()?, self.optional_arguments()),
            (Keyword::Usr, _) => {
                let slot = self.usr_digit();
                self.expect(b'(')?;
                ExprKind::Usr(slot, self.closed().into())
            }
            (Keyword::Input, _) if !self.is_crunched() => {
                self.expect(b'$')?;
                ExprKind::Function(keyword, self.arguments()?)
            }
            (_, Role::OptionalArguments) => ExprKind::Function(keyword, self.optional_arguments()),
            (Keyword::Erl, _) | (_, Role::Value) => ExprKind::Function(keyword, Vec::new()),
            (_, Role::Function) => ExprKind::Function(keyword, self.arguments()?),
            _ => return Err(self.unexpected("a value")),
        })
    }

    /// Moves past the token that `value` was made from.
    fn taking<T>(&mut self, value: T) -> T {
        self.index += 1;
        value
    }

    pub(super) fn usr_digit(&mut self) -> u8 {
        match self.peek() {
            Some(Token::Number(Number::Integer(digit @ 0..=9))) => self.taking(digit as u8),
            _ => 0,
        }
    }

    /// A string constant. The end of the line closes it too.
    pub(super) fn quoted(&mut self) -> Rc<[u8]> {
        self.index += 1;
        let start = self.index;
        while self.adjacent().is_some_and(|byte| byte != b'"') {
            self.index += 1;
        }
        let text = self.chars_since(start);
        self.index = self.tokens.len().min(self.index + 1);
        text.into()
    }

    /// A crunched dialect stores all numbers as text. The others do so after a name, as in `PRINT A 1`.
    fn untokenised_number(&mut self) -> Parsed<ExprKind> {
        let reading = self.dialect.formats.read(&self.text_ahead(), ReadAs::Written);
        if reading.length == 0 {
            return Err(self.expected("a value"));
        }
        if reading.overflows > 0 {
            return Err(self.flaw(ErrorKind::Overflow, "the number is too large"));
        }
        self.index += reading.length;
        Ok(ExprKind::Number(reading.value))
    }

    pub(super) fn place(&mut self) -> Parsed<Place> {
        let at = self.offset();
        let name = self.name()?;
        let subscripts = if self.eat(b'(') || self.eat_square(b'[') {
            self.values(Self::expression, |parser| if parser.eat_square(b']') { Ok(()) } else { parser.expect(b')') })
        } else {
            Vec::new()
        };
        Ok(Place { name, subscripts, at })
    }

    fn eat_square(&mut self, bracket: u8) -> bool {
        self.dialect.has(Quirk::SquareBrackets) && self.eat(bracket)
    }

    fn arguments(&mut self) -> Parsed<Vec<Expr>> {
        self.expect(b'(')?;
        let argument = |parser: &mut Self| {
            let at = parser.offset();
            match parser.eat(b'#') {
                true => Expr { at, kind: ExprKind::FileNumber(parser.expression().into()) },
                false => parser.expression(),
            }
        };
        Ok(self.values(argument, |parser| parser.expect(b')')))
    }

    fn optional_arguments(&mut self) -> Vec<Expr> {
        self.arguments().unwrap_or_default()
    }

    /// One or more values with commas between them, and then what `close` looks for.
    pub(super) fn values(&mut self, value: fn(&mut Self) -> Expr, close: fn(&mut Self) -> Parsed<()>) -> Vec<Expr> {
        let mut values = Vec::new();
        loop {
            let item = value(self);
            if !self.eat(b',') {
                values.push(self.followed(item, close));
                return values;
            }
            values.push(item);
        }
    }
}
