//! Standard output. A pipe gets the original's bytes without CR and NUL; a terminal gets what they looked like.

use super::scp_screen::Translator;
use super::signals;
use crate::{Status, report};
use std::io::{self, IsTerminal, Write};
use std::time::{Duration, Instant};

const GATHER: usize = 32 << 10;
/// How long output can wait while the program is busy.
const STALE: Duration = Duration::from_millis(15);

pub(super) struct Screen {
    terminal: Option<Translator>,
    gathered: Vec<u8>,
    flushed: Instant,
}

impl Screen {
    pub(super) fn new() -> Self {
        Self {
            terminal: io::stdout().is_terminal().then(Translator::default),
            gathered: Vec::new(),
            flushed: Instant::now(),
        }
    }

    pub(super) fn is_terminal(&self) -> bool {
        self.terminal.is_some()
    }

    /// The terminal's column, counted from 0 and without regard to its width.
    pub(super) fn column(&self) -> usize {
        self.terminal.as_ref().map_or(0, Translator::column)
    }

    pub(super) fn write(&mut self, bytes: &[u8]) {
        match &mut self.terminal {
            Some(translator) => bytes.iter().for_each(|&byte| translator.put(byte, &mut self.gathered)),
            None => self.gathered.extend(crate::text::shown(bytes).iter().filter(|&&byte| byte != b'\r' && byte != 0)),
        }
        if self.gathered.len() >= GATHER {
            self.flush();
        }
    }

    /// Sends our own text and escape codes to the terminal.
    pub(super) fn write_raw(&mut self, text: &str) {
        self.gathered.extend(text.as_bytes());
    }

    /// Sends a drawing of our own, which leaves the cursor at the start of a line when it is done with.
    pub(super) fn write_own(&mut self, bytes: &[u8]) {
        self.write(&b"\r"[..usize::from(self.column() != 0)]);
        self.gathered.extend(bytes);
    }

    pub(super) fn flush_if_stale(&mut self) {
        if !self.gathered.is_empty() && self.flushed.elapsed() >= STALE {
            self.flush();
        }
    }

    pub(super) fn flush(&mut self) {
        if self.gathered.is_empty() {
            return;
        }
        let mut stdout = io::stdout().lock();
        match stdout.write_all(&self.gathered).and_then(|()| stdout.flush()) {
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

impl Drop for Screen {
    fn drop(&mut self) {
        if let Some(translator) = &mut self.terminal {
            translator.restore(&mut self.gathered);
        }
        self.flush();
    }
}
