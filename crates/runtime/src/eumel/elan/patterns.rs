//! `LIKE` and its kin.
//!
//! A pattern is a text. Its characters stand for themselves, but `*` stands for any text, and what lies between two
//! NULs is a piece of a regular expression. `any`, `OR` and the like put those pieces in, so `+` can join patterns.

use super::Answer;
use crate::{Done, Machine, Stop};
use mundart_numbers::Word;
use mundart_syntax::ast::Elan as E;
use regex_lite::Regex;

#[derive(Default)]
pub(super) struct Search {
    /// The last expression, which a loop is likely to use again.
    regex: Option<Regex>,
    /// What the last search has found for each numbered part, with its position.
    parts: Vec<(i64, usize, Vec<u8>)>,
}

/// Each byte is the character of that code.
fn widened(bytes: &[u8]) -> String {
    bytes.iter().copied().map(char::from).collect()
}

fn expression(pattern: &[u8], is_whole: bool) -> String {
    let mut expression = String::new();
    for (index, piece) in pattern.split(|&byte| byte == 0).enumerate() {
        let is_alphabet = expression.ends_with('[');
        let literal = |&byte: &u8| if byte == b'*' && !is_alphabet { ".*?".into() } else { format!("\\x{byte:02x}") };
        expression += &if index % 2 == 0 { piece.iter().map(literal).collect() } else { widened(piece) };
    }
    if is_whole { format!("(?s)^(?:{expression})$") } else { format!("(?s){expression}") }
}

impl Search {
    /// The position of the first match from `start` on, or 0.
    fn run(&mut self, text: &[u8], expression: &str, start: usize) -> Done<usize> {
        let known = self.regex.take().filter(|regex| regex.as_str() == expression);
        let regex =
            known.map_or_else(|| Regex::new(expression), Ok).map_err(|_| Stop::illegal("this is no pattern"))?;
        let (regex, wide) = (self.regex.insert(regex), widened(text));
        let found = text.get(..start).and_then(|before| regex.captures_at(&wide, widened(before).len()));
        let Some(found) = found else { return Ok(0) };
        let part = |number, it: regex_lite::Match| {
            (number, wide[..it.start()].chars().count() + 1, it.as_str().chars().map(|it| it as u8).collect())
        };
        let numbered = |name: &str| Some(part(name.get(1..)?.parse().ok()?, found.name(name)?));
        self.parts = found.get(0).map(|all| part(0, all)).into_iter().collect();
        self.parts.extend(regex.capture_names().flatten().filter_map(numbered));
        Ok(self.parts.first().map_or(0, |all| all.1))
    }
}

impl Machine {
    pub(super) fn elan_pattern(&mut self, operation: E, arguments: &[Word]) -> Done<Option<Answer>> {
        let part = |number: Word| self.eumel.elan.search.parts.iter().rfind(|part| part.0 == number.int());
        Ok(Some(match (operation, arguments) {
            (E::MatchStart, &[number]) => Answer::count(part(number).map_or(0, |part| part.1))?,
            (E::Matched, &[number]) => Answer::Text(part(number).map(|part| part.2.clone()).unwrap_or_default()),
            (E::Search, &[text, pattern, start, is_whole]) => {
                let (text, expression) =
                    (self.text(text).to_vec(), expression(self.text(pattern), is_whole != Word::ZERO));
                Answer::count(self.eumel.elan.search.run(&text, &expression, start.int().max(1) as usize - 1)?)?
            }
            _ => return Ok(None),
        }))
    }
}
