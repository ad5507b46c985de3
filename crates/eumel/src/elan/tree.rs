//! ELAN as it is written. Statements and expressions are all *units*.

use crate::scan::Spot;

/// A name, a word in capitals or an operator's sign.
#[derive(Clone)]
pub(super) struct Word {
    pub text: String,
    pub spot: Spot,
}

/// What a `CALL`, a packet or a procedure consists of.
pub(super) struct Body {
    /// All that it declares, wherever in it that is. A name holds for the whole body.
    pub declarations: Vec<Declaration>,
    pub root: Unit,
    pub refinements: Vec<(Word, Unit)>,
}

pub(super) struct Declaration {
    pub name: Word,
    pub declared: Declared,
}

pub(super) enum Declared {
    /// `INT VAR name :: value`
    Data(Formal, Option<Unit>),
    /// `LET name = denoter`
    Denoter(Unit),
    /// `LET NAME = declarer`
    Synonym(Declarer),
    /// `TYPE NAME = declarer`
    Type(Declarer),
    /// `PROC` or `OP`, with the names of its parameters.
    Procedure(Heading, Vec<Word>, Body),
    /// `PACKET name DEFINES names: body`
    Packet(Vec<Word>, Body),
    /// It could not be read, so nothing is known but the name.
    Faulty,
}

/// A type as it is written.
#[derive(Clone)]
pub(super) enum Declarer {
    Named(Word),
    Row(Box<Unit>, Box<Declarer>),
    Struct(Vec<(Word, Declarer)>, Spot),
    Procedure(Box<Heading>),
    Bound(Spot),
}

/// A type with `VAR` or `CONST`.
#[derive(Clone)]
pub(super) struct Formal {
    pub declarer: Declarer,
    pub is_variable: bool,
}

/// What a procedure takes and yields.
#[derive(Clone)]
pub(super) struct Heading {
    pub parameters: Vec<Formal>,
    pub result: Option<Declarer>,
}

#[derive(Clone)]
pub(super) struct Unit {
    pub form: Form,
    pub spot: Spot,
}

#[derive(Clone)]
pub(super) enum Form {
    Number(String),
    Text(Vec<u8>),
    Truth(bool),
    Name(String),
    /// `unit (units)`: a call, or an element of a row.
    Applied(Box<Unit>, Vec<Unit>),
    /// `unit [unit]`
    Element(Box<Unit>, Box<Unit>),
    /// `unit.name`
    Field(Box<Unit>, Word),
    /// `CONCR (unit)`
    Concrete(Box<Unit>),
    /// `declarer: (units)`, or `[units]`.
    Constructor(Option<Declarer>, Vec<Unit>),
    /// `INT PROC (INT CONST) name`, as an argument.
    Procedure(Box<Heading>, Word),
    Monadic(String, Box<Unit>),
    /// Operators of one priority, each with its right operand.
    Formula(Box<Unit>, Vec<(Word, Unit)>),
    /// Units between semicolons. It yields what the last one does.
    Section(Vec<Unit>),
    /// `IF`: the conditions with their branches, and what follows `ELSE`.
    Choice(Vec<(Unit, Unit)>, Option<Box<Unit>>),
    /// `SELECT`: the selector, the cases with their branches, and what follows `OTHERWISE`.
    Select(Box<Unit>, Vec<(Vec<Unit>, Unit)>, Option<Box<Unit>>),
    Repetition(Box<Repetition<Unit>>),
    /// `LEAVE name WITH unit`
    Leave(Word, Option<Box<Unit>>),
    /// The place of the body's declaration with this index.
    Declaration(usize),
    /// `EXTERNAL name`: a standard procedure that is not written in ELAN.
    External(String),
    /// It could not be read, and that has been reported.
    Faulty,
}

/// `FOR counter FROM first UPTO limit WHILE before REP body UNTIL after PER`
#[derive(Clone)]
pub(super) struct Repetition<T> {
    /// With its first value.
    pub counter: Option<(T, T)>,
    pub limit: Option<T>,
    /// `DOWNTO`
    pub is_down: bool,
    pub before: Option<T>,
    pub body: T,
    pub after: Option<T>,
}
