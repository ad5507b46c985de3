//! File names: `[drive:]NAME[.TYP]`.

use crate::{Done, Stop};
use mundart_dialect::ErrorKind;
use std::fmt;

const STEM: usize = 8;
const EXTENSION: usize = 3;

/// A file on a drive. Its name is in capitals, and holds nothing that could lead out of a folder.
#[derive(Clone, Debug)]
pub struct FileName {
    /// The capital letter of its drive.
    pub drive: u8,
    stem: String,
    extension: String,
    /// The name as it was given, with its default type, if that was too long.
    uncut: Option<String>,
}

impl PartialEq for FileName {
    fn eq(&self, other: &Self) -> bool {
        (self.drive, &self.stem, &self.extension) == (other.drive, &other.stem, &other.extension)
    }
}

impl FileName {
    /// Reads a name as the original does: blanks do not count, a ninth character starts the type, and anything
    /// past the type is dropped. A name with no type gets `default_type`.
    pub fn parse(text: &[u8], default_type: &str) -> Done<FileName> {
        let bad = |cause| Stop::error(ErrorKind::BadFileName, cause);
        let (drive, name) = match text {
            [letter, b':', name @ ..] if letter.is_ascii_alphabetic() => (letter.to_ascii_uppercase(), name),
            name => (b'A', name),
        };
        let given = String::from_utf8_lossy(name).trim().to_owned();
        let name: String =
            name.iter().filter(|&&byte| byte != b' ').map(|b| char::from(b.to_ascii_uppercase())).collect();
        if !name.chars().all(|c| c.is_ascii_graphic() && !"/\\:".contains(c)) {
            return Err(bad("a file name cannot hold a path, or control or accented characters"));
        }
        let (stem, extension) = match name.split_once('.') {
            Some((stem, extension)) if stem.len() <= STEM => (stem, extension),
            None if name.len() <= STEM => (&name[..], default_type),
            _ => name.split_at(STEM),
        };
        let is_cut = extension.len() > EXTENSION || name.split('.').next().is_some_and(|it| it.len() > STEM);
        let typed =
            if given.contains('.') || default_type.is_empty() { given } else { format!("{given}.{default_type}") };
        let extension = &extension[..extension.len().min(EXTENSION)];
        if stem.is_empty() || extension.trim_end_matches('.').contains('.') || name.matches('.').count() > 1 {
            return Err(bad("a file name has the form NAME.TYP"));
        }
        Ok(FileName {
            drive,
            stem: stem.into(),
            extension: extension.split('.').next().unwrap_or("").into(),
            uncut: is_cut.then_some(typed),
        })
    }

    /// A name that is taken as it is.
    pub fn long(text: &[u8]) -> Done<FileName> {
        let is_plain =
            |name: &&str| !name.starts_with('.') && !name.contains(|c: char| c.is_control() || "/\\:".contains(c));
        let name = std::str::from_utf8(text).ok().map(str::trim).filter(|name| !name.is_empty()).filter(is_plain);
        let name =
            name.ok_or_else(|| Stop::error(ErrorKind::BadFileName, "a file's name cannot be empty, hidden or a path"))?;
        Ok(FileName { drive: b'A', stem: name.into(), extension: String::new(), uncut: None })
    }

    /// The same name with a type, unless it has one.
    pub(crate) fn or_typed(&self, extension: &str) -> Option<FileName> {
        (!self.name().contains('.')).then(|| FileName { extension: extension.into(), ..self.clone() })
    }

    /// The name under which a program sees the host's file `name`, if it has one.
    pub fn of_host_file(drive: u8, name: &str) -> Option<FileName> {
        FileName::parse(name.as_bytes(), "").ok().filter(|_| !name.contains(':')).map(|name| FileName { drive, ..name })
    }

    /// Which of a host's `names` it means: the one that is spelt so, whatever its case, or else a longer one that it was
    /// cut from, or else one that would be cut to it.
    pub fn find_among<'a>(&self, names: &'a [String]) -> Option<&'a String> {
        let spelt = |wanted: &str| names.iter().find(|other| other.eq_ignore_ascii_case(wanted));
        let is_cut_to_it = |other: &&String| FileName::of_host_file(self.drive, other).as_ref() == Some(self);
        spelt(&self.name()).or_else(|| spelt(self.uncut()?)).or_else(|| names.iter().find(is_cut_to_it))
    }

    /// The name without its drive.
    pub fn name(&self) -> String {
        if self.extension.is_empty() { self.stem.clone() } else { format!("{}.{}", self.stem, self.extension) }
    }

    /// The name as the program gave it, if it had to be cut.
    pub fn uncut(&self) -> Option<&str> {
        self.uncut.as_deref()
    }

    /// The name as `FILES` shows it.
    pub(crate) fn padded(&self) -> String {
        format!("{:STEM$}{}{:EXTENSION$}", self.stem, if self.extension.is_empty() { ' ' } else { '.' }, self.extension)
    }

    /// The drive and the name as CP/M's control block has them, where the first drive is the current one.
    pub(crate) fn control_block(&self) -> Vec<u8> {
        let drive = if self.drive == b'A' { 0 } else { self.drive - b'@' };
        [&[drive], format!("{:STEM$}{:EXTENSION$}", self.stem, self.extension).as_bytes()].concat()
    }

    /// Is it a pattern?
    pub fn has_wildcards(&self) -> bool {
        self.name().contains(['*', '?'])
    }

    /// Does `name` fit this pattern? `?` stands for one character or none, and `*` for the rest of its part.
    pub fn matches(&self, name: &FileName) -> bool {
        let fits = |pattern: &str, part: &str| {
            let (pattern, part) = (format!("{pattern:STEM$}"), format!("{part:STEM$}"));
            pattern.bytes().zip(part.bytes()).take_while(|&(p, _)| p != b'*').all(|(p, c)| p == b'?' || p == c)
        };
        fits(&self.stem, &name.stem) && fits(&self.extension, &name.extension)
    }
}

impl fmt::Display for FileName {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}:{}", char::from(self.drive), self.name())
    }
}
