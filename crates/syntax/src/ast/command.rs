//! The statements that act on the interpreter itself.

use mundart_dialect::Keyword;

/// An end of a line range.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum LineRef {
    /// A line number.
    Number(u16),
    /// `.`, the line last listed, entered or at fault.
    Current,
}

/// `first-last`, where either end may be left out.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[expect(missing_docs, reason = "the form above names the fields")]
pub struct LineRange {
    pub first: Option<LineRef>,
    pub last: Option<LineRef>,
}

/// A statement that the engines leave to the interpreter. Where it takes values, they are named in brackets.
#[derive(Clone, Debug, PartialEq)]
pub enum Command {
    /// `END`
    End,
    /// `STOP`
    Stop,
    /// Tiny BASIC's `INPUT` (question, the question after a bad answer), whose answer is an expression.
    Ask,
    /// `SYSTEM`
    System,
    /// `CONT`
    Cont,
    /// `NEW`
    New,
    /// `TRON` or `TROFF`
    Trace(bool),
    /// `TRACE` or `LTRACE` (a value that is above 0 to switch it on), with the keyword.
    TraceIf(Keyword),
    /// `LVAR` or `LLVAR`, with the keyword.
    Variables(Keyword),
    /// `COPY first, step = range`
    Copy(Renumbering<LineRef>, LineRange),
    /// A command for the cassette or the paper tape.
    Tape(Tape),
    /// `CLEAR` (the room for strings, the highest address, the room for the stack), as far as these say they are given
    Clear([bool; 3]),
    /// `RESUME`
    Resume(Resume),
    /// `RUN`, perhaps from a line.
    Run(Option<u16>),
    /// `LOAD` or `RUN` (file name).
    Load {
        /// Start the program.
        run: bool,
        /// `,R`: leave the files open.
        keep_files: bool,
    },
    /// `MERGE` (file name)
    Merge,
    /// `SAVE` (file name)
    Save(Form),
    /// `CHAIN` (file name, perhaps a line to start at)
    Chain(Chain),
    /// `LIST` or `LLIST`, with the keyword.
    List(Keyword, LineRange),
    /// `DELETE`
    Delete(LineRange),
    /// `EDIT`
    Edit(LineRef),
    /// `AUTO first, step`. A comma with no step keeps the last one.
    Auto(LineRef, Option<u16>),
    /// `RENUM` or `RENUMBER`
    Renumber(Renumbering<LineRef>),
}

/// The commands that keep a program on tape. A name is one letter.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Tape {
    /// `SAVE name`, or `ASAVE` for text.
    Punch(Option<u8>),
    /// `LOAD name`
    Load(u8),
    /// `LOAD? name`
    Verify(u8),
    /// `LOADGO name, line`
    LoadAndRun(u8, Option<u16>),
    /// `ALOAD`
    LoadText,
    /// `AMERGE`
    MergeText,
    /// `SAVE`, which asks for a device and a name.
    Record,
    /// `LOAD`, which does the same.
    Play,
}

/// Where `RESUME` goes on.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Resume {
    /// At the statement that failed.
    Again,
    /// After it.
    Next,
    /// At a line.
    Line(u16),
}

/// The options of `CHAIN`.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Chain {
    /// `MERGE`: the file's lines join the program.
    pub merge: bool,
    /// `ALL`: every variable is kept, not only those in `COMMON`.
    pub all: bool,
    /// `DELETE`: these lines go first.
    pub delete: Option<LineRange>,
}

/// How lines are to be numbered anew.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Renumbering<Line = u16> {
    /// The first new number.
    pub first: Line,
    /// The old number at which renumbering begins, if not at the first line.
    pub from: Option<Line>,
    /// The distance between new numbers.
    pub step: u16,
}

impl Default for Renumbering {
    fn default() -> Self {
        Self { first: 10, from: None, step: 10 }
    }
}

/// The forms that a program file can have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// The listing.
    Text,
    /// The program as it lies in memory.
    Tokenised,
    /// The tokenised form, scrambled.
    Protected,
}
