//! Operations of the runtime that have no keyword. A front end with a grammar of its own builds statements of them.

use super::Elan;
use super::types::Type;
use mundart_numbers::Function;

/// One operation. Its arguments, named in brackets, have their types already.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Primitive {
    /// This function of (number).
    Apply(Function),
    /// Keeps (value of this type) across a call.
    Keep(Type),
    /// The value that was kept last, which has this type.
    Recall(Type),
    /// One of EUMEL BASIC's or ELAN's, with the type of its result. A truth value is an integer.
    Eumel(Eumel, Type),
    /// One of Tiny BASIC's, with the type of its result.
    Tiny(Tiny, Type),
    /// The position of the statement after this one.
    NextStatement,
}

/// The operations of RDK Tiny BASIC. Their arguments are integers unless they are called numbers.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Tiny {
    /// (number, width, perhaps a channel) as `PRINT` shows it.
    Column,
    /// The channel that `PRINT#` (n) writes to: that file if it is open, and else the console.
    Channel,
    /// The width that it starts with: the usual one for a file, and else (n).
    Width,
    /// `RND` (most)
    Random,
    /// `PEEK` (address)
    Peek,
    /// `IN` (port)
    In,
    /// `INCHAR`
    Key,
    /// `CSTS`
    KeyStatus,
    /// `LEN`
    Length,
    /// `OUTCHAR` (code)
    ShowCharacter,
    /// `TAB` (count)
    ShowBlanks,
    /// `BYTE` (value)
    ShowByte,
    /// `WORD` (value)
    ShowWord,
    /// `O$` (address)
    ShowString,
    /// `I$` (address)
    ReadString,
    /// `POKE` (address, value)
    Poke,
    /// `OUT` (port, value)
    Out,
    /// `CALL` (address)
    Call,
    /// `END` (address)
    SetEnd,
    /// Starts a loop that counts in an element (index, limit and step as numbers, the position of its body).
    ForElement,
    /// `NEXT` for it (index)
    NextElement,
    /// `VECTOR` (x, y, x, y)
    Vector,
    /// `PLOT` (x, y)
    Plot,
    /// `CIRCLE` (x, y, radius, first and last angle)
    Circle,
    /// `LINE` (pattern)
    Pattern,
    /// `CLEAR`
    ClearPicture,
}

/// The operations of EUMEL BASIC and ELAN. A file is an integer.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Eumel {
    /// (number) in the standard format.
    Standard,
    /// (number) with all its digits, as a file holds it.
    Exact,
    /// The number in (string), which must be one.
    Number,
    /// `SCN` (string, part, which, start)
    Scan,
    /// `EXT$` (string, first, last)
    Extract,
    /// `REP$` (string, old, new, count, start)
    Replace,
    /// (string, count)
    Repeat,
    /// `PAD` (string, length, code)
    Pad,
    /// `DEPAD` (string, code)
    Depad,
    /// `ASSIGN` (string, delimiter, index from 0)
    Piece,
    /// Starts filling (image, whether it is for `PRINT`).
    Image,
    /// Puts (number) in its next field.
    NumberField,
    /// Puts (string) there.
    TextField,
    /// The filled image.
    Filled,
    /// Ends the printer's line unless it is empty.
    FreshLine,
    /// `INPUT` (a letter for each type, whether it has `EOF`): were all values given?
    Ask,
    /// `RKB` (question, whether it has `EOF`): was a line given?
    AskLine,
    /// The next of the answers, as a string.
    Answer,
    /// `FILES` (count)
    Files,
    /// `FILE:` (file, name, or "" to close it)
    Open,
    /// `SCRATCH:` (file)
    Scratch,
    /// `APPEND:` (file)
    Append,
    /// `SETW:` (file, line)
    Seek,
    /// `WHERE:` (file)
    Where,
    /// The number of lines in (file).
    Lines,
    /// The next line of (file).
    Read,
    /// Writes the next line of (file, string).
    Write,
    /// Adds (name of a variable or array, the letter of its type) to the `COMMON` area.
    Share,
    /// Steps to the next value of the area, which must be of the type with this (letter): has it been set? If so,
    /// it is the next answer.
    Shared,
    /// `DELAY` (tenths of a second)
    Delay,
    /// `BEEP`
    Beep,
    /// `ERASE`
    Erase,
    /// One that only ELAN has.
    Elan(Elan),
}

impl Primitive {
    /// The type of its result, where that is not its argument's.
    pub fn result(self) -> Type {
        match self {
            Primitive::Apply(_) => Type::Single,
            Primitive::Keep(_) | Primitive::NextStatement => Type::Integer,
            Primitive::Recall(ty) | Primitive::Eumel(_, ty) | Primitive::Tiny(_, ty) => ty,
        }
    }
}
