//! `run`, and the prompt.

use crate::cli::{Engine, Options};
use crate::front::{Front, signals};
use crate::load::Found;
use crate::{Refusal, Status, host, report};
use mundart_dialect::{PC100, SCP};
use mundart_intake::Alphabet;
use mundart_runtime::Halt;
use mundart_session::{Ending, Session};
use mundart_syntax::Program;
use std::io::IsTerminal;
use std::path::Path;

pub fn file(path: &Path, options: &Options) -> Result<Status, Refusal> {
    program(Found::at(path, options)?, &[], options)
}

pub fn program(found: Found, libraries: &[Vec<u8>], options: &Options) -> Result<Status, Refusal> {
    let Found { source, alphabet } = found.whole()?;
    hold(source.loaded.program, alphabet, libraries, options, |session, front| {
        session.start();
        let ending = front.run(session);
        if matches!(ending, Some(Ending::Finished | Ending::Failed | Ending::Halted(Halt::Break))) {
            session.sign_off();
        }
        ending
    })
}

pub fn prompt(options: &Options, quiet: bool) -> Result<Status, Refusal> {
    converse(options, quiet, None)
}

/// The prompt, after running the `first` program if there is one.
pub fn converse(options: &Options, quiet: bool, first: Option<Found>) -> Result<Status, Refusal> {
    let (dialect, runs_first) = (options.named_dialect()?.unwrap_or(&SCP), first.is_some());
    if !dialect.has_prompt() {
        return Err(Refusal::new(format!("{} has no prompt; name a file to run", dialect.name)));
    }
    let (program, alphabet) =
        first.map_or_else(|| (Program::new(dialect), options.alphabet()), |it| (it.source.loaded.program, it.alphabet));
    hold(program, alphabet, &[], options, |session, front| {
        if runs_first {
            session.start();
            if let ending @ (None | Some(Ending::Halted(Halt::Quit | Halt::OutOfKeys))) = front.run(session) {
                return ending;
            }
        }
        if quiet || runs_first {
            session.open_prompt();
        } else {
            let title = format!("mundart {}: {}", env!("CARGO_PKG_VERSION"), dialect.title);
            let banner = &[&title, dialect.texts.leave][..1 + usize::from(std::io::stdin().is_terminal())];
            session.switch_on(banner, options.memory.is_none() && options.width.is_none());
        }
        front
            .run(session)
            .map(|ending| if ending == Ending::Halted(Halt::OutOfKeys) { Ending::Finished } else { ending })
    })
}

/// Sets up a session on this computer, lets `work` use it, and closes it. `work` gives `None` if it has used up the
/// statements that it may run.
pub(super) fn hold(
    program: Program,
    alphabet: Alphabet,
    libraries: &[Vec<u8>],
    options: &Options,
    work: impl FnOnce(&mut Session, &mut Front) -> Option<Ending>,
) -> Result<Status, Refusal> {
    let dialect = program.dialect;
    if options.memory.is_some() && dialect.name != PC100.name {
        return Err(Refusal::new(format!("--memory is for pc100, and the dialect is {}", dialect.name)));
    }
    let mut session = Session::new(program, alphabet, options.for_session(dialect), host::devices(libraries, options)?);
    let mut front = Front::new(dialect, options);
    let ending = work(&mut session, &mut front);
    let ending = session.close().or(ending);
    front.close(session.console_mut());
    if let (Some(failure), Some(Engine::Native)) = (session.native_failure(), options.engine) {
        report::note(&format!("warning: {failure}; the virtual machine ran the program"));
    }
    Ok(signals::fatal().unwrap_or_else(|| match ending {
        Some(Ending::Finished | Ending::Halted(Halt::Quit | Halt::Enquiry)) => Status::Success,
        Some(Ending::Failed) => Status::Fault,
        Some(Ending::Halted(Halt::Break)) if signals::was_interrupted() => Status::Interrupted,
        Some(Ending::Halted(Halt::Break)) => Status::Success,
        Some(Ending::Halted(Halt::OutOfKeys)) => {
            report::note("the program waits for a key, but its input has ended");
            Status::OutOfKeys
        }
        None => {
            report::note("stopped, because the statements that --max-steps allows are used up");
            Status::OutOfSteps
        }
    }))
}
