//! The column of a screen, printer or file, and the rules of layout that depend on it.

const BACKSPACE: u8 = 0x08;
const TAB_STOP: u8 = 8;
/// The width that means "never break a line".
const ENDLESS: u8 = 255;

/// Lays out text for one device. Each method appends the bytes to send to `out`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Carriage {
    pub column: u8,
    pub width: u8,
    /// A file takes every byte as it is, and its column wraps round at 256.
    is_file: bool,
}

impl Carriage {
    pub(crate) const FILE: Self = Self { column: 0, width: ENDLESS, is_file: true };

    pub(crate) fn new(width: u8) -> Self {
        Self { column: 0, width, is_file: false }
    }

    /// `POS` and `LPOS`, which count from 1 in one byte.
    pub(crate) fn position(&self) -> usize {
        self.column.wrapping_add(1).into()
    }

    /// A full line is broken only when one more character comes, so it never gets two line ends.
    pub(crate) fn put(&mut self, text: &[u8], out: &mut Vec<u8>) {
        for &byte in text {
            match byte {
                b'\r' => self.column = 0,
                b' '.. if self.is_file => self.column = self.column.wrapping_add(1),
                _ if self.is_file => {}
                b' '.. => {
                    if self.column == self.width && self.width != ENDLESS {
                        self.new_line(out);
                    }
                    self.column = self.column.saturating_add(1);
                }
                b'\t' => {
                    (0..TAB_STOP).take_while(|_| self.blank_before_stop(out)).for_each(drop);
                    continue;
                }
                BACKSPACE if self.column == 0 => continue,
                BACKSPACE => self.column -= 1,
                _ => {}
            }
            out.push(byte);
        }
    }

    /// Puts a blank, and says whether the next tab stop is still ahead.
    fn blank_before_stop(&mut self, out: &mut Vec<u8>) -> bool {
        self.put(b" ", out);
        !self.column.is_multiple_of(TAB_STOP)
    }

    pub(crate) fn new_line(&mut self, out: &mut Vec<u8>) {
        self.put(b"\r\n", out);
    }

    /// An item of `PRINT` that does not fit moves whole to the next line.
    pub(crate) fn item(&mut self, text: &[u8], out: &mut Vec<u8>) {
        if self.width != ENDLESS && self.column != 0 && usize::from(self.column) + text.len() > self.width.into() {
            self.new_line(out);
        }
        self.put(text, out);
    }

    /// A comma goes to the next zone, or from the last whole zone to the next line.
    pub(crate) fn zone(&mut self, zone: u8, out: &mut Vec<u8>) {
        let last_zone = (self.width - self.width % zone).wrapping_sub(zone);
        if self.width != ENDLESS && self.column >= last_zone {
            self.new_line(out);
        } else {
            self.blanks(zone - self.column % zone, out);
        }
    }

    /// `TAB` counts from 1, and starts a new line for a column that has been passed.
    pub(crate) fn tab(&mut self, position: i64, out: &mut Vec<u8>) {
        let column = self.within_width(position - 1);
        if column < self.column {
            self.new_line(out);
        }
        self.blanks(column - self.column, out);
    }

    pub(crate) fn spaces(&mut self, count: i64, out: &mut Vec<u8>) {
        self.blanks(self.within_width(count), out);
    }

    fn within_width(&self, count: i64) -> u8 {
        let width = if matches!(self.width, 0 | ENDLESS) { 256 } else { self.width.into() };
        (count.max(0) % width) as u8
    }

    fn blanks(&mut self, count: u8, out: &mut Vec<u8>) {
        (0..count).for_each(|_| self.put(b" ", out));
    }
}
