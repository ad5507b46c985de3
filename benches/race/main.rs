//! Times `mundart` on the programs in `benches/programs`, and prints tables in Markdown.
//!
//! Usage: `cargo bench --bench race [SECONDS]`, where `SECONDS` is the least processor time of one measurement.

mod timing;

use std::error::Error;
use std::path::{Path, PathBuf};
use std::process::Command;
use tempfile::TempDir;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// Each is a folder and programs in it. They run in every dialect of [`ROWS`], and its `limit.c` does the same work.
const SETS: [(&str, &str); 3] = [
    (".", "sieve mandel queens matrix sort series strings"),
    ("wider", "crc dice digits euclid gauss hanoi heat invoice knight life machine names orbit quick simpson walk"),
    ("aside", "calendar noughts paths poker roman runge spigot trend"),
];
/// Each is a name, a dialect and its numbers.
const ROWS: [[&str; 3]; 4] =
    [["ieee", "scp", "ieee"], ["scp", "scp", "original"], ["pc100", "pc100", "original"], ["tdl", "tdl", "original"]];
/// Programs for one dialect, which comes second.
const OTHERS: [[&str; 2]; 9] = [
    ["defint", "scp"],
    ["doubles", "scp"],
    ["functions", "scp"],
    ["report", "scp"],
    ["tangle", "scp"],
    ["trap", "scp"],
    ["words", "scp"],
    ["eumel", "eumel"],
    ["rdk", "rdk"],
];
const ENGINES: [&str; 2] = ["native", "vm"];

struct Bench {
    seconds: f64,
    scratch: TempDir,
}

fn main() -> Result<()> {
    let (flags, words): (Vec<_>, Vec<_>) = std::env::args().skip(1).partition(|it| it.starts_with('-'));
    // `cargo test --all-targets` starts this too, without the flag.
    if !flags.iter().any(|flag| flag == "--bench") {
        return Ok(());
    }
    let seconds = words.first().map_or(Ok(0.2), |it| it.parse())?;
    let bench = Bench { seconds, scratch: TempDir::new()? };
    for (folder, names) in SETS {
        bench.against_c(folder, &names.split(' ').collect::<Vec<_>>())?;
        println!();
    }
    bench.others()
}

fn program(file: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/programs").join(file)
}

fn heading(first: &str, others: &[&str]) {
    println!("| {first} | {} |\n|---|{}", others.join(" | "), "--:|".repeat(others.len()));
}

fn row(name: &str, cells: &[f64]) {
    println!("| {name} |{}", cells.iter().map(|cell| format!(" {cell:.1} |")).collect::<String>());
}

impl Bench {
    fn against_c(&self, folder: &str, names: &[&str]) -> Result<()> {
        let limits = self.times_of_c(folder, names)?;
        heading("Times C", &[names, &["Mean"]].concat());
        for (engine, [label, dialect, numbers]) in ENGINES.into_iter().flat_map(|it| ROWS.map(|row| (it, row))) {
            let options = ["-d", dialect, "--numbers", numbers, "--engine", engine];
            let ratio = |(name, limit)| Ok(self.time(&format!("{folder}/{name}"), &options)? / limit);
            let mut cells = names.iter().zip(&limits).map(ratio).collect::<Result<Vec<f64>>>()?;
            cells.push(cells.iter().product::<f64>().powf(1.0 / cells.len() as f64));
            row(&format!("`{label}`, {engine}"), &cells);
        }
        Ok(())
    }

    fn others(&self) -> Result<()> {
        heading("Microseconds", &ENGINES);
        for [name, dialect] in OTHERS {
            let time = |engine| Ok(1e6 * self.time(name, &["-d", dialect, "--engine", engine])?);
            row(name, &ENGINES.into_iter().map(time).collect::<Result<Vec<_>>>()?);
        }
        Ok(())
    }

    fn times_of_c(&self, folder: &str, names: &[&str]) -> Result<Vec<f64>> {
        let limit = self.scratch.path().join("limit").with_extension(std::env::consts::EXE_EXTENSION);
        let compiler = if cfg!(windows) { "gcc" } else { "cc" };
        timing::run(
            Command::new(compiler).arg("-O2").arg("-o").arg(&limit).arg(program(folder).join("limit.c")).arg("-lm"),
        )?;
        let time = |name| {
            timing::per_repeat(self.seconds, |repeats| {
                timing::run(Command::new(&limit).arg(name).arg(repeats.to_string()))
            })
        };
        names.iter().map(time).collect()
    }

    /// The first line of each program sets `R`, the number of its repeats.
    fn time(&self, name: &str, options: &[&str]) -> Result<f64> {
        let text = std::fs::read_to_string(program(&format!("{name}.bas")))?;
        let copy = self.scratch.path().join("repeated.bas");
        timing::per_repeat(self.seconds, |repeats| {
            std::fs::write(&copy, text.replacen("R=1\n", &format!("R={repeats}\n"), 1))?;
            timing::run(Command::new(env!("CARGO_BIN_EXE_mundart")).arg("run").args(options).arg(&copy))
        })
    }
}
