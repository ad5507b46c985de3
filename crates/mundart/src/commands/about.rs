//! The commands that describe mundart itself.

use crate::cli::{Cli, dialect_titles};
use crate::{Refusal, Status};
use clap::CommandFactory;
use clap_complete::Shell;

pub fn dialects() -> Result<Status, Refusal> {
    let rows: String = dialect_titles().map(|(name, title)| format!("{name:11}{title}\n")).collect();
    super::print(rows.as_bytes(), Status::Success)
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
