//! Drive letters, the places behind them, and what lies beside the program.
//!
//! A program may replace files, as it always could. But a file that the user cannot have meant, or whose text would be
//! gone, is copied first: see [`Folders::keep_if_unseen`].

use super::borrowed::Borrowed;
use super::drive::Drive;
use super::{Folder, names};
use crate::cli::Options;
use crate::standalone::{self, Stored};
use crate::{Refusal, report};
use cap_std::fs::OpenOptions;
use mundart_intake::{Item, Warning};
use mundart_runtime::{Drives, File, FileName};
use std::cell::RefCell;
use std::collections::HashMap;
use std::io;
use std::path::{Path, PathBuf};
use std::rc::Rc;

/// Where a program has come from. It can read the other files there, unless its own drive has one of the name.
pub enum Beside {
    Folder(PathBuf),
    Files(Vec<Item>),
    Drive(u8),
    /// Its data files are played in turn.
    Cassette(PathBuf),
}

impl Beside {
    pub fn folder_of(program: &Path) -> Option<Self> {
        let folder = program.parent().filter(|it| !it.as_os_str().is_empty()).unwrap_or(".".as_ref());
        program.is_file().then(|| Self::Folder(folder.into()))
    }
}

/// A letter that has not been given a place of its own leads to `--dir`.
#[derive(Clone)]
pub struct Folders {
    default: Rc<io::Result<Rc<Drive>>>,
    lettered: Rc<[(u8, Rc<Drive>)]>,
    beside: Option<Rc<Drive>>,
    is_read_only: bool,
    record: Rc<RefCell<Record>>,
}

#[derive(Default)]
struct Record {
    /// The files that have been read or written, each with the uncut name that the program last gave it.
    seen: HashMap<String, Option<String>>,
    warnings: Vec<Warning>,
}

impl Drop for Record {
    fn drop(&mut self) {
        report::warnings(self.warnings.drain(..));
    }
}

fn read_only() -> io::Error {
    io::Error::new(
        io::ErrorKind::ReadOnlyFilesystem,
        "a floppy image is read-only; `mundart disk get` copies its files",
    )
}

impl Folders {
    pub fn new(options: &Options) -> Result<Self, Refusal> {
        let mut record = Record::default();
        let mut mount = |path: &Path| {
            Drive::mount(path).map(|(drive, warnings)| {
                record.warnings.extend(warnings);
                Rc::new(drive)
            })
        };
        // A program that uses no file can run in a folder that cannot be read.
        let current = || Folder::open(".".as_ref()).map(|folder| Rc::new(Drive::Folder(folder)));
        let default = options.dir.as_deref().map(&mut mount).transpose()?.map_or_else(current, Ok).into();
        let lettered = options
            .drive
            .iter()
            .rev()
            .map(|(letter, path)| Ok((*letter, mount(path)?)))
            .collect::<Result<_, Refusal>>()?;
        Ok(Self { default, lettered, beside: None, is_read_only: options.read_only, record: Rc::new(record.into()) })
    }

    /// The same for a program that has come from there.
    pub(super) fn with(self, beside: Option<Beside>) -> Self {
        let beside = match beside {
            Some(Beside::Folder(path)) => Folder::open(&path).ok().map(|folder| Rc::new(Drive::Folder(folder))),
            Some(Beside::Files(files)) => Some(Rc::new(Drive::Files(files))),
            Some(Beside::Drive(letter)) => self.lettered(letter).cloned(),
            Some(Beside::Cassette(_)) | None => None,
        };
        Self { beside, ..self }
    }

    fn lettered(&self, letter: u8) -> Option<&Rc<Drive>> {
        self.lettered.iter().find(|(other, _)| *other == letter).map(|(_, drive)| drive)
    }

    fn drive(&self, letter: u8) -> io::Result<&Drive> {
        let default =
            || (*self.default).as_ref().map_err(|error| io::Error::other(format!("the current folder: {error}")));
        self.lettered(letter).map_or_else(default, Ok).map(Rc::as_ref)
    }

    /// What lies beside the program shows on every drive that has no place of its own.
    fn beside(&self, letter: u8) -> Option<&Drive> {
        self.beside.as_deref().filter(|_| self.lettered(letter).is_none())
    }

    /// The name of the terminal that the floppy in drive `letter` belongs to.
    pub fn terminal(&self, letter: u8) -> Option<&'static str> {
        if let Ok(Drive::Files(files)) = self.drive(letter) { files.first()?.terminal } else { None }
    }

    /// Writes a linked program under `name` as it is spelt, which may start with a drive.
    pub fn write_executable(&self, name: &str, contents: &[u8]) -> io::Result<()> {
        let (letter, name) = match name.split_once(':') {
            Some((letter, name)) => (letter.bytes().next().unwrap_or(b'A').to_ascii_uppercase(), name),
            None => (b'A', name),
        };
        let Drive::Folder(folder) = self.drive(letter)? else { return Err(read_only()) };
        if folder.0.open(name).is_ok_and(|old| standalone::source_of(old).is_none()) {
            return Err(io::Error::other("it exists, and is not a linked program"));
        }
        folder.replace(name.as_ref(), contents, true)
    }

    /// The linked program that is called like `name`, whatever type either has.
    pub(super) fn linked_program(&self, name: &FileName) -> io::Result<Stored> {
        let (drive, stem) = (self.drive(name.drive)?, |name: &str| name.split('.').next().map(str::to_ascii_uppercase));
        let candidates = drive.names()?.into_iter().filter(|other| stem(other) == stem(&name.name()));
        let mut sources = candidates.filter_map(|other| match drive {
            Drive::Folder(Folder(folder)) => standalone::source_of(folder.open(other).ok()?),
            Drive::Files(_) => None,
        });
        sources.next().ok_or_else(|| io::Error::new(io::ErrorKind::NotFound, "no program of that name has been linked"))
    }

    /// The folder that `name` can be changed in, and how it is spelt there. A new file is spelt in capitals.
    pub(super) fn writable(&self, name: &FileName) -> io::Result<(&Folder, String)> {
        if self.is_read_only {
            return Err(io::Error::new(io::ErrorKind::ReadOnlyFilesystem, "--read-only forbids writing"));
        }
        let drive = self.drive(name.drive)?;
        let Drive::Folder(folder) = drive else { return Err(read_only()) };
        Ok((folder, drive.spelling(name)?.map_or_else(|| names::for_new_file(name.name()), Ok)?))
    }

    /// The same for a file that is there. One that only lies beside the program cannot be changed.
    fn changeable(&self, name: &FileName) -> io::Result<(&Folder, String)> {
        match self.drive(name.drive)?.spelling(name)?.is_none()
            && self.beside(name.drive).is_some_and(|it| it.read(name).is_ok())
        {
            true => Err(io::Error::new(
                io::ErrorKind::ReadOnlyFilesystem,
                "it lies beside the program, and can only be read",
            )),
            false => self.writable(name),
        }
    }

    /// Notes that the program knows the file, and says whether it did so under this name already.
    fn see(&self, name: &FileName) -> bool {
        let uncut = name.uncut().map(str::to_ascii_uppercase);
        self.record.borrow_mut().seen.insert(name.to_string(), uncut.clone()) == Some(uncut)
    }

    /// Copies the file `name` before `new` replaces it, and says so: if the program has neither read nor written it under
    /// this name, or if a text is to become something else.
    fn keep_if_unseen(&self, name: &FileName, new: &[u8]) -> io::Result<()> {
        let ((folder, spelling), is_seen) = (self.writable(name)?, self.see(name));
        let cut = name.uncut().map(|uncut| format!("{uncut} is cut to this name"));
        let is_text = |bytes: &[u8]| !matches!(bytes, [0xFE | 0xFF, ..]);
        let reason = match folder.0.read(&spelling).ok().filter(|old| !old.is_empty() && old != new) {
            Some(old) if is_text(&old) && !is_text(new) => "it was a text, and is now tokenised".into(),
            Some(_) if !is_seen => cut.unwrap_or("it held something else".into()),
            _ => {
                self.record
                    .borrow_mut()
                    .warnings
                    .extend(cut.filter(|_| !is_seen).map(|cut| Warning::about(&spelling, None, cut)));
                return Ok(());
            }
        };
        let text = format!("{reason}; the old file is kept as {}", folder.keep(spelling.as_ref())?.display());
        self.record.borrow_mut().warnings.push(Warning::about(&spelling, None, text));
        Ok(())
    }

    pub(super) fn open_own(&self, name: &FileName, empty: bool) -> io::Result<cap_std::fs::File> {
        let (Folder(folder), spelling) = self.writable(name)?;
        if folder.metadata(&spelling).is_ok_and(|existing| !existing.is_file()) {
            return Err(io::Error::other("it is not an ordinary file"));
        }
        if empty && name.uncut().is_some() {
            self.keep_if_unseen(name, &[])?;
        }
        folder.open_with(spelling, OpenOptions::new().read(true).write(true).create(true).truncate(empty))
    }
}

impl Drives for Folders {
    /// The files of a floppy or an archive that the program has come from are listed too.
    fn list(&mut self, drive: u8) -> io::Result<Vec<String>> {
        let beside = self.beside(drive).filter(|it| matches!(it, Drive::Files(_))).map(Drive::names).transpose()?;
        Ok(self.drive(drive)?.names()?.into_iter().map(names::on_drive).chain(beside.unwrap_or_default()).collect())
    }

    fn read(&mut self, name: &FileName) -> io::Result<Vec<u8>> {
        match (self.drive(name.drive).and_then(|drive| drive.read(name)), self.beside(name.drive)) {
            (Err(error), Some(beside)) if error.kind() == io::ErrorKind::NotFound => beside.read(name),
            (read, _) => read.inspect(|_| _ = self.see(name)),
        }
    }

    fn replace(&mut self, name: &FileName, contents: &[u8]) -> io::Result<()> {
        let (folder, spelling) = self.writable(name)?;
        folder.replace(spelling.as_ref(), contents, false)
    }

    fn save(&mut self, name: &FileName, contents: &[u8]) -> io::Result<()> {
        self.keep_if_unseen(name, contents).and_then(|()| self.replace(name, contents))
    }

    /// A random file that cannot be written where it is can still be opened and read.
    fn open(&mut self, name: &FileName, empty: bool) -> io::Result<Box<dyn File>> {
        let is_elsewhere = !empty && self.drive(name.drive)?.spelling(name)?.is_none();
        let beside = self.beside(name.drive).filter(|_| is_elsewhere).and_then(|it| it.read(name).ok());
        let contents = match beside {
            Some(contents) => contents,
            None => match self.open_own(name, empty) {
                Ok(file) => return Ok(Box::new(file)),
                Err(refusal) => self.read(name).ok().filter(|_| !empty).ok_or(refusal)?,
            },
        };
        Ok(Box::new(Borrowed::new(contents, self.clone(), name.clone())))
    }

    fn remove(&mut self, name: &FileName) -> io::Result<()> {
        let (Folder(folder), spelling) = self.changeable(name)?;
        folder.remove_file(spelling)
    }

    fn rename(&mut self, old: &FileName, new: &FileName) -> io::Result<()> {
        let (Folder(folder), spelling) = self.changeable(old)?;
        folder.rename(spelling, folder, names::for_new_file(new.name())?)
    }

    fn take_warnings(&mut self) -> Vec<Warning> {
        std::mem::take(&mut self.record.borrow_mut().warnings)
    }
}
