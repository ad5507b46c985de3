//! Zeros that keep their leftover bits.
//!
//! Such a zero is held as a word with an exponent of 0 and those bits, which nothing may calculate with. Lowering sees
//! to it that only certain variables get one, and that it is made plain whenever it is used as a number.

use crate::value::{format_of, stored_size};
use crate::{Done, Machine};
use mundart_ir::{Holder, packed};
use mundart_numbers::{Format, Word};
use mundart_syntax::Script;
use mundart_syntax::ast::Type;

/// In a stored double the sign lies just below the exponent. A word has it on top.
const STORED_SIGN: u32 = 55;
const SIGN: u32 = 63;

impl Machine {
    /// The bytes of `word` as a number, if it is a zero in one of BASIC-80's formats.
    pub(crate) fn leftovers(&self, ty: Type, word: Word) -> Option<u64> {
        match self.format(ty) {
            _ if matches!(ty, Type::Integer | Type::Text) => None,
            Format::Mbf32(_) => Some(word.0).filter(|bits| bits >> 24 == 0),
            Format::Mbf64(_) if word.0 << 1 >> (STORED_SIGN + 1) == 0 => {
                Some(word.0 << 1 >> 1 | word.0 >> SIGN << STORED_SIGN)
            }
            _ => None,
        }
    }

    pub(crate) fn without_leftovers(&self, ty: Type, word: Word) -> Word {
        if self.leftovers(ty, word).is_some() { Word::ZERO } else { word }
    }

    /// The number that is stored as `bytes`, with all of them if it is zero.
    pub(super) fn unpack(&self, ty: Type, bytes: &[u8]) -> Done<Word> {
        let word = self.decode(ty, bytes)?;
        if word != Word::ZERO
            || self.leftovers(ty, word).is_none()
            || self.format(ty) != format_of(self.dialect.formats, ty)
        {
            return Ok(word);
        }
        let bits = bytes[..stored_size(ty)].iter().rfold(0, |bits, &byte| bits << 8 | u64::from(byte));
        Ok(Word(bits & !(1 << STORED_SIGN) | bits >> STORED_SIGN << SIGN))
    }

    /// Learns where a new program can have such zeros, and makes plain those that it would not expect.
    pub(crate) fn expect_leftovers(&mut self, script: &Script) {
        let before = std::mem::replace(&mut self.memory.packed, packed(script));
        let variables = self.symbols.variables().map(|(name, slot)| (name, Holder::Variable(slot)));
        let all = variables.chain(self.symbols.arrays().map(|(name, id)| (name, Holder::Array(id))));
        let changed = all.filter(|(it, _)| before.contains(&it.name) && !self.memory.packed.contains(&it.name));
        for (ty, holder) in changed.map(|(name, holder)| (name.ty, holder)).collect::<Vec<_>>() {
            for index in 0..self.values(holder).len() {
                let word = self.values(holder)[index];
                self.values(holder)[index] = self.without_leftovers(ty, word);
            }
        }
    }
}
