//! Reading tokens one after the other.

use crate::scan::{Spot, Token};
use mundart_dialect::ErrorKind;
use mundart_syntax::Fault;
use std::borrow::Cow;
use std::rc::Rc;

/// A fault, and where it is.
pub(crate) struct Misread(pub Fault, pub Spot);

pub(crate) type Read<T = ()> = Result<T, Misread>;

impl Spot {
    pub(crate) fn fault(self, kind: ErrorKind, cause: impl Into<Cow<'static, str>>) -> Misread {
        Misread(Fault::new(kind, cause), self)
    }
}

#[derive(Clone, Default)]
pub(crate) struct Cursor {
    tokens: Rc<[(Token, Spot)]>,
    pub index: usize,
    end: Spot,
}

impl Cursor {
    pub(crate) fn new(tokens: Vec<(Token, Spot)>, end: Spot) -> Self {
        Self { tokens: tokens.into(), index: 0, end }
    }

    pub(crate) fn ahead(&self, distance: usize) -> Option<&Token> {
        self.tokens.get(self.index + distance).map(|(token, _)| token)
    }

    /// The spelling of a name or sign ahead, or else nothing.
    pub(crate) fn word(&self, distance: usize) -> &str {
        if let Some(Token::Name(word) | Token::Sign(word)) = self.ahead(distance) { word } else { "" }
    }

    /// The same for a sign that has been passed.
    pub(crate) fn behind(&self, distance: usize) -> &str {
        let passed = self.index.checked_sub(distance).and_then(|index| self.tokens.get(index));
        if let Some((Token::Sign(word), _)) = passed { word } else { "" }
    }

    pub(crate) fn spot(&self) -> Spot {
        self.tokens.get(self.index).map_or(self.end, |&(_, spot)| spot)
    }

    pub(crate) fn is_at_end(&self) -> bool {
        self.index >= self.tokens.len()
    }

    pub(crate) fn take(&mut self) -> Option<Token> {
        self.ahead(0).cloned().inspect(|_| self.index += 1)
    }

    pub(crate) fn eat(&mut self, word: &str) -> bool {
        self.eat_any(&[word]).is_some()
    }

    pub(crate) fn eat_any<'a>(&mut self, words: &[&'a str]) -> Option<&'a str> {
        words.iter().copied().find(|&word| word == self.word(0)).inspect(|_| self.index += 1)
    }

    pub(crate) fn expect(&mut self, word: &str) -> Read {
        if self.eat(word) { Ok(()) } else { Err(self.expected(&format!("`{}`", word.to_ascii_uppercase()))) }
    }

    pub(crate) fn expected(&self, what: &str) -> Misread {
        match self.ahead(0) {
            Some(&Token::Bad(cause)) => self.spot().fault(ErrorKind::Syntax, cause),
            _ => self.spot().fault(ErrorKind::Syntax, format!("expected {what}")),
        }
    }

    pub(crate) fn name(&mut self) -> Read<String> {
        let Some(Token::Name(name)) = self.ahead(0).cloned() else { return Err(self.expected("a name")) };
        self.index += 1;
        Ok(name)
    }

    /// A line number, a size or a length.
    pub(crate) fn whole_number(&mut self) -> Read<i16> {
        let number = if let Some(Token::Number(digits)) = self.ahead(0) { digits.parse().ok() } else { None };
        let number = number.filter(|&number| number > 0).ok_or_else(|| self.expected("a number from 1 to 32767"))?;
        self.index += 1;
        Ok(number)
    }
}
