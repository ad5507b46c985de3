//! Crunched files: `.?Z?` holds runs in LZW, and the later `.?Y?` is LZHUF behind the same header.
//!
//! ```text
//! 76 FE or FD │ name │ 00 │ writer's version │ version needed │ kind of check │ spare │ data │ sum
//! ```
//!
//! The versions are 1xH and 2xH. If the kind of check is 0, the sum is that of the original bytes, low byte first.

use bitstream_io::BitRead;

use super::runs::Runs;
use super::{ArchiveError, BAD_CHECKSUM, CUT_SHORT, Unpacking, dictionaries, split_at_zero, sum};
use crate::compression::lzhuf::{self, Bits, Variant};

const LZHUF: u8 = 0xFD;

/// Unpacks the file.
pub fn read(bytes: &[u8], unpacking: &mut Unpacking) -> Result<(), ArchiveError> {
    let Some(([_, method, name @ ..], [_, version @ 0x10..0x30, check, _, data @ ..])) = split_at_zero(bytes) else {
        return Err(unpacking.malformed());
    };
    let (mut bits, is_first_version) = (Bits::new(data), *version < 0x20);
    let data = if *method == LZHUF {
        let variant = Variant { has_end_symbol: true, low_bits: if is_first_version { 6 } else { 5 } };
        lzhuf::expand(&mut bits, variant, unpacking.room)
    } else {
        let mut runs = Runs::default();
        dictionaries::expand(&mut bits, is_first_version, |string| {
            string.iter().for_each(|&byte| runs.push(byte));
            !runs.exceeds(unpacking.room)
        });
        if runs.exceeds(unpacking.room) {
            return Err(ArchiveError::TooLarge);
        }
        runs.data
    };
    bits.byte_align();
    let fault = match bits.read_to::<[u8; 2]>() {
        Ok(stored) => (*check == 0 && u16::from_le_bytes(stored) != sum(&data)).then_some(BAD_CHECKSUM),
        Err(_) => Some(CUT_SHORT),
    };
    unpacking.add(&unpacking.cpm_name(name), data, fault)
}
