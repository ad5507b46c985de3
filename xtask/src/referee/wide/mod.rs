//! The PC 100 and TDL as referees.

mod dialogue;
mod questions;

use super::Subject;
use super::chance::Chance;
use super::console::Original;
use super::wide_topics::{Kind, Topic};
use mundart_numbers::Operator;
use std::io;

/// Questions on quirks that a small random sample may miss.
fn landmarks(kind: Kind) -> &'static [&'static str] {
    match kind {
        // A stray carry; a difference in the guard byte alone; an operand just out of reach.
        Kind::Operate(Operator::Add) => {
            &["810000000000 810000000001", "810000000000 8180000000FF", "810000000000 58C000000000"]
        }
        // Two zero bytes in a row; overflow by the exponents alone.
        Kind::Operate(Operator::Multiply) => &["814000000000 810000005500", "FF0000000000 810000000000"],
        // A lost sign; exponents that wrap round.
        Kind::Operate(Operator::Divide) => {
            &["01C000000000 810000000000", "FF4000000000 800000000000", "FF4000000000 7F0000000000"]
        }
        // The lost carry, from both sides.
        Kind::Compare => &["810000000000 81000000FF80", "810000010000 81000000FF80"],
        Kind::Logical | Kind::Integer => &["908000000000", "908000002000", "918000000000", "838000000004"],
        Kind::Limit => &["807FFFFFFF80", "807FFFFFFF7F"],
        _ => &[],
    }
}

impl Subject for Topic {
    const BATCH: usize = 5000;

    fn name(self) -> String {
        self.name()
    }

    fn question(self, chance: &Chance) -> Option<String> {
        questions::question(self, chance)
    }

    fn sample(self, seed: u64) -> Vec<String> {
        let size = match self.kind {
            Kind::Operate(_) | Kind::Using => 120,
            Kind::Compare | Kind::Print | Kind::Precision | Kind::Val => 80,
            _ => 30,
        };
        landmarks(self.kind).iter().map(|&question| question.into()).chain(self.questions(seed).take(size)).collect()
    }

    fn theirs(self, original: Original, questions: &[String]) -> io::Result<Vec<String>> {
        dialogue::ask(original, self, questions)
    }

    fn ours(self, question: &str) -> String {
        self.answer(question)
    }
}
