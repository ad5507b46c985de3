//! Random questions for the PC 100 and TDL, weighted towards the places where arithmetic goes wrong.
//!
//! A number is made as the 48 bits of TDL's stored form: exponent, sign and fraction in one integer.

use crate::chance::Chance;
use crate::topics::parse_picture;
use crate::wide_topics::{Kind, Topic, hex, number};
use mundart_numbers::{Format, Function, Operator, Word};
use std::f64::consts::{FRAC_PI_4, LN_2};

/// Bits below the exponent.
const WIDTH: i64 = 40;
const SIGN: u64 = 1 << (WIDTH - 1);

/// Any more characters may overrun TDL's buffer so far that it crashes.
const LONGEST_FIELD: usize = 28;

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
        std::iter::repeat_with(|| self.question()).find(|question| !is_known_difference(topic, question))
    }
}

/// Whether the answer is one of the known differences in `docs/numbers.md`.
fn is_known_difference(topic: Topic, question: &str) -> bool {
    let format = topic.formats.single;
    let operand = |index| number(question.split(' ').nth(index).unwrap_or(""));
    match topic.kind {
        Kind::Operate(Operator::Power) => {
            format.has_guard() && operand(0).f64() < 0.0 && operand(1).f64().abs() >= f64::from(i32::MAX)
        }
        Kind::Print => format.apply(Function::Settle, operand(0)).is_err(),
        Kind::Using => {
            let picture = parse_picture(question.rsplit(' ').next().unwrap_or(""));
            let whole = i32::from(picture.before) - i32::from(!question.ends_with(['+', '-']));
            let decimals = picture.decimals.unwrap_or(0);
            let loses_point = picture.exponent && ((whole > 11 && decimals == 0) || (whole < 0 && decimals > 11));
            // Commas come on top of the padding, and a zero has all its digits before they are blanked.
            let shown = topic.answer(question);
            let written = if operand(0) == Word::ZERO && !picture.exponent {
                usize::from(picture.before.max(11)) + ",,,.-".len() + usize::from(decimals)
            } else {
                shown.len() - "[]".len() + shown.matches(',').count()
            };
            loses_point || written > LONGEST_FIELD
        }
        _ => false,
    }
}

/// The stored bits of a number near `x`.
fn stored(x: f64) -> u64 {
    let word = Format::Ieee.convert(Word::from_f64(x), Format::Mbf48).unwrap_or_default();
    u64::from_str_radix(&hex(word), 16).unwrap_or(0)
}

impl Questions {
    pub fn new(topic: Topic, seed: u64) -> Self {
        Self { topic, state: crate::chance::first_state(&topic.name(), seed) }
    }

    fn question(&mut self) -> String {
        let one = |x: u64| format!("{x:012X}");
        let two = |(x, y)| format!("{} {}", one(x), one(y));
        match self.topic.kind {
            Kind::Operate(Operator::Power) => two(self.power()),
            Kind::Operate(_) | Kind::Compare => two(self.pair()),
            Kind::Apply(function) => one(self.argument(function)),
            Kind::Logical | Kind::Integer => one(self.argument(Function::Floor)),
            Kind::Print | Kind::Limit => one(self.number()),
            Kind::Precision => format!("{} {}", one(self.number()), self.among(0..=11)),
            Kind::Using => format!("{} {} {}", one(self.number()), self.pick(&[0, 0, 1, 4]), self.picture()),
            Kind::Seed | Kind::Rnd => one(self.number().max(1 << WIDTH) | SIGN),
            Kind::Constant => format!("\"{}\"", self.numeral()),
            Kind::Read => format!("\"{}{}\"", self.pick(&["", "", "-", "+", " - "]), self.decimal()),
            Kind::Val => {
                let sign = self.pick(&["", "", "", "", "-", "-", "+", " ", " - ", "--"]);
                format!("\"{sign}{}{}\"", self.numeral(), self.pick(&["", "", "", " ", "X", ".5", "e2", "D2", "E"]))
            }
        }
    }

    /// A number with this exponent. Runs of zeros and ones make ties, and zero bytes trip the PC 100's product.
    fn with_exponent(&mut self, exponent: i64) -> u64 {
        let low_bits = |count: i64| (1_u64 << count) - 1;
        let run = low_bits(self.among(0..=WIDTH)) & !low_bits(self.pick(&[0, 0, 1, 2, 7, 8, 16, 20]));
        let fraction = match self.among(0..=9) {
            0 => self.pick(&[0, 0, 1, 2, 128, 256, !0, !1, !127, !255]),
            1..=3 => self.bits() & !run,
            4 | 5 => self.bits() | run,
            _ => self.bits(),
        };
        ((exponent.clamp(1, 255) as u64) << WIDTH) | self.pick(&[0, SIGN]) | (fraction % SIGN)
    }

    /// A little away from `bits`, or often `bits` itself.
    fn beside(&mut self, bits: u64) -> u64 {
        let reach = self.pick(&[0, 0, 0, 1, 4, 200, 1000]);
        let moved = bits.wrapping_add_signed(self.among(-reach..=reach));
        if bits != 0 && (1..=255).contains(&(moved >> WIDTH)) { moved } else { bits }
    }

    fn number(&mut self) -> u64 {
        let x = match self.among(0..=19) {
            0 => self.pick(&[0.0, 0.0, 1.0, -1.0, 0.5]),
            1 | 2 => self.whole(25),
            3..=5 => self.whole(36) / 10_f64.powi(self.among(0..=12) as i32),
            6 => {
                let nines = 10.0 - 5.0 / 10_f64.powi(self.among(1..=12) as i32);
                self.pick(&[1.0, -1.0, 5.0, nines, -nines]) * 10_f64.powi(self.among(-15..=17) as i32)
            }
            choice => {
                let exponent = match choice {
                    7 => self.pick(&[1, 2, 3, 4, 5, 252, 253, 254, 255]),
                    8 | 9 => self.among(1..=255),
                    10..=14 => self.among(100..=130 + WIDTH),
                    _ => self.among(120..=140),
                };
                return self.with_exponent(exponent);
            }
        };
        self.beside(stored(x))
    }

    fn pair(&mut self) -> (u64, u64) {
        let extreme = self.pick(&[1, 2, 3, 254, 255, 255]);
        let a = if self.one_in(6) { self.with_exponent(extreme) } else { self.number() };
        let exponent = (a >> WIDTH) as i64;
        let (centre, reach) = match self.among(0..=11) {
            0 => return (a, self.beside(a)),
            1 => return (a, self.beside(a ^ SIGN) * u64::from(a != 0)),
            2 => return (a & !0xFFFF, self.beside(a | 0xFFFF) * u64::from(a != 0)),
            3 | 4 => return (a, self.number()),
            5 => (exponent, 2),
            6 => (exponent + self.pick(&[-WIDTH, WIDTH]), 2),
            // Products and quotients at the ends of the range.
            7 => (if exponent < 128 { 128 - exponent } else { 384 - exponent }, 3),
            8 => (if exponent < 128 { exponent + 127 } else { exponent - 127 }, 3),
            _ => (exponent, WIDTH + 2),
        };
        let exponent = centre + self.among(-reach..=reach);
        (a, self.with_exponent(exponent))
    }

    fn power(&mut self) -> (u64, u64) {
        match self.among(0..=9) {
            0 | 1 => (self.number(), self.number()),
            2..=5 => (self.number(), stored(self.whole(4))),
            6 => {
                // Results at the ends of the range.
                let (base, binades) = (self.whole(12) / 8.0, self.pick(&[126.0, 127.0, 128.0, -127.0, -128.0]));
                (stored(base), self.beside(stored(binades / base.abs().log2())))
            }
            7 => {
                let base = self.pick(&[1.0, -1.0]);
                (self.beside(stored(base)), stored(self.whole(44)))
            }
            _ => (stored(self.whole(20).abs() / 100.0), stored(self.whole(12) / 300.0)),
        }
    }

    fn argument(&mut self, function: Function) -> u64 {
        use Function::*;
        let x = match function {
            _ if self.one_in(2) => return self.number(),
            Sqrt | Log if self.one_in(8) => self.pick(&[1.0, 0.5_f64.sqrt(), 2.0_f64.sqrt()]),
            Sqrt | Log => self.whole(24).abs().powi(self.pick(&[1, 2, -1])),
            Exp if self.one_in(3) => self.among(-130..=130) as f64 * LN_2,
            Exp => self.among(-9_000_000..=9_000_000) as f64 / 1e5,
            Sin | Cos | Tan if self.one_in(3) => self.whole(36) * FRAC_PI_4,
            Sin | Cos | Tan | Atan => self.among(-700_000..=700_000) as f64 / 1e5,
            _ if self.one_in(8) => {
                self.pick(&[32767.5, 32768.0, 32768.0 + 1.0 / 2048.0, 65536.0]) * self.pick(&[1., -1.])
            }
            _ => self.whole(18) / 2.0,
        };
        self.beside(stored(x))
    }

    /// An unsigned number in any spelling.
    fn numeral(&mut self) -> String {
        if !self.topic.formats.single.has_guard() && self.one_in(12) {
            return format!("&{}", self.digits(b"000123456789ABCDEF ", 6).replace("DEF", "DE F"));
        }
        self.decimal()
    }

    fn decimal(&mut self) -> String {
        let most = self.pick(&[2, 2, 3, 3, 4, 4, 5, 7, 10, 13, 20]);
        let alphabet = self.pick(&[&b"0123456789"[..], b"0123456789", b"0123456789 ", b"0001", b"9999995"]);
        let mut text = match self.among(0..=39) {
            0 => {
                let (border, exponent) = self.pick(&[("1.70141183", "E38"), ("2.93873587", "E-39")]);
                return format!("{border}{}{exponent}", self.digits(b"0123456789", 4));
            }
            1..=6 => format!(".{}", self.digits(alphabet, most)),
            choice => {
                let whole = format!("{}{}", self.among(0..=9), self.digits(alphabet, most));
                if choice < 20 { whole } else { format!("{whole}.{}", self.digits(alphabet, most)) }
            }
        };
        if self.one_in(3) {
            let most = self.pick(&[9, 9, 9, 20, 40, 45, 300]);
            text += self.pick(&["E", "E", "E+", "E-", "E-", " E - "]);
            text += &self.among(0..=most).to_string();
        }
        text
    }
}
