//! This computer as a session's devices: its folders, files for a printer and a tape, its clock, and linked routines.

mod borrowed;
mod deck;
mod drive;
mod drives;
mod folder;
mod names;
mod printer;
mod routines;

pub use drives::{Beside, Folders};
pub use folder::{Folder, is_log, is_no_plain_file, keep_file, write_file};
pub use printer::Printer;
pub use routines::{Routines, Scratch};

use crate::Refusal;
use crate::cli::Options;
use deck::Deck;
use mundart_runtime::{Clock, FileName, Foreign, Host, Linker};
use std::io;
use std::time::Duration;

/// The devices that `options` ask for, for a program with these shared `libraries` and that `beside` it.
pub fn devices(libraries: &[Vec<u8>], beside: Option<Beside>, options: &Options) -> Result<Host, Refusal> {
    let cassette = if let Some(Beside::Cassette(path)) = &beside { Some(path.clone()) } else { None };
    let drives = Folders::new(options)?.with(beside);
    Ok(Host {
        linker: Box::new(Linked { routines: Routines::load(libraries)?, drives: drives.clone() }),
        drives: Box::new(drives),
        printer: Box::new(Printer::new(options)),
        deck: Box::new(Deck::new(options, cassette)),
        clock: Box::new(LocalTime),
        ..Host::default()
    })
}

struct LocalTime;

impl Clock for LocalTime {
    fn now(&mut self) -> Option<Duration> {
        chrono::Local::now().naive_local().and_utc().timestamp_millis().try_into().ok().map(Duration::from_millis)
    }
}

struct Linked {
    routines: Routines,
    drives: Folders,
}

impl Linker for Linked {
    fn call(&mut self, call: &mut Foreign) -> io::Result<()> {
        self.routines.call(call)
    }

    fn chain(&mut self, name: &FileName) -> io::Result<Vec<u8>> {
        let stored = self.drives.linked_program(name)?;
        self.routines = Routines::load(&stored.libraries).map_err(|refusal| io::Error::other(refusal.reason))?;
        Ok(stored.bytes)
    }
}
