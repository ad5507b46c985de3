//! `tape list`, `tape decode` and `tape encode`.

use crate::cli::{Options, TapeAction};
use crate::load::{self, Found};
use crate::{Refusal, Status, audio, host, report};
use mundart_dialect::{BASICODE, PC100};
use mundart_media::tape::{self, Kind, Recording};
use std::io::{self, Write};
use std::path::Path;

/// The most characters in the name of a PC 100's recording.
const LONGEST_NAME: usize = 5;

pub fn run(action: TapeAction, options: &Options) -> Result<Status, Refusal> {
    match action {
        TapeAction::List { audio } => list(&audio, None),
        TapeAction::Decode { audio, output } => list(&audio, Some(&output)),
        TapeAction::Encode { file, output, name, data } => encode(&file, &output, name, data, options),
    }
}

/// Lists the recordings, and saves them if there is a folder.
fn list(path: &Path, folder: Option<&Path>) -> Result<Status, Refusal> {
    let recordings = audio::listen(path).map_err(|error| Refusal::of(path, error))?;
    let mut status = Status::Success;
    for (recording, number) in recordings.iter().zip(1..) {
        let (Recording { kind, start, text, damage, .. }, name) = (recording, recording.file_name(number));
        if let Some(folder) = folder {
            save(folder, &name, text).map_err(|error| Refusal::of(folder.join(&name), error))?;
        }
        let row = format!("{start:>7}  {kind:18}  {:>6} bytes  {name}\n", text.len());
        status = super::print(row.as_bytes(), if recording.is_damaged() { Status::Fault } else { status })?;
        damage.iter().for_each(|damage| report::note(&format!("{name}: {damage}")));
    }
    Ok(status)
}

/// Every tape has a `01.bas`, so a different file of the same name is never replaced.
fn save(folder: &Path, name: &str, text: &[u8]) -> io::Result<()> {
    std::fs::create_dir_all(folder)?;
    if load::read_file(&folder.join(name)).is_ok_and(|old| old == text) {
        return Ok(());
    }
    std::fs::File::create_new(folder.join(name))?.write_all(text)
}

fn encode(file: &Path, output: &Path, name: Option<String>, data: bool, options: &Options) -> Result<Status, Refusal> {
    let text = load::read_file(file).map_err(|error| Refusal::of(file, error))?;
    let is_pc100 = match &options.dialect {
        None => !data && Found::at(file, options)?.source.dialect().name == PC100.name,
        Some(dialect) if dialect == PC100.name || dialect == BASICODE.name => dialect == PC100.name,
        Some(other) => {
            return Err(Refusal::new(format!("{other} has no cassette format; use -d basicode or -d pc100")));
        }
    };
    let kind = match (is_pc100, data) {
        (true, _) => Kind::Aim65,
        (false, true) => Kind::BasicodeData,
        (false, false) => Kind::BasicodeProgram,
    };
    let stem = file.file_stem().unwrap_or_default().to_string_lossy();
    let name = name.unwrap_or_else(|| stem.chars().filter(char::is_ascii_alphanumeric).take(LONGEST_NAME).collect());
    let recording = Recording::new(kind, Some(&name.to_ascii_uppercase()), text);
    let audio = tape::write(&[recording]).map_err(|error| Refusal::of(file, error))?;
    super::expect_apart(file, output)?;
    host::write_file(output, &audio, false).map_err(|error| Refusal::of(output, error))?;
    Ok(Status::Success)
}
