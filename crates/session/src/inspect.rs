//! Looking at a program that stands still.

use crate::engines::Event;
use crate::run::Place;
use crate::{Activity, Ending, Options, Session, Status};
use mundart_dialect::Lexis;
use mundart_ir::{Exit, Position, Variable};
use mundart_runtime::{Held, Host, Machine, Open, Stop};
use mundart_syntax::ast::{Name, Type};
use mundart_syntax::file::{self, OnReject};
use mundart_syntax::{Entry, Program};

/// The most statements that working out one expression may take.
const PATIENCE: u64 = 1_000_000;

impl AsMut<Machine> for Session {
    fn as_mut(&mut self) -> &mut Machine {
        &mut self.machine
    }
}

fn cause(stop: Stop) -> String {
    if let Stop::Error(fault, _) = stop { fault.cause.into() } else { "it did not finish".into() }
}

impl Session {
    /// The line of the next statement, and whether that is its first. There is none in the middle of a statement.
    pub fn next_line(&self) -> Option<(u16, bool)> {
        let position = match self.activity {
            Activity::Running(Place::Before(position)) => position,
            Activity::Running(_) => return None,
            _ => self.continuation?,
        };
        let number = self.script.line_number(position.statement())?;
        Some((number, self.script.line_start(number) == Some(position)))
    }

    /// Has a statement begun, and not ended?
    pub fn is_within_statement(&self) -> bool {
        matches!(self.activity, Activity::Running(Place::Within(_) | Place::Command(..)))
    }

    /// The program that is in memory.
    pub fn program(&self) -> &Program {
        &self.program
    }

    /// How many subroutines are open.
    pub fn depth(&self) -> usize {
        self.machine.open_frames().filter(|open| matches!(open, Open::Subroutine(_))).count()
    }

    /// The open subroutines and loops, the innermost first.
    pub fn stack(&self) -> Vec<String> {
        let line =
            |after: Position| self.script.line_number(Position(after.statement().0.saturating_sub(1))).unwrap_or(0);
        let describe = |open| match open {
            Open::Subroutine(back) => {
                format!("GOSUB in {}", line(if back == back.statement() { back } else { back.statement().next() }))
            }
            Open::While => "WHILE".into(),
            Open::For { counter, limit, step } => format!("FOR {counter} TO {limit} STEP {step}"),
        };
        self.machine.open_frames().map(describe).collect()
    }

    /// The variable that the program calls `name`.
    pub(crate) fn variable(&self, name: &str) -> Variable {
        let suffix = name.bytes().last().and_then(Type::of_suffix);
        if self.program.dialect.keywords.is_empty() {
            let known = self.machine.symbols.variables().find(|(it, _)| it.name.eq_ignore_ascii_case(name));
            return known.map_or(Variable { name: name.into(), ty: Type::Single }, |(it, _)| it.clone());
        }
        let stem = name[..name.len() - usize::from(suffix.is_some())].chars().take(self.program.dialect.limits.name);
        self.environment.resolve(&Name { text: stem.collect::<String>().to_ascii_uppercase().into(), suffix })
    }

    /// What the plain variable `name` holds, if the program has it.
    pub fn get(&self, name: &str) -> Option<Held> {
        name.starts_with(|first: char| first.is_ascii_alphabetic()).then(|| self.machine.held(&self.variable(name)))?
    }

    /// Changes it.
    pub fn set(&mut self, name: &str, value: Held) -> Result<(), String> {
        let variable = name.starts_with(|first: char| first.is_ascii_alphabetic()).then(|| self.variable(name));
        let variable = variable.filter(|it| self.machine.symbols.find_variable(it).is_some());
        self.engines.settle(&mut self.machine);
        self.machine
            .hold(&variable.ok_or(format!("the program has no variable {name}"))?, value)
            .map_err(|stop| cause(*stop))
    }

    /// Each plain variable as an assignment of its value.
    pub fn variables(&self) -> Vec<Vec<u8>> {
        let dialect = self.program.dialect;
        let is_shown = |it: &Variable| dialect.rules.lexis != Lexis::Tiny || it.name.len() == 1;
        let assignment = |(variable, value): (Variable, Vec<u8>)| {
            let name = if dialect.keywords.is_empty() { variable.name.to_string() } else { variable.to_string() };
            let quote: &[u8] = if variable.ty == Type::Text { b"\"" } else { b"" };
            [name.as_bytes(), b" = ", quote, &value, quote].concat()
        };
        self.machine.variables().into_iter().filter(|(it, _)| is_shown(it)).map(assignment).collect()
    }

    /// What `PRINT expression` would show.
    pub fn value_of(&mut self, expression: &[u8]) -> Result<Vec<u8>, String> {
        self.expect_known(expression)?;
        let lines = [&b"PRINT "[..], expression].concat();
        let shown = if self.program.dialect.rules.lexis == Lexis::Eumel {
            self.beside(&[b"30000 ", &lines[..]].concat())
        } else {
            self.aside(&lines)
        };
        shown.map(|text| text.trim_ascii().into())
    }

    /// Would `IF condition` go ahead?
    pub fn holds(&mut self, condition: &[u8]) -> Result<bool, String> {
        self.expect_known(condition)?;
        let around = |before: &str, after: &str| [before.as_bytes(), condition, after.as_bytes()].concat();
        match self.program.dialect.rules.lexis {
            Lexis::Eumel => self.beside(&around("30000 IF NOT (", ") THEN 32767\n30001 PRINT 1")),
            Lexis::Tiny => self.aside(&around("IF (", ") PRINT 1")),
            _ => self.aside(&around("IF (", ") THEN PRINT 1")),
        }
        .map(|shown| !shown.is_empty())
    }

    /// Runs a direct command that leaves no trace on the console.
    pub(crate) fn aside(&mut self, text: &[u8]) -> Result<Vec<u8>, String> {
        let text = if text.contains(&b'"') || text.contains(&b'\'') { text.into() } else { text.to_ascii_uppercase() };
        if self.is_within_statement() {
            return Err("the program is in the middle of a statement".into());
        }
        let line = Entry::read(self.program.dialect, &text).map_err(|fault| fault.cause)?.line;
        self.placement.note_direct(&line, self.program.dialect);
        self.script.set_direct(line);
        self.watch_memory().map_err(|stop| cause(*stop))?;
        self.engines.settle(&mut self.machine);
        self.engines.forget_direct(&self.script);
        let (mut position, mut tanks) = (self.script.direct_start(), 0..PATIENCE / u64::from(Machine::TANK));
        let (result, shown) = Machine::aside(self, PATIENCE, |this| {
            let mut attendant = |_: &mut _| tanks.next().is_some();
            let result = loop {
                match this.engines.run(&this.script, &this.environment, &mut this.machine, &mut attendant, position) {
                    Event::Exit(Exit::Goto(next), ..) => position = next,
                    Event::Exit(Exit::End, ..) => break Ok(()),
                    Event::Exit(Exit::Raise(fault), ..) => break Err(fault.cause.into()),
                    Event::Stopped(stop, ..) => break Err(cause(stop)),
                    _ => break Err("it is not an expression".into()),
                }
            };
            this.machine.is_yielding = false;
            this.abandon();
            result
        });
        result.map(|()| shown)
    }

    /// A compiler has no direct commands, so `lines` become a program that starts with copies of the variables.
    fn beside(&mut self, lines: &[u8]) -> Result<Vec<u8>, String> {
        let variables = self.machine.variables();
        let declare = |(number, (it, _)): (u16, &(Variable, _))| format!("{number} DCL S {}\n", it.name);
        let mention = |(number, (it, _)): (u16, &(Variable, _))| format!("{number} IF {0}<>{0} THEN 32767\n", it.name);
        let singles = variables.iter().filter(|(it, _)| it.ty == Type::Integer);
        let head: String =
            (1..10_000).zip(singles).map(declare).chain((10_000..29_000).zip(&variables).map(mention)).collect();
        let text = [head.as_bytes(), lines, b"\n32767 END"].concat();
        let program = file::read(self.program.dialect, "", &text, OnReject::Skip).program;
        let (options, alphabet) = (Options::of(program.dialect), self.machine.console.alphabet.clone());
        let mut other = Session::new(program, alphabet, options, Host::default());
        other.start();
        other.machine.console.end_keys();
        // With no steps it only comes to know its variables.
        other.allow(Some(0));
        other.run(&mut |_| true);
        for (variable, _) in &variables {
            self.machine.held(variable).into_iter().for_each(|held| _ = other.machine.hold(variable, held));
        }
        other.allow(Some(PATIENCE));
        if other.run(&mut |_| true) == Status::Ended(Ending::Finished) {
            return Ok(other.machine.console.take_bytes());
        }
        let explained = |event| {
            if let mundart_runtime::Event::Explanation(it) = event { Some(it.fault.cause.into()) } else { None }
        };
        Err(other.machine.console.take_events().into_iter().find_map(explained).unwrap_or("it did not finish".into()))
    }
}
