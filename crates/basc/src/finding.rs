//! The compiler's errors and warnings.

use mundart_dialect::ErrorKind;
use std::borrow::Cow;

/// The kinds of error and warning. Those of the manual's 12.5 come first; the original has the rest too.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "the names say what is wrong")]
pub enum Code {
    Syntax,
    OutOfMemory,
    Sequence,
    TypeMismatch,
    TooComplex,
    BadSubscript,
    LongLine,
    UnknownCommand,
    Overflow,
    DivisionByZero,
    DimensionedTwice,
    ForNext,
    FunctionDefinedTwice,
    UndefinedFunction,
    WhileWend,
    NeedsE,
    NeedsX,
    NotDimensioned,
    StatementIgnored,
    CommonOutOfOrder,
    Include,
    UndefinedLine(u16),
}

/// An error or warning.
#[derive(Debug)]
pub struct Finding {
    /// Its kind.
    pub code: Code,
    /// Why it arose.
    pub cause: Cow<'static, str>,
    /// The index of its line, with included lines counted.
    pub(crate) row: usize,
    pub(crate) column: usize,
}

impl Code {
    /// What the original prints beside its caret.
    pub fn letters(self) -> &'static str {
        match self {
            Code::Syntax => "SN",
            Code::OutOfMemory => "OM",
            Code::Sequence => "SQ",
            Code::TypeMismatch => "TM",
            Code::TooComplex => "TC",
            Code::BadSubscript => "BS",
            Code::LongLine => "LL",
            Code::UnknownCommand => "UC",
            Code::Overflow => "OV",
            Code::DivisionByZero => "/0",
            Code::DimensionedTwice => "DD",
            Code::ForNext => "FN",
            Code::FunctionDefinedTwice => "FD",
            Code::UndefinedFunction => "UF",
            Code::WhileWend => "WE",
            Code::NeedsE => "/E",
            Code::NeedsX => "/X",
            Code::NotDimensioned => "ND",
            Code::StatementIgnored => "SI",
            Code::CommonOutOfOrder => "CO",
            Code::Include => "IN",
            Code::UndefinedLine(_) => "UL",
        }
    }

    /// Is it more than a warning?
    pub fn is_fatal(self) -> bool {
        !matches!(self, Code::NotDimensioned | Code::StatementIgnored)
    }

    /// What the compiler calls an error that the interpreter would raise, if it notices it.
    pub(crate) fn of(kind: ErrorKind) -> Option<Code> {
        Some(match kind {
            ErrorKind::Syntax | ErrorKind::MissingOperand => Code::Syntax,
            ErrorKind::OutOfMemory | ErrorKind::StringFormulaTooComplex => Code::TooComplex,
            ErrorKind::LineBufferOverflow => Code::LongLine,
            ErrorKind::TypeMismatch => Code::TypeMismatch,
            ErrorKind::SubscriptOutOfRange => Code::BadSubscript,
            ErrorKind::Overflow => Code::Overflow,
            ErrorKind::DuplicateDefinition => Code::DimensionedTwice,
            ErrorKind::UndefinedFunction => Code::UndefinedFunction,
            ErrorKind::ForWithoutNext | ErrorKind::NextWithoutFor => Code::ForNext,
            ErrorKind::WhileWithoutWend | ErrorKind::WendWithoutWhile => Code::WhileWend,
            _ => return None,
        })
    }
}
