//! A text screen as terminal characters, one for one.
//!
//! On a small terminal only a part fits. That part holds the cursor when
//! it is visible, and as much of the text as it can. Otherwise it stays where it was, so that a game does not jump.

use super::grid::{Glyph, Grid};
use mundart_display::TextScreen;

/// The cell of the screen that is at the terminal's top left.
#[derive(Debug, Default)]
pub(super) struct Viewport {
    left: usize,
    top: usize,
}

impl Viewport {
    pub(super) fn lay_out(&mut self, screen: &TextScreen, has_cursor: bool, columns: usize, rows: usize) -> Grid {
        let cursor = (has_cursor && screen.cursor_visible()).then(|| screen.cursor());
        let (used_columns, used_rows): (Vec<_>, Vec<_>) = written(screen).chain(cursor).unzip();
        self.left = follow(self.left, columns, &used_columns, cursor.map(|(column, _)| column));
        self.top = follow(self.top, rows, &used_rows, cursor.map(|(_, row)| row));

        let mut grid = Grid::new(columns, rows);
        for (row, line) in screen.lines().skip(self.top).enumerate() {
            for (column, cell) in line.iter().skip(self.left).enumerate() {
                grid.set((column, row), Glyph::new(cell.character, cell.colours));
            }
        }
        grid.cursor = cursor.map(|(column, row)| (column - self.left, row - self.top));
        grid.prefer_plain(screen.blank().colours.background);
        grid
    }
}

/// The column and row of each cell that is not blank.
fn written(screen: &TextScreen) -> impl Iterator<Item = (usize, usize)> {
    let cells = screen.lines().flatten().enumerate();
    cells
        .filter(|&(_, &cell)| cell != screen.blank())
        .map(|(index, _)| (index % screen.columns(), index / screen.columns()))
}

/// Along one axis, the new start of a view that has `room` cells and began at `start`.
fn follow(start: usize, room: usize, used: &[usize], cursor: Option<usize>) -> usize {
    let ending_at = |cell: usize| cell.saturating_sub(room - 1);
    let first = used.iter().copied().min().unwrap_or(0);
    let last = used.iter().copied().max().unwrap_or(0);
    let start = start.max(first).min(ending_at(last));
    cursor.map_or(start, |cursor| start.clamp(ending_at(cursor), cursor))
}
