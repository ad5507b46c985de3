//! The program `mundart`: its command line, and the front end and devices that connect a session to this computer.

mod audio;
mod cli;
mod commands;
mod front;
mod host;
mod load;
mod menu;
mod report;
mod rescue;
mod standalone;
mod state;

use cli::{Cli, Command};
use std::process::ExitCode;

/// How the process ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    Success = 0,
    /// A BASIC error, or damaged input of which something was saved.
    Fault = 1,
    /// Wrong usage, or a file that cannot be read.
    Refused = 2,
    OutOfKeys = 3,
    OutOfSteps = 4,
    /// The statuses that a shell gives a process ended by SIGINT, SIGPIPE and SIGTERM.
    Interrupted = 130,
    BrokenPipe = 141,
    Terminated = 143,
}

/// Why a command could not start or finish, in one line.
#[derive(Debug)]
struct Refusal {
    reason: String,
    status: Status,
}

impl Refusal {
    fn new(reason: impl Into<String>) -> Self {
        Self { reason: reason.into(), status: Status::Refused }
    }

    /// The same, because the input is damaged rather than unreadable.
    fn for_damage(self) -> Self {
        Self { status: Status::Fault, ..self }
    }

    /// `problem` with the file `path`.
    fn of(path: impl AsRef<std::path::Path>, problem: impl std::fmt::Display) -> Self {
        Refusal::new(format!("{}: {problem}", path.as_ref().display()))
    }
}

impl From<mundart_intake::Refusal> for Refusal {
    fn from(refusal: mundart_intake::Refusal) -> Self {
        Self { reason: refusal.to_string(), status: if refusal.is_damage { Status::Fault } else { Status::Refused } }
    }
}

fn main() -> ExitCode {
    front::prepare_terminal();
    let result = standalone::run_payload().unwrap_or_else(|| dispatch(cli::parse()));
    let status = result.unwrap_or_else(|Refusal { reason, status }| {
        report::note(&reason);
        status
    });
    front::linger();
    ExitCode::from(status as u8)
}

fn dispatch(Cli { command, file, quiet, options }: Cli) -> Result<Status, Refusal> {
    match (command, file) {
        (None, None) => commands::run::prompt(&options, quiet),
        (Some(Command::Run { file, profile: true }), _) => commands::debug::profile(&file, &options),
        (None, Some(file)) => commands::run::file(&file, &options).map_err(|refusal| match cli::near_command(&file) {
            Some(question) => Refusal { reason: format!("{}; {question}", refusal.reason), ..refusal },
            None => refusal,
        }),
        (Some(Command::Run { file, .. }), _) => commands::run::file(&file, &options),
        (Some(Command::Debug { file }), _) => commands::debug::debug(&file, &options),
        (Some(Command::Xref { file }), _) => commands::check::xref(&file, &options),
        (Some(Command::Lsp { .. }), _) => commands::check::serve(&options),
        (Some(Command::Help { word }), _) => commands::about::help(word.as_deref(), &options),
        (Some(Command::Dialects), _) => commands::about::dialects(),
        (Some(Command::Completions { shell }), _) => commands::about::completions(shell),
        (Some(Command::Man { output }), _) => commands::about::man(output.as_deref()),
        (Some(Command::Compile { file, output, emit: Some(stage), .. }), _) => {
            commands::emit::run(&file, stage, output.as_deref(), &options)
        }
        (Some(Command::Compile { file, output, target, emit: None }), _) => {
            let output = output.unwrap_or_else(|| file.file_stem().unwrap_or_default().into());
            standalone::compile(&file, &output, target.as_deref(), &options)
        }
        (Some(Command::Check { programs, format, standard, portable_to }), _) => {
            commands::check::run(&programs, format, standard.map(Into::into), portable_to, &options)
        }
        (Some(Command::List { file }), _) => commands::convert::list(&file, &options),
        (Some(Command::Convert { file, to, output }), _) => {
            commands::convert::convert(&file, to.into(), &output, &options)
        }
        (Some(Command::Renumber { file, start, step, from, output }), _) => {
            commands::renumber::run(&file, (start, step, from), output.as_deref(), &options)
        }
        (Some(Command::Tape(action)), _) => commands::tape::run(action, &options),
        (Some(Command::Basc { words }), _) => commands::basc::run(&words, &options),
        (Some(Command::Link { words }), _) => commands::link::run(&words, &options),
        (Some(Command::Disk(action)), _) => commands::disk::run(action),
        (Some(Command::Basi { words }), _) => commands::basi::run(&words, options, quiet),
    }
}
