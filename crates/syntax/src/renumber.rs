//! `RENUM`.

use crate::{Fault, Line, Program, Token, tokens};
use mundart_dialect::{ErrorKind, Keyword};
use std::collections::BTreeMap;

/// The arguments of `RENUM`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Renumbering {
    /// The first new number.
    pub first: u16,
    /// The old number at which renumbering begins.
    pub from: u16,
    /// The distance between new numbers.
    pub step: u16,
}

impl Default for Renumbering {
    fn default() -> Self {
        Self { first: 10, from: 0, step: 10 }
    }
}

/// A reference to a line that does not exist. It is left as it was.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Unresolved {
    /// The missing line.
    pub target: u16,
    /// The old number of the line that refers to it.
    pub line: u16,
}

impl Program {
    /// Gives the lines new numbers and rewrites the references to them. On an error nothing changes.
    pub fn renumber(&mut self, plan: Renumbering) -> Result<Vec<Unresolved>, Fault> {
        let numbers = self.new_numbers(plan)?;
        let mut unresolved = Vec::new();
        let mut renumbered = Program::new(self.dialect);
        for (old, line) in self.lines() {
            let mut code = Vec::new();
            let mut words = [None; 2];
            for (bytes, token) in tokens(self.dialect, line.code()) {
                match token {
                    Token::LineNumber(0) if words == [Some(Keyword::Error), Some(Keyword::Goto)] => {
                        token.encode(&mut code)
                    }
                    Token::LineNumber(target) => {
                        let new = numbers.get(&target).copied();
                        unresolved.extend(new.is_none().then_some(Unresolved { target, line: old }));
                        Token::LineNumber(new.unwrap_or(target)).encode(&mut code);
                    }
                    _ => code.extend(&line.code()[bytes]),
                }
                if token.char() != Some(b' ') {
                    words = [words[1], token.keyword()];
                }
            }
            renumbered.insert(numbers[&old], Line::stored(numbers[&old], &code));
        }
        renumbered.protected = self.protected;
        *self = renumbered;
        Ok(unresolved)
    }

    fn new_numbers(&self, plan: Renumbering) -> Result<BTreeMap<u16, u16>, Fault> {
        let refuse = |cause| Fault::new(ErrorKind::IllegalFunctionCall, cause);
        if plan.step == 0 {
            return Err(refuse("the step cannot be 0"));
        }
        let mut next = u32::from(plan.first);
        let mut numbers = BTreeMap::new();
        for (old, _) in self.lines() {
            if old >= plan.from {
                let new = u16::try_from(next).ok().filter(|&new| new <= self.dialect.limits.line_number);
                numbers.insert(old, new.ok_or_else(|| refuse("the new numbers would pass the highest line number"))?);
                next += u32::from(plan.step);
            } else if old >= plan.first {
                return Err(refuse("renumbering cannot change the order of the lines"));
            } else {
                numbers.insert(old, old);
            }
        }
        Ok(numbers)
    }
}
