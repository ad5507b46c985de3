//! The rows above a program: a title, a letter's header or a whole introduction.

use super::{Rows, number};

/// The most rows above any program, and above one that plainly is a listing.
const LONGEST_TITLE: usize = 10;
const LONGEST_HEADING: usize = 500;

pub(super) fn skip(rows: &mut Rows) {
    let (indices, texts): (Vec<usize>, Vec<&str>) =
        rows.texts().enumerate().filter(|(_, row)| !row.trim().is_empty()).unzip();
    let length = if texts.iter().any(|row| number(row).is_some()) { above_lines(&texts) } else { above_mini(&texts) };
    for &index in &indices[..length.unwrap_or(0)] {
        rows.change(index, String::new(), "left out as a title, because the line has no number");
        rows.rows[index].end = "\r\n";
    }
}

/// How many of `rows` stand above the numbered lines.
fn above_lines(rows: &[&str]) -> Option<usize> {
    let numbers: Vec<_> = rows.iter().map(|row| number(row)).collect();
    // A row of prose can start with a year, or a count.
    let is_prose = |index: usize| {
        let next = numbers[index + 1..].iter().take(LONGEST_HEADING).flatten().next().copied();
        let is_apart = index > 0 || numbers.get(1) == Some(&None);
        is_apart && next.is_some_and(|next| Some(next) <= numbers[index]) && !is_line(rows[index])
    };
    let length = (0..rows.len()).find(|&index| numbers[index].is_some() && !is_prose(index))?;
    let lines: Vec<_> = numbers[length..].iter().flatten().collect();
    let others = rows.len() - length - lines.len();
    let is_title = length <= LONGEST_TITLE.min(2 * lines.len()) && others < lines.len();
    let is_plain =
        || lines.len() > 1 && 4 * others <= lines.len() && rows[length..].iter().take(2).all(|row| is_line(row));
    (is_title || length <= LONGEST_HEADING && is_plain()).then_some(length)
}

fn is_line(row: &str) -> bool {
    mundart_analysis::is_line(None, row.as_bytes())
}

/// The teaching machine has no line numbers. A row with anything like an instruction is no title, but may be a mistake.
fn above_mini(rows: &[&str]) -> Option<usize> {
    let is_mini = |text: &str| mundart_mini::Program::recognises(text.as_bytes());
    let is_code = |word: &str| {
        matches!(word.as_bytes(), [b';', ..] | [b'A'..=b'Z' | b'a'..=b'z', b'0'..=b'9', ..])
            || word.eq_ignore_ascii_case("DATA")
            || is_mini(word)
    };
    let length = rows.iter().position(|row| row.split_whitespace().any(is_code))?;
    (length <= LONGEST_TITLE && is_mini(&rows[length..].join("\n"))).then_some(length)
}
