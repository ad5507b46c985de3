//! A folder that nothing can lead out of, neither `..` nor a link.

use cap_std::ambient_authority;
use cap_std::fs::{Dir, OpenOptions};
use std::ffi::OsStr;
use std::io::{self, Write};
use std::path::Path;

pub struct Folder(pub(super) Dir);

impl Folder {
    pub fn open(path: &Path) -> io::Result<Self> {
        Dir::open_ambient_dir(path, ambient_authority()).map(Folder)
    }

    /// Replaces the file `name` in one step, so that a failure or a crash leaves the old one.
    pub fn replace(&self, name: &OsStr, contents: &[u8], executable: bool) -> io::Result<()> {
        let permissions = self.0.metadata(name).ok().map(|old| old.permissions());
        if permissions.as_ref().is_some_and(|old| old.readonly()) {
            return Err(io::ErrorKind::PermissionDenied.into());
        }
        let draft = format!(".mundart-{:08x}.tmp", fastrand::u32(..));
        let mut options = OpenOptions::new();
        #[cfg(unix)]
        cap_std::fs::OpenOptionsExt::mode(&mut options, if executable { 0o777 } else { 0o666 });
        let mut file = self.0.open_with(&draft, options.write(true).create_new(true))?;
        let written = file
            .write_all(contents)
            .and_then(|()| permissions.filter(|_| !executable).map_or(Ok(()), |old| file.set_permissions(old)))
            // An executable can be made again, and is too large to wait for.
            .and_then(|()| if executable { Ok(()) } else { file.sync_all() });
        drop(file);
        written.and_then(|()| self.0.rename(&draft, &self.0, name)).inspect_err(|_| _ = self.0.remove_file(&draft))
    }
}

/// Writes a file that the user has named, in one step unless it is a device or a pipe.
pub fn write_file(path: &Path, contents: &[u8], executable: bool) -> io::Result<()> {
    if path.metadata().is_ok_and(|existing| !existing.is_file()) {
        return std::fs::write(path, contents);
    }
    let path = path.canonicalize().or_else(|_| std::path::absolute(path))?;
    let (folder, name) = path.parent().zip(path.file_name()).ok_or(io::ErrorKind::InvalidFilename)?;
    Folder::open(folder)?.replace(name, contents, executable)
}
