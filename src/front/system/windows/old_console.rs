//! A console that would print escape sequences instead of obeying them: Wine's, and the "legacy console" of Windows.
//!
//! Those that move the cursor or erase are carried out by calls. The others, such as colours, are dropped.

use anstyle_parse::{DefaultCharAccumulator, Params, Parser, Perform};
use std::io::{self, Write};
use std::sync::{LazyLock, Mutex};
use windows_sys::Win32::System::Console::*;

/// Is standard output such a console? Wine accepts the mode for sequences, so only trying one tells.
pub(super) static IS_OLD: LazyLock<bool> = LazyLock::new(|| {
    const NOTHING: &[u8] = b"\x1B[m";
    let Some(before) = screen().map(|it| it.dwCursorPosition) else { return false };
    _ = io::stdout().write_all(NOTHING).and_then(|()| io::stdout().flush());
    let is_printed = screen().is_some_and(|it| it.dwCursorPosition.X == before.X + NOTHING.len() as i16);
    if is_printed {
        erase(before, NOTHING.len() as u32);
        place(before);
    }
    is_printed
});

static SAVED_PLACE: Mutex<COORD> = Mutex::new(COORD { X: 0, Y: 0 });

fn screen() -> Option<CONSOLE_SCREEN_BUFFER_INFO> {
    let mut screen = CONSOLE_SCREEN_BUFFER_INFO::default();
    // SAFETY: any handle may be asked, and the pointer is to a local.
    (unsafe { GetConsoleScreenBufferInfo(GetStdHandle(STD_OUTPUT_HANDLE), &raw mut screen) } != 0).then_some(screen)
}

fn place(cursor: COORD) {
    // SAFETY: the console refuses a place that it does not have.
    unsafe { SetConsoleCursorPosition(GetStdHandle(STD_OUTPUT_HANDLE), cursor) };
}

fn erase(start: COORD, count: u32) {
    // SAFETY: the console stops at its end, and the pointer is to a local.
    unsafe { FillConsoleOutputCharacterW(GetStdHandle(STD_OUTPUT_HANDLE), b' '.into(), count, start, &mut 0) };
}

/// `bytes` must end with a whole character or sequence.
pub(super) fn write(stream: &mut dyn Write, bytes: &[u8]) -> io::Result<()> {
    let mut parser = Parser::<DefaultCharAccumulator>::new();
    let mut console = OldConsole { stream, text: String::new(), outcome: Ok(()) };
    bytes.iter().for_each(|&byte| parser.advance(&mut console, byte));
    console.flush();
    console.outcome
}

struct OldConsole<'a> {
    stream: &'a mut dyn Write,
    /// What has come since the last sequence.
    text: String,
    outcome: io::Result<()>,
}

impl OldConsole<'_> {
    fn flush(&mut self) {
        let text = std::mem::take(&mut self.text);
        if self.outcome.is_ok() {
            self.outcome = self.stream.write_all(text.as_bytes()).and_then(|()| self.stream.flush());
        }
    }
}

impl Perform for OldConsole<'_> {
    fn print(&mut self, character: char) {
        self.text.push(character);
    }

    fn execute(&mut self, code: u8) {
        self.text.push(code.into());
    }

    fn esc_dispatch(&mut self, _: &[u8], _: bool, letter: u8) {
        self.flush();
        match (letter, screen(), SAVED_PLACE.lock()) {
            (b'7', Some(screen), Ok(mut saved)) => *saved = screen.dwCursorPosition,
            (b'8', _, Ok(saved)) => place(*saved),
            _ => {}
        }
    }

    fn csi_dispatch(&mut self, numbers: &Params, _: &[u8], _: bool, letter: u8) {
        self.flush();
        let Some(screen) = screen() else { return };
        let number = |index| numbers.iter().nth(index).and_then(|it| it.first()).map_or(0, |&it| i32::from(it));
        // The view is the part of the console's rows that is not history.
        let (view, cursor) = (screen.srWindow, screen.dwCursorPosition);
        let [x, y, top, bottom, width] = [cursor.X, cursor.Y, view.Top, view.Bottom, screen.dwSize.X].map(i32::from);
        let at = |x: i32, y: i32| COORD { X: x.min(width - 1).max(0) as i16, Y: y.min(bottom).max(top) as i16 };
        let (count, here) = (number(0).max(1), y * width + x);
        match letter {
            b'A' => place(at(x, y - count)),
            b'B' => place(at(x, y + count)),
            b'C' => place(at(x + count, y)),
            b'D' => place(at(x - count, y)),
            b'G' => place(at(count - 1, y)),
            b'H' => place(at(number(1) - 1, top + count - 1)),
            b'J' | b'K' => {
                let (first, last) = if letter == b'J' { (top, bottom) } else { (y, y) };
                let (start, end) = (at(0, first), (last + 1) * width);
                match number(0) {
                    0 => erase(cursor, (end - here).max(0) as u32),
                    1 => erase(start, (here + 1 - first * width).max(0) as u32),
                    _ => erase(start, (end - first * width).max(0) as u32),
                }
            }
            _ => {}
        }
    }
}
