//! The text on a picture, remembered as characters.
//!
//! A terminal has too few dots to draw our font, but it has a font of its own. So a picture notes where each
//! character was written. Programs remove text in many ways: they write it again in the background colour, or rub it
//! out line by line, or paint over it. Drawing tracks none of that. A note is instead checked against the pixels
//! when it is wanted, and counts only if the character still stands out there.

use crate::{Colour, Colours, Picture, Point, font};
use std::collections::BTreeMap;

/// More characters than fit on a picture twice over. Beyond that, the earlier ones remain only as pixels.
const CAPACITY: usize = 2500;

/// A character that can be read on a [`Picture`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Label {
    /// Its top left corner.
    pub at: Point,
    /// Its Latin-1 code, never that of a blank or a control character.
    pub character: u8,
    /// The colour of its strokes, and the commonest colour between them.
    pub colours: Colours,
}

impl Label {
    /// Looks for `character` at a place. Three quarters of its strokes must have one colour, unlike the surroundings.
    pub(crate) fn read(picture: &Picture, at: Point, character: u8) -> Option<Self> {
        let pixels = |wanted: bool| {
            font::square(character)
                .filter(move |&(_, _, stroke)| stroke == wanted)
                .filter_map(|(x, y, _)| picture.pixel((at.0 + i32::from(x), at.1 + i32::from(y))))
        };
        let (foreground, intact) = Colour::commonest(pixels(true))?;
        let (background, _) = Colour::commonest(pixels(false))?;
        let legible = foreground != background && 4 * intact >= 3 * pixels(true).count();
        legible.then_some(Self { at, character, colours: Colours { foreground, background } })
    }
}

/// The character last written at each place, keyed by y and then x.
#[derive(Clone, Debug, Default)]
pub(crate) struct Labels(BTreeMap<(i32, i32), Label>);

impl Labels {
    pub(crate) fn remember(&mut self, label: Label) {
        if self.0.len() >= CAPACITY {
            self.0.clear();
        }
        self.0.insert((label.at.1, label.at.0), label);
    }

    /// Drops the note at a place, if it is of `character`.
    pub(crate) fn forget(&mut self, (x, y): Point, character: u8) {
        if self.0.get(&(y, x)).is_some_and(|label| label.character == character) {
            self.0.remove(&(y, x));
        }
    }

    /// The characters that can still be read in the colour that they were written in.
    pub(crate) fn legible(&self, picture: &Picture) -> Vec<Label> {
        let reread = |then: &Label| {
            Label::read(picture, then.at, then.character)
                .filter(|now| now.colours.foreground == then.colours.foreground)
        };
        self.0.values().filter_map(reread).collect()
    }
}
