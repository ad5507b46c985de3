//! `INPUT #`, `LINE INPUT #` and `INPUT$` from a file, or from the buffer of a random file.

use super::{Access, wrong_mode};
use crate::input::{Item, without_last_blanks};
use crate::{Done, Machine, Stop};
use mundart_dialect::{ErrorKind, Quirk};
use mundart_numbers::Word;
use mundart_syntax::ast::Type;

/// An open file that is being read.
struct Source<'a> {
    number: u8,
    access: &'a mut Access,
    texts: &'a [u8],
}

/// What ends an item, apart from the end of the file.
#[derive(Clone, Copy, PartialEq)]
enum Until {
    LineEnd,
    /// A comma or the line's end.
    Comma,
    /// A blank, a comma or the line's end.
    Blank,
    Quote,
}

impl Source<'_> {
    fn peek(&self) -> Done<Option<u8>> {
        match &*self.access {
            Access::Input(reader) => Ok(reader.peek()),
            Access::Random(random) => random.peek(self.texts).map(Some),
            Access::Output(_) => Err(wrong_mode(self.number, "input")),
        }
    }

    fn next(&mut self) -> Done<Option<u8>> {
        let byte = self.peek()?;
        match self.access {
            Access::Input(reader) if byte.is_some() => reader.advance(),
            Access::Random(random) => random.advance(),
            _ => {}
        }
        Ok(byte)
    }

    fn eat(&mut self, wanted: u8) -> Done<bool> {
        Ok(self.peek()? == Some(wanted) && self.next()?.is_some())
    }

    fn expect_more(&self) -> Done {
        let ended = || Stop::error(ErrorKind::InputPastEnd, format!("file {} has nothing more to read", self.number));
        self.peek()?.map(drop).ok_or_else(ended)
    }

    fn item(&mut self, until: Until, longest: usize) -> Done<Vec<u8>> {
        let mut text = Vec::new();
        while text.len() < longest
            && let Some(byte) = self.next()?
        {
            match (byte, until) {
                (0, _) => {}
                (b'"', Until::Quote) | (b' ', Until::Blank) => {
                    while self.eat(b' ')? {}
                    if !self.eat(b',')? && self.eat(b'\r')? {
                        self.eat(b'\n')?;
                    }
                    break;
                }
                (_, Until::Quote) => text.push(byte),
                (b',', Until::Comma | Until::Blank) => break,
                (b'\r', _) => {
                    self.eat(b'\n')?;
                    break;
                }
                // LF CR continues a line. Only `LINE INPUT` keeps the two.
                (b'\n', _) => {
                    let pair = &b"\n\r"[..1 + usize::from(self.eat(b'\r')?)];
                    text.extend(if until == Until::LineEnd { pair } else { &[] });
                }
                _ => text.push(byte),
            }
        }
        text.truncate(longest);
        Ok(text)
    }
}

impl Machine {
    fn source(&mut self, number: u8, if_closed: ErrorKind) -> Done<Source<'_>> {
        let access = &mut self.files.get(number, if_closed)?.access;
        if matches!(access, Access::Random(_)) && self.dialect.has(Quirk::EarlyFileStatements) {
            return Err(wrong_mode(number, "input"));
        }
        Ok(Source { number, access, texts: &self.texts.bytes })
    }

    /// Anything that is not a number reads as 0, with no error.
    pub(crate) fn input_item(&mut self, number: u8, ty: Type) -> Done<Word> {
        let longest = self.dialect.limits.text.into();
        let mut source = self.source(number, ErrorKind::BadFileMode)?;
        while source.eat(b' ')? {}
        source.expect_more()?;
        let item = match ty {
            Type::Text if source.eat(b'"')? => Item::Text(source.item(Until::Quote, longest)?),
            Type::Text => Item::Text(without_last_blanks(&source.item(Until::Comma, longest)?)),
            _ => {
                let text = source.item(Until::Blank, longest)?;
                Item::Number(self.read_number(ty, &text)?.value)
            }
        };
        self.fit(item, ty)
    }

    pub(crate) fn input_line(&mut self, number: u8) -> Done<Word> {
        let longest = self.dialect.limits.text.into();
        let mut source = self.source(number, ErrorKind::BadFileMode)?;
        source.expect_more()?;
        let line = source.item(Until::LineEnd, longest)?;
        self.new_text(&line)
    }

    pub(crate) fn input_bytes(&mut self, number: u8, count: u8) -> Done<Vec<u8>> {
        let mut source = self.source(number, ErrorKind::InputPastEnd)?;
        (0..count).map(|_| source.expect_more().and_then(|()| source.next()).map(Option::unwrap_or_default)).collect()
    }
}
