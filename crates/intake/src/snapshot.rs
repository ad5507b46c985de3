//! Tiny BASIC programs as the Z1013 and the AC1 saved them: a copy of the interpreter's memory.
//!
//! ```text
//! │ start : 2 │ end : 2 │ … │ type │ D3 D3 D3 │ name : 16 │ memory …      the header may be missing
//! line = number : 2 │ text │ CR
//! ```
//!
//! Authors hid machine code and pictures among the lines and after them, and gave lines numbers that cannot be typed.
//! A copy with a header is taken in spite of that. One without is known only by being in perfect order.

use crate::Warning;
use mundart_dialect::Dialect;
use mundart_syntax::file::{Form, Loaded};
use mundart_syntax::{Line, Origin, Program};

const HEADER: usize = 32;
const HEADER_MARK: [u8; 3] = [0xD3; 3];
const TINY_BASIC: u8 = b'b';
const HIGHEST_NUMBER: u16 = 0x7FFF;

/// Where a machine's copy starts, where it says how far the text goes, and where that begins.
const LAYOUTS: [[usize; 3]; 2] = [[0x1000, 0x101F, 0x1152], [0x18C0, 0x18E9, 0x1950]];

/// The text of a program in memory.
#[derive(Default)]
struct Text<'a> {
    lines: Vec<(u16, &'a [u8])>,
    /// The lines that were out of order, and have been given the number after the one before.
    renumbered: Vec<u16>,
    /// How many bytes are no part of a line.
    left_out: usize,
}

impl<'a> Text<'a> {
    fn of_file(bytes: &'a [u8]) -> Option<Self> {
        let has_header = bytes.get(13..16) == Some(&HEADER_MARK);
        let memory = bytes.get(if has_header { HEADER } else { 0 }..)?;
        LAYOUTS.into_iter().find_map(|[start, pointer, first]| {
            let end = usize::from(u16::from_le_bytes(*memory.get(pointer - start..)?.first_chunk()?));
            let text = Self::of_memory(memory.get(first - start..end.checked_sub(start)?)?);
            let is_declared = has_header && bytes[12] == TINY_BASIC && bytes[..2] == (start as u16).to_le_bytes();
            // A text has no zeros, and the system's area before the program has many.
            let is_memory = has_header || memory[..first - start].contains(&0) && !matches!(bytes, [0xFE | 0xFF, ..]);
            let is_perfect = text.left_out == 0 && text.renumbered.is_empty();
            (!text.lines.is_empty() && (is_declared || is_memory && is_perfect)).then_some(text)
        })
    }

    fn of_memory(memory: &'a [u8]) -> Self {
        let (mut rest, mut found) = (memory, Vec::new());
        while let Some((&number, after)) = rest.split_first_chunk()
            && let Some(length) = after.iter().position(|&byte| byte == b'\r')
        {
            found.push((u16::from_le_bytes(number), &after[..length]));
            rest = &after[length + 1..];
        }
        let mut text = Self { left_out: rest.len(), ..Self::default() };
        for (index, &(number, code)) in found.iter().enumerate() {
            let last = text.lines.last().map_or(0, |line| line.0);
            let is_free = |number: u16| last < number && number <= HIGHEST_NUMBER;
            let next = found[index + 1..].iter().take(4).map(|line| line.0).find(|&it| is_free(it));
            let is_text = !code.contains(&0) && code.first().is_none_or(|it| it.is_ascii_graphic() || *it == b' ');
            if is_free(number) && next.is_none_or(|next| number < next) && !code.contains(&0) {
                text.lines.push((number, code));
            } else if is_text && next.is_some_and(|next| last + 1 < next) {
                text.lines.push((last + 1, code));
                text.renumbered.push(last + 1);
            } else {
                text.left_out += code.len() + 3;
            }
        }
        text
    }
}

pub(crate) fn is_snapshot(bytes: &[u8]) -> bool {
    Text::of_file(bytes).is_some()
}

/// What [`read`] changes or leaves out.
pub(crate) fn warnings(name: &str, bytes: &[u8]) -> Vec<Warning> {
    let Text { renumbered, left_out, .. } = Text::of_file(bytes).unwrap_or_default();
    let numbers = renumbered.iter().map(|number| format!("a line that is out of order has been numbered {number}"));
    let rest =
        (left_out > 0).then(|| format!("{left_out} bytes are left out: they are machine code or data, not lines"));
    numbers.chain(rest).map(|text| Warning::about(name, None, text)).collect()
}

/// The program in `bytes`, byte for byte, if they are such a copy.
pub(crate) fn read(dialect: &'static Dialect, name: &str, bytes: &[u8]) -> Option<Loaded> {
    let mut program = Program::new(dialect);
    for (number, code) in Text::of_file(bytes)?.lines {
        let mut line = Line::stored(number, code);
        line.origin = Some(Origin { file: name.into(), row: None });
        program.enter(line);
    }
    Some(Loaded { program, form: Form::Tokenised, rejected: Vec::new() })
}
