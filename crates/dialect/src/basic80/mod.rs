//! Microsoft's BASIC-80 for CP/M in three versions, of which Robotron's BASI is one, and its compiler.

mod basc;
mod tables;

pub use basc::{BASC, BASC_DEBUG};

use crate::{
    Answers, Dialect, Integers, KeyAction, Keys, Layout, Lexis, Limits, Loops, Processor, Quirk as Q, Quirks, Rounding,
    Rules, Texts,
};
use mundart_numbers::{Formats, Release};
use tables::{KEYWORDS_4, KEYWORDS_5, MESSAGES_4, MESSAGES_5, MESSAGES_OF_BASI};

/// What all versions and the compiler have.
const LANGUAGE: Quirks = Quirks::NONE.with(&[Q::SquareBrackets, Q::CommaBeforeThen, Q::RestoresToLine, Q::ExpandsTabs]);

/// What the interpreters have besides.
const INTERPRETER: &[Q] = &[
    Q::ContinuesAfterErrors,
    Q::EditsSyntaxErrors,
    Q::DirectInput,
    Q::DeletesOnlyExistingLines,
    Q::AutoSkips,
    Q::FreshLines,
];

/// How version 5 and the compiler lay out a line.
const LAYOUT_5: &[Q] = &[Q::MovesWholeItems, Q::CountsFromOne, Q::CountsBackspace];

const VERSION_5: Quirks = LANGUAGE.with(INTERPRETER).with(LAYOUT_5).with(&[
    Q::ExcusesArithmetic,
    Q::RestartsRandom,
    Q::ProtectsPrograms,
    Q::BreaksSilently,
]);

/// The dialect `mbasic`.
pub static MBASIC: Dialect = Dialect {
    name: "mbasic",
    title: "Microsoft BASIC-80 5.21 for CP/M",
    memory: crate::Memory::Tables(&crate::memory::BASIC80_521),
    keywords: &KEYWORDS_5,
    formats: Formats::basic80(Release::V521),
    rules: Rules {
        lexis: Lexis::Words,
        loops: Loops::Paired,
        answers: Answers::Whole,
        integers: Integers::Spill,
        rounding: Rounding::Nearest,
        processor: Processor::CpmZ80,
        quirks: VERSION_5.with(&[Q::MarksWhile, Q::CarelessGosub, Q::SharesGrammar]),
    },
    messages: MESSAGES_5,
    texts: Texts {
        ready: "Ok\n",
        prompt: "",
        stopped: "Break",
        in_line: " in ",
        unknown_error: "Unprintable error",
        undefined_line: "Undefined line ",
        redo: "?Redo from start",
        extra: "",
        trace: ["[", "]"],
        leave: "Type SYSTEM or press Ctrl-D to leave.",
        break_echo: "^C\n",
        farewell: "",
        seed_question: "Random number seed (-32768 to 32767)",
    },
    layout: Layout { console_width: 80, printer_width: 132, zone: 14, narrowest: 0 },
    keys: Keys {
        typing: &[
            (0x01, KeyAction::Edit),
            (0x03, KeyAction::Break),
            (0x08, KeyAction::Erase),
            (0x0F, KeyAction::Mute("^O")),
            (0x12, KeyAction::Retype("")),
            (0x15, KeyAction::Cancel("^U")),
            (0x18, KeyAction::Cancel("#")),
            (0x7F, KeyAction::RubOut),
        ],
        find: b'S',
        change: b'C',
    },
    limits: Limits {
        line_number: 65529,
        typed_line: 255,
        tokenised_line: 315,
        name: 40,
        suffixes: b"%!#$",
        clear_values: 3,
        program_address: 0x61CA,
        text: 255,
        temporary_texts: 10,
        default_subscript: 10,
    },
};

/// The dialect `scp`.
pub static SCP: Dialect = Dialect {
    name: "scp",
    title: "Robotron SCP BASIC (BASI 1.0, which is BASIC-80 5.2)",
    formats: Formats::basic80(Release::V52),
    memory: crate::Memory::Tables(&crate::memory::BASI),
    rules: Rules { quirks: VERSION_5.with(&[Q::MiscountsAfterWrap]), ..MBASIC.rules },
    messages: MESSAGES_OF_BASI,
    texts: Texts { seed_question: "Random number seed (-32768-\x08 to 32767)", ..MBASIC.texts },
    ..MBASIC
};

/// The dialect `mbasic4`.
pub static MBASIC4: Dialect = Dialect {
    name: "mbasic4",
    title: "Microsoft BASIC-80 4.51 for CP/M",
    memory: crate::Memory::Tables(&crate::memory::BASIC80_451),
    keywords: &KEYWORDS_4,
    formats: Formats::basic80(Release::V451),
    rules: Rules {
        lexis: Lexis::Crowded,
        loops: Loops::Dynamic,
        answers: Answers::Piecemeal,
        rounding: Rounding::Floor,
        quirks: LANGUAGE.with(INTERPRETER).with(&[
            Q::SharedParameters,
            Q::EagerParameters,
            Q::EmptyAnswerSkips,
            Q::PlainFields,
            Q::AutoLosesLastLine,
            Q::ComparesOneString,
            Q::EarlyFileStatements,
            Q::CrashesOnDoubleParameters,
            Q::CarelessFiles,
            Q::ResumesPastHead,
        ]),
        ..MBASIC.rules
    },
    messages: MESSAGES_4,
    texts: Texts { redo: "?REDO FROM START", extra: "?Extra ignored", ..MBASIC.texts },
    layout: Layout { console_width: 72, printer_width: 131, narrowest: 15, ..MBASIC.layout },
    keys: Keys {
        typing: &[
            (0x01, KeyAction::Edit),
            (0x03, KeyAction::Break),
            (0x08, KeyAction::Retract),
            (0x0F, KeyAction::Mute("^O")),
            (0x15, KeyAction::Cancel("^U")),
            (b'@', KeyAction::Cancel("@")),
            (b'_', KeyAction::Retract),
            (0x7F, KeyAction::RubOut),
        ],
        ..MBASIC.keys
    },
    limits: Limits { name: 2, clear_values: 1, program_address: 0x4998, ..MBASIC.limits },
};
