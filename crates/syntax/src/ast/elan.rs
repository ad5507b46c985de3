//! The operations of the runtime that only ELAN's standard procedures use.

macro_rules! operations {
    ($($(#[$doc:meta])* $name:ident,)*) => {
        /// One of them, with its arguments in brackets. A truth value and a file are integers: BASIC's files count from
        /// 1, ELAN's own from -1 down, and [`Elan::DIALOGUE`] is the console.
        #[derive(Clone, Copy, Debug, PartialEq)]
        pub enum Elan { $($(#[$doc])* $name,)* }

        impl Elan {
            /// The one that `EXTERNAL name` means.
            pub fn named(name: &str) -> Option<Self> {
                [$((stringify!($name), Elan::$name),)*].iter().find(|it| it.0.eq_ignore_ascii_case(name)).map(|it| it.1)
            }
        }
    };
}

impl Elan {
    /// The file that stands for the console, or for the file that `sysout` has put in its place.
    pub const DIALOGUE: i16 = i16::MIN;
    /// The cause of the error for a subscript that is too small, which `error message` tells from one too large.
    pub const BELOW_ONE: &str = "subscripts start at 1";
}

operations! {
    /// (number) with all its digits and a point.
    RealText,
    /// (number, width, decimals)
    Fixed,
    /// (number, width), with a sign and an exponent.
    Scientific,
    /// The number at the start of (text), or 0.
    LeadingNumber,
    /// Is all of (text) a number, and (if so asked) a whole one?
    IsNumeral,
    /// (number, decimals)
    Round,
    /// The power of ten of the first digit of (number).
    DecimalExponent,
    /// (number, power of ten for its first digit)
    WithExponent,
    /// (number) as eight characters.
    RealBytes,
    /// The number that (eight characters) stand for.
    BytesReal,

    /// (text, width), cut or filled on the right; or with a negative width, filled on the left.
    Fit,
    /// (text, first, last), whose ends are moved into the text.
    Subtext,
    /// (text) without the blanks at its ends.
    Compress,
    /// (text, position, new characters), which keeps its length.
    Overwrite,
    /// The character with this (number in Unicode).
    Letter,
    /// The letters of (text), as a dictionary orders them.
    SortKey,
    /// Where (text) first fits (pattern) from (position) on, or 0. If (so asked), all of it must.
    Search,
    /// Where the part of the last search with this (number) starts.
    MatchStart,
    /// That part's characters.
    Matched,

    /// `sequential file` (direction, name)
    Associate,
    /// Starts (file) anew in (direction): 0 is closed, then come input, output and modify, and -1 is its own.
    Reset,
    /// `put` (file, word)
    Put,
    /// `write` (file, text)
    Write,
    /// `line` (file)
    NextLine,
    /// The rest of the line of (file).
    GetLine,
    /// The next word of (file), up to (separator) or (so many characters).
    GetWord,
    /// `eof` (file)
    IsAtEnd,
    /// `lines` (file)
    Lines,
    /// `line no` (file)
    LineNumber,
    /// `to line` (file, number)
    ToLine,
    /// `col` (file)
    Column,
    /// `col` (file, number)
    ToColumn,
    /// The current line of (file).
    Record,
    /// `write record` (file, text)
    WriteRecord,
    /// `insert record` (file)
    InsertRecord,
    /// `delete record` (file)
    DeleteRecord,
    /// `max line length` (file)
    Limit,
    /// `max line length` (file, length)
    SetLimit,
    /// `headline` (file)
    Headline,
    /// `headline` (file, text)
    SetHeadline,
    /// `exists` (name)
    Exists,
    /// `create` (name)
    Create,
    /// `forget` (name)
    Forget,
    /// `rename` (name, new name)
    Rename,
    /// `copy` (name, new name)
    Copy,
    /// `sort` (name, first column, whether as a dictionary does)
    Sort,

    /// Sends the dialogue's output to (file).
    Redirect,
    /// `out` (text)
    Out,
    /// Shows (text) on the screen alone, and leaves the cursor at its start.
    Offer,
    /// `cursor` (column, row)
    Cursor,
    /// From now on the console must know where its cursor is.
    TrackCursor,
    /// Its column, or (if so asked) its row.
    CursorPlace,
    /// The next word of the keyboard, up to (separator) or (so many characters).
    AskWord,
    /// Waits for a key.
    Key,
    /// Waits for a key for (tenths of a second).
    KeyWithin,
    /// `printer` (channel)
    Printer,
    /// The seconds since 1970 began, by the local clock.
    Clock,

    /// `errorstop` (code, message)
    Fail,
    /// Notes the error that is being handled, unless (an earlier one is pending). Can the program go on after it?
    NoteError,
    /// Raises the noted error again.
    RaiseAgain,
    /// `error message`
    ErrorMessage,
    /// `error code`
    ErrorCode,
    /// `error line`
    ErrorLine,
}
