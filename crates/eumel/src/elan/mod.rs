//! The ELAN after `CALL`.
//!
//! Everything in ELAN yields a value, if only [`Ty::Nothing`], so one set of functions reads statements and
//! expressions. A refinement is read anew wherever it is applied.

mod control;
mod declare;
mod formula;
mod library;

use crate::basic::Names;
use crate::builder::{Builder, Label};
use crate::cursor::{Cursor, Misread, Read};
use crate::routine::Routine;
use crate::scan::{Spot, Token};
use crate::value::{Ty, Value};
use crate::variable::Variable;
use mundart_dialect::ErrorKind;
use std::collections::HashMap;

/// What a name has been declared as.
#[derive(Clone)]
enum Meaning {
    Variable(Variable),
    Constant(Variable),
    /// `LET`
    Denoter(Value),
    /// With whether each parameter is a `VAR`.
    Procedure(Routine, Vec<bool>),
}

/// The declarations in force, each with its place. One `CALL` sees those of the earlier ones.
#[derive(Clone, Default)]
pub(crate) struct Scope(HashMap<String, (Meaning, Spot)>);

/// A refinement or procedure that `LEAVE` can name, or a construct with branches.
struct Exit {
    name: String,
    label: Label,
    /// Where its value goes, once a branch has yielded one.
    result: Option<Variable>,
}

struct Elan<'a> {
    out: &'a mut Builder,
    names: &'a mut Names,
    scope: &'a mut Scope,
    cursor: Cursor,
    /// Where each refinement's body starts.
    refinements: HashMap<String, usize>,
    exits: Vec<Exit>,
    /// Where the current `CALL` or procedure starts. A name may be declared once after that.
    start: Spot,
}

/// The words that can follow a section.
const CLOSERS: [&str; 16] = [
    ".",
    ")",
    "THEN",
    "ELIF",
    "ELSE",
    "FI",
    "ENDIF",
    "END",
    "PER",
    "UNTIL",
    "ENDREP",
    "ENDREPEAT",
    "CASE",
    "OTHERWISE",
    "ENDSELECT",
    "ENDPROC",
];

pub(crate) fn translate(out: &mut Builder, names: &mut Names, scope: &mut Scope, cursor: Cursor) -> Read {
    let mut elan =
        Elan { out, names, scope, start: cursor.spot(), cursor, refinements: HashMap::new(), exits: Vec::new() };
    let spot = elan.cursor.spot();
    let value = elan.body()?;
    if elan.cursor.is_at_end() {
        value.exactly(Ty::Nothing, spot).map(drop)
    } else {
        Err(elan.unexpected("a semicolon"))
    }
}

impl Elan<'_> {
    /// Any word in capitals that is not known is a part of ELAN that is not translated.
    fn unexpected(&self, what: &str) -> Misread {
        let word = self.cursor.word(0);
        match word.starts_with(|first: char| first.is_ascii_uppercase()) && !CLOSERS.contains(&word) {
            true => beyond(self.cursor.spot(), &format!("{word} in this place")),
            false => self.cursor.expected(what),
        }
    }

    fn expect(&mut self, word: &str) -> Read {
        if self.cursor.eat(word) { Ok(()) } else { Err(self.unexpected(&format!("`{word}`"))) }
    }

    /// `END word`, `ENDword` or `short`.
    fn expect_end(&mut self, words: &[&str], short: &str) -> Read {
        let is_joined = self.cursor.word(0).strip_prefix("END").is_some_and(|rest| words.contains(&rest));
        if is_joined
            || self.cursor.word(0) == short
            || self.cursor.word(0) == "END" && words.contains(&self.cursor.word(1))
        {
            self.cursor.index += 1 + usize::from(self.cursor.word(0) == "END");
            return Ok(());
        }
        Err(self.unexpected(&format!("`{short}`")))
    }

    /// A section and its refinements, up to the end of the procedure or the `CALL`.
    fn body(&mut self) -> Read<Value> {
        let (refinements, end) = find_refinements(self.cursor.clone());
        let outer = std::mem::replace(&mut self.refinements, refinements);
        let value = self.section()?;
        if self.cursor.word(0) == "." {
            self.cursor.index = end;
        }
        self.refinements = outer;
        Ok(value)
    }

    /// Units between semicolons. It yields what the last one does.
    fn section(&mut self) -> Read<Value> {
        let (mut value, mut spot) = (Value::nothing(), self.cursor.spot());
        while !self.cursor.is_at_end() && !CLOSERS.contains(&self.cursor.word(0)) {
            value.exactly(Ty::Nothing, spot)?;
            spot = self.cursor.spot();
            self.out.spot = spot;
            value = if self.sees_declaration() { self.declaration().map(|()| Value::nothing())? } else { self.unit()? };
            if !self.cursor.eat(";") {
                break;
            }
        }
        Ok(value)
    }

    fn apply_refinement(&mut self, name: &str, start: usize, spot: Spot) -> Read<Value> {
        if self.exits.iter().any(|exit| exit.name == name) {
            return Err(spot.fault(ErrorKind::Structure, "a refinement cannot apply itself; make it a PROC"));
        }
        let back = std::mem::replace(&mut self.cursor.index, start);
        let value = self.with_exit(name, |this| this.branch())?;
        if !self.cursor.is_at_end() && ![".", "END", "ENDPROC"].contains(&self.cursor.word(0)) {
            return Err(self.unexpected("a semicolon or a point"));
        }
        self.cursor.index = back;
        Ok(value)
    }
}

fn beyond(spot: Spot, construct: &str) -> Misread {
    spot.fault(ErrorKind::Syntax, format!("{construct} is beyond the ELAN that mundart translates"))
}

/// The refinements of the body at the cursor, without those of its procedures, and where it ends.
fn find_refinements(mut cursor: Cursor) -> (HashMap<String, usize>, usize) {
    let (mut refinements, mut depth) = (HashMap::new(), 0);
    while !cursor.is_at_end() {
        match (cursor.word(0), cursor.word(1)) {
            ("END", "PROC") | ("ENDPROC", _) if depth == 0 => break,
            ("END", "PROC") => (depth, cursor.index) = (depth - 1, cursor.index + 1),
            ("ENDPROC", _) => depth -= 1,
            ("PROC", _) => depth += 1,
            (".", name) if depth == 0 && matches!(cursor.ahead(1), Some(Token::Name(_))) && cursor.word(2) == ":" => {
                refinements.insert(name.to_owned(), cursor.index + 3);
            }
            _ => {}
        }
        cursor.index += 1;
    }
    (refinements, cursor.index)
}
