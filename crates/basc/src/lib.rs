//! What the SCP compiler BASC and its linker add to the pipeline: their command lines, `%INCLUDE`, the faults that
//! are found before a program runs, the listing, and the object file. Nothing here touches a file.
//!
//! What a compiled program *means* is the dialect [`mundart_dialect::BASC`].

mod command;
mod constants;
mod finding;
mod listing;
mod object;
mod review;
mod source;

pub use command::{Compile, Device, Link, Switches};
pub use finding::{Code, Finding};
pub use object::Object;

use mundart_syntax::{Program, Script};
use source::Source;

/// A source file that has been compiled, with or without success.
pub struct Compilation {
    source: Source,
    program: Program,
    switches: Switches,
    /// The errors and warnings, in the order of the text.
    pub findings: Vec<Finding>,
}

impl Compilation {
    /// Compiles the file `name`. `read` fetches its text, and that of the files that it includes.
    pub fn new(
        name: &str,
        switches: Switches,
        read: &mut dyn FnMut(&str) -> std::io::Result<Vec<u8>>,
    ) -> std::io::Result<Self> {
        let (source, mut findings) = Source::gather(name, switches, read)?;
        let program = source.object(switches).program();
        let script = Script::new(&program);
        findings.extend(review::review(&program, &script, switches));
        findings.sort_by_key(|finding| (finding.row, finding.column));
        // The original mentions one overflow in a line, however many it has.
        findings.dedup_by_key(|it| (it.row, (it.code != Code::Overflow).then_some(it.column), it.code));
        Ok(Self { source, program, switches, findings })
    }

    /// What the linker takes, unless there was an error.
    pub fn object(&self) -> Option<Object> {
        (self.errors() == 0).then(|| self.source.object(self.switches))
    }

    /// The file and row that `finding` is in.
    pub fn origin(&self, finding: &Finding) -> Option<(&str, usize)> {
        self.source.rows.get(finding.row).map(|row| (&*row.file, row.number))
    }

    fn errors(&self) -> usize {
        self.findings.iter().filter(|finding| finding.code.is_fatal()).count()
    }
}
