//! The commands that describe mundart itself.

use crate::cli::{Cli, Options};
use crate::{Refusal, Status, report};
use clap::CommandFactory;
use clap_complete::Shell;
use mundart_dialect::DIALECTS;
use std::path::Path;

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
        (None, Some("keywords")) => mundart_help::glossary(dialect, report::width()),
        (None, Some(word)) => match mundart_help::entry(dialect, word) {
            Some(entry) => entry.plain(report::width()),
            None => {
                let near =
                    mundart_help::nearest(word, cli.get_subcommands().map(|it| it.get_name()).chain(["keywords"]));
                let advice =
                    near.filter(|_| !word.contains(char::is_uppercase)).map(|it| format!("did you mean `help {it}`?"));
                let advice = advice.or_else(|| mundart_help::advice(dialect, word, false));
                let advice = advice.unwrap_or("try `mundart help keywords`".into());
                return Err(Refusal::of(word, format!("{} has no such keyword; {advice}", dialect.name)));
            }
        },
    };
    super::print(text.as_bytes(), Status::Success)
}

pub fn completions(shell: Shell) -> Result<Status, Refusal> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "mundart", &mut script);
    super::print(&script, Status::Success)
}

pub fn man(folder: Option<&Path>) -> Result<Status, Refusal> {
    if let Some(folder) = folder {
        let written = std::fs::create_dir_all(folder).and_then(|()| clap_mangen::generate_to(Cli::command(), folder));
        return written.map(|()| Status::Success).map_err(|error| Refusal::of(folder, error));
    }
    let mut page = Vec::new();
    clap_mangen::Man::new(Cli::command()).render(&mut page).map_err(|error| Refusal::of("the man page", error))?;
    super::print(&page, Status::Success)
}
