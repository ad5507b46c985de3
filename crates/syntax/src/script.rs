//! A parsed program: all statements in one row, and the searches that the originals make in the text.
//!
//! ```text
//! │ line 10 │ line 20 │ … │ end │ direct command │ end │
//! 0                         ▲    ▲
//!              program_end ─┘    └─ direct_start
//! ```

use crate::ast::{Statement, StatementKind};
use crate::parse::parse;
use crate::{Line, Program, tokens};
use mundart_dialect::{Dialect, Keyword};
use std::collections::HashSet;
use std::ops::Range;
use std::rc::Rc;

/// The index of a statement in a [`Script`]. Every one can be jumped to.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Position(pub u32);

impl Position {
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
    /// For the start or end of a loop, the other end.
    partner: Option<Position>,
}

impl Script {
    /// Parses `program`.
    pub fn new(program: &Program) -> Self {
        let dialect = program.dialect;
        let used = program.lines().flat_map(|(_, line)| tokens(dialect, line.code()));
        let keywords = used.filter_map(|(_, token)| token.keyword()).collect();
        let mut script =
            Script { dialect, rows: Vec::new(), line_starts: Vec::new(), program_end: Position(0), keywords };
        for (number, line) in program.lines() {
            script.line_starts.push((number, script.end()));
            script.append(line);
        }
        script.program_end = script.end();
        script.close(Position(0));
        script
    }

    /// Replaces the direct command.
    pub fn set_direct(&mut self, line: Line) {
        self.rows.truncate(self.direct_start().index());
        self.append(&Rc::new(line));
        self.close(self.direct_start());
    }

    fn append(&mut self, line: &Rc<Line>) {
        let statements = parse(self.dialect, line);
        let line_span = self.end()..Position(self.end().0 + statements.len() as u32);
        self.rows.extend(statements.into_iter().map(|statement| Row {
            statement: Some(statement),
            line: Some(line.clone()),
            line_span: line_span.clone(),
            partner: None,
        }));
    }

    /// Adds an end, and pairs the loops since `start`. They pair like brackets, whatever their counters are.
    fn close(&mut self, start: Position) {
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
        let line = self.rows.last().and_then(|row| row.line.clone());
        self.rows.push(Row { statement: None, line, line_span: self.end()..self.end().next(), partner: None });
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
        position > self.program_end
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

    /// The first statement of line `number`.
    pub fn line_start(&self, number: u16) -> Option<Position> {
        let index = self.line_starts.binary_search_by_key(&number, |&(number, _)| number).ok()?;
        Some(self.line_starts[index].1)
    }

    /// The `NEXT` of a `FOR`, the `WEND` of a `WHILE`, or the other way round.
    pub fn partner(&self, position: Position) -> Option<Position> {
        self.rows.get(position.index())?.partner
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
