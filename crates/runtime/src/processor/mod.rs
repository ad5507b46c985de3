//! The guest's own 64K address space: `PEEK`, `POKE`, `VARPTR`, and what machine code sees.
//!
//! Variables do not live there. One gets an address when `VARPTR` or `CALL` first asks for it, and from then on it
//! is copied in before guest memory is read and copied back after it is written. So a program that uses none of
//! this pays nothing, and no guest address ever means a host address.
//!
//! Under CP/M it is laid out like this:
//!
//! ```text
//! 0000 system vectors   0100 BASIC's vectors, accumulator, stack   6200 variables →    top   E406 system
//! ```

mod aim65;
mod cpm;
mod foreign;
mod rdk;
mod tdl;
mod z80;

use crate::value::stored_size;
use crate::{Done, Machine, Stop};
use mundart_dialect::{ErrorKind, Processor as Kind};
use mundart_ir::{ArrayId, Holder, Slot};
use mundart_numbers::Word;
use mundart_syntax::ast::Type;
use std::ops::Range;

const MEMORY: usize = 0x1_0000;
/// How many instructions count as one statement.
const INSTRUCTIONS_PER_STEP: u32 = 256;

/// The end of the memory that the original needs for itself.
pub const LOWEST_MEMORY_TOP: u16 = 0x6200;
const FIRST_VARIABLE: usize = LOWEST_MEMORY_TOP as usize;

/// Something of BASIC's that shows in guest memory.
#[derive(Clone, Copy, PartialEq)]
enum Shown {
    /// A variable or a whole array, with the type of its values.
    Values(Holder, Type),
    /// The characters of one string among those values.
    Characters(Holder, usize),
    /// The buffer of a file.
    Buffer(u8),
}

#[derive(Clone)]
struct Window {
    shown: Shown,
    addresses: Range<usize>,
}

pub(crate) struct Processor {
    kind: Kind,
    z8002: mundart_z8000::Processor,
    /// The routine that waits, if one does.
    z80: Option<Box<z80::Routine>>,
    mos6502: Option<aim65::Routine>,
    /// Empty until it is first needed.
    memory: Vec<u8>,
    windows: Vec<Window>,
    /// The first address that no window has.
    free: usize,
    /// The first address that windows must leave alone.
    top: usize,
    /// What `DEF USR` has said.
    pub routines: [Option<u16>; 10],
}

impl Processor {
    pub(crate) fn new(kind: Kind, top: u16) -> Self {
        let top = top.min(cpm::SYSTEM).into();
        Self {
            kind,
            z8002: Default::default(),
            z80: None,
            mos6502: None,
            memory: Vec::new(),
            windows: Vec::new(),
            free: FIRST_VARIABLE,
            top,
            routines: [None; 10],
        }
    }

    fn memory(&mut self) -> &mut [u8] {
        if self.memory.is_empty() {
            self.memory = vec![0; MEMORY];
            match self.kind {
                Kind::CpmZ80 => cpm::prepare(&mut self.memory),
                Kind::TdlZ80 => tdl::prepare(&mut self.memory),
                Kind::Aim6502 => aim65::prepare(&mut self.memory),
                Kind::Rdk8080 => rdk::prepare(&mut self.memory),
                Kind::Z8002 => {}
            }
        }
        &mut self.memory
    }

    pub(crate) fn abandon(&mut self) {
        (self.z80, self.mos6502) = (None, None);
        self.z8002.abandon();
    }

    pub(crate) fn shown(&self) -> impl Iterator<Item = Holder> {
        self.windows
            .iter()
            .filter_map(|window| if let Shown::Values(holder, _) = window.shown { Some(holder) } else { None })
    }

    pub(crate) fn forget_variables(&mut self) {
        self.windows.clear();
        self.free = FIRST_VARIABLE;
    }

    pub(crate) fn forget_array(&mut self, array: ArrayId) {
        let is_its =
            |shown| matches!(shown, Shown::Values(it, _) | Shown::Characters(it, _) if it == Holder::Array(array));
        self.windows.retain(|window| !is_its(window.shown));
        self.free = self.windows.iter().map(|window| window.addresses.end).max().unwrap_or(FIRST_VARIABLE);
    }

    /// The address at which `shown` has at least `size` bytes.
    fn window(&mut self, shown: Shown, size: usize) -> Done<usize> {
        if let Some(index) = self.windows.iter().position(|window| window.shown == shown) {
            if self.windows[index].addresses.len() >= size {
                return Ok(self.windows[index].addresses.start);
            }
            self.windows.remove(index);
        }
        // A string that grows moves; leaving it room keeps it from using up the memory.
        let size = if matches!(shown, Shown::Characters(..)) { size.next_power_of_two() } else { size };
        let addresses = self.free..self.free + size;
        if addresses.end > self.top {
            return Err(Stop::error(ErrorKind::OutOfMemory, "it does not fit in the guest's 64K"));
        }
        self.free = addresses.end;
        self.windows.push(Window { shown, addresses: addresses.clone() });
        Ok(addresses.start)
    }
}

/// An address as the integer that `VARPTR` gives.
fn signed(address: usize) -> Word {
    Word::from_int((address as i16).into())
}

impl Machine {
    /// `CLEAR ,top`: keeps the addresses from `top` on free for machine code.
    pub fn set_memory_top(&mut self, top: u16) -> Done {
        if top < LOWEST_MEMORY_TOP {
            return Err(Stop::error(ErrorKind::OutOfMemory, "BASIC itself needs the memory at that address"));
        }
        self.processor.top = top.min(cpm::SYSTEM).into();
        Ok(())
    }

    pub(crate) fn variable_address(&mut self, slot: Slot, ty: Type) -> Done<Word> {
        self.processor.window(Shown::Values(Holder::Variable(slot), ty), stored_size(ty)).map(signed)
    }

    pub(crate) fn element_address(&mut self, array: ArrayId, index: usize) -> Done<Word> {
        let ty = self.symbols.array_name(array).ty;
        let size = self.arrays.elements(array).len() * stored_size(ty);
        Ok(signed(self.processor.window(Shown::Values(Holder::Array(array), ty), size)? + index * stored_size(ty)))
    }

    pub(crate) fn buffer_address(&mut self, file: u8) -> Done<Word> {
        let size = self.buffer(file)?.len();
        self.processor.window(Shown::Buffer(file), size).map(signed)
    }

    /// `USR` where there is only one routine, whose address is poked into memory.
    pub(crate) fn only_usr(&mut self, argument: Word) -> Done<Word> {
        if self.processor.kind == Kind::Aim6502 { self.aim65_usr(argument) } else { self.tdl_usr(argument) }
    }

    pub(crate) fn peek(&mut self, address: u16) -> Done<u8> {
        if self.sealed {
            return Err(Stop::illegal("the program is protected"));
        }
        let address = usize::from(address);
        self.copy_in(address..address + 1)?;
        Ok(self.processor.memory()[address])
    }

    pub(crate) fn poke(&mut self, address: u16, value: u8) -> Done {
        self.peek(address)?;
        if self.processor.kind == Kind::Aim6502 && address >= aim65::ROM {
            return Ok(());
        }
        let address = usize::from(address);
        self.processor.memory()[address] = value;
        self.copy_back(address..address + 1)
    }

    fn value(&mut self, holder: Holder, index: usize) -> &mut Word {
        match holder {
            Holder::Variable(slot) => &mut self.words[slot.index()],
            Holder::Array(array) => &mut self.arrays.elements(array)[index],
        }
    }

    /// Each value or buffer that has a byte in `addresses`: what it is, its index there, and its address.
    fn pieces(&self, addresses: &Range<usize>) -> Vec<(Shown, usize, usize)> {
        let mut pieces = Vec::new();
        for Window { shown, addresses: own } in &self.processor.windows {
            let size = if let Shown::Values(_, ty) = shown { stored_size(*ty) } else { own.len() };
            let (start, end) = (addresses.start.max(own.start), addresses.end.min(own.end));
            if start < end {
                let indices = (start - own.start) / size..(end - own.start).div_ceil(size);
                pieces.extend(indices.map(|index| (*shown, index, own.start + index * size)));
            }
        }
        pieces
    }

    fn copy_in(&mut self, addresses: Range<usize>) -> Done {
        for (shown, index, address) in self.pieces(&addresses) {
            match shown {
                Shown::Values(holder, Type::Text) | Shown::Characters(holder, _) => {
                    let index = if let Shown::Characters(_, index) = shown { index } else { index };
                    let (length, start) = self.copy_characters_in(holder, index)?;
                    if matches!(shown, Shown::Values(..)) {
                        self.write_memory(address, &descriptor(length, start));
                    }
                }
                Shown::Values(holder, ty) => {
                    let word = *self.value(holder, index);
                    self.write_memory(address, &self.encode(ty, word));
                }
                Shown::Buffer(file) => {
                    let contents = self.buffer(file).map(|buffer| self.texts.bytes[buffer].to_vec())?;
                    self.write_memory(address, &contents);
                }
            }
        }
        Ok(())
    }

    /// Shows the characters of a string, and gives their number and address.
    fn copy_characters_in(&mut self, holder: Holder, index: usize) -> Done<(usize, usize)> {
        let word = *self.value(holder, index);
        let text = self.text(word).to_vec();
        let start =
            if text.is_empty() { 0 } else { self.processor.window(Shown::Characters(holder, index), text.len())? };
        self.write_memory(start, &text);
        Ok((text.len(), start))
    }

    fn copy_back(&mut self, addresses: Range<usize>) -> Done {
        for (shown, index, address) in self.pieces(&addresses) {
            match shown {
                Shown::Values(holder, Type::Text) => {
                    let text = self.described_text(address);
                    self.update_text(holder, index, &text)?;
                }
                Shown::Characters(holder, index) => {
                    let word = *self.value(holder, index);
                    let text = self.read_memory(address, self.text(word).len());
                    self.update_text(holder, index, &text)?;
                }
                Shown::Values(holder, ty) => {
                    let (bytes, old) = (self.read_memory(address, stored_size(ty)), *self.value(holder, index));
                    if bytes != self.encode(ty, old) {
                        *self.value(holder, index) = self.decode(ty, &bytes)?;
                    }
                }
                Shown::Buffer(file) => {
                    let buffer = self.buffer(file)?;
                    let bytes = self.read_memory(address, buffer.len());
                    self.texts.bytes[buffer].copy_from_slice(&bytes);
                }
            }
        }
        Ok(())
    }

    fn update_text(&mut self, holder: Holder, index: usize, text: &[u8]) -> Done {
        let old = *self.value(holder, index);
        *self.value(holder, index) = match self.text(old) {
            same if same == text => old,
            other if other.len() == text.len() => self.edit_text(old, |bytes| bytes.copy_from_slice(text))?,
            _ => self.new_text(text)?,
        };
        Ok(())
    }

    /// The string whose length and address stand at `address`.
    fn described_text(&mut self, address: usize) -> Vec<u8> {
        let bytes = self.read_memory(address, stored_size(Type::Text));
        self.read_memory(u16::from_le_bytes([bytes[1], bytes[2]]).into(), bytes[0].into())
    }

    fn read_memory(&mut self, address: usize, length: usize) -> Vec<u8> {
        let memory = self.processor.memory();
        (address..address + length).map(|address| memory[address % memory.len()]).collect()
    }

    pub(crate) fn write_memory(&mut self, address: usize, bytes: &[u8]) {
        self.processor.memory()[address..address + bytes.len()].copy_from_slice(bytes);
    }
}

fn descriptor(length: usize, address: usize) -> [u8; 3] {
    let [low, high] = (address as u16).to_le_bytes();
    [length as u8, low, high]
}
