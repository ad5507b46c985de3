//! An open document, and where its bytes are in the editor, which counts UTF-16 units.

use lsp_types::{Position, Range};
use mundart_check::{Mention, mentions};
use mundart_dialect::Dialect;
use mundart_syntax::Line;
use mundart_syntax::file::{self, Loaded, OnReject};
use std::collections::BTreeMap;

pub(crate) struct Document {
    pub loaded: Loaded,
    pub mentions: Vec<Mention>,
    /// By the number that a line's origin gives.
    rows: BTreeMap<usize, Row>,
}

/// The text of one line of BASIC.
pub(crate) struct Row {
    pub text: Vec<u8>,
    /// The editor's line on which it starts.
    first: u32,
}

impl Document {
    pub fn new(dialect: Option<&'static Dialect>, text: &str) -> Self {
        let bytes = text.as_bytes();
        let dialect = dialect.unwrap_or_else(|| mundart_session::best_dialect(bytes));
        let loaded = file::read(dialect, "", bytes, OnReject::Skip);
        let (mut rows, mut first) = (BTreeMap::new(), 0);
        for (number, text) in file::rows(bytes) {
            let row = Row { text, first };
            first = row.position(row.text.len()).line + 1;
            rows.insert(number, row);
        }
        Self { mentions: mentions(&loaded.program), loaded, rows }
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
        lines.find(|(_, row)| (row.first..=row.position(row.text.len()).line).contains(&position.line))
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
        let rest = String::from_utf8_lossy(self.text.get(start..).unwrap_or_default());
        let length = rest.bytes().take_while(|&byte| byte.is_ascii_alphanumeric() || byte == b'$').count();
        start..start + length.max(rest.chars().next().map_or(0, char::len_utf8))
    }

    /// LF CR continues a line of BASIC, and is two line ends to an editor.
    fn position(&self, byte: usize) -> Position {
        let before = String::from_utf8_lossy(self.text.get(..byte).unwrap_or(&self.text));
        let last = before.rsplit('\n').next().unwrap_or_default();
        Position::new(self.first + 2 * before.matches('\n').count() as u32, last.encode_utf16().count() as u32)
    }
}

pub(crate) fn touches(range: Range, position: Position) -> bool {
    (range.start..=range.end).contains(&position)
}
