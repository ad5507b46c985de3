//! `USR` and `CALL` of BASIC-80, with its calling conventions and the console calls of CP/M.

use super::z80::{RETURN, Routine, jump_to};
use crate::memory::Mark;
use crate::value::stored_size;
use crate::{Done, Halt, Machine, Purpose, Stop};
use iz80::{Cpu, Reg8, Reg16};
use mundart_dialect::{ErrorKind, Usr};
use mundart_ir::{Entered, Print, Slot};
use mundart_numbers::{Number, Word};
use mundart_syntax::ast::Type;

/// The entry of the system's calls, and the end of a program's memory.
const SYSTEM: u16 = 0xE406;
/// The jump table of the device drivers, and the traps that it leads to.
const DRIVERS: u16 = 0xF200;
const DRIVER_TRAPS: u16 = 0xF300;
const DRIVER_COUNT: u16 = 17;
/// The byte that assigns devices.
const DEVICES: usize = 3;
/// The names in the two control blocks that a command line fills.
const NAMES: [u16; 2] = [0x5D, 0x6D];

/// BASIC keeps the addresses of the helpers for `USR` here.
const HELPER_VECTORS: u16 = 0x0103;
/// A routine's stack lies within the room that the interpreter's code had. Above it are the addresses of the third and
/// further arguments of `CALL`.
const STACK: u16 = 0x45F0;
const ARGUMENT_LIST: u16 = STACK + 2;

fn place(usr: &Usr, ty: Type) -> usize {
    usize::from(usr.accumulator) + if ty == Type::Double { 0 } else { 4 }
}

impl Machine {
    pub(super) fn prepare_cpm(&mut self) {
        self.provide(0, &jump_to(DRIVERS + 3), Mark::Plain);
        self.provide(5, &jump_to(SYSTEM), Mark::Plain);
        NAMES.into_iter().for_each(|name| self.provide(name, &[b' '; 11], Mark::Plain));
        (0..DRIVER_COUNT).for_each(|it| self.provide(DRIVERS + 3 * it, &jump_to(DRIVER_TRAPS + it), Mark::Plain));
        self.provide(DRIVER_TRAPS, &[RETURN; DRIVER_COUNT as usize], Mark::Trap);
        self.provide(SYSTEM, &[RETURN], Mark::Trap);
        self.prepare_disk();
        for (helper, vector) in
            self.usr_map().into_iter().flat_map(|usr| usr.helpers).zip([HELPER_VECTORS, HELPER_VECTORS + 2])
        {
            self.set_pointer(vector, helper.into());
            self.provide(helper, &[RETURN], Mark::Trap);
        }
    }

    fn usr_map(&self) -> Done<&'static Usr> {
        self.dialect.memory.map().and_then(|map| map.usr.as_ref()).ok_or_else(|| Stop::illegal("this BASIC has no USR"))
    }

    pub(crate) fn def_usr(&mut self, number: u8, address: Word) -> Done {
        let address = self.address(address)?;
        self.open_memory()?;
        self.set_pointer(self.usr_map()?.routines + 2 * u16::from(number), address.into());
        Ok(())
    }

    /// A single that `is_whole` is passed as an integer if it fits.
    pub(crate) fn usr(&mut self, number: u8, ty: Type, is_whole: bool, slots: &[Slot]) -> Done<Word> {
        let usr = self.usr_map()?;
        let (held, _) = self.run_z80(|this| this.enter_usr(usr, number, ty, is_whole, slots), Self::cpm_trap)?;
        match ty {
            Type::Text if held == ty => {
                let descriptor = self.pointer(place(usr, ty) as u16);
                self.read(descriptor as u16);
                let result = self.described(descriptor);
                // The result may be the argument's own characters, which are about to be given up.
                if slots.len() > 1 { Ok(result) } else { self.outside(result) }
            }
            Type::Text => Err(Stop::error(ErrorKind::TypeMismatch, "USR was given a string, and has left a number")),
            _ if held == ty => self.accumulator_of(usr, ty),
            _ => self.accumulated(usr, held).and_then(|result| self.as_type(result, ty)),
        }
    }

    /// A holds the size of the argument, HL points to the middle of the accumulator, and DE to a string's descriptor.
    fn enter_usr(&mut self, usr: &Usr, number: u8, ty: Type, is_whole: bool, slots: &[Slot]) -> Done<Box<Routine>> {
        self.open_memory()?;
        let (start, argument) = (self.pointer(usr.routines + 2 * u16::from(number)) as u16, self.word(slots[0]));
        if start == 0 {
            return Err(Stop::illegal(format!("no DEF USR{number} has run")));
        }
        let as_integer = if is_whole { self.format(ty).round_to_int(argument) } else { None };
        let (held, argument) = as_integer.map_or((ty, argument), |it| (Type::Integer, Word::from_int(it.into())));
        let mut routine = self.enter_z80(start, STACK)?;
        let registers = routine.cpu.registers();
        match held {
            Type::Text => {
                let descriptor = match slots.get(1) {
                    Some(&slot) => self.int(slot) as u16,
                    None => self.describe(argument)? as u16,
                };
                self.set_pointer(place(usr, held) as u16, descriptor.into());
                registers.set16(Reg16::DE, descriptor);
            }
            Type::Integer => self.set_pointer(place(usr, held) as u16, argument.0 as usize),
            _ => self.put_bytes(place(usr, held), &self.encode(held, argument)),
        }
        registers.set_a(stored_size(held) as u8);
        registers.set16(Reg16::HL, place(usr, Type::Integer) as u16);
        routine.held = held;
        Ok(routine)
    }

    fn accumulator_of(&mut self, usr: &Usr, ty: Type) -> Done<Word> {
        let mut bytes = [0; 8];
        bytes.copy_from_slice(&self.image()[place(usr, ty)..][..8]);
        self.decode(ty, &bytes)
    }

    fn accumulated(&mut self, usr: &Usr, ty: Type) -> Done<Number> {
        Ok(match ty {
            Type::Integer => Number::Integer(self.accumulator_of(usr, ty)?.int() as i16),
            Type::Single => Number::Single(self.accumulator_of(usr, ty)?),
            Type::Double => Number::Double(self.accumulator_of(usr, ty)?),
            Type::Text => return Err(Stop::error(ErrorKind::TypeMismatch, "USR was given a string")),
        })
    }

    pub(crate) fn call_routine(&mut self, slots: &[Slot]) -> Done {
        let Some((&routine, arguments)) = slots.split_first() else { return Ok(()) };
        self.run_z80(|machine| machine.enter_call(routine, arguments), Self::cpm_trap).map(drop)
    }

    /// HL, DE and BC hold the addresses of up to three arguments. With more, BC points to a list from the third on.
    fn enter_call(&mut self, routine: Slot, arguments: &[Slot]) -> Done<Box<Routine>> {
        let mut routine = self.enter_z80(self.address(self.word(routine))?, STACK)?;
        for (register, &slot) in [Reg16::HL, Reg16::DE, Reg16::BC].into_iter().zip(arguments) {
            routine.cpu.registers().set16(register, self.int(slot) as u16);
        }
        if arguments.len() > 3 {
            let list: Vec<u8> = arguments[2..].iter().flat_map(|&slot| (self.int(slot) as u16).to_le_bytes()).collect();
            self.provide(ARGUMENT_LIST, &list, Mark::Plain);
            routine.cpu.registers().set16(Reg16::BC, ARGUMENT_LIST);
        }
        Ok(routine)
    }

    fn cpm_trap(&mut self, Routine { cpu, held, .. }: &mut Routine) -> Done {
        let usr = self.usr_map()?;
        match cpu.registers().pc() {
            SYSTEM => self.system_call(cpu)?,
            at if at == usr.helpers[0] => {
                let number = self.accumulated(usr, *held)?;
                cpu.registers().set16(Reg16::HL, self.as_type(number, Type::Integer)?.0 as u16);
            }
            at if at == usr.helpers[1] => {
                *held = Type::Integer;
                self.set_pointer(place(usr, *held) as u16, cpu.registers().get16(Reg16::HL).into());
            }
            at => self.driver_call(cpu, at.wrapping_sub(DRIVER_TRAPS))?,
        }
        Ok(())
    }

    /// Console output of machine code goes past BASIC, which does not learn of the new column.
    fn system_call(&mut self, cpu: &mut Cpu) -> Done {
        let (function, pointer) = (cpu.registers().get8(Reg8::C), cpu.registers().get16(Reg16::DE));
        let mut result = 0;
        match (function, pointer as u8) {
            (0, _) => return Err(Halt::Quit.into()),
            (1, _) => {
                result = self.console.key()?.into();
                self.console.write(&[result as u8]);
            }
            // The paper tape's reader is empty, and its punch has no tape.
            (3, _) => result = mundart_syntax::file::END_MARK.into(),
            (4, _) => {}
            (6, 0xFF) => result = self.console.poll_key()?.unwrap_or(0).into(),
            (6, 0xFE) | (11, _) => result = self.key_status(cpu)?.into(),
            (2 | 6, byte) => self.console.write(&[byte]),
            (5, byte) => self.put(Print::PRINTER, &[byte])?,
            (7, _) => result = self.image()[DEVICES].into(),
            (8, byte) => self.image()[DEVICES] = byte,
            (9, _) => {
                let text: Vec<u8> = (pointer..=u16::MAX).map(|at| self.read(at)).take_while(|&b| b != b'$').collect();
                self.console.write(&text);
            }
            (10, _) => {
                let mut line = self.console.read_line(b"", Purpose::Answer, Entered::Stay)?;
                line.truncate(self.read(pointer).into());
                line.insert(0, line.len() as u8);
                self.write_bytes(pointer.wrapping_add(1), &line);
                self.console.show(b"\r");
            }
            (12, _) => result = 0x22,
            _ => result = self.disk_call(function, pointer)?,
        }
        let [low, high] = result.to_le_bytes();
        cpu.registers().set_a(low);
        cpu.registers().set8(Reg8::B, high);
        cpu.registers().set16(Reg16::HL, result);
        Ok(())
    }

    fn driver_call(&mut self, cpu: &mut Cpu, entry: u16) -> Done {
        let byte = cpu.registers().get8(Reg8::C);
        match entry {
            0 | 1 => return Err(Halt::Quit.into()),
            2 => _ = self.key_status(cpu)?,
            3 => cpu.registers().set_a(self.console.key()?),
            4 => self.console.write(&[byte]),
            5 => self.put(Print::PRINTER, &[byte])?,
            15 => cpu.registers().set_a(0xFF),
            _ => {
                return Err(Stop::illegal(format!(
                    "machine code called driver {entry}, but the drives have no sectors"
                )));
            }
        }
        Ok(())
    }
}
