//! What can be asked about the PC 100's and TDL's numbers, and this crate's answers.
//!
//! A question is a line of text: quoted text to be read, or operands and any further details, divided by blanks.
//! A number is written as the twelve hexadecimal digits of TDL's stored form. That suits the PC 100's accumulator
//! too, whose guard byte is then the last two. An answer is such a number, bracketed text, or an error.

use super::topics::parse_picture;
use mundart_numbers::{Exception, Format, Formats, Function, Number, Operator, Outcome, Picture, Random, ReadAs, Word};

/// One kind of question to one original.
#[derive(Clone, Copy)]
pub struct Topic {
    pub formats: Formats,
    pub kind: Kind,
}

#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Kind {
    Operate(Operator),
    Compare,
    Apply(Function),
    /// The operand of `OR`.
    Logical,
    /// Assignment to a `%` variable.
    Integer,
    /// Whether a loop from 0 in tiny steps comes round again.
    Limit,
    Print,
    Precision,
    Using,
    Constant,
    Val,
    Read,
    /// `RND` of a negative number.
    Seed,
    /// The second number after that.
    Rnd,
}

pub fn hex(x: Word) -> String {
    Format::Mbf48.to_bytes(x).iter().rev().map(|byte| format!("{byte:02X}")).collect()
}

pub fn number(hex: &str) -> Word {
    Format::Mbf48.from_bytes(&u64::from_str_radix(hex, 16).unwrap_or(0).to_le_bytes())
}

impl Topic {
    /// The topics for [`Formats::MBF40`] or [`Formats::MBF48`].
    pub fn all(formats: Formats) -> Vec<Self> {
        use {Function::*, Kind::*, Operator::*};
        let operators = [Add, Subtract, Multiply, Divide, Power].map(Operate);
        let functions = [Negate, Abs, Floor, Sqrt, Log, Exp, Sin, Cos, Tan, Atan].map(Apply);
        let common = [Compare, Logical, Print, Constant, Val, Read, Seed, Rnd];
        let own: &[Kind] =
            if formats.single.has_guard() { &[Apply(Settle), Integer, Limit] } else { &[Precision, Using] };
        [&operators[..], &functions, &common, own].concat().into_iter().map(|kind| Self { formats, kind }).collect()
    }

    pub fn name(self) -> String {
        match self.kind {
            Kind::Operate(operator) => format!("{operator:?}"),
            Kind::Apply(function) => format!("{function:?}"),
            kind => format!("{kind:?}"),
        }
    }

    pub fn answer(self, question: &str) -> String {
        self.try_answer(question).unwrap_or_else(|exception| {
            String::from(match exception {
                Exception::Overflow(_) => "Overflow",
                Exception::DivisionByZero(_) => "Division",
                Exception::Domain => "Illegal",
            })
        })
    }

    fn try_answer(self, question: &str) -> Result<String, Exception> {
        let format = self.formats.single;
        let part = |index| question.split(' ').nth(index).unwrap_or("");
        let (x, y) = (number(part(0)), number(part(1)));
        let settle = |x| format.apply(Function::Settle, x);
        let integer = |x| format.round_to_int(x).map(|n| format.from_int(n.into())).ok_or(Exception::Domain);
        let digits = || part(1).parse().unwrap_or(0);
        let mut random = Random::new(format);
        Ok(match self.kind {
            Kind::Operate(operator) => hex(format.operate(operator, settle(x)?, y)?),
            Kind::Compare => hex(format.from_int(format.compare(settle(x)?, y) as i64)),
            Kind::Apply(function) => hex(format.apply(function, x)?),
            Kind::Logical => hex(integer(x)?),
            Kind::Integer => hex(integer(format.apply(Function::SettleInteger, x)?)?),
            Kind::Limit => hex(format.from_int((format.apply(Function::SettleLimit, x)?.f64() >= LIMIT_STEP).into())),
            Kind::Print => bracketed(|out| format.print(x, out)),
            Kind::Precision => bracketed(|out| format.print_digits(x, digits(), out)),
            Kind::Using => {
                bracketed(|out| format.print_picture(x, &Picture { digits: digits(), ..parse_picture(part(2)) }, out))
            }
            Kind::Constant => hex(self.read(question, ReadAs::Written)?),
            Kind::Val => hex(self.read(question, ReadAs::Val)?),
            Kind::Read => hex(settle(self.read(question, ReadAs::Written)?)?),
            Kind::Seed => hex(Word::from_f64(random.next(x.f64()))),
            Kind::Rnd => hex(Word::from_f64([x.f64(), 1.0, 1.0].map(|argument| random.next(argument))[2])),
        })
    }

    fn read(self, question: &str, mode: ReadAs) -> Outcome {
        let reading = self.formats.read(question.trim_matches('"').as_bytes(), mode);
        match reading.value {
            Number::Single(x) if reading.overflows == 0 => Ok(x),
            _ => Err(Exception::Overflow(Word::ZERO)),
        }
    }
}

/// The step of the loop in [`Kind::Limit`].
pub const LIMIT_STEP: f64 = 0.125;

fn bracketed(print: impl FnOnce(&mut Vec<u8>)) -> String {
    let mut text = Vec::new();
    print(&mut text);
    format!("[{}]", String::from_utf8_lossy(&text))
}
