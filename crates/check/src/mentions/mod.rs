//! Who mentions what: the index behind `xref`, the language server and the checks on names.
//!
//! It is read from the words of each line wherever that can be done, so a line with a syntax error still counts.

mod eumel;
mod tiny;
mod tokenised;

use mundart_analysis::words::column;
use mundart_dialect::{Dialect, Lexis};
use mundart_syntax::ast::Offset;
use mundart_syntax::{Line, Program};
use std::ops::Range;
use std::rc::Rc;

/// Something that a line can mention. A name is its significant characters in capitals, with its suffix.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Subject {
    /// A line, which need not exist.
    Line(u16),
    /// A plain variable.
    Variable(String),
    /// An array.
    Array(String),
    /// A function of the program's own, with its `FN`.
    Function(String),
}

/// One place where a program names something.
#[derive(Clone, Debug)]
pub struct Mention {
    /// What it names.
    pub subject: Subject,
    /// The name in capitals, with the characters that do not count.
    pub written: String,
    /// Is this the function's `DEF`, or the array's `DIM`?
    pub defines: bool,
    /// The line that it is in.
    pub line: Rc<Line>,
    /// Its place in that line.
    pub at: Offset,
    /// The bytes that it takes in the line as its author wrote it.
    pub columns: Range<usize>,
}

impl Mention {
    fn new(dialect: &Dialect, line: &Rc<Line>, stored: Range<usize>, subject: Subject) -> Self {
        let written = match &subject {
            Subject::Line(number) => number.to_string(),
            Subject::Variable(name) | Subject::Array(name) | Subject::Function(name) => name.clone(),
        };
        let start = column(dialect, line, stored.start);
        let end = match subject {
            // A stored line number is binary, so its digits are counted in the text.
            Subject::Line(_) => {
                start + line.locate(dialect, 0).0.iter().skip(start).take_while(|byte| byte.is_ascii_digit()).count()
            }
            _ => column(dialect, line, stored.end.saturating_sub(1)) + 1,
        };
        Self { subject, written, defines: false, line: line.clone(), at: stored.start as Offset, columns: start..end }
    }
}

/// Every mention in `program`, line by line.
pub fn mentions(program: &Program) -> Vec<Mention> {
    let (dialect, lines) = (program.dialect, program.lines());
    match dialect.rules.lexis {
        Lexis::Words | Lexis::Crunched | Lexis::Crowded => {
            lines.flat_map(|(_, line)| tokenised::mentions(dialect, line)).collect()
        }
        Lexis::Eumel => lines.flat_map(|(_, line)| eumel::mentions(dialect, line)).collect(),
        Lexis::Tiny => tiny::mentions(program),
    }
}
