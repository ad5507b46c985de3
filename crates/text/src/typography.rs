//! Undoing the typography that web pages and word processors add to a text.

use std::collections::BTreeMap;

pub(crate) const QUOTES: [char; 4] = ['“', '”', '„', '‟'];

/// A text after it has been tidied.
#[derive(Default)]
pub struct Tidied {
    /// The text.
    pub text: String,
    /// Each kind of change, with the first row that had it.
    pub changes: BTreeMap<&'static str, usize>,
}

impl From<&str> for Tidied {
    fn from(text: &str) -> Self {
        Self { text: text.into(), ..Self::default() }
    }
}

/// Appends `row` to `out` with plain signs, and gives each kind of change to `note`. What stands between straight
/// quotes is meant as it is, apart from its blanks.
pub fn straighten(row: &str, out: &mut String, mut note: impl FnMut(&'static str)) {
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
