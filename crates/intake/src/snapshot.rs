//! Tiny BASIC programs as the Z1013 and the AC1 saved them: a copy of the interpreter's memory.
//!
//! ```text
//! │ start : 2 │ end : 2 │ … │ type │ D3 D3 D3 │ name : 16 │ memory …      the header may be missing
//! line = number : 2 │ text │ CR
//! ```

use mundart_dialect::Dialect;
use mundart_syntax::file::{Form, Loaded};
use mundart_syntax::{Line, Origin, Program};

const HEADER: usize = 32;
const HEADER_MARK: [u8; 3] = [0xD3; 3];

/// Where a machine's copy starts, where it says how far the text goes, and where that begins.
const LAYOUTS: [[usize; 3]; 2] = [[0x1000, 0x101F, 0x1152], [0x18C0, 0x18E9, 0x1950]];

/// The numbers and texts of the lines in `bytes`, if they are such a copy.
fn lines(bytes: &[u8]) -> Option<Vec<(u16, &[u8])>> {
    let has_header = bytes.get(13..16) == Some(&HEADER_MARK);
    let memory = bytes.get(if has_header { HEADER } else { 0 }..)?;
    LAYOUTS.into_iter().find_map(|[start, pointer, first]| {
        let end = usize::from(u16::from_le_bytes(*memory.get(pointer - start..)?.first_chunk()?));
        let (mut text, mut lines) = (memory.get(first - start..end.checked_sub(start)?)?, Vec::new());
        while let Some((&number, rest)) = text.split_first_chunk() {
            let (code, after) = rest.split_at(rest.iter().position(|&byte| byte == b'\r')?);
            lines.push((u16::from_le_bytes(number), code));
            text = &after[1..];
        }
        // A text has no zeros, and the system's area before the program has many.
        let is_memory = has_header || memory[..first - start].contains(&0) && !matches!(bytes, [0xFE | 0xFF, ..]);
        let is_in_order = lines.is_sorted_by(|a, b| a.0 < b.0) && lines.last().is_some_and(|last| last.0 < 0x8000);
        (is_memory && is_in_order && text.is_empty()).then_some(lines)
    })
}

pub(crate) fn is_snapshot(bytes: &[u8]) -> bool {
    lines(bytes).is_some()
}

/// The program in `bytes`, byte for byte, if they are such a copy.
pub(crate) fn read(dialect: &'static Dialect, name: &str, bytes: &[u8]) -> Option<Loaded> {
    let mut program = Program::new(dialect);
    for (number, code) in lines(bytes)? {
        let mut line = Line::stored(number, code);
        line.origin = Some(Origin { file: name.into(), row: None });
        program.enter(line);
    }
    Some(Loaded { program, form: Form::Tokenised, rejected: Vec::new() })
}
