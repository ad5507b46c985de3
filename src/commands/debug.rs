//! `debug`, and `run --profile`. Both take a program one statement at a time.

use super::run::hold;
use crate::cli::Options;
use crate::front::Front;
use crate::load::Found;
use crate::{Refusal, Status, report};
use mundart_runtime::{Entered, Halt, Held, Purpose, Stop};
use mundart_session::{Breakpoints, Ending, Session, Stride};
use std::collections::BTreeMap;
use std::path::Path;

const HELP: &str = "\
break LINE [IF CONDITION]   stop before that line        delete [LINE]     forget it, or all\r
watch EXPRESSION            stop when its value changes  continue          run on\r
step                        run to the next line         next              the same, over subroutines\r
print EXPRESSION            show its value               print NAME()      show an array\r
set NAME=VALUE              change it, or an element     variables         show them all\r
stack                       open subroutines and loops   list [LINE]       show the lines round it\r
restart                     begin again                  quit\r
A first letter is enough, and an empty line repeats step or next.";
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

type Shown = Result<Vec<u8>, String>;

struct Debugger<'a> {
    session: &'a mut Session,
    front: &'a mut Front,
    breakpoints: Breakpoints,
    watches: Vec<(Vec<u8>, Shown)>,
    /// How the program has ended, once it has. It has no ending if its steps are used up.
    ending: Option<Option<Ending>>,
}

/// `work` begins before the first statement, unless the program cannot start.
fn stepwise(
    path: &Path,
    options: &Options,
    work: impl FnOnce(&mut Session, &mut Front) -> Option<Ending>,
) -> Result<Status, Refusal> {
    hold(Found::at(path, options)?.whole()?.into(), options, |session, front| {
        session.start();
        front.run_for(session, Some(0)).or_else(|| work(session, front))
    })
}

pub fn debug(path: &Path, options: &Options) -> Result<Status, Refusal> {
    stepwise(path, options, |session, front| {
        Debugger { session, front, breakpoints: Breakpoints::new(), watches: Vec::new(), ending: None }.converse()
    })
}

/// The counts go to standard error, beside each line that has run.
pub fn profile(path: &Path, options: &Options) -> Result<Status, Refusal> {
    let mut table = String::new();
    let status = stepwise(path, options, |session, front| {
        let (mut counts, mut ending) = (BTreeMap::<u16, u64>::new(), None);
        while ending.is_none() && !front.is_out_of_steps() {
            let line = session.next_line().filter(|&(_, is_start)| is_start);
            line.into_iter().for_each(|(line, _)| *counts.entry(line).or_default() += 1);
            ending = front.run_for(session, Some(1));
        }
        let text = |line| report::printable(&session.console().alphabet.text(&listing(session, line)));
        table = counts.into_iter().map(|(line, count)| format!("{count:>10}  {}\n", text(line))).collect();
        ending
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
                COMMANDS.into_iter().find(|it| it.starts_with(&word)).unwrap_or("help")
            };
            repeated = if matches!(command, "step" | "next") { command } else { "" };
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
            "print" if let Some(name) = rest.strip_suffix(b"()") => {
                self.session.elements(String::from_utf8_lossy(name).trim())?.iter().for_each(|row| self.tell(row));
            }
            "set" if rest.iter().take_while(|&&byte| byte != b'=').any(|&byte| byte == b'(') => {
                self.session.assign(rest)?
            }
            "restart" => {
                self.session.restart();
                self.ending = self.front.run_for(self.session, Some(0)).map(Some);
                self.show_place();
            }
            "print" => self.session.value_of(rest).map(|value| self.tell(&value))?,
            "set" => {
                let (name, value) =
                    rest.split_at(rest.iter().position(|&byte| byte == b'=').ok_or("expected NAME=VALUE")?);
                let (name, value) = (String::from_utf8_lossy(name.trim_ascii()), self.session.value_of(&value[1..])?);
                let number =
                    String::from_utf8_lossy(&value).replace('D', "E").parse().ok().filter(|_| !name.ends_with('$'));
                self.session.set(&name, number.map_or(Held::Text(value), Held::Number))?;
            }
            "variables" => {
                self.session.variables().iter().for_each(|row| self.tell(row));
                self.session.arrays().iter().for_each(|row| self.tell(row.as_bytes()));
            }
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
            _ => self.tell(HELP.as_bytes()),
        }
        Ok(())
    }

    fn list(&mut self, middle: u16) {
        let mut numbers: Vec<u16> = self.session.program().lines().filter_map(|(_, line)| line.number).collect();
        numbers.dedup();
        let start = numbers.iter().position(|&line| line >= middle).unwrap_or(0).saturating_sub(4);
        for &line in numbers.iter().skip(start).take(9) {
            let mark = if self.session.next_line().is_some_and(|it| it.0 == line) { b"> " } else { b"  " };
            self.tell(&[mark, &listing(self.session, line)[..]].concat());
        }
    }

    fn show_place(&mut self) {
        let line = self.session.next_line().map(|(line, _)| listing(self.session, line)).unwrap_or_default();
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
            let new = self.session.value_of(expression);
            if let (Ok(value), true) = (&new, new != *old) {
                tell(self.session, &[expression, &b" = "[..], value].concat());
                has_changed = true;
            }
            *old = new;
        }
        has_changed
    }
}
