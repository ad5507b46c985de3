//! The work that no engine does itself. Each entry names its arguments in brackets.

use crate::{Access, ArrayId, Position};
use mundart_dialect::Keyword;
use mundart_syntax::ast::{Eumel, Tiny, Type};
use std::rc::Rc;

/// A request to the runtime.
#[derive(Clone, Debug, PartialEq)]
pub enum Service {
    /// This line begins, under `TRON`.
    Trace(u16),
    /// Output. The first argument is always the channel.
    Print(Print),
    /// Values from the keyboard, a file or `DATA`.
    Input(Input),
    /// The function or simple statement of this name, with its arguments converted.
    Builtin(Builtin),
    /// `DIM` (highest subscripts), with the lowest one.
    Dim(ArrayId, u8),
    /// `ERASE`
    Erase(ArrayId),
    /// Raises if any array exists, as `OPTION BASE` does.
    ExpectNoArrays,
    /// Ends the interpreter, as BASIC-80 4.51 does when it sets a parameter that is a double.
    Crash,
    /// `ON ERROR GOTO`, where line 0 is `None`.
    OnError(Option<Position>),
    /// (string) as a string that neither a file's buffer nor guest memory can change.
    Detach,
    /// `DEF USRn` (address)
    DefUsr(u8),
    /// `CALL` of the host's routine with this name (the addresses of its arguments).
    Foreign(Rc<str>),
    /// Stores in an array (index, value), where that element was before (a number of variables) moved the array.
    StoreAstray(ArrayId),
    /// An operation of EUMEL BASIC or ELAN.
    Eumel(Eumel),
    /// An operation of Tiny BASIC.
    Tiny(Tiny),
    /// Where (line number) is among these, counted from 1.
    LineIndex(Rc<[u16]>),
    /// The BASICODE subroutine at this line (the values that it takes).
    Routine(u16),
    /// The next of the values that it gives.
    RoutineResult,
    /// A step in the call of a function that has statements.
    Frame(Frame),
    /// A request that concerns guest memory.
    Memory(Access),
}

/// The steps in the call of a function that has statements.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Frame {
    /// Keeps (value of this type) for the caller.
    Keep(Type),
    /// Marks the control stack, above the place to return to.
    Enter,
    /// Drops the function's loops and that mark, and keeps (result), if there is one.
    Leave(Option<Type>),
    /// The result, which must suit this type.
    Result(Type),
    /// The value that was kept last.
    Recall,
}

/// A function or statement that is known by its keyword.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Builtin {
    /// In its usual form.
    Plain(Keyword),
    /// `STR$` or `MKx$` of a value of this type, or `CVx` giving one.
    Typed(Keyword, Type),
    /// `MID$(old, start, count) = new` as (old, start, count, new, same), giving the changed string. `same` is
    /// not 0 if both are one variable.
    Overwrite,
}

/// The steps of `PRINT`, `LPRINT` and `WRITE`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Print {
    /// Checks that the channel is a file that can be written.
    Select,
    /// (value)
    Value(Type),
    /// (value) as `WRITE` shows it, and a comma if the flag is set.
    Written(Type, bool),
    /// A comma.
    Zone,
    /// `TAB` (column)
    Tab,
    /// `SPC` (count)
    Spaces,
    /// The line end of `PRINT`.
    NewLine,
    /// The line end of `WRITE`.
    EndRecord,
    /// Starts `USING` (format).
    Format,
    /// Prints the format up to its next field, starting it again if need be.
    NextField,
    /// Prints (value) in that field.
    Field(Type),
    /// Prints the format up to its next field or its end.
    EndFormat,
}

impl Print {
    /// The channel of the screen. A file's channel is its number.
    pub const CONSOLE: i64 = -1;
    /// The channel of the printer.
    pub const PRINTER: i64 = -2;
    /// The channel of the screen with a copy on the printer.
    pub const BOTH: i64 = -3;
}

/// The steps of `INPUT`, `LINE INPUT` and `READ`.
#[derive(Clone, Debug, PartialEq)]
pub enum Input {
    /// Shows (prompt) and reads lines until one has answers of these types.
    Ask(Box<[Type]>, Entered),
    /// The next of those answers.
    Answer(Type),
    /// Shows (prompt) and reads a line.
    Line(Entered),
    /// Shows (prompt) and reads the first line of an answer that is taken piece by piece.
    Begin {
        /// The printer gets a copy.
        on_paper: bool,
    },
    /// The next piece. It asks for more if there is none.
    Piece(Type),
    /// The same, but the piece is a whole line.
    WholePiece,
    /// Starts the statement again if something is left of that piece.
    EndPiece,
    /// Mentions any pieces that are left over.
    Finish,
    /// The key that is waiting, or else nothing or 0.
    Key(Type),
    /// The next item of (file).
    FileItem(Type),
    /// The next line of (file).
    FileLine,
    /// `READ` begins.
    StartData,
    /// The next `DATA` item.
    Data(Type),
    /// Raises if something is left of that item. After the last item of a `READ`, the items count as used.
    EndData {
        /// It was the last item.
        last: bool,
    },
    /// `RESTORE` to the first `DATA` from this statement on.
    Restore(Position),
}

/// What the screen shows when Return ends a line of input.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Entered {
    /// A new line.
    NewLine,
    /// Nothing, as after `INPUT;`.
    Stay,
}
