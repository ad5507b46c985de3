//! The operations of EUMEL BASIC and ELAN.

mod common;
mod decimal;
mod elan;
mod files;
mod image;
mod input;
mod texts;

use crate::{Done, Machine, Settings, Stop, Text};
use mundart_dialect::ErrorKind;
use mundart_display::{Action, Part, Tone};
use mundart_ir::Print;
use mundart_numbers::{Format, Number, ReadAs, Word};
use mundart_syntax::ast::{Eumel as E, Type};
use std::collections::VecDeque;
use std::time::Duration;

const BEEP: Tone = Tone { frequency: 880.0, duration: Duration::from_millis(200), volume: 0.5 };

#[derive(Default)]
pub(crate) struct State {
    /// `printer (0)` has been called.
    pub prints_on_console: bool,
    /// The `COMMON` area is to start empty, whatever an earlier run has left.
    ignores_common: bool,
    answers: VecDeque<Vec<u8>>,
    image: image::Filling,
    /// Those that `FILES` has room for.
    files: Vec<Option<files::Open>>,
    /// Those that only ELAN has named.
    other_files: Vec<files::Open>,
    common: common::Area,
    elan: elan::State,
}

impl State {
    pub(crate) fn new(settings: &Settings) -> Self {
        Self { ignores_common: settings.new_common, ..Self::default() }
    }

    /// What the next program of a `CHAIN` starts with.
    fn next(&self) -> Self {
        Self { prints_on_console: self.prints_on_console, ignores_common: self.ignores_common, ..Self::default() }
    }
}

fn truth(holds: bool) -> Word {
    Word::from_int(-i64::from(holds))
}

fn code(word: Word) -> Done<u8> {
    u8::try_from(word.int()).map_err(|_| Stop::illegal("a character code must be from 0 to 255"))
}

impl Machine {
    pub(crate) fn eumel(&mut self, operation: E, arguments: &[Word]) -> Done<Word> {
        let text = match (operation, arguments) {
            (E::Elan(operation), _) => return self.elan(operation, arguments),
            (E::Standard, &[x]) => self.decimal(x).standard(),
            (E::Exact, &[x]) => self.decimal(x).exact(),
            (E::Extract, &[text, first, last])
                if !(1..=last.int()).contains(&first.int()) || last.int() > self.text(text).len() as i64 =>
            {
                return Err(Stop::illegal(format!("the string has no characters {} to {}", first.int(), last.int())));
            }
            (E::Extract, &[text, first, last]) => {
                return Ok(Text::of(text).slice(first.int() as u32 - 1, (last.int() - first.int()) as u32 + 1).word());
            }
            (E::Replace, &[text, old, new, count, start]) => {
                texts::replace([text, old, new].map(|it| self.text(it)), count.int(), start.int())?
            }
            (E::Repeat, &[text, count]) => texts::repeat(self.text(text), count.int())?,
            (E::Pad, &[text, length, fill]) => {
                let text = self.text(text);
                [text, &vec![code(fill)?; (length.int() as usize).saturating_sub(text.len())]].concat()
            }
            (E::Depad, &[text, fill]) => {
                let (text, fill) = (self.text(text), code(fill)?);
                text[..text.iter().rposition(|&byte| byte != fill).map_or(0, |last| last + 1)].into()
            }
            (E::Piece, &[text, delimiter, index]) => {
                let delimiter = code(delimiter)?;
                let piece = self.text(text).split(|&byte| byte == delimiter).nth(index.int() as usize);
                piece.ok_or_else(|| Stop::illegal("the string has fewer parts than there are variables"))?.into()
            }
            (E::Filled, []) => self.eumel.image.finish(),
            (E::Answer, []) => self.eumel.answers.pop_front().unwrap_or_default(),
            (E::Read, &[file]) => self.eumel_file(file)?.read()?,
            _ => return self.eumel_number(operation, arguments),
        };
        texts::check_length(text.len())?;
        self.new_text(&text)
    }

    fn eumel_number(&mut self, operation: E, arguments: &[Word]) -> Done<Word> {
        Ok(match (operation, arguments) {
            (E::Number, &[text]) => self.whole_text_number(self.text(text)).ok_or_else(|| {
                let text = String::from_utf8_lossy(&self.text(text)[..self.text(text).len().min(40)]);
                Stop::error(ErrorKind::TypeMismatch, format!("\"{text}\" is not a number"))
            })?,
            (E::Scan, &[text, part, which, start]) => {
                Word::from_int(texts::scan(self.text(text), self.text(part), which.int(), start.int())?)
            }
            (E::Ask, &[types, has_eof]) => truth(self.ask_values(&self.characters(types), has_eof != Word::ZERO)?),
            (E::AskLine, &[question, has_eof]) => {
                truth(self.ask_line(&self.characters(question), has_eof != Word::ZERO)?)
            }
            (E::Where, &[file]) => Word::from_f64((self.eumel_file(file)?.next + 1) as f64),
            (E::Lines, &[file]) => Word::from_f64(self.eumel_file(file)?.lines.len() as f64),
            (E::Shared, &[letter]) => truth(self.next_shared(self.text(letter)[0])?),
            _ => self.eumel_action(operation, arguments).map(|()| Word::ZERO)?,
        })
    }

    fn eumel_action(&mut self, operation: E, arguments: &[Word]) -> Done {
        let text = |this: &Self, word| this.text(word).to_vec();
        match (operation, arguments) {
            (E::Image, &[image, is_print]) => {
                self.eumel.image = image::Filling::new(self.text(image), is_print != Word::ZERO)
            }
            (E::NumberField, &[x]) => self.eumel.image.put(image::Datum::Number(self.decimal(x)))?,
            (E::TextField, &[word]) => self.eumel.image.put(image::Datum::Text(text(self, word)))?,
            (E::FreshLine, []) => self.send(Print::PRINTER, |carriage, out| {
                if carriage.column != 0 {
                    carriage.new_line(out)
                }
            })?,
            (E::Files, &[count]) => self.eumel.files.resize_with(count.int() as usize, || None),
            (E::Open, &[file, name]) => self.open_eumel_file(file, name)?,
            (E::Scratch, &[file]) => self.eumel_file(file)?.scratch(),
            (E::Append, &[file]) => self.eumel_file(file).map(|file| file.next = file.lines.len())?,
            (E::Seek, &[file, line]) => self.eumel_file(file)?.seek(line.f64().round())?,
            (E::Write, &[file, line]) => {
                let line = text(self, line);
                self.eumel_file(file)?.write(line)?;
            }
            (E::Share, &[name, letter]) => self.eumel.common.share(&text(self, name), self.text(letter)[0]),
            (E::Delay, &[tenths]) => self.console.delay(Duration::from_millis(tenths.int().max(0) as u64 * 100))?,
            (E::Beep, []) => self.console.sound(BEEP)?,
            (E::Erase, []) => {
                self.console.fresh_line();
                self.console.act(&[Action::Place(0, 0), Action::EraseScreen(Part::Whole)]);
            }
            _ => {
                return Err(Stop::error(ErrorKind::Internal, format!("the runtime has no {operation:?} of this form")));
            }
        }
        Ok(())
    }

    fn decimal(&self, x: Word) -> decimal::Decimal {
        let format = self.format(Type::Single);
        decimal::Decimal(Format::Decimal13.digits(format.convert(x, Format::Decimal13).unwrap_or(x)))
    }

    /// The number that all of `text` spells, apart from blanks round it.
    fn whole_text_number(&self, text: &[u8]) -> Option<Word> {
        let text = text.trim_ascii();
        let is_numeral = text.iter().any(u8::is_ascii_digit) && std::str::from_utf8(text).ok()?.parse::<f64>().is_ok();
        let reading =
            is_numeral.then(|| self.symbols.formats.read(text, ReadAs::Double)).filter(|it| it.overflows == 0)?;
        Some(match reading.value {
            Number::Integer(value) => self.single(value.into()),
            Number::Single(word) | Number::Double(word) => word,
        })
    }
}
