//! The questions that the PC 100 asks when BASIC starts.

use crate::Session;
use mundart_ir::Entered;
use mundart_runtime::{Halt, Machine, Purpose};
use std::ops::RangeInclusive;

/// The end of the memory that the board can have.
const ALL_MEMORY: u16 = 0xA000;
/// The built-in printer, which an unanswered `WIDTH?` chooses. There a comma has only one zone to go to.
const PRINTER_WIDTH: u8 = 20;
const PRINTER_LAST_ZONE: u8 = 10;

impl Session {
    /// The sizes of memory that can be counted.
    pub const MEMORY_SIZES: RangeInclusive<u16> = 540..=ALL_MEMORY;

    /// Asks for the size of the memory and the width. With no size, memory is not counted.
    pub fn start_up(&mut self) -> Result<(), Halt> {
        let size = self.ask("MEMORY SIZE? ", Self::MEMORY_SIZES)?;
        size.inspect(|&size| self.machine.limit_memory(size));
        self.environment.counting = size.is_some();
        match self.ask("WIDTH? ", self.program.dialect.layout.narrowest.into()..=255)? {
            Some(width) => self.machine.console.set_width(width as u8, None),
            None => self.machine.console.set_width(PRINTER_WIDTH, Some(PRINTER_LAST_ZONE)),
        }
        self.greet(&format!(" {} BYTES FREE", Machine::bytes_free_at_start(size.unwrap_or(ALL_MEMORY))));
        self.machine.console.show(b"  SIEMENS PC100 BASIC");
        Ok(())
    }

    /// Asks until the answer is empty or in `range`.
    fn ask(&mut self, question: &str, range: RangeInclusive<u16>) -> Result<Option<u16>, Halt> {
        loop {
            self.machine.console.show(question.as_bytes());
            let answer = self.machine.console.read_line(Purpose::Answer, Entered::NewLine)?;
            let number = String::from_utf8_lossy(&answer).trim().parse().ok().filter(|number| range.contains(number));
            if number.is_some() || answer.trim_ascii().is_empty() {
                return Ok(number);
            }
        }
    }
}
