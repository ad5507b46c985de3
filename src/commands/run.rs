//! `run`, and the prompt.

use crate::cli::{Engine, Options};
use crate::front::{Front, signals};
use crate::host::Beside;
use crate::load::Found;
use crate::{Refusal, Status, host, report, rescue};
use mundart_dialect::SCP;
use mundart_display::Terminal;
use mundart_intake::Alphabet;
use mundart_runtime::Halt;
use mundart_session::{Ending, Session};
use mundart_syntax::Program;
use std::io::IsTerminal;
use std::path::Path;

/// The most rows that a reminder names.
const MOST_NAMED: usize = 10;

/// What a session starts with.
pub(super) struct Start {
    /// The name of the program's file.
    name: Option<String>,
    program: Program,
    alphabet: Alphabet,
    beside: Option<Beside>,
    /// The terminal that the program is for, and how that is known.
    terminal: Option<(&'static str, &'static str)>,
    libraries: Vec<Vec<u8>>,
}

impl From<Found> for Start {
    fn from(Found { source, alphabet, beside, terminal }: Found) -> Self {
        Self {
            terminal: source.terminal(terminal),
            name: Some(source.name),
            program: source.loaded.program,
            alphabet,
            beside,
            libraries: Vec::new(),
        }
    }
}

pub fn file(path: &Path, options: &Options) -> Result<Status, Refusal> {
    run(Found::at(path, options)?, &[], options, true)
}

/// Runs a compiled program.
pub fn program(found: Found, libraries: &[Vec<u8>], options: &Options) -> Result<Status, Refusal> {
    run(found, libraries, options, false)
}

/// Ctrl-C can lead to the prompt if the program `is_open`.
fn run(found: Found, libraries: &[Vec<u8>], options: &Options, is_open: bool) -> Result<Status, Refusal> {
    let found = found.whole()?;
    let (name, is_played) =
        (found.source.name.clone(), std::io::stdin().is_terminal() && std::io::stdout().is_terminal());
    let mut reminders = Vec::new();
    if is_played && !options.randomize && mundart_analysis::repeats_itself(&found.source.loaded.program) {
        report::note(&format!("{name}: its random numbers are the same on every run; --randomize varies them"));
    }
    let omissions: Vec<_> = found.source.omissions().collect();
    let status = hold(Start { libraries: libraries.into(), ..found.into() }, options, |session, front| {
        session.start();
        let ending = front.run(session);
        if ending == Some(Ending::Halted(Halt::Break)) && is_open && front.offers_prompt(session.console()) {
            session.open_prompt();
            return prompt_ending(front.run(session));
        } else if ending == Some(Ending::Finished) && session.stack().iter().any(|open| open.starts_with("FOR")) {
            reminders = mundart_check::open_loops(session.program());
        }
        if matches!(ending, Some(Ending::Finished | Ending::Failed | Ending::Halted(Halt::Break))) {
            session.sign_off();
        }
        ending
    });
    reminders.iter().take(MOST_NAMED).for_each(|finding| report::mention(&name, finding));
    // The warnings at the start have scrolled away by now.
    if let [first, ..] = &omissions[..] {
        let mut rows: Vec<_> = omissions.iter().take(MOST_NAMED).filter_map(|it| Some(it.row?.to_string())).collect();
        rows.extend((omissions.len() > MOST_NAMED).then(|| format!("and {} more", omissions.len() - MOST_NAMED)));
        let (file, noun) =
            (first.file.as_deref().unwrap_or_default(), if omissions.len() == 1 { "row" } else { "rows" });
        report::note(&format!("{file}: the program has run without {noun} {}", rows.join(", ")));
    }
    status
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
    let empty = || Start {
        name: None,
        program: Program::new(dialect),
        alphabet: options.alphabet(),
        beside: None,
        terminal: None,
        libraries: Vec::new(),
    };
    hold(first.map_or_else(empty, Start::from), options, |session, front| {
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
        prompt_ending(front.run(session))
    })
}

/// The end of the keys is one way to leave the prompt.
fn prompt_ending(ending: Option<Ending>) -> Option<Ending> {
    ending.map(|ending| if ending == Ending::Halted(Halt::OutOfKeys) { Ending::Finished } else { ending })
}

/// It makes a difference only where the console's codes are obeyed, and is mentioned only there.
fn choose_terminal(session: &mut Session, choice: Option<(&str, &str)>) {
    let console = session.console_mut();
    let is_obeyed = console.display().is_some() || std::io::stdout().is_terminal();
    if let Some((terminal, reason)) =
        choice.and_then(|(name, reason)| Some((Terminal::named(name)?, reason))).filter(|_| is_obeyed)
    {
        console.set_terminal(terminal);
        report::note(&format!("the terminal is {}, because {reason}; --terminal names another", terminal.name()));
    }
}

/// Sets up a session on this computer, lets `work` use it, and closes it. `work` gives `None` if it has used up the
/// statements that it may run.
pub(super) fn hold(
    Start { name, program, alphabet, beside, terminal, libraries }: Start,
    options: &Options,
    work: impl FnOnce(&mut Session, &mut Front) -> Option<Ending>,
) -> Result<Status, Refusal> {
    let dialect = program.dialect;
    options.check_machine(dialect)?;
    let mut session =
        Session::new(program, alphabet, options.for_session(dialect), host::devices(&libraries, beside, options)?);
    choose_terminal(&mut session, terminal.filter(|_| options.terminal.is_none()));
    let title = name.as_deref().and_then(|name| Path::new(name).file_name()?.to_str()).unwrap_or("mundart");
    let (mut front, is_at_terminal) = (Front::new(&session, title, options), std::io::stdin().is_terminal());
    let ending = work(&mut session, &mut front);
    let ending = session.close().or(ending);
    front.close(session.console_mut());
    if is_at_terminal {
        rescue::keep_unsaved(&session);
    }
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
