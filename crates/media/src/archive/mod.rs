//! Unpacks archives and compressed files: ZIP, gzip, and CP/M's libraries, squeezed and crunched files.
//!
//! [`open`] peels one layer. A member may be an archive again, as the crunched files in a library usually are, and
//! whoever goes deeper passes on what is left of the limit with [`open_within`].
//!
//! Damage is a result, not an error: a member that fails its check is given as far as it could be unpacked.

mod crunch;
mod dictionaries;
mod gzip;
mod library;
mod runs;
mod squeeze;
mod zip;

use std::fmt;
use std::io::Read;

use crate::host_name::{make_unique, safe_name};

/// The most bytes that [`open`] unpacks, all members together.
pub const MOST_BYTES: usize = 64 << 20;
/// The most members in an archive.
pub const MOST_MEMBERS: usize = 10_000;
/// The most folders that a member's name keeps, counted from the innermost.
const MOST_FOLDERS: usize = 8;

const BAD_CHECKSUM: &str = "bad checksum";
const CUT_SHORT: &str = "the data is cut short or garbled";

/// All that could be read from an archive.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Archive {
    /// What it is, such as `ZIP archive` or `squeezed file`.
    pub description: String,
    /// The files, in the archive's order. Folders and links are left out.
    pub members: Vec<Member>,
    /// Faults that are not tied to one member, a line of printable ASCII each.
    pub damage: Vec<String>,
}

/// One file of an [`Archive`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Member {
    /// A relative path with `/` after each folder; only ZIP has folders. It is safe to print and to create on any host,
    /// never leads upwards, and is unique in its archive even when case is ignored.
    pub name: String,
    /// The contents, as far as they could be unpacked.
    pub data: Vec<u8>,
    /// Every reason to distrust `data`, a line of printable ASCII each.
    pub damage: Vec<String>,
}

/// Why nothing was taken from an archive.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ArchiveError {
    /// It unpacks to more than the limit.
    TooLarge,
    /// It has more than [`MOST_MEMBERS`].
    TooManyMembers,
    /// It begins like the named kind, but its header cannot be read.
    Malformed(&'static str),
}

/// Unpacks `bytes`, or gives `None` if they are no archive. The content alone tells the kind; `name` is the archive's
/// own, and serves only to name a compressed file that does not say what it was called.
pub fn open(name: &str, bytes: &[u8]) -> Option<Result<Archive, ArchiveError>> {
    open_within(name, bytes, MOST_BYTES)
}

/// Like [`open`], but refuses to unpack more than `limit` bytes.
pub fn open_within(name: &str, bytes: &[u8], limit: usize) -> Option<Result<Archive, ArchiveError>> {
    let (description, read) = kind_of(bytes)?;
    let archive = Archive { description: description.to_owned(), members: Vec::new(), damage: Vec::new() };
    let mut unpacking = Unpacking { archive, description, room: limit, own_name: name };
    Some(read(bytes, &mut unpacking).map(|()| {
        make_unique(unpacking.archive.members.iter_mut().map(|member| &mut member.name));
        unpacking.archive
    }))
}

/// Whether a file that begins with `start` is an archive. Its first 32 bytes are enough.
pub fn is_archive(start: &[u8]) -> bool {
    kind_of(start).is_some()
}

type Reader = fn(&[u8], &mut Unpacking) -> Result<(), ArchiveError>;

fn kind_of(start: &[u8]) -> Option<(&'static str, Reader)> {
    Some(match start {
        [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..] | [b'P', b'K', b'0', b'0', b'P', b'K', 3, 4, ..] => {
            ("ZIP archive", zip::read)
        }
        [0x1F, 0x8B, 8, ..] => ("gzip file", gzip::read),
        [0x76, 0xFF, ..] => ("squeezed file", squeeze::read),
        [0x76, 0xFE | 0xFD, ..] => ("crunched file", crunch::read),
        _ if library::has_signature(start) => ("LBR library", library::read),
        _ => return None,
    })
}

impl Archive {
    /// Whether the archive or any of its members has something to report.
    pub fn is_damaged(&self) -> bool {
        !self.damage.is_empty() || self.members.iter().any(|member| !member.damage.is_empty())
    }
}

impl Member {
    /// The folders of its name, with the last `/`. It is empty for a member at the top.
    pub fn folder(&self) -> &str {
        &self.name[..self.name.rfind('/').map_or(0, |slash| slash + 1)]
    }

    /// Its name without the folders.
    pub fn file_name(&self) -> &str {
        &self.name[self.folder().len()..]
    }
}

/// An archive in the making. Every member passes through here, so no reader can forget a limit or a name's safety.
struct Unpacking<'a> {
    archive: Archive,
    description: &'static str,
    /// The bytes that may still be unpacked. A reader stops as soon as it has more.
    room: usize,
    own_name: &'a str,
}

impl Unpacking<'_> {
    /// Adds a member, whose `path` may have either kind of slash.
    fn add(&mut self, path: &str, data: Vec<u8>, fault: Option<&str>) -> Result<(), ArchiveError> {
        self.room = self.room.checked_sub(data.len()).ok_or(ArchiveError::TooLarge)?;
        if self.archive.members.len() == MOST_MEMBERS {
            return Err(ArchiveError::TooManyMembers);
        }
        let parts = path.rsplit(['/', '\\']).filter(|part| !matches!(*part, "" | "." | ".."));
        let name = parts.take(1 + MOST_FOLDERS).map(safe_name).reduce(|inner, outer| format!("{outer}/{inner}"));
        let damage = fault.into_iter().map(str::to_owned).collect();
        self.archive.members.push(Member { name: name.unwrap_or_else(|| safe_name("")), data, damage });
        Ok(())
    }

    /// Adds a member that comes out of a decompressor.
    fn add_stream(&mut self, path: &str, stream: impl Read) -> Result<(), ArchiveError> {
        let mut data = Vec::new();
        let outcome = stream.take((self.room as u64).saturating_add(1)).read_to_end(&mut data);
        self.add(path, data, outcome.err().map(|_| "the data is cut short or fails its checksum"))
    }

    /// The archive's own name without its folders.
    fn own_file_name(&self) -> &str {
        self.own_name.rsplit(['/', '\\']).next().unwrap_or_default()
    }

    /// The name in the header of a squeezed or crunched file. A comment in brackets or a date may follow it, its top
    /// bits are attributes, and a slash is a character like any other.
    fn cpm_name(&self, stored: &[u8]) -> String {
        let name = stored.iter().map(|byte| char::from(byte & 0x7F)).take_while(|&c| c >= ' ' && c != '[');
        let name = name.filter(|&c| c != ' ').collect::<String>().replace(['/', '\\'], "_");
        if name.is_empty() { self.own_file_name().to_owned() } else { name }
    }

    fn malformed(&self) -> ArchiveError {
        ArchiveError::Malformed(self.description)
    }
}

/// The bytes before the first zero, and those after it.
fn split_at_zero(bytes: &[u8]) -> Option<(&[u8], &[u8])> {
    let zero = bytes.iter().position(|&byte| byte == 0)?;
    Some((&bytes[..zero], &bytes[zero + 1..]))
}

/// The checksum of squeezed and crunched files.
fn sum(data: &[u8]) -> u16 {
    data.iter().fold(0, |sum, &byte| sum.wrapping_add(byte.into()))
}

impl fmt::Display for ArchiveError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::TooLarge => write!(f, "the archive unpacks to more than {} MB", MOST_BYTES >> 20),
            Self::TooManyMembers => write!(f, "the archive holds more than {MOST_MEMBERS} files"),
            Self::Malformed(kind) => write!(f, "this {kind} is cut short or malformed"),
        }
    }
}

impl std::error::Error for ArchiveError {}
