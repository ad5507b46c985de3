//! How characters are written: their colours and their emphasis.

use crate::{Colour, Colours};

/// How a character stands out, apart from its colours.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Emphasis {
    /// It is brighter than usual.
    pub is_bright: bool,
    /// It is fainter than usual.
    pub is_faint: bool,
    /// It has a line under it.
    pub is_underlined: bool,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Look {
    pub colours: Colours,
    pub emphasis: Emphasis,
    is_inverse: bool,
}

impl Look {
    pub(crate) fn new(colours: Colours) -> Self {
        Self { colours, emphasis: Emphasis::default(), is_inverse: false }
    }

    /// The colours that a cell gets.
    pub(crate) fn shown(self) -> Colours {
        if self.is_inverse { self.colours.reversed() } else { self.colours }
    }

    /// Follows one of ANSI's numbers, whose colours have red in their lowest bit.
    pub(crate) fn change(&mut self, number: u8) {
        let colour = Colour::nearest([1, 2, 4].map(|gun| if (number % 10) & gun == 0 { 0 } else { 255 }));
        match number {
            0 => *self = Self::new(Colours::PLAIN),
            1 | 2 | 22 => (self.emphasis.is_bright, self.emphasis.is_faint) = (number == 1, number == 2),
            4 | 24 => self.emphasis.is_underlined = number == 4,
            7 | 27 => self.is_inverse = number == 7,
            30..=37 | 90..=97 => self.colours.foreground = colour,
            39 => self.colours.foreground = Colours::PLAIN.foreground,
            40..=47 | 100..=107 => self.colours.background = colour,
            49 => self.colours.background = Colours::PLAIN.background,
            _ => {}
        }
    }
}
