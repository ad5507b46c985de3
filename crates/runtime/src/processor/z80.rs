//! Running Z80 code in guest memory.
//!
//! No system code is there. The addresses where it would be hold only a `RET`, and are *traps*: when the program
//! counter reaches one, the runtime does the work first.

use super::{INSTRUCTIONS_PER_STEP, MEMORY};
use crate::{Done, Host, Machine};
use iz80::{Cpu, Reg16};

const JUMP: u8 = 0xC3;
pub(super) const RETURN: u8 = 0xC9;

/// The address that a routine returns to.
const BACK_TO_BASIC: u16 = 0x0202;

struct Bus<'a> {
    memory: &'a mut [u8],
    host: &'a mut dyn Host,
}

impl iz80::Machine for Bus<'_> {
    fn peek(&mut self, address: u16) -> u8 {
        self.memory[usize::from(address)]
    }

    fn poke(&mut self, address: u16, value: u8) {
        self.memory[usize::from(address)] = value;
    }

    fn port_in(&mut self, address: u16) -> u8 {
        self.host.port_in(address as u8)
    }

    fn port_out(&mut self, address: u16, value: u8) {
        self.host.port_out(address as u8, value);
    }
}

pub(super) fn jump_to(target: u16) -> [u8; 3] {
    let [low, high] = target.to_le_bytes();
    [JUMP, low, high]
}

impl Machine {
    /// Calls the routine at `start`, with the return address at `stack` and `pushed` on top of it. `trap` sees the
    /// processor before each instruction.
    pub(super) fn run_z80(
        &mut self,
        cpu: &mut Cpu,
        (start, stack, pushed): (u16, u16, &[u16]),
        mut trap: impl FnMut(&mut Machine, &mut Cpu) -> Done,
    ) -> Done {
        self.copy_in(0..MEMORY)?;
        let top = stack - 2 * pushed.len() as u16;
        let words: Vec<u8> = pushed.iter().rev().chain(&[BACK_TO_BASIC]).flat_map(|word| word.to_le_bytes()).collect();
        self.write_memory(top.into(), &words);
        cpu.registers().set16(Reg16::SP, top);
        cpu.registers().set_pc(start);
        loop {
            for _ in 0..INSTRUCTIONS_PER_STEP {
                if cpu.registers().pc() == BACK_TO_BASIC {
                    return self.copy_back(0..MEMORY);
                }
                trap(self, cpu)?;
                cpu.execute_instruction(&mut Bus { memory: self.processor.memory(), host: &mut *self.console.host });
            }
            self.attend()?;
        }
    }
}
