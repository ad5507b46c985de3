//! Values of the four types as text and as the original's bytes.

use crate::execute::round;
use crate::{Done, Machine, Stop};
use mundart_dialect::{ErrorKind, Rounding};
use mundart_ir::Fault;
use mundart_numbers::{Exception, Format, Formats, Function, Number, ReadAs, Reading, Word};
use mundart_syntax::ast::Type;

/// The format of a single or double.
pub(crate) fn format_of(formats: Formats, ty: Type) -> Format {
    if ty == Type::Double { formats.double } else { formats.single }
}

/// How many bytes the original stores a value in. For a string that is its length and address.
pub(crate) fn stored_size(ty: Type) -> usize {
    match ty {
        Type::Integer => 2,
        Type::Text => 3,
        Type::Single => 4,
        Type::Double => 8,
    }
}

impl Machine {
    pub(crate) fn format(&self, ty: Type) -> Format {
        format_of(self.symbols.formats, ty)
    }

    /// A string as it is, or a number as `STR$` gives it.
    pub(crate) fn spell(&self, ty: Type, word: Word, out: &mut Vec<u8>) {
        match ty {
            Type::Text => out.extend(self.text(word)),
            Type::Integer => self.spell(Type::Single, self.single(word.int()), out),
            Type::Single | Type::Double => self.format(ty).print_digits(word, self.precision, out),
        }
    }

    /// A string's characters, for use while the machine changes.
    pub(crate) fn characters(&self, word: Word) -> Vec<u8> {
        self.text(word).into()
    }

    pub(crate) fn single(&self, value: i64) -> Word {
        self.format(Type::Single).from_int(value)
    }

    /// Reads the number at the start of `text` for a variable of type `ty`.
    pub(crate) fn read_number(&mut self, ty: Type, text: &[u8]) -> Done<Reading> {
        self.accept(self.symbols.formats.read(text, if ty == Type::Double { ReadAs::Double } else { ReadAs::Written }))
    }

    /// Mentions or raises what went wrong in `reading`.
    pub(crate) fn accept(&mut self, reading: Reading) -> Done<Reading> {
        if reading.overflows > 0 {
            self.excuse(Exception::Overflow(Word::ZERO))?;
        }
        Fault::check_reading(&reading)?;
        Ok(reading)
    }

    /// `number` as a value of the numeric type `ty`.
    pub(crate) fn as_type(&mut self, number: Number, ty: Type) -> Done<Word> {
        let (format, word) = match number {
            Number::Integer(value) => (self.format(Type::Single), self.single(value.into())),
            Number::Single(word) => (self.format(Type::Single), word),
            Number::Double(word) => (self.format(Type::Double), word),
        };
        match ty {
            Type::Integer => {
                Ok(Word::from_int(round(format, self.settle(format.apply(Function::SettleInteger, word))?)?.into()))
            }
            _ => self.settle(format.convert(word, self.format(ty))),
        }
    }

    /// The bytes in which the original stores a number, whatever format it is calculated in.
    pub(crate) fn encode(&self, ty: Type, word: Word) -> Vec<u8> {
        if ty == Type::Integer {
            return (word.int() as i16).to_le_bytes().into();
        }
        if let Some(bits) = self.leftovers(ty, word) {
            return bits.to_le_bytes()[..stored_size(ty)].into();
        }
        let stored = format_of(self.dialect.formats, ty);
        stored.to_bytes(
            self.format(ty)
                .convert(word, stored)
                .unwrap_or_else(|too_large| too_large.substitute().unwrap_or_default()),
        )
    }

    /// The number that the original stores as `bytes`.
    pub(crate) fn decode(&self, ty: Type, bytes: &[u8]) -> Done<Word> {
        let stored = format_of(self.dialect.formats, ty);
        let size = match stored {
            Format::Mbf32(_) | Format::Mbf64(_) => stored_size(ty),
            _ if ty == Type::Integer => stored_size(ty),
            _ => stored.to_bytes(Word::ZERO).len(),
        };
        match *bytes.get(..size).ok_or_else(|| Stop::illegal(format!("the string must have {size} characters")))? {
            [low, high] => Ok(Word::from_int(i16::from_le_bytes([low, high]).into())),
            _ => Ok(stored.convert(stored.from_bytes(bytes), self.format(ty)).unwrap_or_default()),
        }
    }

    /// A single as 16 bits. It may be written signed or unsigned, as addresses are.
    pub fn address(&self, word: Word) -> Done<u16> {
        let value = self.format(Type::Single).to_f64(word);
        let rounding = self.dialect.rules.rounding;
        if let Rounding::Down(_) = rounding {
            let valid = (0.0..65536.0).contains(&value).then_some(value as u16);
            return valid.ok_or_else(|| Stop::illegal("an address must be from 0 to 65535"));
        }
        // The original moves a large value below zero before it rounds, so there a half goes down.
        let signed = if value >= 32768.0 { value - 65536.0 } else { value };
        let signed = match rounding {
            // Most addresses are whole, which spares a call of the library.
            _ if f64::from(signed as i16) == signed => signed,
            Rounding::Floor => signed.floor(),
            _ => signed.round(),
        };
        match value < 65536.0 && (-32768.0..32768.0).contains(&signed) {
            true => Ok(signed as i16 as u16),
            false => Err(Stop::error(ErrorKind::Overflow, "a number from -32768 to 65535 is needed here")),
        }
    }
}
