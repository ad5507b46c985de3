//! `CALL` of RDK BASIC, on an 8080 or on a Z8002 with its monitor.

use crate::{Console, Done, Halt, Machine};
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

/// The console as the Z8002 sees it, and the steps that it has left.
struct Line<'a>(&'a mut Console, &'a mut u64);

impl Terminal for Line<'_> {
    type Stop = Halt;

    fn key(&mut self) -> Result<u8, Halt> {
        self.0.key().and_then(|key| if key == 0x04 { Err(Halt::OutOfKeys) } else { Ok(key) })
    }

    fn byte(&mut self) -> Result<u8, Halt> {
        self.0.host.byte()
    }

    fn has_key(&mut self) -> Result<bool, Halt> {
        self.0.has_key()
    }

    fn write(&mut self, bytes: &[u8]) {
        self.0.show(bytes);
    }

    fn attend(&mut self) -> Result<(), Halt> {
        *self.1 = self.1.checked_sub(1).ok_or(Halt::OutOfSteps)?;
        self.0.watch();
        self.0.take_halt().map_or(Ok(()), Err)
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
                    self.console.host.write(fault.to_string().as_bytes());
                    Err(Halt::Quit.into())
                }
            };
        }
        self.run_z80(&mut Cpu::new_8080(), (address, STACK, &[]), |machine, cpu| {
            let registers = cpu.registers();
            match registers.pc() {
                entry if RESTARTS.contains(&entry) => return Err(Halt::Quit.into()),
                READ_KEY => registers.set_a(machine.console.key()?),
                SHOW => machine.console.host.write(&[registers.get8(Reg8::C)]),
                KEY_STATUS => registers.set_a(machine.key_status()?),
                _ => {}
            }
            Ok(())
        })
    }

    /// Holds the dialogue of the Z8000's monitor until it starts BASIC, and says whether that is to be empty.
    pub fn monitor(&mut self) -> Result<bool, Halt> {
        self.with_z8002(|cpu, memory, line| cpu.monitor(memory, line)).map(|leave| matches!(leave, Leave::Cold))
    }

    fn with_z8002<T>(
        &mut self,
        run: impl FnOnce(&mut mundart_z8000::Processor, &mut Memory, &mut Line) -> Result<T, Halt>,
    ) -> Result<T, Halt> {
        let mut cpu = std::mem::take(&mut self.processor.z8002);
        let memory = self.processor.memory().try_into().map_err(|_| Halt::Quit)?;
        let result = run(&mut cpu, memory, &mut Line(&mut self.console, &mut self.steps));
        self.processor.z8002 = cpu;
        result
    }
}
