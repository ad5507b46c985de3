//! Renumbering and copying lines.

use crate::ast::Renumbering;
use crate::tokenise::line_number;
use crate::{Fault, Line, Program, Token, tiny, tokens};
use mundart_dialect::{Dialect, ErrorKind, Keyword, Lexis, Quirk, Role, Routine};
use std::collections::BTreeMap;
use std::ops::{Range, RangeInclusive};

/// A reference to a line that does not exist. It is left as it was.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Unresolved {
    /// The missing line.
    pub target: u16,
    /// The line that refers to it, as the original names it.
    pub line: u16,
}

impl Renumbering {
    /// What is done to `program` if nothing else is asked for, unless its lines are not tokenised. BASICODE fixes
    /// the numbers of the first two lines.
    pub fn usual(program: &Program) -> Option<Self> {
        let dialect = program.dialect;
        let from = program.lines().map(|(number, _)| number).find(|&number| number > Routine::SECOND_LINE);
        let past_fixed = Self { first: Routine::SECOND_LINE + 10, from: from.or(Some(u16::MAX)), ..Self::default() };
        let plan = if dialect.has(Quirk::StandardRoutines) { past_fixed } else { Self::default() };
        (!dialect.keywords.is_empty() && !dialect.has(Quirk::Translated)).then_some(plan)
    }
}

impl Line {
    /// The line numbers that it mentions, each with its stored bytes. `ON ERROR GOTO 0` mentions none.
    pub fn references(&self, dialect: &'static Dialect) -> Vec<(Range<usize>, u16)> {
        if dialect.rules.lexis == Lexis::Tiny {
            return tiny::references(dialect, self.code());
        }
        let (mut found, mut words) = (Vec::new(), [None; 2]);
        for (bytes, token) in tokens(dialect, self.code()) {
            match token {
                Token::LineNumber(0) if words == [Some(Keyword::Error), Some(Keyword::Goto)] => {}
                Token::LineNumber(number) => found.push((bytes, number)),
                Token::Keyword(spelling) if spelling.role == Role::BeforeLineNumber => {
                    found.extend(typed_numbers(dialect, self.code(), bytes.end));
                }
                _ => {}
            }
            if token.char() != Some(b' ') {
                words = [words[1], token.keyword()];
            }
        }
        found
    }
}

/// The list of line numbers that is stored as text from `at` on.
fn typed_numbers(dialect: &Dialect, code: &[u8], mut at: usize) -> Vec<(Range<usize>, u16)> {
    let past_blanks = |at: usize| at + code[at..].iter().take_while(|&&byte| byte == b' ').count();
    let mut found = Vec::new();
    while dialect.rules.lexis == Lexis::Crunched
        && let Some((number, length)) = line_number(dialect, &code[past_blanks(at)..])
    {
        let digits = past_blanks(at)..past_blanks(at) + length;
        at = past_blanks(digits.end) + 1;
        found.push((digits, number));
        if code.get(at - 1) != Some(&b',') {
            break;
        }
    }
    found
}

impl Program {
    /// Gives the lines new numbers and rewrites the references to them. On an error nothing changes.
    pub fn renumber(&mut self, plan: Renumbering) -> Result<Vec<Unresolved>, Fault> {
        let numbers = self.new_numbers(self.lines().map(|it| it.0), plan)?;
        let is_crunched = !self.dialect.rules.lexis.is_basic80();
        let mut unresolved = Vec::new();
        let mut renumbered = Program::new(self.dialect);
        for (old, line) in self.lines() {
            let (mut code, mut copied) = (Vec::new(), 0);
            for (bytes, target) in line.references(self.dialect) {
                let Some(&new) = numbers.get(&target) else {
                    let is_routine = self.dialect.has(Quirk::StandardRoutines) && target < Routine::FIRST_LINE;
                    let line = if is_crunched { numbers[&old] } else { old };
                    unresolved.extend((!is_routine).then_some(Unresolved { target, line }));
                    continue;
                };
                code.extend(&line.code()[std::mem::replace(&mut copied, bytes.end)..bytes.start]);
                if is_crunched {
                    code.extend(new.to_string().bytes())
                } else {
                    Token::LineNumber(new).encode(&mut code)
                }
            }
            code.extend(&line.code()[copied..]);
            renumbered.insert(numbers[&old], Line::stored(numbers[&old], &code));
        }
        renumbered.protected = self.protected;
        *self = renumbered;
        Ok(unresolved)
    }

    /// What becomes of each of the `old` numbers, which go upwards.
    pub fn new_numbers(&self, old: impl Iterator<Item = u16>, plan: Renumbering) -> Result<BTreeMap<u16, u16>, Fault> {
        let is_strict = self.dialect.spelling(Keyword::Renumber).is_some();
        let refuse = |strict, cause| Fault::new(if is_strict { strict } else { ErrorKind::IllegalFunctionCall }, cause);
        if plan.step == 0 {
            return Err(refuse(ErrorKind::Syntax, "the step cannot be 0"));
        }
        if is_strict && plan.from.is_some_and(|from| self.line(from).is_none()) {
            return Err(refuse(ErrorKind::Syntax, "the line to begin at does not exist"));
        }
        let (kept, moved): (Vec<u16>, Vec<u16>) = old.partition(|&old| Some(old) < plan.from);
        if kept.last().is_some_and(|&last| last >= plan.first) {
            return Err(refuse(ErrorKind::Syntax, "renumbering cannot change the order of the lines"));
        }
        let new = self.sequence(plan, moved.len());
        let new =
            new.ok_or_else(|| refuse(ErrorKind::SubscriptOutOfRange, "the numbers would pass the highest one"))?;
        Ok(kept.into_iter().map(|old| (old, old)).chain(moved.into_iter().zip(new)).collect())
    }

    fn sequence(&self, plan: Renumbering, count: usize) -> Option<Vec<u16>> {
        let number = |index| u16::try_from(usize::from(plan.first) + index * usize::from(plan.step)).ok();
        (0..count).map(|index| number(index).filter(|&it| it <= self.dialect.limits.line_number)).collect()
    }

    /// `COPY`: repeats the lines of `range` under new numbers, with their references as they are. The copies
    /// must fit between two lines.
    pub fn copy(&mut self, range: RangeInclusive<u16>, plan: Renumbering) -> Result<(), Fault> {
        let lines: Vec<_> = self.range(range).map(|(_, line)| line.clone()).collect();
        if lines.is_empty() || plan.step == 0 || self.line(plan.first).is_some() {
            return Err(Fault::new(
                ErrorKind::IllegalFunctionCall,
                "COPY needs lines to copy, a step and a free number",
            ));
        }
        let is_free =
            |numbers: &Vec<u16>| numbers.last().is_some_and(|&last| self.range(plan.first..=last).next().is_none());
        let numbers = self.sequence(plan, lines.len()).filter(is_free);
        let numbers =
            numbers.ok_or_else(|| Fault::new(ErrorKind::SubscriptOutOfRange, "the copies do not fit there"))?;
        numbers
            .into_iter()
            .zip(lines)
            .for_each(|(number, line)| self.insert(number, Line::stored(number, line.code())));
        Ok(())
    }
}
