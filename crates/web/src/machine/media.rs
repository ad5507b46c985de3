//! Dropped files, and what is on a floppy, an archive or a cassette.

use super::{Machine, Program};
use crate::Answer;
use crate::request::File;
use mundart_intake::{Container, Item};
use serde::Serialize;

#[derive(Serialize)]
pub struct Medium {
    name: String,
    description: String,
    entries: Vec<Entry>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Entry {
    name: String,
    title: Option<String>,
    size: usize,
    is_program: bool,
    damage: Option<String>,
}

impl Medium {
    fn of((name, container): &(String, Container)) -> Self {
        let programs = container.programs();
        let entry = |item: &Item| Entry {
            name: item.name.clone(),
            title: item.title.clone(),
            size: item.data.len(),
            is_program: programs.iter().any(|program| std::ptr::eq(*program, item)),
            damage: item.damage.first().cloned(),
        };
        let entries = container.items.iter().map(entry).collect();
        Self { name: name.clone(), description: container.description.clone(), entries }
    }
}

impl Machine {
    /// Takes any files. It runs a program if it is plain which one is meant, and says whether it has.
    pub fn insert(&mut self, mut files: Vec<File>) -> Answer<bool> {
        let open = |file: &File| Container::open(&file.name, &file.bytes).transpose().map_err(|it| it.to_string());
        let (name, container) = match &files[..] {
            [only] => match open(only)? {
                Some(container) => (only.name.clone(), container),
                None => return self.start_alone(&files.remove(0).into()).map(|()| true),
            },
            _ => {
                let (name, mut all) = (format!("{} files", files.len()), Container::default());
                for file in files {
                    all.items.extend(open(&file)?.map_or_else(|| vec![file.into()], |inner| inner.items));
                }
                (name, all)
            }
        };
        self.news.notices.extend(container.warnings.iter().map(ToString::to_string));
        let programs = container.programs();
        let meant = match programs[..] {
            [] => Err(container.lack_of_programs(&name).to_string()),
            [first, ..] if programs.len() == 1 || container.is_cassette => {
                Ok(Some(programs.iter().find(|it| it.damage.is_empty()).unwrap_or(&first).name.clone()))
            }
            _ => Ok(None),
        };
        self.insert_medium(Some((name, container)));
        meant?.map_or(Ok(false), |name| self.choose(&name).map(|()| true))
    }

    fn start_alone(&mut self, item: &Item) -> Answer {
        let program = Program::read(item)?;
        self.insert_medium(None);
        self.shelf.lay_beside(Vec::new(), false);
        self.start(program);
        Ok(())
    }

    pub(super) fn insert_medium(&mut self, medium: Option<(String, Container)>) {
        self.news.medium = Some(medium.as_ref().map(Medium::of));
        // From the prompt, a floppy can be used before one of its programs has been chosen.
        if let Some((_, all)) = &medium {
            self.shelf.lay_beside(all.items.first().map(|it| all.beside(it)).unwrap_or_default(), all.is_cassette);
        }
        self.medium = medium;
    }

    fn item(&self, name: &str) -> Answer<(&Container, &Item)> {
        let found = self.medium.iter().find_map(|(_, all)| Some((all, all.items.iter().find(|it| it.name == name)?)));
        found.ok_or_else(|| format!("{name}: there is no such file"))
    }

    /// Runs a program of the medium.
    pub fn choose(&mut self, name: &str) -> Answer {
        let (container, item) = self.item(name)?;
        let program = Program::read(item)?;
        self.shelf.lay_beside(container.beside(item), container.is_cassette);
        self.start(program);
        Ok(())
    }

    /// Runs one of the visitor's own files.
    pub fn load(&mut self, name: &str) -> Answer {
        let file = File { name: name.into(), bytes: self.fetch(name, true)? };
        Program::read(&file.into()).map(|program| self.start(program))
    }

    /// A file of the visitor's or of the medium, even if it is damaged.
    pub fn fetch(&self, name: &str, is_own: bool) -> Answer<Vec<u8>> {
        match is_own {
            true => self.shelf.own(name).map_err(|error| format!("{name}: {error}")),
            false => self.item(name).map(|(_, item)| item.data.clone()),
        }
    }
}
