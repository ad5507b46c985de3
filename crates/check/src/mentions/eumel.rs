//! The mentions in a row of EUMEL BASIC. Rows of ELAN have none.
//!
//! Its keywords are not reserved. One counts as a name only where `=` follows it.

use super::{Mention, Subject};
use mundart_analysis::words::{capitals, runs};
use mundart_dialect::Dialect;
use mundart_syntax::Line;
use std::rc::Rc;

const BEFORE_LINE_NUMBER: [&str; 6] = ["GOTO", "GOSUB", "SUB", "THEN", "EOF", "USING"];

pub(super) fn mentions(dialect: &Dialect, line: &Rc<Line>) -> Vec<Mention> {
    let text = line.code();
    let words: Vec<_> = runs(text).into_iter().map(|run| (capitals(text, run.clone()), run)).collect();
    let sign_after = |end: usize| text[end..].trim_ascii_start().first().copied();
    let [(number, label), (keyword, _), ..] = &words[..] else { return Vec::new() };
    let is_basic = number.parse::<u16>().is_ok() && !text.starts_with(b"     ") && sign_after(label.end) != Some(b':');
    let mut found = Vec::new();
    for (index, (word, run)) in words.iter().enumerate().skip(1).filter(|_| is_basic) {
        let (before, sign) = (words[index - 1].0.as_str(), sign_after(run.end));
        let is_code = !(word.starts_with("REM") || ["DATA", "FILES", "CALL"].contains(&word.as_str()));
        if index == 1 && !is_code && sign != Some(b'=') {
            break;
        }
        let is_listed = keyword == "ON" && matches!(found.last(), Some(Mention { subject: Subject::Line(_), .. }));
        let is_target = BEFORE_LINE_NUMBER.contains(&before) || before == "TO" && keyword != "FOR" && keyword != "SETW";
        let is_keyword = || {
            mundart_help::entry(dialect, word).or_else(|| mundart_help::entry(dialect, &format!("{word}:"))).is_some()
                || ["GO", "SUB", "OFF"].contains(&word.as_str())
                || before == "DCL" && ["S", "SINGLE"].contains(&word.as_str())
        };
        let subject = match word.parse() {
            Ok(number) if is_target || is_listed => Subject::Line(number),
            _ if word.starts_with(|first: char| first.is_ascii_digit()) => continue,
            _ if word.starts_with("FN") && word.len() > 2 && word != "FNEND" => Subject::Function(word.clone()),
            _ if sign != Some(b'=') && is_keyword() => continue,
            _ if sign == Some(b'(') => Subject::Array(word.clone()),
            _ => Subject::Variable(word.clone()),
        };
        let defines = before == "DEF" || keyword == "DIM";
        found.push(Mention { defines, ..Mention::new(dialect, line, run.clone(), subject) });
    }
    found
}
