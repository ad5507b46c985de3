//! Compares `mundart-numbers` with an original on random questions, and records the sample for the tests.
//!
//! ```text
//! cargo xtask referee [OPTION]... COMMAND...
//! ```
//!
//! `COMMAND` must start the original with standard input as its keyboard and standard output as its screen,
//! echo included. It is started once for each batch of questions. To ask the PC 100 about `ATN`, the variable
//! `ATN_SET_UP` must name a file with the set-up program of its manual.

mod basic80;
mod chance;
mod console;
mod operands;
#[path = "../../../crates/numbers/tests/topics/mod.rs"]
mod topics;
mod wide;
#[path = "../../../crates/numbers/tests/wide_topics/mod.rs"]
mod wide_topics;

use crate::Ending;
use chance::Chance;
use mundart_numbers::Formats;
use std::{error::Error, fmt::Write, fs, io, iter, process::ExitCode};
use topics::Topic;

const USAGE: &str = "usage: cargo xtask referee [OPTION]... COMMAND...
  --dialect NAME which original COMMAND starts: scp (BASIC-80 5.21, the default), pc100 or tdl
  --count N      questions for each topic (100000)
  --seed N       which questions (0)
  --only TEXT    just the topics whose names contain TEXT
  --record FILE  write a small sample of the original's answers instead of comparing";

/// Disagreements shown for each topic.
const SHOWN: usize = 8;

/// One kind of question to one original.
trait Subject: Copy {
    /// Questions for one start of the original.
    const BATCH: usize;

    fn name(self) -> String;
    /// A random question, unless it meets a known difference.
    fn question(self, chance: &Chance) -> Option<String>;
    /// The questions to record for the tests.
    fn sample(self, seed: u64) -> Vec<String>;
    fn theirs(self, command: &[String], questions: &[String]) -> io::Result<Vec<String>>;
    fn ours(self, question: &str) -> String;

    /// An endless, repeatable supply.
    fn questions(self, seed: u64) -> impl Iterator<Item = String> {
        let chance = Chance::new(&self.name(), seed);
        iter::repeat_with(move || self.question(&chance)).flatten()
    }
}

/// What the command line asks for.
struct Job<'a> {
    count: usize,
    seed: u64,
    only: &'a str,
    sample_file: Option<&'a str>,
    command: &'a [String],
}

pub fn run(arguments: &[String]) -> Ending {
    let (mut dialect, mut count, mut seed, mut only, mut sample_file) = ("scp", 100_000, 0, "", None);
    let mut command = arguments;
    while let [option, value, rest @ ..] = command
        && option.starts_with("--")
    {
        match option.as_str() {
            "--dialect" => dialect = value,
            "--count" => count = value.parse()?,
            "--seed" => seed = value.parse()?,
            "--only" => only = value,
            "--record" => sample_file = Some(value.as_str()),
            _ => break,
        }
        command = rest;
    }
    let has_command = command.first().is_some_and(|word| !word.starts_with("--"));
    let job = Job { count, seed, only, sample_file, command };
    match dialect {
        "scp" if has_command => work(job, "BASIC-80 5.21", Topic::all()),
        "pc100" if has_command => work(job, "the AIM 65's BASIC", wide_topics::Topic::all(Formats::MBF40)),
        "tdl" if has_command => work(job, "TDL BASIC 2.1", wide_topics::Topic::all(Formats::MBF48)),
        _ => {
            eprintln!("{USAGE}");
            Ok(ExitCode::from(2))
        }
    }
}

fn work(job: Job, original: &str, topics: Vec<impl Subject>) -> Ending {
    let Job { count, seed, only, sample_file, command } = job;
    let topics = topics.into_iter().filter(|topic| topic.name().contains(only));
    if let Some(path) = sample_file {
        fs::write(path, record(original, topics, seed, command)?)?;
        return Ok(ExitCode::SUCCESS);
    }
    let mut agreed = true;
    for topic in topics {
        agreed &= compare(topic, count, seed, command)?;
    }
    Ok(if agreed { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

fn compare<S: Subject>(topic: S, count: usize, seed: u64, command: &[String]) -> Result<bool, Box<dyn Error>> {
    let questions: Vec<String> = topic.questions(seed).take(count).collect();
    let (mut messages, mut wrong) = (0, 0);
    for batch in questions.chunks(S::BATCH) {
        for (question, theirs) in batch.iter().zip(topic.theirs(command, batch)?) {
            let ours = topic.ours(question);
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

fn record(
    original: &str,
    topics: impl Iterator<Item = impl Subject>,
    seed: u64,
    command: &[String],
) -> Result<String, Box<dyn Error>> {
    let mut sample = format!("# Recorded from {original} by `cargo xtask referee`. Do not edit.\n");
    for topic in topics {
        writeln!(sample, "\n{}", topic.name())?;
        let questions = topic.sample(seed);
        for (question, answer) in questions.iter().zip(topic.theirs(command, &questions)?) {
            writeln!(sample, "{question}\t{answer}")?;
        }
    }
    Ok(sample)
}
