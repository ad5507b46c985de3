//! Classic BASICs inside another program.
//!
//! An [`Interpreter`] runs a program a few statements at a time, and never blocks. This is all of mundart's API: the
//! crates that it is built from change without notice.
//!
//! ```
//! use mundart::{Interpreter, State, Value};
//!
//! let mut basic = Interpreter::load(b"10 INPUT A\n20 B=A*A:PRINT B", "scp")?;
//! assert_eq!(basic.run(1000), State::NeedsKeys);
//! basic.type_keys(b"12\r");
//! assert_eq!(basic.run(1000), State::Ended);
//! assert_eq!(basic.screen(), "? 12\n 144\n");
//! assert_eq!(basic.get("B"), Some(Value::Number(144.0)));
//! # Ok::<(), mundart::Error>(())
//! ```

mod embed;

use embed::{Bridge, Shared};
use mundart_dialect::{DIALECTS, Dialect};
use mundart_runtime::{Halt, Held};
use mundart_session::{Ending, Options, Session};
use mundart_syntax::file::{self, OnReject};
use std::cell::RefCell;
use std::rc::Rc;
use std::{fmt, io};

/// One program and the machine that it runs on. Its text and strings are bytes, one for each character.
pub struct Interpreter {
    session: Session,
    shared: Rc<RefCell<Shared>>,
    state: State,
}

/// Where a program stands.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum State {
    /// It can go on.
    Paused,
    /// It can go on once it is given more keys.
    NeedsKeys,
    /// It has ended.
    Ended,
    /// An error has ended it.
    Failed(Error),
}

/// What a variable holds.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Value {
    /// A number of any type, as near as a double comes.
    Number(f64),
    /// A string.
    Text(Vec<u8>),
}

/// Why something could not be done.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Error {
    /// The cause, in English.
    pub cause: String,
    /// The BASIC line at fault, if there is one.
    pub line: Option<u16>,
}

/// The files, printer and ports of a program. Each method that is left out behaves as if there were no such thing.
pub trait Host {
    /// The names of the files.
    fn files(&mut self) -> Vec<String> {
        Vec::new()
    }

    /// A whole file.
    fn read_file(&mut self, _name: &str) -> io::Result<Vec<u8>> {
        Err(io::ErrorKind::NotFound.into())
    }

    /// Makes or replaces a whole file. An open file is written when it is closed, and when the program stops.
    fn write_file(&mut self, _name: &str, _contents: &[u8]) -> io::Result<()> {
        Err(io::ErrorKind::ReadOnlyFilesystem.into())
    }

    /// Deletes a file.
    fn remove_file(&mut self, _name: &str) -> io::Result<()> {
        Err(io::ErrorKind::NotFound.into())
    }

    /// Takes what is sent to the printer.
    fn print(&mut self, _bytes: &[u8]) -> io::Result<()> {
        Err(io::Error::other("there is no printer"))
    }

    /// Reads a port.
    fn port_in(&mut self, _port: u8) -> u8 {
        0xFF
    }

    /// Writes to a port.
    fn port_out(&mut self, _port: u8, _value: u8) {}
}

impl Host for () {}

/// The names of the dialects.
pub fn dialects() -> impl Iterator<Item = &'static str> {
    DIALECTS.iter().map(|dialect| dialect.name)
}

/// The dialect that suits a program file best.
pub fn detect(file: &[u8]) -> &'static str {
    mundart_session::best_dialect(file).name
}

impl Interpreter {
    /// Loads a program file of any form, for a machine with no files, printer or ports.
    ///
    /// # Errors
    ///
    /// Fails if the dialect is unknown, or a part of the file is not a program line.
    pub fn load(file: &[u8], dialect: &str) -> Result<Self, Error> {
        Self::with_host(file, dialect, ())
    }

    /// The same for a machine that has what `host` gives it.
    ///
    /// # Errors
    ///
    /// As for [`Interpreter::load`].
    pub fn with_host(file: &[u8], dialect: &str, host: impl Host + 'static) -> Result<Self, Error> {
        let known = Dialect::named(dialect).filter(|known| dialects().any(|name| name == known.name));
        let dialect = known.ok_or_else(|| Error::new(format!("there is no dialect {dialect}")))?;
        let loaded = file::read(dialect, "", file, OnReject::Stop);
        if let Some(rejected) = loaded.rejected.first() {
            return Err(Error::new(format!("row {}: {}", rejected.origin.row.unwrap_or(1), rejected.fault.cause)));
        }
        let shared = Rc::new(RefCell::new(Shared::new(dialect)));
        let options = Options { max_steps: Some(0), is_paced: true, ..Options::of(dialect) };
        let session = Session::new(loaded.program, options, Box::new(Bridge::new(shared.clone(), host)));
        let mut interpreter = Self { session, shared, state: State::Paused };
        let ending = interpreter.session.start();
        interpreter.take_note(ending);
        Ok(interpreter)
    }

    /// Runs at most `steps` statements. Machine code that outlasts them is started again by the next call.
    pub fn run(&mut self, steps: u64) -> State {
        if matches!(self.state, State::Paused | State::NeedsKeys) {
            let ending = self.session.go_on(steps);
            self.take_note(ending);
        }
        self.state.clone()
    }

    fn take_note(&mut self, ending: Option<Ending>) {
        let mut shared = self.shared.borrow_mut();
        self.state = match ending {
            None | Some(Ending::Halted(Halt::Break)) => State::Paused,
            Some(Ending::Halted(Halt::OutOfKeys)) => {
                shared.rewind();
                State::NeedsKeys
            }
            Some(Ending::Failed) => {
                State::Failed(shared.error.take().unwrap_or_else(|| Error::new("it failed".into())))
            }
            Some(_) => State::Ended,
        };
    }

    /// Adds to the keys that the program has yet to read. Return is `\r`.
    pub fn type_keys(&mut self, keys: &[u8]) {
        self.shared.borrow_mut().keys.extend(keys);
    }

    /// What the console has been sent since the last call, with CR LF after each line.
    pub fn take_output(&mut self) -> Vec<u8> {
        std::mem::take(&mut self.shared.borrow_mut().output)
    }

    /// The last 25 rows of the screen, without blanks at their ends.
    pub fn screen(&self) -> String {
        self.shared.borrow().display.text()
    }

    /// What the plain variable `name` holds, such as `"A"` or `"N$"`, if the program has it.
    pub fn get(&self, name: &str) -> Option<Value> {
        self.session.get(name).map(|held| match held {
            Held::Number(number) => Value::Number(number),
            Held::Text(text) => Value::Text(text),
        })
    }

    /// Changes a plain variable.
    ///
    /// # Errors
    ///
    /// Fails if the program has no such variable, or the value does not suit it.
    pub fn set(&mut self, name: &str, value: Value) -> Result<(), Error> {
        let held = match value {
            Value::Number(number) => Held::Number(number),
            Value::Text(text) => Held::Text(text),
        };
        self.session.set(name, held).map_err(Error::new)
    }
}

impl Error {
    fn new(cause: String) -> Self {
        Self { cause, line: None }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.line.iter().try_for_each(|line| write!(f, "line {line}: "))?;
        f.write_str(&self.cause)
    }
}

impl std::error::Error for Error {}
