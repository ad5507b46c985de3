//! HFE, versions 1 and 3: each track as the stream of cells that passes under the head.
//!
//! The file is made of 512-byte blocks, and its numbers are little-endian.
//!
//! ```text
//! header    0 signature │ 8 revision │ 9 cylinders │ 10 sides │ 11 encoding, rates, … │ 18 block of the table
//! table     for each cylinder:  first block (2 bytes) │ length in bytes, both sides together (2 bytes)
//! cylinder  256 bytes of side 0 │ 256 of side 1 │ 256 of side 0 │ …       bit 0 of each byte comes first
//! ```
//!
//! The header's encoding is often left unset and cannot describe a mixed disk, so each track is asked instead.
//!
//! Version 3 mixes opcodes into the stream: bytes that begin with four set cells. With the first cell on the left:
//!
//! ```text
//! F0  nothing      F2 rate    a change of bit rate               F4  eight unreadable cells
//! F1  index hole   F3 n byte  that byte less its first n cells
//! ```

use super::cells;
use crate::disk::sectors::{MAX_CYLINDERS, Sectors};

const SIGNATURE_V1: &[u8] = b"HXCPICFE";
const SIGNATURE_V3: &[u8] = b"HXCHFEV3";
const BLOCK: usize = 512;
const SET_RATE: u8 = 0xF2;
const SKIP_CELLS: u8 = 0xF3;
const UNREADABLE: u8 = 0xF4;

/// Whether `image` is such a file.
pub fn is_this(image: &[u8]) -> bool {
    image.starts_with(SIGNATURE_V1) || image.starts_with(SIGNATURE_V3)
}

/// Collects the sectors of `image`, adding faults of the file itself to `damage`.
pub fn read(image: &[u8], damage: &mut Vec<String>) -> Sectors {
    let mut sectors = Sectors::default();
    let Some(header) = image.first_chunk::<20>() else { return sectors };
    let cylinders = usize::from(header[9]).min(MAX_CYLINDERS);
    let sides = if header[10] == 1 { 1 } else { 2 };
    let (table, _) = blocks_from(image, [header[18], header[19]]).as_chunks::<4>();
    let has_opcodes = image.starts_with(SIGNATURE_V3);

    let mut first_cut = None;
    for (cylinder, &[block_low, block_high, low, high]) in table.iter().take(cylinders).enumerate() {
        let blocks = blocks_from(image, [block_low, block_high]);
        let length = usize::from(u16::from_le_bytes([low, high])) / 2;
        for side in 0..sides {
            let halves = blocks.chunks(BLOCK / 2).skip(side).step_by(2);
            let stream: Vec<u8> = halves.flatten().take(length).map(|byte| byte.reverse_bits()).collect();
            let is_whole = stream.len() == length;
            if !is_whole {
                first_cut.get_or_insert(cylinder);
            }
            cells::decode(&unpack(&stream, has_opcodes), is_whole, side, &mut sectors);
        }
    }
    if let Some(cylinder) = first_cut {
        damage.push(format!("the image is truncated: cylinder {cylinder} reaches past its end"));
    }
    sectors
}

/// The rest of the image from the numbered block on.
fn blocks_from(image: &[u8], block: [u8; 2]) -> &[u8] {
    image.get(usize::from(u16::from_le_bytes(block)) * BLOCK..).unwrap_or_default()
}

/// Spreads bytes, whose first cell is the highest bit, into single cells.
fn unpack(stream: &[u8], has_opcodes: bool) -> Vec<bool> {
    let mut cells = Vec::with_capacity(stream.len() * 8);
    let mut bytes = stream.iter().copied();
    while let Some(byte) = bytes.next() {
        let (skipped, byte) = match byte {
            _ if byte < 0xF0 || !has_opcodes => (0, byte),
            SKIP_CELLS => (bytes.next().unwrap_or(8), bytes.next().unwrap_or(0)),
            UNREADABLE => (0, 0),
            SET_RATE => (8, bytes.next().unwrap_or(0)),
            _ => continue,
        };
        cells.extend((skipped..8).map(|cell| byte & (0x80 >> cell) != 0));
    }
    cells
}
