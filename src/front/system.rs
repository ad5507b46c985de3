//! The few questions about this process that only the C library answers.
#![expect(unsafe_code, reason = "calls of the C library that take no pointer of ours, or one to a local")]

use crossterm::terminal;

/// Puts the terminal in raw mode, and says whether that has worked.
pub(super) fn make_raw() -> bool {
    // SAFETY: the function takes nothing and does not unwind. A library may end the process, as an old Xlib does
    // when it loses its server.
    unsafe { libc::atexit(restore_terminal) };
    let is_raw = terminal::enable_raw_mode().is_ok();
    #[cfg(windows)]
    windows::use_sequences();
    is_raw
}

/// Undoes that, if it has been done.
pub(super) extern "C" fn restore_terminal() {
    _ = terminal::disable_raw_mode();
}

/// Can this process use the terminal on its standard input without being stopped for it?
#[cfg(unix)]
pub fn is_in_foreground() -> bool {
    // SAFETY: both only read the state of the process.
    let (front, own) = unsafe { (libc::tcgetpgrp(libc::STDIN_FILENO), libc::getpgrp()) };
    front < 0 || front == own
}

/// Has whoever started this process told it to ignore `signal`, as `nohup` does?
#[cfg(unix)]
pub(super) fn ignores(signal: i32) -> bool {
    // SAFETY: all zeros is a valid action, and with no new one the call only fills it in.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, std::ptr::null(), &raw mut action) == 0 && action.sa_sigaction == libc::SIG_IGN
    }
}

/// Will the terminal's window close when this process ends?
#[cfg(unix)]
pub fn owns_console() -> bool {
    false
}

#[cfg(windows)]
pub use windows::{ignores, is_in_foreground, owns_console};

#[cfg(windows)]
mod windows {
    use std::os::windows::io::{AsRawHandle, RawHandle};

    const VIRTUAL_TERMINAL_INPUT: u32 = 0x200;

    unsafe extern "system" {
        fn GetConsoleMode(console: RawHandle, mode: *mut u32) -> i32;
        fn SetConsoleMode(console: RawHandle, mode: u32) -> i32;
        fn GetConsoleProcessList(processes: *mut u32, room: u32) -> u32;
    }

    /// It does if it has been started by a click, or by a file that was dropped on it.
    pub fn owns_console() -> bool {
        // SAFETY: the pointer is to a local, which has the room that is named.
        unsafe { GetConsoleProcessList([0; 2].as_mut_ptr(), 2) == 1 }
    }

    /// Has the console send and obey the escape sequences of other terminals.
    pub(super) fn use_sequences() {
        let (console, mut mode) = (std::io::stdin().as_raw_handle(), 0);
        // SAFETY: the handle is this process's own, and the pointer is to a local.
        _ = unsafe {
            GetConsoleMode(console, &raw mut mode) != 0 && SetConsoleMode(console, mode | VIRTUAL_TERMINAL_INPUT) != 0
        };
        crossterm::ansi_support::supports_ansi();
    }

    pub fn is_in_foreground() -> bool {
        true
    }

    pub fn ignores(_signal: i32) -> bool {
        false
    }
}
