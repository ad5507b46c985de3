//! The questions that the PC 100 asks when BASIC starts.

use crate::Session;
use crate::prompt::Mode;
use mundart_ir::Entered;
use mundart_runtime::{Done, Machine, Purpose};
use std::ops::RangeInclusive;

/// The end of the memory that the board can have.
const ALL_MEMORY: u16 = 0xA000;
/// The built-in printer, which an unanswered `WIDTH?` chooses. There a comma has only one zone to go to.
const PRINTER_WIDTH: u8 = 20;
const PRINTER_LAST_ZONE: u8 = 10;

impl Session {
    /// The sizes of memory that can be counted.
    pub const MEMORY_SIZES: RangeInclusive<u16> = 540..=ALL_MEMORY;

    /// With no size, memory is not counted.
    pub(crate) fn ask_memory(&mut self) -> Done {
        let size = self.ask("MEMORY SIZE? ", Self::MEMORY_SIZES)?;
        size.inspect(|&size| self.machine.limit_memory(size));
        (self.environment.counting, self.mode) = (size.is_some(), Mode::AskWidth(size));
        Ok(())
    }

    pub(crate) fn ask_width(&mut self, size: Option<u16>) -> Done {
        match self.ask("WIDTH? ", self.program.dialect.layout.narrowest.into()..=255)? {
            Some(width) => self.machine.console.set_width(width as u8, None),
            None => self.machine.console.set_width(PRINTER_WIDTH, Some(PRINTER_LAST_ZONE)),
        }
        self.machine.console.say(&format!(" {} BYTES FREE", Machine::bytes_free_at_start(size.unwrap_or(ALL_MEMORY))));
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
