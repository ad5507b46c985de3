//! Floppies, archives and cassettes: whatever holds programs, and the files that lie beside them.
//!
//! Everything is unpacked at once, however it is nested, so a container is a flat list of files. An archive or a floppy
//! within another becomes a folder, and a compressed file becomes the file that it was.

use crate::{Alphabet, Intake, Refusal, Warning};
use mundart_dialect::{BASICODE, Dialect, PC100};
use mundart_media::archive::{self, Archive};
use mundart_media::disk::{self, Disk};
use mundart_media::tape::{self, Kind, Recording};
use std::collections::HashSet;
use std::io::Cursor;

/// How many containers may lie one within another.
const DEEPEST: usize = 4;

/// The files of a floppy, an archive or a cassette.
#[derive(Clone, Debug, Default)]
pub struct Container {
    /// What it is, such as `ZIP archive`.
    pub description: String,
    /// It is a cassette, on which the order of the programs means something.
    pub is_cassette: bool,
    /// Its files, in its own order.
    pub items: Vec<Item>,
    /// What is wrong with it as a whole, or had to be guessed.
    pub warnings: Vec<Warning>,
}

/// One file of a [`Container`].
#[derive(Clone, Debug, Default)]
pub struct Item {
    /// Its name, after those of its folders, each with a `/`. It is safe to print, and never leads upwards.
    pub name: String,
    /// Its contents.
    pub data: Vec<u8>,
    /// Every reason to distrust them.
    pub damage: Vec<String>,
    /// What the program calls itself.
    pub title: Option<String>,
    /// The name under which it was recorded on a cassette.
    pub label: Option<String>,
    /// The dialect that its medium belongs to.
    pub dialect: Option<&'static Dialect>,
    /// The name of the terminal that its medium belongs to.
    pub terminal: Option<&'static str>,
}

impl Container {
    /// Unpacks the file `name`, or gives `None` if it is no container. The content alone decides.
    pub fn open(name: &str, bytes: &[u8]) -> Option<Result<Self, Refusal>> {
        if tape::is_audio(bytes) {
            let recordings = tape::read(Cursor::new(bytes), |_| {});
            return Some(recordings.map(Self::of_cassette).map_err(|error| Refusal::new(name, error)));
        }
        let mut room = archive::MOST_BYTES;
        Self::unpack(name, bytes, DEEPEST, &mut room)
    }

    /// What has been heard on a cassette.
    pub fn of_cassette(recordings: Vec<Recording>) -> Self {
        let item = |(recording, number): (Recording, usize)| Item {
            name: recording.file_name(number),
            damage: recording.damage.iter().map(ToString::to_string).collect(),
            title: recording.title(),
            dialect: match recording.kind {
                Kind::BasicodeProgram => Some(&BASICODE),
                Kind::Aim65 => Some(&PC100),
                Kind::BasicodeData => None,
            },
            terminal: None,
            label: recording.name,
            data: recording.text,
        };
        let items = recordings.into_iter().zip(1..).map(item).collect();
        Self { description: "cassette".into(), is_cassette: true, items, warnings: Vec::new() }
    }

    /// The files of the floppy `name`, just as they are.
    pub fn of_disk(name: &str, disk: Disk) -> Self {
        let terminal = disk.format.terminal().and_then(|terminal| match terminal {
            disk::Terminal::Scp => Some("scp"),
            disk::Terminal::Adm3a => Some("kaypro"),
            disk::Terminal::Osborne => Some("osborne"),
            disk::Terminal::Vt52 => Some("h19"),
            disk::Terminal::Vt100 => Some("ansi"),
            _ => None,
        });
        let remarks = disk.doubt.as_ref().map(|_| disk::GUESSED.to_owned()).into_iter().chain(disk.damage);
        let item = |file: disk::DiskFile| Item {
            damage: file.faults().map(Into::into).collect(),
            name: file.name,
            data: file.data,
            terminal: terminal.filter(|_| disk.doubt.is_none()),
            ..Item::default()
        };
        Self {
            warnings: remarks.map(|text| Warning::about(name, None, text)).collect(),
            items: disk.files.into_iter().map(item).collect(),
            description: disk.description,
            is_cassette: false,
        }
    }

    fn of_archive(name: &str, Archive { description, members, damage }: Archive) -> Self {
        let item = |it: archive::Member| Item { name: it.name, data: it.data, damage: it.damage, ..Item::default() };
        let warnings = damage.into_iter().map(|text| Warning::about(name, None, text)).collect();
        Self { description, is_cassette: false, items: members.into_iter().map(item).collect(), warnings }
    }

    /// `room` is how much may still be unpacked.
    fn unpack(name: &str, bytes: &[u8], depth: usize, room: &mut usize) -> Option<Result<Self, Refusal>> {
        let mut container = match archive::open_within(name, bytes, *room) {
            Some(Ok(archive)) => Self::of_archive(name, archive),
            Some(Err(error)) => return Some(Err(Refusal::new(name, error))),
            // A floppy has zeros or unwritten sectors somewhere.
            None if !bytes.contains(&0) && std::str::from_utf8(bytes).is_ok() => return None,
            None => Self::of_disk(
                name,
                Disk::read(bytes).ok().filter(|disk| disk.doubt.is_none() || !is_program(name, bytes))?,
            ),
        };
        *room = room.saturating_sub(container.items.iter().map(|it| it.data.len()).sum());
        for item in std::mem::take(&mut container.items) {
            match (depth > 1).then(|| Self::unpack(item.file_name(), &item.data, depth - 1, room)).flatten() {
                Some(Ok(inner)) => container.absorb(item, inner),
                Some(Err(refusal)) => container.warnings.push(Warning::about(&item.name, None, refusal.cause)),
                None => container.items.push(item),
            }
        }
        Some(Ok(container))
    }

    /// Takes the files of `inner` in place of the `item` that held them.
    fn absorb(&mut self, item: Item, inner: Container) {
        let is_compressed = matches!(&inner.items[..], [only] if only.folder().is_empty());
        let folder = if is_compressed { item.folder().into() } else { format!("{}/", item.name) };
        self.warnings.extend(inner.warnings);
        self.items.extend(inner.items.into_iter().map(|it| Item {
            name: format!("{folder}{}", it.name),
            damage: [&item.damage[..], &it.damage].concat(),
            terminal: it.terminal.or(item.terminal),
            ..it
        }));
    }

    /// The files that are programs of ours.
    pub fn programs(&self) -> Vec<&Item> {
        self.items
            .iter()
            .filter(|it| if self.is_cassette { it.dialect.is_some() } else { is_program(&it.name, &it.data) })
            .collect()
    }

    /// Why the container `name` has none.
    pub fn lack_of_programs(&self, name: &str) -> Refusal {
        let mut named = self.items.iter().filter(|it| it.name.to_ascii_uppercase().ends_with(".BAS"));
        let example = named.find_map(|it| read(&it.name, &it.data).err()).map(|refusal| format!(" ({refusal})"));
        match self.is_cassette {
            true => Refusal::new(name, "the tape has data files, but no program"),
            false => Refusal::new(
                name,
                format!(
                    "none of its {} files is a program that mundart can run{}",
                    self.items.len(),
                    example.unwrap_or_default()
                ),
            ),
        }
    }

    /// The file that `choice` means: the number of one of the `programs`, counted from 1, or a name. Neither its
    /// case nor its folders and type need be given.
    pub fn pick<'a>(&'a self, programs: &[&'a Item], choice: &str) -> Option<&'a Item> {
        let is = |name: &str| name.eq_ignore_ascii_case(choice.trim());
        let by_name = |it: &&Item| is(&it.name) || is(it.file_name());
        let by_stem = |it: &&Item| {
            it.file_name().rsplit_once('.').is_some_and(|it| is(it.0)) || it.title.as_deref().is_some_and(is)
        };
        let by_number = choice.trim().parse::<usize>().ok().and_then(|number| programs.get(number.checked_sub(1)?));
        let find = |test: &dyn Fn(&&Item) -> bool| programs.iter().copied().find(test);
        by_number
            .copied()
            .or_else(|| find(&by_name))
            .or_else(|| find(&by_stem))
            .or_else(|| self.items.iter().find(by_name))
    }

    /// The files in the folder of `item`, by their own names.
    pub fn beside(&self, item: &Item) -> Vec<Item> {
        let beside = self.items.iter().filter(|it| it.folder() == item.folder());
        beside.map(|it| Item { name: it.file_name().into(), ..it.clone() }).collect()
    }
}

impl Item {
    /// The folders of its name, with the last `/`.
    pub fn folder(&self) -> &str {
        &self.name[..self.name.rfind('/').map_or(0, |slash| slash + 1)]
    }

    /// Its name without them.
    pub fn file_name(&self) -> &str {
        &self.name[self.folder().len()..]
    }

    /// Its contents, unless they are damaged.
    pub fn sound_data(&self) -> Result<&[u8], Refusal> {
        match self.damage.first() {
            Some(damage) => Err(Refusal { is_damage: true, ..Refusal::new(&self.name, damage) }),
            None => Ok(&self.data),
        }
    }
}

fn read(name: &str, bytes: &[u8]) -> Result<crate::Source, Refusal> {
    let source = Intake::new(None).read_plain(name, bytes, &mut Alphabet::default())?;
    source.expect_program().map(|()| source)
}

/// A manual can have numbered rows too, but few of them can be parsed.
fn is_program(name: &str, bytes: &[u8]) -> bool {
    let is_sound = |source: crate::Source| {
        let program = &source.loaded.program;
        let numbers: HashSet<_> = program.lines().map(|(_, line)| line.number).collect();
        2 * (mundart_analysis::misread_lines(program).len() + source.loaded.rejected.len()) < numbers.len()
    };
    read(name, bytes).is_ok_and(is_sound)
}
