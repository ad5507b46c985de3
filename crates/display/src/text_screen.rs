//! A grid of characters with a cursor.
//!
//! Wrapping is lazy. After a character in the last column the cursor waits there, and moves to the next row only
//! when another character follows. So a full line followed by CR LF leaves no empty row, and the bottom right cell
//! can be filled without scrolling.

use crate::look::Look;
use crate::{Action, Colour, Colours, Emphasis, Frame, Part, font};
use std::collections::VecDeque;
use std::ops::Range;

const MAX_SIDE: usize = 255;
/// The most rows that are kept after they have scrolled away.
const MAX_PAST: usize = 1000;
const TAB_WIDTH: usize = 8;

const CELL_WIDTH: usize = font::SIZE as usize;
/// One row of pixels keeps descenders off the line below.
const CELL_HEIGHT: usize = font::SIZE as usize + 1;

/// One place on a [`TextScreen`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cell {
    /// Never a control character.
    pub character: char,
    /// The colours it was written in.
    pub colours: Colours,
    /// How it stands out.
    pub emphasis: Emphasis,
}

impl Cell {
    fn blank(colours: Colours) -> Self {
        Self { character: ' ', colours, emphasis: Emphasis::default() }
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
    saved: (usize, usize),
    look: Look,
    /// What the screen was last cleared with, and what scrolling brings in.
    blank: Cell,
    /// The last rows that have scrolled off the top, and how many have done so in all.
    past: (VecDeque<Vec<Cell>>, u64),
    bells: u64,
}

impl TextScreen {
    pub(crate) fn new(columns: usize, rows: usize) -> Self {
        let [columns, rows] = [columns, rows].map(|side| side.clamp(1, MAX_SIDE));
        let (look, blank) = (Look::new(Colours::PLAIN), Cell::blank(Colours::PLAIN));
        Self {
            columns,
            cells: vec![blank; columns * rows],
            column: 0,
            row: 0,
            cursor_visible: true,
            saved: (0, 0),
            look,
            blank,
            past: Default::default(),
            bells: 0,
        }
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
        self.look.colours
    }

    /// Chooses the colours for the characters that follow, and for [`clear`](Self::clear).
    pub fn set_colours(&mut self, colours: Colours) {
        self.look.colours = colours;
    }

    /// The cursor's column and row, which are always on the screen.
    pub fn cursor(&self) -> (usize, usize) {
        (self.column.min(self.columns - 1), self.row)
    }

    /// Takes a cursor that waits in the last column to the next row.
    pub fn wrap(&mut self) {
        if self.column == self.columns {
            self.column = 0;
            self.line_feed();
        }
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
        self.blank = Cell::blank(self.colours());
        self.cells.fill(self.blank);
        self.set_cursor(0, 0);
    }

    /// What a cell holds when nothing has been written in it.
    pub fn blank(&self) -> Cell {
        self.blank
    }

    /// Does what `action` says, wrapping and scrolling as needed.
    pub fn apply(&mut self, action: Action) {
        let (column, row) = self.cursor();
        let (start, here) = (row * self.columns, row * self.columns + column);
        let (whole_row, whole_screen) = (start..start + self.columns, 0..self.cells.len());
        match action {
            Action::Print(character) => self.put(character),
            Action::Bell => self.bells += 1,
            Action::Return => self.column = 0,
            Action::LineFeed => self.line_feed(),
            Action::ReverseFeed if row == 0 => self.shift(whole_screen, self.columns as isize),
            Action::ReverseFeed => self.row -= 1,
            Action::Tab => self.column = (self.column + 1).next_multiple_of(TAB_WIDTH).min(self.columns),
            Action::Back => self.step_back(),
            Action::Across(count) => self.set_cursor(column.saturating_add_signed(count.into()), row),
            Action::Down(count) => self.set_cursor(column, row.saturating_add_signed(count.into())),
            Action::Column(column) => self.set_cursor(column.into(), row),
            Action::Place(column, row) => self.set_cursor(column.into(), row.into()),
            Action::SavePlace => self.saved = (column, row),
            Action::RestorePlace => self.set_cursor(self.saved.0, self.saved.1),
            Action::EraseScreen(part) => self.erase(whole_screen, here, part),
            Action::EraseRow(part) => self.erase(whole_row, here, part),
            Action::ShiftRows(count) => self.shift(start..whole_screen.end, isize::from(count) * self.columns as isize),
            Action::ShiftCells(count) => self.shift(here..whole_row.end, count.into()),
            Action::Look(number) => self.look.change(number),
            Action::Foreground(rgb) => self.look.colours.foreground = Colour::nearest(rgb),
            Action::Background(rgb) => self.look.colours.background = Colour::nearest(rgb),
            Action::ShowCursor(visible) => self.cursor_visible = visible,
        }
    }

    fn erase(&mut self, whole: Range<usize>, here: usize, part: Part) {
        let cells = match part {
            Part::Rest => here..whole.end,
            Part::Start => whole.start..here + 1,
            Part::Whole => whole,
        };
        self.cells[cells].fill(self.blank);
    }

    /// Moves the contents of `cells` towards their end, or their start if `distance` is negative.
    fn shift(&mut self, cells: Range<usize>, distance: isize) {
        let cells = &mut self.cells[cells];
        let (lost, kept) =
            (distance.unsigned_abs().min(cells.len()), cells.len().saturating_sub(distance.unsigned_abs()));
        if distance < 0 {
            cells.copy_within(lost.., 0);
            cells[kept..].fill(self.blank);
        } else {
            cells.copy_within(..kept, lost);
            cells[..lost].fill(self.blank);
        }
    }

    fn put(&mut self, character: char) {
        self.wrap();
        self.cells[self.row * self.columns + self.column] =
            Cell { character, colours: self.look.shown(), emphasis: self.look.emphasis };
        self.column += 1;
    }

    fn line_feed(&mut self) {
        if self.row + 1 < self.rows() {
            self.row += 1;
        } else {
            let (rows, count) = &mut self.past;
            let mut row = (rows.len() == MAX_PAST).then(|| rows.pop_front()).flatten().unwrap_or_default();
            self.cells[..self.columns].clone_into(&mut row);
            rows.push_back(row);
            *count += 1;
            self.shift(0..self.cells.len(), -(self.columns as isize));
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

    /// How many rows have scrolled off the top.
    pub fn scrolled(&self) -> u64 {
        self.past.1
    }

    /// Those of them that came after the first `count`, as far as they are still kept. The oldest is first.
    pub fn scrolled_since(&self, count: u64) -> impl Iterator<Item = &[Cell]> {
        let (rows, all) = &self.past;
        let new = all.saturating_sub(count).min(rows.len() as u64) as usize;
        rows.range(rows.len() - new..).map(Vec::as_slice)
    }

    /// How often the bell has rung.
    pub fn bells(&self) -> u64 {
        self.bells
    }

    /// The characters, each row ended by LF, without blanks at the end of a row or empty rows at the bottom.
    pub fn text(&self) -> String {
        let mut text = String::new();
        for line in self.lines() {
            text.extend(line.iter().map(|cell| cell.character));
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
            if cell.emphasis.is_underlined {
                pixels[corner + (CELL_HEIGHT - 1) * width..][..CELL_WIDTH].fill(colours.foreground);
            }
            for (x, y) in font::strokes(cell.character) {
                pixels[corner + usize::from(y) * width + usize::from(x)] = colours.foreground;
            }
        }
        Frame::new(width, &pixels, border)
    }
}
