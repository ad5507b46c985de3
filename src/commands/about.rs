//! The commands that describe mundart itself.

use crate::cli::{Cli, Options};
use crate::{Refusal, Status};
use clap::CommandFactory;
use clap_complete::Shell;
use mundart_dialect::DIALECTS;

pub fn dialects() -> Result<Status, Refusal> {
    let rows: String = DIALECTS.iter().map(|it| format!("{:11}{}\n", it.name, it.title)).collect();
    super::print(rows.as_bytes(), Status::Success)
}

/// Without `-d`, a word in small letters is a command before it is a keyword.
pub fn help(word: Option<&str>, options: &Options) -> Result<Status, Refusal> {
    let (mut cli, dialect) = (Cli::command(), options.basic()?);
    cli.build();
    let command = word.filter(|_| options.dialect.is_none()).and_then(|word| cli.find_subcommand(word)).cloned();
    let text = match (command, word) {
        (Some(mut command), _) => command.render_long_help().to_string(),
        (None, None) => cli.render_long_help().to_string(),
        (None, Some("keywords")) => mundart_help::entries(dialect).iter().map(|it| format!("{}\n", it.form)).collect(),
        (None, Some(word)) => {
            let unknown =
                || Refusal::of(word, format!("{} has no such keyword; try `mundart help keywords`", dialect.name));
            let entry = mundart_help::entry(dialect, word).ok_or_else(unknown)?;
            format!("{}\n\n{}\n", entry.form, entry.meaning)
        }
    };
    super::print(text.as_bytes(), Status::Success)
}

pub fn completions(shell: Shell) -> Result<Status, Refusal> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "mundart", &mut script);
    super::print(&script, Status::Success)
}

pub fn man() -> Result<Status, Refusal> {
    let mut page = Vec::new();
    clap_mangen::Man::new(Cli::command()).render(&mut page).map_err(|error| Refusal::of("the man page", error))?;
    super::print(&page, Status::Success)
}
