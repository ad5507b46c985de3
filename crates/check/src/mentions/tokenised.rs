//! The mentions in a line of tokens.

use super::{Mention, Subject};
use mundart_analysis::words::code_tokens;
use mundart_dialect::{Dialect, Keyword as K};
use mundart_syntax::{Line, Token};
use std::rc::Rc;

pub(super) fn mentions(dialect: &'static Dialect, line: &Rc<Line>) -> Vec<Mention> {
    let jump = |(stored, number)| Mention::new(dialect, line, stored, Subject::Line(number));
    let mut found: Vec<_> = line.references(dialect).into_iter().map(jump).collect();
    let tokens = code_tokens(dialect, line);
    // A jump that a remark speaks of is none.
    found.retain(|it| tokens.iter().any(|&(at, _)| at == usize::from(it.at)));
    let (mut index, mut statement, mut depth) = (0, None, 0);
    while let Some(&(at, token)) = tokens.get(index) {
        let (stem, suffix) = word(dialect, &tokens[index..]);
        let (before, next) = (index.checked_sub(1).map(|it| tokens[it]), index + (stem.len() + suffix.len()).max(1));
        index = next;
        match (token.keyword(), token.char()) {
            (Some(K::Then | K::Else), _) | (_, Some(b':')) => (statement, depth) = (None, 0),
            (Some(keyword), _) => statement = statement.or(Some(keyword)),
            (_, Some(b'(' | b'[')) => depth += 1,
            (_, Some(b')' | b']')) => depth -= 1,
            _ => {}
        }
        let written = format!("{stem}{suffix}");
        if !stem.starts_with(|first: char| first.is_ascii_uppercase()) || is_grammar(statement, &written) {
            continue;
        }
        let name = format!("{}{suffix}", &stem[..stem.len().min(dialect.limits.name)]);
        let has_bracket = tokens.get(next).is_some_and(|(_, it)| matches!(it.char(), Some(b'(' | b'[')));
        let (start, subject, defines) = match before {
            Some((start, token)) if token.keyword() == Some(K::Fn) => {
                let opener = tokens.iter().rfind(|&&(other, _)| other < start).and_then(|(_, it)| it.keyword());
                (start, Subject::Function(format!("FN{name}")), opener == Some(K::Def))
            }
            _ if has_bracket || statement == Some(K::Erase) => {
                (at, Subject::Array(name), statement == Some(K::Dim) && depth == 0)
            }
            _ => (at, Subject::Variable(name), false),
        };
        let written = if start == at { written } else { format!("FN{written}") };
        let stored = start..tokens[next - 1].0 + 1;
        found.push(Mention { written, defines, ..Mention::new(dialect, line, stored, subject) });
    }
    found.sort_by_key(|it| it.at);
    found
}

/// The name or the digits that `tokens` start with, and the suffix. An exponent's `E` counts among the digits.
fn word(dialect: &Dialect, tokens: &[(usize, Token)]) -> (String, String) {
    let is_crunched = dialect.rules.lexis.finds_keywords_anywhere();
    let start = tokens.first().map_or(0, |&(at, _)| at);
    let joined = tokens.iter().zip(start..).take_while(|&(&(at, _), wanted)| is_crunched || at == wanted);
    let mut bytes = joined.map_while(|((_, token), _)| token.char()).peekable();
    let is_name = bytes.peek().is_some_and(u8::is_ascii_uppercase);
    let mut stem = String::new();
    while let Some(byte) = bytes.next_if(|&byte| match byte {
        b'0'..=b'9' => true,
        b'.' => !(is_name && is_crunched),
        b'A'..=b'Z' => is_name || byte == b'E',
        _ => false,
    }) {
        stem.push(byte.into());
    }
    let suffix = bytes.next_if(|mark| is_name && dialect.limits.suffixes.contains(mark));
    (stem, suffix.map(char::from).into_iter().collect())
}

/// Is `word` part of the statement's form, though it is not reserved?
fn is_grammar(statement: Option<K>, word: &str) -> bool {
    match statement {
        Some(K::DefInt | K::DefSng | K::DefDbl | K::DefStr | K::Option) => true,
        Some(K::SaveTape | K::LoadTape | K::LoadGo) => true,
        Some(K::Field | K::Name) => word == "AS",
        Some(K::Chain) => word == "ALL",
        Some(K::Save | K::Load | K::Run) => ["A", "P", "R"].contains(&word),
        _ => false,
    }
}
