//! Turns typed text into the stored form, for the dialects that find a keyword anywhere.
//!
//! At each character the keywords are tried in the order of their table, so `FORI=ATOB` is a loop and `TREND` is
//! not a name. Numbers stay as they were typed.

use crate::token::{Token, Verbatim};
use crate::tokenise::Tokenised;
use mundart_dialect::{Dialect, Role};

/// Tokenises `text` from the byte `at` on. With `folds`, small letters count as capitals.
pub(crate) fn crunch(dialect: &'static Dialect, text: &[u8], mut at: usize, folds: bool) -> Tokenised {
    let fold = |byte: u8| if folds { byte.to_ascii_uppercase() } else { byte };
    let (mut output, mut verbatim) = (Tokenised::default(), Verbatim::default());
    while let Some(&byte) = text.get(at) {
        let keyword = || {
            let mut keywords = dialect.keywords.starting_with(fold(byte));
            keywords.find_map(|spelling| {
                let length = spelt(spelling.text, &text[at..], fold)?;
                let counts = spelling.role != Role::BeforeBracket || text.get(at + length) == Some(&b'(');
                counts.then_some((Token::Keyword(spelling), length))
            })
        };
        let (token, length) = match verbatim.is_on() {
            true => (Token::Char(byte), 1),
            false => keyword().unwrap_or((Token::plain(fold(byte)), 1)),
        };
        output.put(token, at);
        verbatim.pass(token);
        at += length;
    }
    output
}

/// The length of `word` at the start of `text`, if it stands there.
fn spelt(word: &str, text: &[u8], fold: impl Fn(u8) -> u8) -> Option<usize> {
    word.bytes().try_fold(0, |at, letter| match letter {
        b' ' => Some(at + text[at..].iter().take_while(|&&byte| byte == b' ').count()),
        _ => (fold(*text.get(at)?) == letter).then_some(at + 1),
    })
}
