//! BASIC-80 as a referee.

mod bulk;
mod compiler;
mod dialogue;
mod landmarks;
mod questions;

use super::Subject;
use super::chance::Chance;
use super::console::Original;
use super::topics::{Kind, Topic, Type, is_single_only};
use std::io;

impl Subject for Topic {
    const BATCH: usize = 5000;

    fn name(self) -> String {
        self.name()
    }

    fn question(self, chance: &Chance) -> Option<String> {
        questions::question(self, chance)
    }

    fn sample(self, seed: u64) -> Vec<String> {
        let landmarks = landmarks::of(self).filter(|question| !questions::is_known_difference(self, question));
        landmarks.chain(self.questions(seed).take(sample_size(self))).collect()
    }

    fn theirs(self, original: Original, questions: &[String]) -> io::Result<Vec<String>> {
        let Some(formula) = bulk::Formula::of(self) else { return dialogue::ask(original, self, questions) };
        // The trap that the bulk needs would hide the value that follows a message.
        let is_plain = |question: &String| !self.answer(question).contains(';');
        let (plain, other): (Vec<String>, _) = questions.iter().cloned().partition(is_plain);
        let mut plain = bulk::ask(original, self.release, &formula, &plain)?.into_iter();
        let mut other = dialogue::ask(original, self, &other)?.into_iter();
        Ok(questions
            .iter()
            .filter_map(|question| if is_plain(question) { plain.next() } else { other.next() })
            .collect())
    }

    fn ours(self, question: &str) -> String {
        self.answer(question)
    }
}

/// How many questions the sample has. Topics with rules of their own get the most.
fn sample_size(topic: Topic) -> usize {
    match topic.kind {
        Kind::Using(Type::Single) => 300,
        Kind::Operate(Type::Single, _) | Kind::Constant | Kind::Print(Type::Single) => 150,
        Kind::Operate(Type::Integer, _) | Kind::Apply(Type::Integer, _) | Kind::Convert(Type::Integer, _) => 10,
        Kind::Apply(Type::Double, function) if is_single_only(function) => 10,
        Kind::Compare(_) | Kind::Print(Type::Integer) | Kind::Using(Type::Integer) | Kind::Read(_) => 30,
        _ => 70,
    }
}
