//! The front end of EUMEL BASIC, and of the ELAN that `CALL` embeds.
//!
//! Both languages are checked and translated in one pass, into the plainest statements of the shared syntax tree:
//! assignments, jumps and [primitives](mundart_syntax::Primitive). Loops, calls and the test that a variable has a
//! value are all spelt out, so the rest of the pipeline knows nothing of them.
//!
//! A program with faults becomes a script of nothing but those faults.

mod basic;
mod builder;
mod cursor;
mod elan;
mod routine;
mod scan;
mod value;
mod variable;

use mundart_syntax::{Program, Script};

/// Translates `program`.
pub fn translate(program: &Program) -> Script {
    let mut builder = builder::Builder::new(program);
    basic::translate(&mut builder);
    builder.finish()
}
