//! A home computer's monitor: its text screen and picture, shown on the terminal or in a window.
//!
//! Output scrolls by like any other until the program first asks for the screen. From then until the next prompt,
//! the terminal shows the screen as a whole. A picture gets a window if there can be one.

use super::keyboard::{Key, control};
use super::screen::Screen;
use super::write_file;
use crate::Refusal;
use crate::cli::Options;
use crossterm::event::KeyCode;
use mundart_desktop::{Event, TerminalView, Window};
use mundart_display::{Display, Mode};
use std::path::PathBuf;
use std::time::{Duration, Instant};

pub(super) const ROWS: usize = 25;
/// The least time between two drawings.
const FRAME: Duration = Duration::from_millis(25);

pub(super) struct Monitor {
    pub display: Display,
    view: Option<TerminalView>,
    window: Option<Window>,
    wants_window: bool,
    /// What the display's count of changes was when it was last drawn, and when that was.
    drawn: (u64, Instant),
    screenshot: Option<PathBuf>,
    screen_text: Option<PathBuf>,
}

impl Monitor {
    pub(super) fn new(columns: usize, options: &Options) -> Self {
        Self {
            display: Display::new(columns, ROWS),
            view: None,
            window: None,
            wants_window: true,
            drawn: (0, Instant::now()),
            screenshot: options.screenshot.clone(),
            screen_text: options.screen_text.clone(),
        }
    }

    /// Has it taken over the terminal?
    pub(super) fn is_on_view(&self) -> bool {
        self.view.is_some()
    }

    /// A dialect that has pictures but no text screen needs the terminal only if there can be no window.
    pub(super) fn take_over(&mut self, has_screen: bool) {
        if !has_screen && self.window.is_none() && std::mem::take(&mut self.wants_window) {
            self.window = Window::open("mundart");
        }
        if has_screen || self.window.is_none() {
            self.view.get_or_insert_with(|| TerminalView::new(80, ROWS));
        }
    }

    /// Hands the terminal back, and closes the window.
    pub(super) fn leave(&mut self, screen: &mut Screen) {
        (self.window, self.wants_window, self.drawn.0) = (None, false, u64::MAX);
        self.draw(screen);
        self.view.take().into_iter().for_each(|mut view| screen.write_own(&view.leave()));
        self.wants_window = true;
    }

    /// Besides text, the codes of the cursor keys move the cursor.
    pub(super) fn write(&mut self, bytes: &[u8]) {
        let screen = self.display.screen_mut();
        for &byte in bytes {
            let (column, row) = screen.cursor();
            match byte {
                28 => screen.write(b"\x08"),
                29 => screen.set_cursor(column + 1, row),
                30 => screen.write(b"\n"),
                31 => screen.set_cursor(column, row.saturating_sub(1)),
                0x7F => screen.write(b"\x08 \x08"),
                _ => {
                    screen.write(&[crate::text::letter(byte).map_or(byte, |letter| letter.try_into().unwrap_or(b'?'))])
                }
            }
        }
    }

    pub(super) fn is_stale(&self) -> bool {
        self.drawn.1.elapsed() >= FRAME
    }

    pub(super) fn draw(&mut self, screen: &mut Screen) {
        let changes = self.display.changes();
        let (old, _) = std::mem::replace(&mut self.drawn, (changes, Instant::now()));
        if old == changes {
            return;
        }
        let is_picture = self.display.mode() == Mode::Graphics;
        if is_picture && self.view.is_some() && std::mem::take(&mut self.wants_window) {
            self.window = Window::open("mundart");
        }
        self.window.iter_mut().for_each(|window| window.show(&self.display));
        if let Some(view) = self.view.as_mut().filter(|_| !(is_picture && self.window.is_some())) {
            if let Ok((columns @ 1.., rows @ 1..)) = crossterm::terminal::size() {
                view.resize(columns.into(), rows.into());
            }
            screen.write_own(&view.draw(&self.display));
        }
    }

    pub(super) fn has_window(&self) -> bool {
        self.window.is_some()
    }

    /// The keys that have been pressed in the window. Closing it is Ctrl-C.
    pub(super) fn keys(&mut self) -> Vec<Key> {
        let events = self.window.as_mut().map(|window| window.pump(Duration::ZERO)).unwrap_or_default();
        if events.contains(&Event::Closed) {
            self.window = None;
            super::signals::interrupt();
        }
        events.into_iter().filter_map(key_of).collect()
    }

    /// Writes the files that the user has asked for.
    pub(super) fn save(&self) -> Result<(), Refusal> {
        let write =
            |path: &PathBuf, contents: &[u8]| write_file(path, contents, false).map_err(|it| Refusal::of(path, it));
        let picture = self.display.picture();
        let is_blank = || picture.render() == Display::new(1, 1).picture().render();
        let png = || if is_blank() { self.display.png() } else { picture.render().png() };
        self.screenshot.iter().try_for_each(|path| write(path, &png()))?;
        self.screen_text.iter().try_for_each(|path| write(path, self.display.text().as_bytes()))
    }
}

fn key_of(event: Event) -> Option<Key> {
    Some(match event {
        Event::Character(character) => Key::Byte(*crate::text::code_of(character).first()?),
        Event::Control(letter) => Key::Byte(control(letter)),
        Event::Return => Key::Byte(b'\r'),
        Event::Escape => Key::Byte(0x1B),
        Event::Tab => Key::Byte(b'\t'),
        Event::Function(number) => Key::Special(KeyCode::F(number)),
        Event::Backspace => Key::Special(KeyCode::Backspace),
        Event::Delete => Key::Special(KeyCode::Delete),
        Event::Left => Key::Special(KeyCode::Left),
        Event::Right => Key::Special(KeyCode::Right),
        Event::Up => Key::Special(KeyCode::Up),
        Event::Down => Key::Special(KeyCode::Down),
        Event::Closed => return None,
    })
}
