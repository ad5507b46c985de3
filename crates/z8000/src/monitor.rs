//! The monitor's dialogue.
//!
//! It reads keys, not lines: a command starts at its letter, and a number ends at the first key that is no
//! hexadecimal digit. There is no rubbing out, but only the last four digits of a number count.

use crate::operands::{Core, Place};
use crate::registers::Size;
use crate::system::{Entry, Outcome};
use crate::{Memory, Processor, Terminal};

/// What the monitor says after a reset, before its first prompt.
pub const BANNER: &str = "  Z8000 RDK MONITOR 1.0 \r\n";

/// The original's `G` leaves no return address. Ours leads back to the prompt.
const GO: Entry = Entry { through: 14, stack: 0x17FE, home: 0x0052 };

/// How the user left the monitor for BASIC.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Leave {
    /// `B` starts it afresh, with its banner and no program.
    Cold,
    /// `N` goes to its prompt, and keeps the program.
    Warm,
}

impl Processor {
    /// Prompts for commands until the user starts BASIC. It does not show the [`BANNER`], since it is also the way back
    /// from BASIC and from a [`Terminal::Stop`].
    pub fn monitor<T: Terminal>(&mut self, memory: &mut Memory, terminal: &mut T) -> Result<Leave, T::Stop> {
        let mut monitor = Monitor { processor: self, memory, terminal };
        loop {
            monitor.say(">");
            match monitor.echoed_key()? {
                b'B' => return Ok(Leave::Cold),
                b'N' => return Ok(Leave::Warm),
                b'D' => monitor.display()?,
                b'E' => monitor.enter()?,
                b'G' => monitor.go()?,
                b'L' => monitor.load()?,
                b'R' => monitor.say(&monitor.processor.registers.to_string()),
                _ => monitor.say("?\r\n"),
            }
        }
    }
}

struct Monitor<'a, T> {
    processor: &'a mut Processor,
    memory: &'a mut Memory,
    terminal: &'a mut T,
}

impl<T: Terminal> Monitor<'_, T> {
    /// `D` shows rows of eight words, up to the row that holds the second address.
    fn display(&mut self) -> Result<(), T::Stop> {
        let ((first, _), (last, _)) = (self.number()?, self.number()?);
        self.say("\r\n");
        for row in (first..=last.max(first)).step_by(16) {
            let words: String = (0..8).map(|index| self.word(row.wrapping_add(2 * index)) + " ").collect();
            self.say(&format!("{row:04X}  {words}\r\n"));
            self.terminal.attend()?;
        }
        self.say("\r\n");
        Ok(())
    }

    /// `E` shows word after word. The key that ends the answer says what becomes of each.
    fn enter(&mut self) -> Result<(), T::Stop> {
        let (mut address, _) = self.number()?;
        loop {
            let old = self.word(address);
            self.say(&format!("{address:04X}  {old} "));
            match self.number()? {
                (_, b'-') => {
                    self.say("\r\n");
                    address = address.wrapping_sub(2);
                    continue;
                }
                (_, b'.' | b',') => {}
                (value, b' ') => self.core().write(Size::Word, Place::Memory(address), value.into()),
                _ => return Ok(()),
            }
            let new = self.word(address);
            self.say(&format!("{new}\r\n"));
            address = address.wrapping_add(2);
        }
    }

    /// `G` runs machine code, with the registers that `R` shows.
    fn go(&mut self) -> Result<(), T::Stop> {
        let (address, _) = self.number()?;
        if let Outcome::Fault(fault) = self.processor.run(self.memory, self.terminal, &GO, address)? {
            self.say(&fault.to_string());
        }
        Ok(())
    }

    /// `L` loads a block, and shows the first address after it. A length of 0 means 65,536.
    ///
    /// ```text
    /// | 00 | FF ... FF | 00 | length, low | length, high | data ...
    /// ```
    fn load(&mut self) -> Result<(), T::Stop> {
        let (mut address, _) = self.number()?;
        while !self.leader()? {}
        let length = u16::from_le_bytes([self.terminal.byte()?, self.terminal.byte()?]);
        for _ in 0..=length.wrapping_sub(1) {
            self.memory[usize::from(address)] = self.terminal.byte()?;
            address = address.wrapping_add(1);
        }
        self.say(&format!("\r\n{address:04X} \r\n"));
        Ok(())
    }

    /// Waits for a 00 and then for a run of FF, and says whether a 00 ended it.
    fn leader(&mut self) -> Result<bool, T::Stop> {
        while self.terminal.byte()? != 0x00 {}
        while self.terminal.byte()? != 0xFF {}
        loop {
            match self.terminal.byte()? {
                0xFF => {}
                byte => return Ok(byte == 0x00),
            }
        }
    }

    /// A number, which is 0 without digits, and the key that ended it. Small letters are no digits.
    fn number(&mut self) -> Result<(u16, u8), T::Stop> {
        let mut value = 0;
        loop {
            let digit = match self.echoed_key()? {
                key @ b'0'..=b'9' => key - b'0',
                key @ b'A'..=b'F' => key - b'A' + 10,
                key => return Ok((value, key)),
            };
            value = value << 4 | u16::from(digit);
        }
    }

    fn echoed_key(&mut self) -> Result<u8, T::Stop> {
        let key = self.terminal.key()?;
        if key == b'\r' {
            self.say("\r\n")
        } else {
            self.terminal.write(&[key])
        }
        Ok(key)
    }

    /// The word at `address`, as four digits.
    fn word(&mut self, address: u16) -> String {
        format!("{:04X}", self.core().read(Size::Word, Place::Memory(address)))
    }

    fn core(&mut self) -> Core<'_> {
        Core { registers: &mut self.processor.registers, memory: self.memory }
    }

    fn say(&mut self, text: &str) {
        self.terminal.write(text.as_bytes());
    }
}
