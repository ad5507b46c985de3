//! From tokens to a [`Body`].
//!
//! Parsing always gives a tree. A unit that cannot be read is reported and skipped up to the next semicolon, or the
//! next word that starts or ends a construct. A construct whose closing word is missing ends at a word that one of
//! those around it is waiting for.

mod control;
mod declarations;
mod formulas;

use super::scan::is_bold;
use super::tree::{Body, Declaration, Form, Unit, Word};
use crate::builder::Builder;
use crate::cursor::{Cursor, Misread, Read};
use crate::scan::{Spot, Token};
use mundart_dialect::ErrorKind;

/// How deeply brackets and constructs can be nested.
const DEEPEST: usize = 100;
const OPENERS: &str = "IF SELECT FOR WHILE REP LEAVE LET TYPE PACKET";
const CLOSERS: &str = "THEN ELIF ELSE FI OF CASE OTHERWISE ENDSELECT UNTIL PER ENDPROC ENDOP ENDPACKET";
const OTHER_KEYWORDS: &str = "FROM UPTO DOWNTO WITH DEFINES VAR CONST PROC OP ROW STRUCT BOUND CONCR TRUE FALSE";

struct Parser<'a> {
    cursor: Cursor,
    out: &'a mut Builder,
    /// The words that the open constructs are waiting for.
    awaited: Vec<&'static str>,
    /// Those of the body being read.
    declarations: Vec<Declaration>,
    depth: usize,
    /// Where the last fault was, so that it does not bring another.
    stumbled: Option<usize>,
}

pub(super) fn parse(tokens: Vec<(Token, Spot)>, out: &mut Builder) -> Body {
    let end = tokens.last().map_or(out.spot, |&(_, spot)| spot);
    let cursor = Cursor::new(tokens, end);
    Parser { cursor, out, awaited: Vec::new(), declarations: Vec::new(), depth: 0, stumbled: None }.body(&[])
}

fn is_among(words: &str, word: &str) -> bool {
    words.split(' ').any(|other| other == word)
}

/// Can it be the name of a type or an operator?
fn is_free_bold(word: &str) -> bool {
    is_bold(word) && ![OPENERS, CLOSERS, OTHER_KEYWORDS].iter().any(|words| is_among(words, word))
}

impl Parser<'_> {
    fn report(&mut self, misread: Misread) {
        if self.stumbled.replace(self.cursor.index) != Some(self.cursor.index) {
            self.out.report(misread);
        }
    }

    fn sees(&self, word: &str) -> bool {
        self.cursor.word(0) == word
    }

    fn sees_name(&self, distance: usize) -> bool {
        matches!(self.cursor.ahead(distance), Some(Token::Name(_)))
    }

    /// Takes the token ahead, whatever it is.
    fn word(&mut self) -> Word {
        let word = Word { text: self.cursor.word(0).into(), spot: self.cursor.spot() };
        self.cursor.take();
        word
    }

    fn name(&mut self) -> Read<Word> {
        if self.sees_name(0) { Ok(self.word()) } else { Err(self.cursor.expected("a name")) }
    }

    /// Takes `word`, or reports that it is missing and goes on without it.
    fn demand(&mut self, word: &str) -> bool {
        self.cursor.expect(word).map_err(|misread| self.report(misread)).is_ok()
    }

    /// `a, b, …`
    fn list<T>(&mut self, mut item: impl FnMut(&mut Self) -> Read<T>) -> Read<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.cursor.eat(",") {
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// What is too deep cannot be skipped with any certainty, so all the rest is.
    fn nested<T>(&mut self, inner: impl FnOnce(&mut Self) -> Read<T>) -> Read<T> {
        if self.depth == DEEPEST {
            return Err(self.too_deep());
        }
        self.depth += 1;
        let result = inner(self);
        self.depth -= 1;
        result
    }

    fn too_deep(&mut self) -> Misread {
        let spot = self.cursor.spot();
        while self.cursor.take().is_some() {}
        spot.fault(ErrorKind::OutOfMemory, "this is nested too deeply")
    }

    fn awaiting<T>(&mut self, words: &[&'static str], inner: impl FnOnce(&mut Self) -> T) -> T {
        self.awaited.extend(words);
        let result = inner(self);
        self.awaited.truncate(self.awaited.len() - words.len());
        result
    }

    /// `name:`
    fn sees_refinement(&self, distance: usize) -> bool {
        self.sees_name(distance) && self.cursor.word(distance + 1) == ":"
    }

    fn sees_end(&self) -> bool {
        self.cursor.is_at_end()
            || self.sees(".")
            || self.sees_refinement(0)
            || self.awaited.contains(&self.cursor.word(0))
    }

    /// Units and refinements up to one of the `closers`. The units may go on after a refinement's point.
    fn body(&mut self, closers: &[&'static str]) -> Body {
        let (outer, spot) = (std::mem::take(&mut self.declarations), self.cursor.spot());
        let (mut units, mut refinements) = (Vec::new(), Vec::new());
        self.awaiting(closers, |this| {
            loop {
                if this.sees_refinement(0) {
                    let name = this.word();
                    this.cursor.take();
                    refinements.push((name, this.section()));
                } else {
                    units.append(&mut this.units(true));
                }
                if this.sees_refinement(0) {
                    this.report(this.cursor.expected("a point before the refinement"));
                } else if !this.cursor.eat(".") {
                    break;
                }
            }
        });
        let declarations = std::mem::replace(&mut self.declarations, outer);
        Body { declarations, root: Unit { form: Form::Section(units), spot }, refinements }
    }

    fn section(&mut self) -> Unit {
        Unit { spot: self.cursor.spot(), form: Form::Section(self.units(true)) }
    }

    /// A section that yields a condition or a bound, and that one of the `closers` follows.
    fn head(&mut self, closers: &[&'static str]) -> Unit {
        let (spot, mut units) = (self.cursor.spot(), self.awaiting(closers, |this| this.units(false)));
        if units.is_empty() {
            self.report(self.cursor.expected("a value"));
            units.push(Unit { form: Form::Faulty, spot });
        }
        if units.len() == 1 { units.remove(0) } else { Unit { spot, form: Form::Section(units) } }
    }

    /// Where a semicolon is missing, this either `insists` on it or stops.
    fn units(&mut self, insists: bool) -> Vec<Unit> {
        let mut units = Vec::new();
        loop {
            while self.cursor.eat(";") {}
            if self.sees_end() {
                return units;
            }
            let (start, spot) = (self.cursor.index, self.cursor.spot());
            let declares = self.sees_declaration();
            let result = match declares {
                true => self.nested(|this| this.declaration(&mut units)),
                false => self.unit().map(|unit| units.push(unit)),
            };
            match result {
                Ok(()) if self.sees(";") || self.sees_end() || self.has_closed_packet() => {}
                // Real programs leave the semicolon out between a declaration and a word in capitals.
                Ok(()) if declares && insists && is_bold(self.cursor.word(0)) => {}
                Ok(()) if !insists => return units,
                Ok(()) => {
                    self.report(self.cursor.expected("a semicolon"));
                    // What a unit yields before a gap says nothing about the program.
                    units.pop_if(|last| matches!(last.form, Form::Number(_) | Form::Text(_) | Form::Formula(..)));
                    if self.cursor.spot().row == spot.row {
                        self.skip_unit(start);
                    }
                }
                Err(misread) => {
                    self.report(misread);
                    units.push(Unit { form: Form::Faulty, spot });
                    self.skip_unit(start);
                }
            }
        }
    }

    fn has_closed_packet(&self) -> bool {
        self.cursor.behind(2) == "ENDPACKET"
    }

    /// Skips what is left of the unit that began at the token `start`.
    fn skip_unit(&mut self, start: usize) {
        self.cursor.index = self.cursor.index.max(start + 1);
        loop {
            let is_field = self.sees(".") && self.sees_name(1) && !self.sees_refinement(1);
            let is_fresh = self.sees(";") || is_among(OPENERS, self.cursor.word(0)) || self.sees_whole_declaration();
            if is_fresh || self.sees_end() && !is_field && !self.sees_refinement(0) {
                return;
            }
            // A text that is not closed has swallowed the semicolon.
            if let Some(Token::Bad(_)) = self.cursor.take() {
                return;
            }
        }
    }
}
