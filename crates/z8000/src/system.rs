//! Running machine code: how it is entered, the system calls that serve it, and how it ends.

use crate::monitor::Stage;
use crate::operands::{Core, Place, Trap};
use crate::registers::{Registers, STACK, Size};
use crate::{Memory, Processor, Terminal};
use std::fmt;

/// How many instructions run between two calls of [`Terminal::attend`].
const SLICE: u32 = 4096;

/// How machine code is entered. The addresses are those of the original's listing.
pub(crate) struct Entry {
    /// The register that the original jumps through, and that therefore holds the start address.
    pub through: usize,
    pub stack: u16,
    /// The return address on the stack.
    pub home: u16,
}

/// BASIC lends its own stack.
const CALL: Entry = Entry { through: 4, stack: 0x11D6, home: 0x0DBC };

/// How a run of machine code ended.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// It returned to its caller.
    Returned,
    /// It asked for the monitor, with `SC 0` or `SC 255`.
    Monitor,
    /// It could not go on. Nothing has been shown yet.
    Fault(Fault),
}

/// An instruction that cannot be run, or a system call that does not exist.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fault {
    /// The instruction's first word.
    pub instruction: u16,
    /// The registers before it. Their program counter is its address.
    pub registers: Registers,
}

/// The monitor's message and then the registers, in lines that end with CR LF.
impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.instruction.to_be_bytes() {
            [0x7F, number] => write!(f, "*SYS ERR NR AT  {number:04X} ")?,
            _ => write!(f, "*PS INSTR AT  {:04X} ", self.instruction)?,
        }
        write!(f, "{:04X} {}", self.registers.counter, self.registers)
    }
}

impl std::error::Error for Fault {}

impl Processor {
    /// BASIC's `CALL`: runs the subroutine at `address`, with that address in R4 and a stack below 11D6. After a
    /// [`Terminal::Stop`] it goes on where it was.
    pub fn call<T: Terminal>(
        &mut self,
        memory: &mut Memory,
        terminal: &mut T,
        address: u16,
    ) -> Result<Outcome, T::Stop> {
        if !matches!(self.stage, Stage::Running) {
            self.enter(memory, &CALL, address);
            self.stage = Stage::Running;
        }
        self.run(memory, terminal, &CALL).inspect(|_| self.abandon())
    }

    pub(crate) fn enter(&mut self, memory: &mut Memory, entry: &Entry, address: u16) {
        let mut core = Core { registers: &mut self.registers, memory };
        core.registers.words[entry.through] = address;
        core.registers.words[usize::from(STACK)] = entry.stack;
        core.registers.counter = entry.home;
        core.enter(address);
    }

    pub(crate) fn run<T: Terminal>(
        &mut self,
        memory: &mut Memory,
        terminal: &mut T,
        entry: &Entry,
    ) -> Result<Outcome, T::Stop> {
        let mut core = Core { registers: &mut self.registers, memory };
        loop {
            for _ in 0..SLICE {
                if core.registers.counter == entry.home && core.registers.word(STACK) == entry.stack {
                    return Ok(Outcome::Returned);
                }
                // A system call that the terminal stops has done nothing, and is made again.
                let address = core.registers.counter;
                if let Some(outcome) =
                    core.step_and_serve(terminal).inspect_err(|_| core.registers.counter = address)?
                {
                    return Ok(outcome);
                }
            }
            terminal.attend()?;
        }
    }
}

impl Core<'_> {
    fn step_and_serve<T: Terminal>(&mut self, terminal: &mut T) -> Result<Option<Outcome>, T::Stop> {
        let address = self.registers.counter;
        match self.step() {
            Ok(()) => {}
            Err(Trap::SystemCall(0)) => return Ok(Some(Outcome::Monitor)),
            Err(Trap::SystemCall(1)) => self.registers.words[1] = terminal.key()?.into(),
            Err(Trap::SystemCall(2)) => terminal.write(&[self.registers.words[1] as u8]),
            // 8 is the bit with which the original's serial port reports a character.
            Err(Trap::SystemCall(3)) => self.registers.words[1] = if terminal.has_key()? { 8 } else { 0 },
            Err(Trap::SystemCall(255)) => {
                terminal.write(self.registers.to_string().as_bytes());
                return Ok(Some(Outcome::Monitor));
            }
            Err(Trap::SystemCall(_) | Trap::Refused) => {
                self.registers.counter = address;
                let instruction = self.read(Size::Word, Place::Memory(address)) as u16;
                return Ok(Some(Outcome::Fault(Fault { instruction, registers: self.registers.clone() })));
            }
        }
        Ok(None)
    }
}
