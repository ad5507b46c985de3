//! `INPUT` and `LINE INPUT`, and the list of items that an answer and a `DATA` statement share.

use crate::{Done, Machine, Purpose, Stop};
use mundart_dialect::{Answers, Quirk};
use mundart_ir::{Entered, Input};
use mundart_numbers::{Number, Word};
use mundart_syntax::ast::Type;
use mundart_syntax::is_blank;

/// One value of a list, not yet fitted to its variable.
pub(crate) enum Item {
    Number(Number),
    Text(Vec<u8>),
}

/// An item, and what reading it left.
pub(crate) struct Scanned<'a> {
    pub item: Item,
    /// It starts with a comma or is empty, unless the item was followed by something that is no part of it.
    pub rest: &'a [u8],
    pub overflowed: bool,
}

fn skip_blanks(text: &[u8]) -> &[u8] {
    &text[text.iter().take_while(|&&byte| is_blank(byte)).count()..]
}

impl Machine {
    pub(crate) fn input(&mut self, step: &Input, argument: Word) -> Done<Word> {
        match *step {
            Input::Ask(ref types, entered) => self.ask(argument, types, entered)?,
            Input::Answer(ty) => {
                let item = self.answers.pop_front().unwrap_or(Item::Number(Number::Integer(0)));
                return self.fit(item, ty);
            }
            Input::Line(entered) => {
                let line = self.prompt(argument, entered)?;
                return self.new_text(&line);
            }
            Input::Begin { on_paper } => self.begin_answer(argument, on_paper)?,
            Input::Piece(ty) => return self.piece(ty),
            Input::WholePiece => return self.whole_piece(),
            Input::EndPiece => self.end_piece()?,
            Input::Finish => self.finish_answer(),
            Input::Key(ty) => return self.get_key(ty),
            Input::FileItem(ty) => return self.input_item(argument.0 as u8, ty),
            Input::FileLine => return self.input_line(argument.0 as u8),
            Input::StartData => self.data.start(),
            Input::Data(ty) => return self.read_data(ty),
            Input::EndData { last } => self.data.end_item(last).ok_or_else(|| self.data.misfit())?,
            Input::Restore(position) => self.data.restore(position),
        }
        Ok(Word::ZERO)
    }

    fn prompt(&mut self, prompt: Word, entered: Entered) -> Done<Vec<u8>> {
        let mut line = self.console.read_line(&self.characters(prompt), Purpose::Answer, entered)?;
        line.truncate(self.dialect.limits.text.into());
        Ok(line)
    }

    /// The whole answer is checked before any of it is assigned.
    fn ask(&mut self, mut prompt: Word, types: &[Type], entered: Entered) -> Done {
        loop {
            let line = self.prompt(prompt, entered)?;
            self.answers.clear();
            let mut rest = Some(&line[..]);
            for (index, &ty) in types.iter().enumerate() {
                let Some(text) = rest else { break };
                let scanned = self.scan(ty, text)?;
                rest = match scanned.rest {
                    _ if scanned.overflowed => None,
                    [] if index + 1 == types.len() => Some(&[]),
                    [b',', more @ ..] if index + 1 < types.len() => Some(more),
                    _ => None,
                };
                self.answers.push_back(scanned.item);
            }
            if rest.is_some() {
                return Ok(());
            }
            self.console.say(self.dialect.texts.redo);
            if self.dialect.has(Quirk::RedoesWithoutPrompt) {
                prompt = self.new_text(b"? ")?;
            }
        }
    }

    /// Reads the first item of `text` for a variable of type `ty`.
    pub(crate) fn scan<'a>(&mut self, ty: Type, text: &'a [u8]) -> Done<Scanned<'a>> {
        let text = skip_blanks(text);
        let up_to = |text: &[u8], end: u8| text.iter().position(|&byte| byte == end).unwrap_or(text.len());
        let (item, length, overflowed) = match (ty, text) {
            (Type::Text, [b'"', inner @ ..]) => {
                let length = up_to(inner, b'"');
                (Item::Text(inner[..length].to_vec()), text.len().min(length + 2), false)
            }
            (Type::Text, _) if self.dialect.rules.answers == Answers::Piecemeal => {
                let length = up_to(text, b',').min(up_to(text, b':'));
                (Item::Text(text[..length].to_vec()), length, false)
            }
            (Type::Text, _) => (Item::Text(without_last_blanks(&text[..up_to(text, b',')])), up_to(text, b','), false),
            _ => self.read_number(ty, text).map(|it| (Item::Number(it.value), it.length, it.overflows > 0))?,
        };
        Ok(Scanned { item, rest: skip_blanks(&text[length..]), overflowed })
    }

    pub(crate) fn fit(&mut self, item: Item, ty: Type) -> Done<Word> {
        match item {
            Item::Number(number) => self.as_type(number, ty),
            Item::Text(text) => self.new_text(&text[..text.len().min(self.dialect.limits.text.into())]),
        }
    }

    /// `INPUT$`
    pub(crate) fn input_characters(&mut self, count: u8, file: Option<u8>) -> Done<Word> {
        if count == 0 {
            return Err(Stop::illegal("INPUT$ must read at least one character"));
        }
        let text = match file {
            Some(file) => self.input_bytes(file, count)?,
            None => self.console.keys(count.into())?,
        };
        self.new_text(&text)
    }
}

pub(crate) fn without_last_blanks(text: &[u8]) -> Vec<u8> {
    text[..text.iter().rposition(|&byte| byte != b' ').map_or(0, |last| last + 1)].to_vec()
}
