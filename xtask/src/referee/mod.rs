//! Compares `mundart-numbers` with an original on random questions, and records the sample for the tests.
//!
//! ```text
//! cargo xtask referee [OPTION]... COMMAND...
//! ```
//!
//! `COMMAND` must start the original with standard input as its keyboard and standard output as its screen,
//! echo included. It is started once for each batch of questions. To ask the PC 100 about `ATN`, the variable
//! `ATN_SET_UP` must name a file with the set-up program of its manual.
//!
//! For `basc`, `COMMAND` must run the CP/M program that is named after it, with the command line after that. The disk
//! must hold `BASC.COM`, `L80.COM`, `BASLIB.REL`, `BCLOAD` and `BRUN.COM`.

mod basic80;
pub mod chance;
pub mod console;
mod operands;
#[path = "../../../crates/numbers/tests/topics/mod.rs"]
mod topics;
mod wide;
#[path = "../../../crates/numbers/tests/wide_topics/mod.rs"]
mod wide_topics;

use crate::Ending;
use chance::Chance;
use console::Original;
use mundart_numbers::{Formats, Release};
use std::{env, error::Error, fmt::Write, fs, io, iter, process::ExitCode};
use topics::Topic;

const USAGE: &str = "usage: cargo xtask referee [OPTION]... COMMAND...
  --dialect NAME which original COMMAND starts: scp (the default), mbasic, mbasic4, basc, pc100 or tdl
  --disk FOLDER  where COMMAND runs, and T.BAS, T.REL, T.COM and T.DAT are written (the temporary folder)
  --count N      questions for each topic (100000)
  --seed N       which questions (0)
  --only TEXT    just the topics whose names contain TEXT, or one of its parts between commas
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
    fn theirs(self, original: Original, questions: &[String]) -> io::Result<Vec<String>>;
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
    original: Original<'a>,
}

pub fn run(arguments: &[String]) -> Ending {
    let (mut dialect, mut count, mut seed, mut only, mut sample_file) = ("scp", 100_000, 0, "", None);
    let (mut command, mut disk) = (arguments, env::temp_dir());
    while let [option, value, rest @ ..] = command {
        match option.as_str() {
            "--dialect" => dialect = value,
            "--disk" => disk = value.into(),
            "--count" => count = value.parse()?,
            "--seed" => seed = value.parse()?,
            "--only" => only = value,
            "--record" => sample_file = Some(value.as_str()),
            _ => break,
        }
        command = rest;
    }
    let has_command = command.first().is_some_and(|word| !word.starts_with("--"));
    let job = Job { count, seed, only, sample_file, original: Original { command, disk: &disk } };
    match has_command.then_some(dialect) {
        Some("scp") => work(job, "BASI", Topic::all(Release::V52)),
        Some("mbasic") => work(job, "BASIC-80 5.21", Topic::all(Release::V521)),
        Some("mbasic4") => work(job, "BASIC-80 4.51", Topic::all(Release::V451)),
        Some("basc") => work(job, "BASC", Topic::all(Release::Compiled)),
        Some("pc100") => work(job, "the AIM 65's BASIC", wide_topics::Topic::all(Formats::MBF40)),
        Some("tdl") => work(job, "TDL BASIC 2.1", wide_topics::Topic::all(Formats::MBF48)),
        _ => {
            eprintln!("{USAGE}");
            Ok(ExitCode::from(2))
        }
    }
}

fn work(job: Job, title: &str, topics: Vec<impl Subject>) -> Ending {
    let Job { count, seed, only, sample_file, original } = job;
    let topics = topics.into_iter().filter(|topic| only.split(',').any(|part| topic.name().contains(part)));
    if let Some(path) = sample_file {
        fs::write(path, record(title, topics, seed, original)?)?;
        return Ok(ExitCode::SUCCESS);
    }
    let mut agreed = true;
    for topic in topics {
        agreed &= compare(topic, count, seed, original)?;
    }
    Ok(if agreed { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

fn compare<S: Subject>(topic: S, count: usize, seed: u64, original: Original) -> Result<bool, Box<dyn Error>> {
    let questions: Vec<String> = topic.questions(seed).take(count).collect();
    let (mut messages, mut wrong) = (0, 0);
    for batch in questions.chunks(S::BATCH) {
        for (question, theirs) in batch.iter().zip(topic.theirs(original, batch)?) {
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
    title: &str,
    topics: impl Iterator<Item = impl Subject>,
    seed: u64,
    original: Original,
) -> Result<String, Box<dyn Error>> {
    let mut sample = format!("# Recorded from {title} by `cargo xtask referee`. Do not edit.\n");
    for topic in topics {
        writeln!(sample, "\n{}", topic.name())?;
        let questions = topic.sample(seed);
        for (question, answer) in questions.iter().zip(topic.theirs(original, &questions)?) {
            writeln!(sample, "{question}\t{answer}")?;
        }
    }
    Ok(sample)
}
