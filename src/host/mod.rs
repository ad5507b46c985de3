//! This computer as a session's devices: its folders, files for a printer and a tape, and linked routines.

mod deck;
mod drives;
mod folder;
mod printer;
mod routines;

pub use drives::{Folders, read_disk};
pub use folder::{Folder, write_file};
pub use printer::Printer;
pub use routines::{Routines, Scratch};

use crate::Refusal;
use crate::cli::Options;
use deck::Deck;
use mundart_runtime::{FileName, Foreign, Host, Linker};
use std::io;

/// The devices that `options` ask for, with the routines of these shared `libraries`.
pub fn devices(libraries: &[Vec<u8>], options: &Options) -> Result<Host, Refusal> {
    let drives = Folders::new(options)?;
    Ok(Host {
        linker: Box::new(Linked { routines: Routines::load(libraries)?, drives: drives.clone() }),
        drives: Box::new(drives),
        printer: Box::new(Printer::new(options)),
        deck: Box::new(Deck::new(options)),
        ..Host::default()
    })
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
