//! What can be told about a program without running it: its syntax tree, the errors that it is certain to raise, and
//! from those its dialect and its terminal. No engine is needed for any of it.

mod detect;
mod faults;
mod habits;
pub mod reach;
mod renumbering;
pub mod stages;
mod terminal;
pub mod words;

pub use detect::best_dialect;
pub use faults::{certain_faults, is_line, misread_lines, script_of};
pub use habits::{expects_capitals, repeats_itself};
pub use renumbering::{calculated_jumps, renumber};
pub use terminal::best_terminal;
