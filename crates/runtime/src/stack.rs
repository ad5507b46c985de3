//! The control stack, which `GOSUB`, `FOR` and `WHILE` share.
//!
//! ```text
//! entry:  │ key │ limit │ step │ bound │  key:  │ tag : 32 │ position : 32 │
//!
//! tag  0  the bottom of the stack           3      WHILE, with the place of its loop
//!      1  GOSUB, with where to go on        4 + s  FOR that counts in slot s, likewise
//!      2  a function, above its GOSUB, with the number of values kept for its callers
//! ```
//!
//! The frame holds the address of the top entry, so an engine can check and change it with no call.

use crate::{Done, Machine, Stop};
use mundart_dialect::{ErrorKind, Loops, Quirk};
use mundart_ir::{Kind, LoopKey, Position, SMALL, Slot, Type};
use mundart_numbers::{Function, Operator, Word};
use mundart_syntax::{ast, tiny};
use std::cmp::Ordering;

/// The most subroutines and loops that can be open at once.
pub(crate) const DEEPEST: usize = 100_000;

const FUNCTION_TAG: u32 = 2;
const WHILE_TAG: u32 = 3;
const FIRST_FOR_TAG: u32 = 4;
/// Tiny BASIC can count in an element of its array. That has this much added to its index, in place of a slot.
const FIRST_ELEMENT: u32 = 1 << 30;

/// One entry of the control stack.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct Entry {
    /// What it is.
    pub key: u64,
    /// The limit of a `FOR`.
    pub limit: f64,
    /// The step of a `FOR`.
    pub step: f64,
    /// The last small integer that has not passed the limit: see [`Entry::bound`].
    pub bound: i64,
}

impl Entry {
    /// The upper half of a `GOSUB`'s key.
    pub const GOSUB_TAG: u32 = 1;

    /// No loop has a lower key, and nothing else has one as high.
    pub const LOWEST_LOOP_KEY: u64 = (WHILE_TAG as u64) << 32;

    /// The key of a `GOSUB` that goes on at `position`.
    #[inline]
    pub fn return_key(position: Position) -> u64 {
        u64::from(Self::GOSUB_TAG) << 32 | u64::from(position.0)
    }

    /// Where to go on, if `key` is that of a `GOSUB`.
    #[inline]
    pub fn return_position(key: u64) -> Option<Position> {
        (tag(key) == Self::GOSUB_TAG).then_some(Position(key as u32))
    }

    /// The key of a loop.
    #[inline]
    pub fn loop_key(key: LoopKey) -> u64 {
        u64::from(key.counter.map_or(WHILE_TAG, |slot| FIRST_FOR_TAG + slot.0)) << 32 | u64::from(key.place.0)
    }

    /// The bits in which the loop `key` must differ from every loop of the running subroutine, if it is to be pushed
    /// without dropping any.
    #[inline]
    pub fn telling_bits(key: u64) -> u64 {
        if Self::is_for(key) { u64::MAX << 32 } else { u64::MAX }
    }

    /// Is it the key of a `FOR`?
    #[inline]
    pub fn is_for(key: u64) -> bool {
        tag(key) >= FIRST_FOR_TAG
    }

    /// The limit as a small integer, rounded towards the start of the loop. A counter that has not passed this has
    /// not passed the limit, and is small itself.
    #[inline]
    pub fn bound(limit: f64, step: f64) -> i64 {
        let cut = i64::from(limit as i32);
        if step < 0.0 {
            (cut + i64::from((cut as f64) < limit)).max(-SMALL)
        } else {
            (cut - i64::from(cut as f64 > limit)).min(SMALL - 1)
        }
    }

    /// Has a counter with this value passed the limit? With a step of 0 that means being equal to it.
    #[inline]
    pub fn is_passed_by(&self, counter: f64) -> bool {
        counter.partial_cmp(&self.limit) == self.step.partial_cmp(&0.0).or(Some(Ordering::Equal))
    }
}

#[inline]
fn tag(key: u64) -> u32 {
    (key >> 32) as u32
}

/// The entries, as plain words so that they come from the system as untouched zero pages.
pub(crate) struct Stack(Vec<[u64; 4]>);

impl Stack {
    pub(crate) fn new() -> Self {
        Self(vec![[0; 4]; DEEPEST + 1])
    }

    fn address(&mut self, index: usize) -> Word {
        Word((self.0.as_mut_ptr().expose_provenance() + index * size_of::<Entry>()) as u64)
    }
}

impl Machine {
    /// Forgets all subroutines and loops.
    pub fn clear_stack(&mut self) {
        self.words[Slot::STACK_END.index()] = self.stack.address(DEEPEST);
        self.set_depth(0);
        self.kept.clear();
    }

    fn depth(&self) -> usize {
        (self.word(Slot::STACK_TOP).0 as usize - self.stack.0.as_ptr().addr()) / size_of::<Entry>()
    }

    fn set_depth(&mut self, depth: usize) {
        self.words[Slot::STACK_TOP.index()] = self.stack.address(depth);
    }

    /// The entries from the top down to the bottom one, each as its depth and key.
    fn entries(&self) -> impl Iterator<Item = (usize, u64)> {
        self.stack.0[..=self.depth()].iter().map(|entry| entry[0]).enumerate().rev()
    }

    /// Those above the bottom one, each with its counter if it is a `FOR`'s.
    pub(crate) fn stack_entries(&self) -> impl Iterator<Item = (Entry, Option<Slot>)> {
        let entries = (1..=self.depth()).rev().map(|depth| self.entry(depth));
        entries.map(|it| (it, tag(it.key).checked_sub(FIRST_FOR_TAG).map(Slot)))
    }

    /// The top entry.
    pub(crate) fn top(&self) -> Entry {
        self.entry(self.depth())
    }

    fn entry(&self, depth: usize) -> Entry {
        let [key, limit, step, bound] = self.stack.0[depth];
        Entry { key, limit: f64::from_bits(limit), step: f64::from_bits(step), bound: bound as i64 }
    }

    pub(crate) fn push(&mut self, [key, limit, step]: [u64; 3]) -> Done {
        let entry = [key, limit, step, Entry::bound(f64::from_bits(limit), f64::from_bits(step)) as u64];
        let depth = self.depth() + 1;
        let full = || Stop::error(ErrorKind::OutOfMemory, format!("{DEEPEST} subroutines and loops are open"));
        *self.stack.0.get_mut(depth).ok_or_else(full)? = entry;
        self.set_depth(depth);
        Ok(())
    }

    pub(crate) fn pop(&mut self) {
        self.set_depth(self.depth().saturating_sub(1));
    }

    /// The entries that a search for the loop `key` can see. It stops at a `GOSUB`, and a `WHILE`'s also at a `FOR`.
    fn reach(&self, key: u64) -> impl Iterator<Item = (usize, u64)> {
        let passes = move |other| tag(other) == WHILE_TAG || tag(other) > WHILE_TAG && tag(key) > WHILE_TAG;
        self.entries().take_while(move |&(_, other)| passes(other))
    }

    #[inline]
    pub(crate) fn push_loop(&mut self, key: LoopKey, limit: Word, step: Word) -> Done {
        let key = Entry::loop_key(key);
        let by_counter = self.dialect.rules.loops == Loops::Dynamic;
        let earlier = self.reach(key).find(|&(_, other)| other == key || by_counter && tag(other) == tag(key));
        if !self.dialect.has(Quirk::TinyLoops) {
            earlier.inspect(|&(depth, _)| self.set_depth(depth - 1));
            return self.push([key, limit.0, step.0]);
        }
        if let Some((depth, _)) = earlier {
            let top = self.depth();
            self.stack.0.copy_within(depth + 1..=top, depth);
            self.pop();
        }
        // A step that rounds to 0 still has a direction.
        let is_whole = tiny::number_type(self.dialect) == ast::Type::Integer;
        self.push([key, limit.0, if step == Word::ZERO && is_whole { 0.25_f64.to_bits() } else { step.0 }])
    }

    pub(crate) fn push_element_loop(&mut self, index: u16, limit: Word, step: Word, body: u32) -> Done {
        self.push_loop(
            LoopKey { place: Position(body), counter: Some(Slot(FIRST_ELEMENT + u32::from(index))) },
            limit,
            step,
        )
    }

    /// No loop has the place that is looked for, so the session does the rest.
    pub(crate) fn find_element_loop(&mut self, index: u16) -> Done {
        self.find_loop(
            LoopKey { place: Position(u32::MAX), counter: Some(Slot(FIRST_ELEMENT + u32::from(index))) },
            true,
        )
    }

    /// A loop's counter, and whether it is an integer.
    fn counter(&mut self, slot: Slot) -> Option<(&mut Word, bool)> {
        let Some(index) = slot.0.checked_sub(FIRST_ELEMENT) else {
            let is_integer = self.symbols.kind(slot) == &Kind::Variable(Type::Int);
            return Some((&mut self.words[slot.index()], is_integer));
        };
        let (name, array) = self.symbols.arrays().find(|(name, _)| &*name.name == tiny::ARRAY)?;
        Some((self.arrays.elements(array).get_mut(index as usize)?, name.ty == ast::Type::Integer))
    }

    /// `NEXT` takes the first `FOR` with its counter, or the very first if it names none. Where loops are paired,
    /// that must be its own.
    pub(crate) fn find_loop(&mut self, key: LoopKey, named: bool) -> Done {
        let wanted = Entry::loop_key(key);
        let is_candidate = |other| match key.counter {
            None => other == wanted,
            Some(_) if named => tag(other) == tag(wanted),
            Some(_) => tag(other) >= FIRST_FOR_TAG,
        };
        let found = self.reach(wanted).find(|&(_, other)| is_candidate(other));
        let is_dynamic = self.dialect.rules.loops == Loops::Dynamic;
        found.inspect(|&(depth, other)| self.set_depth(depth - usize::from(other != wanted && !is_dynamic)));
        match (found, key.counter) {
            (Some((_, other)), _) if other == wanted => Ok(()),
            (Some(_), _) if is_dynamic => Err(Stop::OtherLoop.into()),
            (_, Some(_)) => Err(Stop::error(ErrorKind::NextWithoutFor, "no FOR is running for it")),
            (_, None) => Err(Stop::error(ErrorKind::WendWithoutWhile, "the WHILE that ends here is not running")),
        }
    }

    /// Does a whole `NEXT` for the dynamic loop on top, in plain code. Gives the start of its body unless it has ended.
    pub fn continue_loop(&mut self) -> Done<Option<Position>> {
        let (top, format) = (self.top(), self.symbols.formats.single);
        let Some(counter) = tag(top.key).checked_sub(FIRST_FOR_TAG).map(Slot) else { return Ok(None) };
        let Some((&mut old, is_integer)) = self.counter(counter) else { return Ok(None) };
        let (word, value) = if is_integer {
            let sum = old.int() + top.step as i64;
            let overflows = self.dialect.has(Quirk::TinyLoops) && i16::try_from(sum).is_err();
            (if overflows { old } else { Word::from_int(self.integer_of(sum)?) }, sum as f64)
        } else {
            let sum = format.operate(Operator::Add, old, Word::from_f64(top.step));
            self.settle(sum.and_then(|sum| format.apply(Function::Settle, sum))).map(|sum| (sum, sum.f64()))?
        };
        self.counter(counter).into_iter().for_each(|(counter, _)| *counter = word);
        if top.is_passed_by(value) {
            self.pop();
            return Ok(None);
        }
        Ok(Some(Position(top.key as u32)))
    }

    /// Where the open subroutines are to go on, from the latest back.
    pub fn callers(&self) -> impl Iterator<Item = Position> {
        self.entries().filter_map(|(_, key)| Entry::return_position(key))
    }

    /// How many subroutines, `FOR`s and `WHILE`s are open.
    pub(crate) fn open_entries(&self) -> [usize; 3] {
        let count = |tags: std::ops::Range<u32>| self.entries().filter(|&(_, key)| tags.contains(&tag(key))).count();
        [Entry::GOSUB_TAG..WHILE_TAG, FIRST_FOR_TAG..u32::MAX, WHILE_TAG..FIRST_FOR_TAG].map(count)
    }

    /// Is a function running that has statements of its own?
    pub fn is_in_function(&self) -> bool {
        self.entries().any(|(_, key)| tag(key) == FUNCTION_TAG)
    }

    /// Changes each place in the program that the stack or the error trap holds.
    pub fn move_places(&mut self, moved: impl Fn(Position) -> Position) {
        let depth = self.depth();
        for [key, ..] in self.stack.0[1..=depth].iter_mut().filter(|[key, ..]| tag(*key) != FUNCTION_TAG) {
            *key = u64::from(tag(*key)) << 32 | u64::from(moved(Position(*key as u32)).0);
        }
        self.trap.handler = self.trap.handler.map(&moved);
        if let Some((failed, _, site)) = &mut self.trap.active {
            (*failed, site.statement) = (moved(*failed), moved(site.statement));
        }
    }

    pub(crate) fn push_function(&mut self, kept: usize) -> Done {
        self.push([u64::from(FUNCTION_TAG) << 32 | kept as u64, 0, 0])
    }

    /// Drops the running function and its loops, and gives the number that it was pushed with.
    pub(crate) fn pop_function(&mut self) -> Done<usize> {
        let found = self.entries().find(|&(_, key)| tag(key) < WHILE_TAG).filter(|&(_, key)| tag(key) == FUNCTION_TAG);
        let (depth, key) =
            found.ok_or_else(|| Stop::error(ErrorKind::FunctionReturnWithoutCall, "no function is running"))?;
        self.set_depth(depth - 1);
        Ok(key as u32 as usize)
    }

    /// `RETURN`: drops the loops of the subroutine, even if there is no `GOSUB` under them.
    pub fn pop_return(&mut self) -> Done<Position> {
        let (depth, key) = self.entries().find(|&(_, key)| tag(key) < WHILE_TAG).unwrap_or_default();
        self.set_depth(depth.saturating_sub(1));
        Entry::return_position(key)
            .ok_or_else(|| Stop::error(ErrorKind::ReturnWithoutGosub, "no GOSUB is waiting for it"))
    }
}
