//! `USR` and `CALL` of BASIC-80, with its calling conventions and the console calls of CP/M.

use super::z80::{RETURN, Routine, jump_to};
use super::{MEMORY, descriptor};
use crate::value::stored_size;
use crate::{Done, Halt, Machine, Purpose, Stop};
use iz80::{Cpu, Reg8, Reg16};
use mundart_ir::{Entered, Print, Slot};
use mundart_numbers::{Number, Word};
use mundart_syntax::ast::Type;

/// The entry of the system's calls, and the end of a program's memory.
pub(super) const SYSTEM: u16 = 0xE406;
/// The jump table of the device drivers, and the traps that it leads to.
const DRIVERS: u16 = 0xF200;
const DRIVER_TRAPS: u16 = 0xF300;
const DRIVER_COUNT: u16 = 17;

/// BASIC keeps the addresses of two helpers for `USR` here: one gets the argument as an integer into HL, and the
/// other makes HL the result.
const HELPER_VECTORS: usize = 0x0103;
const GET_INTEGER: u16 = 0x0200;
const GIVE_INTEGER: u16 = 0x0201;

/// The eight bytes of `USR`'s argument and result. A double fills them, and anything else starts in the middle.
const ACCUMULATOR: usize = 0x0300;
const ACCUMULATOR_MIDDLE: usize = ACCUMULATOR + 4;
const ARGUMENT_DESCRIPTOR: usize = 0x0310;
const ARGUMENT_TEXT: usize = 0x0400;
/// The addresses of the third and further arguments of `CALL`.
const ARGUMENT_LIST: usize = 0x0500;
const STACK: u16 = 0x6000;

pub(super) fn prepare(memory: &mut [u8]) {
    let mut put = |address: u16, bytes: &[u8]| memory[address.into()..][..bytes.len()].copy_from_slice(bytes);
    put(0, &jump_to(DRIVERS + 3));
    put(5, &jump_to(SYSTEM));
    (0..DRIVER_COUNT).for_each(|entry| put(DRIVERS + 3 * entry, &jump_to(DRIVER_TRAPS + entry)));
    put(DRIVER_TRAPS, &[RETURN; DRIVER_COUNT as usize]);
    put(SYSTEM, &[RETURN]);
    put(HELPER_VECTORS as u16, &[GET_INTEGER.to_le_bytes(), GIVE_INTEGER.to_le_bytes()].concat());
    put(GET_INTEGER, &[RETURN; 2]);
}

fn accumulator(ty: Type) -> usize {
    if ty == Type::Double { ACCUMULATOR } else { ACCUMULATOR_MIDDLE }
}

impl Machine {
    /// A `whole` single is passed as an integer if it fits.
    pub(crate) fn usr(&mut self, number: u8, ty: Type, argument: Word, whole: bool) -> Done<Word> {
        let (held, _) = self.run_z80(|machine| machine.enter_usr(number, ty, argument, whole), Self::cpm_trap)?;
        if ty == Type::Text {
            let result = self.described_text(ARGUMENT_DESCRIPTOR);
            return self.new_text(&result);
        }
        let result = self.accumulated(held)?;
        self.as_type(result, ty)
    }

    /// A holds the size of the argument, HL points to the middle of the accumulator, and DE to a string's descriptor.
    fn enter_usr(&mut self, number: u8, ty: Type, argument: Word, whole: bool) -> Done<Box<Routine>> {
        let start = self.processor.routines[usize::from(number)];
        let start = start.ok_or_else(|| Stop::illegal(format!("no DEF USR{number} has run")))?;
        let as_integer = self.format(ty).round_to_int(argument).filter(|_| whole);
        let (held, argument) = as_integer.map_or((ty, argument), |it| (Type::Integer, Word::from_int(it.into())));
        let mut cpu = Cpu::new_z80();
        let text = if ty == Type::Text { self.text(argument).to_vec() } else { Vec::new() };
        if ty == Type::Text {
            self.write_memory(ARGUMENT_TEXT, &text);
            self.write_memory(ARGUMENT_DESCRIPTOR, &descriptor(text.len(), ARGUMENT_TEXT));
            self.write_memory(ACCUMULATOR_MIDDLE, &(ARGUMENT_DESCRIPTOR as u16).to_le_bytes());
            cpu.registers().set16(Reg16::DE, ARGUMENT_DESCRIPTOR as u16);
        } else {
            self.write_memory(accumulator(held), &self.encode(held, argument));
        }
        cpu.registers().set_a(stored_size(held) as u8);
        cpu.registers().set16(Reg16::HL, ACCUMULATOR_MIDDLE as u16);
        let mut routine = self.enter_z80(cpu, (start, STACK, &[]))?;
        routine.held = held;
        Ok(routine)
    }

    fn accumulated(&mut self, ty: Type) -> Done<Number> {
        let bytes = self.read_memory(accumulator(ty), stored_size(ty));
        Ok(match ty {
            Type::Integer => Number::Integer(self.decode(ty, &bytes)?.int() as i16),
            Type::Single => Number::Single(self.decode(ty, &bytes)?),
            Type::Double => Number::Double(self.decode(ty, &bytes)?),
            Type::Text => return Err(Stop::error(mundart_dialect::ErrorKind::TypeMismatch, "USR was given a string")),
        })
    }

    pub(crate) fn call_routine(&mut self, slots: &[Slot]) -> Done {
        let Some((&routine, arguments)) = slots.split_first() else { return Ok(()) };
        self.run_z80(|machine| machine.enter_call(routine, arguments), Self::cpm_trap).map(drop)
    }

    /// HL, DE and BC hold the addresses of up to three arguments. With more, BC points to a list from the third on.
    fn enter_call(&mut self, routine: Slot, arguments: &[Slot]) -> Done<Box<Routine>> {
        let start = self.address(self.word(routine))?;
        let mut addresses: Vec<u16> = arguments.iter().map(|&slot| self.int(slot) as u16).collect();
        if addresses.len() > 3 {
            let list: Vec<u8> = addresses.drain(2..).flat_map(u16::to_le_bytes).collect();
            self.write_memory(ARGUMENT_LIST, &list);
            addresses.push(ARGUMENT_LIST as u16);
        }
        let mut cpu = Cpu::new_z80();
        for (register, address) in [Reg16::HL, Reg16::DE, Reg16::BC].into_iter().zip(addresses) {
            cpu.registers().set16(register, address);
        }
        self.enter_z80(cpu, (start, STACK, &[]))
    }

    fn cpm_trap(&mut self, Routine { cpu, held, .. }: &mut Routine) -> Done {
        match cpu.registers().pc() {
            GET_INTEGER => {
                let number = self.accumulated(*held)?;
                cpu.registers().set16(Reg16::HL, self.as_type(number, Type::Integer)?.0 as u16);
            }
            GIVE_INTEGER => {
                *held = Type::Integer;
                self.write_memory(ACCUMULATOR_MIDDLE, &cpu.registers().get16(Reg16::HL).to_le_bytes());
            }
            SYSTEM => self.system_call(cpu)?,
            trap if (DRIVER_TRAPS..DRIVER_TRAPS + DRIVER_COUNT).contains(&trap) => {
                self.driver_call(cpu, trap - DRIVER_TRAPS)?
            }
            _ => {}
        }
        Ok(())
    }

    /// Console output of machine code goes past BASIC, which does not learn of the new column.
    fn system_call(&mut self, cpu: &mut Cpu) -> Done {
        let (function, pointer) = (cpu.registers().get8(Reg8::C), usize::from(cpu.registers().get16(Reg16::DE)));
        let mut result = 0;
        match (function, pointer as u8) {
            (0, _) => return Err(Halt::Quit.into()),
            (1, _) => {
                result = self.console.key()?;
                self.console.write(&[result]);
            }
            (6, 0xFF) => result = self.console.poll_key()?.unwrap_or(0),
            (6, 0xFE) | (11, _) => result = self.key_status()?,
            (2 | 6, byte) => self.console.write(&[byte]),
            (5, byte) => self.put(Print::PRINTER, &[byte])?,
            (9, _) => {
                let text: Vec<u8> =
                    self.processor.memory()[pointer..].iter().copied().take_while(|&b| b != b'$').collect();
                self.console.write(&text);
            }
            (10, _) => {
                let mut line = self.console.read_line(b"", Purpose::Answer, Entered::Stay)?;
                line.truncate(self.read_memory(pointer, 1)[0].into());
                line.insert(0, line.len() as u8);
                (pointer + 1..).zip(line).for_each(|(address, byte)| self.processor.memory()[address % MEMORY] = byte);
                self.console.show(b"\r");
            }
            (12, _) => result = 0x22,
            // The current drive, the user number and the device byte are all 0, and setting them changes nothing.
            (7 | 8 | 13 | 25 | 32, _) => {}
            _ => {
                return Err(Stop::illegal(format!(
                    "machine code asked for system call {function}, which is not a console call"
                )));
            }
        }
        cpu.registers().set_a(result);
        cpu.registers().set16(Reg16::HL, result.into());
        cpu.registers().set8(Reg8::B, 0);
        Ok(())
    }

    fn driver_call(&mut self, cpu: &mut Cpu, entry: u16) -> Done {
        let byte = cpu.registers().get8(Reg8::C);
        match entry {
            0 | 1 => return Err(Halt::Quit.into()),
            2 => cpu.registers().set_a(self.key_status()?),
            3 => cpu.registers().set_a(self.console.key()?),
            4 => self.console.write(&[byte]),
            5 => self.put(Print::PRINTER, &[byte])?,
            15 => cpu.registers().set_a(0xFF),
            _ => return Err(Stop::illegal(format!("machine code called driver {entry}, which is not the console's"))),
        }
        Ok(())
    }

    pub(super) fn key_status(&mut self) -> Done<u8> {
        Ok(if self.console.has_key()? { 0xFF } else { 0 })
    }
}
