//! Listening to a cassette recording.

use mundart_media::tape::{self, Progress, Recording, SIGNATURE_LEN};
use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::path::Path;

/// Is `path` an ordinary file that starts like audio? A pipe is not looked into, since that would use it up.
pub fn is_recording(path: &Path) -> bool {
    let mut start = Vec::new();
    path.is_file()
        && File::open(path).and_then(|file| file.take(SIGNATURE_LEN as u64).read_to_end(&mut start)).is_ok()
        && tape::is_audio(&start)
}

/// All that is on the tape. A terminal shows how far it has been heard.
pub fn listen(path: &Path) -> io::Result<Vec<Recording>> {
    let mut watcher = Some(io::stderr()).filter(IsTerminal::is_terminal);
    let mut show = |text: &str| {
        watcher.iter_mut().for_each(|it| _ = crate::front::show(it, format!("\x1B7{text}\x1B[K\x1B8").as_bytes()))
    };
    let recordings = tape::read(File::open(path)?, |Progress { done, total }| {
        show(&total.map_or(format!(" {done}"), |total| format!(" {done} of {total}")));
    });
    show("");
    recordings.map_err(io::Error::other)
}
