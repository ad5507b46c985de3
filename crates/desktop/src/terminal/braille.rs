//! A picture as braille characters.
//!
//! A braille character is two dots wide and four high, and a terminal's cell is about twice as high as wide, so the
//! dots are square. The character's code is U+2800 plus one bit for each raised dot:
//!
//! ```text
//! 0 3
//! 1 4
//! 2 5
//! 6 7
//! ```
//!
//! A dot stands for several pixels, and is raised if any of them differs from the cell's background, so that thin
//! lines never vanish. Text would be unreadable this way. It is lifted off first, and put back as real characters.

use super::grid::{Glyph, Grid, Place};
use mundart_display::{Colour, Colours, Label, Picture};
use std::ops::Range;

/// The column and row of the dot for each bit.
const DOTS: [(usize, usize); 8] = [(0, 0), (0, 1), (0, 2), (1, 0), (1, 1), (1, 2), (0, 3), (1, 3)];
const NO_DOTS: u32 = 0x2800;

const WIDTH: usize = Picture::WIDTH as usize;
const HEIGHT: usize = Picture::HEIGHT as usize;

pub(super) fn lay_out(picture: &Picture, columns: usize, rows: usize) -> Grid {
    let area = Area::fitting(columns, rows);
    let (bare, labels) = picture.lift_text();
    let mut grid = Grid::new(columns, rows);
    for row in 0..area.rows {
        for column in 0..area.columns {
            grid.set((column, row), area.glyph(&bare, (column, row)));
        }
    }
    area.write_labels(&labels, &mut grid);
    grid.prefer_plain(picture.background());
    grid
}

/// The cells at the terminal's top left that the picture covers.
struct Area {
    columns: usize,
    rows: usize,
}

impl Area {
    /// The largest area of the picture's shape, up to one dot for each pixel.
    fn fitting(columns: usize, rows: usize) -> Self {
        let dots_across = (2 * columns).min(4 * rows * WIDTH / HEIGHT).min(WIDTH);
        Self { columns: dots_across / 2, rows: (dots_across * HEIGHT / WIDTH).div_ceil(4) }
    }

    /// The pixels behind the dots in columns `across` and rows `down`.
    fn pixels(&self, picture: &Picture, across: Range<usize>, down: Range<usize>) -> impl Iterator<Item = Colour> {
        let [left, right] = [across.start, across.end].map(|dot| (dot * WIDTH / (2 * self.columns)) as i32);
        let [top, bottom] = [down.start, down.end].map(|dot| (dot * HEIGHT / (4 * self.rows)) as i32);
        (top..bottom).flat_map(move |y| (left..right).filter_map(move |x| picture.pixel((x, y))))
    }

    fn glyph(&self, picture: &Picture, (column, row): Place) -> Glyph {
        let (left, top) = (2 * column, 4 * row);
        let cell: Vec<_> = self.pixels(picture, left..left + 2, top..top + 4).collect();
        // A filled area becomes the background, so that it looks solid and a line across it still shows.
        let filling = Colour::commonest(cell.iter().copied()).filter(|&(_, count)| 4 * count >= 3 * cell.len());
        let background = filling.map_or(picture.background(), |(colour, _)| colour);

        let Some((foreground, _)) = Colour::commonest(cell.into_iter().filter(|&pixel| pixel != background)) else {
            let foreground = if background == Colour::White { Colour::Black } else { Colour::White };
            return Glyph::new(' ', Colours { foreground, background });
        };
        let mut code = NO_DOTS;
        for (bit, (x, y)) in DOTS.map(|(x, y)| (left + x, top + y)).into_iter().enumerate() {
            code |= u32::from(self.pixels(picture, x..x + 1, y..y + 1).any(|pixel| pixel != background)) << bit;
        }
        Glyph::new(char::from_u32(code).unwrap_or(' '), Colours { foreground, background })
    }

    /// Writes each phrase from where it starts in the picture, with its letters side by side whatever the scale. One
    /// that would cover an earlier phrase moves a row down, if that is free.
    fn write_labels(&self, labels: &[Label], grid: &mut Grid) {
        let mut taken = vec![vec![false; self.columns]; self.rows];
        for phrase in labels.chunk_by(|before, after| advance(before, after).is_some()) {
            let Some(&Label { at: (x, y), .. }) = phrase.first() else { continue };
            let glyphs = spell(phrase);
            let length = glyphs.len().min(self.columns);
            let left = nearest(x, self.columns, WIDTH).min(self.columns - length);
            let top = nearest(y, self.rows, HEIGHT).min(self.rows - 1);

            let span = left..left + length;
            let row = (top..self.rows).take(2).find(|&row| !taken[row][span.clone()].contains(&true)).unwrap_or(top);
            for (column, glyph) in span.zip(glyphs) {
                grid.set((column, row), glyph);
                taken[row][column] = true;
            }
        }
    }
}

/// The cell that starts nearest to `pixel`, where `cells` cover `pixels`.
fn nearest(pixel: i32, cells: usize, pixels: usize) -> usize {
    (usize::try_from(pixel).unwrap_or(0) * cells + pixels / 2) / pixels
}

/// How many characters `after` is to the right of `before`, if they are neighbours or have one space between them.
fn advance(before: &Label, after: &Label) -> Option<i32> {
    let characters = (after.at.0 - before.at.0 + Picture::CHARACTER_SIZE / 2) / Picture::CHARACTER_SIZE;
    (before.at.1 == after.at.1 && characters <= 2).then_some(characters)
}

/// The characters of a phrase, with its spaces.
fn spell(phrase: &[Label]) -> Vec<Glyph> {
    let mut glyphs = Vec::new();
    for (index, label) in phrase.iter().enumerate() {
        glyphs.push(Glyph::new(label.character.into(), label.colours));
        if phrase.get(index + 1).is_some_and(|next| advance(label, next) == Some(2)) {
            glyphs.push(Glyph::new(' ', label.colours));
        }
    }
    glyphs
}
