//! External files: plain text with one value on each line. One is held in memory while it is open, and replaced in one
//! step when it is closed or the program stops.

use super::State;
use crate::files::host_error;
use crate::{Done, FileName, Machine, Stop};
use mundart_dialect::ErrorKind;
use mundart_numbers::Word;
use std::io;

const MOST_LINES: usize = 1_000_000;
/// What can be read back as a whole.
const MOST_BYTES: usize = 60 << 20;

pub(super) struct Open {
    pub name: FileName,
    pub lines: Vec<Vec<u8>>,
    /// The index of the line to read or write.
    pub next: usize,
    size: usize,
    is_changed: bool,
}

pub(super) fn lines(contents: &[u8]) -> Vec<Vec<u8>> {
    let rows = contents.split_inclusive(|&byte| byte == b'\n').map(|row| row.strip_suffix(b"\n").unwrap_or(row));
    rows.map(|row| row.strip_suffix(b"\r").unwrap_or(row).into()).collect()
}

pub(super) fn is_same(a: &FileName, b: &FileName) -> bool {
    a.name().eq_ignore_ascii_case(&b.name())
}

fn too_large() -> Box<Stop> {
    Stop::error(ErrorKind::DiskFull, format!("a file can have {MOST_LINES} lines and {} MB", MOST_BYTES >> 20))
}

impl Open {
    pub(super) fn scratch(&mut self) {
        self.replace_lines(Vec::new());
        self.next = 0;
    }

    pub(super) fn replace_lines(&mut self, lines: Vec<Vec<u8>>) {
        (self.size, self.lines, self.is_changed) = (lines.iter().map(Vec::len).sum(), lines, true);
    }

    pub(super) fn seek(&mut self, line: f64) -> Done {
        if line < 1.0 {
            return Err(Stop::illegal("the lines of a file count from 1"));
        }
        self.next = Some(line as usize - 1).filter(|&next| next <= MOST_LINES).ok_or_else(too_large)?;
        Ok(())
    }

    pub(super) fn read(&mut self) -> Done<Vec<u8>> {
        let missing =
            || Stop::error(ErrorKind::InputPastEnd, format!("{} has no line {}", self.name.name(), self.next + 1));
        self.lines.get(self.next).cloned().ok_or_else(missing).inspect(|_| self.next += 1)
    }

    pub(super) fn write(&mut self, line: Vec<u8>) -> Done {
        self.put(self.next, line).map(|()| self.next += 1)
    }

    /// Sets the line with this `index`. Lines that are skipped stay empty.
    pub(super) fn put(&mut self, index: usize, line: Vec<u8>) -> Done {
        if line.contains(&b'\n') || line.ends_with(b"\r") {
            return Err(Stop::illegal("a value in a file cannot hold a line end"));
        }
        let size = self.size + line.len() - self.lines.get(index).map_or(0, Vec::len);
        if index >= MOST_LINES || size > MOST_BYTES {
            return Err(too_large());
        }
        self.lines.resize(self.lines.len().max(index + 1), Vec::new());
        (self.lines[index], self.size, self.is_changed) = (line, size, true);
        Ok(())
    }

    /// Puts an empty line before the one with this `index`.
    pub(super) fn insert(&mut self, index: usize) -> Done {
        let index = index.min(self.lines.len());
        self.put(self.lines.len(), Vec::new()).map(|()| self.lines[index..].rotate_right(1))
    }

    pub(super) fn remove(&mut self, index: usize) {
        if index < self.lines.len() {
            (self.size, self.is_changed) = (self.size - self.lines.remove(index).len(), true);
        }
    }
}

impl State {
    fn open_files(&mut self) -> impl Iterator<Item = &mut Open> {
        self.files.iter_mut().flatten().chain(&mut self.other_files)
    }

    /// The file of this `name`, if it is in memory. BASIC and ELAN share it.
    pub(super) fn held(&mut self, name: &FileName) -> Option<&mut Open> {
        self.open_files().find(|file| is_same(&file.name, name))
    }
}

impl Machine {
    fn designated(&mut self, file: Word) -> Done<&mut Option<Open>> {
        let count = self.eumel.files.len();
        let slot = usize::try_from(file.int() - 1).ok().and_then(|index| self.eumel.files.get_mut(index));
        slot.ok_or_else(|| {
            Stop::error(
                ErrorKind::BadFileNumber,
                format!("FILES names {count} files, so there is no file {}", file.int()),
            )
        })
    }

    pub(super) fn eumel_file(&mut self, file: Word) -> Done<&mut Open> {
        self.designated(file)?
            .as_mut()
            .ok_or_else(|| Stop::error(ErrorKind::BadFileNumber, format!("file {} is closed", file.int())))
    }

    /// A file that does not exist reads as an empty one.
    pub(super) fn read_if_there(&mut self, name: &FileName) -> Done<Vec<u8>> {
        match self.host.drives.read(name) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(Vec::new()),
            read => read
                .map(|it| self.console.alphabet.decode(it, mundart_text::Contents::Data))
                .map_err(|error| host_error(name.name(), &error)),
        }
    }

    pub(super) fn open_eumel_file(&mut self, file: Word, name: Word) -> Done {
        self.flush_eumel_files()?;
        *self.designated(file)? = None;
        if self.text(name).is_empty() {
            return Ok(());
        }
        let name = self.file_name(name, "")?;
        if self.eumel.files.iter().flatten().any(|other| is_same(&other.name, &name)) {
            return Err(Stop::error(ErrorKind::BadFileName, format!("{} is open already", name.name())));
        }
        self.forget_contents(&name);
        *self.designated(file)? = Some(self.load_eumel_file(name)?);
        Ok(())
    }

    fn load_eumel_file(&mut self, name: FileName) -> Done<Open> {
        let contents = self.read_if_there(&name)?;
        Ok(Open { name, lines: lines(&contents), next: 0, size: contents.len(), is_changed: false })
    }

    /// The file of this `name`, which is read if it is not in memory.
    pub(super) fn contents(&mut self, name: &FileName) -> Done<&mut Open> {
        if self.eumel.held(name).is_none() {
            let file = self.load_eumel_file(name.clone())?;
            self.eumel.other_files.push(file);
        }
        self.eumel.held(name).ok_or_else(|| Stop::error(ErrorKind::Internal, "a file has got lost"))
    }

    /// Drops what is in memory of a file. If BASIC has it open, it is empty from now on.
    pub(super) fn forget_contents(&mut self, name: &FileName) {
        self.eumel.other_files.retain(|file| !is_same(&file.name, name));
        if let Some(file) = self.eumel.held(name) {
            file.scratch();
            file.is_changed = false;
        }
    }

    pub(super) fn store_file(&mut self, name: &FileName, contents: &[u8]) -> Done {
        let contents = self.console.alphabet.encoded(contents);
        self.host.drives.replace(name, &contents).map_err(|error| host_error(name.name(), &error))
    }

    /// A file that cannot be written does not keep the others from it.
    pub(crate) fn flush_eumel_files(&mut self) -> Done {
        let changed = |file: &mut Open| {
            let contents = file.lines.iter().flat_map(|line| line.iter().chain(b"\n")).copied();
            std::mem::take(&mut file.is_changed).then(|| (file.name.clone(), contents.collect()))
        };
        let files: Vec<(_, Vec<u8>)> = self.eumel.open_files().filter_map(changed).collect();
        files.iter().map(|(name, contents)| self.store_file(name, contents)).fold(Ok(()), Result::and)
    }

    /// The variables must be in their plain form.
    pub(crate) fn close_eumel(&mut self) -> Done {
        let result = self.flush_eumel_files().and(self.save_common());
        self.eumel = self.eumel.next();
        result
    }
}
