//! The ways in which dialects differ, apart from their words.
//!
//! [`Rules`] holds the choices that every dialect must make. A [`Quirk`] is a habit that only some have; without
//! any, a dialect behaves like the small Microsoft BASICs that most of them descend from.

/// The choices that shape a dialect.
#[derive(Clone, Copy, Debug)]
pub struct Rules {
    /// How text is split into tokens.
    pub lexis: Lexis,
    /// How `NEXT` finds its `FOR`.
    pub loops: Loops,
    /// How `INPUT` takes its answers.
    pub answers: Answers,
    /// What becomes of integer arithmetic that passes 16 bits.
    pub integers: Integers,
    /// How a number becomes an integer.
    pub rounding: Rounding,
    /// The machine that `USR` and `CALL` run on.
    pub processor: Processor,
    /// Its smaller habits.
    pub quirks: Quirks,
}

/// How text is split into tokens.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lexis {
    /// A keyword is a whole word, so `TOTAL` is a name. Constants are stored in binary.
    Words,
    /// A keyword is found anywhere, so `FORI=1TO9` is a loop. Blanks in a name do not count, and numbers stay text.
    Crunched,
    /// Keywords and names are as in [`Self::Crunched`], but constants are stored as in [`Self::Words`].
    Crowded,
    /// Rows are kept as they are, for EUMEL's own front end. There is no prompt.
    Eumel,
    /// Lines are kept as text, for the parser of Tiny BASIC.
    Tiny,
}

impl Lexis {
    /// Is a keyword found even within a name? Then blanks in a name do not count either.
    pub fn finds_keywords_anywhere(self) -> bool {
        matches!(self, Self::Crunched | Self::Crowded)
    }

    /// Are lines stored as BASIC-80 stores them?
    pub fn is_basic80(self) -> bool {
        matches!(self, Self::Words | Self::Crowded)
    }
}

/// How `NEXT` finds its `FOR`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Loops {
    /// On the stack, by its counter. Any `NEXT` will do, and a loop runs at least once.
    Dynamic,
    /// On the stack, but `FOR` has picked its one `NEXT` in the text, and may skip to it.
    Paired,
    /// In the text alone, as a compiler does. There is no stack of loops.
    Static,
}

/// How `INPUT` takes its answers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Answers {
    /// One by one. It asks on for those that are missing, and mentions any that are left over.
    Piecemeal,
    /// As one line, which must be right before any of it is assigned. Blanks after an item do not count.
    Whole,
}

/// What becomes of integer arithmetic that passes 16 bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Integers {
    /// It goes on in floating point.
    Spill,
    /// It keeps the low 16 bits.
    Wrap,
    /// It is an overflow.
    Checked,
}

/// How a number becomes an integer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rounding {
    /// To the nearest. More than 16 bits is an overflow.
    Nearest,
    /// Downwards, after a double has been rounded to a single. More than 16 bits is an overflow.
    Floor,
    /// Downwards. A magnitude above this is an illegal function call, and of the rest the low 16 bits count.
    Down(u16),
}

/// A processor, with the system and the calling conventions that its BASIC has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Processor {
    /// A Z80 under CP/M.
    CpmZ80,
    /// A Z80 with TDL's table of jumps at 300H.
    TdlZ80,
    /// A 6502 under the AIM 65's monitor.
    Aim6502,
    /// A Z80, which runs the 8080's code, under a monitor at F000H.
    Rdk8080,
    /// A Z8002 under its own monitor.
    Z8002,
}

/// A habit that only some dialects have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quirk {
    // Reading a program
    /// Keywords and names must be in capitals, except in a file that is mostly written in small letters.
    CapitalsOnly,
    /// All blanks after a line's number are dropped, not just one.
    TrimsLines,
    /// A blank ends a line number.
    SolidLineNumbers,
    /// Lines run in the order of the text, and need no number.
    LinesInTextOrder,
    /// Square brackets can hold subscripts.
    SquareBrackets,
    /// A comma may stand before `THEN`.
    CommaBeforeThen,
    /// `RESTORE` can name a line.
    RestoresToLine,
    /// A function has exactly one parameter, and knows only numbers.
    SimpleFunctions,
    /// `!` after `PRINT` or `INPUT` copies the dialogue to the printer.
    PrinterMark,
    /// A program is written in another language, and its lines are a translation.
    Translated,
    /// It reads the same programs as another dialect, which detection takes for them.
    SharesGrammar,
    /// `WHILE` is stored with a `+` after it, which listings leave out.
    MarksWhile,
    /// `GO SUB` swallows a character, and `GO  TO` with two blanks is taken for it.
    CarelessGosub,
    /// `SAVE` has the option `P`.
    ProtectsPrograms,
    /// Only one string is read after a comparison, so `A$=B$+C$` adds `C$` to its result.
    ComparesOneString,
    /// `CLOSE` takes no `#`, `OPEN` no record length, and `PRINT #` and `INPUT #` no random file.
    EarlyFileStatements,

    // Running it
    /// An overflow or a division by zero is only mentioned, unless `ON ERROR` is set.
    ExcusesArithmetic,
    /// A parameter is a variable like any other, so the functions that a function calls see it.
    SharedParameters,
    /// Each parameter is set before the next argument is worked out.
    EagerParameters,
    /// `DEFINT`, `DIM`, `DEF FN` and `OPTION BASE` hold from their place in the text on, whether they run or not.
    StaticDeclarations,
    /// A string can be a condition, and is true unless it is empty.
    TextConditions,
    /// An integer variable cannot count a loop.
    NoIntegerCounters,
    /// An empty answer to `INPUT` stops the program without a word.
    EmptyAnswerStops,
    /// An empty answer to `INPUT` leaves the rest of its variables as they are.
    EmptyAnswerSkips,
    /// `LINE INPUT` shows a question mark, and takes a list.
    AsksForLines,
    /// After a bad answer, `INPUT` shows only its question mark again.
    RedoesWithoutPrompt,
    /// In a program without `DATA`, `READ` meets a faulty item.
    MissingDataIsFaulty,
    /// Sums and products are put into an order that suits a compiler, in which `-` binds more tightly than `+`.
    RearrangesFormulas,
    /// `^` and the mathematical functions give a double for a double.
    DoubleFunctions,
    /// For `RESUME`, what follows `THEN` or `ELSE` is a statement of its own.
    ResumesInBranches,
    /// `CHAIN` hands on the variables of `COMMON` by their place in the list, not by their names.
    CommonByPosition,
    /// `RUN` and `CLEAR` start `RND` again.
    RestartsRandom,
    /// `MID$(…)=` fills its whole place, with blanks if need be, and ignores a place past the end.
    PaddedOverwrite,
    /// It changes a string even where that is part of the program's text.
    OverwritesProgram,
    /// Erasing an array that does not exist is no error.
    ErasesMissingArrays,
    /// `PRINT USING` has `'LLL` fields for strings, not `\ \`, and can take its format from a `!` line.
    ApostropheFields,
    /// There can be as many files, with records as long, as a program asks for.
    UnlimitedFiles,
    /// `PRINT USING` has neither `&` nor `_`.
    PlainFields,
    /// `FRE` of a number is always 0.
    NoFreeMemory,
    /// `TRON` does nothing.
    NoTracing,
    /// `CALL` names a routine of the host, not a variable that holds an address.
    ForeignCalls,

    /// A program with a fault anywhere does not start.
    ChecksFirst,
    /// A file's name is taken as it is, not cut to `NAME.TYP`.
    LongFileNames,
    /// The console stands in for the printer, unless the user has named one.
    PrintsOnConsole,
    /// A loop also ends when its counter overflows, a step of 0 counts as upward, and a `FOR` drops only the
    /// earlier loop with its counter.
    TinyLoops,
    /// Tiny BASIC has files and pictures.
    TinyExtensions,
    /// Variables outlive `RUN`, `NEW` and every change to the program.
    KeepsVariables,
    /// An error shows its line, and a break shows nothing.
    QuotesFaultyLine,
    /// Lines below 1000 are BASICODE's subroutines.
    StandardRoutines,
    /// Setting a function's parameter upsets the `FOR` or the assignment that calls the function.
    StrayAddresses,
    /// Setting a parameter that is a double crashes the interpreter.
    CrashesOnDoubleParameters,
    /// A file that `OPEN` has not found is open and empty, and `EOF` is true of a closed one.
    CarelessFiles,

    // The prompt
    /// After an error in the first statement of a direct command, `RESUME NEXT` overlooks any colon in the first four
    /// bytes, as if they were the head of a line.
    ResumesPastHead,
    /// After an error, `CONT` tries the statement again and open loops stay open.
    ContinuesAfterErrors,
    /// After a `LIST` in a program, `CONT` does that again.
    ContinuesAtList,
    /// A syntax error opens the editor on its line.
    EditsSyntaxErrors,
    /// `INPUT` works in a direct command.
    DirectInput,
    /// Typing the number of a line that does not exist is an error.
    DeletesOnlyExistingLines,
    /// `AUTO` marks an existing line and skips it on an empty answer. Without this, an empty answer ends it.
    AutoSkips,
    /// `AUTO` does not take the line whose number is the last that it can offer.
    AutoLosesLastLine,
    /// Ctrl-C at `INPUT$` stops the program without a word.
    BreaksSilently,
    /// Ctrl-C at the prompt is announced as a break.
    BreaksAtPrompt,
    /// It starts by asking for the size of the memory and the width of a line.
    AsksAtStart,
    /// Ctrl-T shows which line is running.
    TellsLine,
    /// `LIST` starts with a new line.
    SpacedListing,
    /// `LIST` starts each line with a new line and a blank.
    IndentedListing,
    /// The editor shows the character that an insertion loses, rather than `_`.
    EditorShowsErased,
    /// Control keys are echoed, though they do not become part of the line, and the keyboard ends at `|`.
    EchoesControls,

    // The console
    /// A message starts a new line only if the current one is not empty.
    FreshLines,
    /// A string that does not fit moves whole to the next line, as a number does, and a width of 255 is endless.
    MovesWholeItems,
    /// The character that starts a broken line is not counted, so that line is one longer.
    MiscountsAfterWrap,
    /// Text is never broken. Only the count of the column starts again, and a comma may use the last zone.
    Overruns,
    /// `TAB` and `POS` count from 1. `TAB` and `SPC` wrap at the width, and `TAB` can start a new line.
    CountsFromOne,
    /// The tab character is shown as blanks.
    ExpandsTabs,
    /// Backspace takes one from the column.
    CountsBackspace,
    /// The top bit of a character is not sent.
    SevenBits,
    /// CR alone ends a line, and LF does nothing.
    ReturnEndsLine,
    /// LF alone ends a line as well.
    FeedEndsLine,
    /// Not even a number moves to the next line, because the screen wraps by itself.
    ScreenWraps,
}

/// A set of quirks.
#[derive(Clone, Copy, Debug)]
pub struct Quirks(u128);

impl Quirks {
    pub(crate) const NONE: Self = Self(0);

    pub(crate) const fn with(mut self, quirks: &[Quirk]) -> Self {
        let mut index = 0;
        while index < quirks.len() {
            self.0 |= 1 << quirks[index] as u8;
            index += 1;
        }
        self
    }

    /// Is `quirk` among them?
    #[inline]
    pub fn has(self, quirk: Quirk) -> bool {
        self.0 >> quirk as u8 & 1 != 0
    }
}

/// What a key does while a line is being typed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum KeyAction {
    /// Removes the last character from the line and from the screen.
    Erase,
    /// Removes the last character, and shows it between backslashes.
    RubOut,
    /// Removes the last character, and shows the key.
    Retract,
    /// Removes the last character, and shows nothing.
    Forget,
    /// Shows this text and starts the line again.
    Cancel(&'static str),
    /// Shows this text and then the line so far on a new row.
    Retype(&'static str),
    /// Only shows this text on a row of its own.
    Note(&'static str),
    /// Shows this text and ends the row. Then all output is dropped, up to the next such key, question or message.
    Mute(&'static str),
    /// Opens the editor on the line.
    Edit,
    /// Breaks, as it would in a running program.
    Break,
    /// Makes the printer copy the console, or stop doing so, and says which.
    SwitchPrinter,
    /// Leaves BASIC.
    Leave,
}
