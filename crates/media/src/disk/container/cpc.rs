//! The DSK files of Amstrad CPC emulators, plain and extended. Numbers have their low byte first.
//!
//! ```text
//! file     signature │ 30H cylinders │ 31H sides │ 32H size of a track │ 34H size of each, in 256s │ 100H tracks
//!                                                  if plain              if extended; 0 for none
//! track    "Track-Info" │ 14H size code │ 15H n │ 18H n sectors │ 100H their data
//! sector   cylinder │ side │ number │ size code │ the controller's status 1 and 2 │ length, if extended
//! ```

use super::word;
use crate::disk::sectors::{Address, Fault, Sector, Sectors, size_from_code};

const PLAIN: &[u8] = b"MV - CPC";
const EXTENDED: &[u8] = b"EXTENDED";
const TRACK_SIGNATURE: &[u8] = b"Track-Info";
const HEADER: usize = 0x100;
const SECTOR_LIST: usize = 0x18;
/// Bits of both status bytes.
const BAD_CRC: u8 = 0x20;
const NO_MARK: u8 = 0x01;

/// Whether `image` is such a file.
pub fn is_this(image: &[u8]) -> bool {
    image.starts_with(PLAIN) || image.strip_prefix(EXTENDED).is_some_and(|rest| rest.starts_with(b" CPC"))
}

/// Collects the sectors of `image`, adding faults of the file itself to `damage`.
pub fn read(image: &[u8], damage: &mut Vec<String>) -> Sectors {
    let mut sectors = Sectors::default();
    let Some(header) = image.first_chunk::<HEADER>() else { return sectors };
    let (is_extended, sides) = (image.starts_with(EXTENDED), if header[0x31] & 3 == 2 { 2 } else { 1 });
    let mut start = HEADER;
    for (index, &listed) in header[0x34..].iter().take(usize::from(header[0x30]) * sides).enumerate() {
        let size = if is_extended { usize::from(listed) * 256 } else { word(header[0x32], header[0x33]) };
        let (end, is_cut) = (image.len().min(start + size), image.len() < start + size);
        // Bytes lost or gained inside a track show only in that the next one does not start where it should.
        let has_slipped = image.len() >= end + HEADER && !image[end..].starts_with(TRACK_SIGNATURE);
        let is_last = index + 1 == usize::from(header[0x30]) * sides;
        let doubt = (has_slipped && !is_last).then_some(Fault::Garbled);
        let track = Track { image: &image[..end], start, side: index % sides, is_extended, doubt };
        if size > 0 && track.read(&mut sectors).is_none() && !is_cut {
            damage.push(format!("the image is malformed in the track that starts at byte {start}"));
        }
        if is_cut {
            damage.push(format!("the image is truncated in the track that starts at byte {start}"));
            break;
        }
        start = end;
    }
    sectors
}

struct Track<'a> {
    /// The image, up to the track's end.
    image: &'a [u8],
    start: usize,
    side: usize,
    is_extended: bool,
    doubt: Option<Fault>,
}

impl Track<'_> {
    fn read(&self, sectors: &mut Sectors) -> Option<()> {
        let (header, list) = self.image[self.start..].split_first_chunk::<SECTOR_LIST>()?;
        let list =
            list.as_chunks::<8>().0.get(..header[0x15].into()).filter(|_| header.starts_with(TRACK_SIGNATURE))?;
        let mut at = self.start + (SECTOR_LIST + list.as_flattened().len()).next_multiple_of(HEADER);
        for &[cylinder, _, number, code, status_1, status_2, low, high] in list {
            let length = if self.is_extended { word(low, high) } else { size_from_code(header[0x14])? };
            let size = size_from_code(code).unwrap_or(0);
            let data = self.image.get(at..self.image.len().min(at + length.min(size)))?;
            let fault = match status_1 | status_2 {
                status if status & NO_MARK != 0 || length == 0 => Some(Fault::Missing),
                _ if data.len() < size => Some(Fault::CutOff),
                status if status & BAD_CRC != 0 => Some(Fault::BadCrc),
                _ => self.doubt,
            };
            let address = Address { cylinder: cylinder.into(), side: self.side, number: number.into(), size };
            sectors.insert(address, Sector::new(data.to_vec(), fault).stored_at(at..at + data.len()));
            at += length;
        }
        Some(())
    }
}
