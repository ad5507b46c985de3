//! Two ways to run a program. Each gives the bytes that reach the console until it ends or runs out of keys.

mod assembler;

use iz80::{Cpu, Machine, PlainMachine, Reg8};
use mundart_dialect::SCP;
use mundart_mini::Program;
use mundart_runtime::{Drives, Halt, Host};
use mundart_session::{Ending, Engine, Options, Session, WarmUp};
use mundart_syntax::file::{self, OnReject};
use std::cell::RefCell;
use std::collections::VecDeque;
use std::rc::Rc;

const RET: u8 = 0xC9;

/// Assembles the 8080 text and runs it under just enough of CP/M. Gives nothing if it seems endless.
pub fn on_8080(program: &Program, keys: &[u8]) -> Option<Vec<u8>> {
    let (mut cpu, mut machine) = (Cpu::new_8080(), PlainMachine::new());
    // CP/M does not clear the memory.
    (0..=0xFFFF).for_each(|address| machine.poke(address, 0x76));
    assembler::assemble(&program.to_8080()).into_iter().for_each(|(address, byte)| machine.poke(address, byte));
    machine.poke(5, RET);
    cpu.registers().set_pc(0x100);
    let (mut keys, mut screen) = (keys.iter(), Vec::new());
    for _ in 0..100_000 {
        let registers = cpu.registers();
        match registers.pc() {
            0 => return Some(screen),
            5 => {
                let answer = match (registers.get8(Reg8::C), registers.get8(Reg8::E)) {
                    (2, byte) => {
                        screen.push(byte);
                        0
                    }
                    (6, 0xFF) => match keys.next() {
                        Some(&key) => key,
                        None => return Some(screen),
                    },
                    call => panic!("an unexpected call of CP/M: {call:?}"),
                };
                // Nor does it keep the registers.
                for name in [Reg8::B, Reg8::C, Reg8::D, Reg8::E, Reg8::H, Reg8::L] {
                    registers.set8(name, 0x55);
                }
                registers.set_a(answer);
            }
            _ => {}
        }
        cpu.execute_instruction(&mut machine);
        assert!(!cpu.is_halted(), "it has left its code");
    }
    None
}

/// Runs the BASIC translation.
pub fn on_basic(program: &Program, keys: &[u8], engine: Engine) -> Vec<u8> {
    let text = program.to_basic();
    let loaded = file::read(&SCP, "mini", text.as_bytes(), OnReject::Stop);
    assert!(loaded.rejected.is_empty(), "{text}");
    let screen = Rc::default();
    let console = Console { keys: keys.iter().copied().collect(), screen: Rc::clone(&screen) };
    let options = Options { engine, warm_up: WarmUp::AtOnce, ..Options::of(&SCP) };
    let mut session = Session::new(loaded.program, options, Box::new(console));
    assert!(matches!(session.run(), Ending::Finished | Ending::Halted(Halt::OutOfKeys)), "{text}");
    assert!(session.native_failure().is_none(), "{text}");
    screen.take()
}

struct Console {
    keys: VecDeque<u8>,
    screen: Rc<RefCell<Vec<u8>>>,
}

impl Host for Console {
    fn write(&mut self, bytes: &[u8]) {
        self.screen.borrow_mut().extend(bytes);
    }

    fn key(&mut self) -> Result<u8, Halt> {
        self.keys.pop_front().ok_or(Halt::OutOfKeys)
    }

    fn poll_key(&mut self) -> Result<Option<u8>, Halt> {
        Ok(None)
    }

    fn check(&mut self) -> Result<(), Halt> {
        Ok(())
    }

    fn print(&mut self, _: &[u8]) -> std::io::Result<()> {
        unreachable!("the machine has no printer")
    }

    fn drives(&mut self) -> &mut dyn Drives {
        unreachable!("the machine has no files")
    }
}
