//! `tape list`, `tape decode` and `tape encode`.

use crate::cli::{Options, TapeAction};
use crate::load::{self, Found};
use crate::{Refusal, Status, audio, host, report};
use mundart_dialect::{BASICODE, PC100};
use mundart_media::tape::{self, Kind, Recording};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

/// The extensions that promise other audio than WAV.
const OTHER_AUDIO: [&str; 11] = ["mp3", "flac", "ogg", "oga", "opus", "m4a", "mp4", "aac", "aif", "aiff", "wma"];

pub fn run(action: TapeAction, options: &Options) -> Result<Status, Refusal> {
    match action {
        TapeAction::List { audio } => list(&audio, None),
        TapeAction::Decode { audio, output } => list(&audio, Some(&output)),
        TapeAction::Encode { texts, output, name, data } => encode(&texts, &output, name.as_deref(), data, options),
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
        let title = recording.title().unwrap_or_default();
        let row =
            format!("{start:>7}  {kind:18}  {:>6} bytes  {name:12}  {title}", text.len()).trim_end().to_owned() + "\n";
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

fn encode(
    files: &[PathBuf],
    output: &Path,
    name: Option<&str>,
    data: bool,
    options: &Options,
) -> Result<Status, Refusal> {
    if super::has_extension(output, &OTHER_AUDIO) {
        return Err(Refusal::of(output, "only WAV is written, so call it .wav and convert that"));
    }
    if name.is_some() && files.len() > 1 {
        return Err(Refusal::new("--name is for a single file"));
    }
    let mut recordings = Vec::new();
    for file in files {
        let recording = prepare(file, name, data, options)?;
        // Alone first, so that a refusal names the file at fault.
        tape::write(std::slice::from_ref(&recording)).map_err(|error| Refusal::of(file, error))?;
        super::expect_apart(file, output)?;
        recordings.push(recording);
    }
    let audio = tape::write(&recordings).map_err(|error| Refusal::of(output, error))?;
    host::write_file(output, &audio, false).map_err(|error| Refusal::of(output, error))?;
    Ok(Status::Success)
}

/// The file as a recording in the format of its dialect.
fn prepare(file: &Path, name: Option<&str>, data: bool, options: &Options) -> Result<Recording, Refusal> {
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
    let short = tape::tape_name(&stem);
    Ok(Recording::new(kind, Some(&name.unwrap_or(&short).to_ascii_uppercase()), text))
}
