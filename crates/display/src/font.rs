//! The shapes of the Latin-1 characters, 8 by 8 pixels, from the `font8x8` crate.
//!
//! A glyph is eight bytes, the top row first, with the leftmost pixel in bit 0.

use font8x8::legacy::{BASIC_LEGACY, LATIN_LEGACY};

/// The width and height of a glyph.
pub(crate) const SIZE: u8 = 8;

/// Whether `character` takes up a cell, as every code but the control codes does.
pub(crate) fn is_printable(character: u8) -> bool {
    !char::from(character).is_control()
}

/// Every pixel of a glyph's square: its column, its row, and whether it is part of a stroke.
pub(crate) fn square(character: u8) -> impl Iterator<Item = (u8, u8, bool)> {
    let glyph = match character {
        0x20..=0x7E => BASIC_LEGACY[usize::from(character)],
        0xA0.. => LATIN_LEGACY[usize::from(character - 0xA0)],
        _ => [0; 8],
    };
    (0..).zip(glyph).flat_map(|(y, bits)| (0..SIZE).map(move |x| (x, y, bits >> x & 1 == 1)))
}

/// The column and row of each pixel of a glyph's strokes.
pub(crate) fn strokes(character: u8) -> impl Iterator<Item = (u8, u8)> {
    square(character).filter_map(|(x, y, stroke)| stroke.then_some((x, y)))
}
