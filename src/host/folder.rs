//! A folder that nothing can lead out of, neither `..` nor a link.

use crate::report;
use cap_std::ambient_authority;
use cap_std::fs::{Dir, OpenOptions};
use std::ffi::{OsStr, OsString};
use std::io::{self, Write};
use std::path::Path;

pub struct Folder(pub(super) Dir);

impl Folder {
    pub fn open(path: &Path) -> io::Result<Self> {
        Dir::open_ambient_dir(path, ambient_authority()).map(Folder)
    }

    /// Copies the file `name` to the first of `name.~1~`, `name.~2~` and so on that is free or has the same contents, and
    /// gives that name.
    pub fn keep(&self, name: &OsStr) -> io::Result<OsString> {
        let (contents, mut number) = (self.0.read(name)?, 0);
        loop {
            number += 1;
            let copy = [name, format!(".~{number}~").as_ref()].join(OsStr::new(""));
            if self.0.symlink_metadata(&copy).is_err() {
                return self.replace(&copy, &contents, false).map(|()| copy);
            } else if self.0.is_file(&copy) && self.0.read(&copy).is_ok_and(|old| old == contents) {
                return Ok(copy);
            }
        }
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

/// Has [`Folder::keep`] made this file? Programs do not see those.
pub(super) fn is_kept_copy(name: &str) -> bool {
    name.strip_suffix('~').and_then(|it| it.rsplit_once(".~")).is_some_and(|(_, number)| number.parse::<u32>().is_ok())
}

/// Does `path` stand for standard output: as `-`, or as another name of the same file?
pub(super) fn is_standard_output(path: &Path) -> bool {
    #[cfg(unix)]
    {
        use std::os::fd::AsFd;
        use std::os::unix::fs::MetadataExt;
        let own = io::stdout().as_fd().try_clone_to_owned().and_then(|it| std::fs::File::from(it).metadata());
        if path.metadata().is_ok_and(|it| own.is_ok_and(|own| (it.dev(), it.ino()) == (own.dev(), own.ino()))) {
            return true;
        }
    }
    path == Path::new("-")
}

/// Is it a device, a pipe, or a file that the shell has opened? Such a one is added to, and never replaced.
pub(super) fn is_stream(path: &Path) -> bool {
    let is_descriptor = ["/dev/stderr", "/dev/fd", "/proc/self/fd"].iter().any(|it| path.starts_with(it));
    // Windows finds NUL, PRN and their kin in every folder.
    let is_device =
        cfg!(windows) && std::path::absolute(path).is_ok_and(|it| it.to_string_lossy().starts_with(r"\\.\"));
    is_descriptor || is_device || path.metadata().is_ok_and(|existing| !existing.is_file())
}

/// Is it standard output or another stream?
pub fn is_no_plain_file(path: &Path) -> bool {
    is_standard_output(path) || is_stream(path)
}

/// Is it a file that the shell has opened, and that has something in it already?
pub fn is_log(path: &Path) -> bool {
    let path = if path == Path::new("-") { Path::new("/dev/stdout") } else { path };
    is_no_plain_file(path) && path.metadata().is_ok_and(|it| it.is_file() && it.len() > 0)
}

fn in_its_folder<T>(path: &Path, work: impl FnOnce(Folder, &OsStr) -> io::Result<T>) -> io::Result<T> {
    let path = path.canonicalize().or_else(|_| std::path::absolute(path))?;
    let (folder, name) = path.parent().zip(path.file_name()).ok_or(io::ErrorKind::InvalidFilename)?;
    work(Folder::open(folder)?, name)
}

/// Writes a file that the user has named, in one step unless it is a stream.
pub fn write_file(path: &Path, contents: &[u8], executable: bool) -> io::Result<()> {
    if is_standard_output(path) {
        io::stdout().write_all(contents).and_then(|()| io::stdout().flush())
    } else if is_stream(path) {
        std::fs::File::options().append(true).open(path)?.write_all(contents)
    } else {
        in_its_folder(path, |folder, name| folder.replace(name, contents, executable))
    }
}

/// Copies a file that is about to be replaced, and says so with the `reason`.
pub fn keep_file(path: &Path, reason: &str) -> io::Result<()> {
    if !is_no_plain_file(path) {
        let copy = in_its_folder(path, |folder, name| folder.keep(name))?;
        report::note(&format!("{}: warning: {reason}; the old file is kept as {}", path.display(), copy.display()));
    }
    Ok(())
}
