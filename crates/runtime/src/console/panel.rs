//! The PC 100's own devices: a display of 20 characters, and above it the strip of its printer.
//!
//! ```text
//! | PRINT 2+3            |    the strip, which grows upwards
//! |  5                   |
//! [ ^5                   ]    the display
//! ```
//!
//! They are drawn with nothing but CR and LF, so any terminal can show them.

use std::mem;

const WIDTH: usize = 20;
const CURSOR: u8 = b'^';

#[derive(Default)]
pub(super) struct Panel {
    /// The line that the display shows the end of. It stays after its line end, until the next character.
    shown: Vec<u8>,
    is_finished: bool,
    /// What the printer has gathered of its next row.
    row: Vec<u8>,
    /// The rows that have been printed since the last drawing.
    printed: Vec<Vec<u8>>,
}

fn framed([left, right]: [u8; 2], text: &[u8]) -> Vec<u8> {
    [&[b'\r', left, b' '], text, &[b' '; WIDTH + 1][text.len()..], &[right]].concat()
}

impl Panel {
    /// Puts `bytes` on the display.
    pub(super) fn show(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            self.is_finished |= byte == b'\n';
            if byte >= b' ' {
                if mem::take(&mut self.is_finished) || self.shown.len() == u8::MAX.into() {
                    self.shown.clear();
                }
                self.shown.push(byte);
            }
        }
    }

    /// Puts `bytes` on the strip.
    pub(super) fn print(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            if byte == b'\n' || byte >= b' ' && self.row.len() == WIDTH {
                self.feed();
            }
            self.row.extend(Some(byte).filter(|&byte| byte >= b' '));
        }
    }

    /// An empty row takes no paper.
    fn feed(&mut self) {
        self.printed.extend(Some(mem::take(&mut self.row)).filter(|row| !row.is_empty()));
    }

    /// Takes back the last character that was typed.
    pub(super) fn rub_out(&mut self) {
        self.shown.pop();
        self.row.pop();
    }

    /// What brings a terminal up to date. The cursor covers the first place of a line that is finished.
    pub(super) fn draw(&mut self, has_cursor: bool) -> Vec<u8> {
        let mut line = self.shown[self.shown.len().saturating_sub(WIDTH)..].to_vec();
        match line.first_mut() {
            Some(first) if has_cursor && self.is_finished => *first = CURSOR,
            _ => line.extend(has_cursor.then_some(CURSOR)),
        }
        let strip = self.printed.drain(..).flat_map(|row| [framed(*b"||", &row), b"\r\n".into()].concat());
        strip.chain(framed(*b"[]", &line[line.len().saturating_sub(WIDTH)..])).collect()
    }
}
