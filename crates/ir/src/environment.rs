//! The state that declarations change, and that a unit is specialised on.

use crate::{Position, Variable, Watch};
use mundart_syntax::ast::{Name, Type};
use std::ops::RangeInclusive;

/// Everything apart from the text that decides what a statement means.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Environment {
    /// The type of a name with no suffix, by its first letter.
    pub letters: [Type; 26],
    /// The `OPTION BASE`, once it has been given.
    pub base: Option<u8>,
    /// The functions whose `DEF FN` in force is not the first one in the text, in the order of their names.
    pub redefined: Vec<(Variable, Position)>,
    /// `TRON`: each line announces itself.
    pub tracing: bool,
    /// Each statement is counted as it starts.
    pub stepping: bool,
    /// What has to be followed in guest memory, if the program can see that.
    pub memory: Option<Watch>,
    /// A prompt follows the run, at which the variables can be looked at.
    pub has_prompt: bool,
    /// A `FIELD` has run, so a string may be a window on a file's buffer, which an assignment must copy.
    pub fields: bool,
}

impl Default for Environment {
    fn default() -> Self {
        let letters = [Type::Single; 26];
        Self {
            letters,
            base: None,
            redefined: Vec::new(),
            tracing: false,
            stepping: false,
            memory: None,
            has_prompt: false,
            fields: false,
        }
    }
}

impl Environment {
    /// What `name` means now.
    pub fn resolve(&self, name: &Name) -> Variable {
        Self::resolve_by(&self.letters, name)
    }

    pub(crate) fn resolve_by(letters: &[Type; 26], name: &Name) -> Variable {
        let by_letter = name.text.bytes().next().and_then(|first| letters.get(usize::from(first.wrapping_sub(b'A'))));
        Variable { name: name.text.clone(), ty: name.suffix.or(by_letter.copied()).unwrap_or(Type::Single) }
    }

    /// `DEFINT` and its kin.
    pub fn declare(&mut self, ty: Type, ranges: &[RangeInclusive<u8>]) {
        ranges.iter().cloned().flatten().for_each(|letter| self.letters[usize::from(letter - b'A')] = ty);
    }

    /// This environment after `CLEAR`, which undoes all declarations.
    pub fn cleared(&self) -> Self {
        Self { letters: [Type::Single; 26], base: None, redefined: Vec::new(), ..*self }
    }

    /// Puts the definition at `position` in force for `function`.
    pub fn redefine(&mut self, function: Variable, position: Position) {
        self.redefined.retain(|(other, _)| *other != function);
        self.redefined.push((function, position));
        self.redefined.sort_by(|(a, _), (b, _)| (&a.name, a.ty).cmp(&(&b.name, b.ty)));
    }
}
