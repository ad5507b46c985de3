//! The prompt: reading lines, and running or storing them.

use crate::{Activity, Session, Status};
use mundart_dialect::{ErrorKind, Keyword, Processor, Quirk};
use mundart_ir::Entered;
use mundart_runtime::{Done, Halt, Purpose, Stop, Typed};
use mundart_syntax::{Entry, Line, tokens};

/// What the prompt does next.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Mode {
    /// Says that it is ready, and reads a line.
    Ready,
    /// Reads a line.
    Silent,
    /// Says that it is ready, and opens the editor on the line of a syntax error.
    Mend(u16),
    /// Opens the editor on this line.
    Edit(u16),
    /// Reads the whole text of this line, in place of the editor.
    Retype(u16),
    /// Offers this line number.
    Auto(u16),
    /// Asks for the size of the memory.
    AskMemory,
    /// Asks for the width, after this answer to that.
    AskWidth(Option<u16>),
    /// Leaves the dialogue to the monitor of the Z8000 or the PC 100.
    Monitor,
}

impl Session {
    /// Makes the prompt the next thing to run, and the end of every run from now on.
    pub fn open_prompt(&mut self) {
        self.abandon();
        (self.has_prompt, self.environment.has_prompt, self.activity) = (true, true, Activity::Prompting);
        if self.program.dialect.rules.processor == Processor::Z8002 {
            self.mode = Mode::Monitor;
        }
    }

    /// Does that after showing `banner`, with all that the original showed and asked when it was switched on. The
    /// questions are left out unless it `asks`.
    pub fn switch_on(&mut self, banner: &[&str], asks: bool) {
        banner.iter().for_each(|line| self.machine.console.say(line));
        self.open_prompt();
        match self.mode {
            Mode::Monitor => self.machine.console.say(mundart_runtime::MONITOR_BANNER),
            _ if asks && self.has(Quirk::AsksAtStart) => self.mode = Mode::AskMemory,
            _ => {}
        }
    }

    /// Takes one turn of the dialogue. Gives a status if it has to wait.
    pub(crate) fn prompt(&mut self) -> Option<Status> {
        if matches!(self.mode, Mode::Ready | Mode::Mend(_)) {
            self.make_way();
            self.machine.console.show_listing(self.program.dialect.texts.ready.as_bytes());
        }
        let mode = std::mem::replace(&mut self.mode, Mode::Silent);
        let stop = *self.turn(mode).err()?;
        match (&stop, mode) {
            (&Stop::Waiting(wait), _) => {
                self.mode = match mode {
                    Mode::Ready => Mode::Silent,
                    Mode::Mend(number) => Mode::Edit(number),
                    other => other,
                };
                return Some(Status::Waiting(wait));
            }
            (_, Mode::Monitor | Mode::AskMemory | Mode::AskWidth(_)) => {
                self.mode = mode;
                if !(mode == Mode::Monitor && stop == Stop::Halt(Halt::Break)) {
                    self.activity = Activity::Ended(self.stop_at_prompt(stop));
                }
                return None;
            }
            _ => {}
        }
        let is_announced = stop == Stop::Halt(Halt::Break) && self.has(Quirk::BreaksAtPrompt);
        if is_announced {
            self.announce(self.program.dialect.texts.stopped, None);
        }
        let leaves_auto = matches!(mode, Mode::Auto(_)) && self.has(Quirk::AutoSkips);
        if is_announced
            || leaves_auto
            || !self.program.dialect.texts.prompt.is_empty()
            || matches!(stop, Stop::Error(..))
        {
            self.mode = Mode::Ready;
        }
        let ending = self.stop_at_prompt(stop);
        self.finish(ending);
        matches!(self.activity, Activity::Prompting).then_some(Status::Working)
    }

    fn turn(&mut self, mode: Mode) -> Done {
        let entry = match mode {
            Mode::Ready | Mode::Silent => {
                let prompt = self.program.dialect.texts.prompt.as_bytes();
                let text = self.machine.console.read_line(prompt, Purpose::Command, Entered::NewLine)?;
                if let Some(done) = self.extra_command(&text) {
                    return done;
                }
                Some(Entry::read(self.program.dialect, &text)?)
            }
            Mode::Mend(number) => {
                self.machine.trap.number = 0;
                self.expect_unprotected()?;
                self.edit(number)?
            }
            Mode::Edit(number) => self.edit(number)?,
            Mode::Retype(number) => {
                let text = self.machine.console.read_line(b"", Purpose::Command, Entered::NewLine)?;
                Some(Entry::numbered(self.program.dialect, number, &text)?)
            }
            Mode::Auto(number) => self.offer(number)?,
            Mode::AskMemory => return self.ask_memory(),
            Mode::AskWidth(size) => return self.ask_width(size),
            Mode::Monitor if self.has(Quirk::AsksAtStart) => return self.take_monitor_key(),
            Mode::Monitor => return self.monitor(),
        };
        entry.map_or(Ok(()), |entry| self.take(entry))
    }

    fn edit(&mut self, number: u16) -> Done<Option<Entry>> {
        let text = self.program.line(number).map(|line| line.text(self.program.dialect)).unwrap_or_default();
        self.current_line = number;
        match self.machine.console.edit(&format!("{number} "), &text)? {
            Typed::Line(text) => return Ok(Some(Entry::numbered(self.program.dialect, number, &text)?)),
            Typed::Abandoned => self.mode = Mode::Ready,
        }
        Ok(None)
    }

    /// An empty answer changes no line.
    fn offer(&mut self, number: u16) -> Done<Option<Entry>> {
        let skips = self.has(Quirk::AutoSkips);
        let mark = if skips && self.program.line(number).is_some() { '*' } else { ' ' };
        let text =
            self.machine.console.read_line(format!("{number}{mark}").as_bytes(), Purpose::Command, Entered::NewLine)?;
        let next = number.checked_add(self.auto_step).filter(|&next| next < self.program.dialect.limits.line_number);
        if next.is_none() && self.has(Quirk::AutoLosesLastLine) {
            self.mode = Mode::Ready;
            return Ok(None);
        }
        self.mode = if text.is_empty() && !skips { Mode::Ready } else { next.map_or(Mode::Silent, Mode::Auto) };
        Ok(Some(Entry::numbered(self.program.dialect, number, &text)?).filter(|entry| !entry.line.is_empty()))
    }

    fn take(&mut self, Entry { line, overflows }: Entry) -> Done {
        let dialect = self.program.dialect;
        (0..overflows).for_each(|_| self.machine.console.say(dialect.error_text(ErrorKind::Overflow)));
        if line.code().len() > dialect.limits.tokenised_line {
            return Err(Stop::error(
                ErrorKind::LineBufferOverflow,
                "the line is too long once its constants are stored",
            ));
        }
        if line.is_empty() && !dialect.texts.prompt.is_empty() {
            self.mode = Mode::Ready;
        }
        match line.number {
            Some(number) => self.enter_line(number, line)?,
            None if line.is_empty() => {}
            None => self.run_direct(line),
        }
        Ok(())
    }

    fn run_direct(&mut self, line: Line) {
        self.parse();
        // `CONT` is so short that it spares the last command, into which the program may yet return.
        let words = tokens(self.program.dialect, line.code()).filter(|(_, token)| token.char() != Some(b' '));
        if let Some(position) =
            self.continuation.filter(|_| words.map(|(_, it)| it.keyword()).eq([Some(Keyword::Cont)]))
        {
            return self.begin(position);
        }
        self.placement.note_direct(&line, self.program.dialect);
        self.script.set_direct(line);
        self.engines.forget_direct(&self.script);
        self.begin(self.script.direct_start());
    }
}
