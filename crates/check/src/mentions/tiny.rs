//! The mentions in Tiny BASIC, where only the parser can tell a variable from the start of a word.

use super::{Mention, Subject};
use mundart_syntax::ast::StatementKind as S;
use mundart_syntax::{Program, Script};

pub(super) fn mentions(program: &Program) -> Vec<Mention> {
    let (script, mut found) = (Script::new(program), Vec::new());
    for (position, statement) in script.statements() {
        let Some(line) = script.line(position) else { continue };
        let (code, start) = (line.code(), usize::from(statement.at));
        let mut names: Vec<_> = statement.places().map(|place| (usize::from(place.at), &place.name)).collect();
        match &statement.kind {
            S::Next(Some(place)) => names.push((place.at.into(), &place.name)),
            S::For(header) => {
                let head = code.iter().skip(start).take_while(|&&byte| byte != b'=').enumerate();
                let last_letter = head.filter(|(_, byte)| byte.is_ascii_alphabetic()).last();
                names.extend(last_letter.map(|(at, _)| (start + at, &header.counter)));
            }
            _ => {}
        }
        // The parser has variables of its own, all with longer names.
        let here = names.into_iter().filter_map(|(at, name)| match name.text.as_bytes() {
            b"@" => Some((at, Subject::Array("@".into()))),
            [b'A'..=b'Z'] => Some((at, Subject::Variable(name.text.to_string()))),
            _ => None,
        });
        found.extend(here.map(|(at, it)| Mention::new(program.dialect, line, at..at + 1, it)));
    }
    for (_, line) in program.lines() {
        for (stored, number) in line.references(program.dialect) {
            // A number can be spelt `HEX(A)`.
            let (length, mut mention) =
                (stored.len(), Mention::new(program.dialect, line, stored, Subject::Line(number)));
            mention.columns.end = mention.columns.start + length;
            found.push(mention);
        }
    }
    found.sort_by_key(|it| (it.line.number, it.at));
    found.dedup_by(|a, b| (a.line.number, a.at) == (b.line.number, b.at));
    found
}
