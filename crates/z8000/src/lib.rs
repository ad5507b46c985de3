//! A Z8002 processor behind the monitor of Rolf-Dieter Klein's Z8000 BASIC.
//!
//! Machine code runs as it did under that monitor, in the processor's normal mode: every unprivileged instruction
//! works, and the console is reached through system calls. Anything else is a [`Fault`]. The monitor itself is written
//! in Rust, so memory holds nothing but what the user puts there.
//!
//! A [`Processor`] owns only its registers. The caller lends it the [`Memory`], which BASIC's `PEEK` and `POKE` share,
//! and a [`Terminal`]. Nothing here calls the operating system or knows any BASIC.
//!
//! To see how an instruction runs, start at the table in `decode.rs`.

mod arithmetic;
mod blocks;
mod decode;
mod flags;
mod jumps;
mod loads;
mod logic;
mod monitor;
mod operands;
mod registers;
mod shifts;
mod system;

pub use monitor::{BANNER, Leave};
pub use registers::Registers;
pub use system::{Fault, Outcome};

/// All that a Z8002 can address. The high byte of a word comes first.
pub type Memory = [u8; 0x10000];

/// The console of the monitor and of the system calls.
pub trait Terminal {
    /// Why the host wants to go no further for now, such as Ctrl-C, or a key that has not come yet.
    type Stop;

    /// The next key, which is not echoed. The return key is CR.
    fn key(&mut self) -> Result<u8, Self::Stop>;

    /// Is a key waiting? It stays for [`Terminal::key`].
    fn has_key(&mut self) -> Result<bool, Self::Stop>;

    /// The next byte of the binary block that `L` loads. A host that gives some keys a meaning, or changes them,
    /// should not do so here.
    fn byte(&mut self) -> Result<u8, Self::Stop> {
        self.key()
    }

    /// Shows `bytes`. Lines end with CR LF.
    fn write(&mut self, bytes: &[u8]);

    /// Called every few thousand instructions, so that runaway code can be stopped.
    fn attend(&mut self) -> Result<(), Self::Stop>;
}

/// A Z8002, whose registers last from one run to the next.
#[derive(Clone, Debug, Default)]
pub struct Processor {
    registers: Registers,
    stage: monitor::Stage,
}

impl Processor {
    /// A processor whose registers and flags are all zero.
    pub fn new() -> Self {
        Self::default()
    }

    /// Forgets what a [`Terminal::Stop`] has interrupted.
    pub fn abandon(&mut self) {
        self.stage = monitor::Stage::Prompt;
    }

    /// The registers as the last run left them. They display as the monitor's `R` shows them.
    pub fn registers(&self) -> &Registers {
        &self.registers
    }

    /// The registers, to prepare a run.
    pub fn registers_mut(&mut self) -> &mut Registers {
        &mut self.registers
    }
}
