//! Running Z80 code in guest memory.
//!
//! No system code is there. The addresses where it would be hold only a `RET`, and are *traps*: when the program
//! counter reaches one, the runtime does the work first.

use super::{INSTRUCTIONS_PER_STEP, MEMORY};
use crate::stop::keep_if_waiting;
use crate::{Done, Machine, Ports};
use iz80::{Cpu, Reg16};
use mundart_numbers::Word;
use mundart_syntax::ast::Type;

const JUMP: u8 = 0xC3;
pub(super) const RETURN: u8 = 0xC9;

/// The address that a routine returns to.
const BACK_TO_BASIC: u16 = 0x0202;

struct Bus<'a> {
    memory: &'a mut [u8],
    ports: &'a mut dyn Ports,
}

impl iz80::Machine for Bus<'_> {
    fn peek(&mut self, address: u16) -> u8 {
        self.memory[usize::from(address)]
    }

    fn poke(&mut self, address: u16, value: u8) {
        self.memory[usize::from(address)] = value;
    }

    fn port_in(&mut self, address: u16) -> u8 {
        self.ports.read(address as u8)
    }

    fn port_out(&mut self, address: u16, value: u8) {
        self.ports.write(address as u8, value);
    }
}

pub(super) fn jump_to(target: u16) -> [u8; 3] {
    let [low, high] = target.to_le_bytes();
    [JUMP, low, high]
}

/// A routine that has been called and has not returned.
pub(super) struct Routine {
    pub cpu: Cpu,
    /// The type of what is in BASIC-80's accumulator.
    pub held: Type,
    /// What is in TDL's.
    pub value: Word,
    /// The instructions that have not yet been counted as a step.
    uncounted: u32,
}

impl Machine {
    /// Calls the routine at `start`, with the return address at `stack` and `pushed` on top of it.
    pub(super) fn enter_z80(&mut self, mut cpu: Cpu, (start, stack, pushed): (u16, u16, &[u16])) -> Done<Box<Routine>> {
        self.copy_in(0..MEMORY)?;
        let top = stack - 2 * pushed.len() as u16;
        let words: Vec<u8> = pushed.iter().rev().chain(&[BACK_TO_BASIC]).flat_map(|word| word.to_le_bytes()).collect();
        self.write_memory(top.into(), &words);
        cpu.registers().set16(Reg16::SP, top);
        cpu.registers().set_pc(start);
        Ok(Box::new(Routine { cpu, held: Type::Integer, value: Word::ZERO, uncounted: 0 }))
    }

    /// Runs the routine that waits, or else the one that `enter` calls, until it returns. Gives what is then `held`,
    /// and the `value`. `trap` sees the routine before each instruction.
    pub(super) fn run_z80(
        &mut self,
        enter: impl FnOnce(&mut Self) -> Done<Box<Routine>>,
        mut trap: impl FnMut(&mut Self, &mut Routine) -> Done,
    ) -> Done<(Type, Word)> {
        let mut routine = self.processor.z80.take().map_or_else(|| enter(self), Ok)?;
        let mut run = || loop {
            if routine.uncounted == INSTRUCTIONS_PER_STEP {
                self.attend()?;
                routine.uncounted = 0;
            }
            if routine.cpu.registers().pc() == BACK_TO_BASIC {
                return self.copy_back(0..MEMORY).map(|()| (routine.held, routine.value));
            }
            trap(self, &mut routine)?;
            routine.cpu.execute_instruction(&mut Bus { memory: self.processor.memory(), ports: &mut *self.host.ports });
            routine.uncounted += 1;
        };
        keep_if_waiting(run(), routine, &mut self.processor.z80)
    }
}
