//! The drives and the printer, in memory.
//!
//! Every drive letter leads to the visitor's own files, which the page keeps. Behind those lie the files that came with
//! the program. They can be read, and what is written to one goes to a copy among the visitor's.

mod devices;

use crate::Clock;
use crate::request::File;
use devices::{Calendar, Open, Player};
use mundart_intake::{Item, LARGEST_FILE, Warning};
use mundart_runtime::{Drives, FileName, Host};
use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;
use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::io::{self, ErrorKind};
use std::rc::Rc;

/// The most bytes in all files together, and the most files.
const ROOM: usize = LARGEST_FILE as usize;
const MOST_FILES: usize = 1000;

#[derive(Clone, Default)]
pub struct Shelf(Rc<RefCell<Contents>>);

#[derive(Default)]
struct Contents {
    /// What the page calls the place where it keeps the `own` files.
    drive: String,
    own: BTreeMap<String, Vec<u8>>,
    beside: Vec<Item>,
    /// Those are the files of a cassette.
    is_cassette: bool,
    /// The own files that have been read or written since they were mounted.
    seen: BTreeSet<String>,
    warnings: Vec<Warning>,
    /// The files of which the page has an old state.
    changed: BTreeSet<String>,
    /// The same for a drive that is no longer mounted.
    left_behind: Vec<Change>,
    /// What has been printed that the page has not yet got, and how much there is in all.
    printed: (Vec<u8>, usize),
}

/// What has become of a file. It has no bytes if it is gone.
#[derive(Deserialize, Serialize)]
pub struct Change {
    drive: String,
    name: String,
    bytes: Option<ByteBuf>,
}

fn missing() -> io::Error {
    io::Error::new(ErrorKind::NotFound, "there is no such file")
}

fn sound_data(item: &Item) -> io::Result<Vec<u8>> {
    item.sound_data().map(Vec::from).map_err(|refusal| io::Error::other(refusal.cause))
}

impl Shelf {
    pub fn host(&self, clock: Clock) -> Host {
        let deck = Box::new(Player { shelf: self.clone(), played: 0 });
        Host {
            drives: Box::new(self.clone()),
            printer: Box::new(self.clone()),
            deck,
            clock: Box::new(Calendar(clock)),
            ..Host::default()
        }
    }

    /// Makes `files` the visitor's own, in place of all others.
    pub fn mount(&self, drive: String, files: Vec<File>) {
        let left_behind = self.take_changes();
        let contents = &mut *self.0.borrow_mut();
        (contents.drive, contents.left_behind, contents.seen) = (drive, left_behind, BTreeSet::new());
        contents.own = files.into_iter().map(|file| (file.name, file.bytes)).collect();
    }

    /// Takes over what another tab of the browser has changed.
    pub fn adopt(&self, changes: Vec<Change>) {
        let Contents { drive, own, seen, .. } = &mut *self.0.borrow_mut();
        for Change { name, bytes, .. } in changes.into_iter().filter(|it| it.drive == *drive) {
            seen.remove(&name);
            own.remove(&name);
            own.extend(bytes.map(|bytes| (name, bytes.into_vec())));
        }
    }

    pub fn lay_beside(&self, items: Vec<Item>, is_cassette: bool) {
        let contents = &mut *self.0.borrow_mut();
        (contents.beside, contents.is_cassette) = (items, is_cassette);
    }

    /// The files that came with the program, but for the damaged ones.
    pub fn beside(&self) -> Vec<File> {
        let file = |it: &Item| Some(File { name: it.name.clone(), bytes: it.sound_data().ok()?.into() });
        self.0.borrow().beside.iter().filter_map(file).collect()
    }

    pub fn own(&self, name: &str) -> io::Result<Vec<u8>> {
        self.0.borrow().own.get(name).cloned().ok_or_else(missing)
    }

    /// Makes or replaces one of the visitor's files.
    pub fn put(&self, name: &str, bytes: Vec<u8>) -> io::Result<()> {
        let contents = &mut *self.0.borrow_mut();
        let name = contents.spelling(name);
        contents.grown(&name, bytes.len()).map(|file| *file = bytes)
    }

    pub fn delete(&self, name: &str) -> io::Result<()> {
        let contents = &mut *self.0.borrow_mut();
        let name = contents.spelling(name);
        if contents.own.remove(&name).is_some() {
            contents.changed.insert(name);
            Ok(())
        } else if contents.beside.iter().any(|it| it.name.eq_ignore_ascii_case(&name)) {
            Err(io::Error::new(ErrorKind::ReadOnlyFilesystem, "it came with the program, and can only be read"))
        } else {
            Err(missing())
        }
    }

    pub fn take_changes(&self) -> Vec<Change> {
        let Contents { drive, own, changed, left_behind, .. } = &mut *self.0.borrow_mut();
        let change = |name| Change { drive: drive.clone(), bytes: own.get(&name).cloned().map(ByteBuf::from), name };
        left_behind.drain(..).chain(std::mem::take(changed).into_iter().map(change)).collect()
    }

    pub fn take_printed(&self) -> Vec<u8> {
        std::mem::take(&mut self.0.borrow_mut().printed.0)
    }

    /// Makes room on the paper.
    pub fn tear_off(&self) {
        self.0.borrow_mut().printed = Default::default();
    }
}

impl Contents {
    /// How the visitor's file of that name is spelt, or would be.
    fn spelling(&self, name: &str) -> String {
        self.own.keys().find(|other| other.eq_ignore_ascii_case(name)).map_or(name, String::as_str).into()
    }

    fn names(&self) -> impl Iterator<Item = &String> {
        self.own.keys().chain(self.beside.iter().map(|it| &it.name))
    }

    /// A file to change, if there is room for it to have `length` bytes.
    fn grown(&mut self, name: &str, length: usize) -> io::Result<&mut Vec<u8>> {
        let others = || self.own.iter().filter(|(other, _)| *other != name).map(|(_, bytes)| bytes.len());
        if others().sum::<usize>().saturating_add(length) > ROOM || others().count() >= MOST_FILES {
            let cause = format!("the page has room for {MOST_FILES} files with {} MB in all", ROOM >> 20);
            return Err(io::Error::new(ErrorKind::StorageFull, cause));
        }
        self.changed.insert(name.into());
        self.seen.insert(name.into());
        Ok(self.own.entry(name.into()).or_default())
    }
}

impl Drives for Shelf {
    fn list(&mut self, _: u8) -> io::Result<Vec<String>> {
        let contents = self.0.borrow();
        Ok(BTreeSet::from_iter(contents.names().map(|name| contents.spelling(name))).into_iter().collect())
    }

    fn read(&mut self, name: &FileName) -> io::Result<Vec<u8>> {
        let names = self.list(name.drive)?;
        let (found, contents) = (name.find_among(&names).ok_or_else(missing)?, &mut *self.0.borrow_mut());
        match contents.own.get(found) {
            Some(bytes) => {
                contents.seen.insert(found.clone());
                Ok(bytes.clone())
            }
            None => sound_data(contents.beside.iter().find(|it| it.name == *found).ok_or_else(missing)?),
        }
    }

    fn replace(&mut self, name: &FileName, contents: &[u8]) -> io::Result<()> {
        self.put(&name.name(), contents.into())
    }

    /// A file that the visitor may have forgotten is kept under a name that no program sees.
    fn save(&mut self, name: &FileName, contents: &[u8]) -> io::Result<()> {
        let name = self.0.borrow().spelling(&name.name());
        let old = self.own(&name).ok().filter(|old| old != contents && !self.0.borrow().seen.contains(&name));
        let copy = (1..).map(|number| format!("{name}.~{number}~")).find(|copy| self.own(copy).is_err());
        if let Some((old, copy)) = old.zip(copy) {
            self.put(&copy, old)?;
            let text = format!("it held something else; the old file is kept as {copy}");
            self.0.borrow_mut().warnings.push(Warning::about(&name, None, text));
        }
        self.put(&name, contents.into())
    }

    fn take_warnings(&mut self) -> Vec<Warning> {
        std::mem::take(&mut self.0.borrow_mut().warnings)
    }

    fn open(&mut self, name: &FileName, empty: bool) -> io::Result<Box<dyn mundart_runtime::File>> {
        let old = match if empty { Err(missing()) } else { Drives::read(self, name) } {
            Err(error) if error.kind() == ErrorKind::NotFound => self.replace(name, &[]).map(|()| Vec::new()),
            read => read,
        };
        let name = self.0.borrow().spelling(&name.name());
        Ok(Box::new(Open { shelf: self.clone(), name, original: old?, position: 0 }))
    }

    fn remove(&mut self, name: &FileName) -> io::Result<()> {
        self.delete(&name.name())
    }

    fn rename(&mut self, old: &FileName, new: &FileName) -> io::Result<()> {
        let bytes = Drives::read(self, old)?;
        self.remove(old).and_then(|()| self.put(&new.name(), bytes))
    }
}
