//! Undoing what web pages and editors do to a listing or a data file. Rows keep their numbers.

use std::collections::BTreeMap;

/// The most rows above the first numbered one that count as a title.
const LONGEST_TITLE: usize = 10;
const QUOTES: [char; 4] = ['“', '”', '„', '‟'];

/// Whether each line of a program has a number. If so, what stands above the first one is a title.
#[derive(Clone, Copy, PartialEq)]
pub enum Numbering {
    Required,
    Optional,
}

#[derive(Default)]
pub(super) struct Tidied {
    pub text: String,
    /// Each kind of change, with the first row that had it.
    pub changes: BTreeMap<&'static str, usize>,
}

impl From<&str> for Tidied {
    fn from(text: &str) -> Self {
        Self { text: text.into(), ..Self::default() }
    }
}

pub(super) fn items(text: &str) -> Tidied {
    let mut tidied = Tidied::default();
    for (row, number) in text.split_inclusive('\n').zip(1..) {
        let mut note = |change| _ = tidied.changes.entry(change).or_insert(number);
        for item in row.split_inclusive([',', '\r']) {
            // Only these would be misread: a value in typographic quotes, and a number with typographic signs.
            let value = item.trim_matches(|it: char| it.is_whitespace() || it == ',');
            let is_quoted = value.starts_with(QUOTES) && value.ends_with(QUOTES);
            match is_quoted || value.trim_start_matches(['−', '–', '-']).parse::<f64>().is_ok() {
                true => straighten(item, &mut tidied.text, &mut note),
                false => tidied.text.push_str(item),
            }
        }
    }
    tidied
}

pub(super) fn listing(text: &str, numbering: Numbering) -> Tidied {
    let text = if text.contains('\n') { text.into() } else { text.replace('\r', "\n") };
    let rows: Vec<&str> = text.split_inclusive('\n').collect();
    let title = if numbering == Numbering::Required { title(&rows).unwrap_or(0) } else { 0 };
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
