//! Reads the files on an image of a CP/M floppy.
//!
//! An image is peeled in layers, and each layer knows only the one beneath it:
//!
//! ```text
//! HFE ─▶ cells ─┬▶ sectors ─┬▶ volume ─▶ directory ─▶ files ─▶ names
//! ImageDisk ────┘           │    ▲           │
//! raw ──────────────────────┘    └─ detect ◀─┘
//! ```
//!
//! A CP/M disk does not state its format; that knowledge lived in the machine's BIOS. So `detect` tries every layout
//! that `format` lists and keeps the one under which the directory makes most sense.
//!
//! Damage is a result, not an error. Every record travels with its fault, if it has one, until it reaches the file that
//! owns it. Reading fails only when there is no directory to be found.

mod cells;
mod detect;
mod directory;
mod entry;
mod files;
mod format;
mod hfe;
mod imd;
mod names;
mod report;
mod sectors;
mod volume;

use std::fmt;

use volume::Medium;

/// All that could be read from a disk image.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Disk {
    /// The format and the container, such as `SCP 624K, HFE`.
    pub description: String,
    /// The files, ordered by user number and then by their name on the disk.
    pub files: Vec<DiskFile>,
    /// Faults that are not tied to one file, a line of printable ASCII each.
    pub damage: Vec<String>,
}

/// One file of a [`Disk`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DiskFile {
    /// `NAME.EXT`, safe to print and to create on any host, and unique on its disk even when case is ignored.
    pub name: String,
    /// The CP/M user number, 0 to 31.
    pub user: u8,
    /// The contents. Zeros stand in for what is lost, so that the rest keeps its position.
    pub data: Vec<u8>,
    /// Every reason to distrust `data`, a line of printable ASCII each.
    pub damage: Vec<String>,
}

/// Why nothing could be read from an image.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DiskError {
    /// The bytes have no container's signature and are no raw image of a known format.
    NotAnImage,
    /// The image is in the named container, which is not supported.
    UnsupportedContainer(&'static str),
    /// The named container holds no readable sector.
    NoSectors(&'static str),
    /// The named container holds sectors, but no CP/M directory lies where a known format keeps it.
    NoDirectory(&'static str),
}

impl Disk {
    /// Reads a raw, ImageDisk or HFE image, telling the container and the format from the content.
    ///
    /// A damaged image gives all that can be saved: see [`Disk::damage`] and [`DiskFile::damage`].
    ///
    /// # Errors
    ///
    /// Fails if `image` is not a CP/M disk of a known format, or if nothing is left of its directory.
    pub fn read(image: &[u8]) -> Result<Disk, DiskError> {
        let mut damage = Vec::new();
        let medium = Medium::open(image, &mut damage)?;
        let found = detect::detect(&medium)?;
        damage.extend(report::disk_damage(&found));
        let description = format!("{}, {}", found.volume.layout, medium.container());
        Ok(Disk { description, files: files::extract(&found), damage })
    }

    /// Whether the disk or any of its files has something to report.
    pub fn is_damaged(&self) -> bool {
        !self.damage.is_empty() || self.files.iter().any(|file| !file.damage.is_empty())
    }
}

impl fmt::Display for DiskError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const FORMATS: &str = "CP/M directory of an SCP or IBM 3740 disk";
        match self {
            Self::NotAnImage => write!(f, "not a known disk image: no ImageDisk or HFE signature, and no {FORMATS}"),
            Self::UnsupportedContainer(name) => {
                write!(f, "{name} images are not supported; convert this one to raw, ImageDisk or HFE")
            }
            Self::NoSectors(name) => write!(f, "this {name} image holds no readable sector"),
            Self::NoDirectory(name) => write!(f, "this {name} image holds no {FORMATS}"),
        }
    }
}

impl std::error::Error for DiskError {}
