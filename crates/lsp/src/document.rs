//! An open document, and where its bytes are in the editor, which counts UTF-16 units.

use lsp_types::{Position, Range};
use mundart_check::{Mention, mentions};
use mundart_dialect::{Dialect, SCP};
use mundart_intake::{Alphabet, Intake, Places, Refusal};
use mundart_syntax::file::{self, Form, Loaded};
use mundart_syntax::{Line, Program};
use std::collections::BTreeMap;
use std::rc::Rc;

pub(crate) struct Document {
    /// The lines of a translation are nowhere in the document, so they are left out.
    pub loaded: Loaded,
    pub mentions: Vec<Mention>,
    pub refusal: Option<Refusal>,
    pub places: Rc<Places>,
    /// By the number that a line's origin gives.
    rows: BTreeMap<usize, Row>,
}

/// The text of one line of BASIC, as it has been tidied.
pub(crate) struct Row {
    pub text: Vec<u8>,
    number: usize,
    places: Rc<Places>,
}

impl Document {
    pub fn new(dialect: Option<&'static Dialect>, text: &str) -> Self {
        let mut alphabet = Alphabet::default();
        let empty = |dialect| Loaded { program: Program::new(dialect), form: Form::Text, rejected: Vec::new() };
        let (bytes, loaded, refusal) = match Intake::new(dialect).read("", text.as_bytes(), &mut alphabet) {
            Ok(source) if source.mini.is_some() => (Vec::new(), empty(source.dialect()), None),
            Ok(source) => (source.bytes, source.loaded, None),
            Err(refusal) => (Vec::new(), empty(dialect.unwrap_or(&SCP)), Some(refusal)),
        };
        let places = Rc::new(Places::new(text, alphabet));
        let row = |(number, text)| (number, Row { text, number, places: places.clone() });
        let rows = file::rows(&bytes).into_iter().map(row).collect();
        Self { mentions: mentions(&loaded.program), loaded, refusal, places, rows }
    }

    pub fn dialect(&self) -> &'static Dialect {
        self.loaded.program.dialect
    }

    pub fn row(&self, number: usize) -> Option<&Row> {
        self.rows.get(&number)
    }

    pub fn row_of(&self, line: &Line) -> Option<&Row> {
        self.row(line.origin.as_ref()?.row?)
    }

    /// The first row with this line number.
    pub fn line(&self, number: u16) -> Option<&Row> {
        self.row_of(self.loaded.program.lines().find(|(_, line)| line.number == Some(number))?.1)
    }

    /// The line of the program that `position` is in.
    pub fn line_at(&self, position: Position) -> Option<(&Line, &Row)> {
        let mut lines = self.loaded.program.lines().filter_map(|(_, line)| Some((&**line, self.row_of(line)?)));
        lines.find(|(_, row)| (row.position(0).line..=row.position(row.text.len()).line).contains(&position.line))
    }

    pub fn range_of(&self, mention: &Mention) -> Option<Range> {
        Some(self.row_of(&mention.line)?.range(mention.columns.clone()))
    }

    /// The mention that the cursor is in, or else just behind.
    pub fn mention_at(&self, position: Position) -> Option<&Mention> {
        self.mentions.iter().rfind(|it| self.range_of(it).is_some_and(|range| touches(range, position)))
    }
}

impl Row {
    pub fn range(&self, bytes: std::ops::Range<usize>) -> Range {
        Range::new(self.position(bytes.start), self.position(bytes.end))
    }

    /// The bytes of the name or number that starts at `start`, or else of one character.
    pub fn word(&self, start: usize) -> std::ops::Range<usize> {
        let rest = self.text.get(start..).unwrap_or_default();
        let length = rest.iter().take_while(|&&byte| byte.is_ascii_alphanumeric() || byte == b'$').count();
        start..start + length.max(1)
    }

    fn position(&self, byte: usize) -> Position {
        let (line, column) = self.places.position(self.number, &self.text, byte);
        Position::new(line, column)
    }
}

pub(crate) fn touches(range: Range, position: Position) -> bool {
    (range.start..=range.end).contains(&position)
}
