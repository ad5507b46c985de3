//! Random questions, weighted towards the places where arithmetic goes wrong.
//!
//! A single or double is made as its stored bits: exponent, sign and fraction in one integer.

use crate::chance::{Chance, first_state};
use crate::topics::{Topic, Type, operand};
use mundart_numbers::{Format, Function, Operator, Outcome, Word};
use std::f64::consts::{FRAC_PI_4, LN_2};

/// An endless, repeatable supply of questions on one topic.
pub struct Questions {
    topic: Topic,
    state: u64,
}

impl Chance for Questions {
    fn state(&mut self) -> &mut u64 {
        &mut self.state
    }
}

impl Iterator for Questions {
    type Item = String;

    fn next(&mut self) -> Option<String> {
        let topic = self.topic;
        std::iter::repeat_with(|| self.question())
            .find(|question| !derails(topic, question) && !depends_on_address(topic, question))
    }
}

/// Whether `EXP` or `^` would come to between 2¹²⁷ and 2¹²⁸. The original then prints `Overflow` and loses its
/// way: it reports a false syntax error, ends the program or crashes. Such questions are not asked.
fn derails(topic: Topic, question: &str) -> bool {
    let single = |outcome: Outcome| outcome.unwrap_or_else(|exception| exception.substitute().unwrap_or_default());
    let operand = |kind: Type, index| single(kind.format().convert(operand(question, kind, index), Format::Mbf32));
    let apply = |function, x| single(Format::Mbf32.apply(function, x));
    let times = |a, b| single(Format::Mbf32.operate(Operator::Multiply, a, b));
    let logarithm = match topic {
        Topic::Apply(kind, Function::Exp) => operand(kind, 0),
        Topic::Operate(kind, Operator::Power) => {
            times(apply(Function::Log, apply(Function::Abs, operand(kind, 0))), operand(kind, 1))
        }
        _ => return false,
    };
    (127.0..128.0).contains(&times(logarithm, Word::from_f64(std::f32::consts::LOG2_E.into())).f64())
}

/// Whether a zero goes into a field like `.#######^^^^`, with more decimals than its type has digits. The
/// original then aligns it by a stale pointer, so the answer depends on where the statement lies in memory.
fn depends_on_address(topic: Topic, question: &str) -> bool {
    let Topic::Using(kind) = topic else { return false };
    let too_many = format!(" .{}", "#".repeat(if kind == Type::Double { 17 } else { 7 }));
    question.contains(&too_many) && question.ends_with('^') && operand(question, kind, 0) == Word::ZERO
}

/// Bits below the exponent, which is also the number of significant bits.
fn precision(kind: Type) -> i64 {
    16 * kind.words() as i64 - 8
}

fn hex(kind: Type, bits: u64) -> String {
    (0..kind.words()).rev().map(|index| format!("{:X}", (bits >> (16 * index)) as u16)).collect::<Vec<_>>().join(",")
}

/// The stored bits of a number near `x`.
fn stored(kind: Type, x: f64) -> u64 {
    if kind == Type::Integer {
        return u64::from(x as i16 as u16);
    }
    let word = Format::Ieee.convert(Word::from_f64(x), kind.format()).unwrap_or_default();
    kind.format().to_bytes(word).iter().rev().fold(0, |bits, &byte| (bits << 8) | u64::from(byte))
}

impl Questions {
    pub fn new(topic: Topic, seed: u64) -> Self {
        Self { topic, state: first_state(&topic.name(), seed) }
    }

    fn question(&mut self) -> String {
        match self.topic {
            Topic::Operate(kind, Operator::Power) => self.power(kind),
            Topic::Operate(kind, _) | Topic::Compare(kind) => self.pair(kind),
            Topic::Apply(kind, function) => hex(kind, self.argument(kind, function)),
            Topic::Convert(kind, Type::Integer) => hex(kind, self.argument(kind, Function::Floor)),
            Topic::Convert(kind, _) | Topic::Print(kind) => hex(kind, self.number(kind)),
            Topic::Using(kind) => format!("{} {}", hex(kind, self.number(kind)), self.picture()),
            Topic::Rnd => format!("{},{:X}", hex(Type::Single, self.number(Type::Single)), self.draws()),
            Topic::Randomize => format!("{:X},{:X}", self.number(Type::Integer), self.draws()),
            Topic::Constant => format!("\"{}\"", self.numeral()),
            Topic::Val | Topic::Read(_) => {
                format!("\"{}{}\"", self.pick(&["", "", "", "-", "-", "+", " ", " - "]), self.numeral())
            }
        }
    }

    /// A number with this exponent. Long runs of zeros and ones in its fraction make ties and near-ties.
    fn with_exponent(&mut self, kind: Type, exponent: i64) -> u64 {
        let width = precision(kind);
        let low_bits = |count: i64| (1_u64 << count) - 1;
        let run = low_bits(self.among(0..=width - 1)) & !low_bits(self.pick(&[0, 0, 1, 2, width / 3, width / 2]));
        let fraction = match self.among(0..=9) {
            0 => self.pick(&[0, 0, 1, 2, !0, !1]),
            1 | 2 => self.bits() & !run,
            3 | 4 => self.bits() | run,
            _ => self.bits(),
        };
        let sign = u64::from(self.one_in(2)) << (width - 1);
        ((exponent.clamp(1, 255) as u64) << width) | sign | (fraction & low_bits(width - 1))
    }

    /// A few places away from `bits`, or half of the time `bits` itself.
    fn beside(&mut self, kind: Type, bits: u64) -> u64 {
        let reach = self.pick(&[0, 0, 0, 1, 4, 40]);
        let moved = bits.wrapping_add_signed(self.among(-reach..=reach));
        match kind {
            Type::Integer => u64::from(moved as u16),
            _ if bits != 0 && (1..=255).contains(&(moved >> precision(kind))) => moved,
            _ => bits,
        }
    }

    fn near(&mut self, kind: Type, x: f64) -> u64 {
        self.beside(kind, stored(kind, x))
    }

    fn number(&mut self, kind: Type) -> u64 {
        let x = match self.among(0..=19) {
            0 if kind == Type::Integer => self.pick(&[0.0, 32767.0, -32768.0, 16384.0, -256.0, 128.0, 181.0]),
            _ if kind == Type::Integer => self.whole(15),
            0 => self.pick(&[0.0, 0.0, 1.0, -1.0, 0.5]),
            1 | 2 => self.whole(17),
            3..=5 => self.whole(24) / 10_f64.powi(self.among(0..=12) as i32),
            6 => self.pick(&[1.0, -1.0, 5.0, 9.5, 9.995, 9.999_995]) * 10_f64.powi(self.among(-38..=37) as i32),
            choice => {
                let exponent = match choice {
                    7 => self.pick(&[1, 2, 3, 4, 5, 252, 253, 254, 255]),
                    8..=11 => self.among(1..=255),
                    12..=14 => self.among(100..=130 + precision(kind)),
                    _ => self.among(120..=140),
                };
                return self.with_exponent(kind, exponent);
            }
        };
        self.near(kind, x)
    }

    fn pair(&mut self, kind: Type) -> String {
        let extreme = self.pick(&[1, 2, 3, 254, 255, 255]);
        let a =
            if kind != Type::Integer && self.one_in(6) { self.with_exponent(kind, extreme) } else { self.number(kind) };
        let (exponent, width) = ((a >> precision(kind)) as i64, precision(kind));
        let b = match self.among(0..=9) {
            0 => self.beside(kind, a),
            _ if kind == Type::Integer => self.number(kind),
            1 | 2 => self.number(kind),
            choice => {
                let (centre, reach) = match choice {
                    3 => (exponent, 2),
                    4 => (exponent + self.pick(&[-width, width]), 2),
                    // Products and quotients at the ends of the range.
                    5 => (if exponent < 128 { 128 - exponent } else { 384 - exponent }, 3),
                    6 => (if exponent < 128 { exponent + 127 } else { exponent - 127 }, 3),
                    _ => (exponent, width + 2),
                };
                let exponent = centre + self.among(-reach..=reach);
                self.with_exponent(kind, exponent)
            }
        };
        format!("{},{}", hex(kind, a), hex(kind, b))
    }

    fn power(&mut self, kind: Type) -> String {
        let (base, power) = match self.among(0..=9) {
            0 | 1 => (self.number(kind), self.number(kind)),
            2..=5 => (self.number(kind), stored(kind, self.whole(4))),
            6 => {
                // Results at the ends of the range.
                let (base, binades) = (self.whole(12) / 8.0, self.pick(&[125.0, 126.0, 127.0, 128.0, -127.0, -128.0]));
                (stored(kind, base), self.near(kind, binades / base.abs().log2()))
            }
            7 => {
                let base = self.pick(&[1.0, -1.0]);
                (self.near(kind, base), stored(kind, self.whole(26)))
            }
            _ => (stored(kind, self.whole(20).abs() / 100.0), stored(kind, self.whole(12) / 300.0)),
        };
        format!("{},{}", hex(kind, base), hex(kind, power))
    }

    fn argument(&mut self, kind: Type, function: Function) -> u64 {
        let x = match function {
            _ if self.one_in(2) => return self.number(kind),
            Function::Sqrt | Function::Log if self.one_in(8) => 1.0,
            Function::Sqrt | Function::Log => self.whole(24).abs().powi(self.pick(&[1, 2, -1])),
            Function::Exp if self.one_in(3) => self.among(-130..=130) as f64 * LN_2,
            Function::Exp => self.among(-9_000_000..=9_000_000) as f64 / 1e5,
            Function::Sin | Function::Cos | Function::Tan if self.one_in(3) => self.whole(27) * FRAC_PI_4,
            Function::Sin | Function::Cos | Function::Tan | Function::Atan => {
                self.among(-700_000..=700_000) as f64 / 1e5
            }
            _ if self.one_in(10) => self.pick(&[32767.5, -32767.5, 32768.0, -32768.0, -32768.5, 0.5, -0.5]),
            _ => self.whole(17) / 2.0,
        };
        self.near(kind, x)
    }

    fn draws(&mut self) -> i64 {
        if self.one_in(50) { self.among(160..=360) } else { self.among(0..=9) }
    }

    /// An unsigned number in any spelling, and sometimes something after it.
    fn numeral(&mut self) -> String {
        let mut text = match self.among(0..=24) {
            0 => format!("{}{}", self.pick(&["&H", "&h"]), self.digits(b"0123456789ABCDEFaf", 5)),
            1 => format!("{}{}", self.pick(&["&", "&O", "&o"]), self.digits(b"0001112345677012345678 ", 7)),
            _ => self.decimal(),
        };
        if self.one_in(8) {
            let tails = [" ", "  ", ")", " )", " ELSE", " EQV", "ELSE", "eqv", " X"];
            text += self.pick(&tails);
        }
        text
    }

    fn decimal(&mut self) -> String {
        let most = self.pick(&[2, 3, 4, 4, 5, 7, 8, 10, 18, 45]);
        let alphabet = self.pick(&[&b"0123456789"[..], b"0123456789", b"0123456789 ", b"0001", b"9999995"]);
        let mut text = match self.among(0..=19) {
            0 => self.among(32760..=32775).to_string(),
            1 => {
                let border = self.pick(&["1.701411", "1.70141183460469", "2.93873", "2.93873587705571", "1.17549"]);
                let exponent = self.pick(&["E38", "D38", "E-39", "D-39", "E-38"]);
                return format!("{border}{}{exponent}", self.digits(b"0123456789", 3));
            }
            2..=4 => format!(".{}", self.digits(alphabet, most)),
            choice => {
                let whole = format!("{}{}", self.among(0..=9), self.digits(alphabet, most));
                if choice < 10 { whole } else { format!("{whole}.{}", self.digits(alphabet, most)) }
            }
        };
        match self.among(0..=9) {
            0 | 1 => text += self.pick(&["%", "!", "#", " !", "E", "D+"]),
            2..=5 => {
                let most = self.pick(&[9, 20, 40, 40, 45, 130]);
                text += self.pick(&["E", "E", "E", "D", "D", "e", "d", " E "]);
                text += self.pick(&["", "+", "-", "-"]);
                text += &self.among(0..=most).to_string();
            }
            _ => {}
        }
        text
    }
}
