//! The printer, the tapes, the ports and the clock.

use super::Absent;
use crate::FileName;
use std::io;
use std::time::Duration;

/// A printer.
pub trait Printer {
    /// Where its output goes.
    fn paper(&self) -> Paper {
        Paper::Usual
    }

    /// Takes bytes, whose characters are in UTF-8.
    fn print(&mut self, _bytes: &[u8]) -> io::Result<()> {
        Err(io::Error::other("there is no printer"))
    }
}

/// Where the user wants what is printed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Paper {
    /// Where the dialect usually has it.
    Usual,
    /// On the printer.
    Named,
    /// On the console.
    Console,
}

/// A cassette recorder, or a paper tape's reader and punch. Each method gives `None` if there is no tape in it.
pub trait Deck {
    /// Adds to the tape.
    fn record(&mut self, _medium: Medium, _name: &FileName, _contents: &[u8]) -> Option<io::Result<()>> {
        None
    }

    /// The tape, or on a cassette the recording that is called like `name`.
    fn play(&mut self, _medium: Medium, _name: &FileName) -> Option<io::Result<Vec<u8>>> {
        None
    }
}

/// A kind of tape.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Medium {
    /// A cassette, whose recordings have names.
    Cassette,
    /// A cassette with BASICODE data files, which are read in turn.
    Data,
    /// A paper tape, which is only bytes.
    Paper,
}

/// A processor's ports.
pub trait Ports {
    /// Reads a port. One with nothing behind it has all bits set.
    fn read(&mut self, _port: u8) -> u8 {
        0xFF
    }

    /// Writes to a port.
    fn write(&mut self, _port: u8, _value: u8) {}
}

/// A clock with a calendar.
pub trait Clock {
    /// The time since 1970 began in the local time zone, if that is known.
    fn now(&mut self) -> Option<Duration> {
        None
    }
}

impl Clock for Absent {}
impl Printer for Absent {}
impl Deck for Absent {}
impl Ports for Absent {}
