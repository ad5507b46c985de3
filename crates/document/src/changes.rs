//! Changes to the whole text: a new name for a variable, and new numbers for the lines.
//!
//! They replace only the names and numbers themselves, so the rest stays as its author wrote it.

use crate::{Document, Position, Range};
use mundart_check::Subject;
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

    /// Numbers the lines in steps of ten. A jump to a missing line would come to mean another, so there must be none.
    pub fn renumber(&self) -> Result<Vec<Change>, String> {
        let (old, mut new) = (self.program(), self.program().clone());
        let plan = Renumbering::usual(old).ok_or("programs of this dialect cannot be renumbered")?;
        if let Some(missing) = new.renumber(plan).map_err(|fault| fault.cause)?.first() {
            return Err(format!("there is no line {}, which line {} names", missing.target, missing.line));
        }
        let numbers: BTreeMap<_, _> = old.lines().zip(new.lines()).map(|(old, new)| (old.0, new.0)).collect();
        let labels = old
            .lines()
            .filter_map(|(number, line)| Some((self.row_of(line).map(|row| row.range(row.label()))?, number)));
        let jumps = self.mentions.iter().filter_map(|it| match it.subject {
            Subject::Line(number) => Some((self.range_of(it)?, number)),
            _ => None,
        });
        let change = |(range, old)| Some((range, numbers.get(&old).filter(|&&new| new != old)?.to_string()));
        let mut changes: Vec<Change> = labels.chain(jumps).filter_map(change).collect();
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
