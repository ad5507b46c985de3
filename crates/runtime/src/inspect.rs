//! Looking into a machine that stands still.

use crate::{Done, Entry, Host, Machine, Stop};
use mundart_dialect::{ErrorKind, Keyword};
use mundart_ir::{Position, Slot, Symbols, Variable};
use mundart_numbers::{Format, Word};
use mundart_syntax::ast::{TWIN, Type};

/// What a variable holds.
#[derive(Clone, Debug, PartialEq)]
pub enum Held {
    /// A number of any type, as near as a double comes.
    Number(f64),
    /// A string.
    Text(Vec<u8>),
}

/// An entry of the control stack.
#[derive(Clone, Debug)]
pub enum Open {
    /// A subroutine, with where it goes back to.
    Subroutine(Position),
    /// A `WHILE`.
    While,
    /// A `FOR`.
    #[expect(missing_docs, reason = "the names are the statement's")]
    For { counter: String, limit: f64, step: f64 },
}

impl Machine {
    /// The open subroutines and loops, the innermost first.
    pub fn open_frames(&self) -> impl Iterator<Item = Open> {
        self.stack_entries().filter_map(|(entry, counter)| match (Entry::return_position(entry.key), counter) {
            (Some(back), _) => Some(Open::Subroutine(back)),
            (None, Some(slot)) => {
                let name =
                    self.symbols.variables().find(|it| it.1 == slot).map_or("@".into(), |(it, _)| it.name.to_string());
                Some(Open::For { counter: name, limit: entry.limit, step: entry.step })
            }
            (None, None) => (self.dialect.spelling(Keyword::While).is_some()).then_some(Open::While),
        })
    }

    /// The arrays that exist, by name, each with the number of subscripts in each dimension.
    pub fn shapes(&self) -> Vec<(Variable, Vec<usize>)> {
        let arrays = self.arrays.existing.iter();
        let mut shapes: Vec<_> =
            arrays.map(|(&id, it)| (self.symbols.array_name(id).clone(), it.extents.clone())).collect();
        shapes.sort_by_key(|(variable, _)| (variable.name.clone(), variable.ty));
        shapes
    }

    fn twin(&self, variable: &Variable) -> Option<Slot> {
        self.symbols.find_variable(&Variable { name: format!("{}{TWIN}", variable.name).into(), ty: Type::Integer })
    }

    /// The plain variables that the program's text has and that have a value, each as the dialect writes it.
    pub fn variables(&self) -> Vec<(Variable, Vec<u8>)> {
        let is_own = |it: &Variable| it.name.chars().all(|it| it.is_ascii_alphanumeric() || ".$".contains(it));
        let visible = self.symbols.variables().filter(|(it, _)| is_own(it) && self.held(it).is_some());
        let spelt = |(variable, slot): (&Variable, Slot)| {
            let mut text = Vec::new();
            self.spell(variable.ty, self.without_leftovers(variable.ty, self.plain_word(slot)), &mut text);
            (variable.clone(), if variable.ty == Type::Text { text } else { text.trim_ascii().into() })
        };
        let mut variables: Vec<_> = visible.map(spelt).collect();
        variables.sort_by_key(|(variable, _)| (variable.name.clone(), variable.ty));
        variables
    }

    /// What `variable` holds, if it is known and has a value.
    pub fn held(&self, variable: &Variable) -> Option<Held> {
        let word = self.plain_word(self.symbols.find_variable(variable)?);
        self.twin(variable).is_none_or(|twin| self.word(twin) != Word::ZERO).then(|| match variable.ty {
            Type::Text => Held::Text(self.characters(word)),
            Type::Integer => Held::Number(word.int() as f64),
            _ => Held::Number(self.format(variable.ty).to_f64(self.without_leftovers(variable.ty, word))),
        })
    }

    /// Gives `variable` a value, rounded to its type. The state must be in its plain form.
    pub fn hold(&mut self, variable: &Variable, value: Held) -> Done {
        let overflow = || Stop::error(ErrorKind::Overflow, format!("the value does not fit in {variable}"));
        let slot = self.symbols.variable(variable);
        self.grow_frame()?;
        let word = match (variable.ty, value) {
            (Type::Text, Held::Text(text)) if text.len() <= self.dialect.limits.text.into() => self.new_text(&text)?,
            (Type::Text, Held::Number(_)) | (Type::Integer | Type::Single | Type::Double, Held::Text(_)) => {
                return Err(Stop::error(ErrorKind::TypeMismatch, format!("{variable} has the other type")));
            }
            (Type::Integer, Held::Number(x)) if (-32768.0..=32767.0).contains(&x.round()) => {
                Word::from_int(x.round() as i64)
            }
            (ty @ (Type::Single | Type::Double), Held::Number(x)) if x.is_finite() => {
                let format = self.format(ty);
                let converted = Format::Ieee.convert(Word::from_f64(x + 0.0), format);
                converted
                    .and_then(|word| format.apply(mundart_numbers::Function::Settle, word))
                    .map_err(|_| overflow())?
            }
            _ => return Err(overflow()),
        };
        self.set(slot, word);
        [Some(Symbols::existence(slot)), self.twin(variable)]
            .into_iter()
            .flatten()
            .for_each(|flag| self.set(flag, Word::from_int(1)));
        Ok(())
    }

    /// Does `work` with no devices and a console of its own, and gives what that console was sent. The steps and the
    /// error handler are left as they were.
    pub fn aside<T, S: AsMut<Machine>>(owner: &mut S, steps: u64, work: impl FnOnce(&mut S) -> T) -> (T, Vec<u8>) {
        let machine = owner.as_mut();
        let notepad = machine.console.notepad();
        let console = std::mem::replace(&mut machine.console, notepad);
        let saved = (std::mem::take::<Host>(&mut machine.host), machine.trap.clone(), machine.steps());
        machine.set_steps(steps);
        let result = work(owner);
        let (machine, steps);
        machine = owner.as_mut();
        (machine.host, machine.trap, steps) = saved;
        machine.set_steps(steps);
        (result, std::mem::replace(&mut machine.console, console).take_bytes())
    }
}
