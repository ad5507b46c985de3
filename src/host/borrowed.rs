//! A random file that lies where it cannot be written. The first write makes a copy on the program's own drive, if that
//! can be written, and all else goes to the copy.

use super::Folders;
use mundart_runtime::{File, FileName};
use std::io::{self, Cursor, Read, Seek, SeekFrom, Write};

pub(super) struct Borrowed {
    file: Box<dyn File>,
    /// Where the copy is to go, until it has been made.
    home: Option<(Folders, FileName)>,
}

impl Borrowed {
    pub(super) fn new(contents: Vec<u8>, drives: Folders, name: FileName) -> Self {
        Self { file: Box::new(Cursor::new(contents)), home: Some((drives, name)) }
    }
}

impl Read for Borrowed {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.file.read(buffer)
    }
}

impl Seek for Borrowed {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.file.seek(to)
    }
}

impl Write for Borrowed {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if let Some((drives, name)) = &self.home {
            let (mut copy, position) = (drives.open_own(name, false)?, self.file.stream_position()?);
            self.file.rewind()?;
            io::copy(&mut self.file, &mut copy)?;
            copy.seek(SeekFrom::Start(position))?;
            (self.file, self.home) = (Box::new(copy), None);
        }
        self.file.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }
}
