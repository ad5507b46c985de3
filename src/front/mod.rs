//! The user's side of a session: a terminal or pipes, a window and a loudspeaker, and the time that passes while they
//! wait. This is the only place that does wait.

mod history;
mod input;
mod keepsakes;
mod keyboard;
mod keys;
mod line_editor;
mod monitor;
mod output;
mod prompt;
pub mod signals;
mod sound;
mod system;
mod waiting;

pub use input::linger;
pub use system::{is_in_foreground, prepare_terminal, show};

use crate::cli::Options;
use crate::{Status, report};
use keepsakes::Keepsakes;
use keyboard::Keyboard;
use monitor::Monitor;
use mundart_dialect::{Dialect, Quirk};
use mundart_display::Mode;
use mundart_runtime::{Console, Event, Halt, LineEditor, Wait};
use mundart_session::{Ending, Pace, Session};
use output::Output;
use sound::Sound;
use std::time::{Duration, Instant};

pub struct Front {
    dialect: &'static Dialect,
    /// It comes before the keyboard, so that it is flushed before the terminal is restored.
    output: Output,
    keyboard: Keyboard,
    editor: LineEditor,
    /// It is read when the first command is typed.
    history: Option<history::History>,
    /// The original's editor has had a key.
    is_editing: bool,
    /// It has been settled whether `--capitals` is worth a word.
    knows_capitals: bool,
    monitor: Monitor,
    sound: Sound,
    keepsakes: Keepsakes,
    /// How many more statements `--max-steps` allows.
    steps: Option<u64>,
    /// For a slowed program, its timetable and the moment from which that counts.
    pace: Option<(Pace, Instant)>,
    /// How many polls in a row have found nothing.
    empty_polls: u32,
    has_failed: bool,
    has_prompted: bool,
    is_closing: bool,
}

impl Front {
    /// A window gets `title`.
    pub fn new(session: &Session, title: &str, options: &Options) -> Self {
        let dialect = session.program().dialect;
        signals::install();
        let mut front = Self {
            dialect,
            output: Output::new(),
            keyboard: Keyboard::new(dialect, options.capitals),
            history: None,
            is_editing: false,
            knows_capitals: false,
            editor: LineEditor::default(),
            monitor: Monitor::new(title, options),
            sound: Sound::default(),
            keepsakes: Keepsakes::new(options),
            steps: options.max_steps,
            pace: options.pace(dialect).map(|pace| (pace, Instant::now())),
            empty_polls: 0,
            has_failed: false,
            has_prompted: false,
            is_closing: false,
        };
        if let Some(display) = session.console().display().filter(|_| options.wants_window()) {
            front.keyboard.is_in_window = front.monitor.open_for_good(display);
            if !front.keyboard.is_in_window {
                report::note("warning: no window can be opened here");
            }
        }
        // A terminal that also shows the output is taken over at once, so that nothing typed ahead is echoed twice.
        if front.is_watched() {
            front.keyboard.input.open_if_free();
        }
        front
    }

    /// Is someone watching, so that pauses take time?
    fn is_watched(&self) -> bool {
        self.output.is_terminal() || self.keyboard.is_in_window
    }

    /// Runs the session to its end, or gives `None` when the statements of `--max-steps` are used up.
    pub fn run(&mut self, session: &mut Session) -> Option<Ending> {
        let slice = self.pace.map(|(pace, _)| pace.slice());
        loop {
            let ending = self.run_for(session, slice);
            if ending.is_some() || self.is_out_of_steps() {
                return ending;
            }
        }
    }

    /// The same, but it also gives `None` after so many `steps`.
    pub fn run_for(&mut self, session: &mut Session, steps: Option<u64>) -> Option<Ending> {
        let allowed = steps.into_iter().chain(self.steps).min();
        session.allow(allowed);
        let ending = loop {
            let status = session.run(&mut |console| self.attend(console));
            self.show(session.console_mut());
            match status {
                _ if signals::fatal().is_some() => break Some(Ending::Halted(Halt::Quit)),
                mundart_session::Status::Working => {}
                mundart_session::Status::Waiting(Wait::Steps) => break None,
                mundart_session::Status::Waiting(wait) => self.serve_session(session, wait),
                mundart_session::Status::Ended(ending) => break Some(ending),
            }
        };
        let used = allowed.map_or(0, |allowed| allowed - session.steps_left());
        self.steps = self.steps.map(|steps| steps - used);
        if let (Some((pace, start)), None) = (&mut self.pace, ending) {
            let due = *start + pace.spend(used, start.elapsed());
            self.sleep_until(session.console_mut(), due);
        }
        self.attend(session.console_mut());
        ending
    }

    pub fn is_out_of_steps(&self) -> bool {
        self.steps == Some(0)
    }

    /// Looks after the user while a program is busy, and holds it for as long as Ctrl-S says. Says whether it may go on.
    fn attend(&mut self, console: &mut Console) -> bool {
        self.monitor.show_cursor(false);
        self.show(console);
        if self.monitor.is_due() {
            self.flush(console)
        } else {
            self.output.flush_if_due()
        }
        if self.keyboard.is_terminal() {
            self.listen(console, Duration::ZERO);
            while self.keyboard.reflexes.is_paused && signals::fatal().is_none() && !self.keyboard.is_exhausted() {
                self.flush(console);
                self.listen(console, waiting::PATIENCE);
            }
        }
        if std::mem::take(&mut self.keyboard.reflexes.is_enquiring) {
            console.interrupt(Halt::Enquiry);
        }
        self.pass_on_signals(console);
        signals::fatal().is_none()
    }

    fn listen(&mut self, console: &Console, patience: Duration) {
        self.keyboard.reflexes.is_guarded = console.is_guarded;
        self.keyboard.fetch(patience);
    }

    /// Tells the program if it must stop, and says whether it must.
    fn pass_on_signals(&mut self, console: &mut Console) -> bool {
        let Err(halt) = signals::check() else { return false };
        (console.is_guarded, self.keyboard.reflexes.is_muted, self.keyboard.reflexes.is_paused) = (false, false, false);
        self.keyboard.discard_typed();
        self.sound.stop();
        console.interrupt(halt);
        true
    }

    /// Passes on what has happened at the console.
    pub fn show(&mut self, console: &mut Console) {
        if !console.has_events() {
            return;
        }
        let has_screen = self.dialect.has(Quirk::StandardRoutines);
        for event in console.take_events() {
            match event {
                Event::Bytes(_) | Event::Actions(_) if self.keyboard.reflexes.is_muted => {}
                Event::Bytes(bytes) => self.output.send(&console.alphabet.shown(&bytes)),
                Event::Actions(_) if self.monitor.is_on_view() && has_screen => {}
                Event::Actions(actions) => {
                    if self.monitor.is_on_view() {
                        self.make_way(console);
                    }
                    self.output.act(&actions);
                }
                Event::Drawing if self.output.is_terminal() => self.monitor.take_over(has_screen),
                Event::Drawing => {}
                Event::Tone(tone) => {
                    self.keepsakes.hear(tone);
                    if self.is_watched() {
                        self.sound.play(tone);
                    }
                }
                Event::Explanation(diagnostic) => {
                    self.has_failed = true;
                    self.make_way(console);
                    report::diagnostic(&diagnostic, &console.alphabet);
                }
                Event::Warning(warning) => {
                    self.output.flush();
                    report::note(&warning.to_string());
                }
            }
        }
    }

    /// Brings the terminal and the window up to date.
    fn flush(&mut self, console: &Console) {
        if let Some(display) = console.display() {
            self.monitor.draw(display, &mut self.output);
            for event in self.monitor.events() {
                self.keyboard.reflexes.is_guarded = console.is_guarded && self.monitor.has_window();
                self.keyboard.press(keys::of_window(event));
            }
            self.keyboard.is_in_window &= self.monitor.has_window();
        }
        self.output.flush();
    }

    /// Leaves the terminal at the start of a line, for text that is not the program's.
    fn make_way(&mut self, console: &Console) {
        if let Some(display) = console.display().filter(|_| self.monitor.is_on_view()) {
            self.monitor.leave(display, &mut self.output, self.is_closing);
        }
        if self.output.column() != 0 {
            self.output.new_line();
        }
        self.output.flush();
    }

    /// A window stays until a key is pressed, unless the prompt has been left. One that has not been asked for stays
    /// only for a picture that has come out well.
    pub fn close(mut self, console: &mut Console) {
        self.show(console);
        self.flush(console);
        let has_picture = self.monitor.has_window() && console.display().is_some_and(|it| it.mode() == Mode::Graphics);
        if (has_picture && !self.has_failed || self.keyboard.is_in_window)
            && self.keyboard.is_terminal()
            && !self.has_prompted
            && !signals::was_interrupted()
        {
            self.serve(console, Wait::Key);
        }
        self.is_closing = true;
        self.make_way(console);
        if self.sound.has_failed() {
            report::note("warning: the tones were not heard, because no sound server answers; --sound FILE saves them");
        }
        for refusal in self.keepsakes.save(console.display()) {
            report::note(&refusal.reason);
            signals::end_with(Status::Refused);
        }
    }
}
