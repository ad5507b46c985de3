//! One place that has files: a folder, or what has been read from a floppy image or an archive.

use super::folder::is_kept_copy;
use super::{Folder, names};
use crate::{Refusal, load};
use mundart_intake::{Container, Item, Warning};
use mundart_runtime::FileName;
use std::io;
use std::path::Path;

pub(super) enum Drive {
    Folder(Folder),
    Files(Vec<Item>),
}

impl Drive {
    /// The folder, floppy image or archive at `path`, with what is wrong with it as a whole.
    pub(super) fn mount(path: &Path) -> Result<(Self, Vec<Warning>), Refusal> {
        if path.is_dir() {
            return Ok((Drive::Folder(Folder::open(path).map_err(|error| Refusal::of(path, error))?), Vec::new()));
        }
        let (name, bytes) =
            (path.display().to_string(), load::read_file(path).map_err(|error| Refusal::of(path, error))?);
        let container = match (mundart_media::disk::Disk::read(&bytes), mundart_media::archive::is_archive(&bytes)) {
            (Ok(disk), _) => Container::of_disk(&name, disk),
            (Err(_), true) if let Some(archive) = Container::open(&name, &bytes) => archive?,
            (Err(error), _) => return Err(Refusal::of(path, error)),
        };
        let files = container.items.into_iter().map(|it| Item { name: it.file_name().into(), ..it });
        Ok((Drive::Files(files.collect()), container.warnings))
    }

    pub(super) fn names(&self) -> io::Result<Vec<String>> {
        let mut names: Vec<String> = match self {
            Drive::Files(files) => files.iter().map(|file| file.name.clone()).collect(),
            Drive::Folder(Folder(folder)) => {
                let names = folder.entries()?.filter_map(|entry| entry.ok()?.file_name().into_string().ok());
                names.filter(|name| !is_kept_copy(name) && folder.is_file(name)).collect()
            }
        };
        names.sort();
        Ok(names)
    }

    /// How the file `name` is spelt here.
    pub(super) fn spelling(&self, name: &FileName) -> io::Result<Option<String>> {
        let (wanted, folder) = match self {
            Drive::Folder(Folder(folder)) => (names::in_folder(name.name()), Some(folder)),
            Drive::Files(_) => (name.name(), None),
        };
        let is_there = folder.is_some_and(|folder| folder.is_file(&wanted));
        // Windows and macOS find a file whatever its case, but one that is replaced must keep its own.
        if is_there && (cfg!(target_os = "linux") || self.names().is_ok_and(|names| names.contains(&wanted))) {
            return Ok(Some(wanted));
        }
        let other = self.names()?.into_iter().find(|other| other.eq_ignore_ascii_case(&wanted));
        Ok(other.or(is_there.then_some(wanted)))
    }

    /// A file whose name is too long for CP/M can be read, but not changed: under that name, or the one it is cut to.
    pub(super) fn read(&self, name: &FileName) -> io::Result<Vec<u8>> {
        let spelling = match self.spelling(name)? {
            None => name.find_among(&self.names()?).cloned(),
            exact => exact,
        };
        let spelling = spelling.ok_or_else(|| io::Error::new(io::ErrorKind::NotFound, "there is no such file"))?;
        match self {
            Drive::Folder(Folder(folder)) => load::read_all(folder.open(spelling)?),
            Drive::Files(files) => match files.iter().find(|file| file.name == spelling).map(Item::sound_data) {
                Some(Ok(data)) => Ok(data.into()),
                _ => Err(io::Error::other("the file is damaged; `mundart disk get` saves what is left of it")),
            },
        }
    }
}
