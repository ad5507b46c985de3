//! `CALL` of RDK BASIC, on an 8080 or on a Z8002 with its monitor.

use crate::{Done, Halt, Machine, Stop};
use iz80::{Cpu, Reg8};
use mundart_dialect::Processor as Kind;
use mundart_z8000::{Leave, Memory, Outcome, Terminal};

/// Below the program's text.
const STACK: u16 = 0x1100;
/// The entries of the 8080's monitor. The first two leave BASIC.
const RESTARTS: [u16; 2] = [0x0000, 0x0038];
const READ_KEY: u16 = 0xF003;
const SHOW: u16 = 0xF009;
const KEY_STATUS: u16 = 0xF012;

pub(super) fn prepare(memory: &mut [u8]) {
    [READ_KEY, SHOW, KEY_STATUS].into_iter().for_each(|entry| memory[usize::from(entry)] = super::z80::RETURN);
}

/// The console as the Z8002 sees it.
struct Line<'a>(&'a mut Machine);

impl Terminal for Line<'_> {
    type Stop = Box<Stop>;

    fn key(&mut self) -> Done<u8> {
        self.0.console.key().and_then(|key| if key == 0x04 { Err(Halt::OutOfKeys.into()) } else { Ok(key) })
    }

    fn byte(&mut self) -> Done<u8> {
        self.0.console.byte()
    }

    fn has_key(&mut self) -> Done<bool> {
        self.0.console.has_key()
    }

    fn write(&mut self, bytes: &[u8]) {
        self.0.console.show(bytes);
    }

    fn attend(&mut self) -> Done {
        self.0.attend()
    }
}

impl Machine {
    /// A routine that goes to the monitor leaves BASIC.
    pub(crate) fn tiny_call(&mut self, address: u16) -> Done {
        if self.processor.kind == Kind::Z8002 {
            return match self.with_z8002(|cpu, memory, line| cpu.call(memory, line, address))? {
                Outcome::Returned => Ok(()),
                Outcome::Monitor => Err(Halt::Quit.into()),
                Outcome::Fault(fault) => {
                    self.console.write(fault.to_string().as_bytes());
                    Err(Halt::Quit.into())
                }
            };
        }
        let enter = |machine: &mut Self| machine.enter_z80(Cpu::new_8080(), (address, STACK, &[]));
        let ran = self.run_z80(enter, |machine, routine| {
            let registers = routine.cpu.registers();
            match registers.pc() {
                entry if RESTARTS.contains(&entry) => return Err(Halt::Quit.into()),
                READ_KEY => registers.set_a(machine.console.key()?),
                SHOW => machine.console.write(&[registers.get8(Reg8::C)]),
                KEY_STATUS => registers.set_a(machine.key_status()?),
                _ => {}
            }
            Ok(())
        });
        ran.map(drop)
    }

    /// Holds the dialogue of the Z8000's monitor until it starts BASIC, and says whether that is to be empty.
    pub fn monitor(&mut self) -> Done<bool> {
        self.with_z8002(|cpu, memory, line| cpu.monitor(memory, line)).map(|leave| matches!(leave, Leave::Cold))
    }

    fn with_z8002<T>(
        &mut self,
        run: impl FnOnce(&mut mundart_z8000::Processor, &mut Memory, &mut Line) -> Done<T>,
    ) -> Done<T> {
        self.processor.memory();
        let (mut cpu, mut memory) =
            (std::mem::take(&mut self.processor.z8002), std::mem::take(&mut self.processor.memory));
        let whole = memory.as_mut_slice().try_into().map_err(|_| Halt::Quit.into());
        let result = whole.and_then(|memory| run(&mut cpu, memory, &mut Line(self)));
        if result.as_ref().is_err_and(|stop| !stop.is_waiting()) {
            cpu.abandon();
        }
        (self.processor.z8002, self.processor.memory) = (cpu, memory);
        result
    }
}
