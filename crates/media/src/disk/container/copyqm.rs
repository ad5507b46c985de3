//! CopyQM: a raw image in a run-length code, behind a header that gives its shape. Numbers have their low byte first.
//!
//! ```text
//! header   "CQ" 14H │ 03 sector size │ 10H sectors │ 12H sides │ 5AH cylinders stored │ 5CH CRC of the data
//!          │ 6FH length of the comment │ 71H first sector number, less 1 │ 85H comment, then runs
//! run      n │ n bytes        or        -n │ a byte that comes n times
//! ```

use super::word;
use crate::disk::sectors::{Address, Fault, MAX_CYLINDERS, MAX_SECTOR_SIZE, Sector, Sectors};

const HEADER: usize = 0x85;
/// More than a track of any density holds.
const MAX_TRACK_SIZE: usize = 32 << 10;

/// Whether `image` is such a file.
pub fn is_this(image: &[u8]) -> bool {
    image.starts_with(b"CQ\x14")
}

/// Collects the sectors of `image`, adding faults of the file itself to `damage`.
pub fn read(image: &[u8], damage: &mut Vec<String>) -> Sectors {
    let mut sectors = Sectors::default();
    let Some((header, rest)) = image.split_first_chunk::<HEADER>() else { return sectors };
    let [size, count, sides, comment] = [0x03, 0x10, 0x12, 0x6F].map(|at| word(header[at], header[at + 1]));
    if !(128..=MAX_SECTOR_SIZE).contains(&size) || count * size > MAX_TRACK_SIZE || sides > 2 {
        return sectors;
    }
    let length = usize::from(header[0x5A]).min(MAX_CYLINDERS) * sides * count * size;
    let data = expand(rest.get(comment..).unwrap_or_default(), length);
    for (index, data) in data.chunks_exact(size).enumerate() {
        let (track, number) = (index / count, usize::from(header[0x71].wrapping_add(1)) + index % count);
        let address = Address { cylinder: track / sides, side: track % sides, number, size };
        sectors.insert(address, Sector::new(data.to_vec(), None));
    }

    let stored_crc = &header[0x5C..0x60];
    let is_sound_header = header.iter().fold(0_u8, |sum, &byte| sum.wrapping_add(byte)) == 0;
    if !is_sound_header || stored_crc != crc(&data).to_le_bytes() && (stored_crc != [0; 4] || data.len() < length) {
        // A run whose length is garbled looks just like a cut, so even then nothing can be trusted.
        damage.push(format!("the image {}", if data.len() < length { "is truncated" } else { "fails its checksum" }));
        sectors.distrust(Fault::Unverified);
    }
    sectors
}

/// The first `length` bytes that the runs stand for, or as many as there are.
fn expand(mut runs: &[u8], length: usize) -> Vec<u8> {
    let mut data = Vec::new();
    while data.len() < length
        && let Some((&count, rest)) = runs.split_first_chunk()
    {
        let count = i16::from_le_bytes(count);
        let (stored, times) = if count < 0 { (1, count.unsigned_abs()) } else { (count.unsigned_abs(), 1) };
        let bytes;
        (bytes, runs) = rest.split_at(rest.len().min(stored.into()));
        data.extend(bytes.repeat(times.into()));
    }
    data.truncate(length);
    data
}

/// CRC-32 from 0, with a slip of CopyQM's: of the byte that leaves the register, only six bits count.
fn crc(data: &[u8]) -> u32 {
    let step = |crc: u32, _| crc >> 1 ^ if crc & 1 == 1 { 0xEDB8_8320 } else { 0 };
    let table: [u32; 64] = std::array::from_fn(|index| (0..8).fold(index as u32, step));
    data.iter().fold(0, |crc, &byte| table[usize::from((byte ^ crc as u8) & 0x3F)] ^ crc >> 8)
}
