//! One program or prompt, run in slices.

use super::options::Found;
use super::{Error, Host, Options, PROGRAM, Picture, State, Tone, Value, host};
use mundart_dialect::SCP;
use mundart_display::{Display, Mode};
use mundart_intake::{Alphabet, Care, Intake};
use mundart_runtime::{Event, Halt, Held, Purpose, Wait};
use mundart_session::{Ending, Session, Status};
use mundart_syntax::file::{self, OnReject};
use mundart_syntax::{Diagnostic, Program};
use std::collections::VecDeque;
use std::time::Duration;

/// The most tones that are kept for a user who does not take them.
const MOST_TONES: usize = 1 << 16;

/// One program and the machine that it runs on.
pub struct Interpreter {
    session: Session,
    state: State,
    is_real_time: bool,
    /// An `INPUT` that has a way for the end of the keys takes it whenever there are none.
    is_impatient: bool,
    output: Vec<u8>,
    tones: VecDeque<Tone>,
    warnings: Vec<String>,
    error: Option<Error>,
}

impl Interpreter {
    /// Loads a program file as `mundart run` does, for a machine that has what `host` gives it. `()` gives nothing.
    ///
    /// # Errors
    ///
    /// Fails if an option has an unknown name, or the file is no program.
    pub fn open(file: &[u8], options: &Options, host: impl Host + 'static) -> Result<Self, Error> {
        let Found { source, mut alphabet, terminal, beside } = options.read(file)?;
        source.expect_whole().map_err(Error::of)?;
        alphabet.warnings.extend(source.omissions());
        let options = &options.or_terminal(terminal);
        Ok(Self::new(source.loaded.program, alphabet, Care::Listing, options, host::devices(host, beside))?.started())
    }

    /// Opens the dialect's prompt, which is that of `scp` unless the options name another. It has ended when the user
    /// leaves it, and an error only brings the prompt back.
    ///
    /// # Errors
    ///
    /// Fails if an option has an unknown name, or the dialect has no prompt.
    pub fn prompt(options: &Options, host: impl Host + 'static) -> Result<Self, Error> {
        let dialect = options.named_dialect()?.unwrap_or(&SCP);
        if !dialect.has_prompt() {
            return Err(Error::new(format!("{} has no prompt", dialect.name)));
        }
        let host = host::devices(host, Vec::new());
        let mut interpreter = Self::new(Program::new(dialect), options.alphabet()?, Care::Listing, options, host)?;
        interpreter.session.open_prompt();
        interpreter.run(0);
        Ok(interpreter)
    }

    /// Loads a program file of any form, for a machine with no files, printer or ports.
    ///
    /// Unlike [`Interpreter::open`], it translates no characters, so text is bytes. It tidies a listing only if that
    /// has faults as it stands.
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
        let (options, mut alphabet) = (Options::new().dialect(dialect), Alphabet::verbatim());
        let intake = Intake { dialect: options.named_dialect()?, care: Care::Sparing, on_reject: OnReject::Stop };
        let loaded = intake.read(PROGRAM, file, &mut alphabet).map_err(Error::of)?.loaded;
        if let Some(rejected) = loaded.rejected.first() {
            return Err(Error::new(format!("row {}: {}", rejected.origin.row.unwrap_or(1), rejected.fault.cause)));
        }
        let host = host::devices(host, Vec::new());
        Ok(Self { is_impatient: true, ..Self::new(loaded.program, alphabet, intake.care, &options, host)? }.started())
    }

    fn new(
        program: Program,
        alphabet: Alphabet,
        care: Care,
        options: &Options,
        host: mundart_runtime::Host,
    ) -> Result<Self, Error> {
        let settings = mundart_session::Options { care, ..options.for_session(program.dialect)? };
        Ok(Self {
            session: Session::new(program, alphabet, settings, host),
            state: State::Paused,
            is_real_time: options.is_real_time,
            is_impatient: false,
            output: Vec::new(),
            tones: VecDeque::new(),
            warnings: Vec::new(),
            error: None,
        })
    }

    /// Before its first statement, a program has its variables already.
    fn started(mut self) -> Self {
        self.session.start();
        self.run(0);
        self
    }

    /// Runs at most `steps` more statements. Machine code counts too, and goes on where it was.
    pub fn run(&mut self, steps: u64) -> State {
        if !matches!(self.state, State::Ended | State::Failed(_)) {
            self.session.allow(Some(steps));
            self.state = loop {
                let status = self.session.run(&mut |_| true);
                self.take_events();
                if let Some(state) = self.answer(status) {
                    break state;
                }
            };
        }
        self.state.clone()
    }

    /// Gives the session what it waits for, or else says what the user has to give.
    fn answer(&mut self, status: Status) -> Option<State> {
        match status {
            Status::Working | Status::Waiting(Wait::Poll | Wait::Idle | Wait::Turn) => {}
            Status::Waiting(Wait::Steps) => return Some(State::Paused),
            Status::Waiting(Wait::Time(time) | Wait::KeyOrTime(time) | Wait::Delay(time)) => match self.is_real_time {
                true if !time.is_zero() => return Some(State::NeedsTime(time)),
                _ => self.pass_time(time),
            },
            Status::Waiting(Wait::Line(Purpose::OptionalAnswer)) if self.is_impatient => {
                self.session.console_mut().interrupt(Halt::OutOfKeys)
            }
            Status::Waiting(Wait::Key | Wait::Byte | Wait::Line(_) | Wait::Edit) => {
                return self.session.flush_files().then_some(State::NeedsKeys);
            }
            Status::Ended(Ending::Halted(Halt::Break)) => {
                self.session.resume();
                return Some(State::Paused);
            }
            Status::Ended(Ending::Failed) => {
                return Some(State::Failed(self.error.clone().unwrap_or_else(|| Error::new("it failed"))));
            }
            Status::Ended(_) => return Some(State::Ended),
        }
        None
    }

    fn take_events(&mut self) {
        let mut explained = None;
        for event in self.session.console_mut().take_events() {
            match event {
                Event::Bytes(bytes) => self.output.extend(bytes),
                Event::Tone(mundart_display::Tone { frequency, duration, volume }) => {
                    self.tones.drain(..self.tones.len().saturating_sub(MOST_TONES - 1));
                    self.tones.push_back(Tone { frequency, duration, volume });
                }
                Event::Explanation(Diagnostic { fault, place, .. }) => {
                    explained
                        .get_or_insert(Error { cause: fault.cause.into(), line: place.and_then(|it| it.0.number) });
                }
                Event::Warning(warning) if !self.warnings.contains(&warning.to_string()) => {
                    self.warnings.push(warning.to_string())
                }
                Event::Warning(_) | Event::Actions(_) | Event::Drawing => {}
            }
        }
        self.error = explained.or(self.error.take());
    }

    /// Adds to the keys that the program has yet to read. Return is `\r`.
    pub fn type_keys(&mut self, keys: &[u8]) {
        self.session.console_mut().type_keys(keys);
    }

    /// The same for characters. `\n` and `\r\n` are Return too.
    pub fn type_text(&mut self, text: &str) {
        self.session.console_mut().type_text(text);
    }

    /// Says that no more keys will come. A program that then asks for one has ended.
    pub fn end_keys(&mut self) {
        self.session.console_mut().end_keys();
    }

    /// Presses Ctrl-C, which the next [`Interpreter::run`] obeys. That brings back the prompt, if there is one, and
    /// otherwise the program is paused.
    pub fn interrupt(&mut self) {
        self.session.console_mut().interrupt(Halt::Break);
    }

    /// Counts `time` towards [`State::NeedsTime`].
    pub fn pass_time(&mut self, time: Duration) {
        self.session.console_mut().pass_time(time);
    }

    /// What the console has been sent since it was last taken, with CR LF after each line.
    pub fn take_output(&mut self) -> Vec<u8> {
        std::mem::take(&mut self.output)
    }

    /// The same as characters, with LF after each line and no CR or NUL.
    pub fn take_text(&mut self) -> String {
        let output = self.take_output();
        self.session.console().alphabet.text(&output).replace(['\r', '\0'], "")
    }

    /// The tones since the last call.
    pub fn take_tones(&mut self) -> Vec<Tone> {
        self.tones.drain(..).collect()
    }

    /// What has been guessed, tidied or left out since the last call.
    pub fn take_warnings(&mut self) -> Vec<String> {
        std::mem::take(&mut self.warnings)
    }

    /// The cause of the last error that the console has shown.
    pub fn last_error(&self) -> Option<&Error> {
        self.error.as_ref()
    }

    /// The 25 rows of the screen, without blanks at their ends.
    pub fn screen(&self) -> String {
        self.session.console().display().map(Display::text).unwrap_or_default()
    }

    /// The pixels of what is on view.
    pub fn picture(&self) -> Picture {
        let blank = Display::new(1, 1);
        let display = self.session.console().display().unwrap_or(&blank);
        let (frame, is_drawing) = (display.render(), display.mode() == Mode::Graphics);
        Picture {
            width: frame.width(),
            height: frame.height(),
            pixels: frame.rows().flatten().copied().collect(),
            is_drawing,
        }
    }

    /// The name of its dialect.
    pub fn dialect(&self) -> &'static str {
        self.session.program().dialect.name
    }

    /// The program that is in memory, as `mundart list` shows it. For `mini` that is its translation.
    pub fn listing(&self) -> String {
        self.session.console().alphabet.text(&file::listing(self.session.program()))
    }

    /// What the plain variable `name` holds, such as `"A"` or `"N$"`, if the program has it. A string is its bytes.
    pub fn get(&self, name: &str) -> Option<Value> {
        self.session.get(name).map(|held| match held {
            Held::Number(number) => Value::Number(number),
            Held::Text(text) => Value::Text(text),
        })
    }

    /// The characters of the string variable `name`.
    pub fn get_text(&self, name: &str) -> Option<String> {
        let Held::Text(text) = self.session.get(name)? else { return None };
        Some(self.session.console().alphabet.text(&text))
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

    /// The same for a string of characters.
    ///
    /// # Errors
    ///
    /// As for [`Interpreter::set`].
    pub fn set_text(&mut self, name: &str, text: &str) -> Result<(), Error> {
        let text = self.session.console_mut().alphabet.spell(text);
        self.set(name, Value::Text(text))
    }
}
