//! The syntax tree.
//!
//! **Parsing never fails.** The originals notice bad syntax only when they reach it, after everything to its
//! left has happened. So the tree keeps all that could be read, and a [`Flaw`] marks where reading stopped:
//! inside an expression as [`ExprKind::Flawed`], or after a statement as [`Statement::flaw`].
//!
//! **A line is flat.** `IF` does not contain its branches. They follow it as further statements, as they do in
//! the text, because `RESUME` and `NEXT` can enter and leave them anywhere.

mod command;
mod elan;
mod primitive;
mod types;

use crate::Fault;
use mundart_dialect::Keyword;
use mundart_numbers::{Number, Operator};
use std::ops::RangeInclusive;
use std::rc::Rc;

pub use command::{Chain, Command, Form, LineRange, LineRef, Renumbering, Resume, Tape};
pub use elan::Elan;
pub use primitive::{Eumel, Primitive, Tiny};
pub use types::Type;

/// Ends the name of the integer that says whether the variable of the rest of that name has a value.
pub const TWIN: char = '?';

/// A place in a line: the number of stored bytes before it.
pub type Offset = u16;

/// The error that running into bad syntax raises, and where.
#[derive(Clone, Debug, PartialEq)]
pub struct Flaw {
    /// The error.
    pub fault: Fault,
    /// Where reading stopped.
    pub at: Offset,
}

/// The name of a variable, array or function.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Name {
    /// Its significant characters, in capitals.
    pub text: Rc<str>,
    /// The type that its suffix gives. Without one, the type depends on what `DEFINT` and its kin last said.
    pub suffix: Option<Type>,
}

impl Name {
    /// Stands in where a flaw took the place of a name.
    pub(crate) fn missing() -> Self {
        Self { text: "".into(), suffix: None }
    }
}

/// A variable or an array element.
#[derive(Clone, Debug)]
pub struct Place {
    /// Its name.
    pub name: Name,
    /// Empty for a plain variable.
    pub subscripts: Vec<Expr>,
    /// Where it starts.
    pub at: Offset,
}

/// An expression.
#[derive(Clone, Debug)]
pub struct Expr {
    /// What it computes.
    pub kind: ExprKind,
    /// Where its operator, name or constant is.
    pub at: Offset,
}

impl Expr {
    /// The place of an expression that leaves the blame where it is.
    pub const UNPLACED: Offset = Offset::MAX;
}

/// The forms of an expression.
#[derive(Clone, Debug)]
pub enum ExprKind {
    /// A numeric constant, in the dialect's own number format.
    Number(Number),
    /// A string constant.
    Text(Rc<[u8]>),
    /// The value of a variable or element.
    Place(Place),
    /// `-a`
    Negate(Box<Expr>),
    /// `NOT a`
    Not(Box<Expr>),
    /// `a op b`
    Binary(Binary, Box<Expr>, Box<Expr>),
    /// A built-in function. The parser does not count its arguments.
    Function(Keyword, Vec<Expr>),
    /// `FNname` with its arguments, if brackets follow it.
    Defined(Name, Vec<Expr>),
    /// An operation of the runtime.
    Primitive(Primitive, Vec<Expr>),
    /// An integer, which raises unless it is in this range.
    Within(Box<Expr>, RangeInclusive<i16>, Box<Fault>),
    /// `USRn(a)`
    Usr(u8, Box<Expr>),
    /// The text of the `!` statement in this line, as a format for `PRINT USING`.
    Image(u16),
    /// `#a`: a file number where a function also takes something else.
    FileNumber(Box<Expr>),
    /// Works out the expression that could be read, if any, and then raises.
    Flawed(Option<Box<Expr>>, Box<Flaw>),
}

/// An operator between two values.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "the names are the operators")]
pub enum Binary {
    Arithmetic(Operator),
    Compare(Relation),
    IntegerDivide,
    Mod,
    And,
    Or,
    Xor,
    Eqv,
    Imp,
}

/// A comparison, as the set of outcomes for which it holds.
///
/// ```text
/// bit 2: greater   bit 1: equal   bit 0: less
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Relation(u8);

#[expect(missing_docs, reason = "the names are the operators")]
impl Relation {
    pub const LESS: Self = Self(0b001);
    pub const EQUAL: Self = Self(0b010);
    pub const AT_MOST: Self = Self(0b011);
    pub const GREATER: Self = Self(0b100);
    pub const UNEQUAL: Self = Self(0b101);
    pub const AT_LEAST: Self = Self(0b110);
    pub const ALWAYS: Self = Self(0b111);
}

impl Relation {
    /// Does it hold between two values that compare like this?
    #[inline]
    pub fn holds(self, ordering: std::cmp::Ordering) -> bool {
        self.0 >> (ordering as i8 + 1) & 1 != 0
    }

    /// The relation that holds exactly when this one does not.
    pub fn negated(self) -> Self {
        Self(self.0 ^ Self::ALWAYS.0)
    }

    /// The relation that holds between `b` and `a` when this one holds between `a` and `b`.
    pub fn mirrored(self) -> Self {
        Self(self.0.reverse_bits() >> 5)
    }

    /// The relation that holds when either does, unless the two overlap.
    pub(crate) fn joined(self, other: Self) -> Option<Self> {
        (self.0 & other.0 == 0).then_some(Self(self.0 | other.0))
    }
}

/// A statement.
#[derive(Clone, Debug)]
pub struct Statement {
    /// What it does.
    pub kind: StatementKind,
    /// Raised after that.
    pub flaw: Option<Box<Flaw>>,
    /// Where it starts.
    pub at: Offset,
    /// No colon comes before it: it follows `THEN` or `ELSE`, or a comma in `NEXT`. `RESUME` then treats it as
    /// part of the statement that led to it.
    pub joined: bool,
}

/// The forms of a statement.
#[derive(Clone, Debug)]
pub enum StatementKind {
    /// Nothing, a remark, or the start of a statement that could not be read.
    Empty,
    /// `place = value`
    Let(Place, Expr),
    /// `MID$(place, start, count) = value`
    Overwrite {
        /// The string to change.
        place: Place,
        /// The first position to change.
        start: Expr,
        /// The most characters to change.
        count: Option<Expr>,
        /// The new characters.
        value: Expr,
    },
    /// `LSET` or `RSET place = value`
    Justify(Keyword, Place, Expr),
    /// Works out an expression for its effects.
    Do(Expr),

    /// `SWAP a, b`
    Swap(Place, Place),
    /// `DIM`, with the highest subscripts.
    Dim(Vec<Place>),
    /// `ERASE`
    Erase(Vec<Name>),
    /// `OPTION BASE`
    OptionBase(u8),
    /// `DEFINT` and its kin, with ranges of capital letters.
    DefType(Type, Vec<RangeInclusive<u8>>),
    /// `DEF FN`
    DefFn(Rc<Definition>),
    /// `FNEND` or `FNRETURN`, with the keyword and the function's value.
    FnReturn(Keyword, Option<Expr>),
    /// `!` with its text.
    Image(Rc<[u8]>),
    /// `GET`, which takes a key for each place if one is waiting.
    GetKeys(Vec<Place>),
    /// `DEF USRn = address`
    DefUsr(u8, Expr),
    /// `COMMON`: each name, and whether it is an array.
    Common(Vec<(Name, bool)>),
    /// `IF condition THEN`. Its branches follow.
    If(Expr),
    /// `ELSE`. Running into it ends the line.
    Else,
    /// `GOTO`, or a line number after `THEN` or `ELSE`.
    Goto(u16),
    /// `GOSUB`
    Gosub(u16),
    /// `RETURN`
    Return,
    /// `ON selector GOTO` or `GOSUB`, with the keyword.
    On(Expr, Keyword, Vec<u16>),
    /// `GOTO` or `GOSUB` to the line with this number, with the keyword.
    Computed(Expr, Keyword),
    /// `ON ERROR GOTO`
    OnError(u16),
    /// `FOR`
    For(Box<For>),
    /// `NEXT` for one counter. `NEXT J,I` is two statements.
    Next(Option<Place>),
    /// `WHILE`
    While(Expr),
    /// `WEND`
    Wend,
    /// `DATA` with its text.
    Data(Rc<[u8]>),
    /// `READ`
    Read(Vec<Place>),
    /// `RESTORE`
    Restore(Option<u16>),
    /// `PRINT` and `LPRINT`
    Print(Channel, Vec<PrintItem>),
    /// `WRITE`
    Write(Channel, Vec<Expr>),
    /// `INPUT` and `LINE INPUT`
    Input(Box<Input>),
    /// `FIELD file, width AS place, …`
    Field(Expr, Vec<(Expr, Place)>),
    /// `CALL routine(places)`
    Call(Place, Vec<Place>),
    /// A statement that is a keyword and a list of values, such as `POKE` or `OPEN`.
    Simple(Keyword, Vec<Expr>),
    /// A statement that acts on the interpreter itself, with the values that it needs.
    Command(Command, Vec<Expr>),
}

/// `DEF FNname(parameters) = body`
#[derive(Debug)]
pub struct Definition {
    /// The name after `FN`.
    pub name: Name,
    /// Its parameters.
    pub parameters: Vec<Name>,
    /// Its value. Without one, the statements up to `FNEND` work it out.
    pub body: Option<Expr>,
}

/// `FOR counter = start TO limit STEP step`
#[derive(Clone, Debug)]
#[expect(missing_docs, reason = "the form above names the fields")]
pub struct For {
    pub counter: Name,
    pub start: Expr,
    pub limit: Expr,
    pub step: Option<Expr>,
}

/// Where output goes.
#[derive(Clone, Debug)]
pub enum Channel {
    /// The screen.
    Console,
    /// The printer.
    Printer,
    /// The screen, with a copy on the printer.
    Both,
    /// The file with this number.
    File(Expr),
}

/// One step of a `PRINT`.
#[derive(Clone, Debug)]
pub enum PrintItem {
    /// A number or string.
    Value(Expr),
    /// A comma.
    Zone,
    /// `TAB(column)`
    Tab(Expr),
    /// `SPC(count)`
    Spaces(Expr),
    /// `USING format; values`
    Using(Expr, Vec<Expr>),
    /// `!`, after which the printer gets a copy.
    PrinterMark,
    /// The line end that a final comma or semicolon would have left out.
    NewLine,
}

/// `INPUT` or `LINE INPUT`.
#[derive(Clone, Debug)]
pub struct Input {
    /// The file to read instead of the keyboard.
    pub file: Option<Expr>,
    /// `LINE INPUT`: the whole line is one string.
    pub whole_line: bool,
    /// What is shown first, with its question mark.
    pub prompt: Rc<[u8]>,
    /// `INPUT;`: Return does not start a new line.
    pub stays: bool,
    /// `INPUT!`: the printer gets a copy.
    pub on_paper: bool,
    /// Where the answers go.
    pub places: Vec<Place>,
}
