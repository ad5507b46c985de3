//! From a mention to what it names, and back.

use crate::{Document, Position, Range, Row, touches};
use mundart_check::Subject;
use std::collections::BTreeMap;

impl Document {
    /// A line's own number, a function's `DEF`, an array's `DIM`, or else the first mention.
    pub fn definition(&self, position: Position) -> Option<Range> {
        self.home(&self.subject_at(position)?)
    }

    /// Every mention of what is named at `position`.
    pub fn references(&self, position: Position, with_definition: bool) -> Option<Vec<Range>> {
        let subject = self.subject_at(position)?;
        let mentions = self.mentions.iter().filter(|it| it.subject == subject && (with_definition || !it.defines));
        let mut ranges: Vec<_> = mentions.filter_map(|it| self.range_of(it)).collect();
        ranges.extend(self.home(&subject).filter(|_| with_definition));
        ranges.sort_by_key(|range| range.start);
        ranges.dedup();
        Some(ranges)
    }

    /// The subroutines, functions, arrays and variables, each with its name and its definition.
    pub fn outline(&self) -> Vec<(Subject, String, Range)> {
        let mut subjects = BTreeMap::new();
        for mention in self.mentions.iter().filter(|it| !matches!(it.subject, Subject::Line(_))) {
            subjects.entry(mention.subject.clone()).or_insert_with(|| mention.written.clone());
        }
        for number in mundart_check::subroutines(self.program()) {
            subjects.insert(Subject::Line(number), format!("GOSUB {number}"));
        }
        subjects
            .into_iter()
            .filter_map(|(subject, name)| self.home(&subject).map(|home| (subject, name, home)))
            .collect()
    }

    pub(crate) fn subject_at(&self, position: Position) -> Option<Subject> {
        if let Some(mention) = self.mention_at(position) {
            return Some(mention.subject.clone());
        }
        let (line, row) = self.line_at(position)?;
        line.number.filter(|_| touches(&label(row), position)).map(Subject::Line)
    }

    fn home(&self, subject: &Subject) -> Option<Range> {
        if let Subject::Line(number) = *subject {
            return self.line(number).map(label);
        }
        let mentions = self.mentions.iter().filter(|it| it.subject == *subject);
        let first = mentions.min_by_key(|it| !it.defines)?;
        self.range_of(first).filter(|_| first.defines || !matches!(subject, Subject::Function(_)))
    }
}

/// The number at the start of a row.
fn label(row: &Row) -> Range {
    row.range(row.label())
}
