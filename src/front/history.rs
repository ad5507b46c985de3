//! The commands that have been typed at the prompt, kept from one run to the next.
//!
//! The file has [`HEADING`] in its first row, and a command in each other. One with another heading is left alone. A
//! history that cannot be kept is not worth a complaint.

use std::fs::{self, File};
use std::io::Write;
use std::path::PathBuf;

const HEADING: &str = "MUNDART HISTORY 1";
const MOST_COMMANDS: usize = 1000;

pub(super) struct History {
    path: Option<PathBuf>,
}

impl History {
    /// It comes with the commands so far, the oldest first.
    pub(super) fn open() -> (Self, Vec<String>) {
        let path = crate::state::folder().map(|folder| folder.join("history"));
        let text = path.iter().find_map(|path| fs::read(path).ok()).unwrap_or_default();
        let text = String::from_utf8_lossy(&text);
        let mut rows = text.lines();
        let history = Self { path: path.filter(|_| rows.next().is_none_or(|first| first == HEADING)) };
        let mut commands: Vec<String> = rows.filter(|_| history.path.is_some()).map(Into::into).collect();
        commands.retain(|command| !command.contains(char::is_control));
        if commands.len() > 2 * MOST_COMMANDS {
            commands.drain(..commands.len() - MOST_COMMANDS);
            let text = format!("{HEADING}\n{}\n", commands.join("\n"));
            history.path.iter().for_each(|path| _ = crate::host::write_file(path, text.as_bytes(), false));
        }
        (history, commands)
    }

    pub(super) fn add(&self, command: &str) -> Option<()> {
        let path = self.path.as_ref()?;
        fs::create_dir_all(path.parent()?).ok()?;
        let mut file = File::options().create(true).append(true).open(path).ok()?;
        let heading = if file.metadata().ok()?.len() == 0 { format!("{HEADING}\n") } else { String::new() };
        file.write_all(format!("{heading}{command}\n").as_bytes()).ok()
    }
}
