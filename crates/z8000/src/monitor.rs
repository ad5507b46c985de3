//! The monitor's dialogue.
//!
//! It reads keys, not lines: a command starts at its letter, and a number ends at the first key that is no
//! hexadecimal digit. There is no rubbing out, but only the last four digits of a number count.
//!
//! The dialogue is a [`Stage`] at a time. A stage asks the terminal before it does anything else, so after a stop it
//! can simply be taken up again.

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

/// What the monitor does next.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) enum Stage {
    #[default]
    Prompt,
    Command,
    /// It reads a number, and has this much of it. Small letters are no digits.
    Number(u16, Wanted),
    /// `D` shows rows of eight words, from the first address up to the row that holds the second.
    Display(u16, u16),
    /// `G` runs machine code, with the registers that `R` shows.
    Running,
    /// `L` loads a block at an address, and shows the first address after it. A length of 0 means 65,536.
    ///
    /// ```text
    /// | 00 | FF ... FF | 00 | length, low | length, high | data ...
    /// ```
    Load(u16, Awaited),
    Left(Leave),
}

/// What a number is for.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Wanted {
    FirstShown,
    LastShown(u16),
    FirstEntered,
    WordAt(u16),
    Start,
    LoadAddress,
}

/// The part of a block that comes next.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Awaited {
    Zero,
    Leader,
    EndOfLeader,
    LowLength,
    HighLength(u8),
    /// A byte, and so many more after it.
    Data(u16),
}

impl Processor {
    /// Prompts for commands until the user starts BASIC. It does not show the [`BANNER`], since it is also the way back
    /// from BASIC. After a [`Terminal::Stop`] it goes on where it was.
    pub fn monitor<T: Terminal>(&mut self, memory: &mut Memory, terminal: &mut T) -> Result<Leave, T::Stop> {
        let mut monitor = Monitor { processor: self, memory, terminal };
        loop {
            monitor.processor.stage = monitor.next()?;
            if let Stage::Left(leave) = monitor.processor.stage {
                return Ok(leave);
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
    fn next(&mut self) -> Result<Stage, T::Stop> {
        Ok(match self.processor.stage {
            Stage::Prompt | Stage::Left(_) => self.say(">", Stage::Command),
            Stage::Command => self.echoed_key().map(|key| self.command(key))?,
            Stage::Number(value, wanted) => match self.echoed_key()? {
                key @ b'0'..=b'9' => Stage::Number(value << 4 | u16::from(key - b'0'), wanted),
                key @ b'A'..=b'F' => Stage::Number(value << 4 | u16::from(key - b'A' + 10), wanted),
                key => self.take_number(wanted, value, key),
            },
            Stage::Display(row, last) => self.terminal.attend().map(|()| self.display(row, last))?,
            Stage::Running => match self.processor.run(self.memory, self.terminal, &GO)? {
                Outcome::Fault(fault) => self.say(&fault.to_string(), Stage::Prompt),
                _ => Stage::Prompt,
            },
            Stage::Load(address, awaited) => self.terminal.byte().map(|byte| self.load(address, awaited, byte))?,
        })
    }

    fn command(&mut self, key: u8) -> Stage {
        match key {
            b'B' => Stage::Left(Leave::Cold),
            b'N' => Stage::Left(Leave::Warm),
            b'D' => Stage::Number(0, Wanted::FirstShown),
            b'E' => Stage::Number(0, Wanted::FirstEntered),
            b'G' => Stage::Number(0, Wanted::Start),
            b'L' => Stage::Number(0, Wanted::LoadAddress),
            b'R' => self.say(&self.processor.registers.to_string(), Stage::Prompt),
            _ => self.say("?\r\n", Stage::Prompt),
        }
    }

    /// `key` has ended the number. Under `E`, it says what becomes of the word.
    fn take_number(&mut self, wanted: Wanted, value: u16, key: u8) -> Stage {
        match (wanted, key) {
            (Wanted::FirstShown, _) => Stage::Number(0, Wanted::LastShown(value)),
            (Wanted::LastShown(first), _) => self.say("\r\n", Stage::Display(first, value)),
            (Wanted::FirstEntered, _) => self.offer("", value),
            (Wanted::WordAt(address), b'-') => self.offer("\r\n", address.wrapping_sub(2)),
            (Wanted::WordAt(address), b'.' | b',' | b' ') => {
                if key == b' ' {
                    self.core().write(Size::Word, Place::Memory(address), value.into());
                }
                let new = self.word(address) + "\r\n";
                self.offer(&new, address.wrapping_add(2))
            }
            (Wanted::WordAt(_), _) => Stage::Prompt,
            (Wanted::Start, _) => {
                self.processor.enter(self.memory, &GO, value);
                Stage::Running
            }
            (Wanted::LoadAddress, _) => Stage::Load(value, Awaited::Zero),
        }
    }

    /// `E` shows word after word.
    fn offer(&mut self, before: &str, address: u16) -> Stage {
        let old = self.word(address);
        self.say(&format!("{before}{address:04X}  {old} "), Stage::Number(0, Wanted::WordAt(address)))
    }

    fn display(&mut self, row: u16, last: u16) -> Stage {
        let words: String = (0..8).map(|index| self.word(row.wrapping_add(2 * index)) + " ").collect();
        match row.checked_add(16).filter(|&next| next <= last) {
            Some(next) => self.say(&format!("{row:04X}  {words}\r\n"), Stage::Display(next, last)),
            None => self.say(&format!("{row:04X}  {words}\r\n\r\n"), Stage::Prompt),
        }
    }

    fn load(&mut self, address: u16, awaited: Awaited, byte: u8) -> Stage {
        let next = match (awaited, byte) {
            (Awaited::Zero, 0x00) => Awaited::Leader,
            (Awaited::Leader | Awaited::EndOfLeader, 0xFF) => Awaited::EndOfLeader,
            (Awaited::Leader, _) => Awaited::Leader,
            (Awaited::EndOfLeader, 0x00) => Awaited::LowLength,
            (Awaited::Zero | Awaited::EndOfLeader, _) => Awaited::Zero,
            (Awaited::LowLength, low) => Awaited::HighLength(low),
            (Awaited::HighLength(low), high) => Awaited::Data(u16::from_le_bytes([low, high]).wrapping_sub(1)),
            (Awaited::Data(more), _) => {
                self.memory[usize::from(address)] = byte;
                let address = address.wrapping_add(1);
                return match more.checked_sub(1) {
                    Some(more) => Stage::Load(address, Awaited::Data(more)),
                    None => self.say(&format!("\r\n{address:04X} \r\n"), Stage::Prompt),
                };
            }
        };
        Stage::Load(address, next)
    }

    fn echoed_key(&mut self) -> Result<u8, T::Stop> {
        let key = self.terminal.key()?;
        self.terminal.write(&[key, b'\n'][..1 + usize::from(key == b'\r')]);
        Ok(key)
    }

    /// The word at `address`, as four digits.
    fn word(&mut self, address: u16) -> String {
        format!("{:04X}", self.core().read(Size::Word, Place::Memory(address)))
    }

    fn core(&mut self) -> Core<'_> {
        Core { registers: &mut self.processor.registers, memory: self.memory }
    }

    fn say(&mut self, text: &str, then: Stage) -> Stage {
        self.terminal.write(text.as_bytes());
        then
    }
}
