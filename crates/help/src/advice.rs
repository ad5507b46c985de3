//! What to tell someone who has begun a statement with a word that the dialect lacks.

use crate::{entries, entry};
use mundart_dialect::{DIALECTS, Dialect, Keyword, Quirk};

const FAREWELLS: [&str; 7] = ["BYE", "EXIT", "LOGOFF", "LOGOUT", "Q", "QUIT", "SYSTEM"];

/// Words that people bring from the BASICs that they know.
const STRANGERS: [(&str, &str); 4] = [
    ("GW-BASIC and QBasic", "BEEP CIRCLE CLS COLOR DRAW KEY LOCATE PAINT PLAY PRESET PSET SCREEN SHELL SOUND"),
    ("QBasic", "CASE CONST DECLARE DO ELSEIF ENDIF EXIT FUNCTION LOOP SELECT SLEEP SUB"),
    ("Applesoft BASIC", "CATALOG HOME HPLOT HTAB INVERSE VTAB"),
    ("BBC BASIC", "ENDPROC REPEAT UNTIL VDU"),
];

/// The one of `words` that `typed` is most likely a slip for, whatever its case.
pub fn nearest<'a>(typed: &str, words: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let (typed, most) = (typed.to_lowercase(), (typed.len() / 3).min(2));
    let distances = words.into_iter().map(|word| (strsim::osa_distance(&typed, &word.to_lowercase()), word));
    distances.filter(|it| it.0 <= most).min_by_key(|it| (it.0, it.1.len() < typed.len())).map(|it| it.1)
}

/// What `word` may have been meant for, unless it is a keyword of `dialect`. It was typed at the prompt if it `is_direct`.
pub fn advice(dialect: &Dialect, word: &str, is_direct: bool) -> Option<String> {
    let (word, name) = (word.to_ascii_uppercase(), dialect.name);
    if entry(dialect, &word).is_some() {
        return None;
    } else if is_direct && FAREWELLS.contains(&&*word) {
        return Some(dialect.texts.leave.into());
    } else if is_direct && word == "HELP" {
        return Some(format!("`mundart help keywords -d {name}` lists the keywords, and so does HELP on a terminal"));
    }
    let stranger = STRANGERS.iter().find(|(_, words)| words.split(' ').any(|it| it == word)).map(|it| it.0.to_owned());
    let basics = DIALECTS.iter().filter(|it| !it.has(Quirk::Translated));
    let kin: Vec<_> = basics.filter(|it| entry(it, &word).is_some()).map(|it| it.name).collect();
    let kin = kin.split_last().map(|(last, others)| match others {
        [] => last.to_string(),
        _ => format!("{} and {last}", others.join(", ")),
    });
    match stranger.or(kin) {
        Some(owners) => {
            let substitute = substitute(dialect, &word).map(|it| format!("; try {it}")).unwrap_or_default();
            Some(format!("{word} belongs to {owners}, and {name} does not have it{substitute}"))
        }
        None => nearest(&word, entries(dialect).iter().map(|it| it.word)).map(|near| format!("did you mean {near}?")),
    }
}

/// What does the same in `dialect`.
fn substitute(dialect: &Dialect, word: &str) -> Option<&'static str> {
    let has_screen_codes = dialect.spelling(Keyword::Field).is_some();
    match (word, dialect.has(Quirk::StandardRoutines)) {
        ("CLS" | "HOME", true) => Some("GOSUB 100"),
        ("LOCATE" | "HTAB" | "VTAB", true) => Some("GOSUB 110, with the column in HO and the row in VE"),
        ("BEEP", true) => Some("GOSUB 250"),
        ("CLS" | "HOME", _) if has_screen_codes => Some("PRINT CHR$(12);"),
        ("LOCATE", _) if has_screen_codes => Some("PRINT CHR$(27);CHR$(128+row);CHR$(128+column);"),
        ("BEEP", _) if has_screen_codes => Some("PRINT CHR$(7);"),
        ("CATALOG", _) if has_screen_codes => Some("FILES"),
        _ => None,
    }
}
