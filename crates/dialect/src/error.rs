//! The errors of BASIC, apart from any dialect's numbers and words for them.

/// What went wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[expect(missing_docs, reason = "the names are the messages")]
pub enum ErrorKind {
    NextWithoutFor,
    Syntax,
    ReturnWithoutGosub,
    OutOfData,
    IllegalFunctionCall,
    Overflow,
    OutOfMemory,
    UndefinedLine,
    SubscriptOutOfRange,
    DuplicateDefinition,
    DivisionByZero,
    IllegalDirect,
    TypeMismatch,
    OutOfStringSpace,
    StringTooLong,
    StringFormulaTooComplex,
    CannotContinue,
    UndefinedFunction,
    NoResume,
    ResumeWithoutError,
    MissingOperand,
    LineBufferOverflow,
    ForWithoutNext,
    WhileWithoutWend,
    WendWithoutWhile,
    FieldOverflow,
    Internal,
    BadFileNumber,
    FileNotFound,
    BadFileMode,
    FileAlreadyOpen,
    DiskFault,
    FileAlreadyExists,
    DiskFull,
    InputPastEnd,
    BadRecordNumber,
    BadFileName,
    DirectStatementInFile,
    TooManyFiles,
    FunctionReturnWithoutCall,
    FilesDifferent,
    /// Lines, loops or functions are out of order.
    Structure,
    /// A variable has no value.
    Unset,
    /// The program has said so itself.
    Raised,
    /// Raised by `ERROR` with a number that the dialect does not use.
    Numbered(u8),
}

impl ErrorKind {
    /// The error that stands in for this one in a dialect that lacks it.
    pub(crate) fn broader(self) -> Option<ErrorKind> {
        match self {
            Self::Numbered(_) => None,
            Self::MissingOperand | Self::LineBufferOverflow | Self::DirectStatementInFile => Some(Self::Syntax),
            Self::OutOfStringSpace => Some(Self::OutOfMemory),
            _ => Some(Self::IllegalFunctionCall),
        }
    }
}

/// One row of a dialect's error table.
#[derive(Clone, Copy, Debug)]
pub struct Message {
    /// The value of `ERR`.
    pub number: u8,
    /// The error that it stands for.
    pub kind: ErrorKind,
    /// What the original prints.
    pub text: &'static str,
}

impl Message {
    pub(crate) const fn new(number: u8, kind: ErrorKind, text: &'static str) -> Self {
        Self { number, kind, text }
    }
}
