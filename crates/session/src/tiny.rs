//! What RDK Tiny BASIC needs of a session: answers that are expressions, its way of showing an error, and the monitor.

use crate::Session;
use crate::prompt::Mode;
use mundart_ir::{BlockId, Entered, Exit, Jump, Position, lower};
use mundart_runtime::{Done, Halt, Outcome, Purpose, Stop};
use mundart_syntax::{Diagnostic, Program, Script};
use mundart_vm::Code;
use std::rc::Rc;

impl Session {
    /// Asks until the answer can be worked out.
    pub(crate) fn ask_expression(&mut self, questions: Vec<Vec<u8>>) -> Done {
        for question in questions.iter().chain(questions.last().into_iter().cycle()) {
            self.machine.console.show(question);
            let answer = self.machine.console.read_line(Purpose::Answer, Entered::NewLine)?;
            match self.evaluate(&answer).map_err(|stop| *stop) {
                Err(Stop::Error(fault, _)) => self.machine.console.say(self.program.dialect.error_text(fault.kind)),
                result => return Ok(result?),
            }
        }
        Ok(())
    }

    /// An answer is a program of its own, which shares the variables.
    fn evaluate(&mut self, answer: &[u8]) -> Done {
        let script = Script::answer(self.program.dialect, answer);
        let unit =
            Rc::new(lower(&script, Position(0)..script.direct_start(), &Default::default(), &mut self.machine.symbols));
        self.machine.grow_frame()?;
        match Code::new(unit.clone(), &self.machine.symbols).run(&mut self.machine, BlockId(0)) {
            Outcome::Stopped(_, stop) => Err(stop),
            Outcome::Exit(block)
                if let Jump::Exit(exit) = &unit.block(block).jump
                    && let Exit::Raise(fault) = &**exit =>
            {
                Err(fault.clone().into())
            }
            _ => Ok(()),
        }
    }

    /// The message where the cursor is, and then the line with `?` at the place of the error.
    pub(crate) fn quote(&mut self, Diagnostic { dialect, fault, place }: &Diagnostic) {
        self.machine.console.say(dialect.error_text(fault.kind));
        if let Some((line, at)) = place.as_ref().filter(|(line, _)| line.number.is_some()) {
            let listing = line.listing(dialect);
            let (before, after) = listing.split_at(listing.len() - line.code().len().saturating_sub((*at).into()));
            self.machine.console.show(&[before, b"?", after, b"\r\n"].concat());
        }
    }

    /// Goes back and forth between the Z8000's monitor and its BASIC.
    pub fn monitor(&mut self) -> Halt {
        loop {
            match self.machine.monitor() {
                Err(Halt::Break | Halt::Enquiry) => continue,
                Err(halt) => return halt,
                Ok(false) => {}
                Ok(true) => {
                    self.machine.console.show(b"\r\nRDK Z8000 BASIC 1.0");
                    (self.program, self.is_edited) = (Program::new(self.program.dialect), true);
                }
            }
            self.mode = Mode::Ready;
            match self.prompt() {
                Halt::Quit => self.machine.console.new_line(),
                halt => return halt,
            }
        }
    }
}
