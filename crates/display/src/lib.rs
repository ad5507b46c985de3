//! Text screens, pictures and tones in memory.
//!
//! A home computer's monitor showed either characters or pixels. A [`Display`] holds one of each, a [`TextScreen`]
//! and a [`Picture`], and knows which is on view. The other keeps its contents, so the last picture can still be
//! saved after a program has gone back to text.
//!
//! A [`Decoder`] turns the bytes that a program prints into [`Action`]s, by the table of a [`Terminal`]. The text
//! screen obeys those, and so does whatever else shows the console, so all of them show the same.
//!
//! Nothing here calls the operating system or knows any BASIC. A host looks at [`Display::changes`] to learn when to
//! redraw, and takes a [`Frame`] of pixels or reads the cells themselves. Sound works the same way: a [`Tone`] gives
//! samples, and [`Tones`] keeps a program's worth for a WAV file.
//!
//! No argument is out of range. Positions are clamped or clipped, and the work done never grows with their size.
//!
//! ```
//! use mundart_display::{Colour, Display, Pen, Terminal};
//!
//! let mut display = Display::new(40, 25);
//! display.write(Terminal::scp(), b"HELLO\r\n");
//! display.graphics_mode(Colour::Blue);
//! display.picture_mut().circle((160, 120), 100, Pen::new(Colour::Yellow));
//!
//! assert_eq!(display.text(), "HELLO\n");
//! assert_eq!(display.render().pixel(260, 120), Some([255, 255, 0]));
//! ```

mod action;
mod colour;
mod font;
mod frame;
mod labels;
mod look;
mod picture;
mod shapes;
mod terminal;
mod text_screen;
mod tone;
mod tones;

pub use action::{Action, Part};
pub use colour::{Colour, Colours};
pub use frame::Frame;
pub use labels::Label;
pub use look::Emphasis;
pub use picture::{Ink, Pen, Picture, Point};
pub use terminal::{Decoder, TERMINALS, Terminal};
pub use text_screen::{Cell, TextScreen};
pub use tone::{Samples, Tone};
pub use tones::Tones;

/// Which half of a [`Display`] is on view.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    /// The [`TextScreen`].
    Text,
    /// The [`Picture`].
    Graphics,
}

/// A monitor that shows a text screen or a picture.
#[derive(Clone, Debug)]
pub struct Display {
    screen: TextScreen,
    picture: Picture,
    mode: Mode,
    changes: u64,
}

impl Display {
    /// An empty text screen, white on black. Each side is clamped to between 1 and 255 cells.
    pub fn new(columns: usize, rows: usize) -> Self {
        Self { screen: TextScreen::new(columns, rows), picture: Picture::new(), mode: Mode::Text, changes: 0 }
    }

    /// What is on view.
    pub fn mode(&self) -> Mode {
        self.mode
    }

    /// Puts the text screen on view, cleared to `colours`.
    pub fn text_mode(&mut self, colours: Colours) {
        self.mode = Mode::Text;
        let screen = self.screen_mut();
        screen.set_colours(colours);
        screen.clear();
    }

    /// Puts the picture on view, cleared to `background`.
    pub fn graphics_mode(&mut self, background: Colour) {
        self.mode = Mode::Graphics;
        self.picture_mut().clear(background);
    }

    /// The text screen, on view or not.
    pub fn screen(&self) -> &TextScreen {
        &self.screen
    }

    /// The text screen, to write on. This counts as a change, and leaves the mode alone.
    pub fn screen_mut(&mut self) -> &mut TextScreen {
        self.changes += 1;
        &mut self.screen
    }

    /// Shows `bytes` as `terminal` would. They must not end within one of its sequences.
    pub fn write(&mut self, terminal: &'static Terminal, bytes: &[u8]) {
        let (mut decoder, screen) = (Decoder::new(terminal), self.screen_mut());
        bytes.iter().for_each(|&byte| decoder.put(byte, None, &mut |action| screen.apply(action)));
    }

    /// The picture, on view or not.
    pub fn picture(&self) -> &Picture {
        &self.picture
    }

    /// The picture, to draw on. This counts as a change, and leaves the mode alone.
    pub fn picture_mut(&mut self) -> &mut Picture {
        self.changes += 1;
        &mut self.picture
    }

    /// A number that starts at 0 and grows whenever the display may have changed.
    pub fn changes(&self) -> u64 {
        self.changes
    }

    /// The characters of the text screen, on view or not: see [`TextScreen::text`].
    pub fn text(&self) -> String {
        self.screen.text()
    }

    /// The pixels of what is on view.
    pub fn render(&self) -> Frame {
        match self.mode {
            Mode::Text => self.screen.render(),
            Mode::Graphics => self.picture.render(),
        }
    }

    /// The same with no cursor.
    pub fn render_without_cursor(&self) -> Frame {
        let mut screen = self.screen.clone();
        screen.set_cursor_visible(false);
        if self.mode == Mode::Text { screen.render() } else { self.picture.render() }
    }

    /// What is on view, as a PNG file.
    pub fn png(&self) -> Vec<u8> {
        self.render().png()
    }
}
