//! A display drawn on an ANSI terminal.
//!
//! Each state of the display is first laid out as a [`Grid`] of terminal characters, by [`text`] or by [`braille`].
//! The view remembers the grid that the terminal shows, and sends only the characters that differ. It uses the
//! ordinary screen, not the alternate one, so the last picture stays in sight when the program has ended.

mod ansi;
mod braille;
mod grid;
mod scroll;
mod text;

pub use scroll::Scroll;

use ansi::Ansi;
use grid::{Glyph, Grid};
use mundart_display::{Display, Mode};

/// No terminal is larger, and the limit keeps a wrong size from costing memory.
const MAX_SIDE: usize = 1000;

/// Turns successive states of a [`Display`] into UTF-8 and escape codes. It writes nothing itself.
///
/// From the first [`draw`](Self::draw) until [`leave`](Self::leave), nothing else may write to the terminal.
#[derive(Debug)]
pub struct TerminalView {
    columns: usize,
    rows: usize,
    /// What the terminal shows, once we have taken it over.
    shown: Option<Grid>,
    /// The terminal has changed size, and may have rearranged what it showed.
    resized: bool,
    /// Whether the cursor is shown. It belongs where something is being typed, and would jump about in a game.
    pub has_cursor: bool,
    viewport: text::Viewport,
    ansi: Ansi,
}

impl TerminalView {
    /// A view for a terminal of this size.
    pub fn new(columns: usize, rows: usize) -> Self {
        let [columns, rows] = [columns, rows].map(|side| side.clamp(1, MAX_SIDE));
        Self {
            columns,
            rows,
            shown: None,
            resized: false,
            has_cursor: true,
            viewport: text::Viewport::default(),
            ansi: Ansi::default(),
        }
    }

    /// Tells the view the terminal's size. If that is new, the next drawing starts afresh.
    pub fn resize(&mut self, columns: usize, rows: usize) {
        let [columns, rows] = [columns, rows].map(|side| side.clamp(1, MAX_SIDE));
        self.resized |= (columns, rows) != (self.columns, self.rows);
        (self.columns, self.rows) = (columns, rows);
    }

    /// The bytes that bring the terminal up to date: none, if nothing has changed. The first drawing scrolls what the
    /// terminal showed into its history.
    pub fn draw(&mut self, display: &Display) -> Vec<u8> {
        let grid = match display.mode() {
            Mode::Text => self.viewport.lay_out(display.screen(), self.has_cursor, self.columns, self.rows),
            Mode::Graphics => braille::lay_out(display.picture(), self.columns, self.rows),
        };
        if self.shown.is_none() {
            self.ansi.line_feeds(self.rows);
        }
        let shown = self.shown.take().filter(|_| !self.resized).unwrap_or_else(|| {
            self.ansi.clear();
            Grid::new(self.columns, self.rows)
        });

        for ((place, new), (_, old)) in grid.glyphs().zip(shown.glyphs()) {
            if new != old {
                self.ansi.put(place, new);
            }
        }
        // An interrupted program should not leave its colours behind.
        self.ansi.set_style(Glyph::EMPTY.style);
        self.ansi.place_cursor(grid.cursor);
        self.shown = Some(grid);
        self.resized = false;
        self.ansi.take()
    }

    /// The bytes that hand the terminal back, with the cursor visible at the start of the row below all that was
    /// drawn. There are none if nothing was. The view can then be used again.
    pub fn leave(&mut self) -> Vec<u8> {
        let Some(shown) = self.shown.take() else { return Vec::new() };
        let last_row = shown.glyphs().filter(|&(_, glyph)| glyph != Glyph::EMPTY).map(|((_, row), _)| row).max();
        self.ansi.place_cursor(Some((0, last_row.unwrap_or(0))));
        self.ansi.line_feeds(usize::from(last_row.is_some()));
        self.ansi.take()
    }
}
