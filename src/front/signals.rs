//! What can stop a program from outside. A signal only sets a flag, so the program stops between two statements,
//! its files are closed and the terminal is restored.

use super::system;
use crate::Status;
use mundart_runtime::Halt;
use signal_hook::consts::{SIGINT, SIGTERM};
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::sync::{Arc, LazyLock};

/// Ctrl-C has been pressed, and no program has stopped for it yet.
static BREAK: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);
static HAS_BROKEN: AtomicBool = AtomicBool::new(false);
/// The status that the process must end with, or 0.
static FATAL: LazyLock<Arc<AtomicUsize>> = LazyLock::new(Arc::default);

/// If a handler cannot be installed, its signal keeps its usual effect. One that is ignored stays so, apart from
/// `SIGINT`: a script starts its background jobs with that ignored, and may still send it to break one.
pub(super) fn install() {
    _ = signal_hook::flag::register(SIGINT, BREAK.clone());
    end_on(SIGTERM);
    system::watch_terminal();
    // Handling this one turns a write past the size limit into an error, which BASIC calls a full disk.
    #[cfg(unix)]
    let _ = signal_hook::flag::register(signal_hook::consts::SIGXFSZ, Arc::default());
}

pub(super) fn end_on(signal: i32) {
    if !system::ignores(signal) {
        _ = signal_hook::flag::register_usize(signal, FATAL.clone(), Status::Terminated as usize);
    }
}

pub(super) fn interrupt() {
    BREAK.store(true, Relaxed);
}

pub(super) fn end_with(status: Status) {
    FATAL.store(status as usize, Relaxed);
}

/// Fails if the program must stop. A break counts once.
pub(super) fn check() -> Result<(), Halt> {
    if FATAL.load(Relaxed) != 0 {
        return Err(Halt::Quit);
    }
    if BREAK.load(Relaxed) && BREAK.swap(false, Relaxed) {
        HAS_BROKEN.store(true, Relaxed);
        return Err(Halt::Break);
    }
    Ok(())
}

/// Would [`check`] fail?
pub(super) fn is_pending() -> bool {
    FATAL.load(Relaxed) != 0 || BREAK.load(Relaxed)
}

/// Has a program been stopped by the user, and not by a Ctrl-C in piped input?
pub fn was_interrupted() -> bool {
    HAS_BROKEN.load(Relaxed)
}

/// The status to end with, if something other than the program has decided it.
pub fn fatal() -> Option<Status> {
    [Status::Terminated, Status::BrokenPipe, Status::Refused]
        .into_iter()
        .find(|&status| status as usize == FATAL.load(Relaxed))
}
