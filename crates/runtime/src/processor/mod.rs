//! Machine code: the processors, and the systems that their routines can call.
//!
//! A routine reads and writes [guest memory](crate::memory) as `PEEK` and `POKE` do. No system code is there. The
//! addresses of the routines that we provide are *traps*: when the program counter reaches one, the runtime does the
//! work and returns.

mod aim65;
mod aim65_rom;
mod cpm;
mod cpm_disk;
mod foreign;
mod rdk;
mod tdl;
mod z80;

use crate::memory::{Mark, SIZE};
use crate::{Done, Machine, Stop};
use mundart_dialect::Processor as Kind;
use mundart_numbers::Word;

/// How many instructions count as one statement.
const INSTRUCTIONS_PER_STEP: u32 = 256;
/// So many zeros in a row are no routine.
const EMPTINESS: u16 = 64;

pub(crate) struct Processor {
    kind: Kind,
    /// From here on nothing can be written.
    pub rom: usize,
    z8002: mundart_z8000::Processor,
    /// The routine that waits, if one does.
    z80: Option<Box<z80::Routine>>,
    /// The last one that has returned, whose processor is slow to make.
    spare_z80: Option<Box<z80::Routine>>,
    mos6502: Option<aim65::Routine>,
    disk: cpm_disk::Disk,
}

impl Processor {
    pub(crate) fn new(kind: Kind) -> Self {
        let rom = if kind == Kind::Aim6502 { aim65::ROM.into() } else { SIZE };
        Self {
            kind,
            rom,
            z8002: Default::default(),
            z80: None,
            spare_z80: None,
            mos6502: None,
            disk: Default::default(),
        }
    }

    pub(crate) fn abandon(&mut self) {
        (self.z80, self.mos6502) = (None, None);
        self.z8002.abandon();
    }
}

impl Machine {
    /// Puts what the system has in a new image.
    pub(crate) fn prepare_processor(&mut self) {
        match self.processor.kind {
            Kind::CpmZ80 => self.prepare_cpm(),
            Kind::TdlZ80 => self.prepare_tdl(),
            Kind::Aim6502 => self.prepare_aim65(),
            Kind::Rdk8080 => self.prepare_rdk(),
            Kind::Z8002 => {}
        }
    }

    /// `USR` where there is only one routine, whose address is poked into memory.
    pub(crate) fn only_usr(&mut self, argument: Word) -> Done<Word> {
        if self.processor.kind == Kind::Aim6502 { self.aim65_usr(argument) } else { self.tdl_usr(argument) }
    }

    /// Tells of machine code that has reached a routine which we do not have. That counts as doing nothing.
    fn skip_routine(&mut self, address: u16) {
        let part = self.dialect.memory.absent(address).unwrap_or("the ROM");
        self.warn_once("routine", || {
            format!("the program calls {part} at {address:04X}H, which mundart does not have; it returns at once")
        });
    }

    /// The error for machine code that has reached `address`, if only zeros follow.
    fn expect_code(&mut self, address: u16) -> Done {
        let is_empty = |this: &mut Self, at| this.mark(at) == Mark::Absent || this.read(at) == 0;
        if !(0..EMPTINESS).all(|ahead| is_empty(self, address.wrapping_add(ahead))) {
            return Ok(());
        }
        let cause = format!("the program calls {address:04X}H, where there are only zeros");
        // An error that is trapped is not explained.
        if self.trap.handler.is_some() {
            self.warn_once("zeros", || cause.clone());
        }
        Err(Stop::illegal(cause))
    }
}
