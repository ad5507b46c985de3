//! The functions that cross the border of WebAssembly. Both ways, the message lies in one buffer.
//!
//! The page calls `reserve`, writes a request there, and calls `answer`, which puts the answer in its place.

#![allow(unsafe_code, reason = "naming a function for the linker, or declaring a foreign one, counts as unsafe")]

use crate::Core;
use std::cell::RefCell;
use std::time::Duration;

// SAFETY: `web/src/core.ts` supplies the function with this type, and instantiation fails without it.
#[link(wasm_import_module = "page")]
unsafe extern "C" {
    safe fn milliseconds() -> f64;
}

thread_local! {
    static CORE: RefCell<Core> = RefCell::new(Core::new(|| Duration::from_micros((milliseconds() * 1e3) as u64)));
    static BUFFER: RefCell<Vec<u8>> = const { RefCell::new(Vec::new()) };
}

// SAFETY: nothing else in the module has one of these three names.
#[unsafe(no_mangle)]
extern "C" fn reserve(length: usize) -> *mut u8 {
    BUFFER.set(vec![0; length]);
    buffer()
}

/// Gives the length of the answer.
#[unsafe(no_mangle)]
extern "C" fn answer() -> usize {
    BUFFER.set(CORE.with_borrow_mut(|core| core.answer(&BUFFER.take())));
    BUFFER.with_borrow(Vec::len)
}

#[unsafe(no_mangle)]
extern "C" fn buffer() -> *mut u8 {
    BUFFER.with_borrow_mut(Vec::as_mut_ptr)
}
