//! The forms of a program file. What people have done to a file since is for `mundart-intake` to undo.
//!
//! ```text
//! text        10 PRINT … CR LF  20 … CR LF  1A
//! tokenised   FF  line line …  00 00  1A        line = link:2  number:2  stored form  00
//! protected   FE  the same, scrambled  1A
//! paper tape  FF × 8  name  line line …  00 00  FF × 8,  or a text between the same leaders
//! ```
//!
//! A link is the address that the next line had in memory. Loading ignores it.

pub use crate::ast::Form;

use crate::{Entry, Fault, Line, Origin, Program, protect, tokens};
use mundart_dialect::{Dialect, ErrorKind, MBASIC4, Quirk, SCP, TDL};

const TOKENISED_MARK: u8 = 0xFF;
const PROTECTED_MARK: u8 = 0xFE;
/// Ctrl-Z, which ends the text of a CP/M file.
pub const END_MARK: u8 = 0x1A;
/// What stands before and after a program on paper tape.
const LEADER: [u8; 8] = [0xFF; 8];

/// What a file held.
#[derive(Debug)]
pub struct Loaded {
    /// The lines that could be read.
    pub program: Program,
    /// The form that they were in.
    pub form: Form,
    /// The parts that could not.
    pub rejected: Vec<Rejected>,
}

/// A part of a file that is not a program line.
#[derive(Debug)]
pub struct Rejected {
    /// Where it is.
    pub origin: Origin,
    /// What is wrong with it.
    pub fault: Fault,
}

/// What to do about a part of a file that is not a program line.
#[derive(Clone, Copy, PartialEq)]
pub enum OnReject {
    /// Read no further, as `LOAD` does.
    Stop,
    /// Go on with the next line, as typing the file in would.
    Skip,
}

/// Reads a program file of any form. Diagnostics will call it `name`.
pub fn read(dialect: &'static Dialect, name: &str, bytes: &[u8], on_reject: OnReject) -> Loaded {
    let mut loaded = Loaded { program: Program::new(dialect), form: Form::Text, rejected: Vec::new() };
    let origin = Origin { file: name.into(), row: None };
    match bytes {
        _ if is_paper_tape(bytes) => match after_leader(bytes) {
            [name, image @ ..] if name.is_ascii_uppercase() => loaded.take_image(Form::Tokenised, image, origin),
            text => loaded.take_text(text, on_reject, origin),
        },
        [TOKENISED_MARK, image @ ..] => loaded.take_image(Form::Tokenised, image, origin),
        [PROTECTED_MARK, secret @ ..] => loaded.take_image(Form::Protected, &protect::unscramble(secret), origin),
        text => loaded.take_text(text, on_reject, origin),
    }
    loaded
}

/// The dialect that wrote a file which is not a text.
pub fn dialect_of_tokens(bytes: &[u8]) -> &'static Dialect {
    // The first link shows where the program lay. Version 5 is so much larger that none of its programs lies there.
    match *bytes {
        _ if is_paper_tape(bytes) => &TDL,
        [TOKENISED_MARK, _, 0x47..0x5C, ..] => &MBASIC4,
        _ => &SCP,
    }
}

fn is_paper_tape(bytes: &[u8]) -> bool {
    bytes.starts_with(&LEADER[..3])
}

fn after_leader(tape: &[u8]) -> &[u8] {
    &tape[tape.iter().take_while(|&&byte| byte == LEADER[0]).count()..]
}

/// The paper tape from the start of the last program that is called `name`.
pub fn find_on_tape(tape: &[u8], name: u8) -> Option<&[u8]> {
    let start = tape.windows(4).rposition(|window| window[..3] == LEADER[..3] && window[3] == name)?;
    Some(&tape[start..])
}

/// A program on paper tape: tokenised under a `name` of one letter, or else as text.
pub fn punch(program: &Program, name: Option<u8>) -> Vec<u8> {
    let contents = name.map_or_else(|| write(program, Form::Text), |name| [&[name], &image(program)[..]].concat());
    [&LEADER, &contents[..], &LEADER].concat()
}

impl Loaded {
    fn take_image(&mut self, form: Form, mut image: &[u8], origin: Origin) {
        self.form = form;
        self.program.protected = form == Form::Protected;
        while !image.starts_with(&[0, 0]) {
            let Some((number, code)) = self.first_line(image) else {
                let fault = Fault::new(ErrorKind::InputPastEnd, "the tokenised program is cut short or damaged");
                return self.rejected.push(Rejected { origin, fault });
            };
            let mut line = Line::stored(number, code);
            line.origin = Some(origin.clone());
            self.program.insert(number, line);
            image = &image[4 + code.len() + 1..];
        }
    }

    fn first_line<'a>(&self, image: &'a [u8]) -> Option<(u16, &'a [u8])> {
        let (&[_, _, low, high], rest) = image.split_first_chunk()?;
        let rest = &rest[..rest.len().min(crate::line::LONGEST_LINE)];
        let length = tokens(self.program.dialect, rest).last().map_or(0, |(bytes, _)| bytes.end);
        (rest.get(length) == Some(&0)).then(|| (u16::from_le_bytes([low, high]), &rest[..length]))
    }

    fn take_text(&mut self, bytes: &[u8], on_reject: OnReject, file: Origin) {
        let rows = rows(bytes);
        let is_small =
            |text: &[u8]| text.iter().find(|byte| byte.is_ascii_alphabetic()).is_some_and(u8::is_ascii_lowercase);
        let small_rows = rows.iter().filter(|(_, text)| is_small(text)).count();
        let folds = !self.program.dialect.has(Quirk::CapitalsOnly) || small_rows * 4 >= rows.len();
        for (row, text) in rows {
            let origin = Origin { row: Some(row), ..file.clone() };
            let fault = match Entry::split(self.program.dialect, &text, folds) {
                Ok(Entry { mut line, .. }) if self.program.dialect.has(Quirk::LinesInTextOrder) => {
                    line.origin = Some(origin.clone());
                    let None = self.program.push(line) else { continue };
                    Fault::new(ErrorKind::OutOfMemory, "the program has too many lines")
                }
                Ok(Entry { line, .. }) if line.number.is_none() && !line.is_empty() => {
                    Fault::new(ErrorKind::DirectStatementInFile, "the line has no number")
                }
                Ok(Entry { mut line, .. }) => {
                    line.origin = Some(origin);
                    self.program.enter(line);
                    continue;
                }
                Err(fault) => fault,
            };
            self.rejected.push(Rejected { origin, fault });
            if on_reject == OnReject::Stop {
                break;
            }
        }
    }
}

/// The lines of a text, each with its row. CR, LF and CR LF end a line, but LF CR continues it. So does LF alone
/// within a numbered line of a text that has CR, as in the original, unless a line number follows.
pub fn rows(bytes: &[u8]) -> Vec<(usize, Vec<u8>)> {
    let text = bytes.split(|&byte| byte == END_MARK).next().unwrap_or_default();
    let has_returns = text.contains(&b'\r');
    let mut text = text.iter().copied().filter(|&byte| byte != 0).peekable();
    let (mut rows, mut line, mut row, mut first_row) = (Vec::new(), Vec::<u8>::new(), 1, 1);
    while let Some(byte) = text.next() {
        row += usize::from(matches!(byte, b'\n' | b'\r'));
        let goes_on = || {
            let next = text.clone().find(|byte| !matches!(byte, b' ' | b'\t'));
            line.first().is_some_and(u8::is_ascii_digit) && !matches!(next, None | Some(b'0'..=b'9' | b'\n'))
        };
        match byte {
            b'\n' if (has_returns && goes_on()) | text.next_if_eq(&b'\r').is_some() => line.push(byte),
            b'\n' | b'\r' => {
                text.next_if(|&next| byte == b'\r' && next == b'\n');
                rows.push((std::mem::replace(&mut first_row, row), std::mem::take(&mut line)));
            }
            _ => line.push(byte),
        }
    }
    rows.extend((!line.is_empty()).then_some((first_row, line)));
    rows
}

/// A line as a text file has it.
pub fn text_row(line: &[u8]) -> Vec<u8> {
    [&line.split(|&byte| byte == b'\n').collect::<Vec<_>>().join(&b"\n\r"[..])[..], b"\r\n"].concat()
}

/// The program as `LIST` shows it, with LF line ends.
pub fn listing(program: &Program) -> Vec<u8> {
    let rows = program.lines().flat_map(|(_, line)| line.listing(program.dialect).into_iter().chain([b'\n']));
    rows.filter(|&byte| byte != b'\r').collect()
}

/// The file that `SAVE` writes for `program`, up to and including its end mark.
pub fn write(program: &Program, form: Form) -> Vec<u8> {
    let mut file = Vec::new();
    match form {
        Form::Text => {
            file.extend(program.lines().flat_map(|(_, line)| text_row(&line.listing(program.dialect))));
        }
        Form::Tokenised => file = [&[TOKENISED_MARK], &image(program)[..]].concat(),
        Form::Protected => file = [&[PROTECTED_MARK], &protect::scramble(&image(program))[..]].concat(),
    }
    file.push(END_MARK);
    file
}

fn image(program: &Program) -> Vec<u8> {
    let mut image = Vec::new();
    for (number, line) in program.lines() {
        let next =
            program.dialect.limits.program_address.wrapping_add((image.len() + 4 + line.code().len() + 1) as u16);
        // A program too large for the original must not get a link of 0, which would end it.
        image.extend(next.max(1).to_le_bytes());
        image.extend(number.to_le_bytes());
        image.extend(line.code());
        image.push(0);
    }
    image.extend([0, 0]);
    image
}
