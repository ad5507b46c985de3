//! A mistyped command, which looks like the name of a program.

use super::Cli;
use clap::error::{ContextKind, ContextValue, ErrorKind};
use clap::{CommandFactory, Parser};
use std::path::Path;

/// Reads the command line, or ends the process with an explanation.
pub fn parse() -> Cli {
    Cli::try_parse().unwrap_or_else(|mut error| {
        let question = std::env::args_os().nth(1).and_then(|first| near_command(first.as_ref()));
        if let (ErrorKind::UnknownArgument | ErrorKind::InvalidSubcommand, Some(question)) = (error.kind(), question) {
            error.insert(ContextKind::Suggested, ContextValue::StyledStrs(vec![question.into()]));
        }
        exit(&error)
    })
}

/// Ends the process with the help or the complaint that `error` holds.
pub fn exit(error: &clap::Error) -> ! {
    _ = error.print();
    crate::front::linger();
    std::process::exit(error.exit_code())
}

/// Asks after the command that `word` is near to, unless it is a command or a file.
pub fn near_command(word: &Path) -> Option<String> {
    let (cli, typed) = (Cli::command(), word.to_str().filter(|_| !word.exists())?);
    let near = mundart_help::nearest(typed, cli.get_subcommands().map(|it| it.get_name()))?;
    (near != typed).then(|| format!("did you mean `mundart {near}`?"))
}
