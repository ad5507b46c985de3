//! `USR` of the PC 100: real 6502 code, with BASIC's floating accumulator and the monitor's character routines.
//!
//! ```text
//! accumulator   A9 exponent   AA … AD mantissa, high byte first, with its top bit   AE sign
//! ```

use super::INSTRUCTIONS_PER_STEP;
use crate::stop::keep_if_waiting;
use crate::{Done, Halt, Machine, Stop};
use mos6502::cpu::CPU;
use mos6502::instruction::Nmos6502;
use mos6502::memory::Bus;
use mos6502::registers::{Registers, StackPointer, Status};
use mundart_ir::floor_integer;
use mundart_numbers::Word;
use mundart_syntax::ast::Type;

/// Holds the address of the routine that `USR` calls.
const USR_VECTOR: usize = 0x04;
const ACCUMULATOR: usize = 0xA9;
/// Where the accumulator's value is left as an integer, high byte first.
const INTEGER: usize = 0xAC;
const STACK_PAGE: usize = 0x100;
/// The monitor's setting for the gap between blocks on a cassette.
const TAPE_GAP: usize = 0xA409;
/// From here on there is ROM, which cannot be written and is not there: every address in it is a trap.
pub(super) const ROM: u16 = 0xB000;
const CONVERSION_VECTORS: usize = 0xB006;
const TO_INTEGER: u16 = 0xB100;
const FROM_INTEGER: u16 = 0xB101;
const BACK_TO_BASIC: u16 = 0xB102;

// The monitor's routines.
const READ: u16 = 0xE93C;
const READ_AND_ECHO: u16 = 0xE973;
const READ_ACTIVE_DEVICE: u16 = 0xE993;
const READ_UNDER_CURSOR: u16 = 0xFE83;
const OUTPUT: u16 = 0xE97A;
const OUTPUT_ACTIVE_DEVICE: u16 = 0xE9BC;
const BLANK: u16 = 0xE83E;
const NEW_LINES: [u16; 3] = [0xE9F0, 0xEA13, 0xEA24];
const OUTPUT_HEX: u16 = 0xEA46;
const COMMAND_LOOP: u16 = 0xE1A1;

pub(super) fn prepare(memory: &mut [u8]) {
    memory[TAPE_GAP] = 8;
    memory[CONVERSION_VECTORS..][..4].copy_from_slice(&[TO_INTEGER.to_le_bytes(), FROM_INTEGER.to_le_bytes()].concat());
}

struct Board<'a>(&'a mut [u8]);

impl Bus for Board<'_> {
    fn get_byte(&mut self, address: u16) -> u8 {
        self.0[usize::from(address)]
    }

    fn set_byte(&mut self, address: u16, value: u8) {
        if address < ROM {
            self.0[usize::from(address)] = value;
        }
    }
}

/// A routine that has been called and has not returned.
pub(super) struct Routine {
    registers: Registers,
    /// It has done work that has not yet been counted as a step.
    owes_step: bool,
}

impl Machine {
    pub(super) fn aim65_usr(&mut self, argument: Word) -> Done<Word> {
        let mut routine = self.processor.mos6502.take().map_or_else(|| self.enter_6502(argument), Ok)?;
        keep_if_waiting(self.run_6502(&mut routine), routine, &mut self.processor.mos6502)?;
        self.accumulator()
    }

    fn enter_6502(&mut self, argument: Word) -> Done<Routine> {
        let vector = self.read_memory(USR_VECTOR, 2);
        let mut registers = Registers::new();
        registers.program_counter = u16::from_le_bytes([vector[0], vector[1]]);
        if registers.program_counter == 0 {
            return Err(Stop::illegal("no routine's address has been poked into 4 and 5"));
        }
        registers.stack_pointer = StackPointer(0xFD);
        self.write_memory(STACK_PAGE + 0xFE, &(BACK_TO_BASIC - 1).to_le_bytes());
        self.set_accumulator(argument);
        Ok(Routine { registers, owes_step: false })
    }

    fn run_6502(&mut self, Routine { registers, owes_step }: &mut Routine) -> Done {
        loop {
            if *owes_step {
                self.attend()?;
                *owes_step = false;
            }
            match registers.program_counter {
                BACK_TO_BASIC => return Ok(()),
                ROM.. => self.monitor_call(registers)?,
                _ => *registers = self.own_code(*registers)?,
            }
            *owes_step = true;
        }
    }

    /// Runs a step's worth of instructions, or up to the ROM.
    fn own_code(&mut self, registers: Registers) -> Done<Registers> {
        let mut cpu = CPU::new(Board(self.processor.memory()), Nmos6502);
        cpu.registers = registers;
        for _ in 0..INSTRUCTIONS_PER_STEP {
            match cpu.registers.program_counter {
                ROM.. => break,
                // `BRK` leads into the monitor.
                at if cpu.memory.get_byte(at) == 0 => {
                    return Err(Stop::illegal(format!("machine code met BRK at ${at:04X}")));
                }
                _ => _ = cpu.single_step(),
            }
        }
        Ok(cpu.registers)
    }

    fn set_accumulator(&mut self, value: Word) {
        let mut bytes = self.encode(Type::Single, value);
        bytes.push(bytes[1]);
        bytes[1] |= 0x80;
        self.write_memory(ACCUMULATOR, &bytes);
    }

    fn accumulator(&mut self) -> Done<Word> {
        let mut bytes = self.read_memory(ACCUMULATOR, 6);
        bytes[1] &= bytes[5] | 0x7F;
        self.decode(Type::Single, &bytes)
    }

    /// Does the work of the ROM routine that the processor has reached, and returns from it.
    fn monitor_call(&mut self, registers: &mut Registers) -> Done {
        match registers.program_counter {
            TO_INTEGER => {
                let value = self.accumulator()?;
                let integer = self.integer_of(floor_integer(self.format(Type::Single), value).int())?;
                self.write_memory(INTEGER, &(integer as i16).to_be_bytes());
            }
            FROM_INTEGER => {
                self.set_accumulator(self.single(i16::from_be_bytes([registers.accumulator, registers.index_y]).into()))
            }
            READ | READ_UNDER_CURSOR => registers.accumulator = self.console.key()?,
            READ_AND_ECHO | READ_ACTIVE_DEVICE => {
                registers.accumulator = self.console.key()?;
                self.console.write(&[registers.accumulator]);
            }
            OUTPUT | OUTPUT_ACTIVE_DEVICE => self.console.write(&[registers.accumulator & 0x7F]),
            BLANK => self.console.write(b" "),
            OUTPUT_HEX => self.console.write(format!("{:02X}", registers.accumulator).as_bytes()),
            at if NEW_LINES.contains(&at) => self.console.write(b"\r\n"),
            COMMAND_LOOP => return Err(Halt::Quit.into()),
            at => {
                return Err(Stop::illegal(format!(
                    "machine code called ${at:04X}, a routine of the ROM that is not provided"
                )));
            }
        }
        registers.status.set(Status::PS_ZERO, registers.accumulator == 0);
        let top = registers.stack_pointer.0;
        let caller = [1, 2].map(|depth| self.processor.memory()[STACK_PAGE + usize::from(top.wrapping_add(depth))]);
        registers.stack_pointer.0 = top.wrapping_add(2);
        registers.program_counter = u16::from_le_bytes(caller).wrapping_add(1);
        Ok(())
    }
}
