//! Finds the audio in a file without believing the lengths in its header.
//!
//! A recorder that is switched off, or writes to a pipe, never fills them in, and `cat` joins files under the first
//! one's. So a file is cut into parts wherever another header begins, and the samples of a WAV or AIFF part are taken to
//! last to its end. The decoder gets a header that says so. Notes behind the samples thus become a moment of noise,
//! which does no harm.

use std::io::{self, Read, Seek, SeekFrom};
use std::ops::Range;

use symphonia::core::io::MediaSource;

use super::signature::{HEADER_LEN, Header};

/// The most files that may have been joined.
const MOST_PARTS: usize = 1000;
/// The most chunks that are looked at, and the most bytes in the one that describes the samples.
const MOST_CHUNKS: usize = 100;
const LONGEST_DESCRIPTION: u32 = 1024;
const SCAN_BUFFER: u64 = 1 << 16;

/// Where each of the joined files lies. MP3 and Ogg need no cutting, since each frame has a header.
pub fn find(reader: &mut (impl Read + Seek)) -> io::Result<Vec<Range<u64>>> {
    let len = reader.seek(SeekFrom::End(0))?;
    let mut bounds = vec![0];
    if let Some(header) = Header::of(&read_at(reader, 0, HEADER_LEN as u64)?) {
        for start in (1..len).step_by(SCAN_BUFFER as usize) {
            let bytes = read_at(reader, start, SCAN_BUFFER + HEADER_LEN as u64)?;
            let marks = memchr::memmem::find_iter(&bytes, header.mark()).filter(|&at| (at as u64) < SCAN_BUFFER);
            bounds.extend(marks.filter(|&at| Header::of(&bytes[at..]).is_some()).map(|at| start + at as u64));
            if bounds.len() > MOST_PARTS {
                return Err(io::Error::other(format!("more than {MOST_PARTS} files were joined")));
            }
        }
    }
    bounds.push(len);
    Ok(bounds.windows(2).map(|pair| pair[0]..pair[1]).collect())
}

/// Up to `count` bytes from `start` on.
pub fn read_at(reader: &mut (impl Read + Seek), start: u64, count: u64) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::with_capacity(count as usize);
    reader.seek(SeekFrom::Start(start))?;
    reader.take(count).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// One part as a file of its own: a header in memory, and then a stretch of the real file.
pub struct Part<R> {
    head: Vec<u8>,
    reader: R,
    body: Range<u64>,
    position: u64,
}

impl<R: Read + Seek> Part<R> {
    /// The part that lies in `span`.
    pub fn open(mut reader: R, span: Range<u64>) -> io::Result<Part<R>> {
        let (head, body) = restate(&mut reader, span.clone())?.unwrap_or((Vec::new(), span));
        Ok(Part { head, reader, body, position: 0 })
    }

    fn len(&self) -> u64 {
        self.head.len() as u64 + self.body.end - self.body.start
    }
}

/// A true header for a WAV or AIFF file, and the place of the samples that are to follow it.
///
/// ```text
/// RIFF │ length │ WAVE │ chunk │ chunk │ …       chunk    name │ length │ contents, padded to an even length
/// ```
fn restate(reader: &mut (impl Read + Seek), span: Range<u64>) -> io::Result<Option<(Vec<u8>, Range<u64>)>> {
    let start = read_at(reader, span.start, HEADER_LEN as u64)?;
    let (mark, description_name, samples_name, in_order): (_, _, _, fn(u32) -> u32) = match Header::of(&start) {
        Some(Header::Wav | Header::Rf64) => (b"RIFF", b"fmt ", b"data", u32::swap_bytes),
        Some(Header::Aiff) => (b"FORM", b"COMM", b"SSND", std::convert::identity),
        _ => return Ok(None),
    };
    let (mut description, mut samples) = (None, None);
    let mut at = span.start + HEADER_LEN as u64;
    for _ in 0..MOST_CHUNKS {
        let chunk = read_at(reader, at, span.end.saturating_sub(at).min(8))?;
        let &[name, length] = chunk.as_chunks::<4>().0 else { break };
        let length = in_order(u32::from_be_bytes(length));
        let size = 8 + u64::from(length).next_multiple_of(2);
        if name == *description_name && length <= LONGEST_DESCRIPTION {
            description = Some(read_at(reader, at, size)?);
        } else if name == *samples_name {
            samples = Some(at + 8..span.end);
        }
        if let (Some(description), Some(samples)) = (&description, &samples) {
            // All ones stand for a length that is unknown, or too great for the field.
            let field = |length: u64| in_order(length.try_into().unwrap_or(u32::MAX)).to_be_bytes();
            let length = (samples.end - samples.start) & !1;
            let whole = field(length + description.len() as u64 + 12);
            let head = [mark, &whole, &start[8..], description, samples_name, &field(length)].concat();
            return Ok(Some((head, samples.clone())));
        }
        at += size;
    }
    Ok(None)
}

impl<R: Read + Seek> Read for Part<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let left = self.len().saturating_sub(self.position);
        let count = match self.position.checked_sub(self.head.len() as u64) {
            None => (&self.head[self.position as usize..]).read(buffer)?,
            Some(_) if left == 0 => 0,
            Some(offset) => {
                self.reader.seek(SeekFrom::Start(self.body.start + offset))?;
                self.reader.by_ref().take(left).read(buffer)?
            }
        };
        self.position += count as u64;
        Ok(count)
    }
}

impl<R: Read + Seek> Seek for Part<R> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        let position = match to {
            SeekFrom::Start(position) => Some(position),
            SeekFrom::Current(distance) => self.position.checked_add_signed(distance),
            SeekFrom::End(distance) => self.len().checked_add_signed(distance),
        };
        self.position = position.ok_or(io::ErrorKind::InvalidInput)?;
        Ok(self.position)
    }
}

impl<R: Read + Seek + Send + Sync> MediaSource for Part<R> {
    fn is_seekable(&self) -> bool {
        true
    }

    fn byte_len(&self) -> Option<u64> {
        Some(self.len())
    }
}
