//! EUMEL BASIC, a compiler with decimal numbers. Its grammar is its own, so it has no table of keywords here.

use crate::{
    Dialect, ErrorKind as E, Integers, KeyAction, Keys, Keywords, Layout, Lexis, Limits, Loops, Message, Quirk as Q,
    Quirks, Rules, SCP, Texts,
};
use mundart_numbers::Formats;

/// The dialect `eumel`.
pub static EUMEL: Dialect = Dialect {
    name: "eumel",
    title: "EUMEL BASIC",
    memory: crate::Memory::Bare,
    keywords: &Keywords::new(&[]),
    formats: Formats::DECIMAL13,
    rules: Rules {
        lexis: Lexis::Eumel,
        loops: Loops::Static,
        integers: Integers::Checked,
        quirks: Quirks::NONE.with(&[
            Q::LinesInTextOrder,
            Q::StaticDeclarations,
            Q::ChecksFirst,
            Q::LongFileNames,
            Q::PrintsOnConsole,
            Q::FreshLines,
            Q::CountsFromOne,
        ]),
        ..SCP.rules
    },
    messages: MESSAGES,
    texts: Texts {
        stopped: "ERROR: halt from terminal",
        in_line: " in line ",
        unknown_error: "ERROR",
        break_echo: "",
        ..SCP.texts
    },
    layout: Layout { console_width: 80, printer_width: 80, zone: 16, narrowest: 16 },
    keys: Keys { typing: &[(0x03, KeyAction::Break), (0x08, KeyAction::Erase), (0x7F, KeyAction::Erase)], ..SCP.keys },
    limits: Limits { typed_line: 32000, text: 32000, temporary_texts: usize::MAX, ..SCP.limits },
};

/// The manual has no list of messages, so these are ours.
const MESSAGES: &[Message] = &[
    Message::new(1, E::Syntax, "ERROR: syntax"),
    Message::new(2, E::TypeMismatch, "ERROR: wrong type"),
    Message::new(3, E::Structure, "ERROR: structure"),
    Message::new(4, E::UndefinedLine, "ERROR: undefined line"),
    Message::new(5, E::UndefinedFunction, "ERROR: undefined function"),
    Message::new(6, E::DuplicateDefinition, "ERROR: declared twice"),
    Message::new(7, E::Unset, "ERROR: undefined value"),
    Message::new(8, E::ReturnWithoutGosub, "ERROR: RETURN without GOSUB"),
    Message::new(9, E::OutOfData, "ERROR: out of data"),
    Message::new(10, E::IllegalFunctionCall, "ERROR: illegal argument"),
    Message::new(11, E::Overflow, "ERROR: overflow"),
    Message::new(12, E::DivisionByZero, "ERROR: division by zero"),
    Message::new(13, E::SubscriptOutOfRange, "ERROR: subscript out of range"),
    Message::new(14, E::OutOfMemory, "ERROR: storage overflow"),
    Message::new(15, E::OutOfStringSpace, "ERROR: heap overflow"),
    Message::new(16, E::StringTooLong, "ERROR: text overflow"),
    Message::new(17, E::BadFileNumber, "ERROR: file not open"),
    Message::new(18, E::BadFileName, "ERROR: bad file name"),
    Message::new(19, E::FileNotFound, "ERROR: file does not exist"),
    Message::new(20, E::InputPastEnd, "ERROR: end of file"),
    Message::new(21, E::DiskFull, "ERROR: file overflow"),
    Message::new(22, E::DiskFault, "ERROR: input or output failed"),
    Message::new(23, E::Raised, "ERROR: errorstop"),
];
