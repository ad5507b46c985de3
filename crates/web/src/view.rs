//! A display as the page draws it: rows of text, and the picture's pixels.

use mundart_display::{Cell, Display, TextScreen};
use mundart_runtime::Draft;
use serde::Serialize;

/// Characters that look alike.
#[derive(Serialize)]
pub struct Run {
    text: String,
    /// The numbers of the colours.
    ink: u8,
    paper: u8,
    emphasis: Vec<&'static str>,
}

#[derive(Serialize)]
pub struct Screen {
    columns: usize,
    /// The rows that have scrolled away since the page last looked.
    past: Vec<Vec<Run>>,
    /// Those on the screen, down to the cursor or the last that has anything in it.
    rows: Vec<Vec<Run>>,
    height: usize,
    paper: u8,
    /// Its column and row, if it is shown.
    cursor: Option<(usize, usize)>,
}

#[derive(Serialize)]
pub struct Picture {
    width: usize,
    /// Red, green, blue and opacity.
    #[serde(with = "serde_bytes")]
    pixels: Vec<u8>,
    border: [u8; 3],
}

impl Screen {
    /// With `draft` written at the cursor. The page has `seen` so many of the rows that have scrolled away.
    pub fn of(screen: &TextScreen, draft: &Draft, seen: u64) -> Self {
        let (columns, blank, (column, row)) = (screen.columns(), screen.blank(), screen.cursor());
        let (mut cells, start) = (Vec::from_iter(screen.lines().flatten().copied()), row * columns + column);
        cells.resize(cells.len().max((start + draft.text.len() + 1).next_multiple_of(columns)), blank);
        for (cell, &character) in cells[start..].iter_mut().zip(&draft.text) {
            *cell = Cell { character, colours: screen.colours(), ..blank };
        }
        let cursor = ((start + draft.cursor) % columns, (start + draft.cursor) / columns);
        let mut rows: Vec<_> = cells.chunks(columns).map(|row| runs(row, blank)).collect();
        rows.truncate(rows.iter().rposition(|row| !row.is_empty()).unwrap_or(0).max(cursor.1) + 1);
        Self {
            columns,
            past: screen.scrolled_since(seen).map(|row| runs(row, blank)).collect(),
            rows,
            height: screen.rows(),
            paper: blank.colours.background as u8,
            cursor: screen.cursor_visible().then_some(cursor),
        }
    }
}

fn runs(row: &[Cell], blank: Cell) -> Vec<Run> {
    let shows = |cell: &Cell| {
        cell.character != ' ' || cell.colours.background != blank.colours.background || cell.emphasis.is_underlined
    };
    let run = |cells: &[Cell]| {
        let Cell { colours, emphasis: it, .. } = cells[0];
        let emphasis = [(it.is_bright, "bright"), (it.is_faint, "faint"), (it.is_underlined, "underlined")];
        Run {
            text: cells.iter().map(|cell| cell.character).collect(),
            ink: colours.foreground as u8,
            paper: colours.background as u8,
            emphasis: emphasis.into_iter().filter_map(|(is_on, name)| is_on.then_some(name)).collect(),
        }
    };
    let used = &row[..row.iter().rposition(shows).map_or(0, |last| last + 1)];
    used.chunk_by(|a, b| (a.colours, a.emphasis) == (b.colours, b.emphasis)).map(run).collect()
}

impl Picture {
    pub fn of(display: &Display) -> Self {
        let frame = display.picture().render();
        let pixels = frame.rows().flatten().flat_map(|&[red, green, blue]| [red, green, blue, u8::MAX]).collect();
        Self { width: frame.width(), pixels, border: frame.border() }
    }
}
