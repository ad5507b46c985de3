//! What can be told about a program without running it: its syntax tree, the errors that it is certain to raise, and
//! from those its dialect. No engine is needed for any of it.

mod detect;
mod faults;
pub mod stages;

pub use detect::best_dialect;
pub use faults::{certain_faults, script_of};
