//! Random questions for the PC 100 and TDL. A number is made in TDL's stored form, which suits both.

use crate::referee::chance::Chance;
use crate::referee::operands::Operands;
use crate::referee::topics::parse_picture;
use crate::referee::wide_topics::{Kind, Topic, number};
use mundart_numbers::{Format, Function, Operator, Word};

/// Any more characters may overrun TDL's buffer so far that it crashes.
const LONGEST_FIELD: usize = 28;

pub fn question(topic: Topic, chance: &Chance) -> Option<String> {
    let operands = Operands::new(chance, Format::Mbf48);
    let one = |x: u64| format!("{x:012X}");
    let two = |pair: [u64; 2]| pair.map(one).join(" ");
    let decimal = || chance.decimal(20, &["E", "E", "E", " E"]);
    let numeral = || match !topic.formats.single.has_guard() && chance.one_in(12) {
        true => format!("&{}", chance.digits(b"000123456789ABCDEF ", 6).replace("DEF", "DE F")),
        false => decimal(),
    };
    let question = match topic.kind {
        Kind::Operate(Operator::Power) => two(operands.power()),
        Kind::Operate(_) | Kind::Compare => two(operands.pair()),
        Kind::Apply(function) => one(operands.argument(function)),
        Kind::Logical | Kind::Integer => one(operands.argument(Function::Floor)),
        Kind::Print | Kind::Limit => one(operands.number()),
        Kind::Precision => format!("{} {}", one(operands.number()), chance.among(0..=11)),
        Kind::Using => format!("{} {} {}", one(operands.number()), chance.pick(&[0, 0, 1, 4]), chance.picture()),
        Kind::Seed | Kind::Rnd => one(operands.negative()),
        Kind::Constant => format!("\"{}\"", numeral()),
        Kind::Read => format!("\"{}{}\"", chance.pick(&["", "", "-", "+", " - "]), decimal()),
        Kind::Val => {
            let sign = chance.pick(&["", "", "", "", "-", "-", "+", " ", " - ", "--"]);
            format!("\"{sign}{}{}\"", numeral(), chance.pick(&["", "", "", " ", "X", ".5", "e2", "D2", "E"]))
        }
    };
    (!is_known_difference(topic, &question)).then_some(question)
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
