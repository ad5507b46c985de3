//! Strings.
//!
//! A string is a window on one shared run of bytes, and never changes. So assignment, `MID$` and `LEN` are
//! arithmetic on a word, and a string that ends the run grows in place.
//!
//! ```text
//! word:   │ offset : 32 │ length : 32 │
//!
//! bytes:  │ 00 01 … FF │ file buffers │ strings, oldest first →
//!           for CHR$     for FIELD      compacted when the run has doubled
//! ```
//!
//! [Guest memory](crate::memory) is one more such buffer, once a program has used it.
//!
//! The frame holds the end of the run, so an engine can join strings with no call. One byte is left
//! unused after the file buffers, so that no window on those ever ends the run.

use crate::{Done, Machine, Stop};
use mundart_dialect::ErrorKind;
use mundart_ir::{Slot, Type};
use mundart_numbers::Word;
use mundart_syntax::ast;
use std::ops::Range;

/// The most bytes that all strings together can have.
pub(crate) const TEXT_SPACE: usize = 256 << 20;
const CHARACTERS: usize = 256;
/// The least room that is left for new strings after a compaction.
const BREATHING_ROOM: usize = 32 << 10;

/// A string's window.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Text {
    /// Where it starts in the shared bytes.
    pub offset: u32,
    /// How many bytes it has.
    pub length: u32,
}

impl Text {
    /// So many bytes beyond the end of any string, and beyond the limit of the run, can be accessed. So an engine can
    /// copy strings in pieces of this size.
    pub const SLACK: usize = 16;

    /// The window that `word` holds.
    #[inline]
    pub fn of(word: Word) -> Self {
        Self { offset: (word.0 >> 32) as u32, length: word.0 as u32 }
    }

    /// The word that holds this window.
    #[inline]
    pub fn word(self) -> Word {
        Word(u64::from(self.offset) << 32 | u64::from(self.length))
    }

    /// The string of this one character.
    #[inline]
    pub fn character(code: u8) -> Self {
        Self { offset: code.into(), length: 1 }
    }

    /// At most `count` characters, after the first `skip`.
    #[inline]
    pub fn slice(self, skip: u32, count: u32) -> Self {
        let skip = skip.min(self.length);
        Self { offset: self.offset + skip, length: count.min(self.length - skip) }
    }

    /// At most `count` characters from the end.
    #[inline]
    pub fn tail(self, count: u32) -> Self {
        self.slice(self.length.saturating_sub(count), count)
    }

    #[inline]
    pub(crate) fn range(self) -> Range<usize> {
        self.offset as usize..self.offset as usize + self.length as usize
    }

    pub(crate) fn at(range: Range<usize>) -> Self {
        Self { offset: range.start as u32, length: range.len() as u32 }
    }
}

/// The one word that stands for `bytes`, if there is at most one. Such words have the order of their strings.
pub(crate) fn as_character(bytes: &[u8]) -> Option<Word> {
    match *bytes {
        [] => Some(Word::ZERO),
        [only] => Some(Text::character(only).word()),
        _ => None,
    }
}

pub(crate) struct Texts {
    /// The run, and the room after it. It moves only when it is compacted.
    pub bytes: Vec<u8>,
    /// Where the strings that can move begin.
    fixed: usize,
    /// The slots that hold strings.
    pub slots: Vec<Slot>,
    /// How many runs there have been. A word that is kept anywhere else is void in the next.
    pub runs: u64,
}

impl Texts {
    pub(crate) fn new(buffer_bytes: usize) -> Self {
        let fixed = CHARACTERS + buffer_bytes;
        let mut bytes = vec![0; fixed + BREATHING_ROOM];
        bytes.iter_mut().zip(0..=u8::MAX).for_each(|(byte, code)| *byte = code);
        Self { bytes, fixed, slots: Vec::new(), runs: 0 }
    }

    /// The bytes that file buffers may use.
    pub(crate) fn buffers(&self) -> Range<usize> {
        CHARACTERS..self.fixed
    }

    /// Is it a window on a file's buffer, or on guest memory?
    pub(crate) fn is_field(&self, text: Text) -> bool {
        text.length > 0 && self.buffers().contains(&(text.offset as usize))
    }
}

impl Machine {
    /// The bytes of a string.
    #[inline]
    pub fn text(&self, word: Word) -> &[u8] {
        &self.texts.bytes[Text::of(word).range()]
    }

    /// A new string. Words of other strings that are held outside the frame and the arrays are void after this.
    pub(crate) fn new_text(&mut self, bytes: &[u8]) -> Done<Word> {
        if let Some(character) = as_character(bytes) {
            return Ok(character);
        }
        self.make_room(bytes.len())?;
        let place = self.claim(bytes.len());
        self.texts.bytes[place.clone()].copy_from_slice(bytes);
        Ok(Text::at(place).word())
    }

    /// The strings in two slots, joined.
    #[inline]
    pub fn join(&mut self, a: Slot, b: Slot) -> Done<Word> {
        let length = Text::of(self.word(a)).length + Text::of(self.word(b)).length;
        if length > self.dialect.limits.text.into() {
            return Err(self.too_long(length));
        }
        self.make_room(length as usize)?;
        let (a, b) = (Text::of(self.word(a)).range(), Text::of(self.word(b)).range());
        let start = if a.end == self.text_end() { a.start } else { self.append(a) };
        self.append(b);
        Ok(Text { offset: start as u32, length }.word())
    }

    #[inline]
    fn text_end(&self) -> usize {
        self.word(Slot::TEXT_END).0 as usize
    }

    /// Lengthens the run, for which there must be room, and gives the new part.
    #[inline]
    fn claim(&mut self, length: usize) -> Range<usize> {
        let start = self.text_end();
        self.set(Slot::TEXT_END, Word((start + length) as u64));
        start..start + length
    }

    /// The same, unless strings would have to move.
    #[inline]
    pub(crate) fn claim_if_free(&mut self, length: usize) -> Option<Range<usize>> {
        self.run_has_room(length).then(|| self.claim(length))
    }

    #[inline]
    fn run_has_room(&self, more: usize) -> bool {
        self.text_end() + more <= self.word(Slot::TEXT_LIMIT).0 as usize
    }

    /// Copies some of the run to its end, and gives the start of the copy.
    #[inline]
    fn append(&mut self, part: Range<usize>) -> usize {
        let start = self.claim(part.len()).start;
        self.texts.bytes.copy_within(part, start);
        start
    }

    #[cold]
    fn too_long(&self, length: u32) -> Box<Stop> {
        let cause = format!("a string can have {} characters, and this one has {length}", self.dialect.limits.text);
        Stop::error(ErrorKind::StringTooLong, cause)
    }

    #[inline]
    fn make_room(&mut self, more: usize) -> Done {
        if self.run_has_room(more) { Ok(()) } else { self.compact(more) }
    }

    /// Copies the strings that are still in use to a new run, with room for `more`.
    #[cold]
    fn compact(&mut self, more: usize) -> Done {
        self.move_run(0, more)
    }

    /// Gives a place for one more file buffer, or for guest memory.
    pub(crate) fn add_buffer(&mut self, size: usize) -> Done<Range<usize>> {
        self.move_run(size, 0).map(|()| self.texts.fixed - size..self.texts.fixed)
    }

    /// Compacts, and leaves a `gap` after the buffers.
    fn move_run(&mut self, gap: usize, more: usize) -> Done {
        let fixed = self.texts.fixed;
        let (mut count, mut live) = (0, 0);
        self.for_each_text(|word| {
            let text = Text::of(*word).range();
            (count, live) = (count + 1, live + if text.start < fixed { 0 } else { text.len() });
        });
        if live + more > TEXT_SPACE {
            return Err(Stop::error(ErrorKind::OutOfStringSpace, format!("strings can fill {} MB", TEXT_SPACE >> 20)));
        }
        // The room grows with the work of a compaction, which keeps the cost of each new string constant.
        let room = BREATHING_ROOM + (live + count * size_of::<Word>()).min(TEXT_SPACE / 4);
        let old = std::mem::take(&mut self.texts.bytes);
        let (mut bytes, mut end) = (vec![0; fixed + gap + live + more + room], fixed + gap + 1);
        bytes[..fixed].copy_from_slice(&old[..fixed]);
        self.for_each_text(|word| {
            let text = Text::of(*word).range();
            if text.start >= fixed {
                let place = end..end + text.len();
                (*word, end) = (Text::at(place.clone()).word(), place.end);
                bytes[place].copy_from_slice(&old[text]);
            }
        });
        (self.texts.bytes, self.texts.fixed) = (bytes, fixed + gap);
        self.publish_text_base();
        self.set(Slot::TEXT_END, Word(end as u64));
        Ok(())
    }

    /// Tells the engines where the bytes are, and starts an empty run in them.
    pub(crate) fn publish_text_base(&mut self) {
        self.texts.runs += 1;
        self.set(Slot::TEXT_END, Word(self.texts.fixed as u64 + 1));
        self.set(Slot::TEXT_LIMIT, Word((self.texts.bytes.len() - Text::SLACK) as u64));
        self.words[Slot::TEXT_BASE.index()] = Word(self.texts.bytes.as_mut_ptr().expose_provenance() as u64);
    }

    /// Gives each string that starts among these bytes a copy of its own.
    pub(crate) fn copy_out(&mut self, bytes: Range<usize>) -> Done {
        let (is_there, mut size) = (|text: Text| bytes.contains(&text.range().start), 0);
        self.for_each_text(|word| {
            size += Some(Text::of(*word)).filter(|&it| is_there(it)).map_or(0, |it| it.range().len())
        });
        self.make_room(size)?;
        let (mut end, mut run) = (self.claim(size).start, std::mem::take(&mut self.texts.bytes));
        self.for_each_text(|word| {
            if let text = Text::of(*word)
                && is_there(text)
            {
                run.copy_within(text.range(), end);
                let copy = end..end + text.range().len();
                (*word, end) = (if copy.is_empty() { Word::ZERO } else { Text::at(copy.clone()).word() }, copy.end);
            }
        });
        self.texts.bytes = run;
        Ok(())
    }

    pub(crate) fn for_each_text(&mut self, mut visit: impl FnMut(&mut Word)) {
        self.texts.slots.iter().for_each(|slot| visit(&mut self.words[slot.index()]));
        self.kept.iter_mut().filter(|(_, ty)| *ty == Some(ast::Type::Text)).for_each(|(word, _)| visit(word));
        for (&id, array) in &mut self.arrays.existing {
            if self.symbols.element_type(id) == Type::Text {
                array.elements.iter_mut().for_each(&mut visit);
            }
        }
    }

    /// Changes a string by `edit`, which keeps its length. A window on a file's buffer or on guest memory is changed where it is.
    pub(crate) fn edit_text(&mut self, word: Word, edit: impl FnOnce(&mut [u8])) -> Done<Word> {
        if let Some(addresses) = self.addresses(word) {
            let mut bytes = self.read_bytes(addresses.start as u16, addresses.len());
            edit(&mut bytes);
            self.write_bytes(addresses.start as u16, &bytes);
            return self.settle_values().map(|()| word);
        }
        if self.texts.is_field(Text::of(word)) {
            edit(&mut self.texts.bytes[Text::of(word).range()]);
            return Ok(word);
        }
        let mut bytes = self.text(word).to_vec();
        edit(&mut bytes);
        self.new_text(&bytes)
    }
}
