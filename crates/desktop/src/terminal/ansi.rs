//! The escape codes. The terminal's state is tracked, so that no code is sent that would change nothing.

use super::grid::{Glyph, Place, Style};
use mundart_display::Colour;
use std::mem;

const HIDE_CURSOR: &str = "\x1b[?25l";
const SHOW_CURSOR: &str = "\x1b[?25h";
const PLAIN: &str = "\x1b[0m";
const REVERSED: &str = "\x1b[0;7m";
/// Erases from the top left onwards. Some terminals would answer `ESC [2J` by saving the screen in their history.
const HOME_AND_ERASE: &str = "\x1b[H\x1b[J";

/// Output that is being gathered, and the state that it leaves the terminal in.
#[derive(Debug, Default)]
pub(super) struct Ansi {
    output: String,
    /// Where the next character would go, if we know. A place past the last column matches none that is asked for.
    place: Option<Place>,
    style: Style,
    cursor_hidden: bool,
}

impl Ansi {
    pub(super) fn take(&mut self) -> Vec<u8> {
        mem::take(&mut self.output).into_bytes()
    }

    pub(super) fn line_feeds(&mut self, count: usize) {
        self.output += &"\r\n".repeat(count);
        self.place = None;
    }

    pub(super) fn clear(&mut self) {
        self.output.extend([PLAIN, HOME_AND_ERASE]);
        self.style = Style::Plain;
        self.place = Some((0, 0));
    }

    pub(super) fn put(&mut self, (column, row): Place, glyph: Glyph) {
        self.move_to((column, row));
        self.set_style(glyph.style);
        self.output.push(glyph.character);
        self.place = Some((column + 1, row));
    }

    pub(super) fn set_style(&mut self, style: Style) {
        if mem::replace(&mut self.style, style) == style {
            return;
        }
        match style {
            Style::Plain => self.output += PLAIN,
            Style::Reversed => self.output += REVERSED,
            Style::Coloured(colours) => {
                let [foreground, background] = [colours.foreground, colours.background].map(cube_index);
                self.output += &format!("\x1b[0;38;5;{foreground};48;5;{background}m");
            }
        }
    }

    /// Shows the cursor at a place, or hides it.
    pub(super) fn place_cursor(&mut self, place: Option<Place>) {
        if let Some(place) = place {
            self.move_to(place);
        }
        self.hide_cursor(place.is_none());
    }

    fn move_to(&mut self, (column, row): Place) {
        if self.place.replace((column, row)) != Some((column, row)) {
            // A visible cursor would flicker as it jumps about.
            self.hide_cursor(true);
            self.output += &format!("\x1b[{};{}H", row + 1, column + 1);
        }
    }

    fn hide_cursor(&mut self, hidden: bool) {
        if mem::replace(&mut self.cursor_hidden, hidden) != hidden {
            self.output += if hidden { HIDE_CURSOR } else { SHOW_CURSOR };
        }
    }
}

/// A corner of the 6 by 6 by 6 cube in the 256-colour palette. Unlike the first 16 entries, themes leave it alone.
fn cube_index(colour: Colour) -> u8 {
    let [red, green, blue] = colour.rgb().map(|gun| gun / 51);
    16 + 36 * red + 6 * green + blue
}
