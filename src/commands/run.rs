//! `run`, and the prompt.

use crate::cli::{Engine, Options};
use crate::host::{Computer, signals};
use crate::load::Source;
use crate::{Refusal, Status, report};
use mundart_dialect::{Dialect, PC100, Processor, Quirk, SCP};
use mundart_runtime::Halt;
use mundart_session::{Ending, Session};
use mundart_syntax::Program;
use std::io::IsTerminal;
use std::path::Path;

pub fn file(path: &Path, options: &Options) -> Result<Status, Refusal> {
    source(&Source::find(path, options)?, options)
}

pub fn source(source: &Source, options: &Options) -> Result<Status, Refusal> {
    hold(source.load_whole()?.program, &source.libraries, options, Session::run)
}

pub fn prompt(options: &Options, quiet: bool) -> Result<Status, Refusal> {
    converse(options, quiet, None)
}

/// The prompt, after running the `first` program if there is one.
pub fn converse(options: &Options, quiet: bool, first: Option<Program>) -> Result<Status, Refusal> {
    let (name, runs_first) = (options.dialect(|| SCP.name)?, first.is_some());
    let dialect = Dialect::named(&name).filter(|dialect| !dialect.has(Quirk::ChecksFirst));
    let dialect = dialect.ok_or_else(|| Refusal::new(format!("{name} has no prompt; name a file to run")))?;
    hold(first.unwrap_or(Program::new(dialect)), &[], options, |session| {
        if runs_first {
            if let ending @ Ending::Halted(Halt::Quit | Halt::OutOfKeys | Halt::OutOfSteps) = session.run() {
                return ending;
            }
        } else if !quiet {
            session.greet(&format!("mundart {}: {}", env!("CARGO_PKG_VERSION"), dialect.title));
            if std::io::stdin().is_terminal() {
                session.greet(dialect.texts.leave);
            }
        }
        let asks = dialect.name == PC100.name && !quiet;
        let asked =
            if asks && options.memory.is_none() && options.width.is_none() { session.start_up() } else { Ok(()) };
        let has_monitor = dialect.rules.processor == Processor::Z8002;
        if has_monitor && !quiet {
            session.greet(mundart_z8000::BANNER);
        }
        match asked.err().unwrap_or_else(|| if has_monitor { session.monitor() } else { session.prompt() }) {
            Halt::OutOfKeys => Ending::Finished,
            halt => Ending::Halted(halt),
        }
    })
}

/// Sets up a session on this computer, lets `work` use it, and closes it.
pub(super) fn hold(
    program: Program,
    libraries: &[Vec<u8>],
    options: &Options,
    work: impl FnOnce(&mut Session) -> Ending,
) -> Result<Status, Refusal> {
    let dialect = program.dialect;
    if options.memory.is_some() && dialect.name != PC100.name {
        return Err(Refusal::new(format!("--memory is for pc100, and the dialect is {}", dialect.name)));
    }
    let computer = Computer::new(dialect, libraries, options)?;
    let mut session = Session::new(program, options.for_session(dialect), Box::new(computer));
    let ending = work(&mut session);
    let failure =
        session.native_failure().filter(|_| matches!(options.engine, Some(Engine::Native))).map(|it| it.to_string());
    let ending = session.close().unwrap_or(ending);
    failure.inspect(|failure| report::note(&format!("warning: {failure}; the virtual machine ran the program")));
    Ok(signals::fatal().unwrap_or_else(|| match ending {
        Ending::Finished | Ending::Halted(Halt::Quit | Halt::Enquiry) => Status::Success,
        Ending::Failed => Status::Fault,
        Ending::Halted(Halt::Break) if signals::was_interrupted() => Status::Interrupted,
        Ending::Halted(Halt::Break) => Status::Success,
        Ending::Halted(Halt::OutOfKeys) => {
            report::note("the program waits for a key, but its input has ended");
            Status::OutOfKeys
        }
        Ending::Halted(Halt::OutOfSteps) => {
            report::note("stopped, because the statements that --max-steps allows are used up");
            Status::OutOfSteps
        }
    }))
}
