//! The Altair's 8-inch disks: 77 tracks of 32 sectors. The controller had no format of its own, so the software put the
//! 128 bytes of data into a frame of 137, and images keep the frames. The first six tracks have the boot loader's:
//!
//! ```text
//!               0            1        2     3     4     5      7      131   132   135   137
//! tracks 0-5   │ 80H + track │ length       │ data                     │ FF  │ sum │ unused │
//! tracks 6-76  │ 80H + track │ number │ file │ count │ sum │ link │ data            │ FF │ 00 │
//! ```
//!
//! The later tracks number the *n*th sector 17 × *n* modulo 32, and their sum includes file, count and link.

use std::ops::Range;

use crate::disk::sectors::{Address, Fault, Sector, Sectors};

const FRAME: usize = 137;
const DATA: usize = 128;
const SECTORS: usize = 32;
const TRACKS: usize = 77;
const BOOT_TRACKS: usize = 6;
const TRACK_MARK: u8 = 0x80;

/// Whether `image` is made of such frames: most of the third track's name it, as no plain sectors would.
pub fn is_this(image: &[u8]) -> bool {
    let third = image.as_chunks::<FRAME>().0.iter().skip(2 * SECTORS).take(SECTORS);
    third.filter(|frame| frame[0] == TRACK_MARK + 2 && frame[data_span(2).end] == 0xFF).count() > SECTORS / 2
}

/// Collects the sectors of `image`, adding faults of the file itself to `damage`.
pub fn read(image: &[u8], damage: &mut Vec<String>) -> Sectors {
    let mut sectors = Sectors::default();
    for (index, frame) in image.as_chunks::<FRAME>().0.iter().take(TRACKS * SECTORS).enumerate() {
        let track = index / SECTORS;
        if frame[0] == TRACK_MARK + track as u8 {
            let (place, sum) = checksum(track, frame);
            let sector = Sector::new(frame[data_span(track)].to_vec(), (frame[place] != sum).then_some(Fault::BadCrc));
            let address = Address { cylinder: track, side: 0, number: number(index), size: DATA };
            sectors.insert(address, sector.stored_at(index * FRAME..(index + 1) * FRAME));
        }
    }
    if image.len() < TRACKS * SECTORS * FRAME {
        damage.push(format!("the image is truncated in track {}", image.len() / FRAME / SECTORS));
    }
    sectors
}

/// The frame `stored` with other data in it.
pub fn store(stored: &[u8], data: &[u8]) -> Vec<u8> {
    let (mut frame, track) = (stored.to_vec(), usize::from(stored[0] & !TRACK_MARK));
    frame[data_span(track)].copy_from_slice(data);
    let (place, sum) = checksum(track, &frame);
    frame[place] = sum;
    frame
}

/// The image whose sectors, in order of track and number, hold `raw`.
pub fn frame_all(raw: &[u8]) -> Vec<u8> {
    let sectors = raw.as_chunks::<DATA>().0;
    let frame = |index: usize| {
        let (mut frame, track) = ([0; FRAME], index / SECTORS);
        let second = if track < BOOT_TRACKS { 0 } else { number(index) as u8 };
        frame[..3].copy_from_slice(&[TRACK_MARK + track as u8, second, 1]);
        frame[data_span(track).end] = 0xFF;
        store(&frame, &sectors[track * SECTORS + number(index)])
    };
    (0..sectors.len()).flat_map(frame).collect()
}

/// The number of the image's `index`th sector in its track.
fn number(index: usize) -> usize {
    (if index / SECTORS < BOOT_TRACKS { index } else { index * 17 }) % SECTORS
}

fn data_span(track: usize) -> Range<usize> {
    if track < BOOT_TRACKS { 3..3 + DATA } else { 7..7 + DATA }
}

/// Where a frame's sum belongs, and what it should be.
fn checksum(track: usize, frame: &[u8]) -> (usize, u8) {
    let (place, extras): (_, &[usize]) = if track < BOOT_TRACKS { (132, &[]) } else { (4, &[2, 3, 5, 6]) };
    (place, data_span(track).chain(extras.iter().copied()).fold(0, |sum, at| sum.wrapping_add(frame[at])))
}
