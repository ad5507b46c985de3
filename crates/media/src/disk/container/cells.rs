//! FM and MFM: finds the sectors in a track's cells, as a floppy controller does.
//!
//! A cell is set where the magnetisation turns. Both encodings spend two cells on a bit, a clock and then the data. FM
//! sets every clock; MFM sets one only between two zeros. A *mark* leaves clocks out, so that no data can imitate it,
//! and tells the reader where bytes begin:
//!
//! ```text
//!          c d c d c d c d c d c d c d c d
//! FM  FE   1 1 1 1 · 1 · 1 · 1 1 1 1 1 1 0     the mark itself lacks three clocks
//! MFM A1   0 1 0 0 0 1 0 0 1 0 · 0 1 0 0 1     three of these go before an ordinary mark byte
//! ```
//!
//! A sector is two fields, each guarded by a CRC that covers its mark:
//!
//! ```text
//! gap │ FE │ cylinder │ side │ number │ size code │ CRC │ gap │ FB, or F8 if "deleted" │ data │ CRC │ gap
//! ```

use crc::{CRC_16_IBM_3740, Crc};

use crate::disk::sectors::{Address, Fault, MAX_SECTOR_SIZE, Sector, Sectors, size_from_code};

static CRC: Crc<u16> = Crc::<u16>::new(&CRC_16_IBM_3740);

const CELLS_PER_BYTE: usize = 16;
const MFM_SYNC: u16 = 0x4489;
const CLOCKS: u16 = 0xAAAA;
const FM_MARK_CLOCKS: u16 = 0xA02A;
const HEADER_MARK: u8 = 0xFE;
/// Data further than this from a header belongs to another sector, whose own header is lost.
const MAX_GAP: usize = 80 * CELLS_PER_BYTE;
/// Enough of a track's start to finish a sector that straddles the index hole.
const OVERLAP: usize = MAX_GAP + (MAX_SECTOR_SIZE + 16) * CELLS_PER_BYTE;
/// More sectors than a track can hold. It bounds the work on one made of nothing but marks.
const MAX_SECTORS: usize = 128;

#[derive(Clone, Copy)]
enum Encoding {
    Fm,
    Mfm,
}

/// Adds the sectors of one track to `sectors`. A track that `is_whole` is a ring: its start follows its end.
pub fn decode(cells: &[bool], is_whole: bool, side: usize, sectors: &mut Sectors) {
    let mut scan = |cells: &[bool], encoding| {
        let overlap = if is_whole { OVERLAP.min(cells.len()) } else { 0 };
        let found = find_sectors(&[cells, &cells[..overlap]].concat(), encoding, side);
        let any = !found.is_empty();
        found.into_iter().for_each(|(address, sector)| sectors.insert(address, sector));
        any
    };
    if !scan(cells, Encoding::Mfm) && !scan(cells, Encoding::Fm) {
        // FM is mostly stored at the rate of MFM, which gives each of its cells two places.
        let halved: Vec<bool> = cells.chunks(2).map(|pair| pair.contains(&true)).collect();
        scan(&halved, Encoding::Fm);
    }
}

/// Pairs each sound header with the data field just behind it.
fn find_sectors(cells: &[bool], encoding: Encoding, side: usize) -> Vec<(Address, Sector)> {
    let mut found = Vec::new();
    let mut header = None;
    for start in encoding.marks(cells) {
        let field = |length| encoding.field(&cells[start..], length);
        match bytes(&cells[start..]).next() {
            Some(HEADER_MARK) => header = address(&field(4), side).map(|address| (start, address)),
            Some(0xF8..=0xFB) => {
                if let Some((_, address)) = header.take().filter(|&(at, _)| start - at <= MAX_GAP) {
                    found.push((address, field(address.size)));
                }
            }
            _ => {}
        }
        if found.len() == MAX_SECTORS {
            break;
        }
    }
    found
}

fn address(header: &Sector, side: usize) -> Option<Address> {
    let (&[cylinder, _, number, code], None) = (&header.data[..], header.fault) else { return None };
    let size = size_from_code(code).filter(|&size| size <= MAX_SECTOR_SIZE)?;
    Some(Address { cylinder: cylinder.into(), side, number: number.into(), size })
}

/// The data bits of `cells`, which must begin with the first clock of a byte.
fn bytes(cells: &[bool]) -> impl Iterator<Item = u8> {
    let data_bits = |byte: &[bool]| byte.chunks(2).fold(0, |bits, pair| bits << 1 | u8::from(pair[1]));
    cells.chunks_exact(CELLS_PER_BYTE).map(data_bits)
}

impl Encoding {
    /// Where a mark byte may begin.
    fn marks(self, cells: &[bool]) -> impl Iterator<Item = usize> {
        let mut window = 0;
        cells.iter().enumerate().filter_map(move |(i, &cell)| {
            window = window << 1 | u16::from(cell);
            match self {
                Self::Mfm if window == MFM_SYNC => Some(i + 1),
                Self::Fm if window & CLOCKS == FM_MARK_CLOCKS => (i + 1).checked_sub(CELLS_PER_BYTE),
                _ => None,
            }
        })
    }

    /// Reads and checks the `length` bytes between the mark that `cells` begin with and the CRC.
    fn field(self, cells: &[bool], length: usize) -> Sector {
        let field: Vec<u8> = bytes(cells).take(1 + length + 2).collect();
        let mut crc = CRC.digest();
        if let Self::Mfm = self {
            crc.update(&[0xA1; 3]);
        }
        crc.update(&field);
        // The CRC of a message followed by its own CRC is zero.
        let fault = match crc.finalize() {
            _ if field.len() < 1 + length + 2 => Some(Fault::CutOff),
            0 => None,
            _ => Some(Fault::BadCrc),
        };
        Sector::new(field.into_iter().skip(1).take(length).collect(), fault)
    }
}
