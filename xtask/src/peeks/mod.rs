//! Compares mundart with an original on random programs that peek and poke their own data.
//!
//! ```text
//! cargo xtask peeks [OPTION]... MUNDART COMMAND...
//! ```
//!
//! `COMMAND` must run the program whose file is named after it on the original, and write what lies between `RUN` and
//! the next prompt. For half of the programs it also gets `--memory N`.

mod program;

use crate::Ending;
use crate::referee::chance::Chance;
use crate::referee::console::Original;
use mundart_dialect::Dialect;
use std::process::{Command, ExitCode, Stdio};
use std::{env, fs};

const USAGE: &str = "usage: cargo xtask peeks [OPTION]... MUNDART COMMAND...
  --dialect NAME which original COMMAND starts: scp (the default), mbasic, mbasic4, pc100 or tdl
  --engine NAME  the engine that MUNDART is to use (vm)
  --count N      how many programs (1000)
  --seed N       the first of them (0)";

/// The programs that are kept, and whose first difference is shown.
const SHOWN: usize = 5;
/// What an original says when it is full. Without `--memory`, mundart is meant to go on.
const FULL: [&str; 5] = ["Out of memory", "Out of string space", "?OM ERROR", "OUT OF MEMORY", "NO STRING SPACE"];

pub fn run(mut words: &[String]) -> Ending {
    let (mut name, mut engine, mut count, mut first) = ("scp", "vm", 1000, 0);
    while let [option, value, rest @ ..] = words
        && let Some(option) = option.strip_prefix("--")
    {
        match option {
            "dialect" => name = value,
            "engine" => engine = value,
            "count" => count = value.parse()?,
            "seed" => first = value.parse()?,
            _ => return Err(USAGE.into()),
        }
        words = rest;
    }
    let (Some(dialect), [mundart, command @ ..]) = (Dialect::named(name), words) else { return Err(USAGE.into()) };
    let map = dialect.memory.map().filter(|_| !command.is_empty()).ok_or(USAGE)?;
    let (mundart, disk) = (fs::canonicalize(mundart)?, env::temp_dir().join(format!("mundart-peeks-{name}")));
    fs::create_dir_all(&disk)?;

    let (mut compared, mut finished, mut different) = (0, 0, 0);
    for seed in first.. {
        if compared == count {
            break;
        }
        let program::Program { text, memory } = program::make(dialect, map, &Chance::new(name, seed));
        fs::write(disk.join("P.BAS"), &text)?;
        let size = memory.map(|size| size.to_string());
        let arguments: Vec<&str> = ["P.BAS"].into_iter().chain(size.iter().flat_map(|it| ["--memory", it])).collect();
        let theirs = Original { command, disk: &disk }.run(&arguments, "")?;
        if memory.is_none() && FULL.iter().any(|it| theirs.contains(it)) {
            continue;
        }
        let mut ours = Command::new(&mundart);
        ours.args(["run", "-d", name, "--engine", engine, "--charset", "bytes"]).args(&arguments).current_dir(&disk);
        let ours = ours.stdin(Stdio::null()).stderr(Stdio::null()).output()?.stdout;
        let ours = String::from_utf8_lossy(&ours);
        let (theirs, ours) = (theirs.trim_matches('\n'), ours.trim_matches('\n'));
        compared += 1;
        finished += usize::from(theirs.ends_with(program::LAST_WORD));
        if theirs != ours {
            different += 1;
            if different <= SHOWN {
                let kept = disk.join(format!("{seed}.bas"));
                fs::write(&kept, &text)?;
                let mut pairs = theirs.lines().chain(["(the end)"]).zip(ours.lines().chain(["(the end)"]));
                let (theirs, ours) = pairs.find(|(theirs, ours)| theirs != ours).unwrap_or_default();
                println!("{} {}\n  original: {theirs}\n  mundart:  {ours}", kept.display(), arguments[1..].join(" "));
            }
        }
    }
    println!("{name}: {different} of {compared} programs differ; {finished} ran to their end on the original");
    Ok(if different == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
