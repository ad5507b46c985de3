//! Files that are read or written from start to end.

use super::RECORD;
use crate::File;
use mundart_syntax::file::END_MARK;
use std::io::{self, Write};

/// How much is gathered before it goes to the host.
const GATHER: usize = 32 * RECORD;

pub(super) struct Reader {
    bytes: Vec<u8>,
    at: usize,
    /// How many bytes have been read or looked at.
    seen: usize,
}

impl Reader {
    /// A text whose lines end in LF alone was not written by the original, and is read as if they ended in CR LF.
    pub(super) fn new(mut bytes: Vec<u8>) -> Self {
        let text = bytes.split(|&byte| byte == END_MARK).next().unwrap_or_default();
        if text.len() == bytes.len() && text.iter().all(|&byte| byte >= b' ' || matches!(byte, b'\n' | b'\t')) {
            bytes = text.split(|&byte| byte == b'\n').collect::<Vec<_>>().join(&b"\r\n"[..]);
        }
        Self { bytes, at: 0, seen: 0 }
    }

    pub(super) fn peek(&self) -> Option<u8> {
        self.bytes.get(self.at).copied().filter(|&byte| byte != END_MARK)
    }

    pub(super) fn advance(&mut self) {
        self.at += 1;
    }

    /// `EOF`, which fetches the next record if it has to.
    pub(super) fn is_at_end(&mut self) -> bool {
        self.seen = self.at + 1;
        self.peek().is_none()
    }

    /// The first record is read when the file is opened.
    pub(super) fn records_read(&self) -> usize {
        self.at.max(self.seen).div_ceil(RECORD).max(1)
    }

    /// The disk record that is being read.
    pub(super) fn record(&mut self) -> &mut [u8] {
        let index = self.records_read() - 1;
        self.bytes.chunks_mut(RECORD).nth(index).unwrap_or_default()
    }

    pub(super) fn size(&self) -> usize {
        self.bytes.len()
    }
}

pub(super) struct Writer {
    file: Box<dyn File>,
    gathered: Vec<u8>,
    length: usize,
}

impl Writer {
    pub(super) fn new(file: Box<dyn File>) -> Self {
        Self { file, gathered: Vec::new(), length: 0 }
    }

    pub(super) fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.gathered.extend(bytes);
        self.length += bytes.len();
        if self.gathered.len() >= GATHER { self.flush() } else { Ok(()) }
    }

    pub(super) fn flush(&mut self) -> io::Result<()> {
        self.file.write_all(&std::mem::take(&mut self.gathered))
    }

    /// A full record is written when the next byte comes.
    pub(super) fn records_written(&self) -> usize {
        self.length.saturating_sub(1) / RECORD
    }

    /// The disk record that is being written, unless a part of it has gone to the host.
    pub(super) fn record(&mut self) -> &mut [u8] {
        let start = self.gathered.len().checked_sub(self.length - self.records_written() * RECORD);
        start.map(|start| &mut self.gathered[start..]).unwrap_or_default()
    }

    pub(super) fn close(mut self) -> io::Result<()> {
        self.write(&vec![END_MARK; RECORD - self.length % RECORD])?;
        self.flush()
    }
}
