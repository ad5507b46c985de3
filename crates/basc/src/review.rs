//! The faults of statements: what the interpreter would raise on reaching them, and what only a compiler minds.

use crate::constants::{self, Constant};
use crate::{Code, Finding, Switches};
use mundart_analysis::certain_faults;
use mundart_ir::{Environment, Variable};
use mundart_syntax::ast::{Command, Expr, ExprKind, For, Offset, Place, Resume, Statement, StatementKind as S, Type};
use mundart_syntax::{Line, Position, Program, Script, tokens};
use std::borrow::Cow;
use std::collections::{HashMap, HashSet};
use std::rc::Rc;

/// The most brackets that the original can have open.
const DEEPEST: usize = 32;
/// The most elements in an array. The original ran out at a few thousand.
const LARGEST_ARRAY: f64 = (32 << 20) as f64;

struct Reviewer<'a> {
    script: &'a Script,
    switches: Switches,
    rows: HashMap<*const Line, usize>,
    environment: Environment,
    /// How many subscripts each array has.
    ranks: HashMap<Variable, usize>,
    functions: HashSet<Variable>,
    has_started: bool,
    /// The line being reviewed.
    line: Option<Rc<Line>>,
    findings: Vec<Finding>,
}

pub(crate) fn review(program: &Program, script: &Script, switches: Switches) -> Vec<Finding> {
    let mut reviewer = Reviewer {
        script,
        switches,
        rows: program.lines().map(|(row, line)| (Rc::as_ptr(line), row.into())).collect(),
        environment: Environment::default(),
        ranks: HashMap::new(),
        functions: HashSet::new(),
        has_started: false,
        line: None,
        findings: Vec::new(),
    };
    program.lines().for_each(|(_, line)| reviewer.whole_line(line));
    script.statements().for_each(|(position, statement)| reviewer.statement(position, statement));
    for diagnostic in certain_faults(program) {
        let (Some(code), Some((line, at))) = (Code::of(diagnostic.fault.kind), diagnostic.place) else { continue };
        let row = reviewer.rows.get(&Rc::as_ptr(&line)).copied();
        let is_known = |it: &Finding| {
            Some(it.row) == row
                && (it.code == code
                    || it.code == Code::UnknownCommand
                    || (it.code, code) == (Code::FunctionDefinedTwice, Code::DimensionedTwice))
        };
        if code == Code::Syntax || code == Code::TypeMismatch || !reviewer.findings.iter().any(is_known) {
            reviewer.line = Some(line);
            reviewer.find(at, code, diagnostic.fault.cause);
        }
    }
    reviewer.findings
}

impl Reviewer<'_> {
    fn find(&mut self, at: Offset, code: Code, cause: impl Into<Cow<'static, str>>) {
        let Some(line) = &self.line else { return };
        let (row, column) = (self.rows[&Rc::as_ptr(line)], line.locate(self.script.dialect, at).1);
        self.findings.push(Finding { code, cause: cause.into(), row, column });
    }

    fn whole_line(&mut self, line: &Rc<Line>) {
        self.line = Some(line.clone());
        let mut depth = 0usize;
        for (bytes, token) in tokens(self.script.dialect, line.code()) {
            match token.char() {
                Some(b'(') if depth == DEEPEST => {
                    return self.find(bytes.start as Offset, Code::TooComplex, "too many brackets are open");
                }
                Some(b'(') => depth += 1,
                Some(b')') => depth = depth.saturating_sub(1),
                _ => {}
            }
        }
    }

    fn statement(&mut self, position: Position, statement: &Statement) {
        self.line = self.script.line(position).cloned();
        statement.places().for_each(|place| self.element(place));
        statement.expressions().for_each(|expr| self.arithmetic(expr));
        let (at, is_unpaired) = (statement.at, self.script.partner(position).is_none());
        match &statement.kind {
            S::DefType(ty, ranges) => self.environment.declare(*ty, ranges),
            S::Dim(places) => places.iter().for_each(|place| self.dim(place)),
            S::DefFn(definition) if !self.functions.insert(self.environment.resolve(&definition.name)) => {
                self.find(at, Code::FunctionDefinedTwice, "the function is defined further up");
            }
            S::Common(names) => {
                if self.has_started {
                    self.find(
                        at,
                        Code::CommonOutOfOrder,
                        "COMMON must come before every statement that does something",
                    );
                } else if names
                    .iter()
                    .any(|(name, is_array)| *is_array && !self.ranks.contains_key(&self.environment.resolve(name)))
                {
                    self.find(at, Code::BadSubscript, "an array needs its DIM before COMMON");
                }
            }
            S::Let(place, value)
                if self.environment.resolve(&place.name).ty == Type::Integer
                    && Constant::of(value).is_some_and(|it| !it.fits_integer()) =>
            {
                self.find(value.at, Code::Overflow, "the constant does not fit in an integer");
            }
            S::Erase(_) => self.find(at, Code::StatementIgnored, "a compiled program keeps its arrays"),
            S::For(_) | S::Next(_) if is_unpaired => {
                self.find(at, Code::ForNext, "FOR and NEXT must pair up in the text")
            }
            S::For(header) => self.limit(header),
            S::While(_) | S::Wend if is_unpaired => {
                self.find(at, Code::WhileWend, "WHILE and WEND must pair up in the text");
            }
            S::OnError(line) => {
                if !self.switches.traps {
                    self.find(at, Code::NeedsE, "ON ERROR needs the switch /E or /X");
                }
                Some(*line).filter(|&line| line != 0).into_iter().for_each(|line| self.target(at, line));
            }
            S::Goto(line) | S::Gosub(line) | S::Restore(Some(line)) => self.target(at, *line),
            S::On(_, _, lines) => lines.iter().for_each(|&line| self.target(at, line)),
            S::Command(command, values) => self.command(at, command, values),
            _ => {}
        }
        self.has_started |= !matches!(
            statement.kind,
            S::Empty | S::Common(_) | S::Dim(_) | S::DefType(..) | S::OptionBase(_) | S::Data(_)
        );
    }

    fn command(&mut self, at: Offset, command: &Command, values: &[Expr]) {
        match command {
            Command::Resume(Resume::Line(line)) | Command::Run(Some(line)) => self.target(at, *line),
            Command::Resume(_) if !self.switches.resumes => {
                self.find(at, Code::NeedsX, "RESUME with no line number needs the switch /X");
            }
            Command::Trace(true) if !self.switches.debug => {
                self.find(at, Code::StatementIgnored, "TRON needs the switch /D");
            }
            Command::Chain(options) if values.len() > 1 || *options != Default::default() => {
                self.find(at, Code::Syntax, "a compiled CHAIN takes only a file's name");
            }
            Command::Load { run: true, keep_files: true } if self.is_run(at) => {
                self.find(at, Code::Syntax, "a compiled RUN has no option R");
            }
            Command::Load { .. } if self.is_run(at) => {}
            Command::End | Command::Stop | Command::System | Command::Run(None) => {}
            Command::Resume(_) | Command::Trace(_) | Command::Chain(_) | Command::Clear(_) => {}
            _ => self.find(at, Code::UnknownCommand, "only the interpreter has this command"),
        }
    }

    /// `RUN "A"` and `LOAD "A",R` are one command, but only the first can be compiled.
    fn is_run(&self, at: Offset) -> bool {
        let rest = self.line.as_ref().and_then(|line| line.code().get(at.into()..)).unwrap_or_default();
        tokens(self.script.dialect, rest).find_map(|(_, token)| token.keyword()) == Some(mundart_dialect::Keyword::Run)
    }

    fn target(&mut self, at: Offset, line: u16) {
        if self.script.line_start(line).is_none() {
            self.find(at, Code::UndefinedLine(line), format!("there is no line {line}"));
        }
    }

    fn dim(&mut self, place: &Place) {
        let (array, rank) = (self.environment.resolve(&place.name), place.subscripts.len());
        if rank > 0 && self.ranks.insert(array.clone(), rank).is_some() {
            self.find(place.at, Code::DimensionedTwice, format!("{array}() has been dimensioned or used before"));
        }
        if let Some(size) =
            place.subscripts.iter().find(|it| !matches!(it.kind, ExprKind::Number(_) | ExprKind::Flawed(..)))
        {
            self.find(size.at, Code::BadSubscript, "a size must be a plain number");
        }
        if place.subscripts.iter().filter_map(Constant::of).map(|top| top.value + 1.0).product::<f64>() > LARGEST_ARRAY
        {
            self.find(place.at, Code::OutOfMemory, format!("an array can have {LARGEST_ARRAY} elements"));
        }
    }

    fn element(&mut self, place: &Place) {
        let (array, rank) = (self.environment.resolve(&place.name), place.subscripts.len());
        match self.ranks.get(&array) {
            _ if rank == 0 => {}
            None => {
                self.find(place.at, Code::NotDimensioned, format!("{array}() has no DIM, so its subscripts end at 10"));
                self.ranks.insert(array, rank);
            }
            Some(&known) if known != rank => {
                self.find(place.at, Code::BadSubscript, format!("{array}() has {known} subscripts elsewhere"));
            }
            Some(_) => {}
        }
    }

    fn arithmetic(&mut self, expr: &Expr) {
        if let Some(divisor) = constants::zero_divisor(expr) {
            self.find(divisor.at, Code::DivisionByZero, "the divisor is always 0");
        } else if let Some(cause) = constants::overflow(expr) {
            self.find(expr.at, Code::Overflow, cause);
        }
    }

    /// The compiler tests an integer counter that goes up against the number after the limit.
    fn limit(&mut self, For { counter, limit, step, .. }: &For) {
        let goes_down = step.as_ref().and_then(Constant::of).is_some_and(|it| it.value < 0.0);
        let is_last = Constant::of(limit).is_some_and(|it| it.value.round() >= 32767.0);
        if self.environment.resolve(counter).ty == Type::Integer && is_last && !goes_down {
            self.find(limit.at, Code::Overflow, "an integer can count up to 32766");
        }
    }
}
