//! The commands that start, stop and clear a program.

use crate::run::Flow;
use crate::{Ending, Session};
use mundart_dialect::{ErrorKind, Keyword, Quirk};
use mundart_ir::{Environment, Position, Slot};
use mundart_numbers::Word;
use mundart_runtime::{Done, Halt, Keep, Stop};
use mundart_syntax::Program;
use mundart_syntax::ast::{Command, Resume, StatementKind};
use std::ops::ControlFlow::{Break, Continue};

impl Session {
    /// Carries out the command at `here`, whose values are in `slots`.
    pub(crate) fn command(&mut self, here: Position, slots: &[Slot]) -> Done<Flow> {
        let Some(StatementKind::Command(command, _)) = self.script.statement(here).map(|it| &it.kind) else {
            return Ok(Continue(here.next()));
        };
        let command = command.clone();
        let values: Vec<Word> = slots.iter().map(|&slot| self.machine.word(slot)).collect();
        let first = values.first().copied().unwrap_or_default();
        // `RESUME` touches no variable, and can be part of a busy loop.
        if !matches!(command, Command::Resume(_)) {
            self.engines.settle(&mut self.machine);
            self.take_back_program();
        }
        match command {
            Command::Resume(resume) => return self.resume_after_error(resume).map(Continue),
            Command::End => {
                self.machine.trap.active = None;
                self.suspend_at(here.next());
                self.machine.close_all()?;
            }
            Command::Stop => {
                self.suspend_at(here.next());
                self.announce(self.program.dialect.texts.stopped, self.script.line_number(here));
            }
            Command::Ask => {
                let questions = values.iter().map(|&word| self.machine.text(word).to_vec()).collect();
                return self.ask_expression(questions).map(|()| Continue(here.next()));
            }
            Command::System => return self.machine.close_all().map(|()| Break(Ending::Halted(Halt::Quit))),
            Command::Cont => {
                let refusal =
                    || Stop::error(ErrorKind::CannotContinue, "the program has not run since it last changed");
                return self.continuation.map(Continue).ok_or_else(refusal);
            }
            Command::Trace(on) => {
                self.set_traces([on, false]);
                return Ok(Continue(here.next()));
            }
            Command::TraceIf(keyword) => {
                let mut traces = self.machine.traces;
                traces[usize::from(keyword == Keyword::Ltrace)] = first.f64() > 0.0;
                self.set_traces(traces);
                return Ok(Continue(here.next()));
            }
            Command::Variables(keyword) => {
                return self.machine.list_variables(keyword == Keyword::Llvar).map(|()| Continue(here.next()));
            }
            Command::Tape(command) => return self.tape(command, here),
            Command::Copy(plan, range) => self.copy(plan, range)?,
            Command::Clear(given) => {
                let mut values = values.into_iter();
                self.machine.share_out_memory(given.map(|is_given| is_given.then(|| values.next()).flatten()))?;
                return self.clear(true).map(|()| Continue(here.next()));
            }
            Command::Run(line) => return self.clear(true).and_then(|()| self.start_of(line)).map(Continue),
            Command::New => {
                self.set_traces([false; 2]);
                self.replace_program(Program::new(self.program.dialect), true)?;
            }
            Command::Load { run, keep_files } => return self.load(first, run, keep_files),
            Command::Merge => self.merge(first)?,
            Command::Save(form) => return self.save(first, form, here),
            Command::Chain(options) => return self.chain(first, values.get(1).copied(), &options).map(Continue),
            Command::List(keyword, range) => {
                if self.has(Quirk::ContinuesAtList) {
                    self.suspend_at(here);
                }
                self.list(keyword, range)?
            }
            Command::Delete(range) => self.delete(range)?,
            Command::Edit(line) => self.start_editing(line)?,
            Command::Auto(first, step) => self.start_auto(first, step)?,
            Command::Renumber(plan) => self.renumber(plan)?,
        }
        Ok(Break(Ending::Finished))
    }

    /// Says whether lines are traced on the console, and on the printer.
    pub(crate) fn set_traces(&mut self, traces: [bool; 2]) {
        (self.machine.traces, self.environment.tracing) = (traces, traces.contains(&true));
    }

    /// The first statement of `line`, or of the program.
    pub(crate) fn start_of(&mut self, line: Option<u16>) -> Done<Position> {
        self.parse();
        let Some(line) = line else { return Ok(Position(0)) };
        self.script.line_start(line).ok_or_else(|| missing_line(line))
    }

    fn resume_after_error(&mut self, resume: Resume) -> Done<Position> {
        let refusal = || Stop::error(ErrorKind::ResumeWithoutError, "no error is being handled");
        let (failed, ..) = self.machine.trap.active.take().ok_or_else(refusal)?;
        self.machine.trap.number = 0;
        match resume {
            Resume::Again if self.has(Quirk::ResumesInBranches) => Ok(failed),
            Resume::Next if self.has(Quirk::ResumesInBranches) => Ok(failed.next()),
            Resume::Again => Ok(self.script.restart(failed)),
            Resume::Next
                if self.has(Quirk::ResumesPastHead) && self.script.restart(failed) == self.script.direct_start() =>
            {
                let is_in_head = |&next: &Position| self.script.statement(next).is_some_and(|it| it.at <= 4);
                let mut later =
                    std::iter::successors(Some(failed), |&it| Some(self.script.after_next_colon(it))).skip(1);
                Ok(later.find(|next| !is_in_head(next)).unwrap_or(failed))
            }
            Resume::Next => Ok(self.script.after_next_colon(failed)),
            Resume::Line(line) => self.start_of(Some(line)),
        }
    }

    /// `CLEAR`: drops the variables and all declarations.
    pub(crate) fn clear(&mut self, close_files: bool) -> Done {
        self.environment = Environment { fields: false, ..self.environment.cleared() };
        self.continuation = None;
        if self.has(Quirk::KeepsVariables) {
            self.machine.clear_stack()
        } else {
            self.machine.clear(Keep::Only(&[]))
        }
        if close_files { self.machine.close_all() } else { Ok(()) }
    }

    pub(crate) fn replace_program(&mut self, program: Program, close_files: bool) -> Done {
        (self.program, self.is_unsaved) = (program, false);
        self.program_changed(close_files)
    }

    /// Any change to the program clears it.
    pub(crate) fn program_changed(&mut self, close_files: bool) -> Done {
        if !std::mem::replace(&mut self.is_edited, true) {
            self.engines.forget_program();
            if !self.has(Quirk::KeepsVariables) {
                self.machine.forget_symbols();
            }
        }
        self.clear(close_files)
    }
}

pub(crate) fn missing_line(line: u16) -> Box<Stop> {
    Stop::error(ErrorKind::UndefinedLine, format!("there is no line {line}"))
}
