//! What the compiler prints, laid out as the original did. Its two columns of Z80 addresses give way to the row.

use crate::{Code, Compilation};
use mundart_syntax::Program;
use std::collections::BTreeSet;

impl Compilation {
    /// What the console shows: the lines at fault, and the count of errors.
    pub fn summary(&self) -> Vec<u8> {
        let marked = self.findings.iter().filter(|it| !matches!(it.code, Code::UndefinedLine(_)));
        [self.rows(marked.map(|it| it.row).collect()), self.verdict()].concat()
    }

    /// Every line with its faults, then the program's `machine_code` unless `/N` is given, and the count of errors.
    pub fn listing(&self, machine_code: impl FnOnce(&Program) -> String) -> Vec<u8> {
        let mut listing = self.rows((0..self.source.rows.len()).collect());
        if !self.switches.no_code && self.errors() == 0 {
            let code = machine_code(&self.program);
            listing.extend(code.lines().flat_map(|line| format!("\t** {}\n", line.trim_end()).into_bytes()));
        }
        [listing, self.verdict()].concat()
    }

    fn rows(&self, rows: BTreeSet<usize>) -> Vec<u8> {
        let mut text = Vec::new();
        for (index, row) in rows.into_iter().filter_map(|index| Some((index, self.source.rows.get(index)?))) {
            text.extend([format!("{:>10}\t", row.number).as_bytes(), &row.text, b"\n"].concat());
            let first = self.findings.partition_point(|it| it.row < index);
            for finding in self.findings[first..].iter().take_while(|it| it.row == index) {
                if !matches!(finding.code, Code::UndefinedLine(_)) {
                    text.extend(format!("\t\t{:1$}^ {2}\n", "", finding.column, finding.code.letters()).bytes());
                }
            }
        }
        text
    }

    fn verdict(&self) -> Vec<u8> {
        let missing = self.findings.iter().filter_map(|finding| match finding.code {
            Code::UndefinedLine(line) => Some(format!("Line {line:05} is undefined\n")),
            _ => None,
        });
        format!("{}\n{:05} Fatal Error(s)\n", missing.collect::<String>(), self.errors()).into()
    }
}
