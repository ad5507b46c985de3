//! The shapes of Latin-1, lines and blocks, 8 by 8 pixels, from the `font8x8` crate.
//!
//! A glyph is eight bytes, the top row first, with the leftmost pixel in bit 0.

use font8x8::legacy::{BASIC_LEGACY, BLOCK_LEGACY, BOX_LEGACY, LATIN_LEGACY};

/// The width and height of a glyph.
pub(crate) const SIZE: u8 = 8;

/// Every pixel of a glyph's square: its column, its row, and whether it is part of a stroke.
pub(crate) fn square(character: impl Into<char>) -> impl Iterator<Item = (u8, u8, bool)> {
    let glyph = match character.into() as usize {
        code @ 0x20..=0x7E => BASIC_LEGACY[code],
        code @ 0xA0..=0xFF => LATIN_LEGACY[code - 0xA0],
        code @ 0x2500..=0x257F => BOX_LEGACY[code - 0x2500],
        code @ 0x2580..=0x259F => BLOCK_LEGACY[code - 0x2580],
        0x100.. => BASIC_LEGACY[usize::from(b'?')],
        _ => [0; 8],
    };
    (0..).zip(glyph).flat_map(|(y, bits)| (0..SIZE).map(move |x| (x, y, bits >> x & 1 == 1)))
}

/// The column and row of each pixel of a glyph's strokes.
pub(crate) fn strokes(character: impl Into<char>) -> impl Iterator<Item = (u8, u8)> {
    square(character).filter_map(|(x, y, stroke)| stroke.then_some((x, y)))
}
