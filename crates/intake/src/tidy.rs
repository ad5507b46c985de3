//! Undoing what web pages and editors do to a listing. Rows keep their numbers.

use mundart_text::{Tidied, straighten};
use std::collections::BTreeMap;

/// The most rows above the first numbered one that count as a title.
const LONGEST_TITLE: usize = 10;

/// If each line `is_numbered`, what stands above the first one is a title.
pub(crate) fn listing(text: &str, is_numbered: bool) -> Tidied {
    let text = if text.contains('\n') { text.into() } else { text.replace('\r', "\n") };
    let rows: Vec<&str> = text.split_inclusive('\n').collect();
    let title = if is_numbered { title(&rows).unwrap_or(0) } else { 0 };
    let (mut tidied, mut changes) = (String::new(), BTreeMap::new());
    for (index, row) in rows.into_iter().enumerate() {
        let mut note = |change| _ = changes.entry(change).or_insert(index + 1);
        if index == 0 && row.starts_with("#!") {
            tidied.push('\n');
        } else if index < title && !row.trim().is_empty() && !row.trim_end().contains('\r') {
            note("left out as a title, because the line has no number");
            tidied.push('\n');
        } else if row.is_ascii() {
            tidied.push_str(row);
        } else {
            straighten(row, &mut tidied, note);
        }
    }
    Tidied { text: tidied, changes }
}

/// How many of `rows` stand above the program.
fn title(rows: &[&str]) -> Option<usize> {
    let is_numbered = |row: &&str| row.trim_start().starts_with(|first: char| first.is_ascii_digit());
    let count = |rows: &[&str]| rows.iter().filter(|row| !row.trim().is_empty()).count();
    let numbered = rows.iter().copied().filter(is_numbered).count();
    if numbered == 0 {
        return title_of_mini(rows).filter(|&end| count(&rows[..end]) <= LONGEST_TITLE);
    }
    let is_title =
        |&end: &usize| count(&rows[..end]) <= LONGEST_TITLE.min(2 * numbered) && count(&rows[end..]) < 2 * numbered;
    rows.iter().position(is_numbered).filter(is_title)
}

/// The teaching machine has no line numbers. A row with anything like an instruction is no title, but may be a mistake.
fn title_of_mini(rows: &[&str]) -> Option<usize> {
    let is_mini = |text: &str| mundart_mini::Program::recognises(text.as_bytes());
    let is_code = |word: &str| {
        matches!(word.as_bytes(), [b';', ..] | [b'A'..=b'Z' | b'a'..=b'z', b'0'..=b'9', ..])
            || word.eq_ignore_ascii_case("DATA")
            || is_mini(word)
    };
    rows.iter().position(|row| row.split_whitespace().any(is_code)).filter(|&end| is_mini(&rows[end..].concat()))
}
