//! The memory that the 6502 original would have in use, for `FRE` and `?OM ERROR` under `--memory`.
//!
//! ```text
//! │ system : 532 │ program │ variables, 7 each │ arrays │ free │ strings │
//! ```
//!
//! A string that stands in the program's text takes nothing. Any other has a copy for each variable that holds it.
//! Loops and subroutines live on the processor's own stack.

use crate::{Done, Machine, Stop, Text};
use mundart_dialect::ErrorKind;
use mundart_ir::{Charge, Holder, Slot};
use mundart_numbers::Word;
use mundart_syntax::ast::Type;
use rustc_hash::{FxHashMap, FxHashSet};

const SYSTEM: usize = 532;
const VARIABLE: usize = 7;
const GOSUB: usize = 7;
const FOR: usize = 18;
/// The most bytes of stack with which one more `FOR` can start. A `GOSUB` must also fit within them.
const STACK: usize = 162;

#[derive(Default)]
pub(crate) struct Ledger {
    /// The answer to `MEMORY SIZE?`, if memory is counted.
    pub size: Option<usize>,
    pub program: usize,
    variables: FxHashSet<Slot>,
    arrays: usize,
    texts: FxHashMap<(Holder, u64), usize>,
    text_total: usize,
}

impl Ledger {
    pub(crate) fn clear(&mut self) {
        *self = Self { size: self.size, program: self.program, ..Self::default() };
    }

    pub(crate) fn free(&self) -> Option<usize> {
        let used = SYSTEM + self.program + VARIABLE * self.variables.len() + self.arrays + self.text_total;
        self.size.map(|size| size.saturating_sub(used))
    }

    fn afford(&self, bytes: usize) -> Done {
        match self.free() {
            Some(free) if bytes > free => {
                Err(Stop::error(ErrorKind::OutOfMemory, format!("{bytes} bytes are needed, and {free} are free")))
            }
            _ => Ok(()),
        }
    }

    pub(crate) fn add_array(&mut self, ty: Type, rank: usize, elements: usize) -> Done {
        let each = match ty {
            Type::Integer => 2,
            Type::Text => 3,
            Type::Single | Type::Double => 5,
        };
        let bytes = elements.saturating_mul(each).saturating_add(5 + 2 * rank);
        self.afford(bytes).map(|()| self.arrays = self.arrays.saturating_add(bytes))
    }

    /// The new characters are made while the old ones are still there.
    fn set_text(&mut self, cell: (Holder, u64), length: usize) -> Done {
        self.afford(length)?;
        self.text_total += length;
        self.text_total -= self.texts.insert(cell, length).unwrap_or(0);
        Ok(())
    }
}

impl Machine {
    pub(crate) fn charge(&mut self, charge: Charge, [first, second]: [Word; 2]) -> Done {
        let ledger = &mut self.ledger;
        match charge {
            Charge::Variable(slot) if ledger.variables.contains(&slot) => Ok(()),
            Charge::Variable(slot) => ledger.afford(VARIABLE).map(|()| _ = ledger.variables.insert(slot)),
            Charge::Text(to) => ledger.set_text((to, first.0), Text::of(second).length as usize),
            Charge::Constant(to) => ledger.set_text((to, first.0), 0),
            Charge::Copy(to, from) => {
                ledger.set_text((to, first.0), ledger.texts.get(&(from, second.0)).copied().unwrap_or(0))
            }
            Charge::Subroutine | Charge::Loop => {
                let (subroutines, loops) = self.open_entries();
                let used = GOSUB * (subroutines + usize::from(charge == Charge::Subroutine)) + FOR * loops;
                if used <= STACK {
                    Ok(())
                } else {
                    Err(Stop::error(ErrorKind::OutOfMemory, "the 6502's stack is full"))
                }
            }
        }
    }

    /// Counts memory from now on, as on a machine of this size.
    pub fn limit_memory(&mut self, size: u16) {
        self.ledger.size = Some(size.into());
    }

    /// The free bytes of an empty machine of this size, as its start-up announces them.
    pub fn bytes_free_at_start(size: u16) -> usize {
        (usize::from(size) + 2).saturating_sub(SYSTEM)
    }
}
