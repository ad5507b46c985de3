//! SCP BASIC as its compiler BASC understands it. Programs reach it through `basc` and `link`, not through `-d`.

use super::{LANGUAGE, LAYOUT_5, MBASIC};
use crate::{Dialect, ErrorKind as E, Integers, Loops, Message, Quirk as Q, Quirks, Rules, Texts};
use mundart_numbers::{Formats, Release};

const QUIRKS: Quirks = LANGUAGE.with(LAYOUT_5).with(&[
    Q::LinesInTextOrder,
    Q::StaticDeclarations,
    Q::RearrangesFormulas,
    Q::DoubleFunctions,
    Q::CommonByPosition,
    Q::ResumesInBranches,
    Q::UnlimitedFiles,
    Q::NoFreeMemory,
    Q::ForeignCalls,
    Q::RedoesWithoutPrompt,
    Q::MissingDataIsFaulty,
]);

/// A program compiled with `/D`, which checks integer arithmetic and can be traced.
pub static BASC_DEBUG: Dialect = Dialect {
    name: "basc/d",
    title: "Robotron SCP BASIC, compiled by BASC",
    formats: Formats::basic80(Release::Compiled),
    rules: Rules { loops: Loops::Static, integers: Integers::Checked, quirks: QUIRKS, ..MBASIC.rules },
    messages: MESSAGES,
    texts: Texts {
        stopped: "STOP",
        in_line: " at line ",
        unknown_error: "Unprintable Error",
        redo: "?Redo from Start",
        seed_question: "Random Number Seed (-32768 to 32767)",
        farewell: "\n",
        ..MBASIC.texts
    },
    ..MBASIC
};

/// A program compiled without `/D`.
pub static BASC: Dialect = Dialect {
    name: "basc",
    rules: Rules { integers: Integers::Wrap, quirks: QUIRKS.with(&[Q::NoTracing]), ..BASC_DEBUG.rules },
    ..BASC_DEBUG
};

const MESSAGES: &[Message] = &[
    Message::new(2, E::Syntax, "Syntax Error in DATA"),
    Message::new(3, E::ReturnWithoutGosub, "RETURN without GOSUB"),
    Message::new(4, E::OutOfData, "Out of Data"),
    Message::new(5, E::IllegalFunctionCall, "Illegal Function Call"),
    Message::new(6, E::Overflow, "Overflow"),
    Message::new(7, E::OutOfMemory, "Out of Memory"),
    Message::new(9, E::SubscriptOutOfRange, "Subscript Out of Range"),
    Message::new(11, E::DivisionByZero, "Division By Zero"),
    Message::new(13, E::TypeMismatch, "Type Mismatch"),
    Message::new(14, E::OutOfStringSpace, "Out of String Space"),
    Message::new(16, E::StringFormulaTooComplex, "String Formula Too Complex"),
    Message::new(20, E::ResumeWithoutError, "RESUME without Error"),
    Message::new(50, E::FieldOverflow, "Field Overflow"),
    Message::new(51, E::Internal, "Internal Error"),
    Message::new(52, E::BadFileNumber, "Bad File Number"),
    Message::new(53, E::FileNotFound, "File Not Found"),
    Message::new(54, E::BadFileMode, "Bad File Mode"),
    Message::new(55, E::FileAlreadyOpen, "File Already Open"),
    Message::new(57, E::DiskFault, "Disk I/O Error"),
    Message::new(58, E::FileAlreadyExists, "File Already Exists"),
    Message::new(61, E::DiskFull, "Disk Full"),
    Message::new(62, E::InputPastEnd, "Input Past End"),
    Message::new(63, E::BadRecordNumber, "Bad Record Number"),
    Message::new(64, E::BadFileName, "Bad File Name"),
    Message::new(67, E::TooManyFiles, "Too Many Files"),
];
