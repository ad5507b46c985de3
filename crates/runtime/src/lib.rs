//! Everything that a running program works on: variables, strings, arrays, the console, files and guest memory.
//!
//! A [`Machine`] holds that state and implements every operation of the intermediate form in full. The engines
//! are short cuts around [`Machine::execute`]. Nothing here calls the operating system: files and devices are the
//! [`Host`]'s, and keys, time and the screen go through the [`Console`].
//!
//! Nothing here waits, either. An operation that needs a key or time keeps what it has done so far in the machine,
//! and stops with a [`Wait`]. It is carried out again later, and then goes on from there. So it must do nothing before
//! it asks the console, or else only the first time.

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
mod machine;
mod memory;
mod narrowing;
mod print;
mod print_using;
mod processor;
mod shortcut;
mod stack;
mod stop;
mod texts;
mod tiny;
mod value;

pub use basicode::FIRST_FUNCTION_KEY;
pub use console::{Console, Draft, Drafted, Event, Key, LineEditor, Output, Purpose, Reflexes, Typed, Wait};
pub use files::{FileName, fill_last_record, host_error};
pub use host::{Absent, Clock, Deck, Drives, File, Foreign, Host, Linker, Medium, Paper, Ports, Printer, Values};
pub use inspect::{Held, Open};
pub use machine::{Attendant, Keep, Machine, Settings, Trap};
pub use memory::Rewritten;
pub use mundart_ir::Entered;
pub use mundart_z8000::BANNER as MONITOR_BANNER;
pub use shortcut::{Shortcut, shortcut};
pub use stack::Entry;
pub use stop::{Done, Halt, Outcome, Stop};
pub use texts::Text;
