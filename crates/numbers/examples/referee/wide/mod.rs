//! The PC 100 and TDL as referees.

mod dialogue;
mod questions;

use crate::Subject;
use crate::wide_topics::{Kind, Topic};
use std::io;

impl Subject for Topic {
    const BATCH: usize = 5000;

    fn name(self) -> String {
        self.name()
    }

    fn questions(self, seed: u64) -> impl Iterator<Item = String> {
        questions::Questions::new(self, seed)
    }

    fn sample(self, seed: u64) -> Vec<String> {
        let size = match self.kind {
            Kind::Operate(_) | Kind::Using => 120,
            Kind::Compare | Kind::Print | Kind::Precision | Kind::Val => 80,
            _ => 30,
        };
        self.questions(seed).take(size).collect()
    }

    fn theirs(self, command: &[String], questions: &[String]) -> io::Result<Vec<String>> {
        dialogue::ask(command, self, questions)
    }

    fn ours(self, question: &str) -> String {
        self.answer(question)
    }
}
