//! Reaching the display's server, and outliving it. When its connection breaks, Xlib ends the process, and with it the
//! program in memory.
#![expect(unsafe_code, reason = "two calls of Xlib, which `winit` has loaded already")]

use std::ffi::{c_int, c_void};
use std::sync::atomic::{AtomicBool, Ordering};
use winit::event_loop::EventLoop;
use winit::raw_window_handle::{HasDisplayHandle, RawDisplayHandle};

type Connection = *mut c_void;
type SetReport = unsafe extern "C" fn(extern "C" fn(Connection) -> c_int) -> *mut c_void;
type SetExit = unsafe extern "C" fn(Connection, extern "C" fn(Connection, *mut c_void), *mut c_void);

static IS_LOST: AtomicBool = AtomicBool::new(false);

/// A desktop that has both is asked through X11, where it draws its own title bar.
pub(super) fn connect() -> Option<EventLoop<()>> {
    let builder = &mut EventLoop::builder();
    #[cfg(target_os = "linux")]
    if std::env::var_os("DISPLAY").is_some_and(|name| !name.is_empty()) {
        winit::platform::x11::EventLoopBuilderExtX11::with_x11(builder);
    }
    builder.build().ok()
}

pub(super) fn is_lost() -> bool {
    IS_LOST.load(Ordering::Relaxed)
}

pub(super) fn give_up() {
    IS_LOST.store(true, Ordering::Relaxed);
}

/// Has Xlib only note the loss. Before version 1.7 it cannot be kept from ending the process.
pub(super) fn watch(owner: &impl HasDisplayHandle) -> Option<()> {
    extern "C" fn report(_: Connection) -> c_int {
        give_up();
        0
    }
    extern "C" fn go_on(_: Connection, _: *mut c_void) {}

    let RawDisplayHandle::Xlib(handle) = owner.display_handle().ok()?.as_raw() else { return None };
    // SAFETY: the library stays loaded for `winit`, the types are those of Xlib.h, and the connection is open.
    unsafe {
        let xlib = libloading::Library::new("libX11.so.6").ok()?;
        xlib.get::<SetExit>(b"XSetIOErrorExitHandler").ok()?(handle.display?.as_ptr(), go_on, std::ptr::null_mut());
        xlib.get::<SetReport>(b"XSetIOErrorHandler").ok()?(report);
    }
    Some(())
}
