//! This computer as a session's host: its terminal or pipes, its folders, and a file for a printer.

mod drives;
mod folder;
mod keyboard;
mod line_editor;
mod printer;
mod scp_screen;
mod screen;
pub mod signals;

pub use drives::{Folders, read_disk};
pub use folder::{Folder, write_file};

use crate::cli::Options;
use crate::{Refusal, report};
use keyboard::Keyboard;
use line_editor::History;
use mundart_runtime::{Drives, Halt, Host, Purpose};
use mundart_syntax::Diagnostic;
use printer::Printer;
use screen::Screen;
use std::io;
use std::time::Duration;

pub struct Computer {
    /// It comes before the keyboard, so that it is flushed before the terminal is restored.
    screen: Screen,
    keyboard: Keyboard,
    history: History,
    printer: Printer,
    drives: Folders,
}

impl Computer {
    pub fn new(options: &Options) -> Result<Self, Refusal> {
        let drives = Folders::new(options)?;
        signals::install();
        let screen = Screen::new();
        let keyboard = Keyboard::new(screen.is_terminal());
        Ok(Self { screen, keyboard, history: History::default(), printer: Printer::new(options), drives })
    }
}

impl Host for Computer {
    fn write(&mut self, bytes: &[u8]) {
        if !self.keyboard.mutes() {
            self.screen.write(bytes);
        }
    }

    fn key(&mut self) -> Result<u8, Halt> {
        self.keyboard.byte(|| self.screen.flush())
    }

    fn poll_key(&mut self) -> Result<Option<u8>, Halt> {
        self.screen.flush();
        self.keyboard.poll()
    }

    fn edit_line(&mut self, purpose: Purpose) -> Option<Result<Vec<u8>, Halt>> {
        if !(self.screen.is_terminal() && self.keyboard.is_terminal()) {
            return None;
        }
        line_editor::read(&mut self.keyboard, &mut self.screen, self.history.of(purpose))
    }

    fn check(&mut self) -> Result<(), Halt> {
        self.screen.flush_if_stale();
        self.keyboard.check(|| self.screen.flush())
    }

    fn idle(&mut self) {
        if self.screen.is_terminal() {
            std::thread::sleep(Duration::from_millis(5));
        }
    }

    fn explain(&mut self, diagnostic: &Diagnostic) {
        self.screen.flush();
        report::diagnostic(diagnostic);
    }

    fn print(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.printer.print(bytes)
    }

    fn drives(&mut self) -> &mut dyn Drives {
        &mut self.drives
    }
}
