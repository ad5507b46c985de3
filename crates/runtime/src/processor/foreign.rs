//! `CALL` of a routine that the host provides, in a compiled program.

use crate::memory::Value;
use crate::{Done, Foreign, Machine, Stop, Values, Wait};
use mundart_ir::{Holder, Slot};
use mundart_numbers::{Format, Word};
use mundart_syntax::ast::Type;

impl Machine {
    /// Each argument is passed with the whole variable or array that it is in, so a routine can walk along an array.
    pub(crate) fn call_foreign(&mut self, name: &str, addresses: &[Slot]) -> Done {
        // The routine may print, and that must come after what the program has printed.
        if self.console.has_events() {
            return Err(Wait::Turn.into());
        }
        let (mut holders, mut call) = (Vec::new(), Foreign { name, values: Vec::new(), arguments: Vec::new() });
        for &slot in addresses {
            let address = usize::from(self.int(slot) as u16);
            let lost = || Stop::illegal(format!("CALL {name}: the arguments do not fit in 64K together"));
            let Value { holder, ty, index, .. } = self.locate_value(address).ok_or_else(lost)?;
            let known = holders.iter().position(|&(other, _)| other == holder);
            call.arguments.push((known.unwrap_or(holders.len()), index));
            if known.is_none() {
                holders.push((holder, ty));
                call.values.push(self.export(holder, ty));
            }
        }
        let before = call.values.clone();
        self.host.linker.call(&mut call).map_err(|error| Stop::illegal(format!("CALL {name}: {error}")))?;
        for ((holder, ty), (values, before)) in holders.into_iter().zip(call.values.into_iter().zip(before)) {
            match (values, before) {
                (Values::Integers(new), _) => {
                    (0..).zip(new).for_each(|(at, it)| self.values(holder)[at] = Word::from_int(it.into()))
                }
                (Values::Singles(new), Values::Singles(old)) => self.import(holder, ty, new, old)?,
                (Values::Doubles(new), Values::Doubles(old)) => self.import(holder, ty, new, old)?,
                (Values::Texts(new), _) => {
                    (0..).zip(new).try_for_each(|(at, text)| self.update_text(holder, at, &text))?
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn update_text(&mut self, holder: Holder, index: usize, text: &[u8]) -> Done {
        let old = self.values(holder)[index];
        self.values(holder)[index] = match self.text(old) {
            same if same == text => old,
            other if other.len() == text.len() => self.edit_text(old, |bytes| bytes.copy_from_slice(text))?,
            _ => self.new_text(text)?,
        };
        Ok(())
    }

    fn export(&mut self, holder: Holder, ty: Type) -> Values {
        let words = self.values(holder).to_vec();
        let numbers = words.iter().map(|&word| self.format(ty).to_f64(self.without_leftovers(ty, word)));
        match ty {
            Type::Integer => Values::Integers(words.iter().map(|word| word.int() as i16).collect()),
            Type::Single => Values::Singles(numbers.map(|number| number as f32).collect()),
            Type::Double => Values::Doubles(numbers.collect()),
            Type::Text => Values::Texts(words.iter().map(|&word| self.text(word).to_vec()).collect()),
        }
    }

    /// A number that the routine has left alone keeps the bits that the host's type has no room for.
    fn import<T: Into<f64> + PartialEq>(&mut self, holder: Holder, ty: Type, new: Vec<T>, old: Vec<T>) -> Done {
        for (index, (new, _)) in new.into_iter().zip(old).enumerate().filter(|(_, (new, old))| new != old) {
            let number: f64 = new.into();
            if !number.is_finite() {
                return Err(Stop::illegal("the routine has left something that is not a number"));
            }
            self.values(holder)[index] = self.settle(Format::Ieee.convert(Word::from_f64(number), self.format(ty)))?;
        }
        Ok(())
    }
}
