//! Getting a program what it waits for: keys and time.

use super::Front;
use mundart_runtime::{Console, Purpose, Wait};
use std::time::{Duration, Instant};

/// How long a signal, or a key that is pressed in a window, can go unnoticed.
pub(super) const PATIENCE: Duration = Duration::from_millis(15);
/// So many polls in a row can find nothing before each takes a moment. A program that does nothing else is then about
/// as slow as the original, and does not keep a processor busy.
const QUICK_POLLS: u32 = 100;

impl Front {
    /// A pipe's next key always counts as waiting, and time passes only if someone is watching.
    pub fn serve(&mut self, console: &mut Console, wait: Wait) {
        let is_terminal = self.keyboard.is_terminal();
        self.monitor.show_cursor(matches!(wait, Wait::Line(_) | Wait::Edit));
        match wait {
            Wait::Line(purpose) if self.can_edit(console, purpose) => self.edit_line(console, purpose),
            Wait::Poll if is_terminal => self.poll(console),
            Wait::Key | Wait::Byte | Wait::Line(_) | Wait::Edit | Wait::Poll => _ = self.await_key(console, wait, None),
            Wait::KeyOrTime(time) | Wait::Delay(time) if is_terminal => {
                let start = Instant::now();
                let is_pressed = self.await_key(console, wait, Some(start + self.real(time)));
                console.pass_time(if is_pressed && self.is_watched() { start.elapsed() } else { time });
            }
            Wait::KeyOrTime(_) if self.await_key(console, wait, None) => {}
            Wait::Time(time) | Wait::KeyOrTime(time) | Wait::Delay(time) => {
                self.sleep_until(console, Instant::now() + self.real(time));
                console.pass_time(time);
            }
            Wait::Idle => {
                self.attend(console);
                std::thread::sleep(self.real(Duration::from_millis(5)));
            }
            Wait::Turn | Wait::Steps => {
                self.output.flush();
                self.attend(console);
            }
        }
    }

    fn real(&self, time: Duration) -> Duration {
        if self.is_watched() { time } else { Duration::ZERO }
    }

    /// On a screen that is shown as a whole or in a window, a line is typed in the original's way.
    pub(super) fn can_edit(&mut self, console: &Console, purpose: Purpose) -> bool {
        self.has_prompted |= purpose == Purpose::Command;
        if purpose == Purpose::Command && self.monitor.is_on_view() {
            self.make_way(console);
        }
        self.is_watched() && self.keyboard.is_terminal() && !self.monitor.is_on_view() && !self.keyboard.is_in_window
    }

    fn poll(&mut self, console: &mut Console) {
        self.keyboard.input.open_if_free();
        self.keyboard.reflexes.is_muted = false;
        if self.monitor.is_due() || !self.monitor.is_on_view() && !self.monitor.has_window() {
            self.flush(console);
        }
        let is_idle = self.empty_polls > QUICK_POLLS && !self.keyboard.has_keys();
        self.listen(console, Duration::from_millis(is_idle.into()));
        let is_answered = self.pass_on_signals(console) || self.keyboard.feed(console, Wait::Poll);
        self.empty_polls = if is_answered { 0 } else { self.empty_polls.saturating_add(1) };
    }

    /// Waits until the program has a key or must stop, or else until `end`. Says whether it has a key.
    fn await_key(&mut self, console: &mut Console, wait: Wait, end: Option<Instant>) -> bool {
        if end.is_some() {
            self.keyboard.input.open_if_free()
        } else {
            self.open_keyboard()
        }
        let mut is_last_look = false;
        loop {
            (self.keyboard.reflexes.is_muted, self.keyboard.reflexes.is_enquiring) = (false, false);
            if self.pass_on_signals(console) {
                return false;
            } else if self.keyboard.feed(console, wait) {
                return true;
            } else if self.keyboard.is_exhausted() {
                console.end_keys();
                return false;
            } else if is_last_look {
                return false;
            }
            let left = end.map_or(PATIENCE, |end| end.saturating_duration_since(Instant::now()));
            is_last_look = left.is_zero();
            self.flush(console);
            if !self.keyboard.has_keys() {
                self.listen(console, left.min(PATIENCE));
            }
        }
    }

    /// The question is shown first, since this may stop a process that is in the background.
    pub(super) fn open_keyboard(&mut self) {
        if !self.keyboard.input.is_open() {
            self.output.flush();
            self.keyboard.input.open();
        }
    }

    pub(super) fn sleep_until(&mut self, console: &mut Console, end: Instant) {
        while let Some(left) = end.checked_duration_since(Instant::now()).filter(|left| !left.is_zero()) {
            if !self.attend(console) || console.has_halted() {
                return;
            }
            std::thread::sleep(left.min(PATIENCE));
        }
    }
}
