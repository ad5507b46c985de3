//! The data area as a row of numbered records, whatever container it came in.
//!
//! A [`Volume`] looks at an opened image through one layout and copies nothing, so trying a layout
//! costs no more than reading its directory.

use std::ops::Range;

use super::container::Medium;
use super::format::RECORD;
use super::layout::Layout;
use super::sectors::{Address, Fault};

/// A medium seen through one layout.
#[derive(Clone, Copy)]
pub struct Volume<'a> {
    /// Where the bytes come from.
    pub medium: &'a Medium<'a>,
    /// How they are arranged.
    pub layout: Layout<'a>,
}

/// One record of the data area.
pub struct Record<'a> {
    /// The 128 bytes, or as many of the first ones as exist.
    pub bytes: &'a [u8],
    /// The sector that holds them.
    pub address: Address,
    /// How many bytes come before them in a raw image, be it this one or one with alternating sides.
    pub place: usize,
    /// What is wrong with them.
    pub fault: Option<Fault>,
}

impl<'a> Volume<'a> {
    /// The records of the given blocks.
    pub fn records(self, blocks: Range<usize>) -> impl Iterator<Item = Record<'a>> {
        let per_block = self.layout.block_records();
        (blocks.start * per_block..blocks.end * per_block).map(move |number| self.record(number))
    }

    /// The record of that number.
    pub fn record(self, number: usize) -> Record<'a> {
        let (address, offset) = self.layout.locate(number);
        let cut = |bytes: &'a [u8], offset: usize| &bytes[offset.min(bytes.len())..(offset + RECORD).min(bytes.len())];
        let place = self.layout.raw_offset(number);
        let (bytes, fault) = match self.medium {
            Medium::Raw(image) => {
                let bytes = cut(image, place);
                (bytes, (bytes.len() < RECORD).then_some(Fault::CutOff))
            }
            Medium::Addressed { sectors, .. } => match sectors.get(address) {
                Some(sector) => (cut(&sector.data, offset), sector.fault),
                None => (&[][..], Some(Fault::Missing)),
            },
        };
        Record { bytes, address, place, fault }
    }
}

/// Whether all the bytes are the same, as formatting leaves them.
pub fn is_uniform(bytes: &[u8]) -> bool {
    bytes.get(1..).is_none_or(|rest| bytes.starts_with(rest))
}
