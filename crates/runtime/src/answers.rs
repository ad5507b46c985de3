//! `INPUT` for the dialects that take an answer piece by piece, and `GET`.

use crate::{Done, Machine, Purpose, Stop, Text};
use mundart_dialect::{ErrorKind, Quirk};
use mundart_ir::{Entered, Print};
use mundart_numbers::Word;
use mundart_syntax::ast::Type;

/// The answer that is being taken.
#[derive(Default)]
pub(crate) struct Answer {
    line: Vec<u8>,
    /// Where the next piece starts, unless the line is used up.
    next: Option<usize>,
    /// What follows the last piece.
    after: Option<u8>,
    on_paper: bool,
}

impl Machine {
    pub(crate) fn begin_answer(&mut self, prompt: Word, on_paper: bool) -> Done {
        self.answer.on_paper = on_paper;
        self.ask_for_line(&self.characters(prompt))?;
        if self.answer.line.is_empty() && self.dialect.has(Quirk::EmptyAnswerStops) {
            return Err(Stop::Unanswered.into());
        }
        Ok(())
    }

    fn ask_for_line(&mut self, prompt: &[u8]) -> Done {
        let line = self.console.read_line(prompt, Purpose::Answer, Entered::NewLine)?;
        if self.answer.on_paper && !self.console.is_copied {
            self.put(Print::PRINTER, &[prompt, &line, b"\r\n"].concat())?;
        }
        if line.is_empty() && self.dialect.has(Quirk::EmptyAnswerSkips) {
            return Err(Stop::Unanswered.into());
        }
        (self.answer.line, self.answer.next) = (line, Some(0));
        Ok(())
    }

    /// The line and where its next piece starts, after asking for another if need be.
    fn rest_of_answer(&mut self) -> Done<(Vec<u8>, usize)> {
        if self.answer.next.is_none() {
            self.ask_for_line(b"?? ")?;
        }
        Ok((self.answer.line.clone(), self.answer.next.take().unwrap_or(0)))
    }

    pub(crate) fn piece(&mut self, ty: Type) -> Done<Word> {
        let (line, start) = self.rest_of_answer()?;
        let scanned = self.scan(ty, &line[start..])?;
        self.answer.after = scanned.rest.first().copied();
        self.answer.next = (self.answer.after == Some(b',')).then(|| line.len() - scanned.rest.len() + 1);
        self.fit(scanned.item, ty)
    }

    pub(crate) fn whole_piece(&mut self) -> Done<Word> {
        let (line, _) = self.rest_of_answer()?;
        self.answer.after = None;
        self.new_text(&line[..line.len().min(self.dialect.limits.text.into())])
    }

    pub(crate) fn end_piece(&mut self) -> Done {
        if matches!(self.answer.after, None | Some(b',' | b':')) {
            return Ok(());
        }
        self.console.say(self.dialect.texts.redo);
        Err(Stop::Again.into())
    }

    pub(crate) fn finish_answer(&mut self) {
        if self.answer.after.is_some() {
            self.console.say(self.dialect.texts.extra);
        }
    }

    pub(crate) fn get_key(&mut self, ty: Type) -> Done<Word> {
        match (self.console.poll_key()?, ty) {
            (None, _) => Ok(Word::ZERO),
            (Some(key), Type::Text) => Ok(Text::character(key).word()),
            (Some(key), _) => match self.scan(ty, &[key])? {
                scanned if matches!(scanned.rest, [] | b"," | b":") => self.fit(scanned.item, ty),
                _ => Err(Stop::error(ErrorKind::Syntax, "GET wants a digit for a number")),
            },
        }
    }
}
