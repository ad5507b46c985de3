//! Random questions for BASIC-80.

use crate::referee::chance::Chance;
use crate::referee::operands::Operands;
use crate::referee::topics::{Kind, Topic, Type, goes_on, operand, parse_picture};
use mundart_numbers::{Format, Function, Operator, Outcome, Release, Word};

pub fn question(topic: Topic, chance: &Chance) -> Option<String> {
    let draws = || if chance.one_in(50) { chance.among(160..=360) } else { chance.among(0..=9) };
    let number = |kind| words(kind, chance, |it| [it.number()]);
    let question = match topic.kind {
        Kind::Operate(kind, Operator::Power) => words(kind, chance, |it| it.power()),
        Kind::Operate(kind, _) | Kind::Compare(kind) => words(kind, chance, |it| it.pair()),
        Kind::Apply(kind, function) => words(kind, chance, |it| [it.argument(function)]),
        Kind::Convert(kind, Type::Integer) => words(kind, chance, |it| [it.argument(Function::Floor)]),
        Kind::Convert(kind, _) | Kind::Print(kind) => number(kind),
        Kind::Using(kind) => format!("{} {}", number(kind), chance.picture()),
        Kind::Rnd => format!("{},{:X}", number(Type::Single), draws()),
        Kind::Randomize => format!("{},{:X}", number(Type::Integer), draws()),
        Kind::Constant => format!("\"{}\"", numeral(chance)),
        Kind::Val | Kind::Read(_) => {
            format!("\"{}{}\"", chance.pick(&["", "", "", "-", "-", "+", " ", " - "]), numeral(chance))
        }
    };
    (!is_known_difference(topic, &question)).then_some(question)
}

/// Whether the answer is one of the known differences in `docs/numbers.md`.
pub fn is_known_difference(topic: Topic, question: &str) -> bool {
    [derails, depends_on_address, divides_zero, hangs].iter().any(|test| test(topic, question))
}

/// The 16-bit words of the numbers that `choose` picks, or of as many integers.
fn words<const N: usize>(kind: Type, chance: &Chance, choose: impl Fn(Operands) -> [u64; N]) -> String {
    let numbers = match kind {
        Type::Integer => [(); N].map(|()| integer(chance).cast_unsigned().into()),
        _ => choose(Operands::new(chance, kind.format(Release::V521))),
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

/// Whether `EXP` or `^` would come to between 2¹²⁷ and 2¹²⁸. Version 5 then prints `Overflow` and loses its
/// way: it reports a false syntax error, ends the program or crashes. Such questions are not asked.
fn derails(topic: Topic, question: &str) -> bool {
    let format = Format::Mbf32(topic.release);
    let single = |outcome: Outcome| outcome.unwrap_or_else(|exception| exception.substitute().unwrap_or_default());
    let operand =
        |kind: Type, index| single(kind.format(topic.release).convert(operand(question, kind, index), format));
    let apply = |function, x| single(format.apply(function, x));
    let times = |a, b| single(format.operate(Operator::Multiply, a, b));
    let logarithm = match topic.kind {
        _ if !goes_on(topic.release) => return false,
        Kind::Apply(kind, Function::Exp) => operand(kind, 0),
        Kind::Operate(kind, Operator::Power) => {
            times(apply(Function::Log, apply(Function::Abs, operand(kind, 0))), operand(kind, 1))
        }
        _ => return false,
    };
    (127.0..128.0).contains(&times(logarithm, Word::from_f64(std::f32::consts::LOG2_E.into())).f64())
}

/// Whether the original aligns a field with an exponent by a stale pointer, so that the answer depends on where the
/// statement lies in memory. Version 5 does so for a zero in a field like `.#######^^^^`, with more decimals than its
/// type has digits. 4.51 does so for any number, and also if it has too many digits before the point and none after.
fn depends_on_address(topic: Topic, question: &str) -> bool {
    let Kind::Using(kind) = topic.kind else { return false };
    let picture = parse_picture(question.rsplit(' ').next().unwrap_or(""));
    let (digits, decimals) = (if kind == Type::Double { 16 } else { 6 }, i32::from(picture.decimals.unwrap_or(0)));
    let whole = i32::from(picture.before) - i32::from(!question.ends_with(['+', '-']));
    let is_old = topic.release == Release::V451;
    let lacks_point = whole < 0 && decimals > digits && (is_old || operand(question, kind, 0) == Word::ZERO);
    picture.exponent && (lacks_point || (is_old && whole > digits && decimals == 0))
}

/// Whether a double zero is divided in 4.51, which takes its leftover bytes for a number.
fn divides_zero(topic: Topic, question: &str) -> bool {
    matches!((topic.release, topic.kind), (Release::V451, Kind::Operate(Type::Double, Operator::Divide)))
        && operand(question, Type::Double, 0) == Word::ZERO
}

/// Whether a double is too large for a single in BASC, which does not come back from that error.
fn hangs(topic: Topic, question: &str) -> bool {
    let (single, double) = (Format::Mbf32(topic.release), Format::Mbf64(topic.release));
    matches!((topic.release, topic.kind), (Release::Compiled, Kind::Convert(Type::Double, _)))
        && double.convert(operand(question, Type::Double, 0), single).is_err()
}
