//! The signs that a typesetter or a word processor has put in place of BASIC's own.

use super::{Rows, code};
use mundart_text::straighten;

const OPERATORS: [(char, &str); 8] =
    [('↑', "^"), ('≠', "<>"), ('≤', "<="), ('≥', ">="), ('⩽', "<="), ('⩾', ">="), ('×', "*"), ('∗', "*")];

/// If the code page `is_guess`, the bytes in a row that has plain quotes may be a computer's graphics, and stay.
pub(super) fn replace(rows: &mut Rows, is_guess: bool) {
    for index in 0..rows.rows.len() {
        let row = rows.rows[index].text.clone();
        let has_strings =
            ['"', '\''].into_iter().any(|quote| row.contains(quote) && row.matches(quote).count().is_multiple_of(2));
        if row.is_ascii() {
            continue;
        }
        let mut plain = String::new();
        if is_guess && has_strings {
            let blanks: Vec<_> = code(&row).filter(|it| it.1 == '\u{A0}').map(|it| it.0).collect();
            plain = row.char_indices().map(|(at, it)| if blanks.contains(&at) { ' ' } else { it }).collect();
            rows.change(index, plain.clone(), "no-break spaces were taken as blanks");
        } else {
            straighten(&row, &mut plain, |change| rows.note(index, change));
            rows.rows[index].text.clone_from(&plain);
        }
        let found: Vec<_> =
            code(&plain).filter_map(|(at, sign)| Some((at, OPERATORS.iter().find(|it| it.0 == sign)?))).collect();
        found.into_iter().rev().for_each(|(at, (sign, own))| plain.replace_range(at..at + sign.len_utf8(), own));
        rows.change(index, plain, "printed signs such as ↑ and ≠ were taken as BASIC's own");
    }
}
