//! The rules, with their codes and remedies. A code never changes its meaning.

/// How much a finding matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    /// The program is wrong, or not portable.
    Error,
    /// It may be.
    Warning,
}

macro_rules! rules {
    ($($name:ident $code:literal $severity:ident $remedy:literal,)*) => {
        /// Something that a program can break.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum Rule {
            $(#[doc = $remedy] $name,)*
        }

        impl Rule {
            /// Every rule.
            pub const ALL: &[Rule] = &[$(Rule::$name),*];

            /// Its stable name.
            pub fn code(self) -> &'static str {
                match self { $(Rule::$name => $code,)* }
            }

            /// How much breaking it matters.
            pub fn severity(self) -> Severity {
                match self { $(Rule::$name => Severity::$severity,)* }
            }

            /// What to do about it.
            pub fn remedy(self) -> &'static str {
                match self { $(Rule::$name => $remedy,)* }
            }
        }
    };
}

rules! {
    Unreadable "unreadable" Error "give the line a number, or remove it",
    Syntax "syntax" Error "mend the statement, or choose another dialect with -d",
    Type "type" Error "convert the value, or use a variable of the other type",
    UndefinedLine "undefined-line" Error "name a line that exists",
    UndefinedFunction "undefined-function" Error "add a DEF FN for it",
    Structure "structure" Error "put lines, loops, functions and declarations in order",
    Fault "fault" Error "change the statement: it fails whenever it is reached",
    NextWithoutFor "next-without-for" Error "give the NEXT a FOR with the same counter, or jump to the loop's own NEXT",
    ForWithoutNext "for-without-next" Error "close the loop with a NEXT further down",
    OpenLoop "open-loop" Warning "close the loop with a NEXT, or assign the value without FOR",
    Unreachable "unreachable" Warning "jump to it, or remove it",
    Astray "astray" Warning "end the program with H00, or jump to one of its instructions",
    NameCollision "name-collision" Warning "make the names differ at their start, or spell them alike",
    HiddenKeyword "hidden-keyword" Error "choose a name with no keyword in it",
    MissingKeyword "missing-keyword" Error "say it with the words of the other dialect",

    LineLength "line-length" Error "split the line",
    LineNumber "line-number" Error "number the lines 1000, 1010 and so on upwards, up to 32767",
    LineBlank "line-blank" Error "put a blank after the line number",
    Character "character" Error "use ASCII only, and capitals outside strings and remarks",
    OpenQuote "open-quote" Error "close the string",
    Start "start" Error "begin with 1000 A=100:GOTO 20:REM NAME, where A is the room for strings, and go on in 1010",
    Ending "ending" Error "end the program with GOTO 950",
    NameLength "name-length" Error "use a letter, and at most one more letter or digit",
    NameSuffix "name-suffix" Error "drop the suffix; only $ is allowed",
    NameReserved "name-reserved" Error "choose another name",
    Keyword "keyword" Error "use only the standard's keywords and subroutines",
    TruthAsNumber "truth-as-number" Error "set the number with IF, as in A=0:IF B=1 THEN A=3",
    NumberAsTruth "number-as-truth" Error "compare it, as in (A<>0)",
    Brackets "brackets" Error "put each operand in brackets, as in (A=5) AND (B=0)",
    Unset "unset" Error "give it a value first",
    MaybeUnset "maybe-unset" Warning "give it a value at the start of the program",
    DimMissing "dim-missing" Error "give the array a DIM that runs before it is used",
    DimTwice "dim-twice" Error "keep one DIM for each array",
    DimRank "dim-rank" Error "use one or two subscripts, and the same number everywhere",
    NextForm "next-form" Error "name one counter after each NEXT",
    LoopNesting "loop-nesting" Error "give each FOR one NEXT, and close inner loops first",
    InputForm "input-form" Error "PRINT the question, and INPUT one variable at a time",
    MidForm "mid-form" Error "give MID$ the number of characters as well",
    RestoreForm "restore-form" Error "use RESTORE alone, and READ past what is not wanted",
    IfForm "if-form" Error "write THEN in place of GOTO",
    PrintForm "print-form" Error "put a semicolon between the items",
    DataForm "data-form" Error "put strings in quotes, and nothing after DATA on its line",
    DefForm "def-form" Error "write DEF FNA(X)=... on a line of its own, with one number in and one out",
    RemColon "rem-colon" Error "leave the colon out of the remark",
    Range "range" Error "use a value in that range",
    ControlCode "control-code" Warning "use the standard subroutines for the screen",
    JumpIntoRoutine "jump-into-routine" Error "call subroutines with GOSUB; only GOTO 20 in line 1000 and GOTO 950 jump",
    RoutineEdition "routine-edition" Error "leave it out, or check against a later edition with --standard",
    JumpOutOfLoop "jump-out-of-loop" Error "set the counter to its limit, and go to the NEXT",
}
