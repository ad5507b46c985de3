//! Choosing among the programs of a floppy, an archive or a cassette.

use crate::{Refusal, report};
use mundart_intake::{Container, Item};
use std::io::{self, IsTerminal};

/// The program that `choice` names, or the only one, or the one that the person at the terminal picks.
///
/// With nobody to ask, a cassette plays its first sound program, as a real one would.
pub fn choose<'a>(container: &'a Container, name: &str, choice: Option<&str>) -> Result<&'a Item, Refusal> {
    let programs = container.programs();
    let show_all = || report::table(&table(container, name, &programs));
    match (choice, &programs[..]) {
        (Some(choice), _) if let Some(item) = container.pick(&programs, choice) => Ok(item),
        (_, []) => Err(container.lack_of_programs(name).into()),
        (Some(choice), _) => {
            show_all();
            Err(Refusal::of(name, format!("it has no program {choice}")))
        }
        (None, [only]) => Ok(only),
        (None, _) if io::stdin().is_terminal() && io::stderr().is_terminal() && crate::front::is_in_foreground() => {
            show_all();
            ask(container, &programs).ok_or_else(|| Refusal::of(name, "no program was chosen"))
        }
        (None, [first, ..]) if container.is_cassette => {
            show_all();
            let item = programs.iter().find(|it| it.damage.is_empty()).unwrap_or(first);
            report::note(&format!("taking {}; --program picks another by its number or name", item.name));
            Ok(item)
        }
        (None, _) => {
            show_all();
            Err(Refusal::of(name, "it has several programs; pick one with --program NUMBER or --program NAME"))
        }
    }
}

/// Short entries stand in several columns, so that a whole floppy fits on the screen.
fn table(container: &Container, name: &str, programs: &[&Item]) -> String {
    let entry = |(item, number): (&&Item, usize)| {
        let title = item.title.as_ref().map(|title| format!("  {title}")).unwrap_or_default();
        report::printable(&format!(
            "{number:>3}  {}{title}{}",
            item.name,
            if item.damage.is_empty() { "" } else { "  damaged" }
        ))
    };
    let entries: Vec<String> = programs.iter().zip(1..).map(entry).collect();
    let width = entries.iter().map(|it| it.chars().count()).max().unwrap_or(0) + 2;
    let columns = if io::stderr().is_terminal() && entries.len() > 12 { (80 / width).max(1) } else { 1 };
    let height = entries.len().div_ceil(columns);
    let row = |row| {
        entries[row..]
            .iter()
            .step_by(height)
            .map(|it: &String| format!("{it:width$}"))
            .collect::<String>()
            .trim_end()
            .to_owned()
    };
    let heading = report::printable(&format!("{name}: {} with {} programs", container.description, programs.len()));
    [heading].into_iter().chain((0..height).map(row)).collect::<Vec<_>>().join("\n")
}

/// An empty answer chooses none.
fn ask<'a>(container: &'a Container, programs: &[&'a Item]) -> Option<&'a Item> {
    loop {
        report::question("Which one? Type its number or name: ");
        let mut answer = String::new();
        if io::stdin().read_line(&mut answer).ok()? == 0 || answer.trim().is_empty() {
            return None;
        }
        match container.pick(programs, &answer) {
            Some(item) => return Some(item),
            None => report::note(&format!("there is no program {}", answer.trim())),
        }
    }
}
