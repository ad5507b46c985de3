//! The disks.

use super::Absent;
use crate::FileName;
use mundart_text::Warning;
use std::io;

/// Flat directories of files, one for each drive letter. Names match without regard to case.
pub trait Drives {
    /// The names of the files on `drive`, which is a capital letter.
    fn list(&mut self, drive: u8) -> io::Result<Vec<String>>;

    /// A whole file.
    fn read(&mut self, name: &FileName) -> io::Result<Vec<u8>>;

    /// Replaces a file in one step, so that a failure leaves the old one.
    fn replace(&mut self, name: &FileName, contents: &[u8]) -> io::Result<()>;

    /// The same for a program, which is a person's work. What it replaces may be worth keeping.
    fn save(&mut self, name: &FileName, contents: &[u8]) -> io::Result<()> {
        self.replace(name, contents)
    }

    /// Opens a file to read and write, and creates it if need be. With `empty`, its old contents go.
    fn open(&mut self, name: &FileName, empty: bool) -> io::Result<Box<dyn File>>;

    /// Deletes a file.
    fn remove(&mut self, name: &FileName) -> io::Result<()>;

    /// Gives a file another name on the same drive.
    fn rename(&mut self, old: &FileName, new: &FileName) -> io::Result<()>;

    /// What the user should know of the drives, and has not been told yet.
    fn take_warnings(&mut self) -> Vec<Warning> {
        Vec::new()
    }
}

impl Drives for Absent {
    fn list(&mut self, _: u8) -> io::Result<Vec<String>> {
        Ok(Vec::new())
    }

    fn read(&mut self, _: &FileName) -> io::Result<Vec<u8>> {
        Err(io::ErrorKind::NotFound.into())
    }

    fn replace(&mut self, _: &FileName, _: &[u8]) -> io::Result<()> {
        Err(io::ErrorKind::ReadOnlyFilesystem.into())
    }

    fn open(&mut self, _: &FileName, _: bool) -> io::Result<Box<dyn File>> {
        Err(io::ErrorKind::ReadOnlyFilesystem.into())
    }

    fn remove(&mut self, name: &FileName) -> io::Result<()> {
        self.read(name).map(drop)
    }

    fn rename(&mut self, old: &FileName, _: &FileName) -> io::Result<()> {
        self.remove(old)
    }
}

/// An open file.
pub trait File: io::Read + io::Write + io::Seek {}

impl<T: io::Read + io::Write + io::Seek> File for T {}
