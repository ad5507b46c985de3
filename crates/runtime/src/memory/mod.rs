//! The guest's own 64K, as `PEEK`, `POKE` and machine code see it. No guest address ever means a host address.
//!
//! The 64K *image* lies among the bytes that strings refer to. So a string in guest memory is simply a window on it,
//! and its word is its descriptor. Numbers stay in the frame and the arrays, where the engines want them: a byte of one
//! is brought up to date when it is read, and the number follows at once when the byte is written. A [`Mark`] for each
//! address says whether there is anything to do.
//!
//! ```text
//! │ pointers, cells │ code │ file blocks │ text │ variables │ arrays │→ free ←│ strings │ … │ system │
//!    system.rs        absent  files/shown   program.rs    tables.rs, values.rs    strings.rs   room.rs
//! ```
//!
//! A program is *watched* if it can see any of this. Its code then says when a variable or a string comes into being,
//! so that each gets the address that it had. Unless the memory has been given a size, whatever finds no room stays
//! *outside*, and is brought in if its address is asked for. Other programs pay nothing: they do not even have an image.

mod entries;
mod leftovers;
mod letters;
mod program;
mod room;
mod strings;
mod system;
mod tables;
mod values;

pub use program::Rewritten;
pub(crate) use values::Value;

use crate::{Done, Machine, Stop, Text};
use mundart_dialect::{Map, Quirk};
use mundart_ir::{Access, Holder, Names, Slot, Watch};
use mundart_numbers::Word;
use mundart_text::Warning;
use rustc_hash::FxHashSet;
use std::ops::Range;

/// The number of addresses.
pub(crate) const SIZE: usize = 0x1_0000;
/// A string can start at the last of them.
const OVERHANG: usize = 256;

/// What an address is, where that matters to reading or writing it.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Mark {
    Plain,
    /// Free memory in which the program has put something of its own.
    Claimed,
    /// The original had something here that we do not have.
    Absent,
    /// Machine code that gets here is served by the runtime.
    Trap,
    /// Part of a variable's or an array's entry.
    Table,
    /// Part of the program's text.
    Code,
    /// The same, but in a remark or between quotes, where a change needs no new code.
    Quoted,
    /// Part of a file's block.
    File,
    /// One of the interpreter's own variables.
    Cell,
}

#[derive(Default)]
pub(crate) struct Memory {
    /// Where the image is among the bytes of all strings.
    base: usize,
    /// One for each address. Empty until the image is first needed.
    marks: Vec<Mark>,
    is_watched: bool,
    /// The number of the running line, as of the last look at memory.
    line: u16,
    /// A string has been aimed at something whose bytes are not always up to date.
    is_aimed: bool,
    /// The running code does not suit what has been written.
    is_outdated: bool,
    /// The program has given `ATN` a routine.
    pub has_own_arctangent: bool,
    /// What has been warned of.
    warnings: FxHashSet<&'static str>,
    /// Where a zero keeps its leftover bits.
    packed: Names,
    /// What has been written to through memory, so that tuning must leave it alone.
    pub exposed: FxHashSet<Holder>,
    /// The values whose bytes have been written while tuned code held them as integers.
    pending: FxHashSet<(Holder, usize)>,
    room: room::Room,
    text: program::ProgramText,
    tables: tables::Tables,
    strings: strings::Strings,
    letters: letters::Letters,
}

/// An address as the integer that `VARPTR` gives.
fn signed(address: usize) -> Word {
    Word::from_int((address as i16).into())
}

impl Machine {
    /// Makes the image, unless there is one. Words of strings that are held outside the frame are void after this.
    #[inline]
    pub(crate) fn open_memory(&mut self) -> Done {
        if self.memory.marks.is_empty() { self.make_image() } else { Ok(()) }
    }

    #[cold]
    fn make_image(&mut self) -> Done {
        self.memory.base = self.add_buffer(SIZE + OVERHANG)?.start;
        let layout = self.dialect.memory;
        let mark = |address| if layout.absent(address).is_some() { Mark::Absent } else { Mark::Plain };
        self.memory.marks = (0..=u16::MAX).map(mark).collect();
        if let Some(map) = layout.map() {
            self.lay_out_system(map);
        }
        self.prepare_processor();
        Ok(())
    }

    /// Follows the program in guest memory from now on. The state must be in its plain form.
    pub fn watch(&mut self) -> Done {
        if self.dialect.memory.map().is_some() && !self.memory.is_watched {
            self.open_memory()?;
            self.memory.is_watched = true;
            // A function's caller could not go on in code that holds other values.
            if self.is_in_function() {
                self.clear_stack();
            }
        }
        Ok(())
    }

    /// What the program's code has to follow.
    pub fn watched(&self) -> Option<Watch> {
        let memory = &self.memory;
        memory.is_watched.then(|| Watch {
            text: memory.text.start().map(|start| (start as u16, memory.base as u32)),
            follows_strings: !memory.strings.is_crowded && !self.dialect.has(Quirk::ForeignCalls),
            is_aimed: memory.is_aimed,
            is_limited: memory.room.is_limited,
        })
    }

    /// The map of a program that is watched.
    fn map(&self) -> Option<&'static Map> {
        self.dialect.memory.map().filter(|_| self.memory.is_watched)
    }

    /// The bytes as they are, without regard to their marks.
    #[inline]
    pub(crate) fn image(&mut self) -> &mut [u8] {
        &mut self.texts.bytes[self.memory.base..][..SIZE + OVERHANG]
    }

    pub(crate) fn put_bytes(&mut self, address: usize, bytes: &[u8]) {
        self.image()[address..][..bytes.len()].copy_from_slice(bytes);
    }

    /// Puts bytes of the system's where the original had them.
    pub(crate) fn provide(&mut self, address: u16, bytes: &[u8], mark: Mark) {
        self.put_bytes(address.into(), bytes);
        self.memory.marks[address.into()..][..bytes.len()].fill(mark);
    }

    #[inline]
    pub(crate) fn mark(&self, address: u16) -> Mark {
        self.memory.marks[usize::from(address)]
    }

    /// The address that is stored at `at`.
    #[inline]
    pub(crate) fn pointer(&self, at: u16) -> usize {
        let bytes = &self.texts.bytes[self.memory.base + usize::from(at)..];
        u16::from_le_bytes([bytes[0], bytes[1]]).into()
    }

    #[inline]
    pub(crate) fn set_pointer(&mut self, at: u16, address: usize) {
        self.put_bytes(at.into(), &(address as u16).to_le_bytes());
    }

    /// The string that is these bytes of the image.
    pub(crate) fn window(&self, address: usize, length: usize) -> Word {
        Text::at(self.memory.base + address..self.memory.base + address + length).word()
    }

    /// Where a string is in guest memory, unless it is outside.
    pub(crate) fn addresses(&self, word: Word) -> Option<Range<usize>> {
        let text = Text::of(word);
        let start = (text.offset as usize).checked_sub(self.memory.base).filter(|&start| start < SIZE)?;
        (!self.memory.marks.is_empty()).then_some(start..start + text.length as usize)
    }

    /// The byte at `address`. There must be an image.
    #[inline]
    pub(crate) fn read(&mut self, address: u16) -> u8 {
        if matches!(self.mark(address), Mark::Absent | Mark::Table | Mark::File | Mark::Cell) {
            self.refresh(address);
        }
        self.texts.bytes[self.memory.base + usize::from(address)]
    }

    fn refresh(&mut self, address: u16) {
        match self.mark(address) {
            Mark::Table => _ = self.locate_value(address.into()).inspect(|value| self.show_value(value)),
            Mark::File => self.show_file(address),
            Mark::Cell => self.show_cell(address),
            _ => self.warn_of_absence(address),
        }
    }

    pub(crate) fn read_bytes(&mut self, address: u16, length: usize) -> Vec<u8> {
        (0..length).map(|index| self.read(address.wrapping_add(index as u16))).collect()
    }

    /// Changes the byte at `address`, and with it whatever that is a part of. There must be an image.
    #[inline]
    pub(crate) fn write(&mut self, address: u16, byte: u8) {
        let at = usize::from(address);
        match self.mark(address) {
            _ if at >= self.processor.rom => return,
            Mark::Plain => self.claim_address(at),
            Mark::Claimed => {}
            Mark::Absent | Mark::Trap => self.memory.marks[at] = Mark::Plain,
            Mark::Table => return self.write_value(at, byte),
            Mark::Code | Mark::Quoted => self.change_text(at, byte),
            Mark::File => self.change_file(address, byte),
            Mark::Cell => return self.write_cell(address, byte),
        }
        self.texts.bytes[self.memory.base + at] = byte;
    }

    pub(crate) fn write_bytes(&mut self, address: u16, bytes: &[u8]) {
        bytes.iter().enumerate().for_each(|(index, &byte)| self.write(address.wrapping_add(index as u16), byte));
    }

    /// Tells the user, once for each `topic`.
    pub(crate) fn warn_once(&mut self, topic: &'static str, text: impl FnOnce() -> String) {
        if self.memory.warnings.insert(topic) {
            self.console.alphabet.warnings.push(Warning::new(text()));
        }
    }

    fn warn_of_absence(&mut self, address: u16) {
        if let Some(part) = self.dialect.memory.absent(address) {
            self.warn_once(part, || {
                format!("the program reads {part} at {address:04X}H, where mundart has only zeros")
            });
        }
    }

    fn expect_unsealed(&mut self) -> Done {
        if self.sealed { Err(Stop::illegal("the program is protected")) } else { self.open_memory() }
    }

    pub(crate) fn peek(&mut self, address: u16) -> Done<u8> {
        self.expect_unsealed().map(|()| self.read(address))
    }

    pub(crate) fn poke(&mut self, address: u16, byte: u8) -> Done {
        self.expect_unsealed()?;
        self.write(address, byte);
        self.settle_values()
    }

    pub(crate) fn access(&mut self, access: &Access, slots: &[Slot]) -> Done<Word> {
        let first = slots.first().map_or(Word::ZERO, |&slot| self.word(slot));
        if let Access::Peek(line)
        | Access::Usr(.., line)
        | Access::OnlyUsr(line)
        | Access::Call(line)
        | Access::CallWithValues(line) = *access
        {
            self.memory.line = line;
        }
        match *access {
            Access::Peek(_) => return Ok(Word(self.peek(self.address(first)?)?.into())),
            Access::Poke => self.poke(self.address(first)?, self.int(slots[1]) as u8)?,
            Access::Usr(number, ty, is_whole, _) => return self.usr(number, ty, is_whole, slots),
            Access::OnlyUsr(_) => return self.only_usr(first),
            Access::Arctangent => return self.arctangent(first),
            Access::Call(_) => self.call_routine(slots)?,
            Access::CallWithValues(_) => self.call_with_values(slots)?,
            Access::Obey if self.memory.is_outdated && !self.is_in_function() => return Err(Stop::Outdated.into()),
            Access::Obey => {}
            Access::VariableAddress(slot) => return self.value_address(Holder::Variable(slot), 0).map(signed),
            Access::ElementAddress(id) => return self.value_address(Holder::Array(id), first.0 as usize).map(signed),
            Access::ParameterAddress(index, ref names) => {
                return self.parameter_address(index, names, slots).map(signed);
            }
            Access::BufferAddress => return self.buffer_address(first.0 as u8).map(signed),
            Access::Free(of_strings, in_use) => {
                let free = self.free(of_strings, in_use);
                return Ok(self.single(free));
            }
            Access::Variable(slot) => self.create_variable(slot)?,
            Access::Array(id, rank, base) => self.expect_array(id, rank, base, true)?,
            Access::Function(ref name, definition, parameter) => self.enter_function(name, definition, parameter)?,
            Access::Subroutine => self.expect_stack(false)?,
            Access::Loop => self.expect_stack(true)?,
            Access::Made => return self.made(first, &slots[1..]),
            Access::Used => self.used(slots),
            Access::Assign => return self.assigned(first),
            Access::Own => return self.owned(first),
            Access::Bind => return self.bind(first),
            Access::Unbind => self.unbind(),
            Access::Look => self.addresses(first).into_iter().flatten().for_each(|at| _ = self.read(at as u16)),
            Access::Unpack(ty) => return self.unpack(ty, self.text(first)),
            Access::Plain(ty) => return Ok(self.without_leftovers(ty, first)),
        }
        Ok(Word::ZERO)
    }

    /// What `CLEAR` does to memory. Any variables that are left get their new entries with the next program.
    pub(crate) fn clear_memory(&mut self) {
        if let Some(map) = self.map() {
            self.take_strings_out();
            self.clear_tables(map);
            self.clear_strings(map);
        }
    }
}
