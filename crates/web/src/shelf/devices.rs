//! An open file, the printer, the cassette recorder and the clock.

use super::{Shelf, sound_data};
use mundart_media::tape::host_name;
use mundart_runtime::{Clock, Deck, FileName, Medium, Printer};
use std::io::{self, Cursor, Read, Seek, SeekFrom, Write};
use std::time::Duration;

/// The most bytes on the paper, which the page has to show.
const PAPER: usize = 1 << 20;

impl Printer for Shelf {
    fn print(&mut self, bytes: &[u8]) -> io::Result<()> {
        let (fresh, length) = &mut self.0.borrow_mut().printed;
        if *length + bytes.len() > PAPER {
            return Err(io::Error::other("the paper is full; tear it off"));
        }
        *length += bytes.len();
        fresh.write_all(bytes)
    }
}

/// Plays the cassette that the program has come from, if that has what is wanted.
pub struct Player {
    pub shelf: Shelf,
    /// How many data files have been played.
    pub played: usize,
}

impl Deck for Player {
    fn play(&mut self, medium: Medium, name: &FileName) -> Option<io::Result<Vec<u8>>> {
        let contents = self.shelf.0.borrow();
        let mut tape = contents.beside.iter().filter(|_| contents.is_cassette);
        let found = if medium == Medium::Data {
            self.played += 1;
            tape.filter(|it| it.dialect.is_none()).nth(self.played - 1)
        } else {
            let wanted = host_name(name.name().split('.').next()?.as_bytes());
            tape.rfind(|it| it.label.as_ref() == Some(&wanted))
        };
        found.map(sound_data)
    }
}

pub struct Calendar(pub crate::Clock);

impl Clock for Calendar {
    fn now(&mut self) -> Option<Duration> {
        Some(self.0())
    }
}

pub struct Open {
    pub shelf: Shelf,
    pub name: String,
    /// What is read until the visitor has a file of that name.
    pub original: Vec<u8>,
    pub position: u64,
}

impl Open {
    fn look<T>(&mut self, work: impl FnOnce(&mut Cursor<&Vec<u8>>) -> T) -> T {
        let contents = self.shelf.0.borrow();
        let mut cursor = Cursor::new(contents.own.get(&self.name).unwrap_or(&self.original));
        cursor.set_position(self.position);
        let result = work(&mut cursor);
        self.position = cursor.position();
        result
    }
}

impl Read for Open {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.look(|cursor| cursor.read(buffer))
    }
}

impl Seek for Open {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.look(|cursor| cursor.seek(to))
    }
}

impl Write for Open {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if !self.shelf.0.borrow().own.contains_key(&self.name) {
            self.shelf.put(&self.name, self.original.clone())?;
        }
        let end = usize::try_from(self.position + bytes.len() as u64).unwrap_or(usize::MAX);
        let contents = &mut *self.shelf.0.borrow_mut();
        let mut cursor = Cursor::new(contents.grown(&self.name, end)?);
        cursor.set_position(self.position);
        self.position = end as u64;
        cursor.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
