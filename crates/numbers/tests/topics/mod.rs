//! The questions that are put to the original, and this crate's answers to them.
//!
//! The `recorded` test and `cargo xtask referee` share this module. A question is one line of text. Numbers
//! in it, and in answers, are their stored bytes as 16-bit hexadecimal words, highest first: the single 1
//! is `8100,0`. An answer is what the original printed, with `; ` between lines.

use mundart_numbers::{
    Exception, Format, Formats, Function, Number, Operator, Outcome, Picture, Random, ReadAs, Reading, Release,
    SignStyle, Word,
};

/// A numeric type of BASIC.
#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Type {
    Integer,
    Single,
    Double,
}

impl Type {
    /// Integers calculate and print as singles. The integer topics are there to prove that.
    pub fn format(self, release: Release) -> Format {
        if self == Self::Double { Format::Mbf64(release) } else { Format::Mbf32(release) }
    }

    /// 16-bit words in a stored value.
    pub fn words(self) -> usize {
        match self {
            Self::Integer => 1,
            Self::Single => 2,
            Self::Double => 4,
        }
    }

    /// The type that holds any result of operands of this one.
    pub fn result(self) -> Self {
        if self == Self::Integer { Self::Single } else { self }
    }
}

/// One kind of question to one release.
#[derive(Clone, Copy)]
pub struct Topic {
    pub release: Release,
    pub kind: Kind,
}

#[derive(Clone, Copy, Debug)]
pub enum Kind {
    /// Two operands.
    Operate(Type, Operator),
    /// Two operands; the answer is -1, 0 or 1.
    Compare(Type),
    Apply(Type, Function),
    Convert(Type, Type),
    Print(Type),
    /// An operand, a blank and a picture.
    Using(Type),
    /// A single `X` and a count `N`: the last of `N` times `RND`, `RND(X)`, and `N` times `RND`.
    Rnd,
    /// The same with `RANDOMIZE` of an integer in the middle.
    Randomize,
    /// Quoted text in a program line. The answer is the type, the value and what is left of the text.
    Constant,
    /// Quoted text.
    Val,
    /// Quoted text in `DATA`.
    Read(Type),
}

impl Topic {
    pub fn all(release: Release) -> Vec<Self> {
        use {Function::*, Operator::*};
        let types = [Type::Integer, Type::Single, Type::Double];
        let mut all = vec![Kind::Rnd, Kind::Randomize, Kind::Constant, Kind::Val];
        for kind in types {
            all.extend([Add, Subtract, Multiply, Divide, Power].map(|operator| Kind::Operate(kind, operator)));
            let functions = [Negate, Abs, Floor, Truncate, Sqrt, Log, Exp, Sin, Cos, Tan, Atan];
            all.extend(functions.map(|function| Kind::Apply(kind, function)));
            all.extend(types.into_iter().filter(|&to| to != kind).map(|to| Kind::Convert(kind, to)));
            all.extend([Kind::Compare(kind), Kind::Print(kind), Kind::Using(kind), Kind::Read(kind)]);
        }
        let is_there = |kind: &Kind| match release {
            Release::V451 => !matches!(kind, Kind::Randomize),
            // The compiler reads constants itself, and DATA is read as VAL does.
            Release::Compiled => !matches!(
                kind,
                Kind::Constant | Kind::Read(_) | Kind::Operate(Type::Integer, _) | Kind::Apply(Type::Integer, _)
            ),
            _ => true,
        };
        all.into_iter().filter(is_there).map(|kind| Self { release, kind }).collect()
    }

    /// Such as `single-add`. It also names the topic's section of the recorded sample.
    pub fn name(self) -> String {
        match self.kind {
            Kind::Operate(kind, operator) => format!("{kind:?}-{operator:?}"),
            Kind::Apply(kind, function) => format!("{kind:?}-{function:?}"),
            Kind::Convert(from, to) => format!("{from:?}-to-{to:?}"),
            Kind::Compare(kind) => format!("{kind:?}-compare"),
            Kind::Print(kind) => format!("{kind:?}-print"),
            Kind::Using(kind) => format!("{kind:?}-using"),
            Kind::Read(kind) => format!("{kind:?}-read"),
            Kind::Rnd | Kind::Randomize | Kind::Constant | Kind::Val => format!("{:?}", self.kind),
        }
        .to_lowercase()
    }

    /// What the original should print, according to this crate.
    pub fn answer(self, question: &str) -> String {
        let mut answer = Answer { release: self.release, lines: Vec::new() };
        self.work_out(question, &mut answer);
        answer.lines.join("; ")
    }

    /// `None` is a fatal error, after which nothing more is printed.
    fn work_out(self, question: &str, answer: &mut Answer) -> Option<()> {
        let (release, formats) = (self.release, Formats::basic80(self.release));
        let operand = |kind, index| operand(question, kind, index);
        let picture = question.split_once(' ').map_or("", |(_, picture)| picture);
        let text = question.trim_matches('"').as_bytes();
        let printed = |print: &dyn Fn(&mut Vec<u8>)| {
            let mut out = Vec::new();
            print(&mut out);
            format!("[{}]", String::from_utf8_lossy(&out))
        };

        let last = match self.kind {
            Kind::Operate(Type::Double, Operator::Power) if release != Release::Compiled => {
                let (a, b) = (answer.narrow(operand(Type::Double, 0))?, answer.narrow(operand(Type::Double, 1))?);
                hex(Type::Double, answer.outcome(formats.double.operate(Operator::Power, a, b))?)
            }
            Kind::Operate(kind, operator) => {
                let outcome = kind.format(release).operate(operator, operand(kind, 0), operand(kind, 1));
                hex(kind.result(), answer.outcome(outcome)?)
            }
            Kind::Compare(kind) => (kind.format(release).compare(operand(kind, 0), operand(kind, 1)) as i8).to_string(),
            Kind::Apply(kind, function) => {
                let narrows = kind == Type::Double && is_single_only(function) && release != Release::Compiled;
                let x = if narrows { answer.narrow(operand(kind, 0))? } else { operand(kind, 0) };
                hex(kind.result(), answer.outcome(kind.format(release).apply(function, x))?)
            }
            Kind::Convert(from, to) => answer.assign(from, operand(from, 0), to)?,
            Kind::Print(kind) => printed(&|out| kind.format(release).print(operand(kind, 0), out)),
            Kind::Using(kind) => {
                printed(&|out| kind.format(release).print_picture(operand(kind, 0), &parse_picture(picture), out))
            }
            Kind::Rnd => draw(release, words(question)[2], |random| random.next(operand(Type::Single, 0).f64())),
            Kind::Randomize => draw(release, words(question)[1], |random| {
                random.randomize(words(question)[0] as i16);
                random.next(0.0)
            }),
            Kind::Constant => {
                let reading = formats.read(text, ReadAs::Written);
                let (kind, x) = answer.reading(reading)?;
                let rest = text.get(reading.length).map_or("end", |&byte| if byte == b' ' { "blank" } else { "more" });
                format!("{kind:?} {} {rest}", hex(kind, x))
            }
            Kind::Val => {
                let (kind, x) = answer.reading(formats.read(text, ReadAs::Val))?;
                answer.assign(kind, x, Type::Double)?
            }
            Kind::Read(to) => {
                let mode = if to == Type::Double { ReadAs::Double } else { ReadAs::Written };
                let reading = formats.read(text, mode);
                let (kind, x) = answer.reading(reading)?;
                let stored = answer.assign(kind, x, to)?;
                if text[reading.length..].trim_ascii().is_empty() { stored } else { "Syntax error".into() }
            }
        };
        answer.lines.push(last);
        Some(())
    }
}

/// Whether the original has no double-precision version of `function`.
pub fn is_single_only(function: Function) -> bool {
    !matches!(function, Function::Negate | Function::Abs | Function::Floor | Function::Truncate)
}

/// Whether a program goes on after an overflow or a division by zero.
pub fn goes_on(release: Release) -> bool {
    matches!(release, Release::V52 | Release::V521)
}

/// The lines printed so far.
struct Answer {
    release: Release,
    lines: Vec<String>,
}

impl Answer {
    fn fatal<T>(&mut self, message: &str) -> Option<T> {
        self.lines.push(message.into());
        None
    }

    fn outcome(&mut self, outcome: Outcome) -> Option<Word> {
        let Err(exception) = outcome else { return outcome.ok() };
        self.lines.push(String::from(match exception {
            Exception::Overflow(_) => "Overflow",
            Exception::DivisionByZero(_) => "Division by zero",
            Exception::Domain => "Illegal function call",
        }));
        exception.substitute().filter(|_| goes_on(self.release))
    }

    /// A double rounded to single precision. That can overflow, with a message of its own.
    fn narrow(&mut self, x: Word) -> Option<Word> {
        Format::Mbf32(self.release)
            .convert(
                self.outcome(Format::Mbf64(self.release).convert(x, Format::Mbf32(self.release)))?,
                Format::Mbf64(self.release),
            )
            .ok()
    }

    fn reading(&mut self, reading: Reading) -> Option<(Type, Word)> {
        if reading.overflows > 0 {
            self.outcome(Err(Exception::Overflow(Word::ZERO)))?;
        }
        match reading.value {
            _ if reading.fatal => self.fatal("Overflow"),
            _ if reading.malformed => self.fatal("Syntax error"),
            Number::Integer(n) => Some((Type::Integer, Format::Mbf32(self.release).from_int(n.into()))),
            Number::Single(x) => Some((Type::Single, x)),
            Number::Double(x) => Some((Type::Double, x)),
        }
    }

    /// The words of a variable after `x` is assigned to it.
    fn assign(&mut self, from: Type, x: Word, to: Type) -> Option<String> {
        let converted = match (to, from.format(self.release).round_to_int(x)) {
            (Type::Integer, Some(n)) => to.format(self.release).from_int(n.into()),
            (Type::Integer, None) => {
                // A double that is too large even for a single draws a warning before the error.
                self.outcome(from.format(self.release).convert(x, Format::Mbf32(self.release)))?;
                return self.fatal("Overflow");
            }
            _ => self.outcome(from.format(self.release).convert(x, to.format(self.release)))?,
        };
        Some(hex(to, converted))
    }
}

/// The numbers at the start of a question.
pub fn words(question: &str) -> Vec<u16> {
    question.split([',', ' ']).map_while(|word| u16::from_str_radix(word, 16).ok()).collect()
}

/// The first or second number in a question.
pub fn operand(question: &str, kind: Type, index: usize) -> Word {
    let words = &words(question)[index * kind.words()..][..kind.words()];
    let bytes: Vec<u8> = words.iter().rev().flat_map(|word| word.to_le_bytes()).collect();
    match words {
        &[integer] => Formats::MBF.single.from_int((integer as i16).into()),
        [_, _] => Formats::MBF.single.from_bytes(&bytes),
        _ => Formats::MBF.double.from_bytes(&bytes),
    }
}

fn hex(kind: Type, x: Word) -> String {
    let bytes = if kind == Type::Integer {
        (x.f64() as i16).to_le_bytes().to_vec()
    } else {
        kind.format(Release::V521).to_bytes(x)
    };
    let words = bytes.rchunks(2).map(|pair| format!("{:X}", u16::from_le_bytes([pair[0], pair[1]])));
    words.collect::<Vec<_>>().join(",")
}

fn draw(release: Release, count: u16, middle: impl FnOnce(&mut Random) -> f64) -> String {
    let mut random = Random::default();
    // Only in version 5 does `RUN` start the generator again. Elsewhere the question does.
    if !goes_on(release) {
        random.next(-1.0);
    }
    let run = |random: &mut Random| (0..count).map(|_| random.next(1.0)).last();
    run(&mut random);
    let middle = middle(&mut random);
    hex(Type::Single, Word::from_f64(run(&mut random).unwrap_or(middle)))
}

/// The picture of a format string that is one well-formed field.
pub fn parse_picture(field: &str) -> Picture {
    let sign = match (field.chars().next(), field.chars().last()) {
        (Some('+'), _) => SignStyle::LeadingPlus,
        (_, Some('+')) => SignStyle::TrailingPlus,
        (_, Some('-')) => SignStyle::TrailingMinus,
        _ => SignStyle::Minus,
    };
    let mut parts = field.trim_end_matches(['+', '-', '^']).split('.').map(|part| part.len() as u8);
    Picture {
        before: parts.next().unwrap_or(0),
        decimals: parts.next(),
        commas: field.contains(','),
        dollar: field.contains('$'),
        stars: field.contains('*'),
        sign,
        exponent: field.contains('^'),
        digits: 0,
    }
}
