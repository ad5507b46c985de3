//! Drive letters, and the folders and floppy images behind them.

use super::Folder;
use crate::cli::Options;
use crate::standalone::{self, Stored};
use crate::{Refusal, load};
use cap_std::fs::OpenOptions;
use mundart_media::disk::{Disk, DiskFile};
use mundart_runtime::{Drives, File, FileName};
use std::io::{self, Cursor, Read, Seek, Write};
use std::path::Path;
use std::rc::Rc;

enum Drive {
    Folder(Folder),
    Image(Disk),
}

/// A letter that has not been given a place of its own leads to `--dir`.
#[derive(Clone)]
pub struct Folders {
    default: Rc<io::Result<Drive>>,
    lettered: Rc<[(u8, Drive)]>,
    is_read_only: bool,
}

pub fn read_disk(path: &Path) -> Result<Disk, Refusal> {
    let image = load::read_file(path).map_err(|error| Refusal::of(path, error))?;
    Disk::read(&image).map_err(|error| Refusal::of(path, error))
}

fn mount(path: &Path) -> Result<Drive, Refusal> {
    match path.is_dir() {
        true => Folder::open(path).map(Drive::Folder).map_err(|error| Refusal::of(path, error)),
        false => read_disk(path).map(Drive::Image),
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
        // A program that uses no file can run in a folder that cannot be read.
        let default = options
            .dir
            .as_deref()
            .map(mount)
            .transpose()?
            .map_or_else(|| Folder::open(".".as_ref()).map(Drive::Folder), Ok);
        let lettered = options
            .drive
            .iter()
            .rev()
            .map(|(letter, path)| Ok((*letter, mount(path)?)))
            .collect::<Result<_, Refusal>>()?;
        Ok(Self { default: default.into(), lettered, is_read_only: options.read_only })
    }

    fn drive(&self, letter: u8) -> io::Result<&Drive> {
        match self.lettered.iter().find(|(other, _)| *other == letter) {
            Some((_, drive)) => Ok(drive),
            None => (*self.default).as_ref().map_err(|error| io::Error::other(format!("the current folder: {error}"))),
        }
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
            Drive::Image(_) => None,
        });
        sources.next().ok_or_else(|| io::Error::new(io::ErrorKind::NotFound, "no program of that name has been linked"))
    }

    /// The folder that `name` can be changed in, and how it is spelt there. A new file is spelt in capitals.
    fn writable(&self, name: &FileName) -> io::Result<(&Folder, String)> {
        if self.is_read_only {
            return Err(io::Error::new(io::ErrorKind::ReadOnlyFilesystem, "--read-only forbids writing"));
        }
        let drive = self.drive(name.drive)?;
        let Drive::Folder(folder) = drive else { return Err(read_only()) };
        Ok((folder, drive.spelling(name)?.unwrap_or_else(|| name.name())))
    }
}

impl Drive {
    fn names(&self) -> io::Result<Vec<String>> {
        let mut names: Vec<String> = match self {
            Drive::Image(disk) => disk.files.iter().map(|file| file.name.clone()).collect(),
            Drive::Folder(Folder(folder)) => {
                let names = folder.entries()?.filter_map(|entry| entry.ok()?.file_name().into_string().ok());
                names.filter(|name| folder.is_file(name)).collect()
            }
        };
        names.sort();
        Ok(names)
    }

    fn spelling(&self, name: &FileName) -> io::Result<Option<String>> {
        let wanted = name.name();
        if matches!(self, Drive::Folder(Folder(folder)) if folder.is_file(&wanted)) {
            return Ok(Some(wanted));
        }
        Ok(self.names()?.into_iter().find(|other| other.eq_ignore_ascii_case(&wanted)))
    }

    /// A file whose name is too long for CP/M can be read, but not changed, under the name that it is cut to.
    fn read(&self, name: &FileName) -> io::Result<Vec<u8>> {
        let is_cut_to_it = |other: &String| FileName::of_host_file(name.drive, other).as_ref() == Some(name);
        let spelling = match self.spelling(name)? {
            None => self.names()?.into_iter().find(is_cut_to_it),
            exact => exact,
        };
        let spelling = spelling.ok_or_else(|| io::Error::new(io::ErrorKind::NotFound, "there is no such file"))?;
        match self {
            Drive::Folder(Folder(folder)) => load::read_all(folder.open(spelling)?),
            Drive::Image(disk) => match disk.files.iter().find(|file| file.name == spelling) {
                Some(DiskFile { data, damage, .. }) if damage.is_empty() => Ok(data.clone()),
                _ => Err(io::Error::other("the file is damaged; `mundart disk get` saves what is left of it")),
            },
        }
    }
}

impl Drives for Folders {
    fn list(&mut self, drive: u8) -> io::Result<Vec<String>> {
        self.drive(drive)?.names()
    }

    fn read(&mut self, name: &FileName) -> io::Result<Vec<u8>> {
        self.drive(name.drive)?.read(name)
    }

    fn replace(&mut self, name: &FileName, contents: &[u8]) -> io::Result<()> {
        let (folder, spelling) = self.writable(name)?;
        folder.replace(spelling.as_ref(), contents, false)
    }

    /// A random file that cannot be written can still be opened and read.
    fn open(&mut self, name: &FileName, empty: bool) -> io::Result<Box<dyn File>> {
        let opened = self.writable(name).and_then(|(Folder(folder), spelling)| {
            if folder.metadata(&spelling).is_ok_and(|existing| !existing.is_file()) {
                return Err(io::Error::other("it is not an ordinary file"));
            }
            folder.open_with(spelling, OpenOptions::new().read(true).write(true).create(true).truncate(empty))
        });
        match opened {
            Ok(file) => Ok(Box::new(file)),
            Err(refusal) => match self.read(name) {
                Ok(contents) if !empty => Ok(Box::new(ReadOnly(Cursor::new(contents)))),
                _ => Err(refusal),
            },
        }
    }

    fn remove(&mut self, name: &FileName) -> io::Result<()> {
        let (Folder(folder), spelling) = self.writable(name)?;
        folder.remove_file(spelling)
    }

    fn rename(&mut self, old: &FileName, new: &FileName) -> io::Result<()> {
        let (Folder(folder), spelling) = self.writable(old)?;
        folder.rename(spelling, folder, new.name())
    }
}

struct ReadOnly(Cursor<Vec<u8>>);

impl Read for ReadOnly {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer)
    }
}

impl Seek for ReadOnly {
    fn seek(&mut self, to: io::SeekFrom) -> io::Result<u64> {
        self.0.seek(to)
    }
}

impl Write for ReadOnly {
    fn write(&mut self, _: &[u8]) -> io::Result<usize> {
        Err(io::Error::new(io::ErrorKind::ReadOnlyFilesystem, "the file can only be read"))
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
