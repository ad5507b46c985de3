//! The prompt: reading lines, and running or storing them.

use crate::{Ending, Session};
use mundart_dialect::{ErrorKind, Quirk};
use mundart_ir::Entered;
use mundart_runtime::{Done, Halt, Purpose, Stop, Typed};
use mundart_syntax::{Entry, Line};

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
    /// Offers this line number.
    Auto(u16),
}

impl Session {
    /// Shows a line of our own on the console, such as a banner.
    pub fn greet(&mut self, text: &str) {
        self.machine.console.say(text);
    }

    /// Holds the dialogue until `SYSTEM`, or until it is stopped from outside.
    pub fn prompt(&mut self) -> Halt {
        loop {
            let ending = self.turn().unwrap_or_else(|stop| {
                let is_announced = *stop == Stop::Halt(Halt::Break) && self.has(Quirk::BreaksAtPrompt);
                if is_announced {
                    self.announce(self.program.dialect.texts.stopped, None);
                }
                if is_announced || !self.program.dialect.texts.prompt.is_empty() || matches!(*stop, Stop::Error(..)) {
                    self.mode = Mode::Ready;
                }
                self.stop_at_prompt(*stop)
            });
            if let Ending::Halted(halt) = ending
                && !matches!(halt, Halt::Break | Halt::Enquiry)
            {
                return halt;
            }
        }
    }

    fn turn(&mut self) -> Done<Ending> {
        let mode = std::mem::replace(&mut self.mode, Mode::Silent);
        if matches!(mode, Mode::Ready | Mode::Mend(_)) {
            self.make_way();
            self.machine.console.show_listing(self.program.dialect.texts.ready.as_bytes());
        }
        let entry = match mode {
            Mode::Ready | Mode::Silent => {
                self.machine.console.show(self.program.dialect.texts.prompt.as_bytes());
                let text = self.machine.console.read_line(Purpose::Command, Entered::NewLine)?;
                Some(Entry::read(self.program.dialect, &text)?)
            }
            Mode::Mend(number) => {
                self.machine.trap.number = 0;
                self.expect_unprotected()?;
                self.edit(number)?
            }
            Mode::Edit(number) => self.edit(number)?,
            Mode::Auto(number) => self.offer(number)?,
        };
        entry.map_or(Ok(Ending::Finished), |entry| self.take(entry))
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
        self.machine.console.show(format!("{number}{mark}").as_bytes());
        let text = self.machine.console.read_line(Purpose::Command, Entered::NewLine)?;
        let next = number.checked_add(self.auto_step).filter(|&next| next < self.program.dialect.limits.line_number);
        self.mode = if text.is_empty() && !skips { Mode::Ready } else { next.map_or(Mode::Silent, Mode::Auto) };
        Ok(Some(Entry::numbered(self.program.dialect, number, &text)?).filter(|entry| !entry.line.is_empty()))
    }

    fn take(&mut self, Entry { line, overflows }: Entry) -> Done<Ending> {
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
            Some(number) => self.enter_line(number, line).map(|()| Ending::Finished),
            None if line.is_empty() => Ok(Ending::Finished),
            None => Ok(self.run_direct(line)),
        }
    }

    fn run_direct(&mut self, line: Line) -> Ending {
        self.parse();
        self.script.set_direct(line);
        self.engines.forget_direct(&self.script);
        self.mode = Mode::Ready;
        self.run_from(self.script.direct_start())
    }
}
