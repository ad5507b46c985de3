//! The names of variables, and the declarations of arrays.

use super::Checker;
use super::edition::{is_colours, is_conditional};
use crate::Rule;
use mundart_dialect::{Edition, Keyword as K, Routine};
use mundart_syntax::ast::{Name, Offset, Place, StatementKind as S, Type};
use std::collections::{HashMap, HashSet};

/// Words of some computer's BASIC, with the first edition that keeps clear of them. `TI$` is one as well.
const RESERVED: [(Edition, &[&str]); 2] = [
    (Edition::Two, &["AS", "AT", "FN", "GR", "IF", "PI", "ST", "TI", "TO"]),
    (Edition::Three, &["DI", "EI", "GO", "LN", "SQ"]),
];

impl Checker<'_> {
    pub(super) fn names(&mut self) {
        let (mut seen, mut ranks) = (HashSet::new(), HashMap::new());
        if self.edition == Edition::Colour {
            ranks.insert(Name { text: Routine::COLOURS.into(), suffix: None }, 1);
        }
        for (position, statement) in self.script.statements() {
            self.enter(position);
            let declared: &[Place] = if let S::Dim(places) = &statement.kind { places } else { &[] };
            for place in declared.iter().filter(|place| !place.subscripts.is_empty()) {
                // `IF SV<35 THEN DIM CC(1)` lets a program with colours run under an earlier edition.
                let is_fallback = is_colours(place) && is_conditional(self.script, position);
                if ranks.insert(place.name.clone(), place.subscripts.len()).is_some() && !is_fallback {
                    self.find(Rule::DimTwice, place.at, format!("{}() has a DIM already", place.name.text));
                }
                if place.subscripts.len() > 2 {
                    self.find(Rule::DimRank, place.at, "an array can have two dimensions at most");
                }
            }
            let counter =
                if let S::For(header) = &statement.kind { Some((&header.counter, statement.at + 1)) } else { None };
            for (name, at) in statement.places().chain(declared).map(|place| (&place.name, place.at)).chain(counter) {
                self.spelling(at);
                if seen.insert(name) {
                    self.name(name, at);
                }
            }
        }
        for (position, statement) in self.script.statements() {
            self.enter(position);
            for place in statement.places().filter(|place| !place.subscripts.is_empty()) {
                if let Some(rank) = ranks.get(&place.name).filter(|&&rank| rank != place.subscripts.len()) {
                    self.find(Rule::DimRank, place.at, format!("the DIM of {}() has {rank}", place.name.text));
                }
            }
        }
    }

    /// The tree keeps only the two characters that count.
    fn spelling(&mut self, at: Offset) {
        let rest =
            self.tokens().into_iter().skip_while(|&(other, token)| other < at || token.keyword() == Some(K::For));
        let characters = rest.map_while(|(_, token)| token.char()).filter(|&byte| byte != b' ');
        let name: String = characters.take_while(u8::is_ascii_alphanumeric).map(char::from).collect();
        if name.len() > 2 {
            self.find(Rule::NameLength, at, format!("{name} has more than two characters"));
        }
    }

    fn name(&mut self, Name { text, suffix }: &Name, at: Offset) {
        if suffix.is_some_and(|suffix| suffix != Type::Text) {
            self.find(Rule::NameSuffix, at, "every number is a single");
        }
        let is_word = RESERVED.iter().any(|(since, words)| *since <= self.edition && words.contains(&&**text));
        if text.starts_with('O') {
            self.find(Rule::NameReserved, at, "names that start with O belong to the subroutines");
        } else if is_word {
            self.find(Rule::NameReserved, at, format!("{text} is a keyword on some computers"));
        }
    }
}
