//! The source text, with the files that it includes, and the faults of whole lines.

use crate::{Code, Finding, Object, Switches};
use mundart_dialect::BASC;
use mundart_syntax::file;
use mundart_syntax::{Entry, tokens};
use std::borrow::Cow;
use std::io;
use std::rc::Rc;

const LONGEST_LINE: usize = 253;
const MOST_ROWS: usize = 60_000;
const INCLUDE: &[u8] = b"%INCLUDE";

pub(crate) struct Row {
    pub file: Rc<str>,
    pub number: usize,
    pub text: Vec<u8>,
    /// How much of the text is compiled.
    kept: usize,
}

#[derive(Default)]
pub(crate) struct Source {
    pub rows: Vec<Row>,
}

struct Gatherer<'a> {
    source: Source,
    findings: Vec<Finding>,
    switches: Switches,
    read: &'a mut dyn FnMut(&str) -> io::Result<Vec<u8>>,
    last_number: Option<u16>,
}

impl Source {
    pub(crate) fn gather(
        name: &str,
        switches: Switches,
        read: &mut dyn FnMut(&str) -> io::Result<Vec<u8>>,
    ) -> io::Result<(Self, Vec<Finding>)> {
        let mut gatherer =
            Gatherer { source: Self::default(), findings: Vec::new(), switches, read, last_number: None };
        gatherer.take_file(name, false)?;
        Ok((gatherer.source, gatherer.findings))
    }

    /// Each row is one line of its program.
    pub(crate) fn object(&self, switches: Switches) -> Object {
        let lines: Vec<_> = self.rows.iter().map(|row| file::text_row(&row.text[..row.kept])).collect();
        Object { debug: switches.debug, text: lines.concat() }
    }
}

/// Where the `_` is that joins the next row to this one. In a string, a remark or `DATA` it is a plain character, and
/// only there would a `+` in its place not become a token.
fn continuation_mark(text: &[u8]) -> Option<usize> {
    let before = text.trim_ascii_end().strip_suffix(b"_")?;
    let Entry { line, .. } = Entry::read(&BASC, &[before, b"+"].concat()).ok()?;
    tokens(&BASC, line.code()).last()?.1.keyword().map(|_| before.len())
}

impl Gatherer<'_> {
    fn take_file(&mut self, name: &str, is_included: bool) -> io::Result<()> {
        let (bytes, file) = ((self.read)(name)?, Rc::<str>::from(name));
        let mut rows = file::rows(&bytes).into_iter().filter(|(_, text)| !text.trim_ascii().is_empty());
        while let Some((number, mut text)) = rows.next() {
            while let Some(mark) = continuation_mark(&text)
                && let Some((_, more)) = rows.next()
            {
                text.splice(mark.., [b'\n'].into_iter().chain(more));
            }
            if self.source.rows.len() == MOST_ROWS {
                return Err(io::Error::other(format!("a program can have {MOST_ROWS} lines")));
            }
            self.take_row(Row { file: file.clone(), number, kept: text.len(), text }, is_included);
        }
        Ok(())
    }

    fn take_row(&mut self, mut row: Row, is_included: bool) {
        let index = self.source.rows.len();
        let start = row.text.iter().take_while(|byte| byte.is_ascii_digit() || byte.is_ascii_whitespace()).count();
        let included =
            row.text[start..].split_at_checked(INCLUDE.len()).filter(|(word, _)| word.eq_ignore_ascii_case(INCLUDE));
        let included = included.map(|(_, name)| String::from_utf8_lossy(name).trim().trim_matches('"').to_owned());
        if included.is_some() {
            row.kept = start;
        }
        if row.text.split(|&byte| byte == b'\n').any(|part| part.len() > LONGEST_LINE) {
            self.find(index, LONGEST_LINE, Code::LongLine, format!("a line can have {LONGEST_LINE} characters"));
            row.kept = start.min(LONGEST_LINE);
        }
        match Entry::read(&BASC, &row.text[..row.kept]) {
            Ok(entry) => self.check_entry(index, start, &entry, included.is_some()),
            Err(fault) => {
                self.find(index, start, Code::of(fault.kind).unwrap_or(Code::Syntax), fault.cause);
                row.kept = 0;
            }
        }
        self.source.rows.push(row);
        match included {
            Some(_) if is_included => self.find(index, start, Code::Include, "an included file cannot include another"),
            Some(name) => {
                if let Err(error) = self.take_file(&name, true) {
                    self.find(index, start, Code::Include, format!("{name}: {error}"));
                }
            }
            None => {}
        }
    }

    fn check_entry(&mut self, row: usize, start: usize, entry: &Entry, includes: bool) {
        if entry.overflows > 0 {
            self.find(row, start, Code::Overflow, "a constant is too large");
        }
        match entry.line.number {
            _ if self.switches.unnumbered => {}
            None if includes => {}
            None => self.find(row, 0, Code::Syntax, "the line has no number; /C allows that"),
            number if number <= self.last_number => self.find(row, 0, Code::Sequence, "line numbers must go up"),
            number => self.last_number = number,
        }
    }

    fn find(&mut self, row: usize, column: usize, code: Code, cause: impl Into<Cow<'static, str>>) {
        self.findings.push(Finding { code, cause: cause.into(), row, column });
    }
}
