//! The column of a screen, printer or file, and the rules of layout that depend on it.

use mundart_dialect::{Dialect, Quirk, Quirks};

const BACKSPACE: u8 = 0x08;
const TAB_STOP: u8 = 8;
/// The width that means "never break a line", where there is one.
const ENDLESS: u8 = 255;

/// Lays out text for one device. Each method appends the bytes to send to `out`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Carriage {
    pub column: u8,
    pub width: u8,
    /// The column from which a comma starts a new line, if it does not follow from the width.
    pub last_zone: Option<u8>,
    /// How many of which character follow each line end, to give a slow terminal time.
    pub padding: (u8, u8),
    zone: u8,
    quirks: Quirks,
    device: Device,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Device {
    Console,
    /// BASIC-80's printer, on which control characters above CR take a column.
    Printer,
    /// It takes every byte as it is, and its column wraps round at 256.
    File,
}

impl Carriage {
    pub(crate) fn new(dialect: &Dialect, width: u8) -> Self {
        let (zone, quirks) = (dialect.layout.zone, dialect.rules.quirks);
        Self { column: 0, width, last_zone: None, padding: (0, 0), zone, quirks, device: Device::Console }
    }

    pub(crate) fn for_printer(dialect: &Dialect) -> Self {
        let device = if dialect.rules.lexis.is_basic80() { Device::Printer } else { Device::Console };
        Self { device, ..Self::new(dialect, dialect.layout.printer_width) }
    }

    pub(crate) fn for_file(dialect: &Dialect) -> Self {
        Self { device: Device::File, ..Self::new(dialect, ENDLESS) }
    }

    fn is_endless(&self) -> bool {
        self.width == ENDLESS && self.quirks.has(Quirk::MovesWholeItems)
    }

    /// `POS` and `LPOS`, which count in one byte.
    pub(crate) fn position(&self) -> usize {
        self.column.wrapping_add(self.quirks.has(Quirk::CountsFromOne).into()).into()
    }

    pub(crate) fn put(&mut self, text: &[u8], out: &mut Vec<u8>) {
        for &byte in text {
            match byte {
                b'\r' if self.quirks.has(Quirk::ReturnEndsLine) => self.new_line(out),
                b'\n' if self.quirks.has(Quirk::FeedEndsLine) => self.new_line(out),
                b'\n' if self.quirks.has(Quirk::ReturnEndsLine) => {}
                b'\t' if self.quirks.has(Quirk::ExpandsTabs) && self.device != Device::File => {
                    (0..TAB_STOP).take_while(|_| self.blank_before_stop(out)).for_each(drop);
                }
                _ if self.advance(byte, out) => out.push(byte),
                _ => {}
            }
        }
    }

    /// Text of our own, in which a line feed ends a line.
    pub(crate) fn put_rows(&mut self, text: &[u8], out: &mut Vec<u8>) {
        for (index, row) in text.split(|&byte| byte == b'\n').enumerate() {
            if index > 0 {
                self.new_line(out);
            }
            self.put(row, out);
        }
    }

    /// Moves the column for `byte`, and says whether it is to be sent. A full line is broken only when one more
    /// character comes, so it never gets two line ends.
    fn advance(&mut self, byte: u8, out: &mut Vec<u8>) -> bool {
        match byte {
            b'\r' => self.column = 0,
            b' '.. if self.device == Device::File => self.column = self.column.wrapping_add(1),
            b' '.. => self.count(out),
            0x0E.. if self.device == Device::Printer => self.count(out),
            BACKSPACE if self.quirks.has(Quirk::CountsBackspace) && self.device != Device::File => {
                let Some(column) = self.column.checked_sub(1) else { return false };
                self.column = column;
            }
            _ => {}
        }
        true
    }

    fn count(&mut self, out: &mut Vec<u8>) {
        let is_full = self.column == self.width && !self.is_endless();
        match is_full {
            true if self.quirks.has(Quirk::Overruns) => self.column = 0,
            true => self.new_line(out),
            false => {}
        }
        self.column = self.column.saturating_add((!is_full || !self.quirks.has(Quirk::MiscountsAfterWrap)).into());
    }

    /// Puts a blank, and says whether the next tab stop is still ahead.
    fn blank_before_stop(&mut self, out: &mut Vec<u8>) -> bool {
        self.put(b" ", out);
        !self.column.is_multiple_of(TAB_STOP)
    }

    pub(crate) fn new_line(&mut self, out: &mut Vec<u8>) {
        out.extend(b"\r\n".iter().copied().chain(std::iter::repeat_n(self.padding.1, self.padding.0.into())));
        self.column = 0;
    }

    /// An item of `PRINT`. A number, with its last blank, moves whole to the next line if it does not fit.
    pub(crate) fn item(&mut self, text: &[u8], is_number: bool, out: &mut Vec<u8>) {
        let may_move = if self.quirks.has(Quirk::MovesWholeItems) {
            self.column != 0 && !self.is_endless()
        } else {
            is_number && !self.quirks.has(Quirk::ScreenWraps)
        };
        if may_move && usize::from(self.column) + text.len() > self.width.into() {
            self.new_line(out);
        }
        self.put(text, out);
    }

    /// The column from which a comma starts a new line.
    pub(crate) fn last_zone(&self) -> u8 {
        let whole_zones = self.width - self.width % self.zone;
        let last = if self.quirks.has(Quirk::Overruns) { whole_zones } else { whole_zones.wrapping_sub(self.zone) };
        self.last_zone.unwrap_or(last)
    }

    /// A comma goes to the next zone, or from the last one to the next line.
    pub(crate) fn zone(&mut self, out: &mut Vec<u8>) {
        if !self.is_endless() && self.column >= self.last_zone() {
            self.new_line(out);
        } else {
            self.blanks(self.zone - self.column % self.zone, out);
        }
    }

    pub(crate) fn tab(&mut self, position: i64, out: &mut Vec<u8>) {
        let from_one = self.quirks.has(Quirk::CountsFromOne);
        let column = self.distance(position - i64::from(from_one));
        if from_one && column < self.column {
            self.new_line(out);
        }
        self.blanks(column.saturating_sub(self.column), out);
    }

    pub(crate) fn spaces(&mut self, count: i64, out: &mut Vec<u8>) {
        self.blanks(self.distance(count), out);
    }

    fn distance(&self, count: i64) -> u8 {
        let wraps = self.quirks.has(Quirk::CountsFromOne) && !matches!(self.width, 0 | ENDLESS);
        (count.max(0) % if wraps { self.width.into() } else { 256 }) as u8
    }

    fn blanks(&mut self, count: u8, out: &mut Vec<u8>) {
        (0..count).for_each(|_| self.put(b" ", out));
    }
}
