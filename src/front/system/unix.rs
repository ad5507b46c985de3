//! A terminal of Linux or macOS.

use crate::front::signals;
use crossterm::terminal;
use signal_hook::consts::SIGHUP;
use std::io::{self, Read, Write};

/// It obeys escape sequences as it is.
pub fn prepare_terminal() {}

/// Writes what may hold escape sequences, and flushes it.
pub fn show(stream: &mut dyn Write, bytes: &[u8]) -> io::Result<()> {
    stream.write_all(bytes).and_then(|()| stream.flush())
}

pub fn set_raw(is_raw: bool) -> io::Result<()> {
    if is_raw { terminal::enable_raw_mode() } else { terminal::disable_raw_mode() }
}

/// Waits for bytes from standard input. It gives none at the end.
pub fn read_keys() -> io::Result<Vec<u8>> {
    let mut buffer = [0; 4096];
    io::stdin().read(&mut buffer).map(|length| buffer[..length].into())
}

/// Has the program end in good order when the terminal is closed.
pub fn watch_terminal() {
    signals::end_on(SIGHUP);
}

/// Can this process use the terminal on its standard input without being stopped for it?
pub fn is_in_foreground() -> bool {
    // SAFETY: both only read the state of the process.
    let (front, own) = unsafe { (libc::tcgetpgrp(libc::STDIN_FILENO), libc::getpgrp()) };
    front < 0 || front == own
}

/// Has whoever started this process told it to ignore `signal`, as `nohup` does?
pub fn ignores(signal: i32) -> bool {
    // SAFETY: all zeros is a valid action, and with no new one the call only fills it in.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, std::ptr::null(), &raw mut action) == 0 && action.sa_sigaction == libc::SIG_IGN
    }
}

/// Will the terminal's window close when this process ends?
pub fn owns_console() -> bool {
    false
}
