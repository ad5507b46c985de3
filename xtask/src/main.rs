//! Jobs for mundart's developers, run as `cargo xtask JOB`. Each is a module, with a row in [`JOBS`].

mod cross;
mod dist;
mod peeks;
mod referee;
mod systems;
mod tools;
mod web;

use std::{env, error::Error, process::ExitCode};

/// How a job ends.
type Ending = Result<ExitCode, Box<dyn Error>>;

struct Job {
    name: &'static str,
    purpose: &'static str,
    /// Takes the words after the name.
    run: fn(&[String]) -> Ending,
}

const JOBS: &[Job] = &[
    Job { name: "cross", purpose: "test the builds for Windows and ARM under Wine and qemu-user", run: cross::run },
    Job { name: "dist", purpose: "build all that a release offers, in target/dist", run: dist::run },
    Job { name: "peeks", purpose: "compare programs that peek and poke with an original", run: peeks::run },
    Job { name: "referee", purpose: "compare the arithmetic with that of an original", run: referee::run },
    Job { name: "web", purpose: "build the web page, target/web/index.html", run: web::run },
];

fn main() -> ExitCode {
    let words: Vec<String> = env::args().skip(1).collect();
    let Some(job) = JOBS.iter().find(|job| words.first().is_some_and(|name| name == job.name)) else {
        eprintln!("usage: cargo xtask JOB");
        JOBS.iter().for_each(|job| eprintln!("  {:10}{}", job.name, job.purpose));
        return ExitCode::from(2);
    };
    (job.run)(&words[1..]).unwrap_or_else(|error| {
        eprintln!("{}: {error}", job.name);
        ExitCode::FAILURE
    })
}
