//! Files as a whole, by their names.

use super::Answer;
use crate::eumel::files::is_same;
use crate::files::host_error;
use crate::{Done, FileName, Machine, Stop};
use mundart_dialect::ErrorKind;
use mundart_numbers::Word;
use mundart_syntax::ast::Elan as E;
use std::io;

impl Machine {
    pub(super) fn elan_folder(&mut self, operation: E, arguments: &[Word]) -> Done<Option<Answer>> {
        match (operation, arguments) {
            (E::Exists, &[name]) => {
                let exists = self.file_name(name, "").map_or(Ok(false), |name| self.exists(&name))?;
                return Ok(Some(Answer::Truth(exists)));
            }
            (E::Create, &[name]) => self.unused(name).and_then(|name| self.store_file(&name, b""))?,
            (E::Forget, &[name]) => {
                let name = self.existing(name)?;
                self.host.drives.remove(&name).map_err(|error| host_error(name.name(), &error))?;
                self.forget_contents(&name);
                self.eumel.elan.files.iter_mut().filter(|it| is_same(&it.name, &name)).for_each(|it| it.close());
            }
            (E::Rename, &[old, new]) => {
                let (old, new) = (self.existing(old)?, self.unused(new)?);
                self.flush_eumel_files()?;
                self.host.drives.rename(&old, &new).map_err(|error| host_error(old.name(), &error))?;
                [&old, &new].into_iter().for_each(|name| self.forget_contents(name));
                self.eumel
                    .elan
                    .files
                    .iter_mut()
                    .filter(|it| is_same(&it.name, &old))
                    .for_each(|it| it.name = new.clone());
            }
            (E::Copy, &[old, new]) => {
                let (old, new) = (self.existing(old)?, self.unused(new)?);
                let lines = self.contents(&old)?.lines.clone();
                self.store_file(&new, b"")?;
                self.contents(&new)?.replace_lines(lines);
            }
            (E::Sort, &[name, column, is_lexical]) => {
                let name = self.existing(name)?;
                let mut lines = self.contents(&name)?.lines.clone();
                lines.sort_by_cached_key(|line| {
                    let key = line.get(column.int().max(1) as usize - 1..).unwrap_or_default();
                    if is_lexical == Word::ZERO { key.into() } else { self.sort_key(key) }
                });
                self.contents(&name)?.replace_lines(lines);
            }
            _ => return Ok(None),
        }
        Ok(Some(Answer::Nothing))
    }

    pub(super) fn exists(&mut self, name: &FileName) -> Done<bool> {
        if self.eumel.held(name).is_some_and(|file| !file.lines.is_empty()) {
            return Ok(true);
        }
        match self.host.drives.read(name) {
            Err(error) if error.kind() != io::ErrorKind::NotFound => Err(host_error(name.name(), &error)),
            read => Ok(read.is_ok()),
        }
    }

    pub(super) fn missing(&mut self, name: &FileName) -> Box<Stop> {
        let name = name.name();
        self.worded(ErrorKind::FileNotFound, format!("there is no file {name}"), &format!("\"{name}\" gibt es nicht"))
    }

    fn existing(&mut self, name: Word) -> Done<FileName> {
        let name = self.file_name(name, "")?;
        if self.exists(&name)? { Ok(name) } else { Err(self.missing(&name)) }
    }

    fn unused(&mut self, name: Word) -> Done<FileName> {
        let name = self.file_name(name, "")?;
        let (cause, message) =
            (format!("{} exists already", name.name()), format!("\"{}\" existiert bereits", name.name()));
        if self.exists(&name)? { Err(self.worded(ErrorKind::BadFileName, cause, &message)) } else { Ok(name) }
    }
}
