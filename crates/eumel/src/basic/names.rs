//! What the names mean. `DCL`, `DIM`, `COMMON` and `DEF` hold for the whole program, so they are read first.

use super::functions::parameters;
use super::routine::Routine;
use super::rows::Row;
use crate::builder::Builder;
use crate::cursor::{Cursor, Read};
use crate::scan::{Spot, Token};
use crate::value::Ty;
use crate::variable::Variable;
use mundart_dialect::ErrorKind;
use std::collections::{BTreeMap, HashMap, HashSet};

/// The highest subscript of an array that has no `DIM`.
const USUAL_EXTENT: i16 = 10;
const MOST_PARAMETERS: usize = 16;

#[derive(Default)]
pub(super) struct Names {
    is_all_single: bool,
    singles: HashSet<String>,
    pub(super) lengths: BTreeMap<String, i16>,
    /// How many subscripts each word has where it first has any, or 0.
    mentioned: HashMap<String, usize>,
    sizes: HashMap<String, Vec<i16>>,
    globals: HashMap<String, Variable>,
    /// The parameters and local variables of the function being read.
    pub(super) locals: Vec<Variable>,
    /// The entries of `COMMON`, each with whether it is an array.
    pub(super) common: Vec<(String, bool, Spot)>,
    pub(super) functions: HashMap<String, Routine>,
}

/// `a, b, …`
pub(super) fn list<T>(cursor: &mut Cursor, mut item: impl FnMut(&mut Cursor) -> Read<T>) -> Read<Vec<T>> {
    let mut items = vec![item(cursor)?];
    while cursor.eat(",") {
        items.push(item(cursor)?);
    }
    Ok(items)
}

/// `name` or `name()`
fn listed(cursor: &mut Cursor) -> Read<(String, bool, Spot)> {
    let (spot, name, is_array) = (cursor.spot(), cursor.name()?, cursor.eat("("));
    if is_array {
        cursor.expect(")")?;
    }
    Ok((name, is_array, spot))
}

/// `FNname (parameters)`
pub(super) fn heading(cursor: &mut Cursor) -> Read<(String, Vec<String>)> {
    if !is_function(cursor.word(0)) {
        return Err(cursor.expected("a name that starts with FN"));
    }
    let (spot, name) = (cursor.spot(), cursor.name()?);
    let parameters = if cursor.eat("(") {
        list(cursor, Cursor::name).and_then(|it| cursor.expect(")").map(|()| it))?
    } else {
        vec![]
    };
    match parameters.len() {
        ..=MOST_PARAMETERS => Ok((name, parameters)),
        _ => Err(spot.fault(ErrorKind::Syntax, format!("a function can have {MOST_PARAMETERS} parameters"))),
    }
}

pub(super) fn is_function(name: &str) -> bool {
    name.starts_with("fn") && name.trim_end_matches('$').len() > 2
}

/// How many subscripts follow the name at the cursor.
fn rank(cursor: &Cursor) -> usize {
    let (mut depth, mut rank) = (0, 0);
    for distance in (1..).take_while(|&distance| cursor.ahead(distance).is_some()) {
        depth += i32::from(cursor.word(distance) == "(") - i32::from(cursor.word(distance) == ")");
        if depth <= 0 {
            break;
        }
        rank += usize::from(distance == 2 || depth == 1 && cursor.word(distance) == ",");
    }
    rank
}

impl Names {
    pub(super) fn survey(out: &mut Builder, rows: &[Row]) -> Self {
        let mut names = Self::default();
        for row in rows.iter().filter(|row| !["rem", "call"].contains(&row.keyword.as_str())) {
            let mut cursor = row.cursor.clone();
            while let Some(token) = cursor.ahead(0) {
                if let Token::Name(name) = token {
                    let known = names.mentioned.entry(name.clone()).or_default();
                    *known = if *known == 0 { rank(&cursor) } else { *known };
                }
                cursor.take();
            }
            names.declaration(row).unwrap_or_else(|misread| out.report(misread));
        }
        for row in rows.iter().filter(|row| row.keyword == "def") {
            let Ok((name, parameters)) = heading(&mut row.cursor.clone()) else { continue };
            let routine = out.routine(parameters.iter().map(|it| names.ty(it)), names.ty(&name));
            if names.functions.insert(name.clone(), routine).is_some() {
                out.report(row.start.fault(ErrorKind::DuplicateDefinition, format!("{name} is defined further up")));
            }
        }
        names
    }

    fn declaration(&mut self, row: &Row) -> Read {
        let cursor = &mut row.cursor.clone();
        match row.keyword.as_str() {
            "dcl" => drop(list(cursor, |cursor| self.dcl(cursor))?),
            "dim" => drop(list(cursor, |cursor| self.dim(cursor))?),
            "common" if self.common.is_empty() => self.common = list(cursor, listed)?,
            "common" => {
                return Err(row.start.fault(ErrorKind::DuplicateDefinition, "a program can have only one COMMON"));
            }
            _ => return Ok(()),
        }
        if cursor.is_at_end() { Ok(()) } else { Err(cursor.expected("a comma or the end of the statement")) }
    }

    fn dcl(&mut self, cursor: &mut Cursor) -> Read {
        if cursor.eat("single") {
            self.is_all_single = true;
            return Ok(());
        }
        let length = match cursor.ahead(0) {
            _ if cursor.clone().eat("s") => cursor.take().and(None),
            Some(Token::Number(_)) => Some(cursor.whole_number()?),
            _ => return Err(cursor.expected("S, SINGLE or a length")),
        };
        let is_list = cursor.eat("(");
        for (name, _, spot) in if is_list { list(cursor, listed)? } else { vec![listed(cursor)?] } {
            match (length, name.ends_with('$')) {
                (None, false) => _ = self.singles.insert(name),
                (Some(length @ ..=32000), true) => _ = self.lengths.insert(name, length),
                _ => {
                    return Err(
                        spot.fault(ErrorKind::TypeMismatch, "S is for numbers, and a length up to 32000 for strings")
                    );
                }
            }
        }
        if is_list { cursor.expect(")") } else { Ok(()) }
    }

    fn dim(&mut self, cursor: &mut Cursor) -> Read {
        let (spot, name) = (cursor.spot(), cursor.name()?);
        let sizes = cursor.expect("(").and_then(|()| list(cursor, Cursor::whole_number))?;
        if sizes.len() > 2 {
            return Err(spot.fault(ErrorKind::Syntax, "an array has one or two dimensions"));
        }
        if self.sizes.insert(name.clone(), sizes).is_some() {
            return Err(spot.fault(ErrorKind::DuplicateDefinition, format!("{name} has a DIM already")));
        }
        cursor.expect(")")
    }

    pub(super) fn ty(&self, name: &str) -> Ty {
        match name.ends_with('$') {
            true => Ty::Text,
            false if self.is_all_single || self.singles.contains(name) => Ty::Int,
            false => Ty::Real,
        }
    }

    pub(super) fn is_common(&self, name: &str) -> bool {
        self.common.iter().any(|it| it.0 == name)
    }

    /// The variable `name`. If nothing else says how many subscripts it has, it gets `rank`.
    pub(super) fn variable(&mut self, out: &mut Builder, name: &str, rank: usize) -> Variable {
        if let Some(known) = self.locals.iter().find(|it| it.spelling() == name).or(self.globals.get(name)) {
            return known.clone();
        }
        let rank = self.mentioned.get(name).copied().filter(|&rank| rank > 0).unwrap_or(rank).min(2);
        let extents = self.sizes.get(name).cloned().unwrap_or_else(|| vec![USUAL_EXTENT; rank]);
        // The manual's example for `INPUT` reads an element that has not been set.
        let is_common = self.is_common(name);
        let has_twin = extents.is_empty() || is_common;
        let variable = Variable { name: name.into(), ty: self.ty(name), extents: extents.into(), has_twin, is_common };
        out.declare(&variable);
        self.globals.insert(name.into(), variable.clone());
        variable
    }

    /// The variable that ELAN calls `name`, if the BASIC program has it.
    pub(super) fn for_elan(&mut self, out: &mut Builder, name: &str, is_common: bool) -> Option<Variable> {
        let name = name.strip_suffix("dollar").map_or(name.into(), |stem| format!("{stem}$"));
        let has_subscripts = *self.mentioned.get(&name)? > 0;
        let is_function = parameters(&name).is_some_and(|it| it.is_empty() || has_subscripts);
        let is_there = !is_function && (!is_common || self.is_common(&name));
        is_there.then(|| self.variable(out, &name, 0))
    }
}
