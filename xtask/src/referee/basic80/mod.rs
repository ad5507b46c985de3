//! BASIC-80 as a referee.

mod dialogue;
mod landmarks;
mod questions;

use super::Subject;
use super::chance::Chance;
use super::topics::{Topic, Type, is_single_only};
use std::io;

impl Subject for Topic {
    const BATCH: usize = 1000;

    fn name(self) -> String {
        self.name()
    }

    fn question(self, chance: &Chance) -> Option<String> {
        questions::question(self, chance)
    }

    fn sample(self, seed: u64) -> Vec<String> {
        landmarks::of(self).chain(self.questions(seed).take(sample_size(self))).collect()
    }

    fn theirs(self, command: &[String], questions: &[String]) -> io::Result<Vec<String>> {
        dialogue::ask(command, self, questions)
    }

    fn ours(self, question: &str) -> String {
        self.answer(question)
    }
}

/// How many questions the sample has. Topics with rules of their own get the most.
fn sample_size(topic: Topic) -> usize {
    match topic {
        Topic::Using(Type::Single) => 300,
        Topic::Operate(Type::Single, _) | Topic::Constant | Topic::Print(Type::Single) => 150,
        Topic::Operate(Type::Integer, _) | Topic::Apply(Type::Integer, _) | Topic::Convert(Type::Integer, _) => 10,
        Topic::Apply(Type::Double, function) if is_single_only(function) => 10,
        Topic::Compare(_) | Topic::Print(Type::Integer) | Topic::Using(Type::Integer) | Topic::Read(_) => 30,
        _ => 70,
    }
}
