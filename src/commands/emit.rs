//! `compile --emit`: one stage of the pipeline as text.

use crate::cli::{Options, Stage};
use crate::load::Found;
use crate::{Refusal, Status, host};
use mundart_analysis::stages;
use std::path::Path;

pub fn run(file: &Path, stage: Stage, output: Option<&Path>, options: &Options) -> Result<Status, Refusal> {
    let source = Found::at(file, options)?.whole()?.source;
    let text = match (stage, &source.mini) {
        (Stage::Tokens, Some(program)) => program.tokens(),
        (Stage::Intel8080, Some(program)) => program.to_8080(),
        (Stage::Intel8080, None) => {
            return Err(Refusal::of(file, format!("--emit 8080 is for mini, not {}", source.dialect().name)));
        }
        (Stage::Tokens, _) => stages::tokens(&source.loaded.program),
        (Stage::Ir, _) => stages::ir(&source.loaded.program),
        (Stage::Asm, _) => {
            mundart_session::machine_code(&source.loaded.program).map_err(|error| Refusal::of(file, error))?
        }
    };
    let Some(output) = output else { return super::print_foreign(text.as_bytes(), Status::Success) };
    super::expect_apart(file, output)?;
    host::write_file(output, text.as_bytes(), false).map_err(|error| Refusal::of(output, error))?;
    Ok(Status::Success)
}
