//! The terminal and the process, as far as only the operating system knows about them.
//!
//! Each system's module has the same functions.
#![expect(unsafe_code, reason = "calls of the system that take no pointer of ours, or one to a local")]

#[cfg_attr(unix, path = "unix.rs")]
#[cfg_attr(windows, path = "windows/mod.rs")]
mod own;

pub(super) use own::{ignores, owns_console, read_keys, watch_terminal};
pub use own::{is_in_foreground, prepare_terminal, show};

/// Puts the terminal in raw mode, and says whether that has worked.
pub(super) fn make_raw() -> bool {
    // SAFETY: the function takes nothing and does not unwind. A library may end the process, as an old Xlib does
    // when it loses its server.
    unsafe { libc::atexit(restore_terminal) };
    own::set_raw(true).is_ok()
}

/// Undoes that, if it has been done.
pub(super) extern "C" fn restore_terminal() {
    _ = own::set_raw(false);
}
