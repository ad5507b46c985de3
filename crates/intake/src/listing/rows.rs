//! A listing cut into rows, whatever ends them.

use super::number;
use mundart_analysis::is_line;
use mundart_text::Tidied;
use std::collections::BTreeMap;

/// The end of a row in BASIC-80 whose line goes on in the next.
pub(super) const GOES_ON: &str = "\n\r";
const ENDS: &str = "\r\n";

pub(super) struct Row {
    pub text: String,
    /// [`GOES_ON`], or else CR LF.
    pub end: &'static str,
}

pub(super) struct Rows {
    pub rows: Vec<Row>,
    changes: BTreeMap<&'static str, usize>,
}

impl Rows {
    pub(super) fn new(mut text: &str) -> Self {
        let mut found = Vec::new();
        while !text.is_empty() {
            let (row, rest) = text.split_at(text.find(['\r', '\n']).unwrap_or(text.len()));
            let end = [ENDS, GOES_ON, "\n", "\r"].into_iter().find(|end| rest.starts_with(end)).unwrap_or_default();
            // A printer's and a modem's codes stand between the rows.
            found.push((row.trim_matches(|it: char| it < ' ' && !"\t\x07\x1B".contains(it)), end));
            text = &rest[end.len()..];
        }
        let count = |wanted| found.iter().filter(|(_, end)| *end == wanted).count();
        let (feed_goes_on, feed_return_ends) =
            (count(ENDS) > 0 && 4 * count(ENDS) >= count("\n"), count(GOES_ON) > count(ENDS) + count("\n"));
        let (mut rows, mut last_number) = (Vec::new(), None);
        for (index, &(text, end)) in found.iter().enumerate() {
            let is_inside = rows.last().is_some_and(|it: &Row| it.end == GOES_ON);
            last_number = if is_inside { last_number } else { number(text) };
            let next = found.get(index + 1).map_or("", |it| it.0);
            let is_followed = last_number.is_some() && !next.trim().is_empty();
            let goes_on = match end {
                GOES_ON => !feed_return_ends || is_followed && number(next).is_none(),
                // In a file of CP/M's, this is what the line feed key has typed.
                "\n" => {
                    feed_goes_on
                        && is_followed
                        && (number(next).is_none() || !next.contains(char::is_alphabetic) && next.contains(','))
                        && (is_inside || fits(text, next))
                }
                _ => false,
            };
            rows.push(Row { text: text.into(), end: if goes_on { GOES_ON } else { ENDS } });
        }
        rows.first_mut().filter(|row| row.text.starts_with("#!")).into_iter().for_each(|row| row.text.clear());
        Self { rows, changes: BTreeMap::new() }
    }

    /// Gives the row at `index` a new text, and notes the `change` if that differs.
    pub(super) fn change(&mut self, index: usize, text: String, change: &'static str) {
        if std::mem::replace(&mut self.rows[index].text, text) != self.rows[index].text {
            self.note(index, change);
        }
    }

    pub(super) fn note(&mut self, index: usize, change: &'static str) {
        self.changes.entry(change).or_insert(index + 1);
    }

    pub(super) fn texts(&self) -> impl Iterator<Item = &str> {
        self.rows.iter().map(|row| row.text.as_str())
    }

    pub(super) fn text(&self) -> String {
        self.rows.iter().flat_map(|row| [&row.text, row.end]).collect()
    }
}

/// Is `row` no worse a line for `next` as its rest?
fn fits(row: &str, next: &str) -> bool {
    is_line(None, format!("{row}\n{next}").as_bytes()) || !is_line(None, row.as_bytes())
}

impl From<Rows> for Tidied {
    fn from(rows: Rows) -> Self {
        Tidied { text: rows.text(), changes: rows.changes }
    }
}
