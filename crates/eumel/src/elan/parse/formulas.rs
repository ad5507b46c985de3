//! Operators and their operands.

use super::{DEEPEST, Parser, is_among, is_free_bold};
use crate::cursor::Read;
use crate::elan::tree::{Form, Unit};
use crate::scan::Token;

const SIGNS: &str = "! $ % & ' * + - / < = > ? @ ^ _ | ~ := <= >= <> **";

/// `INCR`, `DECR` and `CAT` yield nothing, so they can bind as weakly as `:=`, which spares brackets after them.
fn priority(operator: &str) -> u8 {
    match operator {
        ":=" | "INCR" | "DECR" | "CAT" => 1,
        "OR" | "COR" => 3,
        "AND" | "CAND" => 4,
        "=" | "<>" | "<" | "<=" | ">" | ">=" => 5,
        "+" | "-" => 6,
        "*" | "/" | "DIV" | "MOD" => 7,
        "**" => 8,
        _ => 2,
    }
}

impl Parser<'_> {
    pub(super) fn unit(&mut self) -> Read<Unit> {
        self.nested(|this| this.formula(0))
    }

    pub(super) fn sees_operator(&self) -> bool {
        is_among(SIGNS, self.cursor.word(0)) || is_free_bold(self.cursor.word(0))
    }

    fn dyadic_ahead(&self) -> Option<u8> {
        (self.sees_operator() && !self.sees_declaration()).then(|| priority(self.cursor.word(0)))
    }

    /// Operands with the operators that have a priority `above` this one.
    fn formula(&mut self, above: u8) -> Read<Unit> {
        let mut left = self.operand()?;
        // No operator applies to what ends a statement, so one after it starts the next.
        let is_statement = matches!(left.form, Form::Repetition(_) | Form::Leave(..));
        while let Some(level) = self.dyadic_ahead().filter(|&level| level > above && !is_statement) {
            let mut links = Vec::new();
            while self.dyadic_ahead() == Some(level) {
                links.push((self.word(), self.formula(level)?));
            }
            left = Unit { spot: left.spot, form: Form::Formula(left.into(), links) };
        }
        Ok(left)
    }

    fn operand(&mut self) -> Read<Unit> {
        let spot = self.cursor.spot();
        let form = match self.cursor.word(0) {
            "IF" => self.choice(),
            "SELECT" => self.select(),
            "FOR" | "UPTO" | "WHILE" | "REP" => self.repetition(),
            "LEAVE" => self.leave()?,
            "EXTERNAL" => {
                self.cursor.take();
                Form::External(self.word().text)
            }
            "PROC" | "OP" | "ROW" | "STRUCT" => self.after_declarer()?,
            word if is_free_bold(word) && [":", "PROC", "OP"].contains(&self.cursor.word(1)) => {
                self.after_declarer()?
            }
            _ if self.sees_operator() && !self.sees(":=") => {
                Form::Monadic(self.word().text, self.nested(Self::operand)?.into())
            }
            _ => return self.primary().and_then(|primary| self.postfixes(primary)),
        };
        let unit = Unit { form, spot };
        if matches!(unit.form, Form::Constructor(..)) { self.postfixes(unit) } else { Ok(unit) }
    }

    /// A constructor, or a procedure as an argument.
    fn after_declarer(&mut self) -> Read<Form> {
        let declarer = (!self.sees_procedure()).then(|| self.declarer()).transpose()?;
        if self.sees_procedure() {
            let heading = self.virtual_heading(declarer)?;
            return Ok(Form::Procedure(heading.into(), if self.sees_operator() { self.word() } else { self.name()? }));
        }
        self.cursor.expect(":")?;
        let closer = if self.cursor.eat("[") { "]" } else { self.cursor.expect("(").map(|()| ")")? };
        Ok(Form::Constructor(declarer, self.units_before(closer)?))
    }

    fn units_before(&mut self, closer: &str) -> Read<Vec<Unit>> {
        self.list(Self::unit).and_then(|units| self.cursor.expect(closer).map(|()| units))
    }

    /// What is left of `(a; b)`.
    fn bracketed(&mut self) -> Read<Vec<Unit>> {
        let mut units = vec![self.unit()?];
        while self.cursor.eat(";") && !self.sees(")") {
            units.push(self.unit()?);
        }
        self.cursor.expect(")").map(|()| units)
    }

    pub(super) fn primary(&mut self) -> Read<Unit> {
        let spot = self.cursor.spot();
        let form = match self.cursor.eat_any(&["(", "[", "TRUE", "FALSE", "CONCR"]) {
            Some("(") => Form::Section(self.bracketed()?),
            Some("[") => Form::Constructor(None, self.units_before("]")?),
            Some("CONCR") => Form::Concrete(self.nested(Self::primary)?.into()),
            Some(word) => Form::Truth(word == "TRUE"),
            None => {
                let form = match self.cursor.ahead(0).cloned() {
                    Some(Token::Name(name)) => Form::Name(name),
                    Some(Token::Number(digits)) => Form::Number(digits),
                    Some(Token::Text(text)) => Form::Text(text),
                    _ => return Err(self.cursor.expected("a value or a statement")),
                };
                self.cursor.take();
                form
            }
        };
        Ok(Unit { form, spot })
    }

    /// Arguments, subscripts and fields. A point before a name and a colon starts a refinement instead.
    fn postfixes(&mut self, mut unit: Unit) -> Read<Unit> {
        for _ in 0..DEEPEST {
            let spot = unit.spot;
            let form = match unit.form {
                Form::Number(_) | Form::Text(_) | Form::Truth(_) => return Ok(unit),
                _ if self.cursor.eat("(") => Form::Applied(unit.into(), self.units_before(")")?),
                _ if self.cursor.eat("[") => {
                    let subscript = self.unit()?;
                    self.cursor.expect("]").map(|()| Form::Element(unit.into(), subscript.into()))?
                }
                _ if self.sees_name(1) && !self.sees_refinement(1) && self.cursor.eat(".") => {
                    Form::Field(unit.into(), self.word())
                }
                _ => return Ok(unit),
            };
            unit = Unit { form, spot };
        }
        Err(self.too_deep())
    }
}
