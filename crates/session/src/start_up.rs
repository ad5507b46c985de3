//! The PC 100's monitor, and the questions that BASIC asks when that starts it.

use crate::Session;
use crate::prompt::Mode;
use mundart_ir::Entered;
use mundart_runtime::{Done, Halt, Purpose};
use mundart_syntax::Program;
use std::ops::RangeInclusive;

/// The end of the memory that the board can have.
const ALL_MEMORY: u16 = 0xA000;
/// The built-in printer, which an unanswered `WIDTH?` chooses. There a comma has only one zone to go to.
const PRINTER_WIDTH: u8 = 20;
const PRINTER_LAST_ZONE: u8 = 10;

const CTRL_D: u8 = 0x04;
const ESCAPE: u8 = 0x1B;

impl Session {
    /// Takes one key at the monitor's prompt. `5` starts BASIC afresh, and `6` goes back to it as it was.
    pub(crate) fn take_monitor_key(&mut self) -> Done {
        let key = match self.machine.console.key()? {
            CTRL_D | ESCAPE => return Err(Halt::Quit.into()),
            key => key,
        };
        let console = &mut self.machine.console;
        self.mode = match key {
            b'5' => Mode::AskMemory,
            b'6' => Mode::Ready,
            b'!'..=b'~' => {
                console.show_listing(&[key, b'>', b'?', b'\n', b'<']);
                Mode::Monitor
            }
            _ => Mode::Monitor,
        };
        if self.mode != Mode::Monitor {
            console.show(&[key, b'>']);
        }
        if self.mode == Mode::AskMemory {
            console.new_line();
            self.replace_program(Program::new(self.program.dialect), true)?;
        }
        Ok(())
    }

    /// With no size, memory is not counted.
    pub(crate) fn ask_memory(&mut self) -> Done {
        let size =
            self.ask("MEMORY SIZE? ", self.program.dialect.memory.map().map_or(0..=0, |map| map.sizes.clone()))?;
        self.machine.limit_memory(size);
        if size.is_none() {
            self.machine.probe_memory();
        }
        (self.mode, self.is_edited) = (Mode::AskWidth(size), true);
        Ok(())
    }

    pub(crate) fn ask_width(&mut self, size: Option<u16>) -> Done {
        match self.ask("WIDTH? ", self.program.dialect.layout.narrowest.into()..=255)? {
            Some(width) => self.machine.console.set_width(width as u8, None),
            None => self.machine.console.set_width(PRINTER_WIDTH, Some(PRINTER_LAST_ZONE)),
        }
        self.machine
            .console
            .say(&format!(" {} BYTES FREE", size.unwrap_or(ALL_MEMORY) - self.program.dialect.limits.program_address));
        self.machine.console.show(b"  SIEMENS PC100 BASIC");
        self.mode = Mode::Ready;
        Ok(())
    }

    /// Asks until the answer is empty or in `range`.
    fn ask(&mut self, question: &str, range: RangeInclusive<u16>) -> Done<Option<u16>> {
        loop {
            let answer = self.machine.console.read_line(question.as_bytes(), Purpose::Answer, Entered::NewLine)?;
            let number = String::from_utf8_lossy(&answer).trim().parse().ok().filter(|number| range.contains(number));
            if number.is_some() || answer.trim_ascii().is_empty() {
                return Ok(number);
            }
        }
    }
}
