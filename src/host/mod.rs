//! This computer as a session's host: its terminal or pipes, its folders, and files for a printer and a tape.

mod console;
mod deck;
mod drives;
mod folder;
mod keyboard;
mod line_editor;
mod monitor;
mod printer;
mod routines;
mod scp_screen;
mod screen;
pub mod signals;
mod sound;

pub use drives::{Folders, read_disk};
pub use folder::{Folder, write_file};
pub use printer::Printer;
pub use routines::{Routines, Scratch};

use crate::cli::Options;
use crate::{Refusal, Status, load, report, text};
use console::Console;
use deck::Deck;
use mundart_dialect::{Dialect, Quirk};
use mundart_display::Display;
use mundart_runtime::{Contents, Drives, FileName, Foreign, Halt, Host, Medium, Purpose, Tone};
use mundart_syntax::Diagnostic;
use sound::Sound;
use std::hash::{BuildHasher, RandomState};
use std::io;
use std::time::{Duration, Instant};

/// How far a paced program may run ahead of its time, or catch up after falling behind.
const SLACK: Duration = Duration::from_millis(10);

pub struct Computer {
    console: Console,
    sound: Sound,
    printer: Printer,
    drives: Folders,
    deck: Deck,
    routines: Routines,
    dialect: &'static Dialect,
    chance: fastrand::Rng,
    /// What one statement takes, and when the next is due.
    pace: (Duration, Instant),
    has_failed: bool,
}

impl Computer {
    pub fn new(dialect: &'static Dialect, libraries: &[Vec<u8>], options: &Options) -> Result<Self, Refusal> {
        let (drives, routines) = (Folders::new(options)?, Routines::load(libraries)?);
        signals::install();
        Ok(Self {
            console: Console::new(dialect, options),
            sound: Sound::new(options),
            printer: Printer::new(options),
            deck: Deck::new(options),
            chance: fastrand::Rng::with_seed(options.seed.unwrap_or_else(|| RandomState::new().hash_one(()))),
            pace: (options.statement_time(dialect).unwrap_or_default(), Instant::now()),
            has_failed: false,
            drives,
            routines,
            dialect,
        })
    }
}

impl Drop for Computer {
    fn drop(&mut self) {
        let lingers = !self.has_failed && !signals::was_interrupted();
        for refusal in [self.console.close(lingers), self.sound.save()].into_iter().filter_map(Result::err) {
            report::note(&refusal.reason);
            signals::end_with(Status::Refused);
        }
    }
}

impl Host for Computer {
    fn write(&mut self, bytes: &[u8]) {
        self.console.write(bytes);
    }

    fn key(&mut self) -> Result<u8, Halt> {
        self.console.key()
    }

    fn byte(&mut self) -> Result<u8, Halt> {
        self.console.byte()
    }

    fn poll_key(&mut self) -> Result<Option<u8>, Halt> {
        self.console.poll_key()
    }

    fn wait_for_key(&mut self, duration: Duration) -> Result<(Option<u8>, Duration), Halt> {
        self.sound.record(Tone { frequency: 0.0, duration, volume: 0.0 });
        self.console.wait_for_key(duration)
    }

    fn edit_line(&mut self, purpose: Purpose) -> Option<Result<Vec<u8>, Halt>> {
        self.console.edit_line(purpose)
    }

    fn check(&mut self) -> Result<(), Halt> {
        self.console.check()
    }

    fn guard_break(&mut self, is_guarded: bool) {
        keyboard::guard_break(is_guarded);
    }

    fn pace(&mut self) -> Result<(), Halt> {
        let ((step, due), now) = (&mut self.pace, Instant::now());
        *due = (*due).max(now - SLACK) + *step;
        if *due > now + SLACK { self.console.sleep_until(*due) } else { Ok(()) }
    }

    fn idle(&mut self) {
        if self.console.is_watched() {
            std::thread::sleep(Duration::from_millis(5));
        }
    }

    fn explain(&mut self, diagnostic: &Diagnostic) {
        self.has_failed = true;
        self.console.make_way();
        report::diagnostic(diagnostic);
    }

    fn screen_size(&self) -> (usize, usize) {
        self.console.size()
    }

    fn display(&mut self) -> Option<&mut Display> {
        self.console.display()
    }

    fn sound(&mut self, tone: Tone) -> Result<(), Halt> {
        self.sound.record(tone);
        if self.console.is_watched() {
            self.sound.play(tone);
        }
        self.console.pause(tone.duration).inspect_err(|_| self.sound.stop())
    }

    fn delay(&mut self, duration: Duration) -> Result<(), Halt> {
        self.console.delay(duration)
    }

    fn erase(&mut self) {
        if self.console.is_watched() {
            self.console.write(b"\x0C");
        }
    }

    fn is_letter(&self, byte: u8) -> bool {
        text::letter(byte).is_some()
    }

    fn decode(&mut self, bytes: Vec<u8>, contents: Contents) -> Vec<u8> {
        text::data(bytes, contents)
    }

    fn encode(&self, bytes: &[u8]) -> Vec<u8> {
        text::encoded(bytes).into()
    }

    fn has_printer(&self) -> bool {
        self.printer.is_named()
    }

    fn print(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.printer.print(bytes)
    }

    fn drives(&mut self) -> &mut dyn Drives {
        &mut self.drives
    }

    fn record(&mut self, medium: Medium, name: &FileName, contents: &[u8]) -> io::Result<()> {
        self.deck.record(medium, name, contents).unwrap_or_else(|| self.drives.replace(name, contents))
    }

    fn play(&mut self, medium: Medium, name: &FileName) -> io::Result<Vec<u8>> {
        self.console.flush();
        self.deck.play(medium, name).unwrap_or_else(|| self.drives.read(name))
    }

    /// A linked program goes on in another linked program, with that one's routines.
    fn program(&mut self, name: &FileName) -> io::Result<Vec<u8>> {
        if !self.dialect.has(Quirk::ForeignCalls) {
            return self.drives.read(name).and_then(|bytes| load::program(&name.name(), bytes));
        }
        let source = self.drives.linked_program(name)?;
        self.routines = Routines::load(&source.libraries).map_err(|refusal| io::Error::other(refusal.reason))?;
        Ok(source.bytes)
    }

    fn call_foreign(&mut self, call: &mut Foreign) -> io::Result<()> {
        self.console.flush();
        self.routines.call(call)
    }

    fn chance(&mut self) -> u64 {
        self.chance.u64(..)
    }
}
