//! The common cases of the instructions, on the bare frame.
//!
//! # Safety
//!
//! Slots are read and written with no bounds checks. They may be, because:
//!
//! * every slot in an instruction comes from the symbols that the code was assembled with, and the frame is
//!   checked on entry to be that large; it does not move while an engine runs;
//! * the runtime keeps the addresses in the frame valid: a view's extents describe the array that it points to,
//!   the top of the control stack lies within the stack, and strings and the limit of their run within the bytes;
//! * an element's index comes from a checked `Element` of the same block, and nothing between can erase the array.
#![expect(unsafe_code, reason = "see the module's safety argument")]

use crate::instruction::{Four, Key, Next, Three};
use mundart_ir::{SMALL, Slot};
use mundart_numbers::Word;
use mundart_runtime::{Entry, Text};
use std::cmp::Ordering;
use std::ptr::with_exposed_provenance_mut as pointer;

/// `x`, unless it is an infinity or a NaN.
#[inline(always)]
#[expect(clippy::eq_op, reason = "this test stays in floating-point registers")]
pub(crate) fn finite(x: f64) -> Option<f64> {
    (!(x - x).is_nan()).then_some(x)
}

/// Unchecked access to the frame, and to what its addresses lead to.
#[derive(Clone, Copy)]
pub(crate) struct Frame(pub *mut Word);

impl Frame {
    #[inline(always)]
    pub(crate) fn get(self, slot: Slot) -> Word {
        // SAFETY: the slot is in the frame.
        unsafe { *self.0.add(slot.index()) }
    }

    #[inline(always)]
    pub(crate) fn set(self, slot: Slot, word: Word) {
        // SAFETY: the slot is in the frame.
        unsafe { *self.0.add(slot.index()) = word }
    }

    #[inline(always)]
    pub(crate) fn load(self, array: Slot, index: u64) -> Word {
        // SAFETY: the index has been checked against the array's extents.
        unsafe { *pointer::<Word>(self.get(array).0 as usize).add(index as usize) }
    }

    #[inline(always)]
    pub(crate) fn store(self, array: Slot, index: u64, word: Word) {
        // SAFETY: the index has been checked against the array's extents.
        unsafe { *pointer::<Word>(self.get(array).0 as usize).add(index as usize) = word }
    }

    #[inline(always)]
    pub(crate) fn top(self) -> Entry {
        // SAFETY: the stack always has its bottom entry.
        unsafe { *pointer::<Entry>(self.get(Slot::STACK_TOP).0 as usize) }
    }

    /// Pushes an entry that is only a key, if there is room.
    #[inline(always)]
    pub(crate) fn push(self, key: u64) -> Option<()> {
        let top = self.get(Slot::STACK_TOP).0 + size_of::<Entry>() as u64;
        (top <= self.get(Slot::STACK_END).0).then(|| {
            // SAFETY: the new top is within the stack.
            unsafe { (*pointer::<Entry>(top as usize)).key = key };
            self.set(Slot::STACK_TOP, Word(top));
        })
    }

    /// Pushes a loop that replaces no other. Dialects differ on a `FOR` with a step of 0.
    #[inline(never)]
    pub(crate) fn push_loop(self, Key(key): Key, limit: f64, step: f64) -> Option<()> {
        let top = pointer::<Entry>(self.get(Slot::STACK_TOP).0 as usize);
        // SAFETY: the search ends at the bottom entry at the latest, which is no loop.
        let mut loops =
            (0..).map(|depth| unsafe { (*top.sub(depth)).key }).take_while(|&it| it >= Entry::LOWEST_LOOP_KEY);
        if step == 0.0 && Entry::is_for(key) || loops.any(|other| (other ^ key) & Entry::telling_bits(key) == 0) {
            return None;
        }
        self.push(key)?;
        // SAFETY: that is the new top.
        unsafe { *top.add(1) = Entry { key, limit, step, bound: Entry::bound(limit, step) } };
        Some(())
    }

    /// Drops the top entry, which must not be the bottom one.
    #[inline(always)]
    pub(crate) fn pop(self) {
        self.set(Slot::STACK_TOP, Word(self.get(Slot::STACK_TOP).0 - size_of::<Entry>() as u64));
    }

    #[inline(always)]
    pub(crate) fn int(self, slot: Slot) -> i64 {
        self.get(slot).int()
    }

    #[inline(always)]
    pub(crate) fn float(self, slot: Slot) -> f64 {
        self.get(slot).f64()
    }

    #[inline(always)]
    pub(crate) fn set_small(self, to: Slot, value: i64) -> Option<()> {
        (-SMALL..SMALL).contains(&value).then(|| self.set(to, Word::from_int(value)))
    }

    #[inline(always)]
    pub(crate) fn integer(self, Three { to, a, b }: Three, op: impl FnOnce(i64, i64) -> i64) -> Option<()> {
        self.set_small(to, op(self.int(a), self.int(b)))
    }

    #[inline(always)]
    pub(crate) fn short(self, Three { to, a, b }: Three, op: impl FnOnce(i64, i64) -> i64) -> Option<()> {
        i16::try_from(op(self.int(a), self.int(b))).ok().map(|value| self.set(to, Word::from_int(value.into())))
    }

    #[inline(always)]
    pub(crate) fn division(self, Three { to, a, b }: Three, op: impl FnOnce(i32, i32) -> Option<i32>) -> Option<()> {
        op(self.int(a) as i32, self.int(b) as i32).map(|value| self.set(to, Word::from_int(value.into())))
    }

    #[inline(always)]
    pub(crate) fn single(self, Three { to, a, b }: Three, op: impl FnOnce(f64, f64) -> Option<f64>) -> Option<()> {
        op(self.float(a), self.float(b)).map(|value| self.set(to, Word::from_f64(value)))
    }

    #[inline(always)]
    pub(crate) fn host(self, operands: Three, op: impl FnOnce(f64, f64) -> f64) -> Option<()> {
        self.single(operands, |a, b| finite(op(a, b)))
    }

    /// `op` takes `c` and the product.
    #[inline(always)]
    pub(crate) fn with_product(
        self,
        Four { to, a, b, c }: Four,
        multiply: impl FnOnce(f64, f64) -> Option<f64>,
        op: impl FnOnce(f64, f64) -> Option<f64>,
    ) -> Option<()> {
        let value = op(self.float(c), multiply(self.float(a), self.float(b))?)?;
        self.set(to, Word::from_f64(value));
        Some(())
    }

    /// The distance of a subscript from the lowest one, if it is within the extent of that dimension.
    #[inline(always)]
    pub(crate) fn offset(self, array: Slot, dimension: u32, subscript: Slot, base: i8) -> Option<u64> {
        Some(self.get(subscript).0.wrapping_sub(base as u64)).filter(|&offset| offset < self.extent(array, dimension))
    }

    #[inline(always)]
    pub(crate) fn extent(self, array: Slot, dimension: u32) -> u64 {
        Frame(self.0.wrapping_add(1 + dimension as usize)).get(array).0
    }

    #[inline(always)]
    pub(crate) fn index2(self, array: Slot, i: Slot, j: Slot, base: [i8; 2]) -> Option<u64> {
        Some(self.offset(array, 0, i, base[0])? + self.offset(array, 1, j, base[1])? * self.extent(array, 0))
    }

    #[inline(always)]
    pub(crate) fn index3(self, array: Slot, [i, j, k]: [Slot; 3], base: i8) -> Option<u64> {
        let plane = self.extent(array, 0) * self.extent(array, 1);
        Some(self.index2(array, i, j, [base; 2])? + self.offset(array, 2, k, base)? * plane)
    }

    /// Takes the step, and says whether the loop `goes_on` with the new value and the bound. If not, it is dropped.
    /// Does nothing if it is not on top, or if the counter could overflow.
    #[inline(always)]
    pub(crate) fn next(self, next: Next, goes_on: impl FnOnce(i64, i64) -> bool) -> Option<bool> {
        let (top, value) = (self.top(), self.int(next.counter) + self.int(next.step));
        let goes_on = (top.key == { next.key.0 }).then(|| goes_on(value, top.bound))?;
        if !goes_on {
            i16::try_from(value).ok()?;
            self.pop();
        }
        self.set(next.counter, Word::from_int(value));
        Some(goes_on)
    }

    #[inline(always)]
    fn byte(self, offset: u32) -> *mut u8 {
        pointer::<u8>(self.get(Slot::TEXT_BASE).0 as usize).wrapping_add(offset as usize)
    }

    #[inline(always)]
    pub(crate) fn first_byte(self, text: Slot) -> Option<u8> {
        let text = Text::of(self.get(text));
        // SAFETY: the string has a first byte.
        (text.length > 0).then(|| unsafe { *self.byte(text.offset) })
    }

    #[inline(always)]
    pub(crate) fn character_at(self, text: Slot, position: Slot) -> Option<Word> {
        let (text, skip) = (Text::of(self.get(text)), self.get(position).0.wrapping_sub(1));
        // SAFETY: the string has that byte.
        (skip < text.length.into()).then(|| Text::character(unsafe { *self.byte(text.offset + skip as u32) }).word())
    }

    /// How two strings compare, if their first bytes settle that.
    #[inline(always)]
    pub(crate) fn text_order(self, a: Slot, b: Slot) -> Option<Ordering> {
        let (left, right) = (Text::of(self.get(a)).length, Text::of(self.get(b)).length);
        match self.first_byte(a)?.cmp(&self.first_byte(b)?) {
            Ordering::Equal => (left.min(right) == 1).then(|| left.cmp(&right)),
            order => Some(order),
        }
    }

    /// Joins the string that ends the run and one character.
    #[inline(always)]
    pub(crate) fn append_character(self, a: Slot, b: Slot, longest: u16) -> Option<Word> {
        let (text, end) = (Text::of(self.get(a)), self.get(Slot::TEXT_END).0);
        let fits = text.length < longest.into() && end < self.get(Slot::TEXT_LIMIT).0;
        if Text::of(self.get(b)).length != 1 || u64::from(text.offset + text.length) != end || !fits {
            return None;
        }
        // SAFETY: the end is below the limit.
        unsafe { *self.byte(end as u32) = self.first_byte(b)? };
        self.set(Slot::TEXT_END, Word(end + 1));
        Some(Text { length: text.length + 1, ..text }.word())
    }
}
