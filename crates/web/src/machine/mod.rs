//! The computer on the page: a session, the text that the editor has of its program, and the person at the keys.
//!
//! The editor and the prompt show one program. A change in the editor reaches the session when that is next used, so
//! it never disturbs a run. A change at the prompt reaches the editor with the next report.

mod cassette;
mod debugging;
mod media;
mod program;
mod report;
mod turn;

pub use debugging::Gait;
pub use program::{Program, session_of};

use crate::request::{File, Keys, Parcel};
use crate::shelf::Shelf;
use crate::{Answer, Clock};
use cassette::Recorder;
use debugging::Debugger;
use mundart_dialect::{Dialect, SCP};
use mundart_document::Document;
use mundart_intake::Container;
use mundart_runtime::{Key, LineEditor, Reflexes, Wait};
use mundart_session::{Pace, Session};
use report::News;
use std::collections::VecDeque;
use std::rc::Rc;
use std::time::Duration;

pub struct Machine {
    pub shelf: Shelf,
    pub clock: Clock,
    seed: u64,
    session: Session,
    /// The program as the session had it when the editor last agreed with it.
    program: Program,
    /// The editor's text. It is ahead of the session if it `is_edited`.
    text: String,
    is_edited: bool,
    /// That text, once it has been read.
    document: Option<Rc<Document>>,
    /// The floppy, archive or cassette that is inserted, with its name.
    medium: Option<(String, Container)>,
    recorder: Recorder,

    keys: VecDeque<Key>,
    reflexes: Reflexes,
    line: LineEditor,
    /// An answer in small letters has been typed for this program.
    knows_capitals: bool,
    /// Whether this program's random numbers are to differ on each run. There is no answer until that has been offered.
    is_shuffled: Option<bool>,
    /// What the session last stopped for.
    wait: Option<Wait>,
    /// When the pause began that the program is in.
    pausing_since: Option<Duration>,
    empty_polls: u32,
    /// For a slowed program, its timetable and when it may go on.
    pace: Option<(Pace, Duration)>,
    /// How many statements the session was last allowed.
    allowed: u64,
    debugger: Debugger,
    news: News,
}

impl Machine {
    pub fn new(clock: Clock) -> Self {
        let (shelf, program) = (Shelf::default(), Program::empty(&SCP));
        Self {
            session: session_of(&program, shelf.host(clock), |_| {}),
            shelf,
            clock,
            seed: 0,
            program,
            text: String::new(),
            is_edited: false,
            document: None,
            medium: None,
            recorder: Recorder::default(),
            keys: VecDeque::new(),
            reflexes: Reflexes::default(),
            line: LineEditor::default(),
            knows_capitals: false,
            is_shuffled: None,
            wait: None,
            pausing_since: None,
            empty_polls: 0,
            pace: None,
            allowed: 0,
            debugger: Debugger::default(),
            news: News::default(),
        }
    }

    fn dialect(&self) -> &'static Dialect {
        self.program.lines.dialect
    }

    /// Switches on as `dialect`, with `text` in the editor.
    pub fn boot(&mut self, dialect: &'static Dialect, text: String, seed: u32) {
        (self.seed, self.program, self.is_shuffled) = (seed.into(), Program::empty(dialect), None);
        self.set_speed(Pace::suits(dialect));
        self.switch_on();
        self.edit(text);
        // On a phone, a longer row would make all letters tiny.
        let title = dialect.title.split(" (").next().unwrap_or_default();
        if dialect.has_prompt() {
            self.session.switch_on(&[title], false);
        } else {
            let rows = [title, "It has no prompt. Write a program in", "the editor, and press Run."];
            rows.into_iter().for_each(|row| self.session.console_mut().say(row));
        }
    }

    /// Gives the program a session of its own, with a clear screen.
    fn switch_on(&mut self) {
        self.session.close();
        self.seed += 1;
        self.session = session_of(&self.program, self.shelf.host(self.clock), |options| {
            (options.settings.seed, options.settings.is_shuffled) = (self.seed, self.is_shuffled == Some(true))
        });
        self.keys.clear();
        self.line.discard();
        (self.reflexes, self.wait, self.pausing_since) = Default::default();
        self.debugger.rest();
        self.news.begin_screen();
        self.count_afresh();
    }

    /// Runs `program`, and shows it in the editor.
    fn start(&mut self, mut program: Program) {
        self.news.notices.append(&mut program.warnings);
        self.set_text(std::mem::take(&mut program.text));
        self.debugger.forget_breakpoints();
        (self.program, self.knows_capitals, self.is_shuffled) = (program, false, None);
        self.set_speed(Pace::suits(self.dialect()));
        self.begin();
    }

    fn begin(&mut self) {
        if self.is_shuffled.is_none() && mundart_analysis::repeats_itself(&self.program.lines) {
            (self.is_shuffled, self.news.repeats_itself) = (Some(false), true);
        }
        self.switch_on();
        self.session.start();
    }

    /// Runs the program again, from now on as under `--randomize`.
    pub fn shuffle(&mut self) -> Answer {
        self.is_shuffled = Some(true);
        self.run()
    }

    /// Runs an example, or the program of a link or a saved page.
    pub fn play(&mut self, parcel: Parcel) -> Answer {
        let (program, beside) = Program::unpack(parcel)?;
        self.insert_medium(None);
        self.shelf.lay_beside(beside, false);
        self.start(program);
        Ok(())
    }

    /// The program as someone else is to get it. Until it is changed, that is its very file.
    pub fn parcel(&mut self) -> Parcel {
        self.follow_session();
        let bytes = self.program.file.clone().filter(|_| !self.is_edited).unwrap_or_else(|| self.text.clone().into());
        let mut beside = self.shelf.beside();
        beside.retain(|file| file.name != self.program.name);
        Parcel {
            program: File { name: self.program.name.clone(), bytes },
            dialect: Some(self.dialect().name.into()),
            terminal: self.program.terminal.map(|it| it.name().into()),
            beside,
        }
    }

    /// Takes the editor's new text.
    pub fn edit(&mut self, text: String) {
        (self.text, self.is_edited, self.document) = (text, true, None);
        // The original's editor would put back the line that it has open.
        if self.wait == Some(Wait::Edit) && self.session.edited_line().is_some() {
            self.stop();
        }
    }

    /// Runs the editor's program from its start.
    pub fn run(&mut self) -> Answer {
        self.follow_session();
        self.take_edits()?;
        self.begin();
        Ok(())
    }

    pub fn press(&mut self, keys: &Keys) {
        self.reflexes.is_guarded = self.session.console().is_guarded;
        for key in keys.keys() {
            self.keys.extend(self.reflexes.press(key, self.dialect()));
            if std::mem::take(&mut self.reflexes.is_breaking) {
                self.stop();
            }
        }
    }

    pub fn set_speed(&mut self, is_period: bool) {
        self.pace = is_period.then(|| (Pace::new(1.0), Duration::ZERO));
        self.count_afresh();
    }

    fn set_text(&mut self, text: String) {
        (self.text, self.is_edited, self.document, self.news.has_text) = (text, false, None, true);
    }

    fn document(&mut self) -> Rc<Document> {
        let dialect = self.dialect();
        self.document.get_or_insert_with(|| Document::new(Some(dialect), &self.text).into()).clone()
    }

    /// Brings the session up to date with the editor.
    fn take_edits(&mut self) -> Answer {
        if self.is_edited {
            self.program = self.program.edited(&self.text, self.session.console().alphabet.clone())?;
            self.news.notices.append(&mut self.program.warnings);
            self.session.console_mut().alphabet = self.program.alphabet.clone();
            self.session.enter_program(self.program.lines.clone());
            self.is_edited = false;
        }
        Ok(())
    }

    /// Brings the editor up to date with the session, unless it has changes of its own.
    fn follow_session(&mut self) {
        if !self.is_edited && self.program.follow(&self.session) {
            let text = self.document().following(&self.program.lines, &self.program.alphabet);
            self.set_text(text);
        }
    }
}
