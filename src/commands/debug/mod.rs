//! `debug`, and `run --profile`. Both take a program one statement at a time.

mod view;

use super::run::hold;
use crate::cli::Options;
use crate::front::Front;
use crate::load::Found;
use crate::{Refusal, Status, report};
use mundart_runtime::{Entered, Halt, Purpose, Stop};
use mundart_session::{Breakpoints, Ending, Session, Stride};
use std::collections::BTreeMap;
use std::path::Path;
use view::{Shown, View};

const COMMANDS: [&str; 14] = [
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
    "restart",
    "quit",
    "help",
];

struct Debugger<'a> {
    session: &'a mut Session,
    front: &'a mut Front,
    view: View,
    breakpoints: Breakpoints,
    watches: Vec<(Vec<u8>, Shown)>,
    /// How the program has ended, once it has. It has no ending if its steps are used up.
    ending: Option<Option<Ending>>,
}

/// `work` begins before the first statement, unless the program cannot start.
fn stepwise(
    path: &Path,
    options: &Options,
    work: impl FnOnce(&mut Session, &mut Front, View) -> Option<Ending>,
) -> Result<Status, Refusal> {
    let found = Found::at(path, options)?.whole()?;
    let view = found.source.mini.clone().map_or(View::Basic, |program| View::Mini(program.into()));
    hold(found.into(), options, |session, front| {
        session.start();
        begin(session, front, &view).or_else(|| work(session, front, view))
    })
}

/// Runs up to the first place that the user knows of.
fn begin(session: &mut Session, front: &mut Front, view: &View) -> Option<Ending> {
    let mut ending = front.run_for(session, Some(0));
    while ending.is_none() && !front.is_out_of_steps() && !view.can_stop(session) {
        ending = front.run_for(session, Some(1));
    }
    ending
}

pub fn debug(path: &Path, options: &Options) -> Result<Status, Refusal> {
    stepwise(path, options, |session, front, view| {
        Debugger { session, front, view, breakpoints: Breakpoints::new(), watches: Vec::new(), ending: None }.converse()
    })
}

/// The counts go to standard error, beside each line that has run.
pub fn profile(path: &Path, options: &Options) -> Result<Status, Refusal> {
    let mut table = String::new();
    let status = stepwise(path, options, |session, front, view| {
        let (mut counts, mut ending) = (BTreeMap::<u16, u64>::new(), None);
        while ending.is_none() && !front.is_out_of_steps() {
            let line = session.next_line().filter(|&(_, is_start)| is_start);
            line.into_iter().for_each(|(line, _)| *counts.entry(line).or_default() += 1);
            ending = front.run_for(session, Some(1));
        }
        let text = |line| Some(report::printable(&session.console().alphabet.text(&view.listing(session, line)?)));
        table =
            counts.into_iter().filter_map(|(line, count)| Some(format!("{count:>10}  {}\n", text(line)?))).collect();
        ending
    })?;
    report::table(table.trim_end());
    Ok(status)
}

/// Shows a line of our own, whatever the console's width.
fn tell(session: &mut Session, text: &[u8]) {
    session.console_mut().fresh_line();
    session.console_mut().write(&[text, b"\r\n"].concat());
}

/// The first word, and the rest.
fn split(text: &[u8]) -> (String, &[u8]) {
    let text = text.trim_ascii();
    let (word, rest) = text.split_at(text.iter().take_while(|byte| !byte.is_ascii_whitespace()).count());
    (String::from_utf8_lossy(word).to_ascii_lowercase(), rest.trim_ascii())
}

impl Debugger<'_> {
    fn converse(mut self) -> Option<Ending> {
        self.tell(b"Type help for the commands.");
        self.show_place();
        let mut repeated = "";
        loop {
            let line = match self.ask() {
                Err(Stop::Halt(Halt::Break)) => continue,
                Err(_) => break,
                Ok(line) => line,
            };
            let (word, rest) = split(&line);
            let command = if word.is_empty() {
                repeated
            } else {
                COMMANDS.into_iter().find(|it| it.starts_with(&word)).unwrap_or(&word)
            };
            repeated = ["step", "next"].into_iter().find(|&it| it == command).unwrap_or("");
            if command == "quit" {
                break;
            }
            if let Err(complaint) = self.obey(command, rest) {
                self.tell(complaint.as_bytes());
            }
        }
        self.ending.unwrap_or(Some(Ending::Finished))
    }

    fn ask(&mut self) -> Result<Vec<u8>, Stop> {
        let console = self.session.console_mut();
        console.fresh_line();
        loop {
            let line = console.read_line(b"debug> ", Purpose::Command, Entered::NewLine).map_err(|stop| *stop);
            self.front.show(console);
            let Err(Stop::Waiting(wait)) = line else { return line };
            self.front.serve(console, wait);
        }
    }

    fn tell(&mut self, text: &[u8]) {
        tell(self.session, text);
    }

    fn line(&self, word: &str) -> Result<u16, String> {
        self.view.line(self.session, word)
    }

    fn obey(&mut self, command: &str, rest: &[u8]) -> Result<(), String> {
        let (word, more) = split(rest);
        match command {
            "" => {}
            "break" | "watch" | "print" if rest.is_empty() => {
                return Err(format!("{command} needs something after it; help shows what"));
            }
            "break" => {
                let condition = if split(more).0 == "if" { split(more).1 } else { more };
                let condition = if condition.is_empty() { Vec::new() } else { self.view.expression(condition)? };
                self.breakpoints.insert(self.line(&word)?, condition);
            }
            "delete" if word.is_empty() => (self.breakpoints, self.watches) = Default::default(),
            "delete" => _ = self.breakpoints.remove(&self.line(&word)?).ok_or("that line has no breakpoint")?,
            "watch" => self.watches.push((rest.into(), self.view.value(self.session, rest))),
            "restart" => {
                self.session.restart();
                self.ending = begin(self.session, self.front, &self.view).map(Some);
                self.show_place();
            }
            "print" if let Some(name) = rest.strip_suffix(b"()") => {
                self.session.elements(String::from_utf8_lossy(name).trim())?.iter().for_each(|row| self.tell(row));
            }
            "print" => self.view.value(self.session, rest).map(|value| self.tell(&value))?,
            "set" => {
                let (name, value) =
                    rest.split_at(rest.iter().position(|&byte| byte == b'=').ok_or("expected NAME=VALUE")?);
                self.view.set(self.session, name.trim_ascii(), &value[1..])?;
            }
            "variables" => self.view.variables(self.session)?.iter().for_each(|row| self.tell(row)),
            "stack" => self.session.stack().iter().for_each(|row| self.tell(row.as_bytes())),
            "list" => self.list(if word.is_empty() {
                self.session.next_line().map_or(0, |it| it.0)
            } else {
                self.line(&word)?
            }),
            "continue" | "step" | "next" if self.ending.is_some() => {
                return Err("the program has ended".into());
            }
            "continue" => self.run(Stride::ENDLESS),
            "step" => self.run(Stride::step(self.session)),
            "next" => self.run(Stride::over(self.session)),
            "help" | "?" => self.tell(self.view.help().as_bytes()),
            _ => return Err("there is no such command; help lists them".into()),
        }
        Ok(())
    }

    fn list(&mut self, middle: u16) {
        let numbers = self.view.lines(self.session);
        let start = numbers.iter().position(|&line| line >= middle).unwrap_or(0).saturating_sub(4);
        for &line in numbers.iter().skip(start).take(9) {
            let mark = if self.session.next_line().is_some_and(|it| it.0 == line) { b"> " } else { b"  " };
            self.tell(&[mark, &self.view.listing(self.session, line).unwrap_or_default()[..]].concat());
        }
    }

    fn show_place(&mut self) {
        let line =
            self.session.next_line().and_then(|(line, _)| self.view.listing(self.session, line)).unwrap_or_default();
        self.tell(&[b"> ", &line[..]].concat());
    }

    fn run(&mut self, mut stride: Stride) {
        loop {
            let had_steps = !self.front.is_out_of_steps();
            match self.front.run_for(self.session, Some(1)) {
                Some(Ending::Halted(Halt::Break)) => {
                    self.session.resume();
                    return self.show_place();
                }
                None if had_steps && self.session.is_within_statement() => continue,
                None if had_steps && !self.view.can_stop(self.session) => continue,
                None if had_steps => {}
                ending => {
                    self.ending = Some(ending);
                    return self.tell(b"The program has ended.");
                }
            }
            if self.has_changed() | stride.has_ended(self.session) || self.breaks() {
                return self.show_place();
            }
        }
    }

    /// A condition that cannot be worked out stops the program too.
    fn breaks(&mut self) -> bool {
        self.session.is_at(&self.breakpoints).inspect_err(|cause| tell(self.session, cause.as_bytes())).unwrap_or(true)
    }

    fn has_changed(&mut self) -> bool {
        let mut has_changed = false;
        for (expression, old) in &mut self.watches {
            let new = self.view.value(self.session, expression);
            if let (Ok(value), true) = (&new, new != *old) {
                tell(self.session, &[expression, &b" = "[..], value].concat());
                has_changed = true;
            }
            *old = new;
        }
        has_changed
    }
}
