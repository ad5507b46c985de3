//! Two ways to run a program. Each gives the bytes that reach the console until it ends or runs out of keys.

mod assembler;

use iz80::{Cpu, Machine, PlainMachine, Reg8};
use mundart_dialect::SCP;
use mundart_mini::Program;
use mundart_runtime::{Halt, Host};
use mundart_session::{Ending, Engine, Options, Session, Status, WarmUp};
use mundart_syntax::file::{self, OnReject};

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
    let options = Options { engine, warm_up: WarmUp::AtOnce, ..Options::of(&SCP) };
    let mut session = Session::new(loaded.program, Default::default(), options, Host::default());
    session.start();
    session.console_mut().type_keys(keys);
    session.console_mut().end_keys();
    let status = session.run(&mut |_| true);
    assert!(matches!(status, Status::Ended(Ending::Finished | Ending::Halted(Halt::OutOfKeys))), "{text}");
    assert!(session.native_failure().is_none(), "{text}");
    session.console_mut().take_bytes()
}
