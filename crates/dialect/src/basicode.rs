//! BASICODE 2, 3 and 3C: the common part of the home computers' BASICs, with standard subroutines for all the rest.
//!
//! It runs as leniently as a small Microsoft BASIC, which is what most listeners had. Only `check` is strict.

use crate::Role::{BeforeBracket, BeforeLineNumber, Function, Word};
use crate::{
    Dialect, KeyAction, Keys, Keyword as K, Keywords, Layout, Limits, MBASIC, PC100, Quirk as Q, Quirks, Rules,
    Spelling, Texts,
};
use mundart_numbers::Formats;

/// The dialect `basicode`.
pub static BASICODE: Dialect = Dialect {
    name: "basicode",
    title: "BASICODE 2, 3 and 3C",
    memory: crate::Memory::Bare,
    keywords: &Keywords::new(KEYWORDS),
    formats: Formats { double: Formats::MBF.single, ..Formats::MBF },
    rules: Rules {
        quirks: Quirks::NONE.with(&[
            Q::StandardRoutines,
            Q::TrimsLines,
            Q::RestoresToLine,
            Q::SharedParameters,
            Q::FreshLines,
            Q::Overruns,
            Q::ScreenWraps,
        ]),
        ..PC100.rules
    },
    messages: MBASIC.messages,
    texts: Texts { extra: "?Extra ignored", ..MBASIC.texts },
    layout: Layout { console_width: 40, printer_width: 80, zone: 10, narrowest: 16 },
    keys: Keys {
        typing: &[
            (0x03, KeyAction::Break),
            (0x08, KeyAction::Erase),
            (0x15, KeyAction::Cancel("")),
            (0x7F, KeyAction::Erase),
        ],
        ..MBASIC.keys
    },
    limits: Limits {
        line_number: 65529,
        typed_line: 255,
        suffixes: b"%!#$",
        clear_values: 1,
        temporary_texts: 100,
        ..PC100.limits
    },
};

/// The editions of the standard. `Colour` also has what the second edition of 3 added.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Edition {
    /// BASICODE-2: text and printer.
    Two,
    /// BASICODE-3: graphics, tones and files.
    Three,
    /// BASICODE-3C: colour.
    Colour,
}

/// A standard subroutine.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Routine {
    /// The line that calls it.
    pub line: u16,
    /// The first edition that has it.
    pub since: Edition,
    /// The variables that it takes.
    pub reads: &'static [&'static str],
    /// It also takes the colours `CC(0)` and `CC(1)`.
    pub is_coloured: bool,
    /// The variables that it gives.
    pub sets: &'static [&'static str],
}

impl Routine {
    /// The line that starts a program. The subroutines lie below it.
    pub const FIRST_LINE: u16 = 1000;
    /// The line at which a program goes on after `GOTO 20`.
    pub const SECOND_LINE: u16 = 1010;
    /// `GOTO 10` starts the program again.
    pub const RESTART: u16 = 10;
    /// `GOTO 20` clears all, and goes on after the first line.
    pub const START: u16 = 20;
    /// `GOTO 950` ends the program.
    pub const END: u16 = 950;
    /// The array of colours.
    pub const COLOURS: &str = "CC";

    /// The subroutine at `line`.
    pub fn at(line: u16) -> Option<&'static Routine> {
        ROUTINES.iter().find(|routine| routine.line == line)
    }

    const fn new(line: u16, since: Edition, reads: &'static [&'static str], sets: &'static [&'static str]) -> Self {
        Self { line, since, reads, is_coloured: false, sets }
    }

    const fn coloured(self) -> Self {
        Self { is_coloured: true, ..self }
    }
}

const ROUTINES: &[Routine] = &[
    Routine::new(Routine::START, Edition::Two, &[], &["HO", "VE", "HG", "VG", "SV"]),
    Routine::new(100, Edition::Two, &[], &[]).coloured(),
    Routine::new(110, Edition::Two, &["HO", "VE"], &[]),
    Routine::new(120, Edition::Two, &[], &["HO", "VE"]),
    Routine::new(150, Edition::Three, &["SR$"], &[]).coloured(),
    Routine::new(200, Edition::Two, &[], &["IN$", "IN"]),
    Routine::new(210, Edition::Two, &[], &["IN$", "IN"]),
    Routine::new(220, Edition::Three, &["HO", "VE"], &["IN", "CN"]),
    Routine::new(250, Edition::Two, &[], &[]),
    Routine::new(260, Edition::Two, &[], &["RV"]),
    Routine::new(270, Edition::Two, &[], &["FR"]),
    Routine::new(280, Edition::Three, &["FR"], &[]),
    Routine::new(300, Edition::Two, &["SR"], &["SR$"]),
    Routine::new(310, Edition::Two, &["SR", "CT", "CN"], &["SR$"]),
    Routine::new(330, Edition::Three, &["SR$"], &["SR$"]),
    Routine::new(350, Edition::Two, &["SR$"], &[]),
    Routine::new(360, Edition::Two, &[], &[]),
    Routine::new(400, Edition::Three, &["SP", "SD", "SV"], &[]),
    Routine::new(450, Edition::Three, &["SD"], &["IN$", "IN", "SD"]),
    Routine::new(500, Edition::Three, &["NF", "NF$"], &["IN"]),
    Routine::new(540, Edition::Three, &["NF"], &["IN$", "IN"]),
    Routine::new(560, Edition::Three, &["NF", "SR$"], &["IN"]),
    Routine::new(580, Edition::Three, &["NF"], &["IN"]),
    Routine::new(600, Edition::Three, &[], &[]).coloured(),
    Routine::new(620, Edition::Three, &["HO", "VE", "CN"], &[]).coloured(),
    Routine::new(630, Edition::Three, &["HO", "VE", "CN"], &[]).coloured(),
    Routine::new(650, Edition::Three, &["HO", "VE", "CN", "SR$"], &[]).coloured(),
    Routine::new(Routine::END, Edition::Three, &[], &[]),
];

/// Programs are kept as text, so the tokens are our own. No word of two letters may be added: it could be a name.
const KEYWORDS: &[Spelling] = &[
    Spelling::new("END", 0x80, K::End, Word),
    Spelling::new("FOR", 0x81, K::For, Word),
    Spelling::new("NEXT", 0x82, K::Next, Word),
    Spelling::new("DATA", 0x83, K::Data, Word),
    Spelling::new("INPUT", 0x84, K::Input, Word),
    Spelling::new("DIM", 0x85, K::Dim, Word),
    Spelling::new("READ", 0x86, K::Read, Word),
    Spelling::new("LET", 0x87, K::Let, Word),
    Spelling::new("RUN", 0x88, K::Run, Word),
    Spelling::new("IF", 0x89, K::If, Word),
    Spelling::new("RETURN", 0x8A, K::Return, Word),
    Spelling::new("REM", 0x8B, K::Rem, Word),
    Spelling::new("STOP", 0x8C, K::Stop, Word),
    Spelling::new("ON", 0x8D, K::On, Word),
    Spelling::new("DEF", 0x8E, K::Def, Word),
    Spelling::new("PRINT", 0x8F, K::Print, Word),
    Spelling::new("CONT", 0x90, K::Cont, Word),
    Spelling::new("LIST", 0x91, K::List, Word),
    Spelling::new("CLEAR", 0x92, K::Clear, Word),
    Spelling::new("NEW", 0x93, K::New, Word),
    Spelling::new("LOAD", 0x94, K::Load, Word),
    Spelling::new("SAVE", 0x95, K::Save, Word),
    Spelling::new("SYSTEM", 0x96, K::System, Word),
    Spelling::new("TO", 0x97, K::To, Word),
    Spelling::new("FN", 0x98, K::Fn, Word),
    Spelling::new("NOT", 0x99, K::Not, Word),
    Spelling::new("STEP", 0x9A, K::Step, Word),
    Spelling::new("AND", 0x9B, K::And, Word),
    Spelling::new("OR", 0x9C, K::Or, Word),
    Spelling::new("GOTO", 0x9D, K::Goto, BeforeLineNumber),
    Spelling::new("GOSUB", 0x9E, K::Gosub, BeforeLineNumber),
    Spelling::new("RESTORE", 0x9F, K::Restore, BeforeLineNumber),
    Spelling::new("THEN", 0xA0, K::Then, BeforeLineNumber),
    Spelling::new("ELSE", 0xA1, K::Else, BeforeLineNumber),
    Spelling::new("TAB(", 0xA2, K::Tab, Word),
    Spelling::new("SPC(", 0xA3, K::Spc, Word),
    Spelling::new("+", 0xA4, K::Plus, Word),
    Spelling::new("-", 0xA5, K::Minus, Word),
    Spelling::new("*", 0xA6, K::Times, Word),
    Spelling::new("/", 0xA7, K::Divide, Word),
    Spelling::new("^", 0xA8, K::Power, Word),
    Spelling::new(">", 0xA9, K::Greater, Word),
    Spelling::new("=", 0xAA, K::Equal, Word),
    Spelling::new("<", 0xAB, K::Less, Word),
    Spelling::new("SGN", 0xAC, K::Sgn, Function),
    Spelling::new("INT", 0xAD, K::Int, Function),
    Spelling::new("ABS", 0xAE, K::Abs, Function),
    Spelling::new("FRE", 0xAF, K::Fre, Function),
    Spelling::new("POS", 0xB0, K::Pos, Function),
    Spelling::new("SQR", 0xB1, K::Sqr, Function),
    Spelling::new("RND", 0xB2, K::Rnd, Function),
    Spelling::new("LOG", 0xB3, K::Log, Function),
    Spelling::new("EXP", 0xB4, K::Exp, Function),
    Spelling::new("COS", 0xB5, K::Cos, Function),
    Spelling::new("SIN", 0xB6, K::Sin, Function),
    Spelling::new("TAN", 0xB7, K::Tan, Function),
    Spelling::new("ATN", 0xB8, K::Atn, Function),
    Spelling::new("LEN", 0xB9, K::Len, Function),
    Spelling::new("STR$", 0xBA, K::Str, Function),
    Spelling::new("VAL", 0xBB, K::Val, Function),
    Spelling::new("ASC", 0xBC, K::Asc, Function),
    Spelling::new("CHR$", 0xBD, K::Chr, Function),
    Spelling::new("LEFT$", 0xBE, K::Left, Function),
    Spelling::new("RIGHT$", 0xBF, K::Right, Function),
    Spelling::new("MID$", 0xC0, K::Mid, Function),
    Spelling::new("?", 0x8F, K::Print, Word),
    Spelling::new("GO TO", 0x9D, K::Goto, BeforeLineNumber),
    Spelling::new("LN", 0xB3, K::Log, BeforeBracket),
];
