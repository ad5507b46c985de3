//! The subroutines for the text screen and the picture. A place outside the screen is clamped, and one outside the
//! picture is clipped.

use super::{key_code, unknown};
use crate::{Done, Machine, Stop};
use mundart_display::{Colour, Colours, Display, Ink, Pen, Picture, Point};
use mundart_numbers::Word;

/// What stands on each side of an emphasised text.
const MARGIN: &[u8] = b"   ";

fn colour(word: Word) -> Colour {
    Colour::from_number(word.f64() as u8)
}

fn colours(foreground: Word, background: Word) -> Colours {
    Colours { foreground: colour(foreground), background: colour(background) }
}

/// The picture reaches from 0 to just below 1 each way.
fn point(across: Word, down: Word) -> Point {
    let pixel = |word: Word, size: i32| (word.f64() * f64::from(size) + 1e-3).floor() as i32;
    (pixel(across, Picture::WIDTH), pixel(down, Picture::HEIGHT))
}

impl Machine {
    pub(crate) fn display(&mut self) -> Done<&mut Display> {
        self.console.draw().ok_or_else(|| Stop::illegal("there is no screen"))
    }

    pub(super) fn screen_routine(&mut self, line: u16, arguments: &[Word]) -> Done {
        match (line, arguments) {
            (100, &[foreground, background]) => self.display()?.text_mode(colours(foreground, background)),
            (110, [column, row]) => self.display()?.screen_mut().set_cursor(column.f64() as usize, row.f64() as usize),
            (120, []) => {
                // Programs measure the screen by printing until the cursor is in the next row.
                self.display()?.screen_mut().wrap();
                let (column, row) = self.display()?.screen().cursor();
                self.give([column as i64, row as i64]);
            }
            (150, &[text, foreground, background]) => {
                let (usual, text) = (self.display()?.screen().colours(), [MARGIN, self.text(text), MARGIN].concat());
                self.display()?.screen_mut().set_colours(colours(foreground, background).reversed());
                self.console.show(&text);
                self.display()?.screen_mut().set_colours(usual);
            }
            (220, [column, row]) => {
                let cell = self.display()?.screen().cell(column.f64() as usize, row.f64() as usize);
                let cell = cell
                    .filter(|_| column.f64() >= 0.0 && row.f64() >= 0.0)
                    .map_or(0, |it| it.character.try_into().unwrap_or(b'?'));
                let code = if cell.is_ascii() { key_code(cell) } else { cell.into() };
                self.give([code, i64::from(cell) - code]);
            }
            (600, &[_, background]) => {
                self.display()?.graphics_mode(colour(background));
                self.routines.pen = (0, 0);
            }
            (620.., &[across, down, erases, ref text @ .., foreground, _]) => {
                let pen = Pen::new(colour(foreground));
                let pen = if erases.f64() == 0.0 { pen } else { pen.with_ink(Ink::Erase) };
                let (to, text) = (point(across, down), text.first().map(|&text| self.text(text).to_vec()));
                let from = std::mem::replace(&mut self.routines.pen, to);
                let picture = self.display()?.picture_mut();
                match (line, text) {
                    (_, Some(text)) => picture.text(to, &text, pen),
                    (630, None) => picture.line(from, to, pen),
                    (_, None) => picture.point(to, pen),
                }
            }
            _ => return Err(unknown(line)),
        }
        if matches!(line, 100 | 110) {
            self.console.carriage.column = self.display()?.screen().cursor().0 as u8;
        }
        Ok(())
    }
}
