//! Running a program a few statements at a time, and looking at it in between. The options must count steps.

use crate::engines::Event;
use crate::{Ending, Options, Session};
use mundart_dialect::Lexis;
use mundart_ir::{Entered, Exit, Position, Variable};
use mundart_runtime::{Drives, Halt, Held, Host, Machine, NoDrives, Open, Purpose, Stop};
use mundart_syntax::ast::{Name, Type};
use mundart_syntax::file::{self, OnReject};
use mundart_syntax::{Entry, Program};
use std::cell::RefCell;
use std::ops::ControlFlow::{Break, Continue};
use std::rc::Rc;

/// The most statements that working out one expression may take.
const PATIENCE: u64 = 1_000_000;

/// A console that only keeps what it is sent.
struct Notepad(Rc<RefCell<Vec<u8>>>, NoDrives);

impl Host for Notepad {
    fn write(&mut self, bytes: &[u8]) {
        self.0.borrow_mut().extend(bytes);
    }

    fn key(&mut self) -> Result<u8, Halt> {
        Err(Halt::OutOfKeys)
    }

    fn drives(&mut self) -> &mut dyn Drives {
        &mut self.1
    }

    fn explain(&mut self, diagnostic: &mundart_syntax::Diagnostic) {
        *self.0.borrow_mut() = diagnostic.fault.cause.as_bytes().into();
    }
}

impl AsMut<Machine> for Session {
    fn as_mut(&mut self) -> &mut Machine {
        &mut self.machine
    }
}

fn cause(stop: Stop) -> String {
    if let Stop::Error(fault, _) = stop { fault.cause.into() } else { "it did not finish".into() }
}

impl Session {
    /// Stands before the first statement, unless the program cannot start.
    pub fn start(&mut self) -> Option<Ending> {
        self.parse();
        if self.refuses() {
            return Some(Ending::Failed);
        }
        self.continuation = Some(Position(0));
        match self.prepare() {
            Ok(()) => self.go_on(0),
            Err(stop) => Some(self.stop_at_prompt(*stop)),
        }
    }

    /// Runs up to `steps` more statements, and says why it has stopped if that is sooner. After a halt it can go on.
    pub fn go_on(&mut self, steps: u64) -> Option<Ending> {
        self.machine.steps = steps;
        let mut flow = self.continuation.take().map_or(Break(Ending::Finished), Continue);
        while let Continue(position) = flow {
            flow = self.advance(position);
        }
        self.engines.settle(&mut self.machine);
        self.machine.console.host.pause();
        let ending = flow.break_value().filter(|&ending| ending != Ending::Halted(Halt::OutOfSteps));
        ending.map(|ending| self.machine.flush_files().map_or_else(|stop| self.stop_at_prompt(*stop), |()| ending))
    }

    /// The line of the next statement, and whether that is its first.
    pub fn next_line(&self) -> Option<(u16, bool)> {
        let (position, number) =
            self.continuation.and_then(|it| Some((it, self.script.line_number(it.statement())?)))?;
        Some((number, self.script.line_start(number) == Some(position)))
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
    fn variable(&self, name: &str) -> Variable {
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
        let around = |before: &str, after: &str| [before.as_bytes(), condition, after.as_bytes()].concat();
        match self.program.dialect.rules.lexis {
            Lexis::Eumel => self.beside(&around("30000 IF NOT (", ") THEN 32767\n30001 PRINT 1")),
            Lexis::Tiny => self.aside(&around("IF (", ") PRINT 1")),
            _ => self.aside(&around("IF (", ") THEN PRINT 1")),
        }
        .map(|shown| !shown.is_empty())
    }

    /// Runs a direct command that leaves no trace on the console.
    fn aside(&mut self, text: &[u8]) -> Result<Vec<u8>, String> {
        let text = if text.contains(&b'"') || text.contains(&b'\'') { text.into() } else { text.to_ascii_uppercase() };
        self.script.set_direct(Entry::read(self.program.dialect, &text).map_err(|fault| fault.cause)?.line);
        self.engines.forget_direct(&self.script);
        let (notes, mut position) = (Rc::default(), self.script.direct_start());
        Machine::with_host(self, Box::new(Notepad(Rc::clone(&notes), NoDrives)), PATIENCE, |this| {
            let result = loop {
                match this.engines.run(&this.script, &this.environment, &mut this.machine, position) {
                    Event::Exit(Exit::Goto(next), ..) => position = next,
                    Event::Exit(Exit::End, ..) => break Ok(notes.take()),
                    Event::Exit(Exit::Raise(fault), ..) => break Err(fault.cause.into()),
                    Event::Stopped(stop, ..) => break Err(cause(stop)),
                    _ => break Err("it is not an expression".into()),
                }
            };
            this.engines.settle(&mut this.machine);
            result
        })
    }

    /// A compiler has no direct commands, so `lines` become a program that starts with copies of the variables.
    fn beside(&mut self, lines: &[u8]) -> Result<Vec<u8>, String> {
        let (variables, notes) = (self.machine.variables(), Rc::default());
        let declare = |(number, (it, _)): (u16, &(Variable, _))| format!("{number} DCL S {}\n", it.name);
        let mention = |(number, (it, _)): (u16, &(Variable, _))| format!("{number} IF {0}<>{0} THEN 32767\n", it.name);
        let singles = variables.iter().filter(|(it, _)| it.ty == Type::Integer);
        let head: String =
            (1..10_000).zip(singles).map(declare).chain((10_000..29_000).zip(&variables).map(mention)).collect();
        let text = [head.as_bytes(), lines, b"\n32767 END"].concat();
        let program = file::read(self.program.dialect, "", &text, OnReject::Skip).program;
        let options = Options { max_steps: Some(PATIENCE), ..Options::of(program.dialect) };
        let mut other = Session::new(program, options, Box::new(Notepad(Rc::clone(&notes), NoDrives)));
        let ending = other.start().or_else(|| {
            variables.iter().for_each(|(it, _)| {
                self.machine.held(it).into_iter().for_each(|held| _ = other.machine.hold(it, held))
            });
            other.go_on(PATIENCE)
        });
        if ending == Some(Ending::Finished) {
            Ok(notes.take())
        } else {
            Err(String::from_utf8_lossy(&notes.take()).into())
        }
    }

    /// Shows a line of our own, whatever the console's width.
    pub fn tell(&mut self, text: &[u8]) {
        self.machine.console.fresh_line();
        self.machine.console.host.write(&[text, b"\r\n"].concat());
    }

    /// Reads a line for a dialogue of our own.
    pub fn ask_line(&mut self, question: &str) -> Result<Vec<u8>, Halt> {
        self.machine.console.fresh_line();
        self.machine.console.show(question.as_bytes());
        self.machine.console.read_line(Purpose::Command, Entered::NewLine)
    }
}
