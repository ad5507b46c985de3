//! The names of a drive's files in a folder of Windows, which forbids some that CP/M allowed.

use mundart_media::names_a_device;
use std::io;

/// What the file that a program calls `name` is called in a folder. As with `disk get`, a device's name gains a `_`.
pub(super) fn in_folder(name: String) -> String {
    if cfg!(windows) && names_a_device(&name) { format!("_{name}") } else { name }
}

/// The way back.
pub(super) fn on_drive(name: String) -> String {
    name.strip_prefix('_').filter(|rest| cfg!(windows) && names_a_device(rest)).map(Into::into).unwrap_or(name)
}

/// The name in a folder for a file that is about to be made.
pub(super) fn for_new_file(name: String) -> io::Result<String> {
    if cfg!(windows) && (name.contains(['"', '*', '<', '>', '?', '|']) || name.ends_with('.')) {
        let cause = "on Windows a file's name cannot hold \" * < > ? or |, or end with a dot";
        return Err(io::Error::new(io::ErrorKind::InvalidFilename, cause));
    }
    Ok(in_folder(name))
}
