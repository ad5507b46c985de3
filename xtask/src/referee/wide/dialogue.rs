//! Puts questions to the PC 100 or TDL by typing at the prompt.
//!
//! Numbers pass through a small `USR` routine, which is exact, shows the guard byte, and costs far less than
//! decimal text. It takes a key. For Return it prints the accumulator, and for any other it fills the accumulator
//! from the keys that follow. Each half of a byte is one letter, from `@` for 0 to `O` for 15.

use crate::referee::console::{Original, keyword, symbol};
use crate::referee::wide_topics::{Kind, LIMIT_STEP, Topic, hex, number};
use mundart_numbers::{Format, Function, Word};
use std::io;

/// Starts each question's statement, so that its echo divides the screen.
const DIVIDER: &str = "::";

/// Machine code: where it goes, and its bytes.
type Patch = (u16, &'static [u8]);

/// The accumulator is exponent, four bytes and sign from $A9 on, and the guard byte at $B8.
#[rustfmt::skip]
const PC100_ROUTINES: [Patch; 4] = [
    (0x0004, &[0x00, 0xA1]),                               // the address of USR
    (0xA100, &[
        0xA2, 0xFA, 0x20, 0x83, 0xFE, 0xC9, 0x0D,          // LDX #-6; JSR key; CMP #Return
        0xF0, 0x0E,                                        // BEQ show
        0x20, 0x40, 0xA1, 0x95, 0xAF, 0xE8, 0xD0, 0xF8,    // fill: JSR get; STA $AF,X; INX; BNE fill
        0x20, 0x40, 0xA1, 0x85, 0xB8, 0x60,                // JSR get; STA $B8; RTS
        0xB5, 0xAF, 0x20, 0x60, 0xA1, 0xE8, 0xD0, 0xF8,    // show: LDA $AF,X; JSR put; INX; BNE show
        0xA5, 0xB8, 0x4C, 0x60, 0xA1,                      // LDA $B8; JMP put
    ]),
    (0xA140, &[
        0x20, 0x83, 0xFE, 0x0A, 0x0A, 0x0A, 0x0A,          // get: JSR key; ASL four times
        0x8D, 0x80, 0xA1, 0x20, 0x83, 0xFE,                // STA $A180; JSR key
        0x29, 0x0F, 0x0D, 0x80, 0xA1, 0x60,                // AND #15; ORA $A180; RTS
    ]),
    (0xA160, &[
        0x48, 0x4A, 0x4A, 0x4A, 0x4A, 0x20, 0x6B, 0xA1,    // put: PHA; LSR four times; JSR letter
        0x68, 0x29, 0x0F,                                  // PLA; AND #15
        0x09, 0x40, 0x4C, 0x7A, 0xE9,                      // letter: ORA #'@'; JMP print
    ]),
];

/// The accumulator is the stored form, from 0166H on.
#[rustfmt::skip]
const TDL_ROUTINES: [Patch; 2] = [
    (0x0307, &[0x00, 0xF1]),                               // the address of USR
    (0xF100, &[
        0x21, 0x6B, 0x01, 0x06, 0x06,                      // LD HL,016BH; LD B,6
        0xCD, 0x09, 0x03, 0xFE, 0x0D, 0x28, 0x0E,          // CALL key; CP Return; JR Z,show
        0xCD, 0x09, 0x03, 0xED, 0x6F,                      // fill: CALL key; RLD
        0xCD, 0x09, 0x03, 0xED, 0x6F,                      // CALL key; RLD
        0x2B, 0x10, 0xF3, 0xC9,                            // DEC HL; DJNZ fill; RET
        0xCD, 0x24, 0xF1, 0xCD, 0x24, 0xF1,                // show: CALL letter; CALL letter
        0x2B, 0x10, 0xF7, 0xC9,                            // DEC HL; DJNZ show; RET
        0x3E, 0x40, 0xED, 0x6F, 0x4F, 0xC3, 0x0F, 0x03,    // letter: LD A,'@'; RLD; LD C,A; JP print
    ]),
];

/// The original's answers to `questions`.
pub fn ask(original: Original, topic: Topic, questions: &[String]) -> io::Result<Vec<String>> {
    let mut script = set_up(topic)?;
    for question in questions {
        script += &keys(topic, question);
    }
    let screen = original.run(&[], &script)?;
    let answers: Vec<String> = screen.split(DIVIDER).skip(1).map(|part| answer(topic, part)).collect();
    if answers.len() != questions.len() {
        let (answered, asked) = (answers.len(), questions.len());
        return Err(io::Error::other(format!("{}: {answered} answers to {asked} questions", topic.name())));
    }
    Ok(answers)
}

fn is_pc100(topic: Topic) -> bool {
    topic.formats.single == Format::Mbf40
}

fn set_up(topic: Topic) -> io::Result<String> {
    let (patches, mut script) = match topic.kind {
        _ if !is_pc100(topic) => (&TDL_ROUTINES[..], String::from("WIDTH 255\n")),
        Kind::Apply(Function::Atan) => (&PC100_ROUTINES[..], atn_set_up()?),
        _ => (&PC100_ROUTINES[..], String::new()),
    };
    for (start, bytes) in patches {
        script.extend(bytes.iter().zip(*start..).map(|(byte, address)| format!("POKE {address},{byte}\n")));
    }
    Ok(format!("{script}1 {}\n", statement(topic.kind)))
}

/// The PC 100 has `ATN` only after the set-up program of its manual has run.
fn atn_set_up() -> io::Result<String> {
    let path = std::env::var_os("ATN_SET_UP").ok_or_else(|| io::Error::other("Atan: ATN_SET_UP is not set"))?;
    Ok(format!("{}\nRUN\nNEW\n", std::fs::read_to_string(path)?.trim_end()))
}

/// Line 1 of the program.
fn statement(kind: Kind) -> String {
    let show = |formula: &str| format!("U=USR({formula})");
    match kind {
        Kind::Operate(operator) => show(&format!("USR(U){}USR(U)", symbol(operator))),
        Kind::Compare => format!("R=USR(U)<USR(U):{}", show("R-(USR(U)>USR(U))")),
        Kind::Apply(Function::Settle) => format!("R=USR(U):{}", show("R")),
        Kind::Apply(function) => show(&format!("{}(USR(U))", keyword(function))),
        Kind::Logical => show("0ORUSR(U)"),
        Kind::Integer => format!("R%=USR(U):{}", show("R%")),
        Kind::Limit => format!("R=-1:FORI=0TOUSR(U)STEP{LIMIT_STEP}:R=R+1:IFR=0THENNEXT\n2 {}", show("R")),
        Kind::Print | Kind::Precision => r#"PRINT"["STR$(USR(U))"]""#.into(),
        Kind::Using => r#"R=USR(U):PRINT"[";:PRINTUSINGF$;R;:PRINT"]""#.into(),
        Kind::Read => format!("READR:{}", show("R")),
        Kind::Seed => show("RND(USR(U))"),
        Kind::Rnd => format!("R=RND(USR(U)):R=RND(1):{}", show("RND(1)")),
        Kind::Constant | Kind::Val => "REM".into(),
    }
}

/// What to type for one question. Keys that an error leaves unused make at worst a syntax error after it.
fn keys(topic: Topic, question: &str) -> String {
    let text = question.trim_matches('"');
    let parts: Vec<&str> = question.split(' ').collect();
    let (line, operands) = match topic.kind {
        Kind::Constant => return format!("{DIVIDER}U=USR({text})\n\n"),
        Kind::Val => return format!("{DIVIDER}U=USR(VAL({question}))\n\n"),
        Kind::Read => return format!("9 DATA {text}\n{DIVIDER}GOTO1\n\n"),
        Kind::Precision => (format!("PRECISION{}:GOTO1", parts[1]), parts[..1].to_vec()),
        Kind::Using => (format!("PRECISION{}:F$=\"{}\":GOTO1", parts[1], parts[2]), parts[..1].to_vec()),
        Kind::Compare => ("GOTO1".into(), parts.repeat(2)),
        _ => ("GOTO1".into(), parts),
    };
    let letters: String = operands.iter().map(|operand| format!("Z{}", letters(topic, operand))).collect();
    format!("{DIVIDER}{line}\n{letters}\n")
}

/// The top bit of the byte after the exponent: the sign in a stored number, the leading one in the PC 100's
/// accumulator.
const TOP: u8 = 0x80;

fn letters(topic: Topic, operand: &str) -> String {
    let mut bytes = Format::Mbf48.to_bytes(number(operand));
    bytes.reverse();
    if is_pc100(topic) {
        bytes.insert(5, bytes[1] & TOP);
        bytes[1] |= TOP;
    }
    bytes.iter().flat_map(|byte| [byte / 16, byte % 16]).map(|half| char::from(b'@' + half)).collect()
}

fn accumulator(topic: Topic, letters: &str) -> Option<Word> {
    let letters = letters.as_bytes().get(..if is_pc100(topic) { 14 } else { 12 })?;
    let mut bytes: Vec<u8> = letters.chunks(2).map(|pair| pair[0] % 16 * 16 + pair[1] % 16).collect();
    if is_pc100(topic) {
        let sign = bytes.remove(5) & TOP;
        bytes[1] = (bytes[1] & !TOP) | sign;
    }
    bytes.reverse();
    letters.iter().all(|letter| (b'@'..=b'O').contains(letter)).then(|| Format::Mbf48.from_bytes(&bytes))
}

/// The answer in a part of the screen, which starts with the echo of the question.
fn answer(topic: Topic, part: &str) -> String {
    let line = part.lines().skip(1).map(str::trim).find(|line| !line.is_empty()).unwrap_or("");
    let errors = [("?OV", "OVERFLOW", "Overflow"), ("?/0", "/0", "Division"), ("?FC", "ILLEGAL FUNCTION", "Illegal")];
    match errors.into_iter().find(|(pc100, tdl, _)| line.contains(pc100) || line.contains(tdl)) {
        Some((.., name)) => name.into(),
        None => accumulator(topic, line).map_or_else(|| line.into(), hex),
    }
}
