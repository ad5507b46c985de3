//! `CALL` of RDK BASIC, on a Z80 or on a Z8002 with its monitor.

use super::z80::{RETURN, Routine, jump_to};
use crate::memory::{Mark, SIZE};
use crate::{Done, Halt, Machine, Stop};
use iz80::Reg8;
use mundart_dialect::Processor as Kind;
use mundart_z8000::{Leave, Memory, Outcome, Terminal};

/// Below the variables and the program's text.
const STACK: u16 = 0x1100;
/// The entries of the monitor and of BASIC itself that end the program.
const RESTARTS: [u16; 4] = [0x0000, 0x0038, 0x1000, 0x1003];
/// BASIC's jumps to the monitor's three console routines, and those.
const CONSOLE_JUMPS: u16 = 0x1006;
const READ_KEY: u16 = 0xF003;
const SHOW: u16 = 0xF009;
const KEY_STATUS: u16 = 0xF012;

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
    pub(super) fn prepare_rdk(&mut self) {
        for (entry, jump) in [READ_KEY, SHOW, KEY_STATUS].into_iter().zip((CONSOLE_JUMPS..).step_by(3)) {
            self.provide(jump, &jump_to(entry), Mark::Plain);
            self.provide(entry, &[RETURN], Mark::Trap);
        }
        RESTARTS.into_iter().for_each(|entry| self.provide(entry, &[0], Mark::Trap));
    }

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
        self.run_z80(|machine| machine.enter_z80(address, STACK), Self::rdk_trap).map(drop)
    }

    fn rdk_trap(&mut self, Routine { cpu, .. }: &mut Routine) -> Done {
        let registers = cpu.registers();
        match registers.pc() {
            READ_KEY => registers.set_a(self.console.key()?),
            SHOW => {
                registers.set_a(registers.get8(Reg8::C));
                self.console.write(&[registers.a()]);
            }
            KEY_STATUS => _ = self.key_status(cpu)?,
            _ => return Err(Halt::Quit.into()),
        }
        Ok(())
    }

    /// Holds the dialogue of the Z8000's monitor until it starts BASIC, and says whether that is to be empty.
    pub fn monitor(&mut self) -> Done<bool> {
        self.with_z8002(|cpu, memory, line| cpu.monitor(memory, line)).map(|leave| matches!(leave, Leave::Cold))
    }

    fn with_z8002<T>(
        &mut self,
        run: impl FnOnce(&mut mundart_z8000::Processor, &mut Memory, &mut Line) -> Done<T>,
    ) -> Done<T> {
        self.open_memory()?;
        self.show_letters();
        // The line needs the machine, but none of its strings.
        let start = crate::Text::of(self.window(0, 0)).range().start;
        let (mut cpu, mut bytes) = (std::mem::take(&mut self.processor.z8002), std::mem::take(&mut self.texts.bytes));
        let image = (&mut bytes[start..start + SIZE]).try_into().map_err(|_| Halt::Quit.into());
        let result = image.and_then(|memory| run(&mut cpu, memory, &mut Line(self)));
        if result.as_ref().is_err_and(|stop| !stop.is_waiting()) {
            cpu.abandon();
        }
        (self.processor.z8002, self.texts.bytes) = (cpu, bytes);
        self.take_letters();
        result
    }
}
