//! A console whose text scrolls by on an ANSI terminal, at the terminal's own size and into its history.
//!
//! Only [`Action`]s reach the terminal, so a program can move the cursor but cannot set the title or the clipboard.

use mundart_display::{Action, Part};
use std::io::Write;

/// Turns actions into UTF-8 and escape codes. It writes nothing itself.
#[derive(Debug, Default)]
pub struct Scroll {
    column: usize,
    saved_column: usize,
    /// The cursor or the look of the text may not be as the shell left it.
    is_styled: bool,
}

impl Scroll {
    /// The cursor's column, counted from 0 and without regard to the terminal's width.
    pub fn column(&self) -> usize {
        self.column
    }

    /// Appends the bytes for `action` to `out`.
    pub fn put(&mut self, action: Action, out: &mut Vec<u8>) {
        self.follow(action);
        let counted = |count: i16, [more, less]: [char; 2]| {
            format!("{}{}", count.unsigned_abs(), if count < 0 { less } else { more })
        };
        let part = |part| match part {
            Part::Rest => 0,
            Part::Start => 1,
            Part::Whole => 2,
        };
        let sequence = match action {
            Action::Print(character) => return out.extend(character.encode_utf8(&mut [0; 4]).as_bytes()),
            Action::Bell => return out.push(0x07),
            Action::Back => return out.push(0x08),
            Action::Tab => return out.push(b'\t'),
            Action::LineFeed => return out.push(b'\n'),
            Action::Return => return out.push(b'\r'),
            Action::ReverseFeed => return out.extend(b"\x1BM"),
            Action::SavePlace => return out.extend(b"\x1B7"),
            Action::RestorePlace => return out.extend(b"\x1B8"),
            Action::Across(count) => counted(count, ['C', 'D']),
            Action::Down(count) => counted(count, ['B', 'A']),
            Action::ShiftRows(count) => counted(count, ['L', 'M']),
            Action::ShiftCells(count) => counted(count, ['@', 'P']),
            Action::Column(column) => format!("{}G", u32::from(column) + 1),
            Action::Place(column, row) => format!("{};{}H", u32::from(row) + 1, u32::from(column) + 1),
            Action::EraseScreen(it) => format!("{}J", part(it)),
            Action::EraseRow(it) => format!("{}K", part(it)),
            Action::Look(number) => format!("{number}m"),
            Action::Foreground([red, green, blue]) => format!("38;2;{red};{green};{blue}m"),
            Action::Background([red, green, blue]) => format!("48;2;{red};{green};{blue}m"),
            Action::ShowCursor(visible) => format!("?25{}", if visible { 'h' } else { 'l' }),
        };
        _ = write!(out, "\x1B[{sequence}");
    }

    fn follow(&mut self, action: Action) {
        match action {
            Action::Print(_) => self.column += 1,
            Action::Return => self.column = 0,
            Action::Back => self.column = self.column.saturating_sub(1),
            Action::Tab => self.column = (self.column + 1).next_multiple_of(8),
            Action::Across(count) => self.column = self.column.saturating_add_signed(count.into()),
            Action::Column(column) | Action::Place(column, _) => self.column = column.into(),
            Action::SavePlace => self.saved_column = self.column,
            Action::RestorePlace => self.column = self.saved_column,
            Action::Look(_) | Action::Foreground(_) | Action::Background(_) | Action::ShowCursor(_) => {
                self.is_styled = true
            }
            _ => {}
        }
    }

    /// Appends the bytes that leave the terminal as a shell expects it.
    pub fn restore(&mut self, out: &mut Vec<u8>) {
        if std::mem::take(&mut self.is_styled) {
            out.extend(b"\x1B[0m\x1B[?25h");
        }
        if std::mem::take(&mut self.column) != 0 {
            out.extend(b"\r\n");
        }
    }
}
