//! Teledisk (`.td0`). Numbers have their low byte first.
//!
//! ```text
//! file      "TD" │ volume │ 4 version │ 7 bit 7: a comment follows │ 10 CRC │ [comment] │ tracks │ FF
//! comment   CRC │ length │ 6 bytes of date │ text
//! track     n │ cylinder │ side in bit 0 │ low byte of its CRC │ n sectors
//! sector    cylinder │ side │ number │ size code │ flags │ low byte of the data's CRC │ [length │ method │ data]
//!
//! method 0  the bytes
//!        1  count │ two bytes to repeat
//!        2  pieces:  0 │ n │ n bytes    or    k │ count │ 2^k bytes to repeat
//! ```
//!
//! If the signature is `td`, all after the header is compressed: with LZW before version 2.0, and with LZHUF since.

use crc::{CRC_16_TELEDISK, Crc};

use super::word;
use crate::compression::lzhuf::{self, Bits, Variant};
use crate::compression::lzw::{self, Dictionary, Phrase};
use crate::disk::sectors::{Address, Fault, MAX_SECTOR_SIZE, Sector, Sectors, size_from_code};

static CRC: Crc<u16> = Crc::<u16>::new(&CRC_16_TELEDISK);

const HEADER: usize = 12;
const FIRST_LZHUF_VERSION: u8 = 20;
const HAS_COMMENT: u8 = 0x80;
const END: u8 = 0xFF;
const BAD_CRC: u8 = 0x02;
const NO_DATA: u8 = 0x30;
const NO_HEADER: u8 = 0x40;
/// More than any floppy holds. Expanding stops here.
const MAX_SIZE: usize = 4 << 20;
const MAX_TRACKS: usize = 512;

/// Whether `image` is such a file, and the first of its set.
pub fn is_this(image: &[u8]) -> bool {
    image.starts_with(b"TD\0") || image.starts_with(b"td\0")
}

/// Collects the sectors of `image`, adding faults of the file itself to `damage`.
pub fn read(image: &[u8], damage: &mut Vec<String>) -> Sectors {
    let mut sectors = Sectors::default();
    let Some((header, rest)) = image.split_first_chunk::<HEADER>() else { return sectors };
    let body = match (header[0], header[4]) {
        (b'T', _) => rest.to_vec(),
        (_, ..FIRST_LZHUF_VERSION) => expand_lzw(rest),
        _ => lzhuf::expand(&mut Bits::new(rest), Variant { has_end_symbol: false, low_bits: 6 }, MAX_SIZE),
    };
    if read_body(&mut &body[..], header[7] & HAS_COMMENT != 0, &mut sectors).is_none() {
        damage.push("the image is truncated or malformed".to_owned());
    }
    sectors
}

fn read_body(rest: &mut &[u8], has_comment: bool, sectors: &mut Sectors) -> Option<()> {
    if has_comment {
        let [_, _, low, high, ..] = take::<10>(rest)?;
        rest.split_off(..word(low, high))?;
    }
    for _ in 0..MAX_TRACKS {
        if *rest.first()? == END {
            return Some(());
        }
        let [count, cylinder, side, check] = take(rest)?;
        if CRC.checksum(&[count, cylinder, side]) as u8 != check {
            return None;
        }
        for _ in 0..count {
            read_sector(rest, usize::from(side & 1), sectors)?;
        }
    }
    None
}

fn read_sector(rest: &mut &[u8], side: usize, sectors: &mut Sectors) -> Option<()> {
    let [cylinder, _, number, code, flags, check] = take(rest)?;
    let Some(size) = size_from_code(code).filter(|_| flags & NO_DATA == 0) else { return Some(()) };
    let [low, high] = take(rest)?;
    let stored = rest.split_off(..word(low, high))?;
    if flags & NO_HEADER == 0 && size <= MAX_SECTOR_SIZE {
        let data = decode(stored, size).unwrap_or_default();
        let fault = match flags & BAD_CRC {
            _ if data.len() != size || CRC.checksum(&data) as u8 != check => Some(Fault::Garbled),
            0 => None,
            _ => Some(Fault::BadCrc),
        };
        let address = Address { cylinder: cylinder.into(), side, number: number.into(), size };
        sectors.insert(address, Sector::new(data, fault));
    }
    Some(())
}

fn decode(stored: &[u8], size: usize) -> Option<Vec<u8>> {
    let (&method, mut rest) = stored.split_first()?;
    let mut data = Vec::new();
    while data.len() < size {
        let (length, times) = match method {
            0 => (size, 1),
            1 => take(&mut rest).map(|[low, high]| (2, word(low, high)))?,
            2 => match take(&mut rest)? {
                [0, length] => (length.into(), 1),
                [power, times] => (1_usize.checked_shl(power.into())?, times.into()),
            },
            _ => return None,
        };
        let pattern = rest.split_off(..length)?;
        data.extend(pattern.iter().cycle().take((length * times).min(size - data.len())));
    }
    Some(data)
}

fn take<const N: usize>(rest: &mut &[u8]) -> Option<[u8; N]> {
    rest.split_off(..N)?.try_into().ok()
}

/// Expands blocks that each begin with their length in half bytes, and with an empty dictionary.
fn expand_lzw(mut rest: &[u8]) -> Vec<u8> {
    let mut body = Vec::new();
    while body.len() < MAX_SIZE
        && let Some([low, high]) = take(&mut rest)
    {
        let bytes;
        (bytes, rest) = rest.split_at(word(low, high).div_ceil(2).min(rest.len()));
        let outcome = lzw::expand(&mut Block { bytes, half_bytes_read: 0, learnt: Vec::new() }, |string| {
            body.extend(string);
            body.len() < MAX_SIZE
        });
        if outcome.is_none() {
            break;
        }
    }
    body
}

/// Codes of 12 bits, lowest bit first, which are given in order.
struct Block<'a> {
    bytes: &'a [u8],
    half_bytes_read: usize,
    learnt: Vec<Phrase>,
}

impl Dictionary for Block<'_> {
    fn next_code(&mut self) -> Option<usize> {
        let at = self.half_bytes_read;
        let &[low, high] = self.bytes.get(at / 2..)?.first_chunk()?;
        self.half_bytes_read += 3;
        Some(word(low, high) >> (at % 2 * 4) & 0xFFF)
    }

    fn get(&self, code: usize) -> Option<Phrase> {
        match u8::try_from(code) {
            Ok(last) => Some(Phrase { prefix: None, last }),
            Err(_) => self.learnt.get(code - 256).copied(),
        }
    }

    fn learn(&mut self, phrase: Phrase) {
        self.learnt.push(phrase);
    }
}
