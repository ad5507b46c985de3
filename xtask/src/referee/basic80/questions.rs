//! Random questions for BASIC-80.

use crate::referee::chance::Chance;
use crate::referee::operands::Operands;
use crate::referee::topics::{Topic, Type, operand};
use mundart_numbers::{Format, Function, Operator, Outcome, Word};

pub fn question(topic: Topic, chance: &Chance) -> Option<String> {
    let draws = || if chance.one_in(50) { chance.among(160..=360) } else { chance.among(0..=9) };
    let number = |kind| words(kind, chance, |it| [it.number()]);
    let question = match topic {
        Topic::Operate(kind, Operator::Power) => words(kind, chance, |it| it.power()),
        Topic::Operate(kind, _) | Topic::Compare(kind) => words(kind, chance, |it| it.pair()),
        Topic::Apply(kind, function) => words(kind, chance, |it| [it.argument(function)]),
        Topic::Convert(kind, Type::Integer) => words(kind, chance, |it| [it.argument(Function::Floor)]),
        Topic::Convert(kind, _) | Topic::Print(kind) => number(kind),
        Topic::Using(kind) => format!("{} {}", number(kind), chance.picture()),
        Topic::Rnd => format!("{},{:X}", number(Type::Single), draws()),
        Topic::Randomize => format!("{},{:X}", number(Type::Integer), draws()),
        Topic::Constant => format!("\"{}\"", numeral(chance)),
        Topic::Val | Topic::Read(_) => {
            format!("\"{}{}\"", chance.pick(&["", "", "", "-", "-", "+", " ", " - "]), numeral(chance))
        }
    };
    (!derails(topic, &question) && !depends_on_address(topic, &question)).then_some(question)
}

/// The 16-bit words of the numbers that `choose` picks, or of as many integers.
fn words<const N: usize>(kind: Type, chance: &Chance, choose: impl Fn(Operands) -> [u64; N]) -> String {
    let numbers = match kind {
        Type::Integer => [(); N].map(|()| integer(chance).cast_unsigned().into()),
        _ => choose(Operands::new(chance, kind.format())),
    };
    let words = numbers.iter().flat_map(|bits| (0..kind.words()).rev().map(move |index| (bits >> (16 * index)) as u16));
    words.map(|word| format!("{word:X}")).collect::<Vec<_>>().join(",")
}

fn integer(chance: &Chance) -> i16 {
    if chance.one_in(20) { chance.pick(&[0, 32767, -32768, 16384, -256, 128, 181]) } else { chance.whole(15) as i16 }
}

/// An unsigned number in any spelling, and sometimes something after it.
fn numeral(chance: &Chance) -> String {
    let mut text = match chance.among(0..=24) {
        0 => format!("{}{}", chance.pick(&["&H", "&h"]), chance.digits(b"0123456789ABCDEFaf", 5)),
        1 => format!("{}{}", chance.pick(&["&", "&O", "&o"]), chance.digits(b"0001112345677012345678 ", 7)),
        _ => chance.decimal(45, &["E", "E", "E", "D", "D", "e", "d", " E "]),
    };
    if !text.contains(['&', 'E', 'D', 'e', 'd']) && chance.one_in(3) {
        text += chance.pick(&["%", "!", "#", " !", "E", "D+"]);
    }
    if chance.one_in(8) {
        text += chance.pick(&[" ", "  ", ")", " )", " ELSE", " EQV", "ELSE", "eqv", " X"]);
    }
    text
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
