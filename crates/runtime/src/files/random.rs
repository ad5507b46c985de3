//! Random files: `FIELD`, `GET` and `PUT`.
//!
//! Records lie end to end, across the 128-byte records of the disk. A file's buffer is part of the bytes that
//! strings refer to, so a `FIELD` variable is simply a string that lies there.

use super::{Access, RECORD, host_error, wrong_mode};
use crate::{Done, File, Machine, Stop, Text};
use mundart_dialect::{ErrorKind, Keyword};
use mundart_numbers::Word;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::ops::Range;

pub(super) struct Random {
    file: Box<dyn File>,
    /// Its buffer among the strings, as long as one record.
    pub buffer: Range<usize>,
    /// How far `PRINT #` or `INPUT #` has got in the buffer.
    cursor: usize,
    /// The record last read or written.
    record: u16,
    /// The disk record last fetched, and whether it lay past the end. That is all that `EOF` knows.
    fetched: Option<(usize, bool)>,
}

fn overflow() -> Box<Stop> {
    Stop::error(ErrorKind::FieldOverflow, "this goes past the end of the record")
}

impl Random {
    pub(super) fn new(file: Box<dyn File>, buffer: Range<usize>) -> Self {
        Self { file, buffer, cursor: 0, record: 0, fetched: None }
    }

    pub(super) fn record(&self) -> u16 {
        self.record
    }

    pub(super) fn is_past_end(&self) -> bool {
        self.fetched.is_none_or(|(_, past_end)| past_end)
    }

    pub(super) fn size(&mut self) -> io::Result<usize> {
        Ok(self.file.seek(SeekFrom::End(0))? as usize)
    }

    pub(super) fn peek(&self, texts: &[u8]) -> Done<u8> {
        texts[self.buffer.clone()].get(self.cursor).copied().ok_or_else(overflow)
    }

    pub(super) fn advance(&mut self) {
        self.cursor += 1;
    }

    pub(super) fn print(&mut self, bytes: &[u8], texts: &mut [u8]) -> Done {
        for &byte in bytes {
            *texts[self.buffer.clone()].get_mut(self.cursor).ok_or_else(overflow)? = byte;
            self.advance();
        }
        Ok(())
    }

    fn transfer(&mut self, record: u16, writes: bool, texts: &mut [u8]) -> io::Result<()> {
        let buffer = &mut texts[self.buffer.clone()];
        let start = usize::from(record - 1) * buffer.len();
        let (end, size) = (start + buffer.len(), self.size()?);
        (self.record, self.cursor) = (record, 0);
        let last = end.saturating_sub(1) / RECORD;
        let is_held = self.fetched.is_some_and(|(held, _)| held == last && held == start / RECORD);
        if !(is_held || writes && buffer.len() == RECORD) {
            self.fetched = Some((last, last * RECORD >= size));
        }
        self.file.seek(SeekFrom::Start(start as u64))?;
        if writes {
            let padding = if end > size { end.next_multiple_of(RECORD) - end } else { 0 };
            self.file.write_all(&[buffer, &[0; RECORD][..padding]].concat())
        } else {
            let (present, missing) = buffer.split_at_mut(end.min(size).saturating_sub(start));
            missing.fill(0);
            self.file.read_exact(present)
        }
    }
}

impl Machine {
    /// The string that is `width` bytes of a file's buffer from `start` on.
    pub(crate) fn field(&mut self, number: u8, start: usize, width: usize) -> Done<Word> {
        let Access::Random(random) = &self.files.get(number, ErrorKind::BadFileNumber)?.access else {
            return Err(wrong_mode(number, "random access"));
        };
        let window = random.buffer.start + start..random.buffer.start + start + width;
        if window.end <= random.buffer.end { Ok(Text::at(window).word()) } else { Err(overflow()) }
    }

    /// `GET` or `PUT`, of the next record if none is given.
    pub(crate) fn transfer(&mut self, keyword: Keyword, number: u8, record: Option<Word>) -> Done {
        self.forget_system_files();
        let file = self.files.get(number, ErrorKind::BadFileMode)?;
        let Access::Random(random) = &mut file.access else { return Err(wrong_mode(number, "random access")) };
        let record = match record {
            Some(word) => u16::try_from(word.int()).map_err(|_| Stop::illegal("the record number is negative"))?,
            None => random.record.wrapping_add(1),
        };
        if record == 0 {
            return Err(Stop::error(ErrorKind::BadRecordNumber, "record numbers start at 1"));
        }
        file.carriage.column = 0;
        let done = random.transfer(record, keyword == Keyword::Put, &mut self.texts.bytes);
        done.map_err(|error| host_error(&file.name, &error))
    }

    /// How many blanks `WRITE #` adds so that its line end is the end of a random file's record.
    pub(crate) fn record_padding(&mut self, number: u8) -> usize {
        match self.files.get(number, ErrorKind::BadFileMode).map(|file| &file.access) {
            Ok(Access::Random(random)) => random.buffer.len().saturating_sub(random.cursor + 2),
            _ => 0,
        }
    }
}
