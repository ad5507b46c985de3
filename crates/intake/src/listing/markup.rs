//! What is left of a web page: entities, and the tags round a listing and between its rows.

use super::{Rows, code, number};

const ENTITIES: [(&str, char); 17] = [
    ("lt", '<'),
    ("gt", '>'),
    ("quot", '"'),
    ("amp", '&'),
    ("apos", '\''),
    ("nbsp", ' '),
    ("uarr", '↑'),
    ("ne", '≠'),
    ("le", '≤'),
    ("ge", '≥'),
    ("auml", 'ä'),
    ("ouml", 'ö'),
    ("uuml", 'ü'),
    ("Auml", 'Ä'),
    ("Ouml", 'Ö'),
    ("Uuml", 'Ü'),
    ("szlig", 'ß'),
];
const OPENING_TAGS: [&str; 3] = ["<pre>", "<code>", "<p>"];
const CLOSING_TAGS: [&str; 6] = ["</pre>", "</code>", "</p>", "<br>", "<br/>", "<br />"];

/// A program may print an entity, so they are replaced only if one stands in its code.
pub(super) fn strip(rows: &mut Rows) {
    let has_entity =
        |row: &str| row.contains('&') && number(row).is_some() && code(row).any(|(at, _)| entity(&row[at..]).is_some());
    for index in 0..rows.rows.len() {
        let bare = without_tags(&rows.rows[index].text);
        if bare.len() != rows.rows[index].text.len() && (bare.is_empty() || number(bare).is_some()) {
            rows.change(index, bare.into(), "HTML tags were left out");
        }
    }
    if rows.texts().any(has_entity) {
        for index in 0..rows.rows.len() {
            rows.change(
                index,
                without_entities(&rows.rows[index].text),
                "HTML entities were taken as their characters",
            );
        }
    }
}

fn without_tags(row: &str) -> &str {
    let is = |part: Option<&str>, tag: &str| part.is_some_and(|it| it.eq_ignore_ascii_case(tag));
    if let Some(tag) = OPENING_TAGS.iter().find(|tag| is(row.get(..tag.len()), tag)) {
        return without_tags_within(&row[tag.len()..]);
    }
    without_tags_within(row)
}

/// A tag at the end of a string that is still open is a part of it.
fn without_tags_within(mut row: &str) -> &str {
    let start_of = |row: &str, tag: &str| {
        row.len().checked_sub(tag.len()).filter(|&at| row.get(at..).is_some_and(|it| it.eq_ignore_ascii_case(tag)))
    };
    while row.ends_with('>')
        && row.matches('"').count().is_multiple_of(2)
        && let Some(at) = CLOSING_TAGS.iter().find_map(|tag| start_of(row, tag))
    {
        row = &row[..at];
    }
    row
}

/// The character of the entity that `text` starts with, and its length.
fn entity(text: &str) -> Option<(char, usize)> {
    let length = text.strip_prefix('&')?.bytes().take(9).position(|byte| byte == b';')?;
    let name = &text[1..=length];
    let character = match name.strip_prefix('#') {
        Some(digits) => match digits.strip_prefix(['x', 'X']) {
            Some(digits) => u32::from_str_radix(digits, 16),
            None => digits.parse(),
        }
        .ok()
        .and_then(char::from_u32)
        .filter(|it| !it.is_control()),
        None => ENTITIES.iter().find(|it| it.0 == name).map(|it| it.1),
    };
    Some((character?, length + 2))
}

fn without_entities(mut row: &str) -> String {
    let next = || {
        let (character, length) = entity(row).or_else(|| row.chars().next().map(|it| (it, it.len_utf8())))?;
        row = &row[length..];
        Some(character)
    };
    std::iter::from_fn(next).collect()
}
