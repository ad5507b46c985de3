//! A text as an editor shows it: its colours, its faults, help for its words, and where its names lead. The language
//! server and the web page both ask here, and read the text afresh after each change.

mod changes;
mod colours;
mod following;
mod help;
mod marks;
mod navigation;
mod position;

pub use changes::Change;
pub use colours::Colour;
pub use following::text_of;
pub use help::{Completion, Help};
pub use marks::Mark;
pub use position::{Position, Range};

use mundart_check::{Mention, mentions};
use mundart_dialect::{Dialect, SCP};
use mundart_intake::{Alphabet, Intake, Places, Refusal};
use mundart_syntax::file::{self, Form, Loaded};
use mundart_syntax::{Line, Program};
use position::{Start, touches};
use std::collections::BTreeMap;
use std::rc::Rc;

/// A text that has been read.
pub struct Document {
    text: String,
    starts: Vec<Start>,
    /// The lines of a translation are nowhere in the document, so they are left out.
    loaded: Loaded,
    mini: Option<mundart_mini::Program>,
    mentions: Vec<Mention>,
    refusal: Option<Refusal>,
    places: Rc<Places>,
    /// By the number that a line's origin gives.
    rows: BTreeMap<usize, Row>,
}

/// The text of one line of BASIC, as it has been tidied.
struct Row {
    text: Vec<u8>,
    number: usize,
    places: Rc<Places>,
}

impl Document {
    /// Reads `text`, in the dialect that suits it if none is given.
    pub fn new(dialect: Option<&'static Dialect>, text: &str) -> Self {
        let mut alphabet = Alphabet::default();
        let empty = |dialect| Loaded { program: Program::new(dialect), form: Form::Text, rejected: Vec::new() };
        let (bytes, loaded, mini, refusal) = match Intake::new(dialect).read("", text.as_bytes(), &mut alphabet) {
            Ok(source) if source.mini.is_some() => {
                (source.bytes, empty(source.loaded.program.dialect), source.mini, None)
            }
            Ok(source) => (source.bytes, source.loaded, None, None),
            Err(refusal) => (Vec::new(), empty(dialect.unwrap_or(&SCP)), None, Some(refusal)),
        };
        let places = Rc::new(Places::new(text, alphabet));
        let row = |(number, text)| (number, Row { text, number, places: places.clone() });
        let rows = file::rows(&bytes).into_iter().map(row).collect();
        let (text, starts) = (text.into(), position::starts(text));
        Self { text, starts, mentions: mentions(&loaded.program), loaded, mini, refusal, places, rows }
    }

    /// The text that it was made from.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The lines that the text has.
    pub fn program(&self) -> &Program {
        &self.loaded.program
    }

    /// How many units of UTF-16 are before `position`.
    pub fn offset(&self, position: Position) -> u32 {
        self.starts.get(position.line as usize).map_or(0, |start| start.unit + position.column)
    }

    /// The reverse of that.
    pub fn position(&self, offset: u32) -> Position {
        let line = self.starts.partition_point(|start| start.unit <= offset) - 1;
        Position { line: line as u32, column: offset - self.starts[line].unit }
    }

    /// The number of the line that `position` is in.
    pub fn number_at(&self, position: Position) -> Option<u16> {
        self.line_at(position)?.0.number
    }

    /// Where the line `number` starts.
    pub fn start_of_line(&self, number: u16) -> Option<Position> {
        Some(self.line(number)?.position(0))
    }

    /// The dialect that was given or detected.
    pub fn dialect(&self) -> &'static Dialect {
        self.loaded.program.dialect
    }

    fn row(&self, number: usize) -> Option<&Row> {
        self.rows.get(&number)
    }

    fn row_of(&self, line: &Line) -> Option<&Row> {
        self.row(line.origin.as_ref()?.row?)
    }

    /// The first row with this line number.
    fn line(&self, number: u16) -> Option<&Row> {
        self.row_of(self.loaded.program.lines().find(|(_, line)| line.number == Some(number))?.1)
    }

    /// The line of the program that `position` is in.
    fn line_at(&self, position: Position) -> Option<(&Line, &Row)> {
        let mut lines = self.loaded.program.lines().filter_map(|(_, line)| Some((&**line, self.row_of(line)?)));
        lines.find(|(_, row)| (row.position(0).line..=row.position(row.text.len()).line).contains(&position.line))
    }

    fn range_of(&self, mention: &Mention) -> Option<Range> {
        Some(self.row_of(&mention.line)?.range(mention.columns.clone()))
    }

    /// The mention that the cursor is in, or else just behind.
    fn mention_at(&self, position: Position) -> Option<&Mention> {
        self.mentions.iter().rfind(|it| self.range_of(it).is_some_and(|range| touches(&range, position)))
    }
}

impl Row {
    fn range(&self, bytes: std::ops::Range<usize>) -> Range {
        self.position(bytes.start)..self.position(bytes.end)
    }

    /// The bytes of the name or number that starts at `start`, or else of one character.
    fn word(&self, start: usize) -> std::ops::Range<usize> {
        let rest = self.text.get(start..).unwrap_or_default();
        let length = rest.iter().take_while(|&&byte| byte.is_ascii_alphanumeric() || byte == b'$').count();
        start..start + length.max(1)
    }

    /// The bytes of the number at its start.
    fn label(&self) -> std::ops::Range<usize> {
        let start = self.text.len() - self.text.trim_ascii_start().len();
        start..start + self.text[start..].iter().take_while(|byte| byte.is_ascii_digit()).count()
    }

    fn position(&self, byte: usize) -> Position {
        let (line, column) = self.places.position(self.number, &self.text, byte);
        Position { line, column }
    }
}
