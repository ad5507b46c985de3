//! Changing the state between the forms that plain and tuned code hold it in.

use crate::texts::as_character;
use crate::{Machine, Text};
use mundart_ir::{Holder, OpId, Slot, Tuned, Type, small_integer};
use mundart_numbers::Word;

impl Machine {
    /// The number of words that tuning may have to look at.
    pub fn state_size(&self) -> usize {
        self.words.len() + self.arrays.size()
    }

    /// The holders that have only small whole numbers or characters in them, and that nothing has been poked into.
    pub fn narrowable(&self) -> impl Fn(Holder) -> bool + use<> {
        let is_small = |ty, word: &Word| match ty {
            Type::Real(format) => small_integer(format, *word).is_some(),
            Type::Text => Text::of(*word).length <= 1 && !self.texts.is_field(Text::of(*word)),
            Type::Int => false,
        };
        let variables = self.symbols.variables().filter_map(|(name, slot)| {
            (!is_small(Type::of(name.ty, self.symbols.formats), &self.word(slot))).then_some(Holder::Variable(slot))
        });
        let arrays = self.arrays.existing.iter().filter_map(|(&id, array)| {
            let ty = self.symbols.element_type(id);
            (!array.elements.iter().all(|word| is_small(ty, word))).then_some(Holder::Array(id))
        });
        // In guest memory even one character has an address.
        let texts = (self.symbols.variables().map(|(name, slot)| (name, Holder::Variable(slot))))
            .chain(self.symbols.arrays().map(|(name, id)| (name, Holder::Array(id))))
            .filter(|(name, _)| name.ty == mundart_syntax::ast::Type::Text && self.watched().is_some());
        let shown = texts.map(|(_, holder)| holder).chain(self.memory.exposed.iter().copied());
        let wide: rustc_hash::FxHashSet<_> = variables.chain(arrays).chain(shown).collect();
        move |holder| !wide.contains(&holder)
    }

    /// Turns the state into what `tuned` expects.
    pub fn narrow(&mut self, tuned: &Tuned) {
        self.narrowed = Some(tuned.unit.clone());
        self.convert_holders(tuned, |ty, word, bytes| match ty {
            Type::Real(format) => Word::from_int(small_integer(format, word).unwrap_or_default()),
            _ => as_character(&bytes[Text::of(word).range()]).unwrap_or_default(),
        });
    }

    /// Turns it back.
    pub fn widen(&mut self, tuned: &Tuned) {
        self.narrowed = None;
        self.convert_holders(tuned, |ty, word, _| match ty {
            Type::Real(format) => format.from_int(word.int()),
            _ => word,
        });
    }

    /// Turns it back after a wrong guess at `op`, temporaries too, and gives the plain operation to go on at.
    pub fn fall_back(&mut self, tuned: &Tuned, op: OpId) -> OpId {
        let (plain_op, restores) = tuned.way_back(op);
        let restored: Vec<_> = restores
            .map(|restore| match (restore.ty, self.word(restore.from)) {
                // A temporary that is dead may hold anything by now.
                (Type::Real(format), word) => (restore.to, format.from_int(i64::from(word.int() as i32))),
                (_, word) => (restore.to, word),
            })
            .collect();
        restored.into_iter().for_each(|(slot, word)| self.set(slot, word));
        self.widen(tuned);
        plain_op
    }

    /// The variable in `slot` as plain code would hold it.
    pub(crate) fn plain_word(&self, slot: Slot) -> Word {
        match self.narrowed.as_ref().and_then(|unit| unit.narrow.get(&Holder::Variable(slot))) {
            Some(Type::Real(format)) => format.from_int(self.int(slot)),
            _ => self.word(slot),
        }
    }

    /// `convert` also gets the bytes of all strings.
    fn convert_holders(&mut self, tuned: &Tuned, convert: impl Fn(Type, Word, &[u8]) -> Word) {
        for (&holder, &ty) in &tuned.unit.narrow {
            let words = match holder {
                Holder::Variable(slot) => std::slice::from_mut(&mut self.words[slot.index()]),
                Holder::Array(id) => self.arrays.elements(id),
            };
            words.iter_mut().for_each(|word| *word = convert(ty, *word, &self.texts.bytes));
        }
    }
}
