//! Why an image cannot be read, trusted or changed.

use std::fmt;

use crate::archive::ArchiveError;

/// Why nothing could be read from an image.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DiskError {
    /// The bytes are in no known container, and are no raw image with a CP/M directory.
    NotAnImage,
    /// The image is in the named container, which is not supported.
    UnsupportedContainer(&'static str),
    /// The named container holds no readable sector.
    NoSectors(&'static str),
    /// The named container holds sectors, but no CP/M directory.
    NoDirectory(&'static str),
    /// There is no directory where the named format keeps it.
    NotThisFormat(String),
    /// The bytes are an archive that cannot be unpacked.
    Archive(ArchiveError),
    /// The bytes are an archive of several images, which have these names.
    Several(Vec<String>),
}

/// Why the format of a disk is only a guess. The disk itself may be sound.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Doubt {
    /// The named format fits about as well, and gives other files.
    Rival(String),
    /// No known format fits well.
    Unknown,
    /// The directory is blank, but so many records hold data.
    NoDirectory(usize),
}

/// Why files could not be put on a disk.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PutError {
    /// The image cannot be read.
    Unreadable(DiskError),
    /// Images of the named kind cannot be changed.
    Container(&'static str),
    /// The content does not settle the format. Two that would suit it may be named.
    Unsettled(Option<[String; 2]>),
    /// The disk is damaged, so it is not known what is free.
    Damaged,
    /// CP/M cannot have this name, or its user number.
    BadName(String),
    /// Two of the files have this name.
    Repeated(String),
    /// The free blocks are too few.
    Full,
    /// The free slots are too few.
    DirectoryFull,
}

impl From<DiskError> for PutError {
    fn from(error: DiskError) -> Self {
        Self::Unreadable(error)
    }
}

impl fmt::Display for DiskError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NotAnImage => write!(f, "not a known disk image: no container's signature, and no CP/M directory"),
            Self::UnsupportedContainer(name) => {
                write!(f, "{name} images are not supported; convert this one to raw, ImageDisk or HFE")
            }
            Self::NoSectors(name) => write!(f, "this {name} image holds no readable sector"),
            Self::NoDirectory(name) => write!(f, "this {name} image holds no CP/M directory"),
            Self::NotThisFormat(name) => write!(f, "there is no CP/M directory where the format {name} keeps it"),
            Self::Archive(error) => error.fmt(f),
            Self::Several(names) => write!(f, "the archive holds several images; unpack it: {}", names.join(", ")),
        }
    }
}

impl fmt::Display for Doubt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Rival(name) => write!(f, "the content does not settle the format: it could also be {name}"),
            Self::Unknown => write!(f, "the content fits no known format well"),
            Self::NoDirectory(records) => {
                write!(f, "the directory is blank, but {records} records hold data: it is lost, or this is not CP/M")
            }
        }
    }
}

impl fmt::Display for PutError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unreadable(error) => error.fmt(f),
            Self::Container(name) => write!(f, "{name} images cannot be changed; use a raw or ImageDisk one"),
            Self::Unsettled(Some([one, other])) => {
                write!(f, "the format could be {one} or {other}, so it must be named")
            }
            Self::Unsettled(None) => write!(f, "the content does not settle the format, so it must be named"),
            Self::Damaged => write!(f, "the disk is damaged, and writing to it could lose more; use a new one"),
            Self::BadName(name) => write!(
                f,
                "CP/M cannot call a file \"{}\": a name has at most 8 ASCII characters, a dot and 3 more",
                name.escape_default()
            ),
            Self::Repeated(name) => write!(f, "two files would be called {}", name.to_ascii_uppercase()),
            Self::Full => write!(f, "the disk is too full"),
            Self::DirectoryFull => write!(f, "the directory of the disk is full"),
        }
    }
}

impl std::error::Error for DiskError {}
impl std::error::Error for PutError {}
