//! Compares this crate with BASIC-80 5.21 on random questions, and records the sample for the tests.
//!
//! ```text
//! cargo run --release -p mundart-numbers --example referee -- [OPTION]... COMMAND...
//! ```
//!
//! `COMMAND` must start the original with standard input as its keyboard and standard output as its screen,
//! echo included. It is started once for each batch of questions.

mod dialogue;
mod landmarks;
mod questions;
#[path = "../../tests/topics/mod.rs"]
mod topics;

use questions::Questions;
use std::{env, error::Error, fmt::Write, fs, process::ExitCode};
use topics::{Topic, Type, is_single_only};

const USAGE: &str = "usage: referee [--count N] [--seed N] [--only TEXT] [--record FILE] COMMAND...
  --count N      questions for each topic (100000)
  --seed N       which questions (0)
  --only TEXT    just the topics whose names contain TEXT
  --record FILE  write a small sample of the original's answers instead of comparing";

/// Questions for one start of the original.
const BATCH: usize = 1000;
/// Disagreements shown for each topic.
const SHOWN: usize = 8;

fn main() -> Result<ExitCode, Box<dyn Error>> {
    let arguments: Vec<String> = env::args().skip(1).collect();
    let (mut count, mut seed, mut only, mut sample_file) = (100_000, 0, "", None);
    let mut command = &arguments[..];
    while let [option, value, rest @ ..] = command
        && option.starts_with("--")
    {
        match option.as_str() {
            "--count" => count = value.parse()?,
            "--seed" => seed = value.parse()?,
            "--only" => only = value,
            "--record" => sample_file = Some(value),
            _ => break,
        }
        command = rest;
    }
    if command.first().is_none_or(|word| word.starts_with("--")) {
        eprintln!("{USAGE}");
        return Ok(ExitCode::from(2));
    }

    let topics = Topic::all().into_iter().filter(|topic| topic.name().contains(only));
    if let Some(path) = sample_file {
        fs::write(path, record(topics, seed, command)?)?;
        return Ok(ExitCode::SUCCESS);
    }
    let mut agreed = true;
    for topic in topics {
        agreed &= compare(topic, count, seed, command)?;
    }
    Ok(if agreed { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

fn compare(topic: Topic, count: usize, seed: u64, command: &[String]) -> Result<bool, Box<dyn Error>> {
    let questions: Vec<String> = Questions::new(topic, seed).take(count).collect();
    let (mut messages, mut wrong) = (0, 0);
    for batch in questions.chunks(BATCH) {
        for (question, theirs) in batch.iter().zip(dialogue::ask(command, topic, batch)?) {
            let ours = topic.answer(question);
            if ours == theirs {
                messages += usize::from(["Overflow", "Division", "Illegal", "Syntax"].iter().any(|m| ours.contains(m)));
            } else {
                wrong += 1;
                if wrong <= SHOWN {
                    println!("  {question}\n    original {theirs}\n    ours     {ours}");
                }
            }
        }
    }
    let same = count - wrong;
    println!("{:18} {same:7} same ({messages} with a message), {wrong} different", topic.name());
    Ok(wrong == 0)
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

fn record(topics: impl Iterator<Item = Topic>, seed: u64, command: &[String]) -> Result<String, Box<dyn Error>> {
    let mut sample = String::from("# Recorded from BASIC-80 5.21 by the `referee` example. Do not edit.\n");
    for topic in topics {
        writeln!(sample, "\n{}", topic.name())?;
        let questions: Vec<String> =
            landmarks::of(topic).chain(Questions::new(topic, seed).take(sample_size(topic))).collect();
        for (question, answer) in questions.iter().zip(dialogue::ask(command, topic, &questions)?) {
            writeln!(sample, "{question}\t{answer}")?;
        }
    }
    Ok(sample)
}
