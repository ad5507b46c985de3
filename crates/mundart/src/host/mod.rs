//! This computer as a session's host: its terminal or pipes, its folders, and a file for a printer.

mod deck;
mod drives;
mod folder;
mod keyboard;
mod line_editor;
mod printer;
mod routines;
mod scp_screen;
mod screen;
pub mod signals;

pub use drives::{Folders, read_disk};
pub use folder::{Folder, write_file};
pub use printer::Printer;
pub use routines::{Routines, Scratch};

use crate::cli::Options;
use crate::{Refusal, report};
use deck::Deck;
use keyboard::Keyboard;
use line_editor::History;
use mundart_dialect::{Dialect, Quirk};
use mundart_runtime::{Drives, FileName, Foreign, Halt, Host, Medium, Purpose};
use mundart_syntax::Diagnostic;
use screen::Screen;
use std::hash::{BuildHasher, RandomState};
use std::io;
use std::time::Duration;

pub struct Computer {
    /// It comes before the keyboard, so that it is flushed before the terminal is restored.
    screen: Screen,
    keyboard: Keyboard,
    history: History,
    printer: Printer,
    drives: Folders,
    deck: Deck,
    routines: Routines,
    dialect: &'static Dialect,
    seed: u64,
}

impl Computer {
    pub fn new(dialect: &'static Dialect, libraries: &[Vec<u8>], options: &Options) -> Result<Self, Refusal> {
        let (drives, routines) = (Folders::new(options)?, Routines::load(libraries)?);
        let seed = options.seed.unwrap_or_else(|| RandomState::new().hash_one(()));
        signals::install();
        let screen = Screen::new();
        let keyboard = Keyboard::new(dialect, screen.is_terminal());
        Ok(Self {
            screen,
            keyboard,
            history: History::default(),
            printer: Printer::new(options),
            drives,
            deck: Deck::new(options),
            routines,
            dialect,
            seed,
        })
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
        line_editor::read(self.dialect, &mut self.keyboard, &mut self.screen, self.history.of(purpose))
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
        if self.screen.column() != 0 {
            self.screen.write(b"\r\n");
        }
        self.screen.flush();
        report::diagnostic(diagnostic);
    }

    fn print(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.printer.print(bytes)
    }

    fn record(&mut self, medium: Medium, name: &FileName, contents: &[u8]) -> io::Result<()> {
        match &self.deck.punch {
            Some(path) => deck::record(path, medium, name, contents),
            None => self.drives.replace(name, contents),
        }
    }

    fn play(&mut self, name: &FileName) -> io::Result<Vec<u8>> {
        self.screen.flush();
        self.deck.reader.as_ref().map_or_else(|| self.drives.read(name), |path| deck::play(path, name))
    }

    /// A linked program goes on in another linked program, with that one's routines.
    fn program(&mut self, name: &FileName) -> io::Result<Vec<u8>> {
        if !self.dialect.has(Quirk::ForeignCalls) {
            return self.drives.read(name);
        }
        let source = self.drives.linked_program(name)?;
        self.routines = Routines::load(&source.libraries).map_err(|refusal| io::Error::other(refusal.reason))?;
        Ok(source.bytes)
    }

    fn call_foreign(&mut self, call: &mut Foreign) -> io::Result<()> {
        self.screen.flush();
        self.routines.call(call)
    }

    fn chance(&mut self) -> u64 {
        self.seed = self.seed.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        self.seed.rotate_left(32)
    }

    fn drives(&mut self) -> &mut dyn Drives {
        &mut self.drives
    }
}
