//! A grid of characters with a cursor.
//!
//! Wrapping is lazy. After a character in the last column the cursor waits there, and moves to the next row only
//! when another character follows. So a full line followed by CR LF leaves no empty row, and the bottom right cell
//! can be filled without scrolling.

use crate::{Colours, Frame, font};

const MAX_SIDE: usize = 255;
const TAB_WIDTH: usize = 8;
const BACKSPACE: u8 = 8;

const CELL_WIDTH: usize = font::SIZE as usize;
/// One row of pixels keeps descenders off the line below.
const CELL_HEIGHT: usize = font::SIZE as usize + 1;

/// One place on a [`TextScreen`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cell {
    /// A Latin-1 code, never that of a control character.
    pub character: u8,
    /// The colours it was written in.
    pub colours: Colours,
}

impl Cell {
    fn blank(colours: Colours) -> Self {
        Self { character: b' ', colours }
    }
}

/// A screen of characters. Columns and rows count from 0 at the top left.
#[derive(Clone, Debug)]
pub struct TextScreen {
    columns: usize,
    cells: Vec<Cell>,
    /// Equal to `columns` while the cursor waits to wrap.
    column: usize,
    row: usize,
    cursor_visible: bool,
    colours: Colours,
    /// What the screen was last cleared with, and what scrolling brings in.
    blank: Cell,
}

impl TextScreen {
    pub(crate) fn new(columns: usize, rows: usize) -> Self {
        let [columns, rows] = [columns, rows].map(|side| side.clamp(1, MAX_SIDE));
        let colours = Colours::PLAIN;
        let blank = Cell::blank(colours);
        Self { columns, cells: vec![blank; columns * rows], column: 0, row: 0, cursor_visible: true, colours, blank }
    }

    /// The number of cells across.
    pub fn columns(&self) -> usize {
        self.columns
    }

    /// The number of cells down.
    pub fn rows(&self) -> usize {
        self.cells.len() / self.columns
    }

    /// The colours that characters are now written in.
    pub fn colours(&self) -> Colours {
        self.colours
    }

    /// Chooses the colours for the characters that follow, and for [`clear`](Self::clear).
    pub fn set_colours(&mut self, colours: Colours) {
        self.colours = colours;
    }

    /// The cursor's column and row, which are always on the screen.
    pub fn cursor(&self) -> (usize, usize) {
        (self.column.min(self.columns - 1), self.row)
    }

    /// Moves the cursor to the nearest place on the screen.
    pub fn set_cursor(&mut self, column: usize, row: usize) {
        self.column = column.min(self.columns - 1);
        self.row = row.min(self.rows() - 1);
    }

    /// Whether the cursor is drawn. At first it is.
    pub fn cursor_visible(&self) -> bool {
        self.cursor_visible
    }

    /// Shows or hides the cursor.
    pub fn set_cursor_visible(&mut self, visible: bool) {
        self.cursor_visible = visible;
    }

    /// Blanks the screen in the current colours, and moves the cursor to the top left.
    pub fn clear(&mut self) {
        self.blank = Cell::blank(self.colours);
        self.cells.fill(self.blank);
        self.set_cursor(0, 0);
    }

    /// What a cell holds when nothing has been written in it.
    pub fn blank(&self) -> Cell {
        self.blank
    }

    /// Writes Latin-1 text at the cursor, wrapping and scrolling as needed.
    ///
    /// CR goes to the start of the row, LF one row down and tab to the next multiple of eight columns. Backspace goes
    /// one cell back, even across a wrap, and erases nothing. Other control codes are ignored.
    pub fn write(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            match byte {
                b'\r' => self.column = 0,
                b'\n' => self.line_feed(),
                b'\t' => self.column = (self.column + 1).next_multiple_of(TAB_WIDTH).min(self.columns),
                BACKSPACE => self.step_back(),
                _ if font::is_printable(byte) => self.put(byte),
                _ => {}
            }
        }
    }

    fn put(&mut self, character: u8) {
        if self.column == self.columns {
            self.column = 0;
            self.line_feed();
        }
        self.cells[self.row * self.columns + self.column] = Cell { character, colours: self.colours };
        self.column += 1;
    }

    fn line_feed(&mut self) {
        if self.row + 1 < self.rows() {
            self.row += 1;
        } else {
            self.cells.copy_within(self.columns.., 0);
            self.cells[self.row * self.columns..].fill(self.blank);
        }
    }

    fn step_back(&mut self) {
        let index = (self.row * self.columns + self.column).saturating_sub(1);
        self.set_cursor(index % self.columns, index / self.columns);
    }

    /// The cell at a place, if that is on the screen.
    pub fn cell(&self, column: usize, row: usize) -> Option<Cell> {
        self.lines().nth(row)?.get(column).copied()
    }

    /// The rows of cells, from the top.
    pub fn lines(&self) -> impl Iterator<Item = &[Cell]> {
        self.cells.chunks(self.columns)
    }

    /// The characters, each row ended by LF, without blanks at the end of a row or empty rows at the bottom.
    pub fn text(&self) -> String {
        let mut text = String::new();
        for line in self.lines() {
            text.extend(line.iter().map(|cell| char::from(cell.character)));
            text.truncate(text.trim_end_matches(' ').len());
            text.push('\n');
        }
        let kept = text.trim_end_matches('\n');
        if kept.is_empty() { String::new() } else { format!("{kept}\n") }
    }

    /// The pixels, 8 by 9 to a cell. The cursor is a cell in reverse video.
    pub fn render(&self) -> Frame {
        let width = self.columns * CELL_WIDTH;
        let border = self.blank.colours.background;
        let mut pixels = vec![border; width * self.rows() * CELL_HEIGHT];
        for (index, cell) in self.cells.iter().enumerate() {
            let (column, row) = (index % self.columns, index / self.columns);
            let under_cursor = self.cursor_visible && (column, row) == self.cursor();
            let colours = if under_cursor { cell.colours.reversed() } else { cell.colours };
            let corner = row * CELL_HEIGHT * width + column * CELL_WIDTH;
            for y in 0..CELL_HEIGHT {
                pixels[corner + y * width..][..CELL_WIDTH].fill(colours.background);
            }
            for (x, y) in font::strokes(cell.character) {
                pixels[corner + usize::from(y) * width + usize::from(x)] = colours.foreground;
            }
        }
        Frame::new(width, &pixels, border)
    }
}
