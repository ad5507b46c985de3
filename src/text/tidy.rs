//! Undoing what web pages and editors do to a listing. Rows keep their numbers.

use std::collections::BTreeMap;

/// The most rows above the first numbered one that count as a title.
const LONGEST_TITLE: usize = 10;
const QUOTES: [char; 4] = ['“', '”', '„', '‟'];

/// The text, and each kind of change with the first row that had it.
pub(super) fn tidy(text: &str) -> (String, Vec<(usize, &'static str)>) {
    let text = if text.contains('\n') { text.into() } else { text.replace('\r', "\n") };
    let rows: Vec<&str> = text.split_inclusive('\n').collect();
    let is_numbered = |row: &&str| row.trim_start().starts_with(|first: char| first.is_ascii_digit());
    let count = |rows: &[&str]| rows.iter().filter(|row| !row.trim().is_empty()).count();
    let numbered = rows.iter().copied().filter(is_numbered).count();
    let is_title =
        |&end: &usize| count(&rows[..end]) <= LONGEST_TITLE.min(2 * numbered) && count(&rows[end..]) < 2 * numbered;
    let title = rows.iter().position(is_numbered).filter(is_title).unwrap_or(0);
    let (mut tidied, mut changes) = (String::new(), BTreeMap::new());
    for (index, row) in rows.into_iter().enumerate() {
        let mut note = |change| _ = changes.entry(change).or_insert(index + 1);
        if index == 0 && row.starts_with("#!") {
            tidied.push('\n');
        } else if index < title && !row.trim().is_empty() && !row.trim_end().contains('\r') {
            note("left out, because the line has no number");
            tidied.push('\n');
        } else if row.is_ascii() {
            tidied.push_str(row);
        } else {
            straighten(row, &mut tidied, note);
        }
    }
    (tidied, changes.into_iter().map(|(change, row)| (row, change)).collect())
}

/// What stands between straight quotes is meant as it is, apart from its blanks.
fn straighten(row: &str, out: &mut String, mut note: impl FnMut(&'static str)) {
    let mut opener = None;
    for (at, character) in row.char_indices() {
        let is_quote = QUOTES.contains(&character);
        let closes = match opener {
            Some('"') => character == '"' || is_quote && !row[at..].contains('"'),
            Some(_) => character == '"' || is_quote,
            None => false,
        };
        let (plain, change) = match character {
            '\u{A0}' | '\u{2007}' | '\u{202F}' => (Some(' '), "no-break spaces were taken as blanks"),
            '\u{200B}' | '\u{FEFF}' | '\u{AD}' => (None, "invisible characters were left out"),
            _ if opener.is_some() && !closes => (Some(character), ""),
            _ if is_quote => (Some('"'), "typographic quotes were taken as straight ones"),
            '‘' | '’' => (Some('\''), "typographic quotes were taken as straight ones"),
            '−' | '–' => (Some('-'), "dashes were taken as minus signs"),
            _ => (Some(character), ""),
        };
        if plain != Some(character) {
            note(change);
        }
        if plain == Some('"') {
            opener = Some(character).filter(|_| !closes);
        }
        out.extend(plain);
    }
}
