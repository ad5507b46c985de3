//! What the prompt gains on a terminal: `HELP`, completion, a history that is kept, `EDIT` with the cursor keys, and a
//! way in from a program that has been broken off.

use super::history::History;
use super::waiting::PATIENCE;
use super::{Front, signals};
use crate::report;
use mundart_dialect::{Dialect, Processor};
use mundart_runtime::{Console, Key, Purpose, Wait};
use mundart_session::Session;
use std::collections::BTreeSet;
use std::time::{Duration, Instant};

/// Someone who knows the way has pressed a key by then, and is not bothered with a hint.
const HESITATION: Duration = Duration::from_millis(300);
/// A script that has sent Ctrl-C expects the process to end.
const OFFER: Duration = Duration::from_secs(8);

impl Front {
    /// Serves a wait with all that the session can tell about it.
    pub(super) fn serve_session(&mut self, session: &mut Session, wait: Wait) {
        let is_new_edit = !std::mem::replace(&mut self.is_editing, wait == Wait::Edit);
        match wait {
            Wait::Line(purpose) if session.awaits_command() && self.can_edit(session.console(), purpose) => {
                self.read_command(session);
            }
            Wait::Edit
                if is_new_edit
                    && let Some(text) = session.edited_line().filter(|text| !text.contains(char::is_control))
                    && self.can_edit(session.console(), Purpose::Command)
                    && self.wants_cursor_keys(session.console(), &text) =>
            {
                session.retype_line();
                self.editor.preset(&text);
            }
            Wait::Line(Purpose::Answer) => {
                self.keyboard.has_typed_small = false;
                self.serve(session.console_mut(), wait);
                self.mention_capitals(session);
            }
            _ => self.serve(session.console_mut(), wait),
        }
    }

    fn read_command(&mut self, session: &mut Session) {
        if self.history.is_none() {
            let (history, commands) = History::open();
            self.editor.remember(&commands);
            self.history = Some(history);
        }
        let (console, complete) = (session.console(), |start: &str| completions(session, start));
        let end = self.draft_line(console, Purpose::Command, &complete);
        let text = String::from_iter(&self.editor.draft().text);
        if matches!(end, mundart_runtime::Drafted::Entered) && !text.is_empty() {
            // The rows of a paste would crowd out all that has been typed.
            self.history.iter().filter(|_| !self.keyboard.has_keys()).for_each(|history| _ = history.add(&text));
            if let Some(answer) = help(self.dialect, &text) {
                self.output.write_raw(&answer.replace('\n', "\r\n"));
                self.editor.preset("");
            }
        }
        self.editor.finish(end, Purpose::Command, session.console_mut());
    }

    /// The original's editor shows nothing of a line until it is told to. Says whether the first key is one of today's.
    fn wants_cursor_keys(&mut self, console: &Console, text: &str) -> bool {
        if self.next_key_within(console, HESITATION).is_none() {
            self.output.show_hint(&format!("{text}   (a cursor key edits this line, and Return keeps it)"));
        }
        let key = self.next_key_within(console, Duration::MAX);
        self.output.clear_hint();
        key.is_some_and(|key| !matches!(key, Key::Byte(_) | Key::Letter(_)) || key == Key::Byte(0x7F))
    }

    /// Waits for a key, and leaves it where it is. A signal ends the wait.
    fn next_key_within(&mut self, console: &Console, patience: Duration) -> Option<Key> {
        let start = Instant::now();
        while self.keyboard.peek().is_none()
            && start.elapsed() < patience
            && !signals::is_pending()
            && !self.keyboard.is_exhausted()
        {
            self.flush(console);
            self.listen(console, PATIENCE);
        }
        self.keyboard.peek()
    }

    /// After a person's Ctrl-C in a program that was started from the shell, says whether they go on to type something.
    pub fn offers_prompt(&mut self, console: &Console) -> bool {
        let has_prompt = self.dialect.has_prompt() && self.dialect.rules.processor != Processor::Z8002;
        if !(has_prompt && self.keyboard.has_broken && self.output.is_terminal() && self.keyboard.input.is_terminal()) {
            return false;
        }
        self.make_way(console);
        if self.next_key_within(console, HESITATION).is_none() && !signals::is_pending() {
            self.output.show_hint("Type LIST, CONT or any other command to stay at the prompt. Ctrl-C leaves.");
        }
        let key = self.next_key_within(console, OFFER);
        self.output.clear_hint();
        key.is_some_and(|key| key != Key::control(b'D')) && !signals::is_pending()
    }

    fn mention_capitals(&mut self, session: &Session) {
        let is_due = self.keyboard.has_typed_small && self.output.is_terminal() && !self.monitor.is_on_view();
        if is_due
            && !std::mem::replace(&mut self.knows_capitals, true)
            && mundart_analysis::expects_capitals(session.program())
        {
            self.output.flush();
            report::note("this program seems to know capital letters only; --capitals types them for you");
        }
    }
}

/// The keywords and the program's names that begin with `start`, which is in capitals.
fn completions(session: &Session, start: &str) -> BTreeSet<String> {
    let keywords = mundart_help::entries(session.program().dialect).into_iter().map(|it| it.word.into());
    let names = mundart_check::mentions(session.program()).into_iter().map(|it| it.written);
    keywords.chain(names).chain(["HELP".into()]).filter(|word: &String| word.starts_with(start)).collect()
}

/// The answer to `text`, if that is `HELP` or `HELP` and a word.
fn help(dialect: &Dialect, text: &str) -> Option<String> {
    let keys = format!("Tab completes a word.\n{}", dialect.texts.leave);
    mundart_help::at_prompt(dialect, text, &keys, report::width())
}
