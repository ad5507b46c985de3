//! Whole files: `FILES`, `KILL`, `NAME`, and the reading and writing of programs.

use super::{FileName, RECORD, host_error};
use crate::{Done, Machine, Stop};
use mundart_dialect::{ErrorKind, Quirk};
use mundart_numbers::Word;
use mundart_syntax::file::END_MARK;

/// The columns that `FILES` takes for a name and the gap after it.
const ENTRY_WIDTH: usize = 14;

/// The original writes whole records from one buffer, so the last is filled with what the one before held.
pub fn fill_last_record(contents: &mut Vec<u8>) {
    while !contents.len().is_multiple_of(RECORD) {
        contents.push(contents.len().checked_sub(RECORD).map_or(END_MARK, |earlier| contents[earlier]));
    }
}

impl Machine {
    /// The files that fit `pattern`, in the order of their names. There must be one.
    pub(crate) fn matching(&mut self, pattern: &FileName) -> Done<Vec<FileName>> {
        self.forget_system_files();
        let all = self.host.drives.list(pattern.drive).map_err(|error| host_error(pattern, &error))?;
        let names = all.iter().filter_map(|name| FileName::of_host_file(pattern.drive, name));
        let mut found: Vec<_> = names.filter(|name| pattern.matches(name)).collect();
        found.sort_by_key(FileName::padded);
        found.dedup();
        if found.is_empty() {
            Err(Stop::error(ErrorKind::FileNotFound, format!("nothing fits {pattern}")))
        } else {
            Ok(found)
        }
    }

    /// `FILES`.
    pub fn list_files(&mut self, pattern: Option<Word>) -> Done {
        let pattern = FileName::parse(pattern.map_or(b"*.*", |text| self.text(text)), "")?;
        for name in self.matching(&pattern)? {
            self.console.show(name.padded().as_bytes());
            let carriage = self.console.carriage;
            if usize::from(carriage.column) + ENTRY_WIDTH < carriage.width.into() {
                self.console.show(b"  ");
            } else {
                self.console.new_line();
            }
        }
        Ok(())
    }

    /// Only `FILES` turns a `*` into question marks, which are what the system knows. So here it fits no file.
    pub(crate) fn kill(&mut self, pattern: Word) -> Done {
        let pattern = FileName::parse(self.text(pattern), "")?;
        if pattern.name().contains('*') {
            return Err(Stop::error(ErrorKind::FileNotFound, "KILL does not take *; a ? stands for one character"));
        }
        let names = self.matching(&pattern)?;
        names.iter().try_for_each(|name| self.host.drives.remove(name).map_err(|error| host_error(name, &error)))
    }

    pub(crate) fn rename(&mut self, old: Word, new: Word) -> Done {
        let (old, new) = (self.file_name(old, "")?, self.file_name(new, "")?);
        self.matching(&old)?;
        if old.drive != new.drive {
            return Err(Stop::illegal("NAME cannot move a file to another drive"));
        }
        if self.matching(&new).is_ok() {
            return Err(Stop::error(ErrorKind::FileAlreadyExists, format!("there is a file {new}")));
        }
        self.host.drives.rename(&old, &new).map_err(|error| host_error(&old, &error))
    }

    /// The name of a program to read. One that is too long to be cut is still good if there is such a file.
    pub fn program_name(&mut self, text: Word, default_type: &str) -> Done<FileName> {
        self.file_name(text, default_type).or_else(|stop| {
            FileName::long(self.text(text)).ok().filter(|name| self.host.drives.read(name).is_ok()).ok_or(stop)
        })
    }

    /// The contents of a program file. A linked program goes on in another linked program, with that one's routines.
    pub fn read_program(&mut self, name: &FileName) -> Done<Vec<u8>> {
        self.flush_files()?;
        let typed = name.or_typed("BAS").filter(|_| self.dialect.has(Quirk::LongFileNames));
        let read = match self.dialect.has(Quirk::ForeignCalls) {
            true => self.host.linker.chain(name),
            false => typed
                .and_then(|typed| self.host.drives.read(&typed).ok())
                .map_or_else(|| self.host.drives.read(name), Ok),
        };
        read.map_err(|error| host_error(name, &error))
    }

    /// Replaces a file in one step.
    pub fn write_whole(&mut self, name: &FileName, mut contents: Vec<u8>) -> Done {
        self.forget_system_files();
        fill_last_record(&mut contents);
        self.host.drives.save(name, &contents).map_err(|error| host_error(name, &error))
    }
}
