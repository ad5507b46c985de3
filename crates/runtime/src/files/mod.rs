//! Data files: the table of open files, `OPEN` and `CLOSE`.
//!
//! Files are kept as CP/M kept them, in whole records of 128 bytes, with Ctrl-Z after the last byte of a text.

mod directory;
mod name;
mod random;
mod reading;
mod sequential;
mod shown;

pub use directory::fill_last_record;
pub use name::FileName;

use crate::console::Carriage;
use crate::{Done, Machine, Stop};
use mundart_dialect::{ErrorKind, Keyword, Quirk};
use mundart_numbers::Word;
use random::Random;
use sequential::{Reader, Writer};
use std::collections::HashMap;
use std::io;
use std::ops::Range;

/// The size of a disk record.
pub(crate) const RECORD: usize = 128;

enum Access {
    Input(Reader),
    Output(Writer),
    Random(Random),
}

struct OpenFile {
    name: FileName,
    access: Access,
    carriage: Carriage,
}

pub(crate) struct Files {
    /// By file number. Number 0 is never open.
    open: Vec<Option<OpenFile>>,
    /// How many buffers there are from the start, and how long each is.
    first_buffers: usize,
    record_size: usize,
    /// The buffers that have been added for files that the first ones did not suit.
    added: HashMap<u8, Range<usize>>,
    /// Their blocks in guest memory, once that is in use.
    shown: Option<shown::Blocks>,
}

impl Files {
    pub(crate) fn new(highest: u8, record_size: u16) -> Self {
        Self {
            open: (0..=highest).map(|_| None).collect(),
            first_buffers: usize::from(highest) + 1,
            record_size: record_size.into(),
            added: HashMap::new(),
            shown: None,
        }
    }

    /// The room that the buffers of all random files need.
    pub(crate) fn buffer_bytes(&self) -> usize {
        self.first_buffers * self.record_size
    }

    fn entry(&mut self, number: u8) -> Done<&mut Option<OpenFile>> {
        let highest = self.open.len() - 1;
        let bad =
            || Stop::error(ErrorKind::BadFileNumber, format!("file numbers go up to {highest}; --files raises that"));
        self.open.get_mut(usize::from(number)).ok_or_else(bad)
    }

    pub(crate) fn is_open(&self, number: u16) -> bool {
        self.open.get(usize::from(number)).is_some_and(Option::is_some)
    }

    /// The open file `number`. What a closed one raises depends on the statement.
    fn get(&mut self, number: u8, if_closed: ErrorKind) -> Done<&mut OpenFile> {
        self.entry(number)?.as_mut().ok_or_else(|| Stop::error(if_closed, format!("file {number} is not open")))
    }
}

fn wrong_mode(number: u8, needed: &str) -> Box<Stop> {
    Stop::error(ErrorKind::BadFileMode, format!("file {number} is not open for {needed}"))
}

/// The BASIC error for what the host said about `subject`.
pub fn host_error(subject: impl std::fmt::Display, error: &io::Error) -> Box<Stop> {
    let kind = match error.kind() {
        io::ErrorKind::NotFound => ErrorKind::FileNotFound,
        io::ErrorKind::AlreadyExists => ErrorKind::FileAlreadyExists,
        io::ErrorKind::StorageFull | io::ErrorKind::QuotaExceeded | io::ErrorKind::FileTooLarge => ErrorKind::DiskFull,
        io::ErrorKind::InvalidFilename => ErrorKind::BadFileName,
        _ => ErrorKind::DiskFault,
    };
    Stop::error(kind, format!("{subject}: {error}"))
}

impl Machine {
    /// The name of one file, from a string.
    pub fn file_name(&self, text: Word, default_type: &str) -> Done<FileName> {
        if self.dialect.has(Quirk::LongFileNames) {
            return FileName::long(&self.console.alphabet.encoded(self.text(text)));
        }
        let name = FileName::parse(self.text(text), default_type)?;
        if name.has_wildcards() {
            return Err(Stop::error(ErrorKind::BadFileName, "only FILES takes * and ?, and KILL takes ?"));
        }
        Ok(name)
    }

    /// Where the buffer of file `number` is among the strings.
    pub(crate) fn buffer(&mut self, number: u8) -> Done<Range<usize>> {
        self.files.entry(number)?;
        if let Some(buffer) = self.files.added.get(&number) {
            return Ok(buffer.clone());
        }
        if usize::from(number) >= self.files.first_buffers {
            return Err(Stop::error(ErrorKind::BadFileNumber, format!("file {number} has never been open")));
        }
        if let Some(buffer) = self.shown_buffer(number) {
            return Ok(buffer);
        }
        let start = self.texts.buffers().start + usize::from(number) * self.files.record_size;
        Ok(start..start + self.files.record_size)
    }

    /// The same for a file that is about to be opened, with records of `size` bytes.
    fn buffer_for(&mut self, number: u8, size: usize) -> Done<Range<usize>> {
        let is_among_first = usize::from(number) < self.files.first_buffers && size <= self.files.record_size;
        let suits = self.files.added.get(&number).map_or(is_among_first, |buffer| size <= buffer.len());
        if self.dialect.has(Quirk::UnlimitedFiles) && !suits {
            let buffer = self.add_buffer(size.max(RECORD).next_power_of_two())?;
            self.files.added.insert(number, buffer);
        }
        self.buffer(number)
    }

    pub(crate) fn open(&mut self, mode: Word, number: u8, name: Word, length: Option<Word>) -> Done {
        let mode = self.text(mode).first().map(u8::to_ascii_uppercase).filter(|mode| b"IOR".contains(mode));
        let mode = mode.ok_or_else(|| Stop::error(ErrorKind::BadFileMode, "the mode must be I, O or R"))?;
        if number == 0 {
            return Err(Stop::error(ErrorKind::BadFileNumber, "file numbers start at 1"));
        }
        if self.dialect.has(Quirk::UnlimitedFiles) {
            self.files.open.resize_with(self.files.open.len().max(usize::from(number) + 1), || None);
        }
        if self.files.entry(number)?.is_some() {
            return Err(Stop::error(ErrorKind::FileAlreadyOpen, format!("file {number} has not been closed")));
        }
        let name = self.file_name(name, "")?;
        let buffer = self.buffer_for(number, length.map_or(RECORD, |it| it.int().max(0) as usize))?;
        let size = usize::try_from(length.map_or(RECORD.min(buffer.len()) as i64, Word::int))
            .ok()
            .filter(|&it| it <= buffer.len());
        let too_long = || Stop::illegal(format!("a record can have {} bytes; --record-size raises that", buffer.len()));
        let size = size.ok_or_else(too_long)?;
        if length.is_some() && mode != b'R' {
            return Err(Stop::error(ErrorKind::Syntax, "only a random file has a record length"));
        }
        self.flush_files()?;
        let (drives, alphabet, is_text) = (&mut self.host.drives, &mut self.console.alphabet, !self.packs_numbers);
        let access = match mode {
            b'I' => drives.read(&name).map(|it| {
                // Whole records that end in zeros come from a random file, and the zeros are data.
                let is_filled = it.is_ascii() && it.len().is_multiple_of(RECORD) && it.ends_with(&[0, 0]);
                Access::Input(Reader::new(if is_text && !is_filled {
                    alphabet.decode(it, mundart_text::Contents::Items)
                } else {
                    it
                }))
            }),
            b'O' => drives.open(&name, true).map(Writer::new).map(Access::Output),
            _ => drives
                .open(&name, false)
                .map(|file| Access::Random(Random::new(file, buffer.start..buffer.start + size))),
        };
        if mode == b'I' && access.is_err() && self.dialect.has(Quirk::CarelessFiles) {
            let (access, carriage) = (Access::Input(Reader::new(Vec::new())), Carriage::for_file(self.dialect));
            *self.files.entry(number)? = Some(OpenFile { name: name.clone(), access, carriage });
        }
        let access = access.map_err(|error| host_error(&name, &error))?;
        self.texts.bytes[buffer].fill(0);
        let carriage = Carriage::for_file(self.dialect);
        *self.files.entry(number)? = Some(OpenFile { name, access, carriage });
        Ok(())
    }

    pub(crate) fn close(&mut self, number: u8) -> Done {
        self.forget_system_files();
        match self.files.entry(number)?.take() {
            Some(OpenFile { name, access: Access::Output(writer), .. }) => {
                writer.close().map_err(|e| host_error(name, &e))
            }
            _ => Ok(()),
        }
    }

    /// Closes every file, even if one of them fails.
    pub fn close_all(&mut self) -> Done {
        self.close_eumel()?;
        self.close_data_files().map_err(|error| host_error("the cassette", &error))?;
        (0..self.files.open.len()).map(|number| self.close(number as u8)).collect::<Vec<_>>().into_iter().collect()
    }

    /// Hands all that has been printed to open files to the host.
    pub fn flush_files(&mut self) -> Done {
        self.forget_system_files();
        self.flush_eumel_files()?;
        self.files.open.iter_mut().flatten().try_for_each(|file| match &mut file.access {
            Access::Output(writer) => writer.flush().map_err(|error| host_error(&file.name, &error)),
            _ => Ok(()),
        })
    }

    pub(crate) fn check_writable(&mut self, number: u8) -> Done {
        self.write_file(number, |_, _| {})
    }

    pub(crate) fn write_file(&mut self, number: u8, lay_out: impl FnOnce(&mut Carriage, &mut Vec<u8>)) -> Done {
        let file = self.files.get(number, ErrorKind::BadFileMode)?;
        let mut bytes = Vec::new();
        lay_out(&mut file.carriage, &mut bytes);
        match &mut file.access {
            Access::Output(writer) => {
                let bytes = if self.packs_numbers { bytes.into() } else { self.console.alphabet.encoded(&bytes) };
                writer.write(&bytes).map_err(|error| host_error(&file.name, &error))
            }
            Access::Random(random) if !self.dialect.has(Quirk::EarlyFileStatements) => {
                random.print(&bytes, &mut self.texts.bytes)
            }
            _ => Err(wrong_mode(number, "output")),
        }
    }

    /// `EOF`, `LOC` or `LOF`. The last gives the records in the file's first directory entry, so at most 128.
    pub(crate) fn file_status(&mut self, function: Keyword, number: u8) -> Done<i64> {
        if function == Keyword::Eof && self.dialect.has(Quirk::CarelessFiles) && self.files.entry(number)?.is_none() {
            return Ok(-1);
        }
        let file = self.files.get(number, ErrorKind::BadFileNumber)?;
        let size = |bytes: usize| bytes.div_ceil(RECORD).min(128) as i64;
        Ok(match (function, &mut file.access) {
            (Keyword::Eof, Access::Input(reader)) => -i64::from(reader.is_at_end()),
            (Keyword::Eof, Access::Random(random)) => -i64::from(random.is_past_end()),
            (Keyword::Eof, Access::Output(_)) => return Err(wrong_mode(number, "input")),
            (Keyword::Loc, Access::Input(reader)) => (reader.records_read() as i16).into(),
            (Keyword::Loc, Access::Output(writer)) => (writer.records_written() as i16).into(),
            (Keyword::Loc, Access::Random(random)) => (random.record() as i16).into(),
            (_, Access::Input(reader)) => size(reader.size()),
            (_, Access::Output(writer)) => size(writer.records_written() * RECORD),
            (_, Access::Random(random)) => size(random.size().map_err(|error| host_error(&file.name, &error))?),
        })
    }
}
