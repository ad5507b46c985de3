//! The language in which cpmtools describes a format: words with a value each, and comments after `#` or `;`.
//!
//! ```text
//! diskdef kpii  seclen 512  tracks 40  sectrk 10  blocksize 1024  maxdir 64  dirblks 4  skew 0  boottrk 1  end
//! ```

use std::collections::BTreeMap;
use std::fmt;
use std::ops::RangeInclusive;

use super::{Format, RECORD, SideOrder};
use crate::disk::entry::SLOT;

/// The largest disk that can be defined.
const MAX_SIZE: usize = 64 << 20;
const WORDS: &str = "seclen tracks sectrk blocksize maxdir dirblks boottrk bootsec skew skewtab offset logicalextents \
                     sides blocks boot";
/// Words that say nothing about where the bytes lie.
const IGNORED: &str = "os libdsk:format datarate fm";

/// Why a text defines no format.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FormatError {
    /// No definition has the name.
    NotFound,
    /// There are several definitions, and none was named.
    Several,
    /// The language has no such word.
    UnknownWord(String),
    /// This word is missing, or has a value that is impossible.
    BadValue(&'static str),
}

/// The definition called `name`, or the only one.
pub fn find(text: &str, name: Option<&str>) -> Result<Format, FormatError> {
    let lines = text.lines().map(|line| line.split(['#', ';']).next().unwrap_or_default());
    let words: Vec<&str> = lines.flat_map(str::split_whitespace).collect();
    let mut named = words.split(|&word| word == "diskdef").skip(1).filter_map(<[_]>::split_first);
    let (name, words) = match name {
        Some(name) => named.find(|(found, _)| **found == name).ok_or(FormatError::NotFound)?,
        None => match [named.next(), named.next()] {
            [_, Some(_)] => return Err(FormatError::Several),
            [only, None] => only.unwrap_or((&"diskdef", &words)),
        },
    };
    define(&name.escape_default().to_string(), words.iter().copied().take_while(|&word| word != "end"))
}

/// The format that `words` describe.
pub fn define<'a>(name: &str, words: impl Iterator<Item = &'a str>) -> Result<Format, FormatError> {
    let values = Values::read(words)?;
    let sector_size = values.power_of_two("seclen", RECORD..=16_384)?;
    let sectors = values.number("sectrk", 1..=1024, None)?;
    let tracks = values.number("tracks", 1..=MAX_SIZE / (sectors * sector_size), None)?;
    let block_size = values.power_of_two("blocksize", 1024..=16_384)?;
    let system_sectors = match values.0.contains_key("bootsec") {
        true => values.number("bootsec", 0..=tracks * sectors, None)?,
        false => values.number("boottrk", 0..=tracks, None)? * sectors,
    };
    let room = (tracks * sectors - system_sectors) * sector_size / block_size;
    let blocks = values.number("blocks", 0..=room, Some(room))?;
    let entries = values.number("maxdir", 4..=2048.min(blocks * block_size / SLOT), None)?;
    let needed = (entries * SLOT).div_ceil(block_size);
    let boot = values.0.get("boot").and_then(|value| value.split_once('x'));
    let boot_tracks = boot.and_then(|(count, size)| count.parse().ok().zip(size.parse().ok())).unwrap_or((0, 0));
    if boot_tracks.0 > system_sectors / sectors || boot_tracks.1 > sectors * sector_size {
        return Err(FormatError::BadValue("boot"));
    }
    let is_framed = values.0.contains_key("framed");
    if is_framed && (tracks, sectors, sector_size, values.0.get("offset"), boot) != (77, 32, RECORD, None, None) {
        return Err(FormatError::BadValue("framed"));
    }
    let mut format = Format {
        names: vec![name.to_owned()],
        description: name.to_owned(),
        machine: None,
        terminal: None,
        tracks,
        sides: None,
        side_order: match values.0.get("sides").map(|order| order.to_lowercase()).as_deref() {
            None | Some("alt") => SideOrder::Alternating,
            Some("outout") => SideOrder::OutOut,
            Some("outback") => SideOrder::OutBack,
            Some(_) => return Err(FormatError::BadValue("sides")),
        },
        sector_size,
        skew: values.skew(sectors)?,
        system_sectors,
        boot_tracks,
        offset: values.offset(sectors, sector_size).ok_or(FormatError::BadValue("offset"))?,
        block_size,
        blocks,
        entries,
        directory_blocks: values.number("dirblks", needed..=blocks, Some(needed))?,
        entry_extents: 0,
        is_framed,
        has_whole_records: values.0.contains_key("records"),
        is_rare: values.0.contains_key("rare"),
    };
    // With more than 256 blocks of 1K, an entry could not map a whole extent.
    let most = Some(format.most_entry_extents()).filter(|&most| most > 0).ok_or(FormatError::BadValue("blocksize"))?;
    format.entry_extents = values.number("logicalextents", 1..=most, Some(most))?;
    Ok(format)
}

/// The definition of a format's raw images, unless they have what cpmtools cannot say.
pub fn write(format: &Format) -> Option<String> {
    let Format { sector_size, block_size, entries, directory_blocks, entry_extents, system_sectors, .. } = *format;
    let (sectors, (boot_tracks, boot_size)) = (format.skew.len(), format.boot_tracks);
    let room = (format.tracks * sectors - system_sectors) * sector_size / block_size;
    // cpmtools wants the offset to be whole sectors, so these may have to be told as records.
    let offset = format.offset + boot_tracks * boot_size;
    let parts = if offset.is_multiple_of(sector_size) { 1 } else { sector_size / RECORD };
    let skew = format.skew.iter().flat_map(|place| place * parts..(place + 1) * parts);
    let skew: Vec<String> = skew.map(|place| place.to_string()).collect();
    let lines = [
        format!("seclen {}", sector_size / parts),
        format!("tracks {}", format.tracks - boot_tracks),
        format!("sectrk {}", skew.len()),
        format!("blocksize {block_size}"),
        format!("maxdir {entries}"),
        format!("dirblks {directory_blocks}"),
        format!("logicalextents {entry_extents}"),
        if format.skew.is_sorted() { "skew 0".to_owned() } else { format!("skewtab {}", skew.join(",")) },
        format!("boottrk {}", system_sectors / sectors - boot_tracks),
        format!("offset {offset}"),
    ];
    let is_expressible = !format.is_framed && format.blocks == room && system_sectors % sectors == 0;
    is_expressible.then(|| format!("diskdef {}\n  {}\n  os 2.2\nend\n", format.name(), lines.join("\n  ")))
}

/// The value of each word of a definition.
struct Values<'a>(BTreeMap<String, &'a str>);

impl<'a> Values<'a> {
    fn read(mut words: impl Iterator<Item = &'a str>) -> Result<Self, FormatError> {
        let mut values = BTreeMap::new();
        while let Some(word) = words.next().map(str::to_lowercase) {
            let value = match &*word {
                "rare" | "framed" | "records" => "",
                _ if WORDS.split(' ').chain(IGNORED.split(' ')).any(|known| known == word) => {
                    words.next().unwrap_or("")
                }
                _ => return Err(FormatError::UnknownWord(word)),
            };
            values.insert(word, value);
        }
        Ok(Values(values))
    }

    fn number(
        &self,
        word: &'static str,
        range: RangeInclusive<usize>,
        usual: Option<usize>,
    ) -> Result<usize, FormatError> {
        let number = self.0.get(word).map_or(usual, |value| value.parse().ok());
        number.filter(|number| range.contains(number)).ok_or(FormatError::BadValue(word))
    }

    fn power_of_two(&self, word: &'static str, range: RangeInclusive<usize>) -> Result<usize, FormatError> {
        Some(self.number(word, range, None)?).filter(|size| size.is_power_of_two()).ok_or(FormatError::BadValue(word))
    }

    /// `skew N` puts each sector N places after the one before, or in the next free place.
    fn skew(&self, sectors: usize) -> Result<Vec<usize>, FormatError> {
        if let Some(table) = self.0.get("skewtab") {
            let places: Vec<usize> = table.split(',').map(|place| place.parse().unwrap_or(sectors)).collect();
            let is_complete = places.len() == sectors && (0..sectors).all(|place| places.contains(&place));
            return if is_complete { Ok(places) } else { Err(FormatError::BadValue("skewtab")) };
        }
        let step = self.number("skew", 0..=sectors, Some(1))?.max(1);
        let (mut is_taken, mut place) = (vec![false; sectors], 0);
        let next = |_| {
            while std::mem::replace(&mut is_taken[place % sectors], true) {
                place += 1;
            }
            place += step;
            (place - step) % sectors
        };
        Ok((0..sectors).map(next).collect())
    }

    /// A number of bytes, or of the unit whose first letter follows: kilobytes, megabytes, tracks or sectors.
    fn offset(&self, sectors: usize, sector_size: usize) -> Option<usize> {
        let value = self.0.get("offset").unwrap_or(&"0");
        let (digits, unit) = value.split_at(value.find(|c: char| !c.is_ascii_digit()).unwrap_or(value.len()));
        let unit = match unit.to_lowercase().chars().next() {
            None => 1,
            Some('k') => 1 << 10,
            Some('m') => 1 << 20,
            Some('t') => sectors * sector_size,
            Some('s') => sector_size,
            Some(_) => return None,
        };
        digits.parse::<usize>().ok()?.checked_mul(unit).filter(|&offset| offset <= MAX_SIZE)
    }
}

impl fmt::Display for FormatError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NotFound => write!(f, "there is no diskdef of that name"),
            Self::Several => write!(f, "there are several diskdefs, so one must be named"),
            Self::UnknownWord(word) => write!(f, "a diskdef has no word \"{}\"", word.escape_default()),
            Self::BadValue(word) => write!(f, "the diskdef lacks a possible value for {word}"),
        }
    }
}

impl std::error::Error for FormatError {}
