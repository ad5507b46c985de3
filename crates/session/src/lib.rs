//! The interpreter as its user knew it: a program in memory, a prompt, and the commands that act on both.
//!
//! A [`Session`] never waits. [`Session::run`] works until its attendant calls a halt or it needs something, and says
//! which. The front end then empties the console's events, gives it keys or time, and runs it again:
//!
//! ```text
//!            ┌──────────── keys, time, a break ◀────────────┐
//!            ▼                                              │
//! start ─▶ run ─▶ Working, or Waiting ─▶ events, screen ─▶ front end
//!            └──▶ Ended
//! ```
//!
//! Within a run, the engines go through statements until they meet one that changes the program or the environment,
//! or an error. The session deals with that and starts them again.

mod cassette;
mod comforts;
mod control;
mod editing;
mod engines;
mod inspect;
mod memory;
mod names;
mod native;
mod pace;
mod prompt;
mod run;
mod start_up;
mod stepping;
mod storage;
mod tape;
mod tiny;

pub use engines::{Engine, WarmUp};
#[cfg(feature = "native")]
pub use native::way::machine_code;
pub use pace::Pace;
pub use stepping::{Breakpoints, Stride};

use engines::Engines;
use mundart_analysis::{certain_faults, script_of};
use mundart_dialect::{Dialect, Quirk};
use mundart_intake::Care;
use mundart_ir::{Environment, Position};
use mundart_runtime::{Attendant, Console, Halt, Host, Machine, Settings, Wait};
use mundart_syntax::{Program, Script};
use mundart_text::Alphabet;
use run::Place;

/// How a session is set up.
#[derive(Clone, Copy, Debug)]
pub struct Options {
    /// The machine's settings.
    pub settings: Settings,
    /// The engine to use.
    pub engine: Engine,
    /// When to move to faster code.
    pub warm_up: WarmUp,
    /// The size of the original's memory, if that is to be its limit.
    pub memory: Option<u16>,
    /// How much is done to the text of a program that another loads.
    pub care: Care,
}

impl Options {
    /// The original's settings, and whichever engine suits.
    pub fn of(dialect: &Dialect) -> Self {
        Self {
            settings: Settings::of(dialect),
            engine: Engine::Auto,
            warm_up: WarmUp::WhenBusy,
            memory: None,
            care: Care::Listing,
        }
    }
}

/// Why [`Session::run`] has come back.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Status {
    /// It can go on as it is.
    Working,
    /// It needs this first.
    Waiting(Wait),
    /// The program has ended, or the prompt has been left.
    Ended(Ending),
}

/// How a run came back to the prompt, or why it cannot.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    /// The program ended, or ran into `STOP`.
    Finished,
    /// An error was reported.
    Failed,
    /// It was stopped from outside, or by `SYSTEM`.
    Halted(Halt),
}

/// What a session is doing.
enum Activity {
    Running(Place),
    Prompting,
    Ended(Ending),
}

/// One interpreter.
pub struct Session {
    program: Program,
    /// The parsed program. It is made again when it is next needed after an edit.
    script: Script,
    is_edited: bool,
    /// A line has been typed since the program was last saved or loaded.
    is_unsaved: bool,
    placement: memory::Placement,
    environment: Environment,
    machine: Machine,
    engines: Engines,
    care: Care,
    activity: Activity,
    /// A run ends at the prompt, and not with [`Status::Ended`].
    has_prompt: bool,
    /// The dialogue that a waiting command is in.
    asking: Option<tiny::Asking>,
    choosing: Option<cassette::Choice>,
    /// Where `CONT` goes on.
    continuation: Option<Position>,
    /// The line that `.` stands for.
    current_line: u16,
    /// What the prompt is to do next.
    mode: prompt::Mode,
    /// The last step that `AUTO` was given.
    auto_step: u16,
}

impl Session {
    /// A session that holds `program`, whose characters are those of `alphabet`. It does nothing until it is started,
    /// or its prompt is opened.
    pub fn new(program: Program, alphabet: Alphabet, options: Options, host: Host) -> Self {
        let mut machine = Machine::new(program.dialect, options.settings, alphabet, host);
        machine.limit_memory(options.memory);
        Self {
            script: Script::new(&Program::new(program.dialect)),
            is_edited: true,
            is_unsaved: false,
            placement: Default::default(),
            environment: Environment::default(),
            engines: Engines::new(options.engine, options.warm_up),
            care: options.care,
            activity: Activity::Ended(Ending::Finished),
            has_prompt: false,
            asking: None,
            choosing: None,
            continuation: None,
            current_line: 0,
            mode: prompt::Mode::Ready,
            auto_step: 10,
            program,
            machine,
        }
    }

    /// Makes the program the next thing to run, from its start, with the variables as they are.
    pub fn start(&mut self) {
        self.abandon();
        self.parse();
        if self.refuses() { self.finish(Ending::Failed) } else { self.begin(Position(0)) }
    }

    /// The same with no variables and no open files.
    pub fn restart(&mut self) {
        self.abandon();
        self.engines.settle(&mut self.machine);
        self.machine.clear(mundart_runtime::Keep::Only(&[]));
        match self.clear(true) {
            Ok(()) => self.start(),
            Err(stop) => self.activity = Activity::Ended(self.stop_at_prompt(*stop)),
        }
    }

    /// Makes a program that has been stopped go on, as `CONT` does.
    pub fn resume(&mut self) {
        if let (false, Some(position)) = (self.is_running(), self.continuation) {
            self.abandon();
            (self.activity, self.mode) = (Activity::Running(Place::Before(position)), prompt::Mode::Ready);
        }
    }

    /// Puts `program` in the place of the one in memory, as if its lines had been typed. A run is given up.
    pub fn enter_program(&mut self, program: Program) {
        if self.is_running() {
            self.abandon();
            self.finish(Ending::Finished);
        }
        if let Err(stop) = self.replace_program(program, true) {
            self.stop_at_prompt(*stop);
        }
    }

    /// Works until there is a reason to stop. It always comes back when a run has ended, even if a prompt follows.
    pub fn run(&mut self, attendant: &mut Attendant) -> Status {
        loop {
            let status = match std::mem::replace(&mut self.activity, Activity::Prompting) {
                Activity::Running(place) => self.advance(place, attendant),
                Activity::Prompting => self.prompt(),
                Activity::Ended(ending) => {
                    self.activity = Activity::Ended(ending);
                    Some(Status::Ended(ending))
                }
            };
            if let Some(status) = status {
                if let Err(stop) = self.machine.print_copy() {
                    let ending = self.stop_at_prompt(*stop);
                    self.abandon();
                    self.finish(ending);
                    continue;
                }
                self.machine.console.alphabet.warnings.extend(self.machine.host.drives.take_warnings());
                return status;
            }
        }
    }

    /// Lets so many more statements start, after which it waits for [`Wait::Steps`]. With `None` they are not counted.
    pub fn allow(&mut self, steps: Option<u64>) {
        // A statement that waits goes on in the old code, which is to be left at its first jump.
        if std::mem::replace(&mut self.environment.stepping, steps.is_some()) != steps.is_some()
            && self.is_within_statement()
        {
            self.machine.fuel = 1;
        }
        self.machine.set_steps(steps.unwrap_or(u64::MAX));
    }

    /// How many of those are left.
    pub fn steps_left(&self) -> u64 {
        self.machine.steps()
    }

    /// Is a program or a direct command under way?
    pub fn is_running(&self) -> bool {
        matches!(self.activity, Activity::Running(_))
    }

    /// Would lines that have been typed be lost if it ended now?
    pub fn has_unsaved_lines(&self) -> bool {
        self.is_unsaved && !self.program.is_empty()
    }

    /// The screen and keyboard.
    pub fn console(&self) -> &Console {
        &self.machine.console
    }

    /// The same, to give and take.
    pub fn console_mut(&mut self) -> &mut Console {
        &mut self.machine.console
    }

    /// Ends the output of a run that no prompt follows.
    pub fn sign_off(&mut self) {
        self.make_way();
        self.machine.console.show_listing(self.program.dialect.texts.farewell.as_bytes());
    }

    /// Hands all that has been written to open files to the drives, and says whether that went well. If not, the
    /// program has failed.
    pub fn flush_files(&mut self) -> bool {
        let Err(stop) = self.machine.flush_files() else { return true };
        self.abandon();
        let ending = self.stop_at_prompt(*stop);
        self.finish(ending);
        false
    }

    /// Gives up what is under way, and closes the files that are still open. That can fail, as writing can.
    pub fn close(&mut self) -> Option<Ending> {
        self.abandon();
        self.activity = Activity::Ended(Ending::Halted(Halt::Quit));
        self.machine.close_all().err().map(|stop| self.stop_at_prompt(*stop))
    }

    /// Why the virtual machine has stood in for native code, if it has.
    pub fn native_failure(&self) -> Option<&str> {
        self.engines.failure()
    }

    /// Forgets whatever waits, and leaves the variables in their plain form.
    fn abandon(&mut self) {
        self.engines.abandon(&mut self.machine);
        self.machine.abandon();
        (self.asking, self.choosing) = (None, None);
    }

    /// Tells of every fault of a program that must have none to start, and says whether there are any.
    fn refuses(&mut self) -> bool {
        let is_faulty = self.has(Quirk::ChecksFirst) && self.script.statements().any(|(_, it)| it.flaw.is_some());
        if is_faulty {
            self.make_way();
            certain_faults(&self.program).into_iter().for_each(|fault| self.machine.console.explain(fault));
        }
        is_faulty
    }

    fn has(&self, quirk: Quirk) -> bool {
        self.program.dialect.has(quirk)
    }

    /// Ends the current line, in the dialects that do so before they speak only if it is not empty.
    fn make_way(&mut self) {
        self.machine.console.is_muted = false;
        if self.has(Quirk::FreshLines) {
            self.machine.console.fresh_line();
        }
    }

    /// Brings the script up to date with the program.
    fn parse(&mut self) {
        if std::mem::take(&mut self.is_edited) {
            self.script = script_of(&self.program);
            self.machine.load_data(&self.script);
            self.engines.forget_program();
            self.placement = Default::default();
        }
    }
}
