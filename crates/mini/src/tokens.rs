//! The first stage: cutting a text into words, and dropping its blanks and comments.

use crate::Position;

/// What CP/M puts after the end of a text.
pub(crate) const END_OF_FILE: u8 = 0x1A;
const BYTE_ORDER_MARK: &[u8] = b"\xEF\xBB\xBF";

/// A word, or a text with its quotes.
#[derive(Clone, Copy)]
pub(crate) struct Token<'a> {
    pub text: &'a [u8],
    pub position: Position,
}

impl Token<'_> {
    /// The start of it, fit for a message.
    pub(crate) fn shown(&self) -> String {
        self.text[..self.text.len().min(16)].escape_ascii().to_string()
    }
}

/// The tokens of each row.
pub(crate) fn rows(file: &[u8]) -> impl Iterator<Item = Vec<Token<'_>>> {
    let file = file.strip_prefix(BYTE_ORDER_MARK).unwrap_or(file);
    let text = file.split(|&byte| byte == END_OF_FILE).next().unwrap_or_default();
    text.split(|&byte| byte == b'\n').zip(1..).map(|(text, row)| cut(text, row))
}

fn cut(text: &[u8], row: usize) -> Vec<Token<'_>> {
    let (mut tokens, mut rest) = (Vec::new(), text.trim_ascii_start());
    loop {
        let length = match rest {
            [] | [b';', ..] => return tokens,
            [b'"', quoted @ ..] => quoted.iter().position(|&byte| byte == b'"').map(|inside| inside + 2),
            _ => rest.iter().position(|&byte| byte == b';' || byte.is_ascii_whitespace()),
        };
        let (token, after) = rest.split_at(length.unwrap_or(rest.len()));
        tokens.push(Token { text: token, position: Position { row, column: text.len() - rest.len() + 1 } });
        rest = after.trim_ascii_start();
    }
}
