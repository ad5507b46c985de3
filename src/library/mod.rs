//! The library: a front end like the others, whose user is another program.

mod findings;
mod host;
mod interpreter;
mod options;
mod values;

pub use findings::{Finding, check};
pub use host::Host;
pub use interpreter::Interpreter;
pub use options::Options;
pub use values::{Error, Picture, State, Tone, Value};

use mundart_dialect::DIALECTS;
use mundart_intake::{Alphabet, Intake};

/// What warnings call the file that the library was given.
const PROGRAM: &str = "program";

/// The names of the dialects.
pub fn dialects() -> impl Iterator<Item = &'static str> {
    DIALECTS.iter().map(|dialect| dialect.name)
}

/// The dialect that suits a program file best.
pub fn detect(file: &[u8]) -> &'static str {
    Intake::detect(file, &mut Alphabet::default()).name
}
