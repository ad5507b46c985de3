//! A picture of square pixels, and the pens that draw on it.
//!
//! It is 320 by 240: the 4:3 shape of a television, 40 characters across, with room for 25 lines of them. A finer one
//! would leave gaps where old programs fill an area line by line.

use crate::labels::Labels;
use crate::{Colour, Frame, Label, font, shapes};

/// A pixel's x and y, from 0 at the top left. It may lie outside the picture.
pub type Point = (i32, i32);

/// What a [`Pen`] does to a pixel.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ink {
    /// Gives it the pen's colour.
    Set,
    /// Gives it the picture's background colour.
    Erase,
    /// Exchanges the pen's colour and the background. Drawing twice restores a pixel of any colour.
    Invert,
}

/// How to draw.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pen {
    /// The colour to draw in.
    pub colour: Colour,
    /// What happens to the pixels it touches.
    pub ink: Ink,
    /// Which of every 16 pixels of a line it touches, from bit 15 at the line's start. Other shapes are solid.
    pub dashes: u16,
}

impl Pen {
    /// The dash pattern without gaps.
    pub const SOLID: u16 = u16::MAX;

    /// A solid pen that sets pixels to `colour`.
    pub const fn new(colour: Colour) -> Self {
        Self { colour, ink: Ink::Set, dashes: Self::SOLID }
    }

    /// This pen with another ink.
    pub const fn with_ink(self, ink: Ink) -> Self {
        Self { ink, ..self }
    }

    /// This pen with another dash pattern.
    pub const fn with_dashes(self, dashes: u16) -> Self {
        Self { dashes, ..self }
    }
}

/// A picture. Whatever is drawn outside it is clipped.
#[derive(Clone, Debug)]
pub struct Picture {
    pixels: Vec<Colour>,
    background: Colour,
    labels: Labels,
}

impl Picture {
    /// The number of pixels across.
    pub const WIDTH: i32 = 320;
    /// The number of pixels down.
    pub const HEIGHT: i32 = 240;
    /// The width and height of a character, in pixels.
    pub const CHARACTER_SIZE: i32 = font::SIZE as i32;

    pub(crate) fn new() -> Self {
        let background = Colour::Black;
        Self { pixels: vec![background; (Self::WIDTH * Self::HEIGHT) as usize], background, labels: Labels::default() }
    }

    /// Fills the picture with `background`, which erasing then also uses.
    pub fn clear(&mut self, background: Colour) {
        self.background = background;
        self.pixels.fill(background);
        self.labels = Labels::default();
    }

    /// The colour that the picture was last cleared to.
    pub fn background(&self) -> Colour {
        self.background
    }

    /// The colour at a point, if that is inside the picture.
    pub fn pixel(&self, at: Point) -> Option<Colour> {
        index(at).map(|index| self.pixels[index])
    }

    /// Draws one pixel.
    pub fn point(&mut self, at: Point, pen: Pen) {
        let Some(index) = index(at) else { return };
        let pixel = &mut self.pixels[index];
        *pixel = match pen.ink {
            Ink::Set => pen.colour,
            Ink::Erase => self.background,
            Ink::Invert => Colour::from_number(*pixel as u8 ^ pen.colour as u8 ^ self.background as u8),
        };
    }

    /// Draws a line that includes both its ends.
    pub fn line(&mut self, from: Point, to: Point, pen: Pen) {
        for (at, step) in shapes::line(from, to) {
            if pen.dashes.rotate_left(step) & 0x8000 != 0 {
                self.point(at, pen);
            }
        }
    }

    /// Draws the outline of a circle.
    pub fn circle(&mut self, centre: Point, radius: u32, pen: Pen) {
        for at in shapes::circle(centre, radius) {
            self.point(at, pen);
        }
    }

    /// Draws part of a circle, anticlockwise from `start` to `end`. These are degrees, with 0 on the right and 90 at
    /// the top. An `end` that is 360 or more past `start` closes the circle.
    pub fn arc(&mut self, centre: Point, radius: u32, start: i32, end: i32, pen: Pen) {
        let (start, end) = (f64::from(start), f64::from(end));
        let sweep = if end < start { (end - start).rem_euclid(360.0) } else { end - start };
        for at in shapes::circle(centre, radius) {
            if (shapes::direction(centre, at) - start).rem_euclid(360.0) <= sweep {
                self.point(at, pen);
            }
        }
    }

    /// Draws one line of Latin-1 text with its top left corner at `at`. Only the strokes are drawn, so what lies
    /// behind shows through. Control codes leave a gap.
    pub fn text(&mut self, at: Point, text: &[u8], pen: Pen) {
        let (left, y) = at;
        if !(1 - Self::CHARACTER_SIZE..Self::HEIGHT).contains(&y) {
            return;
        }
        let places = (left..Self::WIDTH).step_by(font::SIZE.into());
        for (x, &character) in places.zip(text).filter(|&(x, _)| x > -Self::CHARACTER_SIZE) {
            self.stamp((x, y), character, pen);
            match Label::read(self, (x, y), character) {
                Some(label) => self.labels.remember(label),
                None => self.labels.forget((x, y), character),
            }
        }
    }

    fn stamp(&mut self, (left, top): Point, character: u8, pen: Pen) {
        for (x, y) in font::strokes(character) {
            self.point((left + i32::from(x), top + i32::from(y)), pen);
        }
    }

    /// Takes the picture apart for a device that has characters of its own: the pixels with the text painted out, and
    /// the characters that can still be read, from top to bottom and left to right.
    pub fn lift_text(&self) -> (Self, Vec<Label>) {
        let labels = self.labels.legible(self);
        let mut bare = Self { pixels: self.pixels.clone(), background: self.background, labels: Labels::default() };
        for label in &labels {
            bare.stamp(label.at, label.character, Pen::new(label.colours.background));
        }
        (bare, labels)
    }

    /// The pixels.
    pub fn render(&self) -> Frame {
        Frame::new(Self::WIDTH as usize, &self.pixels, self.background)
    }
}

fn index((x, y): Point) -> Option<usize> {
    let inside = x >= 0 && y >= 0 && x < Picture::WIDTH && y < Picture::HEIGHT;
    inside.then(|| (y * Picture::WIDTH + x) as usize)
}
