//! Standard output. A pipe gets the original's bytes without CR and NUL; a terminal gets what they looked like.

use super::{signals, system};
use crate::{Status, report};
use mundart_desktop::Scroll;
use mundart_display::Action;
use std::io::{self, IsTerminal};
use std::time::{Duration, Instant};

const GATHER: usize = 32 << 10;
/// How long output can wait while the program is busy.
const STALE: Duration = Duration::from_millis(15);

pub(super) struct Output {
    is_terminal: bool,
    scroll: Scroll,
    gathered: Vec<u8>,
    flushed: Instant,
    has_hint: bool,
}

impl Output {
    pub(super) fn new() -> Self {
        Self {
            is_terminal: io::stdout().is_terminal(),
            scroll: Scroll::default(),
            gathered: Vec::new(),
            flushed: Instant::now(),
            has_hint: false,
        }
    }

    pub(super) fn is_terminal(&self) -> bool {
        self.is_terminal
    }

    /// The terminal's column, counted from 0 and without regard to its width.
    pub(super) fn column(&self) -> usize {
        self.scroll.column()
    }

    pub(super) fn send(&mut self, bytes: &[u8]) {
        self.gathered.extend(bytes.iter().filter(|&&byte| byte != b'\r' && byte != 0));
    }

    pub(super) fn act(&mut self, actions: &[Action]) {
        actions.iter().for_each(|&action| self.scroll.put(action, &mut self.gathered));
    }

    pub(super) fn new_line(&mut self) {
        self.act(&[Action::Return, Action::LineFeed]);
    }

    /// Sends our own text and escape codes to the terminal.
    pub(super) fn write_raw(&mut self, text: &str) {
        self.gathered.extend(text.as_bytes());
    }

    /// Shows faint text after the cursor, as far as the row goes, and leaves the cursor where it is.
    pub(super) fn show_hint(&mut self, text: &str) {
        self.write_raw(&format!("\x1B7\x1B[?7l\x1B[2m{text}\x1B[22m\x1B[?7h\x1B8"));
        self.has_hint = true;
    }

    pub(super) fn clear_hint(&mut self) {
        if std::mem::take(&mut self.has_hint) {
            self.write_raw("\x1B[K");
        }
    }

    /// Sends a drawing of our own, which leaves the cursor at the start of a line when it is done with.
    pub(super) fn write_own(&mut self, bytes: &[u8]) {
        if self.column() != 0 {
            self.act(&[Action::Return]);
        }
        self.gathered.extend(bytes);
    }

    pub(super) fn flush_if_due(&mut self) {
        if self.gathered.len() >= GATHER || !self.gathered.is_empty() && self.flushed.elapsed() >= STALE {
            self.flush();
        }
    }

    pub(super) fn flush(&mut self) {
        if self.gathered.is_empty() {
            return;
        }
        match system::show(&mut io::stdout().lock(), &self.gathered) {
            Ok(()) => {}
            Err(_) if signals::fatal().is_some() => {}
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => signals::end_with(Status::BrokenPipe),
            Err(error) => {
                report::note(&format!("standard output: {error}"));
                signals::end_with(Status::Refused);
            }
        }
        self.gathered.clear();
        self.flushed = Instant::now();
    }
}

impl Drop for Output {
    fn drop(&mut self) {
        self.scroll.restore(&mut self.gathered);
        self.flush();
    }
}
