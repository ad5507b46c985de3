//! What passes between the console and a front end.

use mundart_display::{Action, Tone};
use mundart_syntax::Diagnostic;
use mundart_text::Warning;
use std::time::Duration;

/// What a program needs before it can go on. [`Console::interrupt`](super::Console::interrupt) ends any of them.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Wait {
    /// A key.
    Key,
    /// A byte of a binary transfer, in which no code is special.
    Byte,
    /// The keys of a new line, or the whole line from the front end's own editor.
    Line(Purpose),
    /// The next key of a line that is typed or edited in the original's way.
    Edit,
    /// A key if there is one. If it is given none, the program goes on without.
    Poll,
    /// So much time.
    Time(Duration),
    /// A key, or else so much time.
    KeyOrTime(Duration),
    /// So much time, which a person's key cuts short. A key from a script is not meant for it.
    Delay(Duration),
    /// A change in a port or in memory. The front end may sleep for a moment.
    Idle,
    /// More steps.
    Steps,
    /// Nothing, but the front end is to have its turn.
    Turn,
}

/// What a line is being read for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Purpose {
    /// The prompt.
    Command,
    /// A program's `INPUT`.
    Answer,
    /// The same, where the program has said what to do if the keys have ended.
    OptionalAnswer,
}

/// The form in which a front end gets what the console shows.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Output {
    /// As [`Event::Bytes`].
    Bytes,
    /// As [`Event::Actions`].
    Actions,
    /// Not at all, since it reads the screen.
    ScreenOnly,
}

/// Something for the front end to show or play.
#[derive(Debug)]
pub enum Event {
    /// What the original sent to its console, so a line ends with CR LF.
    Bytes(Vec<u8>),
    /// What a terminal makes of that.
    Actions(Vec<Action>),
    /// The program has used the screen as a whole, or the picture.
    Drawing,
    /// A tone begins. A wait for a key is a silent one.
    Tone(Tone),
    /// More about the error that the console has just shown.
    Explanation(Diagnostic),
    /// Something has been guessed or changed.
    Warning(Warning),
}
