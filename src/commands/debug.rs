//! `debug`, and `run --profile`. Both take a program one statement at a time.

use super::run::hold;
use crate::cli::Options;
use crate::load::Source;
use crate::{Refusal, Status, report, text};
use mundart_runtime::{Halt, Held};
use mundart_session::{Ending, Session};
use std::collections::BTreeMap;
use std::path::Path;

const HELP: &str = "\
break LINE [IF CONDITION]   stop before that line        delete [LINE]     forget it, or all\r
watch EXPRESSION            stop when its value changes  continue          run on\r
step                        run to the next line         next              the same, over subroutines\r
print EXPRESSION            show its value               set NAME=VALUE    change a variable\r
variables                   show them all                stack             open subroutines and loops\r
list [LINE]                 show the lines round it      quit\r
A first letter is enough, and an empty line repeats step or next.";
const COMMANDS: [&str; 13] = [
    "break",
    "delete",
    "watch",
    "continue",
    "step",
    "next",
    "print",
    "set",
    "variables",
    "stack",
    "list",
    "quit",
    "help",
];

type Shown = Result<Vec<u8>, String>;

struct Debugger<'a> {
    session: &'a mut Session,
    /// Each line's condition, which may be empty.
    breakpoints: BTreeMap<u16, Vec<u8>>,
    watches: Vec<(Vec<u8>, Shown)>,
    steps: u64,
    /// How the program has ended, once it has.
    ending: Option<Ending>,
}

fn stepwise(path: &Path, options: &Options, work: impl FnOnce(&mut Session, u64) -> Ending) -> Result<Status, Refusal> {
    let (program, steps) = (Source::find(path, options)?.load_whole()?.program, options.max_steps.unwrap_or(u64::MAX));
    hold(program, &[], &Options { max_steps: Some(steps), ..options.clone() }, |session| work(session, steps))
}

pub fn debug(path: &Path, options: &Options) -> Result<Status, Refusal> {
    stepwise(path, options, |session, steps| match session.start() {
        Some(ending) => ending,
        None => Debugger { session, breakpoints: BTreeMap::new(), watches: Vec::new(), steps, ending: None }.converse(),
    })
}

/// The counts go to standard error, beside each line that has run.
pub fn profile(path: &Path, options: &Options) -> Result<Status, Refusal> {
    let mut table = String::new();
    let status = stepwise(path, options, |session, steps| {
        let (mut counts, mut last) = (BTreeMap::<u16, u64>::new(), None);
        let ending = session.start().or_else(|| {
            (0..steps).find_map(|_| {
                let line = session.next_line().filter(|&(line, is_start)| last.replace(line) != Some(line) || is_start);
                line.into_iter().for_each(|(line, _)| *counts.entry(line).or_default() += 1);
                session.go_on(1)
            })
        });
        let row = |(line, count): (u16, u64)| {
            format!(
                "{count:>10}  {}\n",
                report::printable(&String::from_utf8_lossy(&text::shown(&listing(session, line))))
            )
        };
        table = counts.into_iter().map(row).collect();
        ending.unwrap_or(Ending::Halted(Halt::OutOfSteps))
    })?;
    report::table(table.trim_end());
    Ok(status)
}

fn listing(session: &Session, number: u16) -> Vec<u8> {
    let program = session.program();
    let line = program.line(number).filter(|line| line.number == Some(number));
    let line = line.or_else(|| program.lines().map(|(_, line)| line).find(|line| line.number == Some(number)));
    line.map(|line| line.listing(program.dialect)).unwrap_or_default()
}

/// The first word, and the rest.
fn split(text: &[u8]) -> (String, &[u8]) {
    let text = text.trim_ascii();
    let (word, rest) = text.split_at(text.iter().take_while(|byte| !byte.is_ascii_whitespace()).count());
    (String::from_utf8_lossy(word).to_ascii_lowercase(), rest.trim_ascii())
}

impl Debugger<'_> {
    fn converse(mut self) -> Ending {
        self.session.tell(b"Type help for the commands.");
        self.show_place();
        let mut repeated = "";
        loop {
            let line = match self.session.ask_line("debug> ") {
                Err(Halt::Break) => continue,
                Err(_) => break,
                Ok(line) => line,
            };
            let (word, rest) = split(&line);
            let command = if word.is_empty() {
                repeated
            } else {
                COMMANDS.into_iter().find(|it| it.starts_with(&word)).unwrap_or("help")
            };
            repeated = if matches!(command, "step" | "next") { command } else { "" };
            if command == "quit" {
                break;
            }
            if let Err(complaint) = self.obey(command, rest) {
                self.session.tell(complaint.as_bytes());
            }
        }
        self.ending.unwrap_or(Ending::Finished)
    }

    fn line(&self, word: &str) -> Result<u16, String> {
        word.parse()
            .ok()
            .filter(|&line| !listing(self.session, line).is_empty())
            .ok_or(format!("there is no line {word}"))
    }

    fn obey(&mut self, command: &str, rest: &[u8]) -> Result<(), String> {
        let (word, more) = split(rest);
        match command {
            "" => {}
            "break" => {
                let condition = if split(more).0 == "if" { split(more).1 } else { more };
                self.breakpoints.insert(self.line(&word)?, condition.into());
            }
            "delete" if word.is_empty() => (self.breakpoints, self.watches) = Default::default(),
            "delete" => _ = self.breakpoints.remove(&self.line(&word)?).ok_or("that line has no breakpoint")?,
            "watch" => self.watches.push((rest.into(), self.session.value_of(rest))),
            "print" => self.session.value_of(rest).map(|value| self.session.tell(&value))?,
            "set" => {
                let (name, value) =
                    rest.split_at(rest.iter().position(|&byte| byte == b'=').ok_or("expected NAME=VALUE")?);
                let (name, value) = (String::from_utf8_lossy(name.trim_ascii()), self.session.value_of(&value[1..])?);
                let number =
                    String::from_utf8_lossy(&value).replace('D', "E").parse().ok().filter(|_| !name.ends_with('$'));
                self.session.set(&name, number.map_or(Held::Text(value), Held::Number))?;
            }
            "variables" => self.session.variables().iter().for_each(|row| self.session.tell(row)),
            "stack" => self.session.stack().iter().for_each(|row| self.session.tell(row.as_bytes())),
            "list" => self.list(if word.is_empty() {
                self.session.next_line().map_or(0, |it| it.0)
            } else {
                self.line(&word)?
            }),
            "continue" | "step" | "next" if self.ending.is_some() => return Err("the program has ended".into()),
            "continue" => self.run(None),
            "step" => self.run(Some(usize::MAX)),
            "next" => self.run(Some(self.session.depth())),
            _ => self.session.tell(HELP.as_bytes()),
        }
        Ok(())
    }

    fn list(&mut self, middle: u16) {
        let mut numbers: Vec<u16> = self.session.program().lines().filter_map(|(_, line)| line.number).collect();
        numbers.dedup();
        let start = numbers.iter().position(|&line| line >= middle).unwrap_or(0).saturating_sub(4);
        for &line in numbers.iter().skip(start).take(9) {
            let mark = if self.session.next_line().is_some_and(|it| it.0 == line) { b"> " } else { b"  " };
            self.session.tell(&[mark, &listing(self.session, line)[..]].concat());
        }
    }

    fn show_place(&mut self) {
        let line = self.session.next_line().map(|(line, _)| listing(self.session, line)).unwrap_or_default();
        self.session.tell(&[b"> ", &line[..]].concat());
    }

    /// With a `depth`, it stops at the next line that has no more subroutines open than that.
    fn run(&mut self, depth: Option<usize>) {
        loop {
            let (before, steps) = (self.session.next_line().map(|it| it.0), self.steps.checked_sub(1));
            self.steps = steps.unwrap_or(0);
            match steps.map_or(Some(Ending::Halted(Halt::OutOfSteps)), |_| self.session.go_on(1)) {
                Some(Ending::Halted(Halt::Break)) => return self.show_place(),
                Some(ending) => {
                    self.ending = Some(ending);
                    return self.session.tell(b"The program has ended.");
                }
                None => {}
            }
            let (line, is_start) = self.session.next_line().unwrap_or_default();
            let is_far_enough =
                depth.is_some_and(|depth| (is_start || before != Some(line)) && self.session.depth() <= depth);
            if self.has_changed() | is_far_enough || is_start && self.breaks_at(line) {
                return self.show_place();
            }
        }
    }

    /// A condition that cannot be worked out stops the program too.
    fn breaks_at(&mut self, line: u16) -> bool {
        let Some(condition) = self.breakpoints.get(&line) else { return false };
        condition.is_empty()
            || self.session.holds(condition).inspect_err(|cause| self.session.tell(cause.as_bytes())).unwrap_or(true)
    }

    fn has_changed(&mut self) -> bool {
        let mut has_changed = false;
        for (expression, old) in &mut self.watches {
            let new = self.session.value_of(expression);
            if let (Ok(value), true) = (&new, new != *old) {
                self.session.tell(&[expression, &b" = "[..], value].concat());
                has_changed = true;
            }
            *old = new;
        }
        has_changed
    }
}
