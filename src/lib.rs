//! Classic BASICs inside another program.
//!
//! An [`Interpreter`] runs a program or a dialect's prompt a number of statements at a time, and never blocks. This is
//! all of mundart's API: the crates that it is built from change without notice.
//!
//! ```
//! use mundart::{Interpreter, Options, State, Value};
//!
//! let mut basic = Interpreter::open(b"10 INPUT A\n20 B=A*A:PRINT B", &Options::new(), ())?;
//! assert_eq!(basic.run(1000), State::NeedsKeys);
//! basic.type_text("12\n");
//! assert_eq!(basic.run(1000), State::Ended);
//! assert_eq!(basic.take_text(), "? 12\n 144 \n");
//! assert_eq!(basic.get("B"), Some(Value::Number(144.0)));
//! # Ok::<(), mundart::Error>(())
//! ```
//!
//! The default feature `program` builds the command line as well. Without it this is a small library that runs
//! programs in a virtual machine, on any target. The feature `native` adds machine code.

mod library;

pub use library::{Error, Finding, Host, Interpreter, Options, Picture, State, Tone, Value, check, detect, dialects};
