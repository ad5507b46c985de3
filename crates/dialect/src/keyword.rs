//! Keywords by meaning, and the spelling that a dialect gives each.

/// A reserved word or operator, whatever its spelling. A name stands for the usual word without its `$`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[expect(missing_docs, reason = "the names are the keywords")]
pub enum Keyword {
    // Statements and commands
    Aload,
    Amerge,
    Asave,
    Auto,
    Call,
    /// `CALL address, values`
    CallWithValues,
    Chain,
    Clear,
    Close,
    Common,
    Cont,
    Copy,
    Data,
    Def,
    DefDbl,
    DefInt,
    DefSng,
    DefStr,
    Delete,
    Dim,
    Edit,
    End,
    Erase,
    Error,
    Field,
    Files,
    FnEnd,
    FnReturn,
    For,
    Get,
    /// `GET variable`
    GetKey,
    Gosub,
    Goto,
    If,
    /// `!`, which starts a format for `PRINT USING`
    Image,
    Input,
    Kill,
    Let,
    Line,
    List,
    Llist,
    Llvar,
    Load,
    /// `LOAD`, which asks where from
    LoadCassette,
    LoadGo,
    /// `LOAD letter`
    LoadTape,
    /// `LNULL`
    Lpadding,
    Lprint,
    Lset,
    Ltrace,
    Lvar,
    Lwidth,
    Merge,
    Name,
    New,
    Next,
    Null,
    On,
    Open,
    Option,
    Out,
    /// `NULL count, character`
    Padding,
    Poke,
    Precision,
    Print,
    Put,
    Randomize,
    Read,
    /// A statement that is always an illegal function call
    Refused,
    Rem,
    /// `'`, where the remark ends at the next colon
    Remark,
    Renum,
    /// `RENUMBER new, step, old`
    Renumber,
    /// `RANDOMIZE` with no seed
    Reseed,
    Reset,
    Restore,
    Resume,
    Return,
    Rset,
    Run,
    Save,
    /// `SAVE`, which asks where to
    SaveCassette,
    /// `SAVE letter`
    SaveTape,
    Stop,
    Swap,
    Switch,
    System,
    Trace,
    Troff,
    Tron,
    Wait,
    /// `WAIT` for an address, not a port
    WaitMemory,
    Wend,
    While,
    Width,
    Write,
    // Parts of statements
    Apostrophe,
    Else,
    Fn,
    Go,
    /// A word that cannot be part of a name, and does nothing
    Reserved,
    Spc,
    Step,
    Tab,
    Then,
    To,
    Using,
    Usr,
    // Operators
    And,
    Divide,
    Equal,
    Eqv,
    Greater,
    Imp,
    IntegerDivide,
    Less,
    Minus,
    Mod,
    Not,
    Or,
    Plus,
    Power,
    Times,
    Xor,
    // Functions
    Abs,
    Asc,
    Atn,
    Cdbl,
    Chr,
    Cint,
    Cos,
    Csng,
    Cvd,
    Cvi,
    Cvs,
    Eof,
    Erl,
    Err,
    Exp,
    Fix,
    Fre,
    Hex,
    Inkey,
    Inp,
    Instr,
    /// `INSTR(text, wanted, start, count)`
    InstrWithin,
    Int,
    Left,
    Len,
    Loc,
    Lof,
    Log,
    Lpos,
    Mid,
    Mkd,
    Mki,
    Mks,
    Oct,
    Peek,
    Pos,
    Right,
    Rnd,
    Sgn,
    Sin,
    Space,
    Sqr,
    Str,
    String,
    Tan,
    /// `USR`, where there is only one
    UsrOnly,
    Val,
    Varptr,
}

/// The place of a keyword in the grammar.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// Another spelling of a function, which counts only before a bracket.
    BeforeBracket,
    /// A statement, part of one, or an operator: the parser knows its form.
    Word,
    /// A word after which digits are line numbers, which is what lets renumbering find them.
    BeforeLineNumber,
    /// A function with arguments in brackets.
    Function,
    /// A function that may have arguments in brackets.
    OptionalArguments,
    /// A function with no arguments.
    Value,
}

/// One row of a dialect's keyword table. Tokenising, listing and parsing all derive from it.
#[derive(Clone, Copy, Debug)]
pub struct Spelling {
    /// The keyword as typed, in capitals.
    pub text: &'static str,
    /// Its stored form: one byte, or two with the high one first.
    pub token: u16,
    /// Its meaning.
    pub keyword: Keyword,
    /// Its place in the grammar.
    pub role: Role,
}

impl Spelling {
    pub(crate) const fn new(text: &'static str, token: u16, keyword: Keyword, role: Role) -> Self {
        Self { text, token, keyword, role }
    }
}
