//! ImageDisk (`.imd`): the sectors as a controller returned them, with its verdict on each.
//!
//! ```text
//! file    "IMD " version, date and comment │ 1A │ track │ track │ …
//!
//! track   mode │ cylinder │ head │ n │ size code │ n numbers │ [n cylinders] │ [n heads] │ [n sizes] │ n sectors
//!                           │                                  if head bit 7   if bit 6    if code FF
//!                           └ bit 0 is the side
//! sector  0                   nothing could be read
//!         1 + flags │ data    flag 1: one byte stands for all, 2: deleted-data mark, 4: bad CRC
//! ```
//!
//! Tracks have neither a length nor a signature. After a malformed one, the reader therefore searches for the next
//! place where a complete track with a row of sector numbers begins.

use super::is_padding;
use crate::disk::sectors::{Address, Fault, MAX_CYLINDERS, MAX_SECTOR_SIZE, Sector, Sectors, size_from_code};

const END_OF_COMMENT: u8 = 0x1A;
const MAX_MODE: u8 = 5;
const HAS_CYLINDERS: u8 = 0x80;
const HAS_HEADS: u8 = 0x40;
const HAS_SIZES: u8 = 0xFF;
const COMPRESSED: u8 = 1;
const BAD_CRC: u8 = 4;
/// As many tracks as a cylinder byte and a side bit can tell apart.
const MAX_TRACKS: usize = 512;
/// How far to search for the next track: several times the longest there is.
const SEARCH_LIMIT: usize = 64 * 1024;

/// Why a track could not be read to its end.
enum Stop {
    Truncated,
    Malformed,
}

/// A sector as the file holds it; a single byte of data stands for a sector full of it.
struct Stored<'a> {
    address: Address,
    data: &'a [u8],
    /// The bytes of the file that follow it.
    after: usize,
    fault: Option<Fault>,
}

/// Whether `image` is such a file.
pub fn is_this(image: &[u8]) -> bool {
    image.starts_with(b"IMD ")
}

/// Collects the sectors of `image`, adding faults of the file itself to `damage`.
pub fn read(image: &[u8], damage: &mut Vec<String>) -> Sectors {
    let mut sectors = Sectors::default();
    let mut rest = image.splitn(2, |&byte| byte == END_OF_COMMENT).nth(1).unwrap_or_default();
    for _ in 0..MAX_TRACKS {
        if is_padding(rest) {
            break;
        }
        let start = image.len() - rest.len();
        let mut track = Vec::new();
        let mut outcome = read_track(&mut rest, &mut track);
        // Bytes lost or gained inside a track show only in that the next one does not start where it should.
        if outcome.is_ok() && matches!(read_header(&mut &*rest), Err(Stop::Malformed)) && !is_padding(rest) {
            outcome = Err(Stop::Malformed);
        }
        let mut doubt = None;
        if let Err(stop) = outcome {
            let next = find_track(&image[start + 1..]);
            if next.is_none() && matches!(stop, Stop::Truncated) {
                damage.push(format!("the image is truncated in the track that starts at byte {start}"));
            } else {
                damage.push(format!("the image is malformed in or just after the track that starts at byte {start}"));
                doubt = Some(Fault::Garbled);
            }
            rest = next.unwrap_or_default();
        }
        for Stored { address, data, after, fault } in track.into_iter().filter(|s| s.address.size <= MAX_SECTOR_SIZE) {
            let end = image.len() - after;
            let span = end - data.len() - 1..end;
            let data = if data.len() == 1 { data.repeat(address.size) } else { data.to_vec() };
            sectors.insert(address, Sector::new(data, fault.or(doubt)).stored_at(span));
        }
    }
    if !is_padding(rest) {
        damage.push(format!("the image has more than {MAX_TRACKS} tracks; the rest are ignored"));
    }
    sectors
}

/// What takes the place of a stored sector that is to hold `data`.
pub fn store(_: &[u8], data: &[u8]) -> Vec<u8> {
    [&[1], data].concat()
}

/// Skips to the first place where a whole track lies.
fn find_track(bytes: &[u8]) -> Option<&[u8]> {
    (0..bytes.len().min(SEARCH_LIMIT)).map(|skipped| &bytes[skipped..]).find(|&rest| {
        let Ok([_, cylinder, _, count @ 4..=64, _]) = read_header(&mut &*rest) else { return false };
        let mut numbers: Vec<u8> = rest.iter().skip(5).take(count.into()).copied().collect();
        numbers.sort_unstable();
        usize::from(cylinder) < MAX_CYLINDERS
            && numbers.len() == usize::from(count)
            && numbers.is_sorted_by(|low, high| high - low == 1)
            && !matches!(read_track(&mut &*rest, &mut Vec::new()), Err(Stop::Malformed))
    })
}

fn read_header(rest: &mut &[u8]) -> Result<[u8; 5], Stop> {
    let (&header, tail) = rest.split_first_chunk().ok_or(Stop::Truncated)?;
    let [mode, _, head, _, code] = header;
    let known_size = code == HAS_SIZES || size_from_code(code).is_some();
    if mode > MAX_MODE || head & !(HAS_CYLINDERS | HAS_HEADS) > 1 || !known_size {
        return Err(Stop::Malformed);
    }
    *rest = tail;
    Ok(header)
}

/// Reads one track. On failure, `track` holds the sectors that came before it.
fn read_track<'a>(rest: &mut &'a [u8], track: &mut Vec<Stored<'a>>) -> Result<(), Stop> {
    let [_, cylinder, head, count, code] = read_header(rest)?;
    let count = usize::from(count);
    let mut table = |present: bool, width: usize| take(rest, if present { count * width } else { 0 });
    let numbers = table(true, 1)?;
    let cylinders = table(head & HAS_CYLINDERS != 0, 1)?;
    let _heads = table(head & HAS_HEADS != 0, 1)?;
    let (sizes, _) = table(code == HAS_SIZES, 2)?.as_chunks();

    for (i, &number) in numbers.iter().enumerate() {
        let listed_size = sizes.get(i).map(|&size| u16::from_le_bytes(size).into());
        let address = Address {
            cylinder: cylinders.get(i).copied().unwrap_or(cylinder).into(),
            side: (head & 1).into(),
            number: number.into(),
            size: listed_size.or(size_from_code(code)).filter(|size| size % 128 == 0).ok_or(Stop::Malformed)?,
        };
        let flags = match take(rest, 1)?[0] {
            0 => continue,
            kind @ 1..=8 => kind - 1,
            _ => return Err(Stop::Malformed),
        };
        let Ok(data) = take(rest, if flags & COMPRESSED != 0 { 1 } else { address.size }) else {
            track.push(Stored { address, data: rest, after: 0, fault: Some(Fault::CutOff) });
            return Err(Stop::Truncated);
        };
        track.push(Stored { address, data, after: rest.len(), fault: (flags & BAD_CRC != 0).then_some(Fault::BadCrc) });
    }
    Ok(())
}

fn take<'a>(rest: &mut &'a [u8], count: usize) -> Result<&'a [u8], Stop> {
    rest.split_off(..count).ok_or(Stop::Truncated)
}
