//! The devices of the machine that a program runs on, one trait for each job. None of them keeps a program waiting:
//! what takes time, the keyboard and the screen, belongs to the [`Console`](crate::Console).

mod devices;
mod drives;
mod linker;

pub use devices::{Clock, Deck, Medium, Paper, Ports, Printer};
pub use drives::{Drives, File};
pub use linker::{Foreign, Linker, Values};

use crate::FileName;
use std::io;

/// What a front end has plugged in. By default that is nothing.
pub struct Host {
    /// The disks.
    pub drives: Box<dyn Drives>,
    /// The printer.
    pub printer: Box<dyn Printer>,
    /// The cassette recorder, and the paper tape's reader and punch.
    pub deck: Box<dyn Deck>,
    /// What `INP` and `OUT` reach.
    pub ports: Box<dyn Ports>,
    /// What a compiled program has been linked with.
    pub linker: Box<dyn Linker>,
    /// The date and time.
    pub clock: Box<dyn Clock>,
}

/// Stands for any device that is not there.
pub struct Absent;

impl Default for Host {
    fn default() -> Self {
        Self {
            drives: Box::new(Absent),
            printer: Box::new(Absent),
            deck: Box::new(Absent),
            ports: Box::new(Absent),
            linker: Box::new(Absent),
            clock: Box::new(Absent),
        }
    }
}

impl Host {
    /// Adds to the tape. If the user has put none in, the file `name` on its drive is the whole tape.
    pub fn record(&mut self, medium: Medium, name: &FileName, contents: &[u8]) -> io::Result<()> {
        self.deck.record(medium, name, contents).unwrap_or_else(|| match medium {
            Medium::Data => self.drives.replace(name, contents),
            Medium::Cassette | Medium::Paper => self.drives.save(name, contents),
        })
    }

    /// The tape, or on a cassette the recording that is called like `name`.
    pub fn play(&mut self, medium: Medium, name: &FileName) -> io::Result<Vec<u8>> {
        self.deck.play(medium, name).unwrap_or_else(|| self.drives.read(name))
    }
}
