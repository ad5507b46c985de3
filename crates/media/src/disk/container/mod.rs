//! The files that sectors are kept in. Each reader gives [`Sectors`], and knows nothing of CP/M.

pub mod altair;
mod anadisk;
mod cells;
mod copyqm;
mod cpc;
mod hfe;
mod imd;
mod teledisk;

use super::DiskError;
use super::sectors::Sectors;

/// Gives what takes the place of the bytes that a sector is stored as, when it is to hold new data.
pub type Store = fn(stored: &[u8], data: &[u8]) -> Vec<u8>;

/// A kind of image file.
pub struct Container {
    /// What it is called.
    pub name: &'static str,
    is_this: fn(&[u8]) -> bool,
    /// Collects the sectors, and adds the faults of the file itself to a list.
    read: fn(&[u8], &mut Vec<String>) -> Sectors,
    /// How to change a sector, if that can be done.
    pub store: Option<Store>,
}

const PLAIN: Option<Store> = Some(|_, data| data.to_vec());

/// Those with a signature come first.
static CONTAINERS: [Container; 7] = [
    Container { name: "ImageDisk", is_this: imd::is_this, read: imd::read, store: Some(imd::store) },
    Container { name: "HFE", is_this: hfe::is_this, read: hfe::read, store: None },
    Container { name: "CPC DSK", is_this: cpc::is_this, read: cpc::read, store: PLAIN },
    Container { name: "Teledisk", is_this: teledisk::is_this, read: teledisk::read, store: None },
    Container { name: "CopyQM", is_this: copyqm::is_this, read: copyqm::read, store: None },
    Container { name: "AnaDisk", is_this: anadisk::is_this, read: anadisk::read, store: PLAIN },
    Container { name: "MITS", is_this: altair::is_this, read: altair::read, store: Some(altair::store) },
];

/// Containers that are recognised only so as not to be mistaken for raw images.
const UNSUPPORTED: [(&[u8], &str); 3] =
    [(b"ACT Apricot disk image", "ApriDisk"), (b"LBS\x01DSK", "LDBS"), (b"<CPM_Disk>", "YAZE")];

/// An opened image.
pub enum Medium<'a> {
    /// The bytes of all sectors in a row, and nothing that tells them apart.
    Raw(&'a [u8]),
    /// Sectors that know their addresses.
    Addressed { container: &'static Container, sectors: Sectors },
}

impl<'a> Medium<'a> {
    /// Opens the container that `image` begins like, adding its faults to `damage`.
    pub fn open(image: &'a [u8], damage: &mut Vec<String>) -> Result<Self, DiskError> {
        if let Some((_, name)) = UNSUPPORTED.iter().find(|(signature, _)| image.starts_with(signature)) {
            return Err(DiskError::UnsupportedContainer(name));
        }
        let Some(container) = CONTAINERS.iter().find(|container| (container.is_this)(image)) else {
            return Ok(Self::Raw(image));
        };
        let sectors = (container.read)(image, damage);
        if sectors.is_empty() {
            return Err(DiskError::NoSectors(container.name));
        }
        Ok(Self::Addressed { container, sectors })
    }

    /// The container's name.
    pub fn container(&self) -> &'static str {
        match self {
            Self::Raw(_) => "raw",
            Self::Addressed { container, .. } => container.name,
        }
    }
}

/// Whether `rest` is nothing, or only what a file transfer adds to fill its last packet.
fn is_padding(rest: &[u8]) -> bool {
    rest.len() < 1024 && rest.iter().all(|&byte| byte == 0x1A)
}

/// The number in two bytes, of which the low one comes first.
fn word(low: u8, high: u8) -> usize {
    u16::from_le_bytes([low, high]).into()
}
