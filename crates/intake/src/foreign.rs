//! Telling the tokenised files of other BASICs, so that they are named and not misread.
//!
//! Most of them are Microsoft's too, and keep a program as a chain of lines. Each line starts with the address of the
//! next, so the chain shows where the program lay in memory, and that tells the machine.

use mundart_analysis::misread_lines;
use mundart_syntax::file::{Form, Loaded};
use std::ops::RangeInclusive;

const UNKNOWN: &str = "a BASIC that mundart does not know";
const HC_BASIC: &str = "HC-BASIC (KC 85, KC 87 or Z1013)";

/// Where each BASIC keeps its first line.
const HOMES: [(RangeInclusive<u16>, &str); 7] = [
    (0x01D5..=0x01D5, "the Exidy Sorcerer's BASIC"),
    (0x0401..=0x0401, HC_BASIC),
    (0x0E00..=0x1FFF, "GW-BASIC"),
    (0x2C01..=0x2C01, HC_BASIC),
    (0x6300..=0x6300, "the AC1's BASIC"),
    (0x8001..=0x8001, "MSX BASIC or the A5105's RBASIC"),
    (0xC001..=0xC001, "MSX BASIC"),
];
/// Commodore's computers put the address before the program.
const COMMODORE_HOMES: [u16; 5] = [0x0401, 0x0801, 0x1001, 0x1201, 0x1C01];
/// No tape header or system area before a program is longer, and no line.
const LONGEST_HEADER: usize = 600;
const LONGEST_LINE: usize = 300;
/// Emulators of the KC 85 keep a cassette's blocks after this, each with its number.
const KC_TAPE: &[u8] = b"\xC3KC-TAPE by AF. ";

fn word(bytes: &[u8], at: usize) -> Option<u16> {
    bytes.get(at..)?.first_chunk().copied().map(u16::from_le_bytes)
}

/// The address of the line that `bytes` start with, if they are a chain of at least `fewest` lines.
fn home(bytes: &[u8], fewest: usize) -> Option<u16> {
    let holds = |home: &u16| {
        let mut at = 0;
        (0..=fewest.max(2)).all(|count| match word(bytes, at) {
            Some(0) => at > 0 && count >= fewest,
            link => {
                let next = link.map_or(0, |link| link.wrapping_sub(*home).into());
                let is_end = (at + 5..at + LONGEST_LINE).contains(&next) && bytes.get(next - 1) == Some(&0);
                at = next;
                is_end
            }
        })
    };
    let first = word(bytes, 0)?;
    (5..LONGEST_LINE as u16).map(|length| first.wrapping_sub(length)).find(holds)
}

fn owner(home: u16) -> Option<&'static str> {
    HOMES.iter().find(|(homes, _)| homes.contains(&home)).map(|&(_, name)| name)
}

/// The BASIC that saved `bytes`, which are no text and do not start like a file of ours.
pub(crate) fn of_other_form(bytes: &[u8]) -> Option<&'static str> {
    if let Some(blocks) = bytes.strip_prefix(KC_TAPE) {
        // The name of a program starts with one of these marks, three times.
        return matches!(blocks, [_, a @ (0xD3 | 0xD5 | 0xD7), b, c, ..] if a == b && b == c).then_some(HC_BASIC);
    }
    if word(bytes, 0).is_some_and(|start| COMMODORE_HOMES.contains(&start) && home(&bytes[2..], 1) == Some(start)) {
        return Some("Commodore BASIC");
    }
    let homes = (0..bytes.len().min(LONGEST_HEADER)).filter_map(|at| home(&bytes[at..], 4));
    // A header's bytes can pass for a short chain by chance, but hardly for one at a known place.
    homes.filter(|home| !(0x0E00..0x2000).contains(home)).find_map(owner)
}

/// The same for `bytes` that start like a tokenised file of ours, and have been read as one. It is ours if it lay where
/// ours do, or if its lines can be parsed.
pub(crate) fn of_same_form(bytes: &[u8], loaded: &Loaded) -> Option<&'static str> {
    let (Form::Tokenised, [_, image @ ..], false) = (loaded.form, bytes, bytes.starts_with(&[0xFF; 3])) else {
        return None;
    };
    let (home, own) = (home(image, 1), loaded.program.dialect.limits.program_address);
    let (lines, name) = (loaded.program.lines().count(), home.and_then(owner));
    if home.is_some_and(|home| home.abs_diff(own) < 0x200 && name.is_none()) || lines == 0 && home.is_none() {
        return None;
    }
    let misread = misread_lines(&loaded.program).len() + loaded.rejected.len();
    let is_foreign = match name {
        // A line or two can be parsed by chance, which says less than an address that is hardly ever ours.
        Some(_) => 10 * misread > lines || lines <= 2 && home > Some(0x8000),
        None => 3 * misread > lines && (lines > 2 || home.is_some()),
    };
    is_foreign.then_some(name.unwrap_or(UNKNOWN))
}
