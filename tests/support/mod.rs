//! Runs the built program in a folder of its own.
#![allow(dead_code, reason = "each test file uses a part")]

pub mod cases;
mod sandbox;
#[cfg(unix)]
pub mod terminal;

pub use sandbox::*;

pub const MUNDART: &str = env!("CARGO_BIN_EXE_mundart");
pub const ENGINES: [&str; 2] = ["vm", "native"];

impl Sandbox {
    /// Runs mundart with `arguments`, which are separated by blanks.
    pub fn mundart(&self, arguments: &str, keys: &str) -> Ran {
        finish(self.command(MUNDART, &arguments.split_whitespace().collect::<Vec<_>>()), keys.as_bytes())
    }
}
