//! What a program took for granted on its own computer, and a player of today does not expect.

use crate::words::spellings;
use mundart_dialect::{Keyword as K, Quirk};
use mundart_syntax::Program;

fn packed_lines(program: &Program) -> impl Iterator<Item = String> {
    program.lines().map(|(_, line)| String::from_utf8_lossy(&line.text(program.dialect)).replace(' ', ""))
}

/// Is it a game of chance that deals the same every time, because nothing seeds its generator?
pub fn repeats_itself(program: &Program) -> bool {
    let dialect = program.dialect;
    let has = |wanted: &[K]| {
        program.lines().any(|(_, line)| spellings(dialect, line).any(|it| wanted.contains(&it.1.keyword)))
    };
    // Drawing numbers until a key is pressed seeds it too.
    has(&[K::Rnd])
        && has(&[K::Input])
        && !has(&[K::Randomize, K::Inkey])
        && !dialect.has(Quirk::StandardRoutines)
        && !packed_lines(program).any(|text| text.to_uppercase().contains("RND(-"))
}

/// Does it compare strings with capitals, and never with small letters?
pub fn expects_capitals(program: &Program) -> bool {
    let (mut capitals, mut small) = (false, false);
    for text in packed_lines(program).filter(|text| text.to_uppercase().contains("IF")) {
        let parts: Vec<_> = text.split('"').collect();
        for [_, compared] in parts.as_chunks().0.iter().filter(|[before, _]| before.ends_with(['=', '<', '>'])) {
            capitals |= compared.contains(char::is_uppercase);
            small |= compared.contains(char::is_lowercase);
        }
    }
    capitals && !small
}
