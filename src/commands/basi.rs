//! `basi`: the SCP interpreter with its own command line, `[FILE] [/F:files] [/M:address] [/S:size]`.

use crate::cli::{LONGEST_RECORD, MOST_FILES, Options};
use crate::load::Found;
use crate::{Refusal, Status};
use mundart_dialect::SCP;
use std::ops::RangeInclusive;
use std::path::Path;

/// The end of the memory that the original needs for itself.
const LOWEST_TOP: i64 = 0x6200;

pub fn run(words: &[String], mut options: Options, quiet: bool) -> Result<Status, Refusal> {
    options.dialect = Some(SCP.name.into());
    let line = words.join(" ");
    let mut rest = line.as_str();
    // A path has slashes too, so switches are taken from the end: a slash, a letter, a colon.
    while let Some((before, (letter, value))) =
        rest.rsplit_once('/').and_then(|(before, it)| Some((before, it.split_once(':')?)))
    {
        match letter.trim().to_ascii_uppercase().as_str() {
            "F" => options.files = Some(number(letter, value, 0..=MOST_FILES)? as u8),
            "M" => options.memory = Some(number(letter, value, LOWEST_TOP..=u16::MAX.into())?),
            "S" => options.record_size = Some(number(letter, value, 1..=LONGEST_RECORD)?),
            _ => return Err(Refusal::new(format!("/{letter}: is not a switch; there are /F:, /M: and /S:"))),
        }
        rest = before;
    }
    let file = Some(rest.trim()).filter(|file| !file.is_empty());
    let first = file.map(|file| Found::at(Path::new(file), &options)?.whole()).transpose()?;
    super::run::converse(&options, quiet, first)
}

/// A decimal, `&H` or `&O` number.
fn number(switch: &str, text: &str, range: RangeInclusive<i64>) -> Result<u16, Refusal> {
    let text = text.trim().to_ascii_uppercase();
    let radixes = [("&H", 16), ("&O", 8), ("&", 8), ("", 10)];
    let value = radixes.iter().find_map(|&(mark, radix)| u16::from_str_radix(text.strip_prefix(mark)?, radix).ok());
    let refusal =
        || Refusal::new(format!("/{switch}: needs a number from {} to {}, not `{text}`", range.start(), range.end()));
    value.filter(|&value| range.contains(&value.into())).ok_or_else(refusal)
}
