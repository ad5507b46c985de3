//! Reads and writes the files on an image of a CP/M floppy.
//!
//! An image is peeled in layers, and each layer knows only the one beneath it:
//!
//! ```text
//! archive ─▶ container ─▶ sectors ─▶ volume ─▶ directory ─▶ files ─▶ names
//!                                      ▲           │          │
//!                         format ─▶ layout     candidate   content
//!                                      └─ detect ◀─┴──────────┘
//! ```
//!
//! A CP/M disk does not state its format; that knowledge lived in the machine's BIOS. So `detect` tries every `layout`
//! of every `format`, and keeps the one under which the directory and the files make most sense.
//!
//! Damage is a result, not an error. Every record travels with its fault, if it has one, until it reaches the file that
//! owns it. Reading fails only when there is no directory to be found.

mod candidate;
mod container;
mod content;
mod detect;
mod directory;
mod entry;
mod error;
mod files;
mod format;
mod layout;
mod made_up;
mod names;
mod report;
mod sectors;
mod volume;
mod write;

use container::Medium;
use detect::Verdict;
pub use error::{DiskError, Doubt, PutError};
use format::SideOrder;
pub use format::{Format, FormatError, Terminal};
pub use write::{NewFile, blank, put};

use crate::archive;

/// The line of [`DiskFile::damage`] that every file has when the format is in doubt.
pub const GUESSED: &str = "the format of the disk had to be guessed, so the data may be wrong";

/// How many archives an image may lie in, and how many of an archive's largest members are tried.
const MOST_WRAPPERS: usize = 2;
const MOST_MEMBERS: usize = 16;

/// All that could be read from a disk image.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Disk {
    /// The format and the container, such as `SCP 624K, HFE`.
    pub description: String,
    /// The format that it was read in.
    pub format: Format,
    /// Why that is only a guess. Every file then says so too, and what looks like damage to the disk is not reported.
    pub doubt: Option<Doubt>,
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

impl Disk {
    /// Reads an image, telling the container and the format from the content. It may be the one image in an archive.
    ///
    /// A damaged image gives all that can be saved: see [`Disk::damage`] and [`DiskFile::damage`].
    ///
    /// # Errors
    ///
    /// Fails if `image` is not a CP/M disk, or if nothing is left of its directory.
    pub fn read(image: &[u8]) -> Result<Disk, DiskError> {
        Disk::read_as(image, None)
    }

    /// Like [`Disk::read`], in the given format if there is one.
    ///
    /// # Errors
    ///
    /// Fails if there is no directory where the format keeps it.
    pub fn read_as(image: &[u8], format: Option<&Format>) -> Result<Disk, DiskError> {
        Disk::unpack(image, format, MOST_WRAPPERS, archive::MOST_BYTES)
    }

    /// Whether the disk or any of its files has something to report, be it only that the format was guessed.
    pub fn is_damaged(&self) -> bool {
        self.doubt.is_some() || !self.damage.is_empty() || self.files.iter().any(|file| !file.damage.is_empty())
    }

    fn unpack(image: &[u8], format: Option<&Format>, wrappers: usize, limit: usize) -> Result<Disk, DiskError> {
        let opened = if is_packed(image) && wrappers > 0 { archive::open_within("", image, limit) } else { None };
        let Some(mut archive) = opened.transpose().map_err(DiskError::Archive)? else {
            let (mut damage, mut made_up) = (Vec::new(), Vec::new());
            let medium = Medium::open(image, &mut damage)?;
            return Ok(Disk::of(&detect::detect(&medium, format, &mut made_up)?, damage));
        };
        archive.members.sort_by_key(|member| std::cmp::Reverse(member.data.len()));
        archive.members.truncate(MOST_MEMBERS);
        let limit = limit / archive.members.len().max(1);
        let read = |member: archive::Member| (Disk::unpack(&member.data, format, wrappers - 1, limit), member);
        let (mut disks, others): (Vec<_>, Vec<_>) =
            archive.members.into_iter().map(read).partition(|(it, _)| it.is_ok());
        if disks.len() > 1 {
            return Err(DiskError::Several(disks.into_iter().map(|(_, member)| member.name).collect()));
        }
        let (disk, member) = disks.pop().or(others.into_iter().next()).ok_or(DiskError::NotAnImage)?;
        let mut disk = disk?;
        disk.description = format!("{} in a {}", disk.description, archive.description);
        for fault in member.damage.iter().map(|fault| format!("{}: {fault}", archive.description)) {
            disk.files.iter_mut().for_each(|file| file.damage.push(fault.clone()));
            disk.damage.push(fault);
        }
        Ok(disk)
    }

    /// `damage` are the faults of the container.
    fn of(Verdict { found, doubt, .. }: &Verdict, mut damage: Vec<String>) -> Disk {
        let (layout, container, mut files) =
            (found.volume.layout, found.volume.medium.container(), files::extract(found));
        let order = if layout.raw_order == SideOrder::Alternating { "" } else { " with one side after the other" };
        let description = match doubt {
            None => format!("{}, {container}{order}", layout.format),
            Some(Doubt::Rival(_)) => format!("perhaps {}, {container}{order}", layout.format.name()),
            Some(_) => format!("unknown format, {container}"),
        };
        match doubt {
            None => damage.extend(report::disk_damage(found)),
            Some(_) => files.iter_mut().for_each(|file| file.damage.insert(0, GUESSED.to_owned())),
        }
        Disk { description, format: layout.format.clone(), doubt: doubt.clone(), files, damage }
    }
}

impl DiskFile {
    /// Its faults other than that the format was [guessed](GUESSED).
    pub fn faults(&self) -> impl Iterator<Item = &str> {
        self.damage.iter().map(String::as_str).filter(|&line| line != GUESSED)
    }
}

/// Whether `image` is an archive. One that begins with a zero is left alone, since so does a directory.
fn is_packed(image: &[u8]) -> bool {
    archive::is_archive(image) && !image.starts_with(&[0])
}
