//! The numbered lines of a program.

use crate::{Entry, Line};
use mundart_dialect::Dialect;
use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::rc::Rc;

/// A program as the original holds it: tokenised lines in the order of their numbers.
#[derive(Clone, Debug)]
pub struct Program {
    /// The dialect whose tokens the lines use.
    pub dialect: &'static Dialect,
    /// It came from a protected file, so the prompt will not show or change it.
    pub protected: bool,
    lines: BTreeMap<u16, Rc<Line>>,
}

impl Program {
    /// A program with no lines.
    pub fn new(dialect: &'static Dialect) -> Self {
        Self { dialect, protected: false, lines: BTreeMap::new() }
    }

    /// Takes a numbered line as the prompt does: it replaces the line of that number, or deletes it if it is empty.
    pub fn enter(&mut self, line: Line) {
        match line.number {
            Some(number) if line.is_empty() => drop(self.lines.remove(&number)),
            Some(number) => self.insert(number, line),
            None => {}
        }
    }

    /// Adds a line of a dialect whose lines keep the order of the text. One with no number gets the one before.
    /// There is room for as many lines as there are numbers.
    pub(crate) fn push(&mut self, mut line: Line) -> Option<()> {
        let last = self.lines.last_key_value();
        line.number = line.number.or(last.and_then(|(_, line)| line.number)).or(Some(0));
        self.insert(last.map_or(Some(0), |(key, _)| key.checked_add(1))?, line);
        Some(())
    }

    /// Makes `line` the one with this number, even if it is empty.
    pub fn insert(&mut self, number: u16, line: Line) {
        self.lines.insert(number, Rc::new(line));
    }

    /// Changes the characters beyond ASCII: `change` gets the text of each line that has any.
    pub fn recode(&mut self, mut change: impl FnMut(Vec<u8>) -> Vec<u8>) {
        for line in self.lines.values_mut() {
            let old = line.listing(self.dialect);
            let new = Some(old.clone()).filter(|old| !old.is_ascii()).map(&mut change).filter(|new| *new != old);
            if let Some(Ok(Entry { line: new, .. })) = new.map(|new| Entry::read(self.dialect, &new)) {
                let origin = line.origin.clone();
                *line = Rc::new(new);
                Rc::make_mut(line).origin = origin;
            }
        }
    }

    /// Enters every line of `other`.
    pub fn merge(&mut self, other: Program) {
        self.lines.extend(other.lines);
    }

    /// Deletes the lines whose numbers are in `range`.
    pub fn delete(&mut self, range: RangeInclusive<u16>) {
        self.lines.retain(|number, _| !range.contains(number));
    }

    /// The line with this number.
    pub fn line(&self, number: u16) -> Option<&Rc<Line>> {
        self.lines.get(&number)
    }

    /// All lines, each with its number.
    pub fn lines(&self) -> impl Iterator<Item = (u16, &Rc<Line>)> {
        self.range(0..=u16::MAX)
    }

    /// The lines whose numbers are in `range`.
    pub fn range(&self, range: RangeInclusive<u16>) -> impl Iterator<Item = (u16, &Rc<Line>)> {
        let (first, last) = range.into_inner();
        self.lines.range(first..).map(|(&number, line)| (number, line)).take_while(move |&(number, _)| number <= last)
    }

    /// Has it no lines?
    pub fn is_empty(&self) -> bool {
        self.lines.is_empty()
    }
}
