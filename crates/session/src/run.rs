//! The loop around the engines, and what becomes of errors and breaks.

use crate::engines::Event;
use crate::prompt::Mode;
use crate::{Ending, Session};
use mundart_dialect::{ErrorKind, Lexis, Quirk};
use mundart_ir::{Exit, Fault, Position, Site};
use mundart_runtime::{Done, Halt, Stop};
use mundart_syntax::{Diagnostic, Line};
use std::ops::ControlFlow::{self, Break, Continue};
use std::rc::Rc;

/// Where the program goes on, or how it has ended.
pub(crate) type Flow = ControlFlow<Ending, Position>;

/// What `ERL` gives for an error in a direct command.
const DIRECT_LINE: u16 = u16::MAX;

impl Session {
    pub(crate) fn run_from(&mut self, start: Position) -> Ending {
        if let Err(stop) = self.prepare() {
            return self.stop_at_prompt(*stop);
        }
        let mut flow = Continue(start);
        while let Continue(position) = flow {
            flow = self.advance(position);
        }
        self.engines.settle(&mut self.machine);
        match self.machine.flush_files() {
            Ok(()) => flow.break_value().unwrap_or(Ending::Finished),
            Err(stop) => self.stop_at_prompt(*stop),
        }
    }

    /// What Tiny BASIC does on leaving its prompt.
    pub(crate) fn prepare(&mut self) -> Done {
        if self.program.dialect.rules.lexis != Lexis::Tiny {
            return Ok(());
        }
        self.machine.clear_stack();
        self.machine.place_text(&self.program)
    }

    pub(crate) fn advance(&mut self, position: Position) -> Flow {
        // A `RETURN` or `RESUME` can lead into a direct command that a shorter one has replaced.
        if position.statement() >= self.script.end() {
            return Break(Ending::Finished);
        }
        self.machine.sealed = self.program.protected && self.script.is_direct(position);
        match self.engines.run(&self.script, &self.environment, &mut self.machine, position) {
            Event::Interrupted(next) => {
                self.machine.console.take_halt().map_or(Continue(next), |halt| self.halt(halt, next))
            }
            Event::Stopped(stop, statement, site) => self.stop(stop, statement, site, self.line_at(site)),
            Event::Exit(exit, statement, site) => {
                // A command may replace the program, and still be blamed on its own line.
                let line = self.line_at(site);
                let flow = self.exit(exit, statement).unwrap_or_else(|stop| self.stop(*stop, statement, site, line));
                match (flow, self.machine.console.has_halted()) {
                    (Continue(next), true) => {
                        self.machine.console.take_halt().map_or(flow, |halt| self.halt(halt, next))
                    }
                    _ => flow,
                }
            }
        }
    }

    fn exit(&mut self, exit: Exit, statement: Position) -> Done<Flow> {
        match exit {
            Exit::Goto(position) => Ok(Continue(position)),
            Exit::Clear(position) => {
                self.engines.settle(&mut self.machine);
                self.clear(true).map(|()| Continue(position))
            }
            Exit::Raise(fault) => Err(fault.into()),
            Exit::Command(values) => self.command(statement, &values),
            Exit::Declare(environment, position) => {
                self.environment = environment;
                Ok(Continue(position))
            }
            Exit::End if self.machine.trap.active.is_some() && !self.script.is_direct(statement) => {
                Err(Stop::error(ErrorKind::NoResume, "the error handler runs into the end of the program"))
            }
            Exit::End => {
                self.suspend_at(statement);
                Ok(Break(Ending::Finished))
            }
        }
    }

    fn line_at(&self, site: Site) -> Option<Rc<Line>> {
        self.script.line(site.statement).cloned()
    }

    fn stop(&mut self, stop: Stop, statement: Position, site: Site, line: Option<Rc<Line>>) -> Flow {
        let (fault, site, line) = match stop {
            Stop::Halt(halt) => return self.halt(halt, self.script.restart(statement)),
            Stop::Before(halt) => return self.halt(halt, statement),
            Stop::Again => return Continue(statement),
            Stop::Unanswered => {
                self.suspend_at(statement);
                return Break(Ending::Finished);
            }
            Stop::OtherLoop => {
                self.engines.settle(&mut self.machine);
                return match self.machine.continue_loop() {
                    Ok(body) => Continue(body.unwrap_or(statement.next())),
                    Err(stop) => self.stop(*stop, statement, site, line),
                };
            }
            Stop::Error(fault, Some(blamed)) => (fault, blamed, self.line_at(blamed)),
            Stop::Error(fault, None) => (fault, site, line),
            Stop::WrongGuess => (Fault::new(ErrorKind::Internal, "plain code made a guess"), site, line),
        };
        let number = line.as_ref().and_then(|line| line.number);
        let trap = &mut self.machine.trap;
        (trap.number, trap.line) = (self.program.dialect.error_number(fault.kind), number.unwrap_or(DIRECT_LINE));
        self.current_line = number.unwrap_or(self.current_line);
        if let (Some(handler), None) = (trap.handler, trap.active.take()) {
            trap.active = Some((statement, fault, site));
            return Continue(handler);
        }
        if !self.has(Quirk::ContinuesAfterErrors) {
            self.continuation = None;
            self.machine.clear_stack();
        } else if !self.is_edited {
            self.suspend_at(self.script.restart(statement));
        }
        if let (ErrorKind::Syntax, Some(number), true) = (fault.kind, number, self.has(Quirk::EditsSyntaxErrors)) {
            self.mode = Mode::Mend(number);
        }
        self.report(Diagnostic { dialect: self.program.dialect, fault, place: line.map(|line| (line, site.at)) });
        Break(Ending::Failed)
    }

    /// Deals with a stop that arose while no statement was running.
    pub(crate) fn stop_at_prompt(&mut self, stop: Stop) -> Ending {
        match stop {
            Stop::Halt(halt) | Stop::Before(halt) => Ending::Halted(halt),
            Stop::Error(fault, _) => {
                let dialect = self.program.dialect;
                (self.machine.trap.number, self.machine.trap.line) = (dialect.error_number(fault.kind), DIRECT_LINE);
                self.report(Diagnostic { dialect, fault, place: None });
                Ending::Failed
            }
            Stop::WrongGuess | Stop::Again | Stop::Unanswered | Stop::OtherLoop => Ending::Failed,
        }
    }

    fn report(&mut self, diagnostic: Diagnostic) {
        let line = diagnostic.place.as_ref().and_then(|(line, _)| line.number);
        if self.has(Quirk::QuotesFaultyLine) {
            self.quote(&diagnostic);
        } else {
            self.announce(diagnostic.dialect.error_text(diagnostic.fault.kind), line);
        }
        self.machine.console.host.explain(&diagnostic);
    }

    /// Shows `message` on a line of its own, with the line number that it concerns.
    pub(crate) fn announce(&mut self, message: &str, line: Option<u16>) {
        self.make_way();
        if !self.has(Quirk::FreshLines) {
            self.machine.console.new_line();
        }
        self.mention(message, line);
        self.make_way();
    }

    pub(crate) fn mention(&mut self, message: &str, line: Option<u16>) {
        let place = line.map(|line| format!("{}{line}", self.program.dialect.texts.in_line));
        self.machine.console.show(format!("{message}{}", place.unwrap_or_default()).as_bytes());
    }

    fn halt(&mut self, halt: Halt, next: Position) -> Flow {
        if halt == Halt::Enquiry {
            self.mention("", self.script.line_number(next.statement()));
            return Continue(next);
        }
        self.suspend_at(next);
        if halt == Halt::Break && !self.has(Quirk::QuotesFaultyLine) {
            self.announce(self.program.dialect.texts.stopped, self.script.line_number(next.statement()));
        }
        Break(Ending::Halted(halt))
    }

    /// Lets `CONT` go on at `position`. What happens in a direct command leaves `CONT` as it was.
    pub(crate) fn suspend_at(&mut self, position: Position) {
        if !self.script.is_direct(position) {
            self.continuation = Some(position);
        }
    }
}
