//! The manual is true: its commands are run, and its links are followed.
//!
//! In a `console` block, `$ mundart …` is run in the page's own folder, and must show the rows below it. A row that
//! ends in `⏎` is typed from its last `? ` or `debug> ` on, and `…` stands for any rows. `$ cat FILE` makes that file of the rows.
//! Any other command that stands alone in a row must at least be understood.
#![cfg(unix)]

mod support;

use std::fs;
use std::path::{Path, PathBuf};
use support::{MUNDART, Sandbox, finish};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

fn files(folder: &str) -> impl Iterator<Item = PathBuf> {
    fs::read_dir(Path::new(ROOT).join(folder)).unwrap().map(|it| it.unwrap().path()).filter(|it| it.is_file())
}

fn pages() -> Vec<(PathBuf, String)> {
    let paths = files(".").chain(files("docs")).filter(|path| path.extension().is_some_and(|it| it == "md"));
    paths.map(|path| (path.clone(), fs::read_to_string(path).unwrap())).collect()
}

fn with_examples() -> Sandbox {
    let sandbox = Sandbox::new();
    for path in files("examples") {
        sandbox.write(&format!("examples/{}", path.file_name().unwrap().display()), fs::read(&path).unwrap());
    }
    sandbox
}

/// The status, and all that a terminal would show.
fn shell(sandbox: &Sandbox, arguments: &str, keys: &str) -> (Option<i32>, String) {
    let ran =
        finish(sandbox.command("sh", &["-c", &format!("exec 2>&1; \"$0\" {arguments}"), MUNDART]), keys.as_bytes());
    (ran.status, String::from_utf8_lossy(&ran.out.chars().map(|it| it as u8).collect::<Vec<_>>()).into())
}

fn fits(wanted: &[&str], shown: &[&str]) -> bool {
    match (wanted, shown) {
        (["…", rest @ ..], _) => (0..=shown.len()).any(|skipped| fits(rest, &shown[skipped..])),
        ([row, rest @ ..], [first, others @ ..]) => row.trim_end_matches('⏎') == first.trim_end() && fits(rest, others),
        _ => wanted.is_empty() && shown.iter().all(|row| row.is_empty()),
    }
}

#[test]
fn each_dialogue_goes_as_it_is_shown() {
    let mut count = 0;
    for (page, text) in pages() {
        let sandbox = with_examples();
        let blocks = text.split("```console").skip(1).map(|block| block.split_once("```").unwrap().0);
        for (command, wanted) in
            blocks.flat_map(|block| block.split("\n$ ").skip(1)).map(|it| it.split_once('\n').unwrap())
        {
            if let Some(name) = command.strip_prefix("cat ") {
                sandbox.write(name, wanted);
                continue;
            }
            let typed =
                wanted.lines().filter_map(|row| row.strip_suffix('⏎')?.rsplit("? ").next()?.rsplit("debug> ").next());
            let keys: String = typed.map(|row| format!("{row}\n")).collect();
            let (_, shown) = shell(&sandbox, command.strip_prefix("mundart").unwrap(), &keys);
            let [wanted, rows] = [wanted, &shown].map(|text| text.lines().collect::<Vec<_>>());
            assert!(fits(&wanted, &rows), "{}: {command} shows\n{shown}", page.display());
            count += 1;
        }
    }
    assert!(count >= 10);
}

#[test]
fn each_command_is_understood_and_works_on_the_examples() {
    let mut count = 0;
    for (page, text) in pages() {
        let commands = text.lines().filter_map(|row| row.strip_prefix("    mundart "));
        // Brackets and bars show a form, not a command.
        for command in commands.filter(|it| !it.contains(['[', '|'])) {
            let (status, shown) = shell(&with_examples(), command, "");
            let is_sound = !shown.contains("try '--help'") && (status == Some(0) || !command.contains("examples/"));
            assert!(is_sound, "{}: {command} shows\n{shown}", page.display());
            count += 1;
        }
    }
    assert!(count >= 20);
}

#[test]
fn each_link_leads_somewhere() {
    let anchor = |heading: &str| -> String {
        let heading = heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
        heading.chars().filter(|&it| it.is_alphanumeric() || "-_".contains(it)).collect()
    };
    for (page, text) in pages() {
        let targets = text.split("](").skip(1).map(|it| it.split_once(')').unwrap().0);
        for target in targets.filter(|it| !it.starts_with("http")) {
            let (file, section) = target.split_once('#').unwrap_or((target, ""));
            let path = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            let has_section =
                || fs::read_to_string(&path).unwrap().lines().any(|it| it.starts_with('#') && anchor(it) == section);
            assert!(path.exists() && (section.is_empty() || has_section()), "{}: {target}", page.display());
        }
    }
}
