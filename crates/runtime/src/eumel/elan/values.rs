//! Texts and numbers.

use super::Answer;
use crate::eumel::decimal::Decimal;
use crate::eumel::texts::{fit, right_or_stars};
use crate::{Done, Machine, Stop, Text};
use mundart_dialect::ErrorKind;
use mundart_numbers::{Digits, Format, Function, Word};
use mundart_syntax::ast::{Elan as E, Type};

/// EUMEL's codes for Ä, Ö, Ü, ä, ö, ü and ß.
const UMLAUTS: [(u8, char); 7] = [(214, 'ä'), (215, 'ö'), (216, 'ü'), (217, 'ä'), (218, 'ö'), (219, 'ü'), (251, 'ß')];

impl Machine {
    pub(super) fn elan_text(&mut self, operation: E, arguments: &[Word]) -> Done<Option<Answer>> {
        Ok(Some(Answer::Text(match (operation, arguments) {
            (E::Subtext, &[text, first, last]) => {
                let skip = first.int().max(1) - 1;
                let window = Text::of(text).slice(skip as u32, (last.int() - skip).max(0) as u32);
                return Ok(Some(Answer::Number(window.word())));
            }
            (E::Fit, &[text, width]) => fit(self.text(text), width.int()),
            (E::Compress, &[text]) => self.text(text).trim_ascii().into(),
            (E::Overwrite, &[text, position, new]) => {
                let (mut text, skip) = (self.text(text).to_vec(), usize::try_from(position.int() - 1));
                text.iter_mut().skip(skip.unwrap_or(usize::MAX)).zip(self.text(new)).for_each(|(old, new)| *old = *new);
                text
            }
            (E::Letter, &[code]) => self.console.alphabet.spell(&String::from_iter(char::from_u32(code.int() as u32))),
            (E::SortKey, &[text]) => self.sort_key(self.text(text)),
            (E::RealText, &[x]) => self.decimal(x).elan(),
            (E::Fixed, &[x, width, decimals]) => {
                let text = self.decimal(x).fixed(decimals.int().clamp(0, 255) as usize);
                right_or_stars(&text, width.int().max(0) as usize)
            }
            (E::Scientific, &[x, width]) => self.decimal(x).scientific(width.int().max(0) as usize),
            (E::RealBytes, &[x]) => (self.format(Type::Single).to_f64(x) + 0.0).to_le_bytes().into(),
            _ => return Ok(None),
        })))
    }

    pub(super) fn elan_number(&mut self, operation: E, arguments: &[Word]) -> Done<Option<Answer>> {
        Ok(Some(match (operation, arguments) {
            (E::LeadingNumber, &[text]) => {
                let reading = self.read_number(Type::Double, &self.characters(text))?;
                Answer::Number(self.as_type(reading.value, Type::Single)?)
            }
            (E::IsNumeral, &[text, must_be_whole]) => {
                let (text, may_have_point) = (self.text(text), must_be_whole == Word::ZERO);
                let is_whole = || !text.iter().any(|byte| b".eE".contains(byte));
                Answer::Truth(self.whole_text_number(text).is_some() && (may_have_point || is_whole()))
            }
            (E::Round, &[x, decimals]) => self.number_of(self.decimal(x).rounded_at(decimals.int() as i32))?,
            (E::DecimalExponent, &[x]) => Answer::Whole(self.decimal(x).power().into()),
            (E::WithExponent, &[x, power]) => {
                self.number_of(Decimal(Digits { exponent: power.int() as i32 + 1, ..self.decimal(x).0 }))?
            }
            (E::BytesReal, &[text]) => {
                let value = self.text(text).try_into().map(f64::from_le_bytes).ok().filter(|it| it.is_finite());
                let (word, format) = (Word::from_f64(value.unwrap_or(0.0) + 0.0), self.format(Type::Single));
                let converted = Format::Ieee.convert(word, format).and_then(|it| format.apply(Function::Settle, it));
                Answer::Number(self.settle(converted)?)
            }
            _ => return Ok(None),
        }))
    }

    fn number_of(&self, decimal: Decimal) -> Done<Answer> {
        let text = if decimal.0.digits.is_empty() { b"0".into() } else { decimal.exact() };
        let too_large = || Stop::error(ErrorKind::Overflow, "the result is too large");
        self.whole_text_number(&text).map(Answer::Number).ok_or_else(too_large)
    }

    /// Only letters count, capitals are small letters, and an umlaut is two letters.
    pub(super) fn sort_key(&self, text: &[u8]) -> Vec<u8> {
        let mut key = Vec::new();
        for &byte in text {
            let letter = self.console.alphabet.letter(byte).or(UMLAUTS.iter().find(|it| it.0 == byte).map(|it| it.1));
            match letter.and_then(|letter| letter.to_lowercase().next()) {
                Some('ä') => key.extend(b"ae"),
                Some('ö') => key.extend(b"oe"),
                Some('ü') => key.extend(b"ue"),
                Some('ß') => key.extend(b"ss"),
                _ => key.extend((byte.is_ascii_alphabetic() || !byte.is_ascii()).then(|| byte.to_ascii_lowercase())),
            }
        }
        key
    }
}
