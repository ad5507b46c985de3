//! Telling the tokenised files of other BASICs, so that they are named and not misread.

/// The token of `=` in BASIC-80, GW-BASIC and MSX BASIC.
const EQUALS: [(u8, Option<&str>); 3] = [(0xF0, None), (0xE7, Some("GW-BASIC")), (0xEF, Some("MSX BASIC"))];
/// Where Commodore's computers keep a program.
const COMMODORE_STARTS: [u16; 5] = [0x0401, 0x0801, 0x1001, 0x1201, 0x1C01];

/// The BASIC that saved `bytes`, if it is one that mundart does not speak.
pub(crate) fn foreign_basic(bytes: &[u8]) -> Option<&'static str> {
    let word = |at: usize| Some(u16::from_le_bytes([*bytes.get(at)?, *bytes.get(at + 1)?]));
    if COMMODORE_STARTS.contains(&word(0)?) && word(2)?.wrapping_sub(word(0)?) < 256 {
        return Some("Commodore BASIC");
    }
    if !matches!(bytes, [0xFF, second, third, ..] if [*second, *third] != [0xFF; 2]) {
        return None;
    }
    // Each line starts with the address of the next, and the second of those shows where the program lay.
    let first = word(1)?;
    let is_next =
        |&at: &usize| bytes[at - 1] == 0 && word(at).is_some_and(|next| next == 0 || next.wrapping_sub(first) < 300);
    let start = (6..bytes.len().min(300)).find(is_next).map(|at| first.wrapping_sub(at as u16 - 1));
    let by_address = match start {
        Some(0x0E00..0x2000) => Some("GW-BASIC"),
        Some(0x8001 | 0xC001) => Some("MSX BASIC"),
        _ => None,
    };
    // A name is followed by `=` more often than by the other BASICs' tokens of those numbers.
    let uses =
        |token| bytes.windows(3).filter(|it| it[0] >= b' ' && it[1].is_ascii_uppercase() && it[2] == token).count();
    let likeliest =
        EQUALS.into_iter().rev().max_by_key(|&(token, _)| uses(token)).filter(|&(token, _)| uses(token) > 0);
    match likeliest {
        Some((_, None)) => None,
        Some((token, name)) if uses(token) > 2 => name,
        _ => by_address,
    }
}
