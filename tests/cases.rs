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

/// The console text of `case`, unless it cannot be run in this way.
fn play(case: &Path, way: Way) -> Option<String> {
    let beside = |extension| std::fs::read(case.with_extension(extension)).unwrap_or_default();
    let (options, sandbox, path) = (latin1(&beside("opts")), Sandbox::new(), case.to_str()?);
    let (mut arguments, keys) = match (case.extension()?.to_str()?, way) {
        ("bas", Way::Compiled) => (vec!["compile", path, "-o", "compiled"], beside("in")),
        ("bas", _) => (vec!["run", path], beside("in")),
        ("keys", Way::Engine(_) | Way::Tuned(_)) => (vec!["--quiet"], beside("keys")),
        _ => return None,
    };
    arguments.extend(["-d", case.parent()?.file_name()?.to_str()?].into_iter().chain(options.split_whitespace()));
    let mut command = sandbox.command(MUNDART, &arguments);
    match way {
        Way::Engine(engine) => _ = command.args(["--engine", engine]),
        Way::Tuned(engine) => _ = command.args(["--engine", engine]).env("MUNDART_WARM_UP", "0"),
        Way::Compiled => {
            assert_eq!(finish(command, b"").status, Some(0), "{path} does not compile");
            command = sandbox.command(sandbox.path("compiled"), &[]);
        }
    }
    let ran = finish(command, &keys);
    assert!(matches!(ran.status, Some(0 | 1 | 3)), "{path}: {ran:?}");
    Some(ran.out)
}

fn check_all(way: Way) {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases");
    let (mut count, mut failures) = (0, Vec::new());
    for case in files(&root).iter().flat_map(|dialect| files(dialect)) {
        let Some(text) = play(&case, way) else { continue };
        let expected = latin1(&std::fs::read(case.with_extension("out")).unwrap());
        let (text, expected) = (text.trim_matches('\n'), expected.trim_matches('\n'));
        count += 1;
        if text != expected {
            let first = text.lines().zip(expected.lines()).find(|(got, wanted)| got != wanted);
            failures.push(format!("{}: (got, wanted) = {first:?}", case.display()));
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
