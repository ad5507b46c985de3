//! `USR` of the PC 100: real 6502 code, with the monitor's character routines.

use super::INSTRUCTIONS_PER_STEP;
use crate::{Done, Halt, Machine, Stop};
use mos6502::cpu::CPU;
use mos6502::instruction::Nmos6502;
use mos6502::memory::Bus;
use mos6502::registers::{Registers, StackPointer, Status};
use mundart_ir::Print;
use mundart_numbers::{Function, Word};
use mundart_syntax::ast::Type;

const JUMP: u8 = 0x4C;
/// The jumps that `USR` and `ATN` take. At first both lead to the error for a function that cannot be called.
const USR: u16 = 0x03;
const ARCTANGENT: u16 = 0xBB;
pub(super) const ILLEGAL_CALL: u16 = 0xBF87;
const STACK_PAGE: usize = 0x100;
/// The monitor's setting for the gap between blocks on a cassette.
const TAPE_GAP: usize = 0xA409;
/// From here on there is ROM, which cannot be written and is not there: every address in it is a trap.
pub(super) const ROM: u16 = 0xB000;
const BACK_TO_BASIC: u16 = 0xB102;

// The monitor's routines.
const READ: u16 = 0xE93C;
const READ_AND_ECHO: u16 = 0xE973;
const READ_ACTIVE_DEVICE: u16 = 0xE993;
const READ_UNDER_CURSOR: u16 = 0xFE83;
const OUTPUT: u16 = 0xE97A;
const OUTPUT_ACTIVE_DEVICE: u16 = 0xE9BC;
const OUTPUT_PRINTER: u16 = 0xF000;
const BLANK: u16 = 0xE83E;
const NEW_LINES: [u16; 3] = [0xE9F0, 0xEA13, 0xEA24];
const OUTPUT_HEX: u16 = 0xEA46;
const COMMAND_LOOP: u16 = 0xE1A1;

struct Board<'a>(&'a mut Machine);

impl Bus for Board<'_> {
    fn get_byte(&mut self, address: u16) -> u8 {
        // The processor fetches ahead, which is no reading of the program's.
        if address >= ROM { self.0.image()[usize::from(address)] } else { self.0.read(address) }
    }

    fn set_byte(&mut self, address: u16, value: u8) {
        self.0.write(address, value);
    }
}

/// A routine that has been called and has not returned.
pub(super) struct Routine {
    registers: Registers,
    /// It has done work that has not yet been counted as a step.
    owes_step: bool,
}

impl Machine {
    pub(super) fn prepare_aim65(&mut self) {
        self.image()[TAPE_GAP] = 8;
        let [low, high] = ILLEGAL_CALL.to_le_bytes();
        [USR, ARCTANGENT].into_iter().for_each(|jump| self.put_bytes(jump.into(), &[JUMP, low, high]));
        self.prepare_basic_rom();
    }

    pub(super) fn aim65_usr(&mut self, argument: Word) -> Done<Word> {
        self.call_6502(USR, argument)
    }

    /// `ATN` is built in, until a program says where its routine is.
    pub(crate) fn arctangent(&mut self, argument: Word) -> Done<Word> {
        match self.memory.has_own_arctangent {
            true => self.call_6502(ARCTANGENT, argument),
            false => self.settle(self.format(Type::Single).apply(Function::Atan, argument)),
        }
    }

    fn call_6502(&mut self, jump: u16, argument: Word) -> Done<Word> {
        let mut routine = self.processor.mos6502.take().map_or_else(|| self.enter_6502(jump, argument), Ok)?;
        let ran = self.run_6502(&mut routine);
        if ran.as_ref().is_err_and(|stop| stop.is_waiting() || **stop == Stop::WrongGuess) {
            self.processor.mos6502 = Some(routine);
        }
        ran.and_then(|()| self.accumulator())
    }

    fn enter_6502(&mut self, jump: u16, argument: Word) -> Done<Routine> {
        self.open_memory()?;
        if self.pointer(jump + 1) == ILLEGAL_CALL.into() {
            return Err(Stop::illegal(format!(
                "no routine's address has been poked into {} and {}",
                jump + 1,
                jump + 2
            )));
        }
        let mut registers = Registers::new();
        (registers.program_counter, registers.stack_pointer) = (jump, StackPointer(0xFD));
        self.put_bytes(STACK_PAGE + 0xFE, &(BACK_TO_BASIC - 1).to_le_bytes());
        self.set_accumulator(argument)?;
        Ok(Routine { registers, owes_step: false })
    }

    fn run_6502(&mut self, Routine { registers, owes_step }: &mut Routine) -> Done {
        while registers.program_counter != BACK_TO_BASIC {
            if *owes_step {
                self.attend()?;
                *owes_step = false;
            }
            match registers.program_counter {
                ROM.. => self.rom_call(registers)?,
                _ => *registers = self.own_code(*registers)?,
            }
            *owes_step = true;
        }
        self.settle_values()
    }

    /// Runs a step's worth of instructions, or up to the ROM.
    fn own_code(&mut self, registers: Registers) -> Done<Registers> {
        let mut cpu = CPU::new(Board(self), Nmos6502);
        cpu.registers = registers;
        for _ in 0..INSTRUCTIONS_PER_STEP {
            match cpu.registers.program_counter {
                ROM.. => break,
                // `BRK` leads into the monitor.
                at if cpu.memory.get_byte(at) == 0 => {
                    cpu.memory.0.expect_code(at)?;
                    return Err(Stop::illegal(format!("machine code met BRK at ${at:04X}")));
                }
                _ => _ = cpu.single_step(),
            }
        }
        Ok(cpu.registers)
    }

    /// Does the work of the ROM routine that the processor has reached, and returns from it.
    fn rom_call(&mut self, registers: &mut Registers) -> Done {
        let at = registers.program_counter;
        match at {
            READ | READ_UNDER_CURSOR => registers.accumulator = self.console.key()?,
            READ_AND_ECHO | READ_ACTIVE_DEVICE => {
                registers.accumulator = self.console.key()?;
                self.console.write(&[registers.accumulator]);
            }
            OUTPUT | OUTPUT_ACTIVE_DEVICE => self.console.write(&[registers.accumulator & 0x7F]),
            OUTPUT_PRINTER => self.put(Print::PRINTER, &[registers.accumulator & 0x7F])?,
            BLANK => self.console.write(b" "),
            OUTPUT_HEX => self.console.write(format!("{:02X}", registers.accumulator).as_bytes()),
            _ if NEW_LINES.contains(&at) => self.console.write(b"\r\n"),
            COMMAND_LOOP => return Err(Halt::Quit.into()),
            _ if self.basic_rom_call(registers)? => {}
            _ => self.skip_routine(at),
        }
        registers.status.set(Status::PS_ZERO, registers.accumulator == 0);
        registers.status.set(Status::PS_NEGATIVE, registers.accumulator >= 0x80);
        let top = registers.stack_pointer.0;
        let caller = [1, 2].map(|depth| self.image()[STACK_PAGE + usize::from(top.wrapping_add(depth))]);
        registers.stack_pointer.0 = top.wrapping_add(2);
        registers.program_counter = u16::from_le_bytes(caller).wrapping_add(1);
        Ok(())
    }
}
