//! The world outside, as the runtime needs it.

use crate::{FileName, Halt};
use mundart_display::Display;
use mundart_syntax::Diagnostic;
use std::io;
use std::time::Duration;

/// The console, printer, disks and ports of the machine that a program runs on.
pub trait Host {
    /// Sends bytes to the console. They are the original's own, so a line ends with CR LF.
    fn write(&mut self, bytes: &[u8]);

    /// Waits for a key. Return is 13 and Ctrl-C is 3.
    fn key(&mut self) -> Result<u8, Halt>;

    /// Waits for a byte of a binary transfer, in which no code is special.
    fn byte(&mut self) -> Result<u8, Halt> {
        self.key()
    }

    /// The next key, if one is waiting.
    fn poll_key(&mut self) -> Result<Option<u8>, Halt> {
        Ok(None)
    }

    /// Waits for a key, but no longer than `duration`. It also gives the time that was left.
    fn wait_for_key(&mut self, _duration: Duration) -> Result<(Option<u8>, Duration), Halt> {
        Ok((self.poll_key()?, Duration::ZERO))
    }

    /// Lets the user type a line with the host's own editor, which also shows it. With `None` the runtime reads
    /// key by key, as the original did.
    fn edit_line(&mut self, _purpose: Purpose) -> Option<Result<Vec<u8>, Halt>> {
        None
    }

    /// Asked many times a second while a program runs: must it stop?
    fn check(&mut self) -> Result<(), Halt> {
        Ok(())
    }

    /// A program that is run in slices has come to the end of one.
    fn pause(&mut self) {}

    /// Says whether the program has asked not to be stopped by a single key.
    fn guard_break(&mut self, _is_guarded: bool) {}

    /// Holds a paced program until its next statement is due.
    fn pace(&mut self) -> Result<(), Halt> {
        Ok(())
    }

    /// The columns and rows of the display's text screen.
    fn screen_size(&self) -> (usize, usize) {
        (40, 25)
    }

    /// The screen and picture. What is written to the console goes onto that screen too.
    fn display(&mut self) -> Option<&mut Display> {
        None
    }

    /// Plays a tone to its end.
    fn sound(&mut self, _tone: Tone) -> Result<(), Halt> {
        Ok(())
    }

    /// The program has nothing to do but wait, so the host may sleep for a moment.
    fn idle(&mut self) {}

    /// Tells the user more about the error that the console has just shown.
    fn explain(&mut self, _diagnostic: &Diagnostic) {}

    /// Does `byte` stand for a character beyond ASCII? Then even a console of seven bits shows it.
    fn is_letter(&self, _byte: u8) -> bool {
        false
    }

    /// Text from a file, with one byte for each character.
    fn decode(&mut self, bytes: Vec<u8>, _contents: Contents) -> Vec<u8> {
        bytes
    }

    /// The reverse.
    fn encode(&self, bytes: &[u8]) -> Vec<u8> {
        bytes.into()
    }

    /// Has the user named a printer?
    fn has_printer(&self) -> bool {
        false
    }

    /// Lets time pass, but no longer than until a key is pressed on a terminal.
    fn delay(&mut self, _duration: Duration) -> Result<(), Halt> {
        Ok(())
    }

    /// Clears the console, if it is a screen.
    fn erase(&mut self) {}

    /// Sends bytes to the printer.
    fn print(&mut self, _bytes: &[u8]) -> io::Result<()> {
        Err(io::Error::other("there is no printer"))
    }

    /// The disks.
    fn drives(&mut self) -> &mut dyn Drives;

    /// Adds to the tape. If the user has put none in, the file `name` on its drive is the whole tape.
    fn record(&mut self, _medium: Medium, name: &FileName, contents: &[u8]) -> io::Result<()> {
        self.drives().replace(name, contents)
    }

    /// The tape, or on a cassette the recording that is called like `name`.
    fn play(&mut self, _medium: Medium, name: &FileName) -> io::Result<Vec<u8>> {
        self.drives().read(name)
    }

    /// The program that `LOAD`, `RUN` or `CHAIN` names.
    fn program(&mut self, name: &FileName) -> io::Result<Vec<u8>> {
        self.drives().read(name)
    }

    /// A number that differs from run to run, for a generator that the original seeded by chance.
    fn chance(&mut self) -> u64 {
        0
    }

    /// Calls a routine that was linked with the program.
    fn call_foreign(&mut self, _call: &mut Foreign) -> io::Result<()> {
        Err(io::Error::other("no such routine has been linked"))
    }

    /// Reads a port. One with nothing behind it has all bits set.
    fn port_in(&mut self, _port: u8) -> u8 {
        0xFF
    }

    /// Writes to a port.
    fn port_out(&mut self, _port: u8, _value: u8) {}
}

/// A call of one of the host's routines, which may change the values.
#[derive(Debug)]
pub struct Foreign<'a> {
    /// Its name, in capitals.
    pub name: &'a str,
    /// The variables and arrays that the arguments are in.
    pub values: Vec<Values>,
    /// For each argument, which of those it is in, and its index there.
    pub arguments: Vec<(usize, usize)>,
}

/// A variable or an array in the host's own types.
#[derive(Clone, Debug)]
#[expect(missing_docs, reason = "the names are the types")]
pub enum Values {
    Integers(Vec<i16>),
    Singles(Vec<f32>),
    Doubles(Vec<f64>),
    Texts(Vec<Vec<u8>>),
}

/// A tone.
#[derive(Clone, Copy, Debug)]
pub struct Tone {
    /// In hertz.
    pub frequency: f64,
    /// How long it lasts.
    pub duration: Duration,
    /// From 0 to 1.
    pub volume: f64,
}

/// What is being decoded.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Contents<'a> {
    /// A whole data file, with one value in a line.
    Data,
    /// A whole data file, whose values have commas between them and may be in quotes.
    Items,
    /// The program of this name, which need not be a text.
    Program(&'a str),
    /// A line of a tokenised program, which may have control codes above 127.
    Line,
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

/// What a line is being read for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Purpose {
    /// The prompt.
    Command,
    /// A program's `INPUT`.
    Answer,
}

/// Flat directories of files, one for each drive letter. Names match without regard to case.
pub trait Drives {
    /// The names of the files on `drive`, which is a capital letter.
    fn list(&mut self, drive: u8) -> io::Result<Vec<String>>;

    /// A whole file.
    fn read(&mut self, name: &FileName) -> io::Result<Vec<u8>>;

    /// Replaces a file in one step, so that a failure leaves the old one.
    fn replace(&mut self, name: &FileName, contents: &[u8]) -> io::Result<()>;

    /// Opens a file to read and write, and creates it if need be. With `empty`, its old contents go.
    fn open(&mut self, name: &FileName, empty: bool) -> io::Result<Box<dyn File>>;

    /// Deletes a file.
    fn remove(&mut self, name: &FileName) -> io::Result<()>;

    /// Gives a file another name on the same drive.
    fn rename(&mut self, old: &FileName, new: &FileName) -> io::Result<()>;
}

/// Drives that have no files and take none.
pub struct NoDrives;

impl Drives for NoDrives {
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
