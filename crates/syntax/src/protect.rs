//! The scrambling that `SAVE "name",P` applies to a tokenised program.
//!
//! Two keys of 13 and 11 bytes run along the program side by side, each with a counter that falls from its
//! length to 1. A byte loses the first counter, is XORed with both keys, and gains the second counter.
//! The keys were recovered from a program saved both ways; only their XOR matters.

const LONG_KEY: [u8; 13] = [0xCE, 0xA8, 0x0C, 0x1B, 0x77, 0xA8, 0xB6, 0x09, 0x4A, 0xA9, 0x31, 0xF8, 0xD4];
const SHORT_KEY: [u8; 11] = [0x00, 0xEE, 0xD1, 0x54, 0xAB, 0x41, 0x2D, 0x57, 0x14, 0xF8, 0x65];

/// For each byte: the long counter, the mask and the short counter.
fn steps() -> impl Iterator<Item = (u8, u8, u8)> {
    let run = |key: &'static [u8]| key.iter().zip((1..=key.len() as u8).rev()).cycle();
    run(&LONG_KEY).zip(run(&SHORT_KEY)).map(|((a, long), (b, short))| (long, a ^ b, short))
}

pub(crate) fn scramble(plain: &[u8]) -> Vec<u8> {
    plain
        .iter()
        .zip(steps())
        .map(|(b, (long, mask, short))| (b.wrapping_sub(long) ^ mask).wrapping_add(short))
        .collect()
}

pub(crate) fn unscramble(secret: &[u8]) -> Vec<u8> {
    secret
        .iter()
        .zip(steps())
        .map(|(b, (long, mask, short))| (b.wrapping_sub(short) ^ mask).wrapping_add(long))
        .collect()
}
