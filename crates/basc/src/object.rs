//! The object file, `NAME.REL`. Machine code is made for the processor that runs it, so the file holds the checked
//! source with all that it includes.
//!
//! ```text
//! MUNDART OBJECT 1[ /D] CR LF   the program as text
//! ```

use mundart_dialect::{BASC, BASC_DEBUG, Dialect};
use mundart_syntax::ast::StatementKind;
use mundart_syntax::file::{self, OnReject};
use mundart_syntax::{Program, Script};
use std::collections::BTreeSet;

/// Without and with `/D`.
const HEADERS: [&[u8]; 2] = [b"MUNDART OBJECT 1\r\n", b"MUNDART OBJECT 1 /D\r\n"];

/// A compiled BASIC program.
#[derive(Debug)]
pub struct Object {
    pub(crate) debug: bool,
    /// The program.
    pub text: Vec<u8>,
}

impl Object {
    /// Reads an object file, if `bytes` are one.
    pub fn read(bytes: &[u8]) -> Option<Self> {
        let with = |debug: bool| Some(Self { debug, text: bytes.strip_prefix(HEADERS[usize::from(debug)])?.into() });
        with(false).or_else(|| with(true))
    }

    /// The object file.
    pub fn write(&self) -> Vec<u8> {
        [HEADERS[usize::from(self.debug)], &self.text].concat()
    }

    /// The dialect that it runs in.
    pub fn dialect(&self) -> &'static Dialect {
        if self.debug { &BASC_DEBUG } else { &BASC }
    }

    /// The names that it calls, in capitals.
    pub fn externals(&self) -> BTreeSet<String> {
        let script = Script::new(&self.program());
        let routines = script.statements().filter_map(|(_, statement)| match &statement.kind {
            StatementKind::Call(routine, _) => Some(routine.name.text.to_string()),
            _ => None,
        });
        routines.collect()
    }

    pub(crate) fn program(&self) -> Program {
        file::read(self.dialect(), "", &self.text, OnReject::Skip).program
    }
}
