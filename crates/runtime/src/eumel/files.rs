//! External files: plain text with one value on each line. One is held in memory while it is open, and replaced in one
//! step when it is closed or the program stops.

use crate::files::host_error;
use crate::{Done, FileName, Machine, Stop};
use mundart_dialect::ErrorKind;
use mundart_numbers::Word;
use std::io;

const MOST_LINES: usize = 1_000_000;
/// What can be read back as a whole.
const MOST_BYTES: usize = 60 << 20;

pub(super) struct Open {
    name: FileName,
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

fn too_large() -> Box<Stop> {
    Stop::error(ErrorKind::DiskFull, format!("a file can have {MOST_LINES} lines and {} MB", MOST_BYTES >> 20))
}

impl Open {
    pub(super) fn scratch(&mut self) {
        (self.lines, self.next, self.size, self.is_changed) = (Vec::new(), 0, 0, true);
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

    /// Lines that are skipped stay empty.
    pub(super) fn write(&mut self, line: Vec<u8>) -> Done {
        if line.contains(&b'\n') || line.ends_with(b"\r") {
            return Err(Stop::illegal("a value in a file cannot hold a line end"));
        }
        let size = self.size + line.len() - self.lines.get(self.next).map_or(0, Vec::len);
        if self.next >= MOST_LINES || size > MOST_BYTES {
            return Err(too_large());
        }
        self.lines.resize(self.lines.len().max(self.next + 1), Vec::new());
        self.lines[self.next] = line;
        (self.next, self.size, self.is_changed) = (self.next + 1, size, true);
        Ok(())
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
        if self.eumel.files.iter().flatten().any(|other| other.name.name().eq_ignore_ascii_case(&name.name())) {
            return Err(Stop::error(ErrorKind::BadFileName, format!("{} is open already", name.name())));
        }
        let contents = self.read_if_there(&name)?;
        *self.designated(file)? =
            Some(Open { name, lines: lines(&contents), next: 0, size: contents.len(), is_changed: false });
        Ok(())
    }

    pub(crate) fn flush_eumel_files(&mut self) -> Done {
        for file in self.eumel.files.iter_mut().flatten() {
            if std::mem::take(&mut file.is_changed) {
                let contents: Vec<u8> = file.lines.iter().flat_map(|line| line.iter().chain(b"\n")).copied().collect();
                let contents = self.console.alphabet.encoded(&contents);
                self.host
                    .drives
                    .replace(&file.name, &contents)
                    .map_err(|error| host_error(file.name.name(), &error))?;
            }
        }
        Ok(())
    }

    /// The variables must be in their plain form.
    pub(crate) fn close_eumel(&mut self) -> Done {
        let result = self.flush_eumel_files().and(self.save_common());
        self.eumel = Default::default();
        result
    }
}
