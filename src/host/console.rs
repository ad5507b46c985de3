//! The user's side of a session: what is shown and what is typed, and the time that passes while they wait.

use super::keyboard::{Key, Keyboard, PATIENCE};
use super::line_editor::{self, History};
use super::monitor::{Monitor, ROWS};
use super::screen::Screen;
use crate::Refusal;
use crate::cli::Options;
use mundart_dialect::{Dialect, Quirk};
use mundart_display::{Display, Mode};
use mundart_runtime::{Halt, Purpose};
use std::time::{Duration, Instant};

/// How long a key that is pressed in a window can go unnoticed.
const WINDOW_PATIENCE: Duration = Duration::from_millis(15);

pub(super) struct Console {
    /// It comes before the keyboard, so that it is flushed before the terminal is restored.
    screen: Screen,
    keyboard: Keyboard,
    history: History,
    /// There is one if the dialect has a screen, or the user wants it saved.
    monitor: Option<Monitor>,
    dialect: &'static Dialect,
}

impl Console {
    pub(super) fn new(dialect: &'static Dialect, options: &Options) -> Self {
        let screen = Screen::new();
        let is_saved = options.screenshot.is_some() || options.screen_text.is_some();
        let columns = options.width.unwrap_or(dialect.layout.console_width).into();
        let monitor = (is_saved || dialect.has(Quirk::StandardRoutines) || dialect.has(Quirk::TinyExtensions))
            .then(|| Monitor::new(columns, options));
        Self {
            keyboard: Keyboard::new(dialect, screen.is_terminal()),
            screen,
            history: History::default(),
            monitor,
            dialect,
        }
    }

    /// Is someone watching, so that pauses take time?
    pub(super) fn is_watched(&self) -> bool {
        self.screen.is_terminal()
    }

    pub(super) fn size(&self) -> (usize, usize) {
        (self.monitor.as_ref().map_or(80, |monitor| monitor.display.screen().columns()), ROWS)
    }

    pub(super) fn display(&mut self) -> Option<&mut Display> {
        let monitor = self.monitor.as_mut()?;
        if self.screen.is_terminal() {
            monitor.take_over(self.dialect.has(Quirk::StandardRoutines));
        }
        Some(&mut monitor.display)
    }

    fn is_on_view(&self) -> bool {
        self.monitor.as_ref().is_some_and(Monitor::is_on_view)
    }

    pub(super) fn write(&mut self, bytes: &[u8]) {
        if self.keyboard.mutes() {
            return;
        }
        if self.is_on_view() && !self.dialect.has(Quirk::StandardRoutines) {
            self.make_way();
        }
        self.monitor.iter_mut().for_each(|monitor| monitor.write(bytes));
        if !self.is_on_view() {
            self.screen.write(bytes);
        }
    }

    /// Brings the terminal and the window up to date.
    pub(super) fn flush(&mut self) {
        if let Some(monitor) = &mut self.monitor {
            monitor.draw(&mut self.screen);
            self.keyboard.take(monitor.keys());
        }
        self.screen.flush();
    }

    fn flush_if_stale(&mut self) {
        match &self.monitor {
            Some(monitor) if (monitor.is_on_view() || monitor.has_window()) && monitor.is_stale() => self.flush(),
            _ => self.screen.flush_if_stale(),
        }
    }

    /// Leaves the terminal at the start of a line, for text that is not the program's.
    pub(super) fn make_way(&mut self) {
        self.monitor.iter_mut().filter(|it| it.is_on_view()).for_each(|monitor| monitor.leave(&mut self.screen));
        if self.screen.column() != 0 {
            self.screen.write(b"\r\n");
        }
        self.screen.flush();
    }

    fn patience(&self) -> Duration {
        if self.monitor.as_ref().is_some_and(Monitor::has_window) { WINDOW_PATIENCE } else { PATIENCE }
    }

    pub(super) fn key(&mut self) -> Result<u8, Halt> {
        loop {
            if !self.keyboard.has_keys() {
                self.flush();
            }
            if let Some(byte) = self.keyboard.byte_within(self.patience())? {
                return Ok(byte);
            }
        }
    }

    pub(super) fn byte(&mut self) -> Result<u8, Halt> {
        self.flush();
        loop {
            if let Some(Key::Byte(byte)) = self.keyboard.key_within(PATIENCE)? {
                return Ok(byte);
            }
        }
    }

    pub(super) fn poll_key(&mut self) -> Result<Option<u8>, Halt> {
        if self.is_on_view() {
            self.flush_if_stale()
        } else {
            self.screen.flush()
        }
        self.keyboard.poll()
    }

    pub(super) fn wait_for_key(&mut self, duration: Duration) -> Result<(Option<u8>, Duration), Halt> {
        if !self.keyboard.is_terminal() {
            let key = self.poll_key()?;
            return if key.is_some() {
                Ok((key, duration))
            } else {
                self.pause(duration).map(|()| (None, Duration::ZERO))
            };
        }
        let end = Instant::now() + if self.is_watched() { duration } else { Duration::ZERO };
        let left = || end.saturating_duration_since(Instant::now());
        loop {
            self.flush();
            let key = self.keyboard.byte_within(left().min(self.patience()))?;
            if key.is_some() || left().is_zero() {
                return Ok((key, left()));
            }
        }
    }

    /// A key on a terminal cuts it short. One in a pipe is left for the program.
    pub(super) fn delay(&mut self, duration: Duration) -> Result<(), Halt> {
        if self.keyboard.is_terminal() { self.wait_for_key(duration).map(drop) } else { self.pause(duration) }
    }

    /// Lets time pass, if someone is watching.
    pub(super) fn pause(&mut self, duration: Duration) -> Result<(), Halt> {
        if self.is_watched() { self.sleep_until(Instant::now() + duration) } else { Ok(()) }
    }

    pub(super) fn sleep_until(&mut self, end: Instant) -> Result<(), Halt> {
        while let Some(left) = end.checked_duration_since(Instant::now()) {
            self.check().or_else(|halt| if halt == Halt::Enquiry { Ok(()) } else { Err(halt) })?;
            std::thread::sleep(left.min(WINDOW_PATIENCE));
        }
        Ok(())
    }

    pub(super) fn edit_line(&mut self, purpose: Purpose) -> Option<Result<Vec<u8>, Halt>> {
        if purpose == Purpose::Command && self.is_on_view() {
            self.make_way();
        }
        // The line editor would leave a window unattended.
        let has_window = self.monitor.as_ref().is_some_and(Monitor::has_window);
        if !(self.screen.is_terminal() && self.keyboard.is_terminal()) || self.is_on_view() || has_window {
            return None;
        }
        let line = line_editor::read(self.dialect, &mut self.keyboard, &mut self.screen, self.history.of(purpose))?;
        if let (Ok(line), Some(monitor)) = (&line, &mut self.monitor) {
            monitor.write(&[line, &b"\r\n"[..]].concat());
        }
        Some(line)
    }

    pub(super) fn check(&mut self) -> Result<(), Halt> {
        self.flush_if_stale();
        self.keyboard.check(|| self.screen.flush())
    }

    /// With `lingers`, a picture in a window stays until a key is pressed.
    pub(super) fn close(&mut self, lingers: bool) -> Result<(), Refusal> {
        self.flush();
        if lingers
            && self.keyboard.is_terminal()
            && self.monitor.as_ref().is_some_and(|it| it.has_window() && it.display.mode() == Mode::Graphics)
        {
            _ = self.key();
        }
        self.make_way();
        self.monitor.as_ref().map_or(Ok(()), Monitor::save)
    }
}
