//! The loop around the engines, and what becomes of errors and breaks.

use crate::engines::Event;
use crate::prompt::Mode;
use crate::{Activity, Ending, Session, Status};
use mundart_dialect::{ErrorKind, Lexis, Quirk};
use mundart_ir::{Exit, Fault, Position, Site, Slot};
use mundart_runtime::{Attendant, Done, Halt, Stop, Wait};
use mundart_syntax::ast::StatementKind;
use mundart_syntax::{Diagnostic, Line};
use std::ops::ControlFlow::{self, Break, Continue};
use std::rc::Rc;

/// Where the program goes on, or how it has ended.
pub(crate) type Flow = ControlFlow<Ending, Position>;

/// Where a running program stands.
pub(crate) enum Place {
    /// Before a statement.
    Before(Position),
    /// At an operation of a statement, which waits. The engines know which.
    Within(Position),
    /// At a command that waits, with its values.
    Command(Box<[Slot]>, Position, Site),
}

/// What `ERL` gives for an error in a direct command.
const DIRECT_LINE: u16 = u16::MAX;

impl Session {
    /// Leaves the prompt, to run from `start`.
    pub(crate) fn begin(&mut self, start: Position) {
        self.mode = Mode::Ready;
        match self.prepare() {
            Ok(()) => self.activity = Activity::Running(Place::Before(start)),
            Err(stop) => {
                let ending = self.stop_at_prompt(*stop);
                self.finish(ending);
            }
        }
    }

    /// Goes on to what follows a run or a turn at the prompt.
    pub(crate) fn finish(&mut self, ending: Ending) {
        self.activity = match ending {
            _ if !self.has_prompt => Activity::Ended(ending),
            Ending::Halted(Halt::Quit) if self.returns_to_monitor() => Activity::Prompting,
            Ending::Halted(Halt::Quit | Halt::OutOfKeys) => Activity::Ended(ending),
            _ => Activity::Prompting,
        };
    }

    /// What Tiny BASIC does on leaving its prompt.
    fn prepare(&mut self) -> Done {
        if self.program.dialect.rules.lexis != Lexis::Tiny {
            return Ok(());
        }
        self.machine.clear_stack();
        self.machine.place_text(&self.program)
    }

    /// Runs up to the next event. Gives a status if the front end is to have control.
    pub(crate) fn advance(&mut self, place: Place, attendant: &mut Attendant) -> Option<Status> {
        let event = match place {
            Place::Command(values, statement, site) => Event::Exit(Exit::Command(values), statement, site),
            // A `RETURN` or `RESUME` can lead into a direct command that a shorter one has replaced.
            Place::Before(position) if position.statement() >= self.script.end() => {
                return self.follow(Break(Ending::Finished));
            }
            Place::Before(position) if self.machine.console.has_halted() => Event::Interrupted(position),
            Place::Before(position) => match self.follow_memory(position) {
                Ok(position) => self.run_engines(position, attendant),
                Err(stop) => {
                    let ending = self.stop_at_prompt(*stop);
                    return self.follow(Break(ending));
                }
            },
            Place::Within(position) => self.run_engines(position, attendant),
        };
        let flow = match event {
            Event::Interrupted(next) => {
                self.machine.console.take_halt().map_or(Continue(next), |halt| self.halt(halt, next))
            }
            Event::Stopped(Stop::Waiting(wait), statement, _) => return self.stand(Place::Within(statement), wait),
            Event::Stopped(stop, statement, site) => self.stop(stop, statement, site, self.line_at(site)),
            Event::Exit(exit, statement, site) => {
                // A command may replace the program, and still be blamed on its own line.
                let line = self.line_at(site);
                let values = if let Exit::Command(values) = &exit { values.clone() } else { Box::default() };
                match self.exit(exit, statement).map_err(|stop| *stop) {
                    Ok(flow) => flow,
                    Err(Stop::Waiting(wait)) => return self.stand(Place::Command(values, statement, site), wait),
                    Err(stop) => self.stop(stop, statement, site, line),
                }
            }
        };
        self.follow(flow)
    }

    fn run_engines(&mut self, position: Position, attendant: &mut Attendant) -> Event {
        self.machine.sealed = self.program.protected && self.script.is_direct(position);
        self.engines.run(&self.script, &self.environment, &mut self.machine, attendant, position)
    }

    fn stand(&mut self, place: Place, wait: Wait) -> Option<Status> {
        (self.activity, self.machine.is_yielding) = (Activity::Running(place), false);
        Some(Status::Waiting(wait))
    }

    fn follow(&mut self, flow: Flow) -> Option<Status> {
        let (is_yielding, is_out_of_steps) =
            (std::mem::take(&mut self.machine.is_yielding), self.machine.is_out_of_steps());
        self.machine.set_steps(self.machine.steps());
        match flow {
            Continue(next) if is_out_of_steps => self.stand(Place::Before(next), Wait::Steps),
            Continue(next) => {
                self.activity = Activity::Running(Place::Before(next));
                is_yielding.then_some(Status::Working)
            }
            Break(ending) => {
                self.engines.settle(&mut self.machine);
                self.take_back_program();
                let ending = self.machine.flush_files().map_or_else(|stop| self.stop_at_prompt(*stop), |()| ending);
                self.finish(ending);
                matches!(self.activity, Activity::Prompting).then_some(Status::Working)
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
        self.machine.forget_intermediates();
        let (fault, site, line) = match stop {
            Stop::Outdated => return Continue(statement.next()),
            Stop::Halt(halt) => return self.halt(halt, self.script.restart(statement)),
            Stop::Again => return Continue(statement),
            Stop::Unanswered if self.has(Quirk::EmptyAnswerSkips) => return Continue(statement.next()),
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
            Stop::WrongGuess | Stop::Waiting(_) => {
                (Fault::new(ErrorKind::Internal, "an engine has lost its way"), site, line)
            }
        };
        let number = line.as_ref().and_then(|line| line.number);
        let trap = &mut self.machine.trap;
        // After a bad `DATA` item, the original believes that it is in that line until it leaves the line of the `READ`.
        let is_misled = trap.misled.is_some_and(|read| read < statement && statement < self.script.line_span(read).end);
        let is_in_data =
            self.script.statement(site.statement).is_some_and(|it| matches!(it.kind, StatementKind::Data(_)));
        trap.misled = (is_misled || is_in_data).then_some(statement);
        trap.number = self.program.dialect.error_number(fault.kind);
        trap.line = if is_misled && !is_in_data { trap.line } else { number.unwrap_or(DIRECT_LINE) };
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
            Stop::Halt(halt) => Ending::Halted(halt),
            Stop::Error(fault, _) => {
                let dialect = self.program.dialect;
                (self.machine.trap.number, self.machine.trap.line) = (dialect.error_number(fault.kind), DIRECT_LINE);
                self.report(Diagnostic { dialect, fault, place: None });
                Ending::Failed
            }
            Stop::WrongGuess | Stop::Waiting(_) | Stop::Again | Stop::Unanswered | Stop::OtherLoop => Ending::Failed,
            Stop::Outdated => Ending::Failed,
        }
    }

    fn report(&mut self, diagnostic: Diagnostic) {
        let line = diagnostic.place.as_ref().and_then(|(line, _)| line.number);
        if self.has(Quirk::QuotesFaultyLine) {
            self.quote(&diagnostic);
        } else {
            self.announce(diagnostic.dialect.error_text(diagnostic.fault.kind), line);
        }
        self.machine.console.explain(diagnostic);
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
        let is_silent = std::mem::take(&mut self.machine.console.is_break_silent) || self.has(Quirk::QuotesFaultyLine);
        if halt == Halt::Break && !is_silent {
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
