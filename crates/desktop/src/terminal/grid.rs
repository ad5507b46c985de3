//! What a terminal should show, character by character.
//!
//! A program that never chose a colour should look like any other in the user's terminal, whether that is dark or
//! light. So a grid with nothing but black and white, on a black background, is drawn in the terminal's own two
//! colours. As soon as there is a third, all of them are drawn as they are.

use mundart_display::{Colour, Colours};

/// A column and a row of the terminal, from 0 at the top left.
pub(super) type Place = (usize, usize);

/// How a character is coloured.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Style {
    /// In the terminal's own colours.
    #[default]
    Plain,
    /// In the terminal's own colours, exchanged.
    Reversed,
    Coloured(Colours),
}

/// A character that is one column wide, with its style.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Glyph {
    pub(super) character: char,
    pub(super) style: Style,
}

impl Glyph {
    /// What a cleared terminal holds.
    pub(super) const EMPTY: Self = Self { character: ' ', style: Style::Plain };

    pub(super) fn new(character: char, colours: Colours) -> Self {
        // Terminals disagree on whether a soft hyphen takes up a column.
        let character = if character == '\u{AD}' { '-' } else { character };
        Self { character, style: Style::Coloured(colours) }
    }

    /// The same in the terminal's own colours, if it is black and white.
    fn uncoloured(self) -> Option<Self> {
        let style = match self.style {
            Style::Coloured(Colours::PLAIN) => Style::Plain,
            Style::Coloured(colours) if colours == Colours::PLAIN.reversed() => Style::Reversed,
            Style::Coloured(_) => return None,
            style => style,
        };
        Some(Self { style, ..self })
    }
}

/// A whole terminal.
#[derive(Debug)]
pub(super) struct Grid {
    columns: usize,
    glyphs: Vec<Glyph>,
    /// Where the cursor is, unless it is hidden.
    pub(super) cursor: Option<Place>,
}

impl Grid {
    pub(super) fn new(columns: usize, rows: usize) -> Self {
        Self { columns, glyphs: vec![Glyph::EMPTY; columns * rows], cursor: None }
    }

    /// Sets a glyph, if `place` is on the terminal.
    pub(super) fn set(&mut self, (column, row): Place, glyph: Glyph) {
        if let Some(slot) = self.glyphs.chunks_mut(self.columns).nth(row).and_then(|line| line.get_mut(column)) {
            *slot = glyph;
        }
    }

    /// Every glyph, in reading order.
    pub(super) fn glyphs(&self) -> impl Iterator<Item = (Place, Glyph)> {
        self.glyphs.iter().enumerate().map(|(index, &glyph)| ((index % self.columns, index / self.columns), glyph))
    }

    /// Changes to the terminal's own colours, if the program has chosen none.
    pub(super) fn prefer_plain(&mut self, background: Colour) {
        if background == Colours::PLAIN.background
            && let Some(glyphs) = self.glyphs.iter().map(|glyph| glyph.uncoloured()).collect()
        {
            self.glyphs = glyphs;
        }
    }
}
