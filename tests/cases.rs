//! Runs every case under `cases/` in every way that mundart can run it. `cases/README.md` describes them.

mod support;

use std::path::{Path, PathBuf};
use support::{MUNDART, Sandbox, finish, latin1};

#[derive(Clone, Copy)]
enum Way {
    Engine(&'static str),
    /// On tuned code from the start, which short programs would not reach otherwise.
    Tuned(&'static str),
    Compiled,
}

fn files(folder: &Path) -> Vec<PathBuf> {
    folder.read_dir().into_iter().flatten().map(|entry| entry.unwrap().path()).collect()
}

/// Each case with each dialect that it has an expectation for, and the file of that expectation.
fn expectations() -> Vec<(PathBuf, String, PathBuf)> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases");
    let of_file = |out: PathBuf| {
        let stem = out.file_name()?.to_str()?.strip_suffix(".out")?;
        let (name, dialect) = stem.split_once('.').unwrap_or((stem, out.parent()?.file_name()?.to_str()?));
        let case =
            ["bas", "keys"].map(|kind| out.with_file_name(format!("{name}.{kind}"))).into_iter().find(|it| it.exists());
        Some((case?, dialect.into(), out.clone()))
    };
    files(&root).iter().flat_map(|dialect| files(dialect)).filter_map(of_file).collect()
}

/// What BASC says of `case`, and what the program then shows.
fn compile_and_play(case: &Path) -> String {
    let (beside, sandbox) =
        (|extension| latin1(&std::fs::read(case.with_extension(extension)).unwrap_or_default()), Sandbox::new());
    sandbox.write("T.BAS", beside("bas"));
    let report = sandbox.mundart(&format!("basc T=T{}", beside("opts").split_whitespace().collect::<String>()), "");
    let codes = report.out.lines().filter_map(|line| line.trim_start().strip_prefix("^ "));
    let codes: String = codes.map(|code| format!("[{code}]\n")).collect();
    if report.status != Some(0) {
        return codes + "[fatal]";
    }
    let shown = sandbox.mundart("link T/G", &beside("in")).out;
    codes + &shown.split_once(" at line ").map_or(shown.clone(), |(before, _)| format!("{before} at PLACE"))
}

/// The console text of `case`, unless it cannot be run in this way.
fn play(case: &Path, dialect: &str, way: Way) -> Option<String> {
    let beside = |extension| std::fs::read(case.with_extension(extension)).unwrap_or_default();
    let (options, sandbox, path) = (latin1(&beside("opts")), Sandbox::new(), case.to_str()?);
    // It lies elsewhere, so that `FILES` does not show it.
    let elsewhere = Sandbox::new();
    let executable = elsewhere.path("compiled");
    let (mut arguments, keys) = match (case.extension()?.to_str()?, way) {
        ("bas", Way::Compiled) => (vec!["compile", path, "-o", executable.to_str()?], beside("in")),
        ("bas", _) => (vec!["run", path], beside("in")),
        ("keys", Way::Engine(_) | Way::Tuned(_)) => (vec!["--quiet"], beside("keys")),
        _ => return None,
    };
    arguments.extend(["-d", dialect].into_iter().chain(options.split_whitespace()));
    let mut command = sandbox.command(MUNDART, &arguments);
    match way {
        Way::Engine(engine) => _ = command.args(["--engine", engine]),
        Way::Tuned(engine) => _ = command.args(["--engine", engine]).env("MUNDART_WARM_UP", "0"),
        Way::Compiled => {
            assert_eq!(finish(command, b"").status, Some(0), "{path} does not compile");
            command = sandbox.command(&executable, &[]);
        }
    }
    let ran = finish(command, &keys);
    assert!(matches!(ran.status, Some(0 | 1 | 3)), "{path}: {ran:?}");
    Some(ran.out)
}

fn check_all(way: Way) {
    let (mut count, mut failures) = (0, Vec::new());
    for (case, dialect, out) in expectations() {
        let text = match (dialect.as_str(), way) {
            ("basc", Way::Compiled) => Some(compile_and_play(&case)),
            ("basc", _) | ("mbasic" | "mbasic4", Way::Compiled) => None,
            _ => play(&case, &dialect, way),
        };
        let Some(text) = text else { continue };
        let expected = latin1(&std::fs::read(&out).unwrap());
        let (text, expected) = (text.trim_matches('\n'), expected.trim_matches('\n'));
        count += 1;
        if text != expected {
            let first = text.lines().zip(expected.lines()).find(|(got, wanted)| got != wanted);
            failures.push(format!("{}: (got, wanted) = {first:?}", out.display()));
        }
    }
    assert!(count > 0 && failures.is_empty(), "{} of {count} cases differ:\n{}", failures.len(), failures.join("\n"));
}

#[test]
fn on_the_virtual_machine() {
    check_all(Way::Engine("vm"));
}

#[test]
fn on_native_code() {
    check_all(Way::Engine("native"));
}

#[test]
fn tuned_on_the_virtual_machine() {
    check_all(Way::Tuned("vm"));
}

#[test]
fn tuned_on_native_code() {
    check_all(Way::Tuned("native"));
}

#[test]
fn compiled() {
    check_all(Way::Compiled);
}
