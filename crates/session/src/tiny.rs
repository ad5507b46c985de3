//! What RDK Tiny BASIC needs of a session: answers that are expressions, its way of showing an error, and the monitor.

use crate::Session;
use crate::prompt::Mode;
use mundart_dialect::{Processor, Quirk};
use mundart_ir::{BlockId, Entered, Exit, Jump, OpId, Position, Unit, lower};
use mundart_runtime::{Done, Outcome, Purpose, Stop};
use mundart_syntax::{Diagnostic, Program, Script};
use mundart_vm::Code;
use std::collections::VecDeque;
use std::rc::Rc;

/// An `INPUT` that has no value yet.
pub(crate) struct Asking {
    /// The first is the one to ask. The last is asked again and again.
    questions: VecDeque<Vec<u8>>,
    /// An answer that waits for a key itself, at this operation.
    answer: Option<(Rc<Unit>, OpId)>,
}

impl Session {
    /// Asks until the answer can be worked out.
    pub(crate) fn ask_expression(&mut self, questions: VecDeque<Vec<u8>>) -> Done {
        let mut asking = self.asking.take().unwrap_or(Asking { questions, answer: None });
        loop {
            match self.take_answer(&mut asking).map_err(|stop| *stop) {
                Err(Stop::Error(fault, _)) => self.machine.console.say(self.program.dialect.error_text(fault.kind)),
                result => return Ok(result.inspect_err(|stop| self.asking = stop.is_waiting().then_some(asking))?),
            }
            if asking.questions.len() > 1 {
                asking.questions.pop_front();
            }
        }
    }

    /// An answer is a program of its own, which shares the variables. It has no loop, so it needs no attendant.
    fn take_answer(&mut self, asking: &mut Asking) -> Done {
        let (unit, op) = match (asking.answer.take(), asking.questions.front()) {
            (Some(waiting), _) => waiting,
            (None, None) => return Ok(()),
            (None, Some(question)) => {
                let answer = self.machine.console.read_line(question, Purpose::Answer, Entered::NewLine)?;
                let script = Script::answer(self.program.dialect, &answer);
                let unit =
                    lower(&script, Position(0)..script.direct_start(), &Default::default(), &mut self.machine.symbols);
                self.machine.grow_frame()?;
                let block = unit.entry(Position(0)).unwrap_or(BlockId(0));
                (Rc::new(unit), OpId { block, index: 0 })
            }
        };
        self.machine.refills = u64::MAX;
        match Code::new(unit.clone(), &self.machine.symbols).resume(&mut self.machine, op, &mut |_| true) {
            Outcome::Stopped(op, stop) => {
                asking.answer = stop.is_waiting().then_some((unit, op));
                Err(stop)
            }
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

    /// The dialogue of the Z8000's monitor, until it starts BASIC.
    pub(crate) fn monitor(&mut self) -> Done {
        if self.machine.monitor()? {
            self.machine.console.show(b"\r\nRDK Z8000 BASIC 1.0");
            (self.program, self.is_edited) = (Program::new(self.program.dialect), true);
        }
        self.mode = Mode::Ready;
        Ok(())
    }

    /// Leaves BASIC for the monitor, if there is one.
    pub(crate) fn returns_to_monitor(&mut self) -> bool {
        let has_monitor = self.program.dialect.rules.processor == Processor::Z8002 || self.has(Quirk::AsksAtStart);
        if has_monitor {
            self.machine.console.show_listing(if self.has(Quirk::AsksAtStart) { b"\n<" } else { b"\n" });
            self.mode = Mode::Monitor;
        }
        has_monitor
    }
}
