//! Changes to the whole text: a new name for a variable, and new numbers for the lines.
//!
//! They replace only the names and numbers themselves, so the rest stays as its author wrote it.

use crate::{Document, Position, Range, Row};
use mundart_check::Subject;
use mundart_dialect::Lexis;
use mundart_syntax::Renumbering;
use std::collections::BTreeMap;

/// A part of the text, and what is to stand there.
pub type Change = (Range, String);

impl Document {
    /// Gives what is named at `position` another `name` everywhere, or a line another number. It fails if that would
    /// change what the program means.
    pub fn rename(&self, position: Position, name: &str) -> Result<Vec<Change>, String> {
        let subject = self.subject_at(position).ok_or("there is no variable, function or line number here")?;
        let ranges = self.references(position, true).unwrap_or_default();
        let changes: Vec<_> = ranges.into_iter().map(|range| (range, name.trim().to_owned())).collect();
        let changed = Document::new(Some(self.dialect()), &self.changed(&changes));
        if changed.shape() == self.shape() && changed.marks().len() <= self.marks().len() {
            return Ok(changes);
        }
        Err(match subject {
            Subject::Line(_) => format!("{name} is no free number between this line's neighbours"),
            _ => format!(
                "{name} is taken, has a keyword in it, or is no name of the same kind in {}",
                self.dialect().name
            ),
        })
    }

    /// Numbers the lines in steps of ten. A jump to a missing line, or one that is worked out, would come to mean
    /// another, so there must be none.
    pub fn renumber(&self) -> Result<Vec<Change>, String> {
        let (old, mut new) = (self.program(), self.program().clone());
        if let Some(line) = mundart_analysis::calculated_jumps(old).first() {
            return Err(format!("line {line} works out its jump"));
        }
        let (lexis, plan) = (old.dialect.rules.lexis, Renumbering::usual(old).unwrap_or_default());
        if let Some(missing) = mundart_analysis::renumber(&mut new, plan).map_err(|fault| fault.cause)?.first() {
            return Err(format!("there is no line {}, which line {} names", missing.target, missing.line));
        }
        let pairs =
            old.lines().zip(new.lines()).filter_map(|((_, old), (_, new))| Some((old, old.number?, new.number?)));
        let mut moved: Vec<_> = pairs.filter(|(_, old, new)| old != new).collect();
        // The rows of ELAN have the number of their `CALL`.
        moved.dedup_by_key(|&mut (_, old, _)| old);
        let numbers: BTreeMap<_, _> = moved.iter().map(|&(_, old, new)| (old, new)).collect();
        let labels = moved.iter().filter_map(|&(line, _, new)| self.row_of(line).map(|row| (row, row.label(), new)));
        let jumps = self.mentions.iter().filter_map(|it| match it.subject {
            Subject::Line(old) => Some((self.row_of(&it.line)?, it.columns.clone(), *numbers.get(&old)?)),
            _ => None,
        });
        let change = |(row, digits, new): (&Row, std::ops::Range<usize>, u16)| {
            let is_padded = lexis == Lexis::Eumel && row.text.get(digits.start) == Some(&b'0');
            let width = if is_padded { digits.len() } else { 0 };
            (row.range(digits), format!("{new:0width$}"))
        };
        let mut changes: Vec<Change> = labels.chain(jumps).map(change).collect();
        changes.sort_by_key(|change| change.0.start);
        Ok(changes)
    }

    /// The text with `changes`, which are in its order.
    pub fn changed(&self, changes: &[Change]) -> String {
        let mut units: Vec<_> = self.text.encode_utf16().collect();
        for (range, text) in changes.iter().rev() {
            units.splice(self.offset(range.start) as usize..self.offset(range.end) as usize, text.encode_utf16());
        }
        String::from_utf16_lossy(&units)
    }

    /// The order of the rows, and for each mention its kind and the first mention of the same thing.
    fn shape(&self) -> impl PartialEq + use<> {
        let mut firsts = BTreeMap::new();
        let mentions = self.mentions.iter().enumerate().map(|(index, it)| {
            let suffix = it.written.chars().last().filter(|last| "$%#".contains(*last));
            (std::mem::discriminant(&it.subject), suffix, *firsts.entry(&it.subject).or_insert(index))
        });
        let rows = self.program().lines().map(|(_, line)| line.origin.as_ref().map(|it| it.row));
        (rows.collect::<Vec<_>>(), mentions.collect::<Vec<_>>())
    }
}
