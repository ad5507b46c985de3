//! The ELAN after `CALL`.
//!
//! ```text
//! rows ─scan─▶ tokens ─parse─▶ tree ─check─▶ checked nodes ─emit─▶ statements
//! ```
//!
//! The standard procedures and operators are declared in ELAN too, in the packets under `standard`. They are checked
//! before the first `CALL`.

mod check;
mod checked;
mod emit;
mod parse;
mod scan;
mod tree;
mod types;

pub(crate) use scan::scan;

use crate::builder::Builder;
use crate::scan::Token;
use check::{BasicNames, Lasting, check};
use checked::Program;
use emit::Emitter;
use parse::parse;

/// Each uses only those before it.
const STANDARD: [&str; 9] = [
    include_str!("standard/numbers.elan"),
    include_str!("standard/texts.elan"),
    include_str!("standard/patterns.elan"),
    include_str!("standard/files.elan"),
    include_str!("standard/dialogue.elan"),
    include_str!("standard/errors.elan"),
    include_str!("standard/dates.elan"),
    include_str!("standard/scanner.elan"),
    include_str!("standard/thesauri.elan"),
];

/// The ELAN of a program. Each `CALL` sees what the earlier ones have declared.
#[derive(Default)]
pub(crate) struct Elan {
    program: Program,
    scopes: Lasting,
    state: emit::State,
}

impl Elan {
    /// Checks the `rows` of a `CALL`, and emits its statements.
    pub(crate) fn translate(&mut self, out: &mut Builder, rows: &[scan::Row], basic: BasicNames) {
        if self.program.procedures.is_empty() {
            STANDARD.iter().for_each(|packet| self.read_standard(out, packet));
        }
        let (tokens, first_object) = (scan(rows), self.program.objects.len());
        let disables = tokens.iter().any(|(token, _)| matches!(token, Token::Name(name) if name == "disablestop"));
        let body = parse(tokens, out);
        let root = check(&body, out, &mut self.program, &mut self.scopes, Some(&mut *basic));
        let mut emitter = self.emitter(out);
        if disables {
            emitter.expect_errors();
        }
        emitter.root(&root, first_object);
    }

    /// The standard packets have no statements of their own, and all their variables start as zero or empty.
    fn read_standard(&mut self, out: &mut Builder, packet: &str) {
        let rows: Vec<_> = packet.lines().enumerate().map(|(row, text)| (row, text.as_bytes(), 0)).collect();
        let body = parse(scan(&rows), out);
        check(&body, out, &mut self.program, &mut self.scopes, None);
    }

    /// An error that has not been cleared is reported at `END`.
    pub(crate) fn end(&mut self, out: &mut Builder) {
        self.emitter(out).enable_stop();
    }

    /// Emits what follows the program's last statement.
    pub(crate) fn finish(&mut self, out: &mut Builder) {
        let mut emitter = self.emitter(out);
        emitter.handler();
        emitter.instances();
    }

    fn emitter<'a>(&'a mut self, out: &'a mut Builder) -> Emitter<'a> {
        Emitter::new(out, &self.program, &mut self.state)
    }
}
