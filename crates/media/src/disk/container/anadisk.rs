//! AnaDisk's dumps, which the emulator JKCEMU keeps its disks in: sector after sector, each behind a header.
//!
//! ```text
//! cylinder │ side │ the sector's own cylinder, side, number and size code │ length, low byte first │ data
//! ```
//!
//! There is no signature, so a dump is known by beginning with several such sectors.

use std::ops::Range;

use super::{is_padding, word};
use crate::disk::sectors::{Address, Fault, MAX_CYLINDERS, Sector, Sectors, size_from_code};

const HEADER: usize = 8;
const TELLING_SECTORS: usize = 4;

/// Whether `image` is a dump.
pub fn is_this(image: &[u8]) -> bool {
    let start = stored(image).take(4 * TELLING_SECTORS);
    start.filter(|(_, span)| !span.is_empty()).count() >= TELLING_SECTORS
}

/// Collects the sectors of `image`, adding faults of the file itself to `damage`.
pub fn read(image: &[u8], damage: &mut Vec<String>) -> Sectors {
    let (mut sectors, mut end) = (Sectors::default(), 0);
    for (address, span) in stored(image) {
        end = span.end;
        let rest = image.get(end..).unwrap_or_default();
        // Bytes lost or gained inside a sector show only in that the next one does not start where it should.
        let has_slipped = rest.len() >= HEADER && header(image, end).is_none() && !is_padding(rest);
        let sector = match image.get(span.clone()) {
            Some([]) => continue,
            Some(data) => Sector::new(data.to_vec(), has_slipped.then_some(Fault::Garbled)).stored_at(span),
            None => Sector::new(image[span.start..].to_vec(), Some(Fault::CutOff)),
        };
        sectors.insert(address, sector);
    }
    if !image.get(end..).is_some_and(is_padding) {
        damage.push(format!("the image is truncated or malformed at byte {}", end.min(image.len())));
    }
    sectors
}

/// The address of each sector and the place of its data, which is empty if it could not be read.
fn stored(image: &[u8]) -> impl Iterator<Item = (Address, Range<usize>)> {
    std::iter::successors(header(image, 0), |(_, span)| header(image, span.end))
}

fn header(image: &[u8], at: usize) -> Option<(Address, Range<usize>)> {
    let &[track, side @ 0..=1, cylinder, _, number, code, low, high] = image.get(at..)?.first_chunk()? else {
        return None;
    };
    let (size, length) = (size_from_code(code)?, word(low, high));
    let address = Address { cylinder: cylinder.into(), side: side.into(), number: number.into(), size };
    let is_plausible = usize::from(track) < MAX_CYLINDERS && (length == size || length == 0);
    is_plausible.then_some((address, at + HEADER..at + HEADER + length))
}
