//! The eight colours of a monitor whose three guns are each on or off.
//!
//! ```text
//! bit    2      1     0
//!      green   red   blue
//! ```

/// A colour. Its number, `colour as u8`, is the one that BASICODE-3C gives it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Colour {
    /// No gun.
    Black,
    /// The blue gun.
    Blue,
    /// The red gun.
    Red,
    /// Red and blue.
    Magenta,
    /// The green gun.
    Green,
    /// Green and blue.
    Cyan,
    /// Green and red.
    Yellow,
    /// All three guns.
    White,
}

impl Colour {
    /// Every colour, in the order of their numbers.
    pub const ALL: [Self; 8] =
        [Self::Black, Self::Blue, Self::Red, Self::Magenta, Self::Green, Self::Cyan, Self::Yellow, Self::White];

    /// The colour that the low three bits of `number` name.
    pub fn from_number(number: u8) -> Self {
        Self::ALL[usize::from(number & 7)]
    }

    /// Red, green and blue, each 0 or 255.
    pub fn rgb(self) -> [u8; 3] {
        let gun = |bit: u8| if self as u8 & bit == 0 { 0 } else { 255 };
        [gun(2), gun(4), gun(1)]
    }

    /// The one nearest to these amounts of red, green and blue.
    pub fn nearest([red, green, blue]: [u8; 3]) -> Self {
        Self::from_number(green >> 7 << 2 | red >> 7 << 1 | blue >> 7)
    }

    /// The colour that occurs most in `colours`, and how often. A tie goes to the higher number.
    pub fn commonest(colours: impl IntoIterator<Item = Self>) -> Option<(Self, usize)> {
        let mut counts = [0; 8];
        for colour in colours {
            counts[colour as usize] += 1;
        }
        Self::ALL.into_iter().zip(counts).filter(|&(_, count)| count > 0).max_by_key(|&(_, count)| count)
    }
}

/// The two colours of a character.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Colours {
    /// The colour of its strokes.
    pub foreground: Colour,
    /// The colour behind them.
    pub background: Colour,
}

impl Colours {
    /// White on black, as on a monitor without colour.
    pub const PLAIN: Self = Self { foreground: Colour::White, background: Colour::Black };

    /// The same pair in reverse video.
    pub fn reversed(self) -> Self {
        Self { foreground: self.background, background: self.foreground }
    }
}
