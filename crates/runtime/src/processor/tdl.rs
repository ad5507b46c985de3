//! `USR` and `CALL` of TDL BASIC, and the table of jumps at its start through which machine code reaches it.

use super::z80::{RETURN, Routine, jump_to};
use crate::memory::Mark;
use crate::{Done, Halt, Machine, Stop};
use iz80::{Reg8, Reg16};
use mundart_ir::{Print, Slot, floor_integer};
use mundart_numbers::Word;
use mundart_syntax::ast::Type;

const COLD_START: u16 = 0x300;
const WARM_START: u16 = 0x303;
/// The jump that `USR` takes. A program pokes its routine's address into it.
const USR: u16 = 0x306;
const READ_KEY: u16 = 0x309;
const SHOW: u16 = 0x30F;
const PRINT: u16 = 0x315;
const KEY_STATUS: u16 = 0x318;
const MONITOR: u16 = 0x324;
/// Gets the argument of `USR` into DE.
const GET_INTEGER: u16 = 0x327;
/// Makes A and B the result of `USR`.
const GIVE_INTEGER: u16 = 0x32A;
/// Where the jump for `USR` leads at first.
const NO_ROUTINE: u16 = 0x32D;
/// Within the room that the interpreter itself had.
const STACK: u16 = 0x3000;

impl Machine {
    pub(super) fn prepare_tdl(&mut self) {
        self.provide(0, &jump_to(WARM_START), Mark::Plain);
        (COLD_START..=NO_ROUTINE).step_by(3).for_each(|entry| self.provide(entry, &[RETURN], Mark::Trap));
        self.provide(USR, &jump_to(NO_ROUTINE), Mark::Plain);
    }

    pub(super) fn tdl_usr(&mut self, value: Word) -> Done<Word> {
        let enter = |machine: &mut Self| {
            let mut routine = machine.enter_z80(USR, STACK)?;
            routine.value = value;
            Ok(routine)
        };
        self.run_z80(enter, Self::tdl_trap).map(|(_, value)| value)
    }

    /// The arguments are pushed, and the routine's own address after them. BC counts the arguments, and HL points
    /// to the return address.
    pub(crate) fn call_with_values(&mut self, slots: &[Slot]) -> Done {
        let Some((start, arguments)) = slots.split_first() else { return Ok(()) };
        let enter = |machine: &mut Self| {
            let (mut routine, mut top) = (machine.enter_z80(machine.int(*start) as u16, STACK)?, STACK);
            for &slot in arguments.iter().chain([start]) {
                top -= 2;
                machine.provide(top, &(machine.int(slot) as u16).to_le_bytes(), Mark::Plain);
            }
            let registers = routine.cpu.registers();
            registers.set16(Reg16::BC, arguments.len() as u16);
            registers.set16(Reg16::HL, STACK);
            registers.set16(Reg16::SP, top);
            Ok(routine)
        };
        self.run_z80(enter, Self::tdl_trap).map(drop)
    }

    fn tdl_trap(&mut self, Routine { cpu, value, .. }: &mut Routine) -> Done {
        let registers = cpu.registers();
        match registers.pc() {
            COLD_START | WARM_START | MONITOR => return Err(Halt::Quit.into()),
            READ_KEY => registers.set_a(self.console.key()?),
            SHOW => self.console.write(&[registers.get8(Reg8::C)]),
            PRINT => self.put(Print::PRINTER, &[registers.get8(Reg8::C)])?,
            KEY_STATUS => _ = self.key_status(cpu)?,
            GET_INTEGER => registers
                .set16(Reg16::DE, self.integer_of(floor_integer(self.format(Type::Single), *value).int())? as u16),
            GIVE_INTEGER => *value = self.single(i16::from_be_bytes([registers.a(), registers.get8(Reg8::B)]).into()),
            NO_ROUTINE => return Err(Stop::illegal("no routine's address has been poked into &307 and &308")),
            _ => {}
        }
        Ok(())
    }
}
