//! Lines that a printer, a screen or a mail program has broken into several rows.
//!
//! A row is joined to the one above if its place says that it was folded, and the two together are a sound line.

use super::rows::GOES_ON;
use super::{Rows, number};
use mundart_analysis::{best_dialect, is_line};
use mundart_dialect::{Dialect, Quirk};

/// No screen or printer that folded a listing was narrower.
const NARROWEST: usize = 32;
const USUAL_WIDTHS: [usize; 8] = [32, 40, 64, 72, 76, 79, 80, 132];
/// The most rows that one line is folded into.
const MOST_ROWS: usize = 8;

/// Where the rows of a listing were broken.
struct Paper {
    width: usize,
    /// It cut through words.
    is_hard: bool,
}

impl Paper {
    /// What was between `row` and `next`, if they look like parts of one line.
    fn gap(&self, row: &str, next: &str) -> Option<&'static str> {
        let (length, word) = (row.chars().count(), next.split(' ').next().unwrap_or_default());
        let is_full = self.width >= NARROWEST && length + 1 + word.chars().count() > self.width;
        let is_open =
            !row.matches('"').count().is_multiple_of(2) || row.trim_end().ends_with([':', ',', '+', '=', '(']);
        let is_set_in = next.starts_with([' ', '\t', ':']);
        if self.is_hard && length == self.width || is_set_in && !is_full {
            Some("")
        } else {
            (is_full || is_open).then_some(if row.ends_with(' ') { "" } else { " " })
        }
    }
}

pub(super) fn join(rows: &mut Rows, dialect: Option<&'static Dialect>) {
    let lengths: Vec<_> = rows.texts().map(|row| row.chars().count()).collect();
    let width = lengths.iter().copied().max().unwrap_or(0);
    let is_hard =
        USUAL_WIDTHS.contains(&width) || width >= NARROWEST && lengths.iter().filter(|&&it| it == width).count() > 2;
    let paper = Paper { width, is_hard };
    let (mut joins, mut first) = (Vec::new(), 0);
    while first < rows.rows.len() {
        let join = longest_line(rows, first, &paper, dialect);
        let count = join.as_ref().map_or(1, |it| it.0);
        joins.extend(join.map(|(count, line)| (first, count, line)));
        first += count;
    }
    // Some dialects have rows with no number of their own.
    if joins.is_empty()
        || dialect.unwrap_or_else(|| best_dialect(rows.text().as_bytes()).0).has(Quirk::LinesInTextOrder)
    {
        return;
    }
    for (first, count, line) in joins {
        rows.rows[first].text = line;
        (first + 1..first + count)
            .for_each(|index| rows.change(index, String::new(), "taken as the rest of the line above"));
    }
}

/// The most rows from `first` on that make one line, if that is more than one, and that line.
fn longest_line(
    rows: &Rows,
    first: usize,
    paper: &Paper,
    dialect: Option<&'static Dialect>,
) -> Option<(usize, String)> {
    let rows = &rows.rows[first..];
    let own = number(&rows[0].text)?;
    let (mut lines, mut line) = (Vec::new(), rows[0].text.clone());
    for (index, [row, next]) in rows.array_windows().enumerate().take(MOST_ROWS - 1) {
        let Some(gap) = paper.gap(&row.text, &next.text).filter(|_| row.end != GOES_ON && !next.text.trim().is_empty())
        else {
            break;
        };
        let is_cut = paper.is_hard && row.text.chars().count() == paper.width;
        // Whatever follows a line number is passed over, so that such a line is sound proves nothing.
        if !is_cut && line.ends_with(char::is_numeric) && is_statement(dialect, &next.text) {
            break;
        }
        // The rest of a line can start with digits too, but then it is cut at the paper's edge and is out of place.
        if let Some(next_number) = number(&next.text) {
            let later = rows[index + 2..].iter().take(MOST_ROWS).filter_map(|it| number(&it.text)).find(|&it| it > own);
            let is_in_order = own < next_number && later.is_none_or(|later| next_number < later);
            let has_statement = next.text.contains(char::is_alphabetic);
            if !is_cut
                || is_in_order && has_statement && is_line(dialect, line.as_bytes())
                || has_statement && is_line(dialect, next.text.as_bytes())
            {
                break;
            }
        }
        line = [&line, gap, &next.text].concat();
        lines.push((index + 2, line.clone()));
    }
    lines.into_iter().rfind(|(_, line)| is_line(dialect, line.as_bytes()))
}

/// Could `row` be a line of its own, if it had a number?
fn is_statement(dialect: Option<&'static Dialect>, row: &str) -> bool {
    let row = row.trim_start().to_ascii_uppercase();
    row.starts_with(char::is_alphabetic) && !row.starts_with("ELSE") && is_line(dialect, format!("1 {row}").as_bytes())
}
