//! The names in a debugger's expressions, and arrays as a whole. Merely asking for a name would make it.

use crate::Session;
use mundart_check::{Subject, mentions};
use mundart_dialect::Lexis;
use mundart_syntax::file::{self, OnReject};
use std::ops::RangeInclusive;

/// The most elements of an array that are shown.
const MOST_SHOWN: usize = 100;

impl Session {
    /// Fails if `expression` has a variable that the program lacks, or an array that does not exist yet.
    pub(crate) fn expect_known(&self, expression: &[u8]) -> Result<(), String> {
        // That dialect's expressions are worked out on a copy.
        if self.program.dialect.rules.lexis == Lexis::Eumel {
            return Ok(());
        }
        let text = [b"1 PRINT ", &expression.to_ascii_uppercase()[..]].concat();
        let line = file::read(self.program.dialect, "", &text, OnReject::Skip).program;
        mentions(&line).into_iter().try_for_each(|it| match it.subject {
            Subject::Variable(_) if self.get(&it.written).is_none() => {
                Err(format!("the program has no variable {}", it.written))
            }
            Subject::Array(_) if it.written != "@" => self.bounds(&it.written).map(drop),
            _ => Ok(()),
        })
    }

    fn bounds(&self, name: &str) -> Result<Vec<RangeInclusive<usize>>, String> {
        let variable = name.starts_with(|first: char| first.is_ascii_alphabetic()).then(|| self.variable(name));
        let found = self.machine.shapes().into_iter().find(|(it, _)| Some(it) == variable.as_ref());
        let (_, extents) = found.ok_or(format!("there is no array {name}() at this point"))?;
        let base = self.environment.base.unwrap_or(0).into();
        Ok(extents.iter().map(|extent| base..=base + extent - 1).collect())
    }

    /// Each array with its subscripts, as in `A(0 to 10)`.
    pub fn arrays(&self) -> Vec<String> {
        let describe = |name: String| {
            let bounds: Vec<_> =
                self.bounds(&name).ok()?.iter().map(|it| format!("{} to {}", it.start(), it.end())).collect();
            Some(format!("{name}({})", bounds.join(", ")))
        };
        let is_shown = self.program.dialect.rules.lexis != Lexis::Eumel;
        self.machine.shapes().into_iter().filter(|_| is_shown).filter_map(|(it, _)| describe(it.to_string())).collect()
    }

    /// The first elements of the array `name`, each as an assignment of its value.
    pub fn elements(&mut self, name: &str) -> Result<Vec<Vec<u8>>, String> {
        let bounds = self.bounds(name)?;
        let count: usize = bounds.iter().map(|it| it.clone().count()).product();
        let mut rows = Vec::new();
        for mut index in 0..count.min(MOST_SHOWN) {
            let mut subscripts = Vec::new();
            for range in bounds.iter().rev() {
                let extent = range.clone().count();
                subscripts.insert(0, (range.start() + index % extent).to_string());
                index /= extent;
            }
            let element = format!("{}({})", name.to_ascii_uppercase(), subscripts.join(","));
            rows.push([element.as_bytes(), b" = ", &self.value_of(element.as_bytes())?].concat());
        }
        rows.extend((count > MOST_SHOWN).then(|| format!("and {} more", count - MOST_SHOWN).into_bytes()));
        Ok(rows)
    }

    /// Carries out `assignment`, such as `A(2)=7`.
    pub fn assign(&mut self, assignment: &[u8]) -> Result<(), String> {
        if self.program.dialect.rules.lexis == Lexis::Eumel {
            return Err("only plain variables can be set in this dialect".into());
        }
        self.expect_known(assignment)?;
        self.aside(&[b"LET ", assignment].concat()).map(drop)
    }
}
