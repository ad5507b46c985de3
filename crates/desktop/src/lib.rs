//! The window, terminal picture and loudspeaker.
//!
//! These are the ways in which what `mundart-display` holds in memory reaches a person. A [`Window`] and a
//! [`Speaker`] may be missing, which is never an error: their `open` gives `None`. A [`TerminalView`] always works,
//! since it only computes bytes. The caller keeps its own thread and its own loop, and nothing calls back into it.
//!
//! `cargo run -p mundart-desktop --example tour` tries all three.

mod speaker;
mod terminal;
mod window;

pub use speaker::Speaker;
pub use terminal::{Scroll, TerminalView};
pub use window::{Event, Look, Window};
