//! Turns typed text into the stored form, for BASIC-80.
//!
//! From version 5 on a keyword counts only as a whole word, so `FORI` and `TOTAL` are names. What digits become
//! depends on what came before them: see [`Digits`].

use crate::Fault;
use crate::token::{Token, Verbatim};
use mundart_dialect::{Dialect, ErrorKind, Keyword, Lexis, Quirk, Role, Spelling};
use mundart_numbers::{Number, ReadAs};

/// A line in the stored form.
#[derive(Default)]
pub(crate) struct Tokenised {
    pub code: Vec<u8>,
    /// For each byte of `code`, where it came from in the text.
    pub columns: Vec<u16>,
    /// How many constants were too large and became the largest number.
    pub overflows: usize,
}

impl Tokenised {
    /// Adds a token that came from this `column` of the text.
    pub(crate) fn put(&mut self, token: Token, column: usize) {
        token.encode(&mut self.code);
        self.columns.resize(self.code.len(), column as u16);
    }
}

/// What a digit starts.
#[derive(Clone, Copy, PartialEq)]
enum Digits {
    Constant,
    /// After `GOTO` and its kin, until the next name, keyword or colon.
    LineNumber,
    /// After a name, even across blanks: the digit stays a character.
    Text,
}

struct Tokeniser<'a> {
    dialect: &'static Dialect,
    text: &'a [u8],
    at: usize,
    digits: Digits,
    verbatim: Verbatim,
    output: Tokenised,
}

/// Tokenises `text` from the byte `start` on.
pub(crate) fn tokenise(dialect: &'static Dialect, text: &[u8], start: usize) -> Result<Tokenised, Fault> {
    let (verbatim, output) = Default::default();
    let mut tokeniser = Tokeniser { dialect, text, at: start, digits: Digits::Constant, verbatim, output };
    while let Some(&byte) = text.get(tokeniser.at) {
        tokeniser.step(byte)?;
    }
    Ok(tokeniser.output)
}

/// Reads a line number, in which blanks usually do not count. It ends before the digit that would make it too large.
/// Gives the number and the length up to its last digit.
pub(crate) fn line_number(dialect: &Dialect, text: &[u8]) -> Option<(u16, usize)> {
    let mut found = None;
    for (at, &byte) in text.iter().enumerate() {
        if is_blank(byte) && (found.is_none() || !dialect.has(Quirk::SolidLineNumbers)) {
            continue;
        }
        let so_far = found.map_or(0, |(number, _)| number);
        if !byte.is_ascii_digit() || so_far > dialect.limits.line_number / 10 {
            break;
        }
        found = Some((so_far * 10 + u16::from(byte - b'0'), at + 1));
    }
    found
}

/// Is it a character that the originals skip between tokens?
pub fn is_blank(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t' | b'\n')
}

/// Do the digits of a crunched line number go on at `rest`, which makes it too large?
pub(crate) fn check_line_number(dialect: &Dialect, rest: &[u8]) -> Result<(), Fault> {
    if dialect.rules.lexis == Lexis::Crunched && rest.first().is_some_and(u8::is_ascii_digit) {
        return Err(Fault::new(ErrorKind::Syntax, format!("line numbers go up to {}", dialect.limits.line_number)));
    }
    Ok(())
}

pub(crate) fn continues_name(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'.'
}

fn starts_with(text: &[u8], word: &str) -> bool {
    text.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word.as_bytes()))
}

impl Tokeniser<'_> {
    fn step(&mut self, byte: u8) -> Result<(), Fault> {
        let rest = &self.text[self.at..];
        if self.verbatim.is_on() || byte == b'"' || is_blank(byte) {
            self.put(Token::Char(byte), 1);
        } else if let Some((spelling, length)) = self.keyword(rest) {
            self.put_keyword(spelling, length);
        } else if byte.is_ascii_alphabetic() {
            rest.iter()
                .take(if self.is_crowded() { 1 } else { rest.len() })
                .take_while(|&&b| continues_name(b))
                .for_each(|b| self.put(Token::Char(b.to_ascii_uppercase()), 1));
            self.digits = Digits::Text;
        } else if byte.is_ascii_digit() || byte == b'.' {
            match (self.digits, line_number(self.dialect, rest)) {
                (Digits::Constant, _) => self.constant(rest)?,
                (Digits::LineNumber, Some((number, length))) => self.put(Token::LineNumber(number), length),
                _ => self.put(Token::Char(byte), 1),
            }
        } else if byte == b'&' {
            self.constant(rest)?;
        } else {
            self.end_name();
            self.put(if byte < b' ' { Token::Char(b' ') } else { Token::plain(byte) }, 1);
        }
        if byte == b':' {
            self.digits = Digits::Constant;
        }
        Ok(())
    }

    fn is_crowded(&self) -> bool {
        self.dialect.rules.lexis == Lexis::Crowded
    }

    /// The longest keyword that `rest` starts with, and how much of it that takes.
    fn keyword(&self, rest: &[u8]) -> Option<(&'static Spelling, usize)> {
        let whole_word = |spelling: &Spelling| {
            let open_ended = !spelling.text.starts_with(|c: char| c.is_ascii_alphabetic())
                || spelling.text.ends_with('(')
                || matches!(spelling.keyword, Keyword::Fn | Keyword::Usr);
            open_ended || self.is_crowded() || !rest.get(spelling.text.len()).copied().is_some_and(continues_name)
        };
        let spellings = self.dialect.keywords.starting_with(rest.first()?.to_ascii_uppercase());
        let listed = spellings.filter(|k| starts_with(rest, k.text) && whole_word(k)).max_by_key(|k| k.text.len());
        listed.map(|spelling| (spelling, spelling.text.len())).or_else(|| self.split_jump(rest))
    }

    /// `GO TO` or `GO SUB` with any number of blanks, which version 5 knows.
    fn split_jump(&self, rest: &[u8]) -> Option<(&'static Spelling, usize)> {
        let tail = rest.get(3..).filter(|_| starts_with(rest, "GO ") && !self.is_crowded())?;
        let word = tail.trim_ascii_start();
        let at = rest.len() - word.len();
        let (keyword, length) = match self.dialect.has(Quirk::CarelessGosub) {
            false if starts_with(word, "TO") => (Keyword::Goto, at + 2),
            false if starts_with(word, "SUB") => (Keyword::Gosub, at + 3),
            // It checks neither the `S` nor the character after the word, which it swallows.
            true if starts_with(tail.get(1..)?, "UB") => (Keyword::Gosub, 7),
            true if at > 3 && starts_with(word, "TO") => (Keyword::Gosub, at + 3),
            _ => return None,
        };
        Some((self.dialect.spelling(keyword)?, length.min(rest.len())))
    }

    fn put_keyword(&mut self, spelling: &'static Spelling, length: usize) {
        if matches!(spelling.keyword, Keyword::Else | Keyword::Apostrophe) {
            self.put(Token::Char(b':'), 0);
        }
        if spelling.keyword == Keyword::Apostrophe {
            self.put_hidden(Keyword::Rem);
        }
        self.put(Token::Keyword(spelling), 0);
        if spelling.keyword == Keyword::While && self.dialect.has(Quirk::MarksWhile) {
            self.put_hidden(Keyword::Plus);
        }
        self.at += length;
        match spelling.role {
            Role::BeforeLineNumber => self.digits = Digits::LineNumber,
            _ if spelling.text.len() == 1 && spelling.keyword != Keyword::Print => self.end_name(),
            _ => self.digits = Digits::Constant,
        }
    }

    fn put_hidden(&mut self, keyword: Keyword) {
        if let Some(spelling) = self.dialect.spelling(keyword) {
            self.put(Token::Keyword(spelling), 0);
        }
    }

    fn end_name(&mut self) {
        if self.digits == Digits::Text {
            self.digits = Digits::Constant;
        }
    }

    fn constant(&mut self, rest: &[u8]) -> Result<(), Fault> {
        let reading = self.dialect.formats.read(rest, ReadAs::Written);
        Fault::check_reading(&reading)?;
        if reading.overflows > 0 && self.is_crowded() {
            return Err(Fault::new(ErrorKind::Overflow, "a constant is too large"));
        }
        self.output.overflows += usize::from(reading.overflows);
        let token = match reading.value {
            Number::Integer(bits) if starts_with(rest, "&H") && reading.length > 1 => Token::Hex(bits as u16),
            Number::Integer(bits) if rest.starts_with(b"&") => Token::Octal(bits as u16),
            value => Token::Number(value),
        };
        self.put(token, reading.length.max(1));
        Ok(())
    }

    fn put(&mut self, token: Token, length: usize) {
        self.output.put(token, self.at);
        self.verbatim.pass(token);
        self.at += length;
    }
}
