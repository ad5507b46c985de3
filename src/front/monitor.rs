//! A home computer's monitor: its text screen and picture, shown on the terminal or in a window.
//!
//! Output scrolls by like any other until the program first asks for the screen. From then until the next prompt,
//! the terminal shows the screen as a whole. A picture gets a window if there can be one.

use super::output::Output;
use crate::cli::Options;
use mundart_desktop::{Event, Look, TerminalView, Window};
use mundart_display::{Display, Mode};
use std::time::{Duration, Instant};

/// The least time between two drawings.
const FRAME: Duration = Duration::from_millis(25);

pub(super) struct Monitor {
    view: Option<TerminalView>,
    window: Option<Window>,
    look: Look,
    wants_window: bool,
    /// The window has been asked for, and shows the text too.
    keeps_window: bool,
    /// A line is being typed.
    has_cursor: bool,
    /// What the display's count of changes was when it was last drawn, and when that was.
    drawn: (u64, Instant),
}

impl Monitor {
    pub(super) fn new(title: &str, options: &Options) -> Self {
        let look =
            Look { scale: options.scale.map(Into::into), is_full_screen: options.full_screen, ..Look::titled(title) };
        let drawn = (u64::MAX, Instant::now());
        Self { view: None, window: None, look, wants_window: true, keeps_window: false, has_cursor: false, drawn }
    }

    /// Opens a window that stays whatever `display` has on view, and says whether there can be one.
    pub(super) fn open_for_good(&mut self, display: &Display) -> bool {
        self.window = Window::open(self.look.holding(display));
        (self.wants_window, self.keeps_window) = (false, self.window.is_some());
        self.keeps_window
    }

    /// Has it taken over the terminal?
    pub(super) fn is_on_view(&self) -> bool {
        self.view.is_some()
    }

    pub(super) fn has_window(&self) -> bool {
        self.window.is_some()
    }

    /// A dialect that has pictures but no text screen needs the terminal only if there can be no window.
    pub(super) fn take_over(&mut self, has_screen: bool) {
        if !has_screen && self.window.is_none() && std::mem::take(&mut self.wants_window) {
            self.window = Window::open(self.look.clone());
        }
        if has_screen || self.window.is_none() {
            self.view.get_or_insert_with(|| TerminalView::new(80, 25));
        }
    }

    /// Hands the terminal back. A window stays for as long as it has a picture, unless it is to close.
    pub(super) fn leave(&mut self, display: &Display, output: &mut Output, closes: bool) {
        self.window.take_if(|_| closes || display.mode() == Mode::Text && !self.keeps_window);
        (self.wants_window, self.drawn.0) = (false, u64::MAX);
        self.draw(display, output);
        self.view.take().into_iter().for_each(|mut view| output.write_own(&view.leave()));
        self.wants_window = self.window.is_none();
    }

    pub(super) fn show_cursor(&mut self, has_cursor: bool) {
        if std::mem::replace(&mut self.has_cursor, has_cursor) != has_cursor {
            self.drawn.0 = u64::MAX;
        }
    }

    pub(super) fn is_due(&self) -> bool {
        (self.is_on_view() || self.has_window()) && self.drawn.1.elapsed() >= FRAME
    }

    pub(super) fn draw(&mut self, display: &Display, output: &mut Output) {
        let changes = display.changes();
        let (old, _) = std::mem::replace(&mut self.drawn, (changes, Instant::now()));
        if old == changes {
            return;
        }
        let is_picture = display.mode() == Mode::Graphics;
        if is_picture && self.view.is_some() && std::mem::take(&mut self.wants_window) {
            self.window = Window::open(self.look.clone());
        }
        self.window.iter_mut().for_each(|window| window.show(display, self.has_cursor));
        if let Some(view) = self.view.as_mut().filter(|_| !(is_picture && self.window.is_some())) {
            if let Ok((columns @ 1.., rows @ 1..)) = crossterm::terminal::size() {
                view.resize(columns.into(), rows.into());
            }
            view.has_cursor = self.has_cursor;
            output.write_own(&view.draw(display));
        }
    }

    /// What has happened in the window.
    pub(super) fn events(&mut self) -> Vec<Event> {
        let events = self.window.as_mut().map(|window| window.pump(Duration::ZERO)).unwrap_or_default();
        self.window.take_if(|_| events.contains(&Event::Closed));
        events
    }
}
