//! gzip: one deflated file, perhaps in several parts that were joined.

use std::io::{self, Read};

use flate2::bufread::GzDecoder;

use super::{ArchiveError, Unpacking};

/// Unpacks the file. It keeps the name that it was packed under, or else takes the archive's without `.gz`.
pub fn read(bytes: &[u8], unpacking: &mut Unpacking) -> Result<(), ArchiveError> {
    let decoder = GzDecoder::new(bytes);
    let name = match decoder.header().ok_or(unpacking.malformed())?.filename() {
        Some(name @ [_, ..]) => String::from_utf8_lossy(name).replace(['/', '\\'], "_"),
        _ => match unpacking.own_file_name().rsplit_once('.') {
            Some((stem, kind)) if kind.eq_ignore_ascii_case("gz") => stem.to_owned(),
            _ => unpacking.own_file_name().to_owned(),
        },
    };
    unpacking.add_stream(&name, Parts(decoder))
}

/// Reads part after part, and ignores the padding that a file transfer leaves behind the last.
struct Parts<'a>(GzDecoder<&'a [u8]>);

impl Read for Parts<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let count = self.0.read(buffer)?;
            let rest = *self.0.get_ref();
            if count > 0 || buffer.is_empty() || rest.iter().all(|byte| matches!(byte, 0 | 0x1A)) {
                return Ok(count);
            }
            self.0 = GzDecoder::new(rest);
        }
    }
}
