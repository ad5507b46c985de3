//! The interpreter as its user knew it: a program in memory, a prompt, and the commands that act on both.
//!
//! The engines run statements until they meet one that changes the program or the environment, or an error. A
//! [`Session`] deals with that and starts them again.

mod control;
mod detect;
mod editing;
mod engines;
mod inspect;
mod prompt;
mod run;
pub mod stages;
mod start_up;
mod storage;
mod tape;
mod tiny;

pub use detect::{best_dialect, certain_faults, script_of};
pub use engines::{Engine, WarmUp};
pub use mundart_native::Unavailable;

use engines::Engines;
use mundart_dialect::{Dialect, Quirk};
use mundart_ir::{Environment, Position};
use mundart_runtime::{Halt, Host, Machine, Settings};
use mundart_syntax::{Program, Script};

/// How a session is set up.
#[derive(Clone, Copy, Debug)]
pub struct Options {
    /// The machine's settings.
    pub settings: Settings,
    /// The engine to use.
    pub engine: Engine,
    /// When to move to faster code.
    pub warm_up: WarmUp,
    /// How many statements may run in all.
    pub max_steps: Option<u64>,
    /// Whether the host sets the pace.
    pub is_paced: bool,
    /// The size of the original's memory, if that is to be counted.
    pub memory: Option<u16>,
}

impl Options {
    /// The original's settings, and whichever engine suits.
    pub fn of(dialect: &Dialect) -> Self {
        Self {
            settings: Settings::of(dialect),
            engine: Engine::Auto,
            warm_up: WarmUp::WhenBusy,
            max_steps: None,
            is_paced: false,
            memory: None,
        }
    }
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

/// One interpreter.
pub struct Session {
    program: Program,
    /// The parsed program. It is made again when it is next needed after an edit.
    script: Script,
    is_edited: bool,
    environment: Environment,
    machine: Machine,
    engines: Engines,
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
    /// A session that holds `program`.
    pub fn new(program: Program, options: Options, host: Box<dyn Host>) -> Self {
        let mut machine = Machine::new(program.dialect, options.settings, host);
        machine.steps = options.max_steps.unwrap_or(u64::MAX);
        machine.is_paced = options.is_paced;
        options.memory.inspect(|&size| machine.limit_memory(size));
        let (stepping, counting) = (options.max_steps.is_some() || options.is_paced, options.memory.is_some());
        Self {
            script: Script::new(&Program::new(program.dialect)),
            is_edited: true,
            environment: Environment { stepping, counting, ..Environment::default() },
            engines: Engines::new(options.engine, options.warm_up),
            continuation: None,
            current_line: 0,
            mode: prompt::Mode::Ready,
            auto_step: 10,
            program,
            machine,
        }
    }

    /// Runs the program from its start, up to where the prompt would appear.
    pub fn run(&mut self) -> Ending {
        self.parse();
        let ending = if self.refuses() { Ending::Failed } else { self.run_from(Position(0)) };
        if matches!(ending, Ending::Finished | Ending::Failed | Ending::Halted(Halt::Break)) {
            self.make_way();
            self.machine.console.show_listing(self.program.dialect.texts.farewell.as_bytes());
        }
        ending
    }

    /// Ends the session, and closes the files that are still open. That can fail, as writing can.
    pub fn close(mut self) -> Option<Ending> {
        self.machine.close_all().err().map(|stop| self.stop_at_prompt(*stop))
    }

    /// Why the virtual machine has stood in for native code, if it has.
    pub fn native_failure(&self) -> Option<&Unavailable> {
        self.engines.failure()
    }

    /// Tells of every fault of a program that must have none to start, and says whether there are any.
    fn refuses(&mut self) -> bool {
        let is_faulty = self.has(Quirk::ChecksFirst) && self.script.statements().any(|(_, it)| it.flaw.is_some());
        if is_faulty {
            self.make_way();
            certain_faults(&self.program).iter().for_each(|fault| self.machine.console.host.explain(fault));
        }
        is_faulty
    }

    fn has(&self, quirk: Quirk) -> bool {
        self.program.dialect.has(quirk)
    }

    /// Ends the current line, in the dialects that do so before they speak only if it is not empty.
    fn make_way(&mut self) {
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
        }
    }
}
