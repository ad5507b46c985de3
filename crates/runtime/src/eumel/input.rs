//! `INPUT` and `RKB`. With `EOF`, an answer that is missing, or the end of the input, takes that way.

use crate::{Done, Halt, Machine, Purpose, Stop};
use mundart_ir::Entered;

/// The items between the commas, each with whether it is in quotes. `None` if a quotation mark is out of place.
fn items(mut line: &[u8]) -> Option<Vec<(&[u8], bool)>> {
    let mut items = Vec::new();
    while let rest @ [first, ..] = line.trim_ascii() {
        let is_quoted = *first == b'"';
        let end = if is_quoted {
            2 + rest[1..].iter().position(|&byte| byte == b'"')?
        } else {
            rest.iter().take_while(|&&byte| byte != b',').count()
        };
        items.push((if is_quoted { &rest[1..end - 1] } else { rest[..end].trim_ascii() }, is_quoted));
        line = match rest[end..].trim_ascii() {
            [] => &[],
            after => after.strip_prefix(b",")?,
        };
    }
    Some(items)
}

impl Machine {
    pub(super) fn answer_line(&mut self, question: &[u8], has_eof: bool) -> Done<Vec<u8>> {
        let purpose = if has_eof { Purpose::OptionalAnswer } else { Purpose::Answer };
        match self.console.read_line(question, purpose, Entered::NewLine) {
            Err(stop) if has_eof && *stop == Stop::Halt(Halt::OutOfKeys) => {
                self.console.fresh_line();
                Ok(Vec::new())
            }
            line => line,
        }
    }

    pub(super) fn ask_values(&mut self, types: &[u8], has_eof: bool) -> Done<bool> {
        if !self.console.is_reading() {
            self.eumel.answers.clear();
        }
        while let wanted @ [_, ..] = &types[self.eumel.answers.len()..] {
            let line = self.answer_line(if wanted.len() == types.len() { b"? " } else { b"?? " }, has_eof)?;
            let fits = |(&(item, is_quoted), &ty): (&(&[u8], bool), &u8)| {
                let number = || self.whole_text_number(item).filter(|_| !is_quoted);
                ty == b'T' || number().is_some_and(|number| ty == b'D' || number.f64().abs() < 32768.0)
            };
            let Some(items) = items(&line).filter(|items| items.iter().zip(wanted).all(fits)) else {
                self.console.say("Incorrect format - retype line");
                continue;
            };
            if items.len() > wanted.len() {
                self.console.say("Too much input-excess ignored");
            } else if items.len() < wanted.len() && has_eof {
                return Ok(false);
            }
            self.eumel.answers.extend(items.iter().take(wanted.len()).map(|(item, _)| item.to_vec()));
        }
        Ok(true)
    }

    pub(super) fn ask_line(&mut self, question: &[u8], has_eof: bool) -> Done<bool> {
        self.eumel.answers = [self.answer_line(question, has_eof)?].into();
        Ok(!self.eumel.answers[0].is_empty())
    }
}
