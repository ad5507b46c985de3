//! Arrays: `DIM`, `ERASE`, and finding an element.

use crate::{Done, Machine, Stop};
use mundart_dialect::ErrorKind;
use mundart_ir::{ArrayId, Slot, Variable};
use mundart_numbers::Word;
use mundart_syntax::ast::Type;
use rustc_hash::FxHashMap;

/// The most elements that all arrays together can have.
pub(crate) const MOST_ELEMENTS: usize = 32 << 20;

pub(crate) struct Array {
    /// The number of valid subscripts in each dimension.
    pub extents: Vec<usize>,
    /// It never grows, so its address holds until the array is erased.
    pub elements: Vec<Word>,
}

#[derive(Default)]
pub(crate) struct Arrays {
    pub existing: FxHashMap<ArrayId, Array>,
}

impl Arrays {
    pub(crate) fn size(&self) -> usize {
        self.existing.values().map(|array| array.elements.len()).sum()
    }

    /// The elements of an array with one or two `extents`, with the last subscript changing fastest.
    pub(crate) fn by_rows(&self, id: ArrayId, extents: &[usize]) -> Vec<Word> {
        let (rows, size) = (extents.first().copied().unwrap_or(1), extents.iter().product::<usize>());
        let element = |index| self.existing.get(&id).and_then(|array| array.elements.get(index).copied());
        (0..rows)
            .flat_map(|row| (row..size).step_by(rows))
            .map(|index: usize| element(index).unwrap_or_default())
            .collect()
    }

    pub(crate) fn elements(&mut self, id: ArrayId) -> &mut [Word] {
        self.existing.get_mut(&id).map_or(&mut [], |array| &mut array.elements)
    }
}

impl Machine {
    fn subscripts(&self, slots: &[Slot]) -> Done<Vec<usize>> {
        // An overflow in any of them comes first.
        slots.iter().try_for_each(|&slot| self.integer_of(self.int(slot)).map(drop))?;
        let checked = |&slot| {
            let value = self.int(slot);
            usize::try_from(value).map_err(|_| Stop::illegal(format!("the subscript {value} is negative")))
        };
        slots.iter().map(checked).collect()
    }

    pub(crate) fn dim(&mut self, id: ArrayId, highest: &[Slot], base: u8) -> Done {
        let highest = self.subscripts(highest)?;
        if self.arrays.existing.contains_key(&id) {
            let cause = format!("{}() has been dimensioned or used before", self.symbols.array_name(id));
            return Err(Stop::error(ErrorKind::DuplicateDefinition, cause));
        }
        self.create_array(id, highest, base, true)
    }

    /// Makes an array that has had no `DIM`, unless it exists. Only with `may_move` can that move any string.
    pub(crate) fn expect_array(&mut self, id: ArrayId, rank: usize, base: u8, may_move: bool) -> Done {
        if self.arrays.existing.contains_key(&id) {
            return Ok(());
        }
        let usual = || vec![self.dialect.limits.default_subscript.into(); rank];
        self.create_array(id, self.symbols.declared(id).map_or_else(usual, <[usize]>::to_vec), base, may_move)
    }

    fn create_array(&mut self, id: ArrayId, highest: Vec<usize>, base: u8, may_move: bool) -> Done {
        let extents: Vec<usize> = highest.iter().map(|highest| highest + 1 - usize::from(base)).collect();
        if extents.contains(&0) {
            return Err(Stop::error(ErrorKind::SubscriptOutOfRange, "subscripts start at 1 after OPTION BASE 1"));
        }
        let size = extents.iter().fold(1_usize, |size, &extent| size.saturating_mul(extent));
        self.enter_array(id, &extents, may_move)?;
        if size > MOST_ELEMENTS - self.arrays.size() {
            self.remove_array(id);
            // The original says this for any array that its 16-bit sizes cannot describe.
            let kind = if size > MOST_ELEMENTS { ErrorKind::SubscriptOutOfRange } else { ErrorKind::OutOfMemory };
            return Err(Stop::error(kind, format!("all arrays together can have {MOST_ELEMENTS} elements")));
        }
        self.arrays.existing.insert(id, Array { extents, elements: vec![Word::ZERO; size] });
        self.adopt_tiny_array(id);
        self.publish_views(id);
        Ok(())
    }

    /// TDL's store through an address that it took before `newcomers` variables moved the arrays. The bytes land
    /// lower down: in other elements, or in the size of the array. Any that would land still lower are lost.
    pub(crate) fn store_astray(&mut self, id: ArrayId, index: usize, value: Word, newcomers: usize) -> Done {
        if newcomers == 0 {
            self.arrays.elements(id)[index] = value;
            return Ok(());
        }
        let (bytes, array) = (self.encode(Type::Single, value), &self.arrays.existing[&id]);
        let (size, extent) = (bytes.len(), array.extents[0]);
        let elements = array.elements[..=index].iter().flat_map(|&word| self.encode(Type::Single, word));
        let mut memory: Vec<u8> = (extent as u16).to_le_bytes().into_iter().chain(elements).collect();
        let end = memory.len().saturating_sub(newcomers * (2 + size));
        memory[..end].iter_mut().rev().zip(bytes.into_iter().rev()).for_each(|(old, new)| *old = new);
        let words = memory[2..].chunks(size).map(|bytes| self.decode(Type::Single, bytes)).collect::<Done<Vec<_>>>()?;
        if let Some(array) = self.arrays.existing.get_mut(&id) {
            array.elements[..=index].copy_from_slice(&words);
            array.extents[0] = extent.min(u16::from_le_bytes([memory[0], memory[1]]).into());
        }
        self.publish_views(id);
        Ok(())
    }

    /// Does an array of this name exist?
    pub fn has_array(&self, name: &Variable) -> bool {
        self.arrays.existing.keys().any(|&id| self.symbols.array_name(id) == name)
    }

    pub(crate) fn erase(&mut self, id: ArrayId) -> Done {
        let missing = || Stop::illegal(format!("there is no array {}()", self.symbols.array_name(id)));
        self.arrays.existing.remove(&id).ok_or_else(missing)?;
        self.remove_array(id);
        self.publish_views(id);
        Ok(())
    }

    /// Tells the engines where the array is and how large, through each of its views.
    pub(crate) fn publish_views(&mut self, id: ArrayId) {
        for &(rank, view) in self.symbols.views(id) {
            let descriptor = &mut self.words[view.elements.index()..=view.elements.index() + rank];
            descriptor.fill(Word::ZERO);
            if let Some(array) = self.arrays.existing.get_mut(&id).filter(|array| array.extents.len() == rank) {
                descriptor[0] = Word(array.elements.as_mut_ptr().expose_provenance() as u64);
                descriptor[1..].iter_mut().zip(&array.extents).for_each(|(word, &extent)| *word = Word(extent as u64));
            }
        }
    }

    pub(crate) fn element(&mut self, id: ArrayId, subscripts: &[Slot], base: u8) -> Done<usize> {
        let subscripts = self.subscripts(subscripts)?;
        self.expect_array(id, subscripts.len(), base, false)?;
        let (name, extents, base) =
            (self.symbols.array_name(id), &self.arrays.existing[&id].extents, usize::from(base));
        let refuse = |cause| Stop::error(ErrorKind::SubscriptOutOfRange, cause);
        if extents.len() != subscripts.len() {
            return Err(refuse(format!("{name}() has {} dimensions, not {}", extents.len(), subscripts.len())));
        }
        subscripts.iter().zip(extents).rev().try_fold(0, |index, (&subscript, &extent)| {
            let offset = subscript.checked_sub(base).filter(|&offset| offset < extent);
            let outside = || {
                refuse(format!(
                    "{name}() goes from {base} to {}, so {subscript} is outside",
                    (base + extent).saturating_sub(1)
                ))
            };
            Ok(index * extent + offset.ok_or_else(outside)?)
        })
    }
}
