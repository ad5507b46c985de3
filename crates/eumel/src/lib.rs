//! The front end of EUMEL BASIC, and of the ELAN that `CALL` embeds.
//!
//! Both languages are checked here, and translated into the plainest statements of the shared syntax tree:
//! assignments, jumps and [primitives](mundart_syntax::Primitive). Loops, calls and the test that a variable has a
//! value are all spelt out, so the rest of the pipeline knows nothing of them.
//!
//! A program with faults becomes a script of nothing but those faults.
//!
//! Each module uses only those before it: `scan`, `cursor`, `value`, `variable`, `builder`, `access`, `elan`, `basic`.

mod access;
mod basic;
mod builder;
mod cursor;
mod elan;
mod scan;
mod value;
mod variable;

pub use basic::renumber;

use mundart_syntax::{Program, Script};

/// The words of each row, read as BASIC if it has a number and else as ELAN.
pub fn words(program: &Program) -> Vec<Vec<String>> {
    let spell = |(token, _)| match token {
        scan::Token::Name(word) | scan::Token::Sign(word) | scan::Token::Number(word) => word,
        scan::Token::Text(text) => format!("\"{}\"", String::from_utf8_lossy(&text)),
        scan::Token::Bad(cause) => format!("({cause})"),
    };
    let row = |text: &[u8]| match scan::basic(text, 0, 0).split_first() {
        Some(((scan::Token::Number(_), _), rest)) if !text.starts_with(b"     ") => rest.to_vec(),
        _ => elan::scan(&[(0, text, 0)]),
    };
    program.lines().map(|(_, line)| row(line.code()).into_iter().map(spell).collect()).collect()
}

/// Translates `program`.
pub fn translate(program: &Program) -> Script {
    let mut builder = builder::Builder::new(program);
    basic::translate(&mut builder);
    builder.finish()
}
