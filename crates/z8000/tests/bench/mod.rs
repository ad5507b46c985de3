//! A terminal with its keys typed in advance.

use mundart_z8000::{Memory, Terminal};
use std::collections::VecDeque;

#[derive(Debug, PartialEq)]
pub enum Stop {
    OutOfKeys,
    OutOfPatience,
}

pub struct Typist {
    pub keys: VecDeque<u8>,
    pub screen: String,
    /// How often the processor may still call `attend`.
    pub patience: u32,
}

impl Typist {
    pub fn new(keys: &[u8]) -> Self {
        Self { keys: keys.iter().copied().collect(), screen: String::new(), patience: 100 }
    }
}

impl Terminal for Typist {
    type Stop = Stop;

    fn key(&mut self) -> Result<u8, Stop> {
        self.keys.pop_front().ok_or(Stop::OutOfKeys)
    }

    fn has_key(&mut self) -> Result<bool, Stop> {
        Ok(!self.keys.is_empty())
    }

    fn write(&mut self, bytes: &[u8]) {
        self.screen.extend(bytes.iter().copied().map(char::from));
    }

    fn attend(&mut self) -> Result<(), Stop> {
        self.patience = self.patience.checked_sub(1).ok_or(Stop::OutOfPatience)?;
        Ok(())
    }
}

pub fn hex(text: &str) -> u16 {
    u16::from_str_radix(text, 16).unwrap()
}

/// Puts `words`, which are hexadecimal, into memory.
pub fn put(memory: &mut Memory, address: u16, words: &str) {
    for (byte, at) in words.split_whitespace().flat_map(|word| hex(word).to_be_bytes()).zip(usize::from(address)..) {
        memory[at] = byte;
    }
}
