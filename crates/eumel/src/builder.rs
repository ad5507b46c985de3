//! Collecting the translation: statements, the labels between them, and faults.

use crate::cursor::{Misread, Read};
use crate::scan::Spot;
use crate::value::{Ty, Value};
use crate::variable::Variable;
use mundart_dialect::{Dialect, ErrorKind};
use mundart_syntax::ast::{Channel, Eumel, ExprKind, Flaw, PrintItem, Statement, StatementKind as S};
use mundart_syntax::{Fault, Line, Piece, Program, Script};
use std::ops::RangeInclusive;
use std::rc::Rc;

/// How deeply brackets can be nested.
const DEEPEST: usize = 100;
const MOST_PIECES: usize = 1 << 20;

/// A line number, or above those a place that only the translation knows.
pub(crate) type Label = u16;

/// What is known of the routine being read, or of the main program.
#[derive(Default)]
pub(crate) struct Frame {
    pub privates: Vec<Variable>,
    pub has_calls: bool,
}

pub(crate) struct Builder {
    pub dialect: &'static Dialect,
    pub rows: Vec<Rc<Line>>,
    /// What the next statements are blamed on.
    pub spot: Spot,
    pub frame: Frame,
    /// How often something has been emitted that can change a variable in the middle of an expression.
    pub effects: usize,
    /// It numbers the variables that the source has no name for.
    pub serial: usize,
    /// The arrays' declarations, which come first.
    pub declarations: Vec<S>,
    pieces: Vec<Piece>,
    faults: Vec<Misread>,
    labels: usize,
    depth: usize,
}

impl Builder {
    pub(crate) fn new(program: &Program) -> Self {
        Self {
            dialect: program.dialect,
            rows: program.lines().map(|(_, line)| line.clone()).collect(),
            spot: Spot::default(),
            frame: Frame::default(),
            effects: 0,
            serial: 0,
            declarations: vec![S::OptionBase(1)],
            pieces: Vec::new(),
            faults: Vec::new(),
            labels: i16::MAX as usize,
            depth: 0,
        }
    }

    pub(crate) fn finish(mut self) -> Script {
        if self.is_full() {
            self.report(self.too_large());
        }
        self.spot = Spot::default();
        let mut pieces: Vec<_> = self.declarations.iter().filter_map(|it| self.piece(None, vec![it.clone()])).collect();
        pieces.append(&mut self.pieces);
        if !self.faults.is_empty() {
            pieces.clear();
            self.faults.sort_by_key(|Misread(_, spot)| *spot);
            for Misread(fault, Spot { row, at }) in self.faults {
                let statement = Statement { kind: S::Empty, flaw: Some(Flaw { fault, at }.into()), at, joined: false };
                pieces.push(Piece { line: self.rows[row].clone(), label: None, statements: vec![statement] });
            }
        }
        Script::assemble(self.dialect, pieces)
    }

    pub(crate) fn is_full(&self) -> bool {
        self.labels > Label::MAX.into() || self.pieces.len() > MOST_PIECES
    }

    fn too_large(&self) -> Misread {
        self.spot.fault(ErrorKind::OutOfMemory, "the program is too large")
    }

    pub(crate) fn has_faults(&self) -> bool {
        !self.faults.is_empty()
    }

    pub(crate) fn report(&mut self, misread: Misread) {
        self.faults.push(misread);
    }

    /// Counts one more level of nesting, which the caller gives back with [`Builder::rise`].
    pub(crate) fn descend(&mut self, spot: Spot) -> Read {
        if self.is_full() {
            return Err(self.too_large());
        }
        if self.depth == DEEPEST {
            return Err(spot.fault(ErrorKind::OutOfMemory, "this is nested too deeply"));
        }
        self.depth += 1;
        Ok(())
    }

    pub(crate) fn rise(&mut self) {
        self.depth -= 1;
    }

    fn piece(&self, label: Option<Label>, kinds: Vec<S>) -> Option<Piece> {
        let statements = kinds.into_iter().map(|kind| Statement { kind, flaw: None, at: self.spot.at, joined: false });
        Some(Piece { line: self.rows.get(self.spot.row)?.clone(), label, statements: statements.collect() })
    }

    pub(crate) fn emit(&mut self, kind: S) {
        self.pieces.extend(self.piece(None, vec![kind]));
    }

    /// The place of the next statement, for [`Builder::insert`].
    pub(crate) fn mark(&self) -> usize {
        self.pieces.len()
    }

    pub(crate) fn insert(&mut self, mark: usize, kind: S) {
        self.piece(None, vec![kind]).into_iter().for_each(|piece| self.pieces.insert(mark, piece));
    }

    pub(crate) fn label(&mut self) -> Label {
        self.labels += 1;
        self.labels as Label
    }

    pub(crate) fn place(&mut self, label: Label) {
        self.pieces.extend(self.piece(Some(label), Vec::new()));
    }

    pub(crate) fn here(&mut self) -> Label {
        let label = self.label();
        self.place(label);
        label
    }

    pub(crate) fn goto(&mut self, label: Label) {
        self.emit(S::Goto(label));
    }

    pub(crate) fn goto_if(&mut self, condition: Value, label: Label) {
        self.only_if(condition, S::Goto(label));
    }

    pub(crate) fn goto_unless(&mut self, condition: Value, label: Label) {
        self.pieces.extend(self.piece(None, vec![S::If(condition.expr), S::Else, S::Goto(label)]));
    }

    pub(crate) fn only_if(&mut self, condition: Value, kind: S) {
        self.pieces.extend(self.piece(None, vec![S::If(condition.expr), kind]));
    }

    /// Raises at run time unless the integer `value` is in `range`.
    pub(crate) fn expect(&mut self, value: &Value, range: RangeInclusive<i16>, kind: ErrorKind, cause: String) {
        if !value.constant().is_some_and(|constant| range.contains(&constant)) {
            let checked = ExprKind::Within(value.expr.clone().into(), range, Fault::new(kind, cause).into());
            self.emit(S::Do(Value::new(checked, Ty::Int).expr));
        }
    }

    /// Carries out an operation that has no result.
    pub(crate) fn run(&mut self, operation: Eumel, arguments: impl IntoIterator<Item = Value>) {
        self.emit(S::Do(Value::of(operation, Ty::Int, arguments).expr));
    }

    pub(crate) fn show(&mut self, item: PrintItem) {
        self.emit(S::Print(Channel::Console, vec![item]));
    }
}
