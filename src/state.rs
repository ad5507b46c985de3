//! The folder in which mundart keeps what it remembers from one run to the next.

use std::path::PathBuf;

pub fn folder() -> Option<PathBuf> {
    let folder = |name| std::env::var_os(name).map(PathBuf::from).filter(|path| path.is_absolute());
    let own = folder("XDG_STATE_HOME")
        .or_else(|| folder("LOCALAPPDATA"))
        .or_else(|| Some(folder("HOME")?.join(".local/state")));
    own.map(|folder| folder.join("mundart"))
}
