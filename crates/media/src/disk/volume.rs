//! The data area as a row of numbered records, whatever container it came in.
//!
//! A [`Medium`] is an opened image. A [`Volume`] looks at it through one layout and copies nothing, so trying a layout
//! costs no more than reading its directory.

use std::ops::Range;

use super::format::{Layout, RECORD};
use super::sectors::{Address, Fault, Sectors};
use super::{DiskError, hfe, imd};

/// Containers that are recognised only so as not to be mistaken for raw images.
const UNSUPPORTED: [(&[u8], &str); 4] =
    [(b"MV - CPC", "CPC DSK"), (b"EXTENDED CPC", "CPC DSK"), (b"TD\0", "Teledisk"), (b"td\0", "Teledisk")];

/// An opened image.
pub enum Medium<'a> {
    /// The bytes of all sectors in order of track and number, and nothing else.
    Raw(&'a [u8]),
    /// Sectors that know their addresses.
    Addressed { container: &'static str, sectors: Sectors },
}

impl<'a> Medium<'a> {
    /// Opens the container that `image` begins like, adding its faults to `damage`.
    pub fn open(image: &'a [u8], damage: &mut Vec<String>) -> Result<Self, DiskError> {
        let (container, sectors) = if image.starts_with(imd::SIGNATURE) {
            ("ImageDisk", imd::read(image, damage))
        } else if image.starts_with(hfe::SIGNATURE_V1) || image.starts_with(hfe::SIGNATURE_V3) {
            ("HFE", hfe::read(image, damage))
        } else if let Some((_, name)) = UNSUPPORTED.iter().find(|(signature, _)| image.starts_with(signature)) {
            return Err(DiskError::UnsupportedContainer(name));
        } else {
            return Ok(Self::Raw(image));
        };
        if sectors.is_empty() {
            return Err(DiskError::NoSectors(container));
        }
        Ok(Self::Addressed { container, sectors })
    }

    /// The container's name.
    pub fn container(&self) -> &'static str {
        match self {
            Self::Raw(_) => "raw",
            Self::Addressed { container, .. } => container,
        }
    }
}

/// A medium seen through one layout.
#[derive(Clone, Copy)]
pub struct Volume<'a> {
    /// Where the bytes come from.
    pub medium: &'a Medium<'a>,
    /// How they are arranged.
    pub layout: Layout,
}

/// One record of the data area.
pub struct Record<'a> {
    /// The 128 bytes, or as many of the first ones as exist.
    pub bytes: &'a [u8],
    /// The sector that holds them.
    pub address: Address,
    /// What is wrong with them.
    pub fault: Option<Fault>,
}

impl<'a> Volume<'a> {
    /// The records of the given blocks.
    pub fn records(self, blocks: Range<usize>) -> impl Iterator<Item = Record<'a>> {
        let per_block = self.layout.block_records();
        (blocks.start * per_block..blocks.end * per_block).map(move |number| self.record(number))
    }

    fn record(self, number: usize) -> Record<'a> {
        let (address, offset) = self.layout.locate(number);
        let cut = |bytes: &'a [u8], offset: usize| &bytes[offset.min(bytes.len())..(offset + RECORD).min(bytes.len())];
        let (bytes, fault) = match self.medium {
            Medium::Raw(image) => {
                let bytes = cut(image, self.layout.raw_offset(number));
                (bytes, (bytes.len() < RECORD).then_some(Fault::CutOff))
            }
            Medium::Addressed { sectors, .. } => match sectors.get(address) {
                Some(sector) => (cut(&sector.data, offset), sector.fault),
                None => (&[][..], Some(Fault::Missing)),
            },
        };
        Record { bytes, address, fault }
    }
}
