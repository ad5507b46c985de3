//! Running for a moment, and getting a program what it waits for.

use super::Machine;
use mundart_runtime::{Drafted, Halt, Key, Purpose, Wait};
use mundart_session::Status;
use serde::Serialize;
use std::ops::ControlFlow::{self, Break, Continue};
use std::time::Duration;

/// How long the worker may go without looking for messages.
const TURN: Duration = Duration::from_millis(12);
/// About the shortest time for which a browser lets a worker sleep.
const NAP: Duration = Duration::from_millis(4);
/// So many polls in a row can find nothing before each takes a millisecond on average. A program that does nothing
/// else is then about as slow as the original, and does not keep a processor busy.
const QUICK_POLLS: u32 = 100;

/// So many statements are counted after a start or a wait for a key. A statement that waits goes on in the code that it
/// began in, and only code that counts can stop at the very next line when the visitor asks for that meanwhile.
const WARY: u64 = 100_000;

/// A turn goes on, or it ends with the time until the next. There is none if only the visitor can bring that about.
type Flow = ControlFlow<Option<Duration>>;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Turn {
    /// The milliseconds until the next.
    rest: Option<f64>,
    has_news: bool,
}

impl Machine {
    /// Runs for a moment.
    pub fn turn(&mut self) -> Turn {
        let rest = self.work();
        Turn { rest: rest.map(|it| it.as_secs_f64() * 1e3), has_news: rest.is_none() || self.has_news() }
    }

    fn work(&mut self) -> Option<Duration> {
        let (clock, start) = (self.clock, (self.clock)());
        if let Some(since) = self.pausing_since.take() {
            self.session.console_mut().pass_time(start.saturating_sub(since));
        }
        if std::mem::take(&mut self.reflexes.is_enquiring) && self.session.is_running() {
            self.session.console_mut().interrupt(Halt::Enquiry);
        }
        loop {
            let (now, due) = (clock(), self.pace.map(|(_, due)| due).unwrap_or_default());
            if self.debugger.is_paused || self.reflexes.is_paused {
                return None;
            } else if due > now || now > start + TURN {
                return Some(due.saturating_sub(now));
            }
            let status = self.session.run(&mut |_| clock() < start + TURN);
            self.take_events();
            let last =
                std::mem::replace(&mut self.wait, if let Status::Waiting(wait) = status { Some(wait) } else { None });
            if self.wait == Some(Wait::Edit) && last != self.wait && self.session.edited_line().is_some() {
                let advice = "The line is open for editing. The left arrow key shows it, and Return keeps it as it is.";
                self.news.notices.push(advice.into());
            }
            if !self.session.is_running() {
                self.debugger.rest();
            }
            let flow = match status {
                Status::Working => Continue(()),
                Status::Waiting(wait) => self.serve(wait),
                Status::Ended(_) => self.come_back(),
            };
            if let Break(rest) = flow {
                return rest;
            }
        }
    }

    /// Breaks, even if the program has asked not to be stopped.
    pub fn stop(&mut self) {
        self.keys.clear();
        self.debugger.rest();
        (self.reflexes, self.session.console_mut().is_guarded) = Default::default();
        self.news.hush();
        match self.wait.take() {
            Some(Wait::Line(purpose)) => {
                self.line.finish(Drafted::by(Halt::Break, self.dialect()), purpose, self.session.console_mut())
            }
            _ => self.session.console_mut().interrupt(Halt::Break),
        }
    }

    /// There is nowhere to leave to, so every end leads to the prompt, if there is one.
    fn come_back(&mut self) -> Flow {
        if !self.dialect().has_prompt() {
            self.session.close();
            self.take_events();
            self.keys.clear();
            return Break(None);
        }
        self.session.open_prompt();
        Continue(())
    }

    fn serve(&mut self, wait: Wait) -> Flow {
        match wait {
            Wait::Steps => self.count_steps(),
            Wait::Turn => {}
            Wait::Idle => return Break(Some(NAP)),
            Wait::Line(_) | Wait::Edit if !self.session.is_running() && self.is_edited && !self.keys.is_empty() => {
                self.take_edits().unwrap_or_else(|refusal| self.news.notices.push(refusal));
                self.is_edited = false;
            }
            // The original's editor shows nothing of a line until it is told to. A cursor key asks for today's.
            Wait::Edit
                if matches!(self.keys.front(), Some(Key::Left | Key::Right | Key::Home | Key::End))
                    && let Some(text) = self.session.edited_line().filter(|text| !text.contains(char::is_control)) =>
            {
                self.session.retype_line();
                self.line.preset(&text);
            }
            Wait::Line(purpose) if self.type_line(purpose) => {}
            Wait::Line(_) => return self.await_key(),
            Wait::Time(time) => return self.pause(time),
            _ if self.feed(wait) => self.empty_polls = 0,
            Wait::Key | Wait::Byte | Wait::Edit => return self.await_key(),
            Wait::KeyOrTime(time) | Wait::Delay(time) => return self.pause(time),
            Wait::Poll => {
                self.empty_polls = self.empty_polls.wrapping_add(1);
                if self.empty_polls > QUICK_POLLS && self.empty_polls.is_multiple_of(NAP.subsec_millis()) {
                    return Break(Some(NAP));
                }
            }
        }
        Continue(())
    }

    /// The visitor may never come back, so what has been written is made safe first.
    fn await_key(&mut self) -> Flow {
        self.count_afresh();
        if self.session.flush_files() { Break(None) } else { Continue(()) }
    }

    fn pause(&mut self, time: Duration) -> Flow {
        self.pausing_since = Some((self.clock)());
        Break(Some(time))
    }

    /// Gives the program its next key, and says whether there was one.
    fn feed(&mut self, wait: Wait) -> bool {
        let console = self.session.console_mut();
        std::iter::from_fn(|| self.keys.pop_front()).any(|key| console.press(key, wait))
    }

    /// Says whether the line is finished.
    fn type_line(&mut self, purpose: Purpose) -> bool {
        let dialect = self.dialect();
        let end = std::iter::from_fn(|| self.keys.pop_front()).find_map(|key| self.line.press(key, purpose, dialect));
        let Some(end) = end else { return false };
        let is_small = self.line.draft().text.iter().any(char::is_ascii_lowercase);
        if is_small && purpose == Purpose::Answer && !std::mem::replace(&mut self.knows_capitals, true) {
            let advice = "This program seems to know capital letters only. The switch ABC types them for you.";
            self.news.notices.extend(mundart_analysis::expects_capitals(self.session.program()).then(|| advice.into()));
        }
        if matches!(end, Drafted::Entered) && self.session.awaits_command() {
            self.answer_help();
        }
        self.line.finish(end, purpose, self.session.console_mut());
        self.wait = None;
        if purpose == Purpose::Command {
            self.news.put_picture_away();
        }
        true
    }

    /// If the typed line asks for `HELP`, that is shown, and the dialect gets an empty line in its place.
    fn answer_help(&mut self) {
        let (dialect, line) = (self.dialect(), String::from_iter(&self.line.draft().text));
        let console = self.session.console_mut();
        let width = console.display().map_or(0, |it| it.screen().columns()).clamp(20, 72) - 1;
        if let Some(answer) = mundart_help::at_prompt(dialect, &line, "Ctrl+C stops it.", width) {
            [&line[..]].into_iter().chain(answer.lines()).for_each(|row| console.say(&row.replace('…', "..")));
            self.line.preset("");
        }
    }

    /// Is called when the statements that were allowed have run.
    fn count_steps(&mut self) {
        if let Some((pace, due)) = &mut self.pace {
            *due = pace.spend(self.allowed, (self.clock)());
        }
        self.look_for_breakpoint();
        self.allow(if self.debugger.is_watching() { Some(1) } else { self.pace.map(|(pace, _)| pace.slice()) });
    }

    /// Makes a change of speed or breakpoints count from the next statement.
    pub(super) fn count_afresh(&mut self) {
        if !self.debugger.is_paused {
            self.allow(Some(if self.debugger.is_watching() || self.pace.is_some() { 0 } else { WARY }));
        }
    }

    pub(super) fn allow(&mut self, steps: Option<u64>) {
        self.allowed = steps.unwrap_or(0);
        self.session.allow(steps);
    }
}
