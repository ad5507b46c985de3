//! The screen and keyboard. They are plain data, which a front end fills and empties between two turns of a program.

mod carriage;
mod draft;
mod editor;
mod exchange;
mod keyboard;
mod keys;
mod panel;
mod typing;

pub(crate) use carriage::Carriage;
pub use draft::{Draft, Drafted, LineEditor};
pub use editor::Typed;
pub use exchange::{Event, Output, Purpose, Wait};
pub use keys::{Key, Reflexes};

use crate::Settings;
use mundart_dialect::{Dialect, Quirk};
use mundart_display::{Action, Decoder, Display, Terminal};
use mundart_syntax::Diagnostic;
use mundart_text::Alphabet;

/// The console, with the column and the habits of the original.
pub struct Console {
    /// What its bytes mean.
    pub alphabet: Alphabet,
    /// The program has asked not to be stopped by a single key.
    pub is_guarded: bool,
    /// Ctrl-O has switched the output off.
    pub is_muted: bool,
    /// The last break came at a place where the original does not announce it.
    pub is_break_silent: bool,
    /// The printer gets a copy of all that it shows.
    pub(crate) is_copied: bool,
    /// What it has still to get.
    pub(crate) copy: Vec<u8>,
    panel: Option<panel::Panel>,
    pub(crate) carriage: Carriage,
    dialect: &'static Dialect,
    output: Output,
    decoder: Decoder,
    display: Option<Display>,
    rows: usize,
    events: Vec<Event>,
    keyboard: keyboard::Keyboard,
    typing: Option<typing::Typing>,
    editor: Option<editor::Editor>,
    /// The last line typed, which Ctrl-A brings back.
    last_line: Vec<u8>,
    scratch: Vec<u8>,
}

impl Console {
    pub(crate) fn new(dialect: &'static Dialect, settings: &Settings, alphabet: Alphabet) -> Self {
        let draws = dialect.has(Quirk::StandardRoutines) || dialect.has(Quirk::TinyExtensions);
        Self {
            alphabet,
            is_guarded: false,
            is_copied: settings.has_panel,
            copy: Vec::new(),
            panel: settings.has_panel.then(Default::default),
            is_muted: false,
            is_break_silent: false,
            carriage: Carriage::new(dialect, settings.width),
            dialect,
            output: settings.output,
            decoder: Decoder::new(settings.terminal),
            display: (draws || settings.keeps_screen).then(|| Display::new(settings.width.into(), settings.rows)),
            rows: settings.rows,
            events: Vec::new(),
            keyboard: Default::default(),
            typing: None,
            editor: None,
            last_line: Vec::new(),
            scratch: Vec::new(),
        }
    }

    /// A console of endless width that has no keys, and only keeps what it is sent.
    pub(crate) fn notepad(&self) -> Self {
        let mut notepad =
            Self::new(self.dialect, &Settings { width: u8::MAX, ..Settings::of(self.dialect) }, self.alphabet.clone());
        notepad.end_keys();
        notepad
    }

    pub(crate) fn abandon(&mut self) {
        (self.typing, self.editor) = (None, None);
        self.keyboard.abandon();
    }

    /// All that has happened since the last call, in its order.
    pub fn take_events(&mut self) -> Vec<Event> {
        self.gather_warnings();
        std::mem::take(&mut self.events)
    }

    /// Only the bytes among that.
    pub fn take_bytes(&mut self) -> Vec<u8> {
        self.take_events()
            .into_iter()
            .flat_map(|it| if let Event::Bytes(bytes) = it { bytes } else { Vec::new() })
            .collect()
    }

    /// Has anything happened?
    pub fn has_events(&self) -> bool {
        !self.events.is_empty() || !self.alphabet.warnings.is_empty()
    }

    fn gather_warnings(&mut self) {
        self.events.extend(self.alphabet.warnings.drain(..).map(Event::Warning));
    }

    /// Has the front end tell the user more about an error.
    pub fn explain(&mut self, diagnostic: Diagnostic) {
        self.gather_warnings();
        self.events.push(Event::Explanation(diagnostic));
    }

    /// The terminal whose codes it obeys.
    pub fn terminal(&self) -> &'static Terminal {
        self.decoder.terminal()
    }

    /// Changes that.
    pub fn set_terminal(&mut self, terminal: &'static Terminal) {
        self.decoder = Decoder::new(terminal);
    }

    /// The screen and picture, if the dialect or the settings ask for them.
    pub fn display(&self) -> Option<&Display> {
        self.display.as_ref()
    }

    /// Keeps a screen from now on, so that a program can ask where its cursor is.
    pub(crate) fn keep_screen(&mut self) {
        self.display.get_or_insert_with(|| Display::new(self.carriage.width.into(), self.rows));
    }

    /// The screen and picture for a program to draw on.
    pub(crate) fn draw(&mut self) -> Option<&mut Display> {
        if !matches!(self.events.last(), Some(Event::Drawing)) {
            self.events.push(Event::Drawing);
        }
        self.display.as_mut()
    }

    /// The columns and rows of the screen.
    pub(crate) fn size(&self) -> (usize, usize) {
        self.display.as_ref().map(Display::screen).map_or((0, 0), |screen| (screen.columns(), screen.rows()))
    }

    /// Sends `bytes` as they are, without regard to the column.
    pub fn write(&mut self, bytes: &[u8]) {
        if !self.alphabet.warnings.is_empty() {
            self.gather_warnings();
        }
        if self.is_copied {
            self.copy.extend(bytes);
        }
        match (self.output, self.events.last_mut()) {
            (Output::Bytes, Some(Event::Bytes(earlier))) => earlier.extend_from_slice(bytes),
            (Output::Bytes, _) if !bytes.is_empty() => self.events.push(Event::Bytes(bytes.into())),
            _ => {}
        }
        match &mut self.panel {
            Some(panel) => {
                panel.show(bytes);
                panel.print(if self.is_copied { bytes } else { &[] });
                self.draw_panel(false);
            }
            None => self.present(bytes),
        }
    }

    /// Does it stand for the PC 100's own display and printer?
    pub(crate) fn has_panel(&self) -> bool {
        self.panel.is_some()
    }

    /// Prints on its strip alone.
    pub(crate) fn print_on_strip(&mut self, bytes: &[u8]) {
        self.panel.iter_mut().for_each(|panel| panel.print(bytes));
        self.copy.extend(bytes);
        self.draw_panel(false);
    }

    fn draw_panel(&mut self, has_cursor: bool) {
        self.panel.as_mut().map(|panel| panel.draw(has_cursor)).inspect(|drawing| self.present(drawing));
    }

    /// Puts `bytes` on the screen, and on a terminal that is sent actions.
    fn present(&mut self, bytes: &[u8]) {
        if self.output != Output::Actions {
            return self.mirror(bytes);
        }
        let mut actions = Vec::new();
        bytes.iter().for_each(|&byte| self.decoder.put(byte, self.alphabet.letter(byte), &mut |it| actions.push(it)));
        self.act(&actions);
    }

    /// Puts `bytes` on the screen alone.
    fn mirror(&mut self, bytes: &[u8]) {
        if let Some(screen) = self.display.as_mut().map(Display::screen_mut) {
            bytes
                .iter()
                .for_each(|&byte| self.decoder.put(byte, self.alphabet.letter(byte), &mut |it| screen.apply(it)));
        }
    }

    /// Changes the screen in a way that has no bytes, so that a pipe sees nothing of it.
    pub(crate) fn act(&mut self, actions: &[Action]) {
        if let Some(screen) = self.display.as_mut().map(Display::screen_mut) {
            actions.iter().for_each(|&action| screen.apply(action));
        }
        match (self.output, self.events.last_mut()) {
            (Output::Actions, Some(Event::Actions(earlier))) => earlier.extend_from_slice(actions),
            (Output::Actions, _) if !actions.is_empty() => self.events.push(Event::Actions(actions.into())),
            _ => {}
        }
    }

    /// Shows `text`, breaking the line where it is full.
    pub fn show(&mut self, text: &[u8]) {
        self.send(|carriage, out| carriage.put(text, out));
    }

    pub(crate) fn send(&mut self, lay_out: impl FnOnce(&mut Carriage, &mut Vec<u8>)) {
        if self.is_muted {
            return;
        }
        self.scratch.clear();
        lay_out(&mut self.carriage, &mut self.scratch);
        let mut bytes = std::mem::take(&mut self.scratch);
        self.cut_to_size(&mut bytes);
        self.write(&bytes);
        self.scratch = bytes;
    }

    /// Drops the top bit where the original's console had none, except from the characters of the alphabet.
    pub(crate) fn cut_to_size(&self, bytes: &mut [u8]) {
        if self.dialect.has(Quirk::SevenBits) {
            bytes.iter_mut().filter(|byte| self.alphabet.letter(**byte).is_none()).for_each(|byte| *byte &= 0x7F);
        }
    }

    /// Sets the width, and the column from which a comma starts a new line if that does not follow from it.
    pub fn set_width(&mut self, width: u8, last_zone: Option<u8>) {
        (self.carriage.width, self.carriage.last_zone) = (width, last_zone);
    }

    /// Shows a line of a program or a message, in which a line feed starts a new row.
    pub fn show_listing(&mut self, text: &[u8]) {
        self.send(|carriage, out| carriage.put_rows(text, out));
    }

    /// Shows `text` and ends the line.
    pub fn say(&mut self, text: &str) {
        self.show(text.as_bytes());
        self.new_line();
    }

    /// Ends the line.
    pub fn new_line(&mut self) {
        self.send(Carriage::new_line);
    }

    /// Ends the line unless it is empty.
    pub fn fresh_line(&mut self) {
        if self.carriage.column != 0 {
            self.new_line();
        }
    }
}
