//! Plays the cases that `tests/cases/README.md` describes. `cargo xtask cross` uses this too.

use super::sandbox::{Ran, Sandbox, finish, latin1};
use std::path::{Path, PathBuf};
use std::process::Command;

#[derive(Clone, Copy, Debug)]
pub enum Way {
    Engine(&'static str),
    /// On tuned code from the start, which short programs would not reach otherwise.
    Tuned(&'static str),
    Compiled,
}

/// A build of mundart.
pub struct Subject<'a> {
    pub mundart: &'a Path,
    /// The end of an executable's name on its system.
    pub suffix: &'a str,
    /// Gives the command that starts an executable of that system.
    pub start: &'a dyn Fn(&Path) -> Command,
}

fn files(folder: &Path) -> Vec<PathBuf> {
    folder.read_dir().into_iter().flatten().map(|entry| entry.unwrap().path()).collect()
}

/// Each case with each dialect that it has an expectation for, and the file of that expectation.
fn expectations(root: &Path) -> Vec<(PathBuf, String, PathBuf)> {
    let of_file = |out: PathBuf| {
        let stem = out.file_name()?.to_str()?.strip_suffix(".out")?;
        let (name, dialect) = stem.split_once('.').unwrap_or((stem, out.parent()?.file_name()?.to_str()?));
        let case =
            ["bas", "keys"].map(|kind| out.with_file_name(format!("{name}.{kind}"))).into_iter().find(|it| it.exists());
        Some((case?, dialect.into(), out.clone()))
    };
    files(root).iter().flat_map(|dialect| files(dialect)).filter_map(of_file).collect()
}

impl Subject<'_> {
    /// The command for `program`, whose path may start in the sandbox.
    pub fn command(&self, sandbox: &Sandbox, program: &(impl AsRef<Path> + ?Sized)) -> Command {
        let mut command = (self.start)(&sandbox.path(program));
        command.current_dir(sandbox.path(""));
        command
    }

    /// Runs mundart with `arguments`, which are separated by blanks.
    pub fn run(&self, sandbox: &Sandbox, arguments: &str, keys: &[u8]) -> Ran {
        let mut command = self.command(sandbox, self.mundart);
        command.args(arguments.split_whitespace());
        finish(command, keys)
    }

    /// What BASC says of `case`, and what the program then shows.
    fn compile_and_play(&self, case: &Path) -> String {
        let (beside, sandbox) =
            (|extension| latin1(&std::fs::read(case.with_extension(extension)).unwrap_or_default()), Sandbox::new());
        sandbox.write("T.BAS", beside("bas"));
        let switches: String = beside("opts").split_whitespace().collect();
        let report = self.run(&sandbox, &format!("basc T=T{switches}"), b"");
        let codes = report.out.lines().filter_map(|line| line.trim_start().strip_prefix("^ "));
        let codes: String = codes.map(|code| format!("[{code}]\n")).collect();
        if report.status != Some(0) {
            return codes + "[fatal]";
        }
        let shown = self.run(&sandbox, "link T/G", beside("in").as_bytes()).out;
        codes + &shown.split_once(" at line ").map_or(shown.clone(), |(before, _)| format!("{before} at PLACE"))
    }

    /// The console text of `case` or what has gone wrong, unless it cannot be run in this way.
    fn play(&self, case: &Path, dialect: &str, way: Way) -> Option<Result<String, Ran>> {
        let beside = |extension| std::fs::read(case.with_extension(extension)).unwrap_or_default();
        let (options, sandbox, path) = (latin1(&beside("opts")), Sandbox::new(), case.to_str()?);
        // It lies elsewhere, so that `FILES` does not show it.
        let elsewhere = Sandbox::new();
        let executable = elsewhere.path("compiled");
        let (arguments, keys) = match (case.extension()?.to_str()?, way) {
            ("bas", Way::Compiled) => (vec!["compile", path, "-o", executable.to_str()?], beside("in")),
            ("bas", _) => (vec!["run", path], beside("in")),
            ("keys", Way::Engine(_) | Way::Tuned(_)) => (vec!["--quiet"], beside("keys")),
            _ => return None,
        };
        let mut command = self.command(&sandbox, self.mundart);
        command.args(arguments).args(["-d", dialect]).args(options.split_whitespace());
        match way {
            Way::Engine(engine) => _ = command.args(["--engine", engine]),
            Way::Tuned(engine) => _ = command.args(["--engine", engine]).env("MUNDART_WARM_UP", "0"),
            Way::Compiled => match finish(command, b"") {
                Ran { status: Some(0), .. } => {
                    command = self.command(&sandbox, &elsewhere.path(format!("compiled{}", self.suffix)));
                }
                failure => return Some(Err(failure)),
            },
        }
        let ran = finish(command, &keys);
        let is_sound = matches!(ran.status, Some(0 | 1 | 3)) && !ran.err.contains("cannot make native code");
        Some(if is_sound { Ok(ran.out) } else { Err(ran) })
    }

    /// Plays all the cases under `root` that can be run in this way. Gives their number, and a row for each failure.
    pub fn check(&self, root: &Path, way: Way) -> (usize, Vec<String>) {
        let (mut count, mut failures) = (0, Vec::new());
        for (case, dialect, out) in expectations(root) {
            let played = match (dialect.as_str(), way) {
                ("basc", Way::Compiled) => Some(Ok(self.compile_and_play(&case))),
                ("basc", _) | ("mbasic" | "mbasic4", Way::Compiled) => None,
                _ => self.play(&case, &dialect, way),
            };
            let Some(played) = played else { continue };
            let expected = latin1(&std::fs::read(&out).unwrap());
            let expected = expected.trim_matches('\n');
            count += 1;
            match played.as_deref().map(|text| text.trim_matches('\n')) {
                Ok(text) if text == expected => {}
                Ok(text) => {
                    let first = text.lines().zip(expected.lines()).find(|(got, wanted)| got != wanted);
                    failures.push(format!("{}: (got, wanted) = {first:?}", out.display()));
                }
                Err(ran) => failures.push(format!("{}: {ran:?}", out.display())),
            }
        }
        (count, failures)
    }
}
