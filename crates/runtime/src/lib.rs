//! Everything that a running program works on: variables, strings, arrays, the console, files and guest memory.
//!
//! A [`Machine`] holds that state and implements every operation of the intermediate form in full. The engines
//! are short cuts around [`Machine::execute`]. Nothing here calls the operating system: all input and output goes
//! through the [`Host`].

mod answers;
mod arrays;
mod basicode;
mod builtin;
mod console;
mod data;
mod eumel;
mod execute;
mod files;
mod frames;
mod host;
mod input;
mod inspect;
mod ledger;
mod machine;
mod narrowing;
mod print;
mod print_using;
mod processor;
mod stack;
mod stop;
mod texts;
mod tiny;
mod value;

pub use basicode::FIRST_FUNCTION_KEY;
pub use console::{Console, Typed};
pub use files::{FileName, fill_last_record, host_error};
pub use host::{Contents, Drives, File, Foreign, Host, Medium, NoDrives, Purpose, Tone, Values};
pub use inspect::{Held, Open};
pub use machine::{Keep, Machine, Settings, Trap};
pub use processor::LOWEST_MEMORY_TOP;
pub use stack::Entry;
pub use stop::{Done, Halt, Outcome, Stop};
pub use texts::Text;
