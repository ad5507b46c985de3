//! RDK BASIC, the Tiny BASIC of Klein's book, with its extensions and its translation to the Z8000.
//!
//! Which word an abbreviation means depends on where it stands, so the words are in the parser's tables.

use crate::{
    Dialect, ErrorKind as E, Integers, KeyAction, Keys, Keywords, Layout, Lexis, Limits, Loops, MBASIC, Message,
    Processor, Quirk as Q, Quirks, Rules, Texts,
};
use mundart_numbers::Formats;

const QUIRKS: Quirks = Quirks::NONE.with(&[
    Q::CapitalsOnly,
    Q::TinyLoops,
    Q::KeepsVariables,
    Q::QuotesFaultyLine,
    Q::Overruns,
    Q::ScreenWraps,
    Q::SevenBits,
]);

/// The dialect `rdk`.
pub static RDK: Dialect = Dialect {
    name: "rdk",
    title: "RDK Tiny BASIC 3.2",
    memory: crate::Memory::Letters(&crate::memory::RDK),
    keywords: &Keywords::new(&[]),
    // They only carry whole numbers from one operation to the next.
    formats: Formats::IEEE,
    rules: Rules {
        lexis: Lexis::Tiny,
        loops: Loops::Dynamic,
        integers: Integers::Checked,
        processor: Processor::Rdk8080,
        quirks: QUIRKS,
        ..MBASIC.rules
    },
    messages: MESSAGES,
    texts: Texts {
        ready: "\nREADY\n",
        prompt: ">",
        unknown_error: "HOW?",
        leave: "Type BYE or press Ctrl-D to leave.",
        break_echo: "",
        ..MBASIC.texts
    },
    layout: Layout { console_width: 80, ..MBASIC.layout },
    keys: Keys {
        typing: &[
            (0x01, KeyAction::Erase),
            (0x03, KeyAction::Break),
            (0x08, KeyAction::Erase),
            (0x1B, KeyAction::Cancel("")),
            (0x7F, KeyAction::Erase),
        ],
        ..MBASIC.keys
    },
    limits: Limits { line_number: 32767, typed_line: 255, text: 2000, default_subscript: 16383, ..MBASIC.limits },
};

/// With the files and pictures of the book's section 3.3.6.
pub static RDK_EXTENDED: Dialect =
    Dialect { name: "rdk/extended", rules: Rules { quirks: QUIRKS.with(&[Q::TinyExtensions]), ..RDK.rules }, ..RDK };

/// With its ten-digit numbers as well.
pub static RDK_DECIMAL: Dialect = Dialect { name: "rdk/decimal", formats: Formats::DECIMAL10, ..RDK_EXTENDED };

/// The dialect `rdk-z8000`.
pub static RDK_Z8000: Dialect = Dialect {
    name: "rdk-z8000",
    title: "RDK Z8000 BASIC 1.0, behind its monitor",
    memory: crate::Memory::Letters(&crate::memory::RDK_Z8000),
    rules: Rules { processor: Processor::Z8002, ..RDK.rules },
    texts: Texts { leave: "B starts BASIC, and BYE comes back here. Ctrl-D leaves.", ..RDK.texts },
    ..RDK
};

/// Whatever is understood but cannot be done is `HOW?`.
const MESSAGES: &[Message] = &[
    Message::new(1, E::Syntax, "WHAT?"),
    Message::new(2, E::NextWithoutFor, "WHAT?"),
    Message::new(3, E::ReturnWithoutGosub, "WHAT?"),
    Message::new(4, E::OutOfMemory, "SORRY"),
];
