//! A parsed program: all statements in one row, and the searches that the originals make in the text.
//!
//! ```text
//! │ line 10 │ line 20 │ … │ end │ direct command │ end │
//! 0                         ▲    ▲
//!              program_end ─┘    └─ direct_start
//! ```

use crate::ast::{Statement, StatementKind};
use crate::parse::parse;
use crate::{Line, Program, tiny, tokens};
use mundart_dialect::{Dialect, Keyword, Lexis, Loops, Quirk, Routine};
use std::collections::{HashMap, HashSet};
use std::ops::Range;
use std::rc::Rc;

/// The link and the number that a stored line starts with.
const LINE_HEAD: usize = 4;

/// The index of a statement in a [`Script`]. Every one can be jumped to. Its top bits can also name a place within
/// the statement, to which a function of several lines returns.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Position(pub u32);

impl Position {
    const STATEMENT_BITS: u32 = 27;

    /// The place in this statement after its `call`th call, counted from 1, if it can have that many.
    pub fn after_call(self, call: u32) -> Option<Self> {
        Some(Self(call.checked_mul(1 << Self::STATEMENT_BITS)? | self.0))
    }

    /// The statement that this place is in.
    #[inline]
    pub fn statement(self) -> Self {
        Self(self.0 % (1 << Self::STATEMENT_BITS))
    }

    /// The statement after this one.
    pub fn next(self) -> Self {
        Self(self.0 + 1)
    }

    /// This position as an index.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// The statements of a program, followed by those of the latest direct command.
#[derive(Debug)]
pub struct Script {
    /// The dialect that they were written in.
    pub dialect: &'static Dialect,
    rows: Vec<Row>,
    line_starts: Vec<(u16, Position)>,
    program_end: Position,
    keywords: HashSet<Keyword>,
}

#[derive(Debug)]
struct Row {
    /// `None` marks an end.
    statement: Option<Statement>,
    line: Option<Rc<Line>>,
    /// The positions of its whole line.
    line_span: Range<Position>,
    /// Where its line's stored form starts in the program's.
    stored_at: usize,
    /// For the start or end of a loop, the other end.
    partner: Option<Position>,
}

/// Statements that a front end has made of a part of a line. An `IF` among them reaches to their end.
#[derive(Debug)]
pub struct Piece {
    /// The line that they are blamed on.
    pub line: Rc<Line>,
    /// The number by which jumps reach them, or if there are none, the next ones.
    pub label: Option<u16>,
    /// The statements.
    pub statements: Vec<Statement>,
}

impl Script {
    /// A script of statements that need no more parsing.
    pub fn assemble(dialect: &'static Dialect, pieces: Vec<Piece>) -> Self {
        let mut script = Self::empty(dialect);
        for Piece { line, label, statements } in pieces {
            script.line_starts.extend(label.map(|label| (label, script.end())));
            script.push(&line, statements);
        }
        script.finished()
    }

    /// What works out an answer to Tiny BASIC's `INPUT`.
    pub fn answer(dialect: &'static Dialect, text: &[u8]) -> Self {
        let line = Rc::new(Line::stored(0, text));
        Self::assemble(dialect, vec![Piece { label: None, statements: tiny::answer(dialect, line.code()), line }])
    }

    fn empty(dialect: &'static Dialect) -> Self {
        Script {
            dialect,
            rows: Vec::new(),
            line_starts: Vec::new(),
            program_end: Position(0),
            keywords: HashSet::new(),
        }
    }

    fn finished(mut self) -> Self {
        self.line_starts.sort();
        self.line_starts.dedup_by_key(|&mut (number, _)| number);
        self.program_end = self.end();
        self.close(Position(0));
        self
    }

    /// Parses `program`.
    pub fn new(program: &Program) -> Self {
        let dialect = program.dialect;
        let used = program.lines().flat_map(|(_, line)| tokens(dialect, line.code()));
        let keywords = used.filter_map(|(_, token)| token.keyword()).collect();
        let mut script = Script { keywords, ..Self::empty(dialect) };
        // A BASICODE program may bring the subroutines for some other computer.
        let has_foreign_routines = dialect.has(Quirk::StandardRoutines) && program.line(Routine::FIRST_LINE).is_some();
        for (key, line) in program.range(if has_foreign_routines { Routine::FIRST_LINE } else { 0 }..=u16::MAX) {
            script.line_starts.push((line.number.unwrap_or(key), script.end()));
            script.append(line);
        }
        script.finished()
    }

    /// Replaces the direct command.
    pub fn set_direct(&mut self, line: Line) {
        self.rows.truncate(self.direct_start().index());
        self.append(&Rc::new(line));
        self.close(self.direct_start());
    }

    fn append(&mut self, line: &Rc<Line>) {
        let statements = match self.dialect.rules.lexis {
            Lexis::Tiny => tiny::parse(self.dialect, line.code(), line.number.is_none()),
            _ => parse(self.dialect, line),
        };
        self.push(line, statements);
    }

    fn push(&mut self, line: &Rc<Line>, statements: Vec<Statement>) {
        let line_span = self.end()..Position(self.end().0 + statements.len() as u32);
        let stored_at = self.rows.last().map_or(LINE_HEAD, |last| {
            last.stored_at + last.line.as_ref().map_or(0, |line| line.code().len() + 1 + LINE_HEAD)
        });
        self.rows.extend(statements.into_iter().map(|statement| Row {
            statement: Some(statement),
            line: Some(line.clone()),
            line_span: line_span.clone(),
            stored_at,
            partner: None,
        }));
    }

    /// Pairs the loops since `start`, and adds an end.
    fn close(&mut self, start: Position) {
        if self.dialect.rules.loops == Loops::Dynamic {
            self.guess_loops(start);
        } else {
            self.pair_loops(start);
        }
        let line = self.rows.last().and_then(|row| row.line.clone());
        self.rows.push(Row {
            statement: None,
            line,
            line_span: self.end()..self.end().next(),
            stored_at: 0,
            partner: None,
        });
    }

    /// Gives each `NEXT` the `FOR` that it is most likely to find on the stack: the last one with its counter, or
    /// for a bare one the innermost.
    fn guess_loops(&mut self, start: Position) {
        let (mut open, mut latest, mut last) = (Vec::new(), HashMap::new(), None);
        for here in (start.0..self.end().0).map(Position) {
            let partner = match self.statement(here).map(|statement| &statement.kind) {
                Some(StatementKind::For(header)) => {
                    latest.insert(header.counter.clone(), here);
                    last = Some(here);
                    open.push(here);
                    None
                }
                Some(StatementKind::Next(Some(place))) => latest.get(&place.name).copied(),
                Some(StatementKind::Next(None)) => open.last().copied().or(last),
                _ => None,
            };
            partner.inspect(|&closed| open.truncate(open.partition_point(|&other| other < closed)));
            self.rows[here.index()].partner = partner;
        }
    }

    /// Loops pair like brackets, whatever their counters are.
    fn pair_loops(&mut self, start: Position) {
        let (mut fors, mut whiles) = (Vec::new(), Vec::new());
        for here in (start.0..self.end().0).map(Position) {
            let mut opener = None;
            match self.statement(here).map(|statement| &statement.kind) {
                Some(StatementKind::For(_)) => fors.push(here),
                Some(StatementKind::While(_)) => whiles.push(here),
                Some(StatementKind::Next(_)) => opener = fors.pop(),
                Some(StatementKind::Wend) => opener = whiles.pop(),
                _ => {}
            }
            if let Some(opener) = opener {
                self.rows[opener.index()].partner = Some(here);
                self.rows[here.index()].partner = Some(opener);
            }
        }
    }

    /// The position after the last one.
    pub fn end(&self) -> Position {
        Position(self.rows.len() as u32)
    }

    /// Where running off the last line leads.
    pub fn program_end(&self) -> Position {
        self.program_end
    }

    /// The first statement of the direct command.
    pub fn direct_start(&self) -> Position {
        self.program_end.next()
    }

    /// Does `position` belong to the direct command?
    pub fn is_direct(&self, position: Position) -> bool {
        position.statement() > self.program_end
    }

    /// The statement at `position`, or `None` at an end.
    pub fn statement(&self, position: Position) -> Option<&Statement> {
        self.rows.get(position.index())?.statement.as_ref()
    }

    /// The statements of the program, without the direct command.
    pub fn statements(&self) -> impl Iterator<Item = (Position, &Statement)> {
        (0..self.program_end.0).map(Position).filter_map(|position| Some((position, self.statement(position)?)))
    }

    /// Does the program use `keyword` anywhere?
    pub fn mentions(&self, keyword: Keyword) -> bool {
        self.keywords.contains(&keyword)
    }

    /// The line that holds `position`. An end counts as part of the line before it.
    pub fn line(&self, position: Position) -> Option<&Rc<Line>> {
        self.rows.get(position.index())?.line.as_ref()
    }

    /// The number of that line.
    pub fn line_number(&self, position: Position) -> Option<u16> {
        self.line(position)?.number
    }

    /// The positions of the line that holds `position`.
    pub fn line_span(&self, position: Position) -> Range<Position> {
        self.rows.get(position.index()).map_or(position..position, |row| row.line_span.clone())
    }

    /// The number and first statement of each line, in the order of the numbers.
    pub fn line_starts(&self) -> &[(u16, Position)] {
        &self.line_starts
    }

    /// The first statement of line `number`.
    pub fn line_start(&self, number: u16) -> Option<Position> {
        let index = self.line_starts.binary_search_by_key(&number, |&(number, _)| number).ok()?;
        Some(self.line_starts[index].1)
    }

    /// The `NEXT` of a `FOR`, the `WEND` of a `WHILE`, or the other way round.
    pub fn partner(&self, position: Position) -> Option<Position> {
        self.rows.get(position.index())?.partner
    }

    /// The statement after the `FNEND` of the definition at `position`.
    pub fn after_function(&self, position: Position) -> Option<Position> {
        let is_end = |&here: &Position| {
            matches!(self.statement(here), Some(Statement { kind: StatementKind::FnReturn(Keyword::FnEnd, _), .. }))
        };
        (position.0..self.program_end.0).map(Position).find(is_end).map(Position::next)
    }

    /// The bytes that the program takes in the original's memory.
    pub fn stored_size(&self) -> usize {
        let lines = self.line_starts.iter().filter_map(|&(_, start)| self.line(start));
        lines.map(|line| LINE_HEAD + line.code().len() + 1).sum()
    }

    /// Where among those bytes the statements of the line that holds `position` start.
    pub fn stored_offset(&self, position: Position) -> Option<usize> {
        self.rows.get(position.index()).map(|row| row.stored_at)
    }

    /// Where the `IF` at `position` goes when its condition is false: past its `ELSE`, or to the next line.
    pub fn otherwise(&self, position: Position) -> Position {
        let line_end = self.line_span(position).end;
        let mut open = 0;
        for here in (position.0..line_end.0).map(Position) {
            match self.statement(here).map(|statement| &statement.kind) {
                Some(StatementKind::If(_)) => open += 1,
                Some(StatementKind::Else) if open == 1 => return here.next(),
                Some(StatementKind::Else) => open -= 1,
                _ => {}
            }
        }
        line_end
    }

    /// Where `RESUME` goes after an error at `position`: to the statement that the interpreter last began afresh.
    pub fn restart(&self, position: Position) -> Position {
        if !self.is_joined(position) {
            return position;
        }
        let before = Position(position.0 - 1);
        let is_else = matches!(self.statement(before), Some(Statement { kind: StatementKind::Else, .. }));
        let is_its_if = |&here: &Position| {
            matches!(self.statement(here), Some(Statement { kind: StatementKind::If(_), .. }))
                && self.otherwise(here) == position
        };
        let mut earlier = (self.line_span(position).start.0..before.0).rev().map(Position);
        self.restart(if is_else { earlier.find(is_its_if).unwrap_or(before) } else { before })
    }

    /// Where `RESUME NEXT` goes after an error at `position`: past the first colon after its restart.
    pub fn after_next_colon(&self, position: Position) -> Position {
        let mut later = (self.restart(position).0 + 1..self.end().0).map(Position);
        later.find(|&here| !self.is_joined(here)).unwrap_or(position)
    }

    fn is_joined(&self, position: Position) -> bool {
        self.statement(position).is_some_and(|statement| statement.joined)
    }
}
