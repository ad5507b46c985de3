//! Running Z80 code in guest memory.

use super::INSTRUCTIONS_PER_STEP;
use crate::memory::Mark;
use crate::{Done, Machine, Stop};
use iz80::{Cpu, Flag, Reg16};
use mundart_numbers::Word;
use mundart_syntax::ast::Type;

const JUMP: u8 = 0xC3;
pub(super) const RETURN: u8 = 0xC9;

/// The address that a routine returns to.
const BACK_TO_BASIC: u16 = 0x0202;

struct Bus<'a>(&'a mut Machine);

impl iz80::Machine for Bus<'_> {
    fn peek(&mut self, address: u16) -> u8 {
        self.0.read(address)
    }

    fn poke(&mut self, address: u16, value: u8) {
        self.0.write(address, value);
    }

    fn port_in(&mut self, address: u16) -> u8 {
        self.0.host.ports.read(address as u8)
    }

    fn port_out(&mut self, address: u16, value: u8) {
        self.0.host.ports.write(address as u8, value);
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
    /// Calls the routine at `start`, with the return address at `stack`.
    pub(super) fn enter_z80(&mut self, start: u16, stack: u16) -> Done<Box<Routine>> {
        self.open_memory()?;
        let new = || Box::new(Routine { cpu: Cpu::new_z80(), held: Type::Integer, value: Word::ZERO, uncounted: 0 });
        let mut routine = self.processor.spare_z80.take().unwrap_or_else(new);
        self.provide(stack, &BACK_TO_BASIC.to_le_bytes(), Mark::Plain);
        routine.cpu.registers().set16(Reg16::SP, stack);
        routine.cpu.registers().set_pc(start);
        (routine.held, routine.uncounted) = (Type::Integer, 0);
        Ok(routine)
    }

    /// Runs the routine that waits, or else the one that `enter` calls, until it returns. Gives what is then `held`,
    /// and the `value`. `trap` does the work of the system's routines.
    #[inline]
    pub(super) fn run_z80(
        &mut self,
        enter: impl FnOnce(&mut Self) -> Done<Box<Routine>>,
        trap: fn(&mut Self, &mut Routine) -> Done,
    ) -> Done<(Type, Word)> {
        let mut routine = self.processor.z80.take().map_or_else(|| enter(self), Ok)?;
        let result = self.step_z80(&mut routine, trap).map(|()| (routine.held, routine.value));
        match &result {
            Ok(_) => self.processor.spare_z80 = Some(routine),
            Err(stop) if stop.is_waiting() || **stop == Stop::WrongGuess => self.processor.z80 = Some(routine),
            Err(_) => {}
        }
        result
    }

    fn step_z80(&mut self, routine: &mut Routine, trap: fn(&mut Self, &mut Routine) -> Done) -> Done {
        loop {
            if routine.uncounted == INSTRUCTIONS_PER_STEP {
                self.attend()?;
                routine.uncounted = 0;
            }
            let at = routine.cpu.registers().pc();
            if at == BACK_TO_BASIC {
                return self.settle_values();
            }
            if let mark @ (Mark::Trap | Mark::Absent) = self.mark(at) {
                if mark == Mark::Trap {
                    trap(self, routine)?
                } else {
                    self.skip_routine(at)
                }
                let registers = routine.cpu.registers();
                let top = registers.get16(Reg16::SP);
                registers.set_pc(u16::from_le_bytes([self.read(top), self.read(top.wrapping_add(1))]));
                registers.set16(Reg16::SP, top.wrapping_add(2));
            } else {
                if self.image()[usize::from(at)] == 0 {
                    self.expect_code(at)?;
                }
                routine.cpu.execute_instruction(&mut Bus(self));
            }
            routine.uncounted += 1;
        }
    }

    /// Says in A, and in the zero flag, whether a key is waiting.
    pub(super) fn key_status(&mut self, cpu: &mut Cpu) -> Done<u8> {
        let status = if self.console.has_key()? { 0xFF } else { 0 };
        cpu.registers().set_a(status);
        cpu.registers().put_flag(Flag::Z, status == 0);
        Ok(status)
    }
}
